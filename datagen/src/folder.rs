//! Writing a data folder. The folder is whole at every moment, and other people's files in it are kept.
//!
//! The new [`Files`] are first written to a [`Staging`] folder. Where the system allows it, one
//! atomic rename then exchanges the two folders. Otherwise the files are renamed one by one.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use route_judge::Sums;
use route_judge::message::Message;
use rustix::fs::{CWD, RenameFlags, renameat_with};
use walkdir::WalkDir;

/// A data folder's files, by relative path.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A generated file that was edited by hand, and the name under which the edit is kept.
pub struct KeptCopy {
    pub name: String,
    pub copy: String,
}

/// Which test an input and its answer belong to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TestId {
    Point(u32),
    Sample(u32),
}

impl TestId {
    pub fn name(self) -> Message {
        match self {
            Self::Point(id) => message!("point {id}", "测试点 {id}"),
            Self::Sample(id) => message!("sample {id}", "样例 {id}"),
        }
    }

    pub fn point(self) -> Option<u32> {
        if let Self::Point(id) = self { Some(id) } else { None }
    }
}

/// Names each test's input and answer, such as `sum3.in` or `samples/sum1.ans`, and adds the file of hashes.
pub fn files_of(
    problem_name: &str,
    tests: impl Iterator<Item = (TestId, Vec<u8>, Option<Vec<u8>>)>,
) -> Files {
    let mut files = Files::new();
    for (place, input, answer) in tests {
        let stem = match place {
            TestId::Point(id) => format!("{problem_name}{id}"),
            TestId::Sample(id) => format!("samples/{problem_name}{id}"),
        };
        files.insert(format!("{stem}.in"), input);
        if let Some(answer) = answer {
            files.insert(format!("{stem}.ans"), answer);
        }
    }
    let mut sums = Sums::default();
    for (name, contents) in &files {
        sums.add(name, contents);
    }
    files.insert(Sums::FILE_NAME.to_owned(), sums.to_string().into());
    files
}

/// Returns the copies that it kept of files which somebody had edited.
pub fn replace(folder: &Path, files: &Files) -> Result<Vec<KeptCopy>> {
    try_replace(folder, files)
        .with_context(|| message!("cannot write {}", "无法写入 {}", folder.display()))
}

/// The files that are missing from the folder, or hold something else.
pub fn differing<'a>(folder: &Path, files: &'a Files) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (name, contents) in files {
        if !has_contents(&folder.join(name), contents) {
            names.push(name.as_str());
        }
    }
    names
}

fn has_contents(path: &Path, contents: &[u8]) -> bool {
    // Comparing sizes first avoids reading a huge file, or waiting on a pipe.
    path.metadata().is_ok_and(|about| about.is_file() && about.len() == contents.len() as u64)
        && fs::read(path).is_ok_and(|found| found == contents)
}

fn try_replace(folder: &Path, files: &Files) -> Result<Vec<KeptCopy>> {
    fs::create_dir_all(folder)?;
    let folder = folder.canonicalize()?;
    let parent = folder.parent().context("it is the root folder")?;
    // Two runs on the same folder take turns.
    let lock = File::open(parent)?;
    lock.lock()?;
    let ours = our_files(&folder, files)?;
    let copies = keep_edited_files(&folder, files)?;

    let name = format!(".{}.staging", folder.file_name().unwrap_or_default().to_string_lossy());
    let beside = Staging::new(parent.join(&name))
        .ok()
        .filter(|staging| staging.prepare_exchange(&folder, files, &ours).is_ok());
    let can_exchange = beside.is_some();
    let staging = match beside {
        Some(staging) => staging,
        None => Staging::new(folder.join(&name))?,
    };
    for (name, contents) in files {
        let path = staging.0.join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        let mut file = File::create(path)?;
        file.write_all(contents)?;
        file.sync_data()?;
    }
    if can_exchange && renameat_with(CWD, &staging.0, CWD, &folder, RenameFlags::EXCHANGE).is_ok() {
        return Ok(copies);
    }
    // The hashes go last, so that the judge refuses a folder left halfway through these renames.
    let names = files.keys().map(String::as_str).filter(|name| *name != Sums::FILE_NAME);
    for name in names.chain([Sums::FILE_NAME]) {
        fs::create_dir_all(folder.join(name).with_file_name(""))?;
        fs::rename(staging.0.join(name), folder.join(name))?;
    }
    for name in ours.iter().filter(|name| !files.contains_key(*name)) {
        // The new hashes do not list this old file, so it does no harm if it stays.
        let _ = fs::remove_file(folder.join(name));
    }
    Ok(copies)
}

