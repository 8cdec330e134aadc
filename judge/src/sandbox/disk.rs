//! How much of the disk a job holds. An rlimit bounds each file, but not their number.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use walkdir::WalkDir;

use super::memory::Mappings;
use super::processes::ProcessSnapshot;

const MAX_FILES: usize = 2000;

/// The free space on a folder's disk. It is 0 if the disk has run out of inodes.
pub fn free_bytes(folder: &Path) -> u64 {
    match rustix::fs::statvfs(folder) {
        Ok(disk) if disk.f_files > 0 && disk.f_favail == 0 => 0,
        Ok(disk) if disk.f_blocks > 0 => disk.f_bavail.saturating_mul(disk.f_frsize),
        _ => u64::MAX,
    }
}

/// The size of everything in the folder. Too many files count as a huge size.
pub fn folder_bytes(folder: &Path) -> u64 {
    let entries = WalkDir::new(folder).min_depth(1).into_iter().flatten().take(MAX_FILES + 1);
    let sizes: Vec<u64> =
        entries.map(|entry| entry.metadata().map_or(0, |file| file.len())).collect();
    if sizes.len() > MAX_FILES { u64::MAX / 2 } else { sizes.iter().sum() }
}

/// The size of the files that the job has deleted but still has open or mapped. These fill the disk
/// without showing in its folder. The kernel does not tell the size of a file that is only mapped, so
/// that counts as `max_file_bytes`.
pub fn nameless_bytes(snapshot: &ProcessSnapshot, mappings: &Mappings, max_file_bytes: u64) -> u64 {
    let mut by_inode: BTreeMap<u64, u64> =
        mappings.deleted_files.iter().map(|&inode| (inode, max_file_bytes)).collect();
    let tables = snapshot.0.iter().filter_map(|process| fs::read_dir(process.path("fd")).ok());
    let files = tables.flatten().flatten().filter_map(|entry| fs::metadata(entry.path()).ok());
    by_inode.extend(
        files
            .filter(|file| file.is_file() && file.nlink() == 0)
            .map(|file| (file.ino(), file.len())),
    );
    by_inode.values().sum()
}
