//! Whether a job can do nothing more until its pipes move.

use std::fs;
use std::path::Path;

use libc::c_long;

use super::processes::{Census, text_of};

#[rustfmt::skip]
const PIPE_CALLS: &[c_long] = &[
    libc::SYS_read, libc::SYS_readv, libc::SYS_write, libc::SYS_writev, libc::SYS_ppoll,
    libc::SYS_pselect6, libc::SYS_epoll_pwait,
    #[cfg(target_arch = "x86_64")] libc::SYS_poll,
    #[cfg(target_arch = "x86_64")] libc::SYS_select,
    #[cfg(target_arch = "x86_64")] libc::SYS_epoll_wait,
];
const SLEEPS: [c_long; 2] = [libc::SYS_nanosleep, libc::SYS_clock_nanosleep];

/// How often its waiting threads have gone to sleep, if all are asleep and none for a set time.
/// A runtime's own threads wake by themselves, so they are not counted.
pub fn count(census: &Census) -> Option<u64> {
    let mut count = None;
    for thread in census.threads() {
        let status = text_of(&thread.join("status"));
        let field =
            |label: &str| status.lines().find_map(|it| it.strip_prefix(label)).map(str::trim);
        let (state, call) = (field("State:")?, call_of(&thread));
        if state.starts_with('Z') {
            continue;
        } else if !state.starts_with('S') || call.is_some_and(|it| it < 0 || SLEEPS.contains(&it)) {
            return None;
        }
        // Where the kernel will not tell the call, any sleep is taken for a wait.
        if call.is_none_or(|it| PIPE_CALLS.contains(&it)) {
            *count.get_or_insert(0) += field("voluntary_ctxt_switches:")?.parse::<u64>().ok()?;
        }
    }
    count
}

/// Below 0 if it has woken meanwhile.
fn call_of(thread: &Path) -> Option<c_long> {
    let text = fs::read_to_string(thread.join("syscall")).ok()?;
    Some(text.split(' ').next()?.parse().unwrap_or(-1))
}
