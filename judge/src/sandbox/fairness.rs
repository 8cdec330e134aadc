//! Whether the machine may have made a job fail. A program that cannot write its output because the
//! disk is full must not get a WA for that.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::{Usage, rlimits};

/// Other programs can fill this much, and free it again, between two looks at the disk.
const AMPLE_BYTES: u64 = 256 << 20;

impl Usage {
    /// Whether the disk was so nearly full that a write may have failed unseen.
    pub fn had_little_room(&self) -> bool {
        self.min_free_bytes < AMPLE_BYTES
    }

    /// Fails if the machine may be to blame. Call it before a failure counts against a program, while
    /// the job's `folder` still exists.
    pub fn ensure_fair(&self, folder: &Path, needed_bytes: u64) -> Result<()> {
        if let Some(flag) = rlimits::inherited_memory_cap() {
            fail!(
                "it failed under an inherited `ulimit -H{flag}`, which may be the cause; use a shell in which that is unlimited",
                "程序是在继承来的 `ulimit -H{flag}` 限制下出错的，这可能就是原因；请换一个没有这项限制的 shell"
            );
        }
        let disk = folder.parent().unwrap_or(folder);
        let is_full = || message!("the disk of {} is full", "{} 所在的磁盘已满", disk.display());
        ensure!(self.min_free_bytes >= needed_bytes, is_full());
        // A user's disk quota does not show in the free space, so try a write.
        tempfile::tempfile_in(disk)
            .and_then(|mut file| file.write_all(&[1; 16 << 10]))
            .with_context(is_full)
    }
}
