//! Compiling [`Rule`]s about system calls into a seccomp [`Filter`], which is a classic BPF program.
//!
//! The `seccompiler` crate cannot ask a supervisor, and allows only one action in a filter. Stacking
//! several filters would work, but each one costs a run as much time as the first.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::io;
use std::os::fd::{FromRawFd, OwnedFd};

use libc::{BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JGT, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W};
use libc::{c_long, sock_filter, sock_fprog};

use super::job::Supervision;

#[cfg(target_arch = "x86_64")]
const AUDIT_ARCH: u32 = 0xC000_003E;
#[cfg(target_arch = "aarch64")]
const AUDIT_ARCH: u32 = 0xC000_00B7;

// Offsets into the kernel's `seccomp_data`.
const NUMBER: u32 = 0;
const ARCHITECTURE: u32 = 4;
const ARGUMENTS: u32 = 16;

/// What happens when a job makes one system call.
#[derive(Clone, PartialEq)]
pub enum Rule {
    Allow,
    Fail(i32),
    AskSupervisor,
    /// If the test holds for the argument at this index, the first rule; otherwise the second.
    If(u32, Test, Box<Rule>, Box<Rule>),
}

/// A test of one argument. All but `Above` look at its low 32 bits, as the kernel does for an `int`.
#[derive(Clone, PartialEq)]
pub enum Test {
    OneOf(Vec<u32>),
    AnyBit(u32),
    Above(u64),
}

impl Rule {
    pub fn when(argument: u32, test: Test, then: Self, otherwise: Self) -> Self {
        Self::If(argument, test, Box::new(then), Box::new(otherwise))
    }
}

#[derive(Clone)]
pub struct Filter {
    code: Code,
    supervision: Supervision,
}

impl Filter {
    /// `unlisted` gives the rule for a call that is not in `rules`. `foreign` is the rule for calls of
    /// another ABI, such as 32-bit ones, whose numbers mean something else.
    pub fn new(
        rules: &BTreeMap<c_long, Rule>,
        unlisted: impl Fn(c_long) -> Rule,
        foreign: &Rule,
        supervision: Supervision,
    ) -> Self {
        const NUMBERS_IN_USE: c_long = 512;
        // Neighbouring numbers with the same rule form a run, which is stored by its first number.
        let mut runs: Vec<(u32, Rule)> = Vec::new();
        for number in 0..=NUMBERS_IN_USE {
            let rule = rules.get(&number).cloned().unwrap_or_else(|| unlisted(number));
            if runs.last().is_none_or(|(_, last)| *last != rule) {
                runs.push((number as u32, rule));
            }
        }
        let native = [vec![load(NUMBER)], search(&runs)].concat();
        let check = vec![load(ARCHITECTURE), jump(BPF_JEQ, AUDIT_ARCH, 0, 0)];
        let mut code = branch(check, native, compile(foreign));
        if supervision == Supervision::Tracing {
            for instruction in &mut code {
                if instruction.code == BPF_RET as u16
                    && instruction.k == libc::SECCOMP_RET_USER_NOTIF
                {
                    instruction.k = libc::SECCOMP_RET_TRACE;
                }
            }
        }
        Self { code, supervision }
    }

    /// Applies the filter to the calling thread. Returns the listener, if the supervisor uses one.
    pub fn install(&self) -> io::Result<Option<OwnedFd>> {
        let program =
            sock_fprog { len: self.code.len() as u16, filter: self.code.as_ptr().cast_mut() };
        // Without SPEC_ALLOW, older kernels slow a filtered program down with Spectre defences.
        let has_listener = self.supervision == Supervision::Listener;
        let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW
            | if has_listener { libc::SECCOMP_FILTER_FLAG_NEW_LISTENER } else { 0 };
        // SAFETY: `program` points to instructions that outlive the call, and a listener is a new
        // descriptor that nothing else owns.
        unsafe {
            match libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &program) {
                ..0 => Err(io::Error::last_os_error()),
                listener => Ok(has_listener.then(|| OwnedFd::from_raw_fd(listener as i32))),
            }
        }
    }
}

type Code = Vec<sock_filter>;

/// A binary search over the runs. The kernel tries the filter on every call number as it installs
/// it, so a linear search would slow the start of each job.
fn search(runs: &[(u32, Rule)]) -> Code {
    if let [(_, rule)] = runs {
        return compile(rule);
    }
    let (low, high) = runs.split_at(runs.len() / 2);
    branch(vec![jump(BPF_JGE, high[0].0, 0, 0)], search(high), search(low))
}

fn compile(rule: &Rule) -> Code {
    let action = match rule {
        Rule::Allow => libc::SECCOMP_RET_ALLOW,
        Rule::Fail(errno) => libc::SECCOMP_RET_ERRNO | *errno as u32,
        Rule::AskSupervisor => libc::SECCOMP_RET_USER_NOTIF,
        Rule::If(argument, test, then, otherwise) => {
            let (then, otherwise) = (compile(then), compile(otherwise));
            let test = compile_test(ARGUMENTS + 8 * argument, test, otherwise.len() as u8);
            return [test, otherwise, then].concat();
        }
    };
    vec![sock_filter { code: BPF_RET as u16, jt: 0, jf: 0, k: action }]
}

/// Code that skips `skip` instructions after its own end if the test holds, and otherwise falls
/// through. `low` is the offset of the argument's low half.
fn compile_test(low: u32, test: &Test, skip: u8) -> Code {
    match test {
        Test::AnyBit(bits) => vec![load(low), jump(BPF_JSET, *bits, skip, 0)],
        Test::OneOf(values) => {
            let tests = values.iter().zip((0..values.len() as u8).rev());
            let tests = tests.map(|(&value, left)| jump(BPF_JEQ, value, skip + left, 0));
            [load(low)].into_iter().chain(tests).collect()
        }
        // BPF has 32 bits, so the high halves are compared first.
        Test::Above(bound) => vec![
            load(low + 4),
            jump(BPF_JGT, (bound >> 32) as u32, skip + 3, 0),
            jump(BPF_JEQ, (bound >> 32) as u32, 0, 2),
            load(low),
            jump(BPF_JGT, *bound as u32, skip, 0),
        ],
    }
}

/// Aims the jump that ends `test`: at `then` if it holds, and otherwise at `otherwise`.
fn branch(mut test: Code, then: Code, otherwise: Code) -> Code {
    let last = test.len() - 1;
    match u8::try_from(otherwise.len()) {
        Ok(near) => test[last].jt = near,
        // A test skips at most 255 instructions, and a plain jump any number.
        Err(_) => {
            test[last].jf = 1;
            test.push(jump(libc::BPF_JA, otherwise.len() as u32, 0, 0));
        }
    }
    [test, otherwise, then].concat()
}

fn load(offset: u32) -> sock_filter {
    sock_filter { code: (BPF_LD | BPF_W | BPF_ABS) as u16, jt: 0, jf: 0, k: offset }
}

fn jump(comparison: u32, k: u32, jt: u8, jf: u8) -> sock_filter {
    sock_filter { code: (BPF_JMP | comparison) as u16, jt, jf, k }
}
