//! Tracing a job with ptrace. Without a listener it is traced from its start. With one, it is traced
//! only once it starts a child or a timer, so an ordinary program pays nothing.
//!
//! A tracer hears of every child's end, even one that its parent never waits for. It also sees each
//! signal first, and so can keep a signal from failing a call that was waiting for the supervisor.
#![allow(unsafe_code)]

use anyhow::{Context, Result};
use libc::{c_int, c_long, c_uint};
use rustix::io::Errno;

use super::calls::Request;

fn ptrace(request: c_uint, thread: i32, address: usize, data: usize) -> Result<(), Errno> {
    // SAFETY: the requests made here read nothing of ours, and those that write are given the address
    // of enough live memory.
    match unsafe {
        libc::syscall(libc::SYS_ptrace, c_long::from(request), c_long::from(thread), address, data)
    } {
        ..0 => Err(Errno::from_io_error(&std::io::Error::last_os_error()).unwrap_or(Errno::INVAL)),
        _ => Ok(()),
    }
}

/// Follows a thread and all that it starts, without stopping it. Fails if it is followed already.
pub fn follow(thread: i32) -> bool {
    let options = libc::PTRACE_O_TRACEFORK
        | libc::PTRACE_O_TRACEVFORK
        | libc::PTRACE_O_TRACECLONE
        | libc::PTRACE_O_TRACESECCOMP;
    ptrace(libc::PTRACE_SEIZE as c_uint, thread, 0, options as usize).is_ok()
}

/// Decides the call at which the filter stopped a thread. One that has died needs no answer.
pub fn answer(thread: i32, decide: impl FnOnce(Request) -> Result<(), c_int>) -> Result<()> {
    const GET_SYSCALL_INFO: c_uint = 0x420e;
    // The kernel's `ptrace_syscall_info`: three words, the call's number, then its arguments.
    let mut info = [0u64; 11];
    let address = info.as_mut_ptr().expose_provenance();
    let outcome = ptrace(GET_SYSCALL_INFO, thread, size_of_val(&info), address).and_then(|()| {
        let [_, _, _, number, arguments @ .., _] = info;
        let decision = decide(Request { caller: thread, number: number as c_long, arguments });
        decision.or_else(|errno| fail_call(thread, errno))
    });
    match outcome {
        Err(Errno::SRCH) => Ok(()),
        outcome => outcome.context("the kernel does not let a tracer decide a call"),
    }
}

/// The kernel skips a call whose number is -1, and returns what the register holds.
#[cfg(target_arch = "x86_64")]
fn fail_call(thread: i32, errno: c_int) -> Result<(), Errno> {
    set_register(thread, libc::ORIG_RAX, -1).and(set_register(thread, libc::RAX, (-errno).into()))
}

#[cfg(not(target_arch = "x86_64"))]
fn fail_call(_: i32, _: c_int) -> Result<(), Errno> {
    Err(Errno::NOSYS)
}

#[cfg(target_arch = "x86_64")]
fn set_register(thread: i32, register: c_int, value: i64) -> Result<(), Errno> {
    ptrace(libc::PTRACE_POKEUSER as c_uint, thread, 8 * register as usize, value as usize)
}

/// Lets a stopped thread go on as if it were not traced. Returns the signal that it gets, if any.
pub fn resume(thread: i32, status: c_int) -> Option<c_int> {
    let (event, signal) = (status >> 16, libc::WSTOPSIG(status));
    let delivered = (event == 0).then_some(signal);
    if delivered.is_some() {
        restart_supervised_call(thread);
    }
    let is_stopped_by_signal = event == libc::PTRACE_EVENT_STOP && signal != libc::SIGTRAP;
    let request = if is_stopped_by_signal { libc::PTRACE_LISTEN } else { libc::PTRACE_CONT };
    // It may have been killed meanwhile.
    let _ = ptrace(request as c_uint, thread, 0, delivered.unwrap_or(0) as usize);
    delivered
}

/// Whether a supervised call will survive a signal on this machine.
pub fn can_restart_calls() -> bool {
    // A kernel without Yama has no such file, and restricts nothing.
    let scope = match std::fs::read_to_string("/proc/sys/kernel/yama/ptrace_scope") {
        Ok(text) => text.trim().parse::<u32>().unwrap_or(0),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => 0,
        Err(_) => return false,
    };
    let max_allowed = if rustix::process::geteuid().is_root() { 2 } else { 1 };
    // A container that forbids the call refuses it before it can find that there is no such thread.
    let is_permitted = ptrace(libc::PTRACE_CONT as c_uint, 0, 0, 0) == Err(Errno::SRCH);
    cfg!(target_arch = "x86_64") && is_permitted && scope <= max_allowed
}

/// Makes the kernel repeat a supervised call that a signal interrupted. Outside the judge these calls
/// never fail with EINTR, so programs do not retry them.
#[cfg(target_arch = "x86_64")]
fn restart_supervised_call(thread: i32) {
    use super::calls::Call;
    const RESTART_IF_ASKED: i64 = -512;
    const RESTART_ALWAYS: i64 = -513;
    let read = |register: c_int| {
        let mut value: i64 = 0;
        let address = (&raw mut value).expose_provenance();
        ptrace(libc::PTRACE_PEEKUSER as c_uint, thread, 8 * register as usize, address)
            .ok()
            .map(|()| value)
    };
    // Opening and writing are only ever watched, and may rightly be interrupted.
    let is_supervised =
        |call: i64| Call::of(call).is_some_and(|call| !matches!(call, Call::Open(_) | Call::Write));
    if read(libc::RAX) == Some(RESTART_IF_ASKED) && read(libc::ORIG_RAX).is_some_and(is_supervised)
    {
        let _ = set_register(thread, libc::RAX, RESTART_ALWAYS);
    }
}

/// On other processors, the kernel has failed the call before a tracer hears of the signal.
#[cfg(not(target_arch = "x86_64"))]
fn restart_supervised_call(_: i32) {}
