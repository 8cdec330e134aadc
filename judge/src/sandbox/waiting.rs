//! Whether a job can do nothing more until its pipes move.

use std::path::Path;
use std::{fs, io};

use libc::c_long;

use super::processes::{ProcessSnapshot, text_of};

#[rustfmt::skip]
const PIPE_CALLS: &[c_long] = &[
    libc::SYS_read, libc::SYS_readv, libc::SYS_write, libc::SYS_writev, libc::SYS_ppoll,
    libc::SYS_pselect6, libc::SYS_epoll_pwait,
    #[cfg(target_arch = "x86_64")] libc::SYS_poll,
    #[cfg(target_arch = "x86_64")] libc::SYS_select,
    #[cfg(target_arch = "x86_64")] libc::SYS_epoll_wait,
];
const SLEEPS: [c_long; 2] = [libc::SYS_nanosleep, libc::SYS_clock_nanosleep];

/// If the job is waiting for its pipes, how often its waiting threads have gone to sleep so far. Two
/// equal counts then show that it has not woken in between.
///
/// It is `None` if any thread is running, or is sleeping for a set time. A runtime's own threads, such
/// as a garbage collector, wait in other calls and are not counted.
pub fn count(snapshot: &ProcessSnapshot) -> io::Result<Option<u64>> {
    let mut count = None;
    for thread in snapshot.threads() {
        let status = text_of(&thread.join("status"))?;
        let Some(state) = field(&status, "State:") else { return Ok(None) };
        if state.starts_with('Z') {
            continue;
        }
        let call = call_of(&thread);
        if !state.starts_with('S') || call.is_some_and(|call| call < 0 || SLEEPS.contains(&call)) {
            return Ok(None);
        }
        // If the kernel will not tell the call, any sleep is taken for a wait.
        if call.is_none_or(|call| PIPE_CALLS.contains(&call)) {
            let switches = field(&status, "voluntary_ctxt_switches:");
            let Some(Ok(switches)) = switches.map(str::parse::<u64>) else { return Ok(None) };
            *count.get_or_insert(0) += switches;
        }
    }
    Ok(count)
}

fn field<'a>(status: &'a str, label: &str) -> Option<&'a str> {
    status.lines().find_map(|line| line.strip_prefix(label)).map(str::trim)
}

/// The number of the call in which a thread is asleep. It is below 0 if the thread has woken meanwhile.
fn call_of(thread: &Path) -> Option<c_long> {
    let text = fs::read_to_string(thread.join("syscall")).ok()?;
    Some(text.split(' ').next()?.parse().unwrap_or(-1))
}
