//! The files that one contestant handed in.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::layout::Handed;
use crate::contest::remark::{Flaw, Miss};
use crate::files::{is_clutter, name_within, own_name, read_file};
use crate::message::Message;
use crate::text::decode;

const MOST_FILES_EACH: usize = 2_000;
const MOST_DEPTH: usize = 16;

pub struct File {
    pub path: PathBuf,
    pub shown: String,
    /// The folders between the contestant's and the file.
    pub place: String,
    pub stem: String,
    pub extension: String,
    pub link_flaw: Option<Flaw>,
}

/// A folder that could not be listed.
pub struct Unread {
    pub place: String,
    pub cause: Message,
}

#[derive(Default)]
pub struct Belongings {
    pub files: Vec<File>,
    /// What is wrong whichever task is looked for.
    pub misses: Vec<Miss>,
    pub unread: Vec<Unread>,
}

impl Belongings {
    pub fn of(root: &Path, handed: Vec<Handed>) -> Self {
        let mut all = Self::default();
        for item in handed {
            match item {
                Handed::Unusable(miss) => all.misses.push(miss),
                // Whatever it leads to is not its owner's own.
                Handed::Folder(path) | Handed::Source(path, _) if path.is_symlink() => {
                    let flaw = if path.exists() { Flaw::LinkOut } else { Flaw::BrokenLink };
                    all.misses.push(Miss { file: name_within(root, &path), flaw });
                }
                Handed::Folder(folder) => all.add_folder(root, &folder),
                Handed::Source(path, stem) => all.files.push(File {
                    place: String::new(),
                    stem,
                    ..File::new(path, root, root)
                }),
            }
        }
        all
    }

    /// Shallow files first, so that a deep pile cannot hide the source.
    fn add_folder(&mut self, root: &Path, folder: &Path) {
        for depths in [1..=3, 4..=MOST_DEPTH] {
            let walk =
                WalkDir::new(folder).max_depth(*depths.end()).sort_by_file_name().into_iter();
            let items =
                walk.filter_entry(|item| item.depth() == 0 || !is_clutter(&own_name(item.path())));
            for item in items.take(MOST_FILES_EACH) {
                match item {
                    Ok(item) if item.file_type().is_dir() || !depths.contains(&item.depth()) => {}
                    Ok(item) => self.files.push(File::new(item.into_path(), root, folder)),
                    Err(error) => {
                        let path = error.path().unwrap_or(folder);
                        let name = name_within(root, path);
                        let cause = unreadable(&name, error.io_error().map_or(&error, |it| it));
                        self.unread.push(Unread { place: name_within(folder, path), cause });
                    }
                }
            }
        }
    }
}

impl File {
    fn new(path: PathBuf, root: &Path, folder: &Path) -> Self {
        let inner = name_within(folder, &path);
        let (place, name) = inner.rsplit_once('/').unwrap_or(("", &inner));
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let link_flaw = path.is_symlink().then(|| match path.canonicalize() {
            Ok(real) if real.is_dir() => Some(Flaw::LinkToFolder),
            Ok(real) if real.starts_with(folder) => None,
            Ok(_) => Some(Flaw::LinkOut),
            Err(_) => Some(Flaw::BrokenLink),
        });
        let [place, stem, extension] = [place, stem, extension].map(str::to_owned);
        Self {
            shown: name_within(root, &path),
            path,
            place,
            stem,
            extension,
            link_flaw: link_flaw.flatten(),
        }
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        let text = |file: &Self| read_file(&file.path, 1).ok().map(|bytes| decode(&bytes));
        text(self).is_some_and(|own| Some(own) == text(other))
    }

    /// Why it cannot be opened, if it cannot.
    pub fn read_error(&self) -> Option<Message> {
        let error = rustix::fs::access(&self.path, rustix::fs::Access::READ_OK).err()?;
        Some(unreadable(&self.shown, &std::io::Error::from(error)))
    }
}

fn unreadable(name: &str, error: &(dyn std::error::Error + 'static)) -> Message {
    message!("{name} cannot be read: {}", "无法读取 {name}：{}", Message::of_cause(error))
}
