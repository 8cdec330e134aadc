//! Reading one data file intact, and as the statement promises it.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use sha2::{Digest, Sha256};

use super::Sums;
use crate::files::{hexadecimal, read_file, sha256};
use crate::problem::{Data, Task};
use crate::text::{decode, marked_encoding, shell_word};

pub const MOST_FILE_MIB: u64 = 256;

/// A data folder's hashes, and what to do about a file that does not match them.
pub struct Listing {
    pub folder: PathBuf,
    pub sums: Option<Sums>,
    /// How to mend a file, as the end of a message.
    advice: String,
    is_generated: bool,
}

impl Listing {
    /// Of a folder that people filled.
    pub fn of_folder(folder: &Path) -> Result<Self> {
        let sums = Sums::load(folder)?;
        let advice =
            "; restore it, or run `sha256sum *.in *.ans > SHA256SUMS` there if you changed it";
        let advice = sums.as_ref().map_or("", |_| advice).to_owned();
        Ok(Self { folder: folder.to_owned(), sums, advice, is_generated: false })
    }

    pub fn of_task(task: &Task) -> Result<Self> {
        let folder = task.data_folder();
        if !matches!(task.data, Data::Generated) {
            return Self::of_folder(&folder);
        }
        let advice =
            format!("; mend it with: datagen generate --problem {}", shell_word(&task.folder));
        let sums = Sums::load(&folder).map_err(|error| anyhow!("{error:#}{advice}"))?;
        Ok(Self { folder, sums, advice, is_generated: true })
    }

    pub fn file(&self, path: PathBuf) -> Result<DataFile> {
        let (shown, advice) = (path.display(), &self.advice);
        ensure!(path.is_file(), "{shown} is missing{advice}");
        let name = path.strip_prefix(&self.folder).unwrap_or(&path).to_string_lossy();
        let hash = self.sums.as_ref().and_then(|sums| sums.of(&name)).cloned();
        ensure!(
            hash.is_some() || !self.is_generated,
            "{shown} has no hash in {}{advice}",
            Sums::FILE_NAME
        );
        Ok(DataFile { path, hash, advice: advice.clone(), is_generated: self.is_generated })
    }
}

pub struct DataFile {
    pub path: PathBuf,
    hash: Option<String>,
    advice: String,
    is_generated: bool,
}

impl DataFile {
    /// What is checked is what is used: the hash is taken of the very bytes that are returned.
    pub fn read(&self) -> Result<Vec<u8>> {
        let bytes = read_file(&self.path, MOST_FILE_MIB)?;
        self.ensure_hash_is(|| sha256(&bytes))?;
        Ok(with_plain_line_ends(bytes))
    }

    /// Generated data needs no cleaning, so it is never held whole.
    pub fn copy_to(&self, copy: &mut dyn Write) -> Result<()> {
        if !self.is_generated {
            return copy.write_all(&self.read()?).context("cannot copy the data");
        }
        let file = File::open(&self.path)
            .with_context(|| format!("cannot read {}", self.path.display()))?;
        let mut source = file.take(MOST_FILE_MIB << 20);
        let mut hasher = Sha256::new();
        let mut buffer = [0; 64 << 10];
        while let count @ 1.. = source.read(&mut buffer)? {
            hasher.update(&buffer[..count]);
            copy.write_all(&buffer[..count]).context("cannot copy the data")?;
        }
        self.ensure_hash_is(|| hexadecimal(&hasher.finalize()))
    }

    fn ensure_hash_is(&self, found: impl FnOnce() -> String) -> Result<()> {
        let is_intact = self.hash.as_ref().is_none_or(|listed| *listed == found());
        ensure!(
            is_intact,
            "{} was altered: it does not match {}{}",
            self.path.display(),
            Sums::FILE_NAME,
            self.advice
        );
        Ok(())
    }
}

/// Data saved on Windows must not cost marks to a program that reads what the statement promises.
pub fn with_plain_line_ends(mut bytes: Vec<u8>) -> Vec<u8> {
    const CTRL_Z: u8 = 0x1a;
    match marked_encoding(&bytes) {
        Some(encoding) if encoding == encoding_rs::UTF_8 => _ = bytes.drain(..3),
        Some(_) => return decode(&bytes).into_bytes(),
        None => {}
    }
    while bytes.trim_ascii_end().last() == Some(&CTRL_Z) {
        bytes.truncate(bytes.trim_ascii_end().len() - 1);
    }
    if bytes.contains(&b'\r') { crate::text::unify_line_ends(&bytes) } else { bytes }
}
