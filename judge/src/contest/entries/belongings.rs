//! The files that one contestant handed in.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::layout::Handed;
use crate::contest::remark::{Flaw, Miss};
use crate::files::read_file;
use crate::formats::{Item, unreadable};
use crate::message::Message;
use crate::text::decode;

const MOST_FILES_EACH: usize = 4_000;

pub struct File {
    pub path: PathBuf,
    pub shown: String,
    /// The folders between the contestant's and the file.
    pub place: String,
    pub stem: String,
    pub extension: String,
    pub is_archive: bool,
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
    pub fn of(handed: Vec<Handed<'_>>) -> Self {
        let mut all = Self::default();
        for item in handed {
            match item {
                Handed::Unusable(miss) => all.misses.push(miss),
                // Whatever it leads to is not its owner's own.
                Handed::Folder(link) | Handed::Source(link, _) if link.is_link => {
                    let flaw = if link.path.exists() { Flaw::LinkOut } else { Flaw::BrokenLink };
                    all.misses.push(Miss { file: link.shown.clone(), flaw });
                }
                Handed::Folder(folder) => all.add_folder(folder),
                Handed::Source(file, stem) => {
                    all.files.push(File { place: String::new(), stem, ..File::new(file, file) })
                }
            }
        }
        all
    }

    /// Shallow files first, so that a deep pile cannot hide the source.
    fn add_folder(&mut self, folder: &Item) {
        let mut waiting = VecDeque::from([folder]);
        for _ in 0..MOST_FILES_EACH {
            let Some(item) = waiting.pop_front() else { break };
            if !item.is_folder || item.is_link {
                self.files.push(File::new(item, folder));
                continue;
            }
            match item.children() {
                Ok(children) => waiting.extend(children),
                Err(error) => {
                    let place = item.shown_within(folder).to_owned();
                    self.unread.push(Unread { place, cause: Message::of(&error) });
                }
            }
        }
    }
}

impl File {
    fn new(file: &Item, folder: &Item) -> Self {
        let (path, inner) = (file.path.clone(), file.shown_within(folder));
        let (place, _) = inner.rsplit_once('/').unwrap_or_default();
        let (stem, extension) = file.name().rsplit_once('.').unwrap_or((file.name(), ""));
        let link_flaw = file.is_link.then(|| match path.canonicalize() {
            Ok(real) if real.is_dir() => Some(Flaw::LinkToFolder),
            Ok(real) if real.starts_with(&folder.path) => None,
            Ok(_) => Some(Flaw::LinkOut),
            Err(_) => Some(Flaw::BrokenLink),
        });
        let [place, stem, extension] = [place, stem, extension].map(str::to_owned);
        Self {
            shown: file.shown.clone(),
            is_archive: file.is_archive(),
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
        Some(unreadable(self.shown.as_ref(), &error.into()))
    }
}
