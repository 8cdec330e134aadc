//! Bounded reads, whole writes and hashes.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

/// Reads a plain file of at most `most_mib` MiB. A pipe or a device is refused unopened.
pub fn read_file(path: &Path, most_mib: u64) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        let about = fs::metadata(path)?;
        ensure!(!about.is_dir(), "it is a folder");
        ensure!(about.is_file(), "it is not a plain file");
        ensure!(about.len() <= most_mib << 20, "it is over the limit of {most_mib} MiB");
        let mut bytes = Vec::with_capacity(about.len() as usize + 1);
        fs::File::open(path)?.take(most_mib << 20).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Writes under a temporary name and renames, so that `path` is always whole, old or new.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> Result<()> {
        let is_special = fs::metadata(path).is_ok_and(|about| !about.is_file());
        ensure!(!is_special, "it exists and is not a plain file");
        let folder = std::path::absolute(path)?.parent().context("it has no folder")?.to_owned();
        fs::create_dir_all(&folder)?;
        let mut builder = tempfile::Builder::new();
        let mut file = builder.permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
        file.write_all(bytes)?;
        file.as_file().sync_data()?;
        file.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// The SHA-256 of some bytes, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])).collect()
}

/// A hash that changes with any part of `value`.
pub fn fingerprint(value: &impl serde::Serialize) -> Result<String> {
    Ok(sha256(&serde_json::to_vec(value)?))
}
