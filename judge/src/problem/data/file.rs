//! Reading one data file, checked against its hash and with the line ends that programs expect.
//!
//! A [`DataFolder`] knows the folder's `SHA256SUMS`, and hands out a [`DataFile`] for each test.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Context, Result};

use super::Sums;
use crate::files::{crc32, read_file, read_start, sha256};
use crate::message::Message;
use crate::problem::{Data, Task};
use crate::text::{decode, decode_unmarked, marked_encoding, shell_word, unify_line_ends};

pub const MAX_FILE_MIB: u64 = 256;
/// Stands for an input or an answer that is empty, and has no file.
pub const EMPTY_FILE: &str = "/dev/null";

/// What is done to a data file's bytes before a program or a checker sees them.
#[derive(Clone, Copy)]
pub enum Tidying {
    Nothing,
    LineEnds,
    /// The line ends, and then what UOJ does on upload.
    LineEndsAndBlanks,
}

impl Tidying {
    pub fn of(task: &Task) -> Self {
        if task.has_binary_data {
            Self::Nothing
        } else if task.description.written_for.rules().trims_data {
            Self::LineEndsAndBlanks
        } else {
            Self::LineEnds
        }
    }

    pub fn applied(self, bytes: Vec<u8>) -> Vec<u8> {
        match self {
            Self::Nothing => bytes,
            Self::LineEnds => with_plain_line_ends(bytes),
            Self::LineEndsAndBlanks => with_trimmed_lines(&with_plain_line_ends(bytes)),
        }
    }
}

/// A data folder's hashes, and what to do about a file that does not match them.
pub struct DataFolder {
    pub folder: PathBuf,
    pub sums: Option<Sums>,
    /// How to repair a file. It is added to the end of an error.
    advice: Message,
    is_generated: bool,
    tidying: Tidying,
}

impl DataFolder {
    /// For a folder that people filled by hand. It need not have a list of hashes.
    fn of_folder(folder: &Path, tidying: Tidying) -> Result<Self> {
        let sums = Sums::load(folder)?;
        let advice = message!(
            "; restore it, or run `sha256sum *.in *.ans > SHA256SUMS` there if you changed it",
            "；请恢复这个文件；如果是有意修改的，请在那里运行 `sha256sum *.in *.ans > SHA256SUMS`"
        );
        let advice = if sums.is_some() { advice } else { Message::default() };
        Ok(Self { folder: folder.to_owned(), sums, advice, is_generated: false, tidying })
    }

    pub fn of_task(task: &Task) -> Result<Self> {
        let folder = task.data_folder();
        if !matches!(task.data, Data::Generated) {
            return Self::of_folder(&folder, Tidying::of(task));
        }
        let advice = message!(
            "; repair it with: datagen generate --problem {}",
            "；修复的命令：datagen generate --problem {}",
            shell_word(task.folder())
        );
        let sums = Sums::load(&folder)
            .map_err(|error| message!("{error:#}{advice}", "{error:#}{advice}"))?;
        Ok(Self { folder, sums, advice, is_generated: true, tidying: Tidying::of(task) })
    }

    /// Generating the data again would undo a correction that was made by hand, so this also says how
    /// to keep one.
    fn advice_on_a_change(&self) -> Message {
        if !self.is_generated {
            return self.advice.clone();
        }
        let (advice, sums) = (&self.advice, shell_word(&self.folder.join(Sums::FILE_NAME)));
        message!(
            "{advice}\nif you changed the data on purpose, accept it with: rm {sums}",
            "{advice}\n如果数据是有意修改的，请删除校验和文件：rm {sums}"
        )
    }

    pub fn file(&self, path: PathBuf) -> Result<DataFile> {
        let (shown, advice) = (path.display(), &self.advice);
        require!(
            path.is_file() || path == Path::new(EMPTY_FILE),
            "{shown} is missing{advice}",
            "缺少 {shown}{advice}"
        );
        let name = path.strip_prefix(&self.folder).unwrap_or(&path).to_string_lossy();
        let hash = self.sums.as_ref().and_then(|sums| sums.of(&name)).cloned();
        require!(
            hash.is_some() || !self.is_generated || self.sums.is_none(),
            "{shown} has no hash in {}{}",
            "{} 中没有 {shown} 的校验和{}",
            Sums::FILE_NAME,
            self.advice_on_a_change()
        );
        let (advice, tidying) = (self.advice_on_a_change(), self.tidying);
        Ok(DataFile { path, hash, advice, tidying, first_read: OnceLock::new() })
    }
}