/// The files that we may replace or remove: those that an earlier run listed, and those that we are
/// about to write. It is an error if somebody else's file is in the way.
fn our_files(folder: &Path, files: &Files) -> Result<BTreeSet<String>> {
    let mut listed = BTreeSet::new();
    if let Some(names) = Sums::generated_names(folder)? {
        listed.extend(names);
        listed.insert(Sums::FILE_NAME.to_owned());
    }
    let mut in_the_way = differing(folder, files);
    in_the_way
        .retain(|name| !listed.contains(*name) && folder.join(name).symlink_metadata().is_ok());
    let Some(first) = in_the_way.iter().min_by_key(|name| !name.ends_with(".in")) else {
        return Ok(files.keys().cloned().chain(listed).collect());
    };
    let advice = match first.strip_suffix(".in") {
        Some(stem) if let Some(id) = number_at_end(stem) => {
            let table = if stem.starts_with("samples/") { "samples" } else { "inputs" };
            let name = first.trim_start_matches("samples/");
            message!(
                "\nto keep a test that was made by hand, move {name} to hand/ beside problem.toml, remove its answer, and write under [{table}]: {id} = \"hand/{name}\"",
                "\n要保留手工数据，请把 {name} 移到 problem.toml 旁的 hand/ 文件夹，删去它的答案，并在 [{table}] 中写：{id} = \"hand/{name}\""
            )
        }
        _ => Message::default(),
    };
    fail!(
        "{first} is there, but datagen did not write it; move such files away, or choose another --out{advice}",
        "{first} 已经存在，但不是 datagen 生成的；请移走这类文件，或另选一个 --out{advice}"
    )
}

/// `3` for `sum3`.
fn number_at_end(stem: &str) -> Option<u32> {
    stem[stem.trim_end_matches(|sign: char| sign.is_ascii_digit()).len()..].parse().ok()
}

/// Copies each generated file that was edited since, and that would now be replaced or removed.
fn keep_edited_files(folder: &Path, files: &Files) -> Result<Vec<KeptCopy>> {
    let mut copies = Vec::new();
    for name in Sums::edited_names(folder)? {
        let path = folder.join(&name);
        if files.get(&name).is_some_and(|contents| has_contents(&path, contents)) {
            continue;
        }
        // An earlier copy is somebody's work too, so each copy gets a new number.
        let mut names = (1_u32..).map(|number| format!("{name}.edited-{number}"));
        let copy = names.find(|copy| folder.join(copy).symlink_metadata().is_err());
        let copy = copy.context("no free name")?;
        fs::copy(path, folder.join(&copy))?;
        copies.push(KeptCopy { name, copy });
    }
    Ok(copies)
}

/// A folder for the new files, removed when dropped. One left by a killed run is cleared first.
struct Staging(PathBuf);

impl Staging {
    fn new(path: PathBuf) -> Result<Self> {
        let _ = fs::remove_dir_all(&path);
        fs::create_dir(&path)?;
        Ok(Self(path))
    }

    /// Links other people's files into the staging folder, so that the two folders can be exchanged.
    /// It fails where an exchange would be noticed: if the data folder is a mount point, has another
    /// owner, is the current folder, or holds other people's folders.
    fn prepare_exchange(
        &self,
        folder: &Path,
        files: &Files,
        ours: &BTreeSet<String>,
    ) -> Result<()> {
        let (old, new) = (folder.metadata()?, self.0.metadata()?);
        ensure!((old.dev(), old.uid(), old.gid()) == (new.dev(), new.uid(), new.gid()));
        ensure!(!std::env::current_dir()?.starts_with(folder));
        fs::set_permissions(&self.0, old.permissions())?;
        for entry in WalkDir::new(folder).min_depth(1) {
            let entry = entry?;
            let name = entry.path().strip_prefix(folder)?;
            if entry.file_type().is_dir() {
                ensure!(files.keys().any(|file| Path::new(file).parent() == Some(name)));
                fs::create_dir(self.0.join(name))?;
            } else if !name.to_str().is_some_and(|name| ours.contains(name)) {
                fs::hard_link(entry.path(), self.0.join(name))?;
            }
        }
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
