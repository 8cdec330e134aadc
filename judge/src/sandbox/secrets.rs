//! Folders that no job may be able to read.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, ensure};

use super::paths::system_paths;

#[derive(Default)]
pub struct Secrets(Mutex<Vec<PathBuf>>);

impl Secrets {
    /// Fails if every job could read `folder`.
    pub fn keep(&self, folder: &Path) -> Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).extend(folder.canonicalize().ok());
        system_paths().try_for_each(|readable| self.ensure_none_in(readable))
    }

    pub fn ensure_none_in(&self, readable: &Path) -> Result<()> {
        for secret in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            let (inner, outer) = (secret.display(), readable.display());
            ensure!(
                !secret.starts_with(readable),
                "programs may read {outer}, so move {inner} out of it"
            );
        }
        Ok(())
    }
}
