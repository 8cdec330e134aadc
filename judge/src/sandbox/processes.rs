//! A job's processes: what they use now, from `/proc`, and what they used in all.
#![allow(unsafe_code)]

use std::fs;

use rustix::process::{self, Pid, Signal};

use super::Exit;

/// The most threads and processes that a job may have at once.
pub const MOST_TASKS: usize = 128;

struct Process {
    pid: Pid,
    parent: i32,
    threads: usize,
    /// Its own, and those of the children that it has waited for.
    cpu_ticks: u64,
    resident_pages: u64,
    is_blocked: bool,
    has_yet_to_exec: bool,
}

impl Process {
    fn read(pid: Pid) -> Option<Self> {
        const PF_FORKNOEXEC: u64 = 0x40;
        let stat = fs::read(format!("/proc/{}/stat", pid.as_raw_pid())).ok()?;
        // The name comes before the last `)` and may hold any bytes.
        let after_name = &stat[stat.iter().rposition(|&byte| byte == b')')? + 1..];
        let fields: Vec<&str> = str::from_utf8(after_name).ok()?.split_whitespace().collect();
        // Numbered as in proc_pid_stat(5).
        let field = |number: usize| -> Option<u64> { fields.get(number - 3)?.parse().ok() };
        let mut process = Self {
            pid,
            parent: field(4)? as i32,
            threads: field(20)? as usize,
            cpu_ticks: (14..=17).filter_map(field).sum(),
            resident_pages: field(24)?,
            is_blocked: fields[0] == "D",
            has_yet_to_exec: field(9)? & PF_FORKNOEXEC != 0,
        };
        if fields[0] == "Z" {
            // When only the main thread has ended, the memory shows under the others.
            let resident =
                threads_of(pid).filter_map(|thread| nth_number(&thread.join("statm"), 1));
            process.resident_pages = resident.max().unwrap_or(0);
        }
        Some(process)
    }

    fn resident_bytes(&self) -> u64 {
        self.resident_pages * rustix::param::page_size() as u64
    }
}

/// Every descendant of the warden, at about one moment.
pub struct Census(Vec<Process>);

impl Census {
    pub fn take() -> Self {
        let mut found = Vec::new();
        let mut parents = vec![process::getpid()];
        while let Some(parent) = parents.pop() {
            for thread in threads_of(parent) {
                let children = fs::read_to_string(thread.join("children")).unwrap_or_default();
                let pids =
                    children.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?));
                for child in pids.filter_map(Process::read) {
                    parents.push(child.pid);
                    found.push(child);
                }
            }
        }
        Self(found)
    }

    pub fn pids(&self) -> impl Iterator<Item = Pid> {
        self.0.iter().map(|process| process.pid)
    }

    pub fn tasks(&self) -> usize {
        self.0.iter().map(|process| process.threads).sum()
    }

    pub fn cpu_us(&self) -> u64 {
        let ticks: u64 = self.0.iter().map(|process| process.cpu_ticks).sum();
        ticks * 1_000_000 / rustix::param::clock_ticks_per_second()
    }

    /// The memory held, if it is over `limit`. Pages that processes share count once.
    pub fn memory_over(&self, limit: u64) -> Option<u64> {
        let mut held: u64 = self.0.iter().map(Process::resident_bytes).sum();
        if held > limit && self.0.len() > 1 {
            let owners = self.0.iter().filter(|process| !self.has_lent_its_memory(process));
            held = owners.map(|process| proportional_bytes(process.pid)).sum();
        }
        (held > limit).then_some(held)
    }

    /// `system()` runs its child in the parent's own address space until that child execs.
    fn has_lent_its_memory(&self, parent: &Process) -> bool {
        let borrows = |child: &Process| {
            child.parent == parent.pid.as_raw_pid()
                && child.has_yet_to_exec
                && child.resident_pages >= parent.resident_pages
        };
        parent.is_blocked && self.0.iter().any(borrows)
    }

    /// The longest that a thread has stood ready to run while the processors were busy.
    pub fn queued_us(&self) -> u64 {
        let threads = self.pids().flat_map(threads_of);
        threads.filter_map(|thread| nth_number(&thread.join("schedstat"), 1)).max().unwrap_or(0)
            / 1000
    }
}

fn threads_of(pid: Pid) -> impl Iterator<Item = std::path::PathBuf> {
    let entries = fs::read_dir(format!("/proc/{}/task", pid.as_raw_pid()));
    entries.into_iter().flatten().flatten().map(|entry| entry.path())
}

fn nth_number(path: &std::path::Path, index: usize) -> Option<u64> {
    fs::read_to_string(path).ok()?.split_whitespace().nth(index)?.parse().ok()
}

fn proportional_bytes(pid: Pid) -> u64 {
    threads_of(pid)
        .find_map(|thread| labelled_bytes(&thread.join("smaps_rollup"), "Pss:"))
        .unwrap_or(0)
}

/// The size that `RLIMIT_DATA` is compared with.
pub fn data_bytes(pid: Pid) -> u64 {
    labelled_bytes(format!("/proc/{}/status", pid.as_raw_pid()).as_ref(), "VmData:").unwrap_or(0)
}

fn labelled_bytes(path: &std::path::Path, label: &str) -> Option<u64> {
    let text = String::from_utf8_lossy(&fs::read(path).ok()?).into_owned();
    let value = text.lines().find_map(|line| line.strip_prefix(label))?;
    Some(value.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The kernel's account of a job whose processes have all ended.
pub struct Account {
    pub exit: Exit,
    pub cpu_us: u64,
    pub peak_bytes: u64,
}

/// Kills whatever is left of the job, and waits for all of it.
pub fn end_all(leader: Pid) -> Account {
    let _ = process::kill_process_group(leader, Signal::KILL);
    let mut account = Account { exit: Exit::Signal(libc::SIGKILL), cpu_us: 0, peak_bytes: 0 };
    let mut flags = 0;
    loop {
        let mut status = 0;
        // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
        let (pid, usage) = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            (libc::wait4(-1, &mut status, flags | libc::__WALL, &mut usage), usage)
        };
        flags = libc::WNOHANG;
        match pid {
            ..0 => return account,
            0 => {
                // An unconfined process may have left the group.
                Census::take().pids().for_each(|pid| _ = process::kill_process(pid, Signal::KILL));
                std::thread::sleep(std::time::Duration::from_micros(200));
            }
            _ => {
                let times = [usage.ru_utime, usage.ru_stime];
                account.cpu_us +=
                    times.iter().map(|t| (t.tv_sec * 1_000_000 + t.tv_usec) as u64).sum::<u64>();
                account.peak_bytes = account.peak_bytes.max((usage.ru_maxrss as u64) << 10);
                if pid == leader.as_raw_pid() {
                    account.exit = match libc::WIFEXITED(status) {
                        true => Exit::Code(libc::WEXITSTATUS(status)),
                        false => Exit::Signal(libc::WTERMSIG(status)),
                    };
                }
            }
        }
    }
}
