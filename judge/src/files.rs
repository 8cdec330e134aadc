//! Files as the judge needs them: reads with a limit on size, writes that never leave half a file,
//! paths as Windows users write them, and hashes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, Permissions};
use std::io::{BufWriter, Cursor, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use crate::text::decode_name;

/// Reads a plain file of at most `max_mib` MiB. A pipe or a device is refused unopened.
pub fn read_file(path: &Path, max_mib: u64) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        let about = fs::metadata(path)?;
        require!(!about.is_dir(), "it is a folder", "这是一个文件夹");
        require!(about.is_file(), "it is not a plain file", "不是普通文件");
        require!(
            about.len() <= max_mib << 20,
            "it is over the limit of {max_mib} MiB",
            "超过了 {max_mib} MiB 的上限"
        );
        let mut bytes = Vec::with_capacity(about.len() as usize + 1);
        fs::File::open(path)?.take(max_mib << 20).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))
}

/// The start of a plain file, however long it is.
pub fn read_start(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = fs::File::open(path).and_then(|file| {
        bytes.reserve_exact(file.metadata()?.len().min(max_bytes) as usize + 1);
        file.take(max_bytes).read_to_end(&mut bytes)
    });
    read.with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))?;
    Ok(bytes)
}

/// Whether two plain files hold the same bytes.
pub fn are_equal(one: &Path, other: &Path) -> bool {
    let size =
        |path: &Path| path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let bytes = |path: &Path| read_file(path, 256).ok();
    size(one) == size(other) && bytes(one).is_some_and(|own| Some(own) == bytes(other))
}

/// Writes under a temporary name and renames, so that `path` is always whole, old or new.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    write_whole_with(path, |file| Ok(file.write_all(bytes)?))
}

/// Like [`write_whole`], for contents that are too large to hold at once.
pub fn write_whole_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let write = || -> Result<()> {
        let is_special = fs::metadata(path).is_ok_and(|about| !about.is_file());
        require!(!is_special, "it exists and is not a plain file", "它已经存在，而且不是普通文件");
        let folder = std::path::absolute(path)?
            .parent()
            .context(message!("it has no folder", "它不在任何文件夹中"))?
            .to_owned();
        fs::create_dir_all(&folder)?;
        let mut builder = tempfile::Builder::new();
        let mut file = builder.permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
        let mut buffered = BufWriter::new(&mut file);
        fill(&mut buffered)?;
        buffered.flush()?;
        drop(buffered);
        file.as_file().sync_data()?;
        file.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    };
    write().with_context(|| message!("cannot write {}", "无法写入 {}", path.display()))
}

/// Follows a relative path as Windows would, with `\` and in any letter case, from `start`.
/// Neither the path nor a link on it may lead out of `boundary`, which is canonical.
pub fn find_within(boundary: &Path, start: &Path, relative: &str) -> Result<PathBuf> {
    let leaves = || {
        message!(
            "the path {relative:?} leads out of {}",
            "路径 {relative:?} 指向了 {} 之外",
            boundary.display()
        )
    };
    ensure!(!relative.starts_with(['/', '\\']) && relative.get(1..2) != Some(":"), leaves());
    let mut path = start.to_owned();
    for part in relative.split(['/', '\\']).filter(|part| !part.is_empty()) {
        let mut next = path.join(part);
        if next.symlink_metadata().is_err()
            && let Some(alike) = child_in_any_case(&path, part)?
        {
            next = alike;
        }
        let real = next
            .canonicalize()
            .ok()
            .with_context(|| message!("{} is missing", "缺少 {}", next.display()))?;
        ensure!(real.starts_with(boundary), leaves());
        path = next;
    }
    Ok(path)
}

/// The one thing in `folder` that has this name if letter case is ignored.
fn child_in_any_case(folder: &Path, name: &str) -> Result<Option<PathBuf>> {
    if !folder.is_dir() {
        return Ok(None);
    }
    let mut alike = Vec::new();
    let cannot_list = || message!("cannot list {}", "无法列出 {} 的内容", folder.display());
    for entry in fs::read_dir(folder).with_context(cannot_list)? {
        let entry = entry.with_context(cannot_list)?;
        if decode_name(&entry.file_name()).to_lowercase() == name.to_lowercase() {
            alike.push(entry.path());
        }
    }
    require!(
        alike.len() <= 1,
        "{} matches several files that differ only in letter case",
        "{} 对应多个只有大小写不同的文件",
        folder.join(name).display()
    );
    Ok(alike.pop())
}

/// Finds the canonical paths of many files. That takes a system call for each part of a path, so
/// each folder is resolved only once.
#[derive(Default)]
pub struct RealPaths(BTreeMap<PathBuf, Option<PathBuf>>);

