//! Test data in a zip.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::Sums;
use super::file::MOST_FILE_MIB;
use super::names::DataName;
use crate::text::decode_name;

const MOST_ENTRIES: usize = 25_000;
const MOST_UNPACKED_MIB: u64 = 2048;

/// The zip that `place` is, or the only one in a folder that has no tests of its own.
pub fn at(place: &Path, task: &str) -> Option<PathBuf> {
    if place.is_file() {
        return Some(place.to_owned());
    }
    let paths = fs::read_dir(place).ok()?.flatten().map(|entry| entry.path());
    let is_zip = |path: &PathBuf| {
        path.is_file() && path.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"))
    };
    let [only] = <[PathBuf; 1]>::try_from(paths.filter(is_zip).collect::<Vec<_>>()).ok()?;
    let has_tests =
        super::series::list(place, task).ok()?.iter().any(|series| series.folder != "samples");
    (!has_tests).then_some(only)
}

/// Unpacks the data files into a private folder, which is removed when dropped.
pub fn unpack(path: &Path) -> Result<TempDir> {
    try_unpack(path).with_context(|| format!("cannot unpack {}", path.display()))
}

fn try_unpack(path: &Path) -> Result<TempDir> {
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
        if DataName::parse(&name).is_some() || name == Sums::FILE_NAME {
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

    let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
    let folder = tempfile::Builder::new().prefix("route-zip-").permissions(private).tempdir()?;
    for (index, name, size) in wanted {
        let mut unpack = || -> Result<()> {
            let path = folder.path().join(&name);
            fs::create_dir_all(path.with_file_name(""))?;
            let written =
                io::copy(&mut zip.by_index(index)?.take(size + 1), &mut File::create_new(path)?)?;
            ensure!(written == size, "it is not of its stated size");
            Ok(())
        };
        unpack().context(name.clone())?;
    }
    Ok(folder)
}
