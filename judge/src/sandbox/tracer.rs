//! Tracing a job once it starts children or timers. A lone, plain program is never traced.
//!
//! A tracer hears of every child's end, even one that its parent never waits for. It also sees each
//! signal first, and so can keep one from failing a call that was waiting for the supervisor.
#![allow(unsafe_code)]

use libc::{c_int, c_long, c_uint};
use rustix::io::Errno;

fn ptrace(request: c_uint, thread: i32, address: usize, data: usize) -> Result<(), Errno> {
    // SAFETY: the requests made here read nothing of ours, and the only one that writes is given
    // the address of a live word.
    match unsafe {
        libc::syscall(libc::SYS_ptrace, c_long::from(request), c_long::from(thread), address, data)
    } {
        ..0 => Err(Errno::from_io_error(&std::io::Error::last_os_error()).unwrap_or(Errno::INVAL)),
        _ => Ok(()),
    }
}

/// Follows a thread and all that it starts, without stopping it. Fails if it is followed already.
pub fn follow(thread: i32) -> bool {
    let options = libc::PTRACE_O_TRACEFORK | libc::PTRACE_O_TRACEVFORK | libc::PTRACE_O_TRACECLONE;
    ptrace(libc::PTRACE_SEIZE as c_uint, thread, 0, options as usize).is_ok()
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
    let yama = std::fs::read_to_string("/proc/sys/kernel/yama/ptrace_scope").unwrap_or_default();
    let most_allowed = if rustix::process::geteuid().is_root() { 2 } else { 1 };
    // A container that forbids the call refuses it before it can find that there is no such thread.
    let is_permitted = ptrace(libc::PTRACE_CONT as c_uint, 0, 0, 0) == Err(Errno::SRCH);
    cfg!(target_arch = "x86_64")
        && is_permitted
        && yama.trim().parse::<u32>().unwrap_or(0) <= most_allowed
}

/// None of the supervised calls can fail with EINTR outside the judge, so programs do not retry them.
#[cfg(target_arch = "x86_64")]
fn restart_supervised_call(thread: i32) {
    use super::supervisor::Call;
    const RESTART_IF_ASKED: i64 = -512;
    const RESTART_ALWAYS: i64 = -513;
    let place = |register: c_int| 8 * register as usize;
    let read = |register: c_int| {
        let mut value: i64 = 0;
        let address = (&raw mut value).expose_provenance();
        ptrace(libc::PTRACE_PEEKUSER as c_uint, thread, place(register), address)
            .ok()
            .map(|()| value)
    };
    // Opening and writing are only ever watched, and may rightly be interrupted.
    let is_supervised =
        |call: i64| Call::of(call).is_some_and(|call| !matches!(call, Call::Open(_) | Call::Write));
    if read(libc::RAX) == Some(RESTART_IF_ASKED) && read(libc::ORIG_RAX).is_some_and(is_supervised)
    {
        let _ = ptrace(
            libc::PTRACE_POKEUSER as c_uint,
            thread,
            place(libc::RAX),
            RESTART_ALWAYS as usize,
        );
    }
}

/// Here the kernel has decided the call's fate before a tracer hears of the signal.
#[cfg(not(target_arch = "x86_64"))]
fn restart_supervised_call(_: i32) {}
