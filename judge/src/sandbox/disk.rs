//! How much of the disk a job holds. An rlimit bounds each file, but not their number.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use walkdir::WalkDir;

use super::processes::Census;

const MOST_FILES: usize = 2000;

/// The size of everything in the folder; as good as endless if there are too many files.
pub fn folder_bytes(folder: &Path) -> u64 {
    let entries = WalkDir::new(folder).min_depth(1).into_iter().flatten().take(MOST_FILES + 1);
    let sizes: Vec<u64> =
        entries.map(|entry| entry.metadata().map_or(0, |file| file.len())).collect();
    if sizes.len() > MOST_FILES { u64::MAX / 2 } else { sizes.iter().sum() }
}

/// The size of files that were deleted but are still open.
pub fn nameless_bytes(census: &Census) -> u64 {
    let tables =
        census.pids().filter_map(|pid| fs::read_dir(format!("/proc/{}/fd", pid.as_raw_pid())).ok());
    let files = tables.flatten().flatten().filter_map(|entry| fs::metadata(entry.path()).ok());
    let nameless = files.filter(|file| file.is_file() && file.nlink() == 0);
    let by_inode: BTreeMap<u64, u64> = nameless.map(|file| (file.ino(), file.len())).collect();
    by_inode.values().sum()
}
