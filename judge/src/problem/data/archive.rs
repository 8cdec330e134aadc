//! Unpacking a zip of test data, of a class, or of one pupil's files.
//!
//! A zip is not trusted. Its paths and sizes are checked before anything is written, and all the zips
//! of one command share an [`UnzipBudget`]. The files of an [`Unpacked`] zip last until it is dropped.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result};
use zip::ZipArchive;

use super::file::MAX_FILE_MIB;
use crate::files::{is_clutter, own_name};
use crate::message::Message;
use crate::sandbox::Scratch;
use crate::text::decode_name;

const MAX_ENTRIES: u64 = 200_000;
const MAX_UNPACKED_MIB: u64 = 2048;
const MAX_NESTED: usize = 3;

pub fn is_zip(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"))
}

/// What the zips of one folder have unpacked so far. The limits on one zip hold for them all.
#[derive(Default)]
pub struct UnzipBudget {
    entries: AtomicU64,
    bytes: AtomicU64,
    zips: AtomicU64,
    /// All zips share one scratch folder, because each such folder has a process to clear it away.
    scratch: Mutex<Option<Arc<Scratch>>>,
}

impl UnzipBudget {
    fn scratch(&self) -> Result<Arc<Scratch>> {
        let mut made = self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let scratch = made.take().map_or_else(|| Scratch::new().map(Arc::new), Ok)?;
        Ok(made.insert(scratch).clone())
    }

    /// Counts a zip's files against the limits. A zip that is refused uses none of the budget.
    fn take(&self, entries: &[ZipEntry]) -> Result<()> {
        let count = self.entries.load(Ordering::Relaxed) + entries.len() as u64;
        let sizes = entries.iter().map(|entry| entry.size);
        let bytes = self.bytes.load(Ordering::Relaxed) + sizes.sum::<u64>();
        require!(
            count <= MAX_ENTRIES && bytes <= MAX_UNPACKED_MIB << 20,
            "it unpacks to over the limit of {MAX_UNPACKED_MIB} MiB or {MAX_ENTRIES} files, which holds for all zips together",
            "解压后超过了 {MAX_UNPACKED_MIB} MiB 或 {MAX_ENTRIES} 个文件的上限（所有压缩包合计）"
        );
        self.entries.store(count, Ordering::Relaxed);
        self.bytes.store(bytes, Ordering::Relaxed);
        Ok(())
    }
}

/// A zip's files, which go when this is dropped.
#[derive(Debug)]
pub struct Unpacked {
    /// A private folder, named as the zip is.
    pub folder: PathBuf,
    pub zip: PathBuf,
    outer: Option<Arc<Self>>,
    _scratch: Arc<Scratch>,
}

impl Unpacked {
    /// `outer` is the zip that this one came from.
    pub fn of(zip: &Path, outer: Option<Arc<Self>>, budget: &UnzipBudget) -> Result<Self> {
        let (scratch, number) = (budget.scratch()?, budget.zips.fetch_add(1, Ordering::Relaxed));
        let stem = own_name(&zip.with_extension(""));
        let name = if stem.starts_with('.') { "zip" } else { &stem };
        let folder = scratch.path().canonicalize()?.join(number.to_string()).join(name);
        let unpacked = Self { folder, zip: zip.to_owned(), outer, _scratch: scratch };
        let outcome = unpacked.fill(budget);
        let outcome =
            outcome.with_context(|| message!("cannot unpack {}", "无法解压 {}", zip.display()));
        outcome.map_err(|error| unpacked.reword(&Message::of(&error)))?;
        Ok(unpacked)
    }

    /// Replaces the temporary folder in a message by the zip's path, which is what the user knows.
    pub fn reword(&self, text: &Message) -> Message {
        self.with_outer_ones().fold(text.clone(), |text, Self { folder, zip, .. }| {
            text.map(|text| text.replace(&*folder.to_string_lossy(), &zip.to_string_lossy()))
        })
    }

    fn with_outer_ones(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |zip| zip.outer.as_deref())
    }

    /// Checks every entry, and only then writes them.
    fn fill(&self, budget: &UnzipBudget) -> Result<()> {
        require!(
            self.with_outer_ones().count() <= MAX_NESTED,
            "it lies too deep in other zips; unpack them first",
            "压缩包嵌套的层数太多，请先解压"
        );
        let mut zip = open(&self.zip)?;
        let entries = entries_of(&mut zip)?;
        budget.take(&entries)?;
        fs::create_dir_all(&self.folder)?;
        for ZipEntry { index, name, size, .. } in entries {
            let mut unpack = || -> Result<()> {
                let path = self.folder.join(&name);
                fs::create_dir_all(path.with_file_name(""))?;
                // One byte more shows whether the stated size was false.
                let mut packed = zip.by_index(index)?.take(size + 1);
                let written = io::copy(&mut packed, &mut File::create_new(path)?)?;
                require!(written == size, "it is not of its stated size", "大小与记录的不符");
                Ok(())
            };
            unpack().context(name.clone())?;
        }
        Ok(())
    }
}

/// A file in a zip.
pub struct ZipEntry {
    index: usize,
    pub name: String,
    pub size: u64,
    pub crc: u32,
}

/// What a zip holds, without unpacking it.
pub fn entries(zip: &Path) -> Result<Vec<ZipEntry>> {
    entries_of(&mut open(zip)?)
}

fn open(path: &Path) -> Result<ZipArchive<File>> {
    require!(path.is_file(), "it is not a plain file", "它不是普通文件");
    ZipArchive::new(File::open(path)?).with_context(|| {
        message!(
            "it is neither a folder nor a whole zip",
            "它既不是文件夹，也不是完整的 zip 压缩包"
        )
    })
}

fn entries_of(zip: &mut ZipArchive<File>) -> Result<Vec<ZipEntry>> {
    require!(
        zip.len() as u64 <= MAX_ENTRIES,
        "it holds over the limit of {MAX_ENTRIES} files",
        "其中的文件超过了 {MAX_ENTRIES} 个的上限"
    );
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index)?;
        let name = decode_name(OsStr::from_bytes(entry.name_raw())).replace('\\', "/");
        let escapes = name.starts_with('/')
            || name.get(1..2) == Some(":")
            || name.split('/').any(|part| part == "..");
        require!(
            !escapes,
            "its path {name:?} leads out of the folder",
            "其中的路径 {name:?} 指向文件夹之外"
        );
        let is_folder = entry.is_dir() || name.ends_with('/');
        if !is_folder && !name.split('/').any(|part| part != "." && is_clutter(part)) {
            require!(!entry.is_symlink(), "{name} is a link", "{name} 是链接");
            require!(
                entry.size() <= MAX_FILE_MIB << 20,
                "{name} is over the limit of {MAX_FILE_MIB} MiB",
                "{name} 超过了 {MAX_FILE_MIB} MiB 的上限"
            );
            entries.push(ZipEntry { index, name, size: entry.size(), crc: entry.crc32() });
        }
    }
    Ok(entries)
}