pub struct DataFile {
    pub path: PathBuf,
    hash: Option<String>,
    advice: Message,
    tidying: Tidying,
    /// The length and the CRC of the first read. Every later read must match, so that a file which is
    /// edited during a contest cannot judge two pupils differently. A CRC costs far less than a hash.
    first_read: OnceLock<(usize, u32)>,
}

impl DataFile {
    /// The very bytes that are returned are checked, so the file cannot change in between.
    pub fn read(&self) -> Result<Vec<u8>> {
        if self.path == Path::new(EMPTY_FILE) {
            return Ok(Vec::new());
        }
        let bytes = read_file(&self.path, MAX_FILE_MIB)?;
        let now = (bytes.len(), crc32(&bytes));
        if self.first_read.get() != Some(&now) {
            self.ensure_hash_is(|| sha256(&bytes))?;
        }
        require!(
            *self.first_read.get_or_init(|| now) == now,
            "{} changed while it was being judged on",
            "{} 在评测过程中被改动了",
            self.path.display()
        );
        Ok(self.tidying.applied(bytes))
    }

    /// The first 16 KiB as a program would see them. This is for a quick look, and checks no hash.
    pub fn start(&self) -> Result<Vec<u8>> {
        const BYTES: usize = 16 << 10;
        // Tidying may shorten the text: a CRLF in UTF-16 has four bytes.
        let mut start = self.tidying.applied(read_start(&self.path, 4 * BYTES as u64)?);
        start.truncate(BYTES);
        Ok(start)
    }

    /// Copies the file for a run.
    pub fn copy_to(&self, copy: &mut dyn Write) -> Result<()> {
        copy.write_all(&self.read()?).context("cannot copy the data")
    }

    fn ensure_hash_is(&self, found: impl FnOnce() -> String) -> Result<()> {
        let is_intact = self.hash.as_ref().is_none_or(|listed| *listed == found());
        require!(
            is_intact,
            "{} was altered: it does not match {}{}",
            "{} 被改动过，与 {} 不符{}",
            self.path.display(),
            Sums::FILE_NAME,
            self.advice
        );
        Ok(())
    }
}

/// Turns data that was saved on Windows into what the statement promises: no byte-order mark, no
/// Ctrl-Z, and `\n` at line ends. Otherwise a right program that reads with `getchar` would lose
/// marks. Bytes that are not text stay as they are.
pub fn with_plain_line_ends(bytes: Vec<u8>) -> Vec<u8> {
    const CTRL_Z: u8 = 0x1a;
    let mut text = &bytes[..];
    match marked_encoding(&bytes) {
        Some(encoding) if encoding == encoding_rs::UTF_8 => text = &text[3..],
        Some(_) => {
            let text = decode(&bytes);
            return if is_text(text.as_bytes()) { text.into_bytes() } else { bytes };
        }
        None => {}
    }
    while let [rest @ .., CTRL_Z] = text.trim_ascii_end() {
        text = rest;
    }
    let is_plain = text.len() == bytes.len() && memchr::memchr(b'\r', text).is_none();
    if is_plain || !is_text(text) { bytes } else { unify_line_ends(text) }
}

/// Drops the spaces and carriage returns at the end of each line, and ends the last line.
fn with_trimmed_lines(text: &[u8]) -> Vec<u8> {
    let mut trimmed = Vec::with_capacity(text.len() + 1);
    for line in text.strip_suffix(b"\n").unwrap_or(text).split(|byte| *byte == b'\n') {
        let length =
            line.iter().rposition(|byte| !b" \r".contains(byte)).map_or(0, |last| last + 1);
        trimmed.extend_from_slice(&line[..length]);
        trimmed.push(b'\n');
    }
    trimmed
}

/// Whether the bytes are UTF-8 or GBK, without the control characters that no editor writes.
fn is_text(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0e..=0x1f);
    !bytes.iter().any(is_control) && !decode_unmarked(bytes).contains(char::REPLACEMENT_CHARACTER)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_text_is_cleaned() {
        let cleaned = |bytes: &[u8]| super::with_plain_line_ends(bytes.to_vec());
        for text in [&b"1 2\r\n\x1a"[..], b"\xef\xbb\xbf1 2\r", b"1\0 \x002\0\r\0\n\0"] {
            assert_eq!(cleaned(text), b"1 2\n");
        }
        assert_eq!(cleaned(b"\xbb\xd8\r\n"), b"\xbb\xd8\n");
        for binary in [
            &b"\0\r"[..],
            b"\x01\x1a",
            b"\xff\r\n\x1a",
            b"\x05\0\x0d\0\x1a\0",
            b"\xff\xfe\x01\0\r\0",
        ] {
            assert_eq!(cleaned(binary), binary);
        }
    }
}
