//! Whether a job can do nothing more until its pipes move.

use std::{fs, io};

use libc::c_long;
use serde::{Deserialize, Serialize};

use super::processes::{ProcessSnapshot, text_of};

/// A job whose threads are all waiting for its pipes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Wait {
    /// How often the waiting threads have gone to sleep so far. Two equal counts show that the job has
    /// not woken in between.
    sleeps: u64,
    /// Whether it will wake by itself if nothing comes. Then it is in no deadlock.
    pub has_timeout: bool,
}

/// What a thread that is asleep in a system call is doing.
#[derive(Debug, PartialEq)]
enum Activity {
    WaitingForPipes {
        has_timeout: bool,
    },
    /// It will go on by itself, whatever the pipes do.
    Sleeping,
    /// A runtime's own threads, such as a garbage collector, wait in other calls and are not counted.
    Other,
}

/// `None` if any thread is running, or is sleeping for a set time.
pub fn of_job(snapshot: &ProcessSnapshot) -> io::Result<Option<Wait>> {
    let mut wait = None;
    for thread in snapshot.threads() {
        let status = text_of(&thread.join("status"))?;
        let Some(state) = field(&status, "State:") else { return Ok(None) };
        if state.starts_with('Z') {
            continue;
        }
        if !state.starts_with('S') {
            return Ok(None);
        }
        let activity = match fs::read_to_string(thread.join("syscall")) {
            Ok(call) => activity_in(&call),
            // If the kernel will not tell the call, any sleep is taken for a wait.
            Err(_) => Activity::WaitingForPipes { has_timeout: false },
        };
        match activity {
            Activity::Sleeping => return Ok(None),
            Activity::Other => {}
            Activity::WaitingForPipes { has_timeout } => {
                let switches = field(&status, "voluntary_ctxt_switches:");
                let Some(Ok(switches)) = switches.map(str::parse::<u64>) else { return Ok(None) };
                let total = wait.get_or_insert(Wait { sleeps: 0, has_timeout: false });
                total.sleeps += switches;
                total.has_timeout |= has_timeout;
            }
        }
    }
    Ok(wait)
}

/// Reads `/proc/PID/syscall`, which has the call's number and then its arguments in hexadecimal.
///
/// Python 3.8 sleeps with `select(0, NULL, NULL, NULL, &time)`, so a timed call that watches no file
/// is a sleep.
fn activity_in(call: &str) -> Activity {
    let mut words = call.split_whitespace();
    // The text is `running`, or starts with -1, if the thread has woken meanwhile.
    let Some(Ok(number @ 0..)) = words.next().map(str::parse::<c_long>) else {
        return Activity::Sleeping;
    };
    let mut arguments = [0; 6];
    for (argument, word) in arguments.iter_mut().zip(words) {
        *argument = u64::from_str_radix(word.trim_start_matches("0x"), 16).unwrap_or(0);
    }
    // A timeout is a pointer that may be null, or a C `int` of milliseconds that may be negative.
    let (watched_files, has_timeout) = match number {
        libc::SYS_nanosleep | libc::SYS_clock_nanosleep => (0, true),
        libc::SYS_read | libc::SYS_readv | libc::SYS_write | libc::SYS_writev => (1, false),
        libc::SYS_ppoll => (arguments[1], arguments[2] != 0),
        libc::SYS_pselect6 => (arguments[0], arguments[4] != 0),
        libc::SYS_epoll_pwait => (1, arguments[3] as i32 >= 0),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_poll => (arguments[1], arguments[2] as i32 >= 0),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_select => (arguments[0], arguments[4] != 0),
        #[cfg(target_arch = "x86_64")]
        libc::SYS_epoll_wait => (1, arguments[3] as i32 >= 0),
        _ => return Activity::Other,
    };
    if has_timeout && watched_files as u32 == 0 {
        Activity::Sleeping
    } else {
        Activity::WaitingForPipes { has_timeout }
    }
}

fn field<'a>(status: &'a str, label: &str) -> Option<&'a str> {
    status.lines().find_map(|line| line.strip_prefix(label)).map(str::trim)
}