impl RealPaths {
    pub fn of(&mut self, path: &Path) -> Option<PathBuf> {
        match path.parent().zip(path.file_name()) {
            Some((folder, name))
                if path.is_absolute() && path.symlink_metadata().ok()?.is_file() =>
            {
                let real =
                    self.0.entry(folder.to_owned()).or_insert_with(|| folder.canonicalize().ok());
                Some(real.as_ref()?.join(name))
            }
            _ => path.canonicalize().ok(),
        }
    }
}

/// The canonical paths of the files that exist.
pub fn real_paths(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> BTreeSet<PathBuf> {
    let mut real = RealPaths::default();
    paths.into_iter().filter_map(|path| real.of(path.as_ref())).collect()
}

/// What a folder holds, in order and without clutter.
pub fn children(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| !is_clutter(&own_name(path)));
    paths.sort();
    Ok(paths)
}

/// The last part of a path, as text.
pub fn own_name(path: &Path) -> String {
    decode_name(path.file_name().unwrap_or_default())
}

/// Whether an editor, an archiver or a file manager left this file behind.
pub fn is_clutter(name: &str) -> bool {
    #[rustfmt::skip]
    const SYSTEM_NAMES: [&str; 7] = [
        "__macosx", "__pycache__", "thumbs.db", "desktop.ini", "$recycle.bin", "lost+found",
        "system volume information",
    ];
    // `.prb` is no clutter: CCR-Plus keeps a task's settings in it.
    name.starts_with('.') && name != ".prb"
        || name.starts_with("~$")
        || name.starts_with('#') && name.ends_with('#')
        || SYSTEM_NAMES.contains(&name.to_lowercase().as_str())
}

/// `path` from `folder` on, as text.
pub fn name_within(folder: &Path, path: &Path) -> String {
    let parts: Vec<String> =
        path.strip_prefix(folder).unwrap_or(path).iter().map(decode_name).collect();
    parts.join("/")
}

/// Fills a folder under a temporary name, and renames it. A folder that holds anything is never
/// replaced.
pub fn write_new_folder(folder: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let write = || -> Result<()> {
        let is_free = !folder.exists() || folder.read_dir()?.next().is_none();
        require!(is_free, "it is not empty; choose another --out", "它不是空的；请换一个 --out");
        let parent = std::path::absolute(folder)?
            .parent()
            .context(message!("it is the root", "这是根目录"))?
            .to_owned();
        fs::create_dir_all(&parent)?;
        let scratch = tempfile::tempdir_in(parent)?;
        let draft = scratch.path().join("draft");
        fs::create_dir(&draft)?;
        fill(&draft)?;
        Ok(fs::rename(draft, folder)?)
    };
    write().with_context(|| message!("cannot write {}", "无法写入 {}", folder.display()))
}

/// Removes a folder of our own with all that it holds, if it is there.
pub fn remove_folder(folder: &Path) -> Result<()> {
    match fs::remove_dir_all(folder) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(()),
        result => {
            result.with_context(|| message!("cannot remove {}", "无法删除 {}", folder.display()))
        }
    }
}

/// Packs named files into a zip in memory. A name that ends in `/` is an empty folder. The same files always
/// give the same bytes, because the zip holds no dates and no owners.
pub fn zip_of(files: &[(String, impl AsRef<[u8]>)]) -> Result<Vec<u8>> {
    let options = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .last_modified_time(DateTime::default());
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        let contents = contents.as_ref();
        if name.ends_with('/') {
            zip.add_directory(name, options.unix_permissions(0o755))?;
        } else {
            zip.start_file(name, options.unix_permissions(mode_for(contents)))?;
            zip.write_all(contents)?;
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// A shell script is executable, and any other file is not.
pub fn mode_for(contents: &[u8]) -> u32 {
    if contents.starts_with(b"#!/bin/sh\n") { 0o755 } else { 0o644 }
}

/// The SHA-256 of some bytes, in hexadecimal.
pub fn sha256(bytes: &[u8]) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

/// The checksum that a zip stores. It is far quicker than a hash, and enough to notice a change.
pub fn crc32(bytes: &[u8]) -> u32 {
    // `flate2::Crc` gives the same sum, but with our features it computes it the slow way, by a table.
    crc32fast::hash(bytes)
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)])).collect()
}

/// A hash that changes with any part of `value`.
pub fn fingerprint(value: &impl serde::Serialize) -> Result<String> {
    Ok(sha256(&serde_json::to_vec(value)?))
}

/// The innermost folder that holds all these files. There must be at least one.
pub fn common_folder<'a>(files: impl IntoIterator<Item = &'a Path>) -> PathBuf {
    let mut files = files.into_iter();
    let mut folder = files.next().and_then(Path::parent).map(Path::to_owned).unwrap_or_default();
    for file in files {
        while !file.starts_with(&folder) && folder.pop() {}
    }
    folder
}
