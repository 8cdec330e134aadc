//! How much memory a job holds, and what else its mappings keep alive.
#![allow(unsafe_code)]

use std::collections::BTreeSet;

use super::processes::{Census, Process, labelled_bytes, text_of};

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
    pub fn of(census: &Census, folder_name: &str) -> Self {
        let mut found = Self::default();
        let in_folder = format!("/{folder_name}/");
        for process in &census.0 {
            for line in text_of(&process.path("maps")).lines() {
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
        found
    }

    /// Shared memory keeps its pages while any part of it is mapped, resident or not, and the kernel
    /// does not tell its size. So each that lives counts in full, as one of the largest asked for.
    pub fn shared_bytes(&self, requests: &[u64]) -> u64 {
        requests.iter().rev().take(self.shared.len()).sum()
    }
}

/// The memory held, if it is over `limit`. Pages that processes share count once.
pub fn held_over(limit: u64, census: &Census, shared_bytes: u64) -> Option<u64> {
    let mut held =
        shared_bytes + census.0.iter().map(|process| process.resident_bytes).sum::<u64>();
    if held > limit && (census.0.len() > 1 || shared_bytes > 0) {
        // Asked before measuring: two that are apart now can never come together.
        let is_first = |at: &usize| {
            !census.0[..*at].iter().any(|other| have_one_address_space(other, &census.0[*at]))
        };
        let owners: Vec<usize> = (0..census.0.len()).filter(is_first).collect();
        let private = owners.into_iter().map(|at| {
            let sizes = text_of(&census.0[at].path("smaps_rollup"));
            let counted_apart =
                if shared_bytes > 0 { labelled_bytes(&sizes, "Pss_Shmem:") } else { 0 };
            labelled_bytes(&sizes, "Pss:").saturating_sub(counted_apart)
        });
        held = shared_bytes + private.sum::<u64>();
    }
    (held > limit).then_some(held)
}

/// `system()` runs its child in the parent's own address space until that child execs.
fn have_one_address_space(earlier: &Process, later: &Process) -> bool {
    const KCMP_VM: libc::c_long = 1;
    let [one, other] = [earlier, later].map(|process| libc::c_long::from(process.live_thread));
    // SAFETY: a plain query.
    match unsafe { libc::syscall(libc::SYS_kcmp, one, other, KCMP_VM, 0usize, 0usize) } {
        // Where the kernel will not say, the doubt goes to the program.
        ..0 => {
            later.parent == earlier.pid.as_raw_pid() && later.virtual_bytes == earlier.virtual_bytes
        }
        order => order == 0,
    }
}
