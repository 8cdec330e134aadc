//! Folders that no job may be able to read.
//!
//! Jobs may read the system's folders and their toolchain's. If the test data lay in one of those,
//! say in `/usr/local/lib`, any program could read the answers. The judge then refuses to go on.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::Result;

use super::paths::system_paths;

#[derive(Default)]
pub struct Secrets(Mutex<Vec<(PathBuf, Secret)>>);

#[derive(Clone, Copy, PartialEq)]
pub enum Secret {
    /// Nothing in it may be readable.
    Data,
    /// It may not be readable as a whole, but a toolchain may lie in it.
    Workplace,
}

impl Secrets {
    /// Fails if every job could read `folder`.
    pub fn keep(&self, folder: &Path, kind: Secret) -> Result<()> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend(folder.canonicalize().map(|real| (real, kind)));
        system_paths().try_for_each(|readable| self.ensure_none_in(readable))
    }

    /// Fails if a folder that jobs may read overlaps a secret one.
    pub fn ensure_none_in(&self, readable: &Path) -> Result<()> {
        // Landlock follows links and `..`, so the check must too.
        let Ok(readable) = &readable.canonicalize() else { return Ok(()) };
        for (secret, kind) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let (inner, outer) = (secret.display(), readable.display());
            require!(
                !secret.starts_with(readable),
                "programs may read {outer}, so move {inner} out of it",
                "选手程序能读取 {outer}，请把 {inner} 移到它之外"
            );
            require!(
                *kind == Secret::Workplace || !readable.starts_with(secret),
                "programs may read {outer}, so move it out of {inner}",
                "选手程序能读取 {outer}，请把它移到 {inner} 之外"
            );
        }
        Ok(())
    }
}
