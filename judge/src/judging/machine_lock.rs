//! Lets work run side by side, and now and then lets one piece run alone.
//!
//! It is made of file locks, so shards on one machine make way for each other as threads do.

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub struct MachineLock {
    folder: PathBuf,
}

impl MachineLock {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    pub fn together<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.pass(File::lock_shared, work)
    }

    pub fn alone<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.pass(File::lock, work)
    }

    fn pass<T>(
        &self,
        enter: fn(&File) -> std::io::Result<()>,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        // A home folder may be shared by a whole lab, and its machines need not wait for each other.
        let machine = rustix::system::uname().nodename().to_string_lossy().replace('/', "_");
        let open = |name: &str| {
            File::options()
                .read(true)
                .append(true)
                .create(true)
                .open(self.folder.join(format!("{name}-{machine}.lock")))
        };
        let get_in = || -> std::io::Result<File> {
            // Whoever waits to be alone holds the gate, so that newcomers cannot starve it.
            let (gate, room) = (open("gate")?, open("room")?);
            gate.lock()?;
            enter(&room)?;
            Ok(room)
        };
        let _room =
            get_in().with_context(|| format!("cannot lock a file in {}", self.folder.display()))?;
        work()
    }
}
