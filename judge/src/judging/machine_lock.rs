//! Lets runs go side by side, and now and then lets one run alone to measure it fairly.
//!
//! This is a readers-writer lock made of file locks, so that separate judges on one machine make
//! way for each other just as threads do. The `room` file is locked shared by those who run together,
//! and exclusively by one who runs alone. The `gate` file is held while waiting for the room.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result};
use rustix::fs::{FlockOperation, fcntl_lock};

pub struct MachineLock {
    folder: PathBuf,
}

impl MachineLock {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    /// Does the work beside any other such work.
    pub fn together<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.pass(File::lock_shared, work)
    }

    /// Waits until all other work has ended, and keeps new work out meanwhile.
    pub fn alone<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.pass(File::lock, work)
    }

    /// Whether no other judge is running on this machine. From the first call on, other judges see
    /// this one as running.
    pub fn is_only_judge(&self) -> bool {
        // An fcntl lock belongs to the process. If it cannot be made exclusive, it stays shared.
        static PRESENCE: OnceLock<Option<File>> = OnceLock::new();
        let Some(presence) = PRESENCE.get_or_init(|| self.open("present").ok()) else {
            return false;
        };
        let is_only = fcntl_lock(presence, FlockOperation::NonBlockingLockExclusive).is_ok();
        fcntl_lock(presence, FlockOperation::LockShared).is_ok() && is_only
    }

    /// A home folder may be shared by a whole lab, and its machines need not wait for each other.
    fn open(&self, name: &str) -> std::io::Result<File> {
        let machine = rustix::system::uname().nodename().to_string_lossy().replace('/', "_");
        File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(self.folder.join(format!("{name}-{machine}.lock")))
    }

    fn pass<T>(
        &self,
        enter: fn(&File) -> std::io::Result<()>,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let get_in = || -> std::io::Result<File> {
            // Whoever waits to be alone holds the gate, so that newcomers cannot starve it.
            let (gate, room) = (self.open("gate")?, self.open("room")?);
            gate.lock()?;
            enter(&room)?;
            Ok(room)
        };
        let _room = get_in().with_context(|| {
            message!("cannot lock a file in {}", "无法锁定 {} 中的文件", self.folder.display())
        })?;
        work()
    }
}
