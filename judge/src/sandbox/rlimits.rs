//! The kernel's own limits on a job, and those that the judge inherited.
#![allow(unsafe_code)]

use std::fs;

use anyhow::Result;
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::Quota;

pub const MAX_OPEN_FILES: u64 = 256;

/// Keeps an inherited `ulimit -f` from killing the judge without a word as it copies the data.
pub fn lift_own() {
    let maximum = getrlimit(Resource::Fsize).maximum;
    let _ = setrlimit(Resource::Fsize, Rlimit { current: maximum, maximum });
    // SAFETY: ignoring a signal installs no handler.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// The limit on a job's stack. Contests let the stack use all of the memory limit, so this is far
/// above that, and endless recursion meets the memory limit first. It is not unlimited, because the C
/// library would then give each new thread only 2 MiB.
pub fn roomy_stack_bytes() -> u64 {
    let is_strict =
        fs::read("/proc/sys/vm/overcommit_memory").is_ok_and(|mode| mode.starts_with(b"2"));
    let machine = rustix::system::sysinfo();
    // The kernel refuses one mapping of more than all its memory.
    if is_strict || inherited_memory_cap().is_some() {
        0
    } else {
        machine.totalram * u64::from(machine.mem_unit) / 2
    }
}

/// The flag of a `ulimit` on memory that the judge inherited and cannot lift. Such a limit also counts
/// memory that is only reserved.
pub fn inherited_memory_cap() -> Option<char> {
    let caps = [(Resource::As, 'v'), (Resource::Data, 'd')];
    caps.into_iter()
        .find(|(resource, _)| getrlimit(*resource).maximum.is_some())
        .map(|(_, flag)| flag)
}

pub struct Rlimits(Vec<(Resource, Rlimit)>);

impl Rlimits {
    /// Fails where an inherited limit would decide the verdict.
    ///
    /// Memory has no rlimit: address space is not use, and the warden watches the resident set.
    pub fn of(quota: Quota, stack_bytes: u64) -> Result<Self> {
        let cpu_seconds = quota.cpu_ms.div_ceil(1000);
        for (resource, flag, needed) in
            [(Resource::Fsize, 'f', quota.file_bytes), (Resource::Cpu, 't', cpu_seconds + 1)]
        {
            require!(
                getrlimit(resource).maximum.is_none_or(|most| most >= needed),
                "`ulimit -H{flag}` is below what a program or its compiler is allowed; use a shell in which it was not lowered",
                "`ulimit -H{flag}` 低于程序或编译器的限额；请换一个没有调低它的终端"
            );
        }
        let wanted = [
            (Resource::Stack, Some(stack_bytes)),
            (Resource::As, None),
            (Resource::Data, None),
            // 1 byte is too small for a core file. It is also the one value at which the kernel does not
            // pipe the core to a handler such as apport.
            (Resource::Core, Some(1)),
            (Resource::Cpu, Some(cpu_seconds + 2)),
            (Resource::Fsize, Some(quota.file_bytes)),
            (Resource::Nofile, Some(MAX_OPEN_FILES)),
        ];
        let limits = wanted.map(|(resource, wanted)| {
            let inherited = getrlimit(resource).maximum;
            let current = wanted.into_iter().chain(inherited).min();
            // Pupils' programs ask for an unlimited stack out of habit, and should not be refused.
            let maximum = if resource == Resource::Stack { inherited } else { current };
            (resource, Rlimit { current, maximum })
        });
        Ok(Self(limits.into()))
    }

    pub fn apply(&self) -> rustix::io::Result<()> {
        self.0.iter().try_for_each(|&(resource, limit)| setrlimit(resource, limit))
    }
}
