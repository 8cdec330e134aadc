//! How much memory a job holds, and what else its mappings keep alive.
#![allow(unsafe_code)]

use std::collections::BTreeSet;
use std::io;

use super::processes::{Process, ProcessSnapshot, labelled_bytes, text_of};

/// What `/proc/PID/maps` shows about all of a job's processes.
#[derive(Default)]
pub struct Mappings {
    /// The inodes of shared memory.
    shared: BTreeSet<u64>,
    /// The inodes of files in the job's folder that have lost their name.
    pub deleted_files: BTreeSet<u64>,
    pub stack_bytes: u64,
}

impl Mappings {
    /// `folder_name` is the last part of the job's folder.
    pub fn of(snapshot: &ProcessSnapshot, folder_name: &str) -> io::Result<Self> {
        let mut found = Self::default();
        let in_folder = format!("/{folder_name}/");
        for process in &snapshot.0 {
            for line in text_of(&process.path("maps"))?.lines() {
                let inode = || line.split_whitespace().nth(4)?.parse::<u64>().ok();
                if line.ends_with(" /dev/zero (deleted)") {
                    found.shared.extend(inode());
                } else if line.ends_with(" (deleted)") && line.contains(&in_folder) {
                    found.deleted_files.extend(inode());
                } else if line.ends_with(" [stack]") {
                    let mut ends =
                        line.split([' ', '-']).map(|end| u64::from_str_radix(end, 16).unwrap_or(0));
                    let (start, end) = (ends.next().unwrap_or(0), ends.next().unwrap_or(0));
                    found.stack_bytes = found.stack_bytes.max(end.saturating_sub(start));
                }
            }
        }
        Ok(found)
    }

    /// The size of the job's shared memory. `requests` are the sizes that it asked for, in rising order.
    ///
    /// Shared memory keeps all its pages while any part is mapped, and the kernel does not tell its
    /// size. So if N pieces are alive, the N largest requests count in full.
    pub fn shared_bytes(&self, requests: &[u64]) -> u64 {
        requests.iter().rev().take(self.shared.len()).sum()
    }
}

/// The memory that the job holds, if that is over `limit`.
///
/// The resident sets are added up first, which is cheap. After a fork that counts the same pages
/// twice, so a sum over the limit is checked with proportional sizes, which are slow to read.
pub fn held_over(
    limit: u64,
    snapshot: &ProcessSnapshot,
    shared_bytes: u64,
) -> io::Result<Option<u64>> {
    let mut held =
        shared_bytes + snapshot.0.iter().map(|process| process.resident_bytes).sum::<u64>();
    if held > limit && (snapshot.0.len() > 1 || shared_bytes > 0) {
        held = shared_bytes;
        for process in one_for_each_address_space(&snapshot.0) {
            let sizes = text_of(&process.path("smaps_rollup"))?;
            let counted_already =
                if shared_bytes > 0 { labelled_bytes(&sizes, "Pss_Shmem:") } else { 0 };
            held += labelled_bytes(&sizes, "Pss:").saturating_sub(counted_already);
        }
    }
    Ok((held > limit).then_some(held))
}

/// Call this before measuring. Two address spaces that are apart can never become one again.
fn one_for_each_address_space(processes: &[Process]) -> Vec<&Process> {
    let mut owners = Vec::new();
    for (index, process) in processes.iter().enumerate() {
        if !processes[..index].iter().any(|earlier| have_one_address_space(earlier, process)) {
            owners.push(process);
        }
    }
    owners
}

/// `system()` runs its child in the parent's own address space until that child execs.
fn have_one_address_space(earlier: &Process, later: &Process) -> bool {
    const KCMP_VM: libc::c_long = 1;
    let [one, other] = [earlier, later].map(|process| libc::c_long::from(process.live_thread));
    // SAFETY: a plain query.
    match unsafe { libc::syscall(libc::SYS_kcmp, one, other, KCMP_VM, 0usize, 0usize) } {
        // If the kernel will not say, guess in the program's favour.
        ..0 => {
            later.parent == earlier.pid.as_raw_pid() && later.virtual_bytes == earlier.virtual_bytes
        }
        order => order == 0,
    }
}
