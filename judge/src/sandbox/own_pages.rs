//! Keeping the warden's code out of a program's peak memory.
//!
//! The kernel's peak for a process covers its time before `exec`, when it is still a forked warden. Some
//! kernels map up to 2 MiB of a file for each page that is touched. The few functions that confine a job can then
//! make a program of 1 MiB seem to have used 17. So the child drops those pages, and starts its peak anew.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::Write;
use std::ops::Range;

/// A warden that holds less has children that are small too, and they are spared the extra calls.
const NOTABLE_BYTES: usize = 12 << 20;

/// The addresses of this executable's code, if much of it is mapped. The warden asks before it forks.
pub fn notable_code() -> Option<Range<usize>> {
    let sizes = fs::read_to_string("/proc/self/statm").ok()?;
    let resident_pages: usize = sizes.split(' ').nth(1)?.parse().ok()?;
    if resident_pages * rustix::param::page_size() < NOTABLE_BYTES {
        return None;
    }
    let in_the_code = (notable_code as fn() -> _) as usize;
    // A line starts with `55d0c0a00000-55d0c2c00000`.
    let addresses = |line: &str| {
        let mut ends = line.split([' ', '-']).map(|end| usize::from_str_radix(end, 16).ok());
        Some(ends.next()??..ends.next()??)
    };
    let maps = fs::read("/proc/self/maps").ok()?;
    String::from_utf8_lossy(&maps)
        .lines()
        .filter_map(addresses)
        .find(|own| own.contains(&in_the_code))
}

pub struct OwnPages {
    code: Range<usize>,
    peak: File,
}

impl OwnPages {
    /// The child calls this before it is confined, as it may not write to `/proc` afterwards.
    pub fn open(code: Range<usize>) -> Option<Self> {
        let peak = File::options().write(true).open("/proc/self/clear_refs").ok()?;
        Some(Self { code, peak })
    }

    /// If this fails, the figure is only as high as it would have been without it.
    pub fn forget(mut self) {
        // SAFETY: code is never written to, so each page is read from the executable again when it is needed.
        unsafe { libc::madvise(self.code.start as *mut _, self.code.len(), libc::MADV_DONTNEED) };
        // 5 resets the peak to what is resident now.
        let _ = self.peak.write_all(b"5");
    }
}
