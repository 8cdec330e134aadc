//! A job's processes as they are now, read from `/proc`.
//!
//! A process may end at any moment, so a file here that cannot be read usually means only that.

use std::path::{Path, PathBuf};
use std::{fs, io};

use rustix::process::{self, Pid};

/// The most threads and processes that a job may have at once.
pub const MAX_TASKS: usize = 128;

pub struct Process {
    pub pid: Pid,
    pub parent: i32,
    /// When it started, in ticks since boot. That tells it from an earlier process with the same ID.
    pub started: u64,
    /// A thread that is still running. If the main thread has ended, the process's memory and files
    /// show only under the others.
    pub live_thread: i32,
    threads: usize,
    pub virtual_bytes: u64,
    pub resident_bytes: u64,
}

impl Process {
    pub fn read(pid: Pid) -> Option<Self> {
        let stat = fs::read(format!("/proc/{}/stat", pid.as_raw_pid())).ok()?;
        // The name comes before the last `)` and may hold any bytes.
        let after_name = &stat[stat.iter().rposition(|&byte| byte == b')')? + 1..];
        let fields: Vec<&str> = str::from_utf8(after_name).ok()?.split_whitespace().collect();
        // Numbered as in proc_pid_stat(5).
        let field = |number: usize| -> Option<u64> { fields.get(number - 3)?.parse().ok() };
        let (mut live_thread, mut pages) = (pid.as_raw_pid(), field(24)?);
        if field(23)? == 0 {
            let live = threads_of(pid).find_map(|thread| {
                let pages = nth_number(&thread.join("statm"), 1).filter(|&pages| pages > 0)?;
                Some((thread.file_name()?.to_str()?.parse().ok()?, pages))
            });
            (live_thread, pages) = live.unwrap_or((live_thread, 0));
        }
        Some(Self {
            pid,
            parent: field(4)? as i32,
            started: field(22)?,
            live_thread,
            threads: field(20)? as usize,
            virtual_bytes: field(23)?,
            resident_bytes: pages * rustix::param::page_size() as u64,
        })
    }

    /// One of its files in `/proc`.
    pub fn path(&self, name: &str) -> PathBuf {
        format!("/proc/{}/task/{}/{name}", self.pid.as_raw_pid(), self.live_thread).into()
    }
}

/// Every descendant of the warden, at about one moment.
pub struct ProcessSnapshot(pub Vec<Process>);

impl ProcessSnapshot {
    pub fn take() -> io::Result<Self> {
        let mut found = Vec::new();
        let mut parents = vec![process::getpid()];
        while let Some(parent) = parents.pop() {
            for thread in threads_of(parent) {
                let children = text_of(&thread.join("children"))?;
                let pids =
                    children.split_whitespace().filter_map(|pid| Pid::from_raw(pid.parse().ok()?));
                for child in pids.filter_map(Process::read) {
                    parents.push(child.pid);
                    found.push(child);
                }
            }
        }
        Ok(Self(found))
    }

    pub fn pids(&self) -> impl Iterator<Item = Pid> {
        self.0.iter().map(|process| process.pid)
    }

    pub fn tasks(&self) -> usize {
        self.0.iter().map(|process| process.threads).sum()
    }

    /// The longest that a thread has stood ready to run while the processors were busy.
    pub fn queued_us(&self) -> u64 {
        let queued_ns =
            self.threads().filter_map(|thread| nth_number(&thread.join("schedstat"), 1));
        queued_ns.max().unwrap_or(0) / 1000
    }

    /// The folder in `/proc` of each thread.
    pub fn threads(&self) -> impl Iterator<Item = PathBuf> {
        self.pids().flat_map(threads_of)
    }

    /// How much they have written to files and pipes. It is 0 if the kernel keeps no count.
    pub fn written_bytes(&self) -> u64 {
        let count = |pid: Pid| nth_number(format!("/proc/{}/io", pid.as_raw_pid()).as_ref(), 3);
        self.pids().filter_map(count).sum()
    }
}

fn threads_of(pid: Pid) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(format!("/proc/{}/task", pid.as_raw_pid()));
    entries.into_iter().flatten().flatten().map(|entry| entry.path())
}

fn nth_number(path: &Path, index: usize) -> Option<u64> {
    fs::read_to_string(path).ok()?.split_whitespace().nth(index)?.parse().ok()
}

/// The size that `RLIMIT_DATA` is compared with.
pub fn data_bytes(pid: Pid) -> io::Result<u64> {
    let status = text_of(format!("/proc/{}/status", pid.as_raw_pid()).as_ref())?;
    Ok(labelled_bytes(&status, "VmData:"))
}

/// A process's file in `/proc`. It is empty if the process has gone or is going, which shows as one of
/// several errors. But if the machine itself is short of something, the job cannot be measured.
pub fn text_of(path: &Path) -> io::Result<String> {
    match fs::read(path) {
        Ok(bytes) => Ok(String::from_utf8_lossy(&bytes).into_owned()),
        Err(error)
            if matches!(error.raw_os_error(), Some(libc::ENOMEM | libc::EMFILE | libc::ENFILE)) =>
        {
            Err(error)
        }
        Err(_) => Ok(String::new()),
    }
}

/// The size on a line such as `VmData:  1024 kB`, or 0 if there is no such line.
pub fn labelled_bytes(text: &str, label: &str) -> u64 {
    let value = text.lines().find_map(|line| line.strip_prefix(label)?.split_whitespace().next());
    value.and_then(|kib| kib.parse::<u64>().ok()).unwrap_or(0) << 10
}
