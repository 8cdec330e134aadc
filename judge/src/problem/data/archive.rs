//! Test data, or a class, in a zip.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use super::file::MOST_FILE_MIB;
use crate::files::{children, is_clutter, own_name};
use crate::message::Message;
use crate::sandbox::Scratch;
use crate::text::decode_name;

const MOST_ENTRIES: usize = 200_000;
const MOST_UNPACKED_MIB: u64 = 2048;

/// The zip that `place` is, or the only one in a folder that has no tests of its own.
pub fn at(place: &Path, task: &str) -> Option<PathBuf> {
    if place.is_file() {
        return Some(place.to_owned());
    }
    let zips: Vec<PathBuf> =
        children(place).ok()?.into_iter().filter(|path| is_zip(path)).collect();
    let [only] = <[PathBuf; 1]>::try_from(zips).ok()?;
    let has_tests =
        super::series::list(place, task).ok()?.iter().any(|series| series.folder != "samples");
    (!has_tests).then_some(only)
}

pub fn is_zip(path: &Path) -> bool {
    path.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"))
}

/// A zip's files, which go when this is dropped.
#[derive(Debug)]
pub struct Unpacked {
    /// Private, and named as the zip is.
    pub folder: PathBuf,
    zip: PathBuf,
    _scratch: Scratch,
}

impl Unpacked {
    pub fn of(zip: &Path) -> Result<Self> {
        let scratch = Scratch::new()?;
        let stem = own_name(&zip.with_extension(""));
        let name = if stem.starts_with('.') { "zip" } else { &stem };
        let folder = scratch.path().canonicalize()?.join(name);
        unpack(zip, &folder).with_context(|| format!("cannot unpack {}", zip.display()))?;
        Ok(Self { folder, zip: zip.to_owned(), _scratch: scratch })
    }

    /// The user knows the zip, and not where it was unpacked.
    pub fn reword(&self, text: &Message) -> Message {
        text.map(|text| text.replace(&*self.folder.to_string_lossy(), &self.zip.to_string_lossy()))
    }

    pub fn read<T>(&self, read: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        read(&self.folder).map_err(|error| anyhow!(self.reword(&Message::of(&error))))
    }
}

fn unpack(path: &Path, folder: &Path) -> Result<()> {
    let mut zip = zip::ZipArchive::new(File::open(path)?)
        .context("it is neither a folder nor a whole zip")?;
    ensure!(zip.len() <= MOST_ENTRIES, "it holds over the limit of {MOST_ENTRIES} files");
    // Everything is checked before anything is written.
    let (mut wanted, mut total) = (Vec::new(), 0);
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index)?;
        let name = decode_name(OsStr::from_bytes(entry.name_raw())).replace('\\', "/");
        let escapes = name.starts_with('/')
            || name.get(1..2) == Some(":")
            || name.split('/').any(|part| part == "..");
        ensure!(!escapes, "its path {name:?} leads out of the folder");
        if !entry.is_dir() && !name.split('/').any(|part| part != "." && is_clutter(part)) {
            ensure!(!entry.is_symlink(), "{name} is a link");
            ensure!(
                entry.size() <= MOST_FILE_MIB << 20,
                "{name} is over the limit of {MOST_FILE_MIB} MiB"
            );
            total += entry.size();
            wanted.push((index, name, entry.size()));
        }
    }
    ensure!(
        total <= MOST_UNPACKED_MIB << 20,
        "it unpacks to over the limit of {MOST_UNPACKED_MIB} MiB"
    );

    fs::create_dir(folder)?;
    for (index, name, size) in wanted {
        let mut unpack = || -> Result<()> {
            let path = folder.join(&name);
            fs::create_dir_all(path.with_file_name(""))?;
            let written =
                io::copy(&mut zip.by_index(index)?.take(size + 1), &mut File::create_new(path)?)?;
            ensure!(written == size, "it is not of its stated size");
            Ok(())
        };
        unpack().context(name.clone())?;
    }
    Ok(())
}
