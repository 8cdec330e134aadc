//! The files that one contestant handed in.

use std::collections::VecDeque;
use std::path::PathBuf;

use super::layout::Handed;
use crate::discover::class::remark::{Flaw, NearMatch};
use crate::files::{children, read_file};
use crate::formats::{Node, ensure_few, is_day, unreadable};
use crate::message::Message;
use crate::text::decode;

pub struct File {
    pub path: PathBuf,
    pub shown: String,
    /// The folders between the contestant's and the file.
    pub place: String,
    pub stem: String,
    pub extension: String,
    pub is_archive: bool,
    pub is_packed: bool,
    pub link_flaw: Option<Flaw>,
}

/// A folder that could not be listed, or not to its end.
pub struct Unread {
    pub place: String,
    pub cause: Message,
}

#[derive(Default)]
pub struct Belongings {
    pub files: Vec<File>,
    /// What is wrong whichever task is looked for.
    pub misses: Vec<NearMatch>,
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
                    all.misses.push(NearMatch { file: link.shown.clone(), flaw });
                }
                Handed::Folder(folder) => all.add_folder(folder),
                Handed::Source(file, stem) => {
                    all.files.push(File { stem, ..File::new(file, file, String::new()) })
                }
            }
        }
        all
    }

    /// Shallow files first, so that a deep pile cannot hide the source.
    fn add_folder(&mut self, folder: &Node) {
        let mut waiting = VecDeque::from([(folder, String::new())]);
        for count in 1.. {
            let Some((item, place)) = waiting.pop_front() else { break };
            if let Err(error) = ensure_few(count, &folder.path) {
                self.unread.push(Unread { place, cause: Message::of(&error) });
                break;
            }
            if !item.is_folder || item.is_link {
                self.files.push(File::new(item, folder, place));
                continue;
            }
            let children = item.children();
            let holds_namesake = || {
                children
                    .iter()
                    .flat_map(|it| *it)
                    .any(|it| !it.is_folder && it.stem().eq_ignore_ascii_case(item.name()))
            };
            // A zip, its wrapper and a day's folder are no places, unless they are named after a task.
            let is_wrapper =
                item.is_zipped_folder() || is_day(item.name()) || is_alone_in_a_zip(item);
            let inner = match () {
                _ if item.path == folder.path || is_wrapper && !holds_namesake() => place,
                _ if place.is_empty() => item.name().to_owned(),
                _ => format!("{place}/{}", item.name()),
            };
            match children {
                Ok(children) => waiting.extend(children.iter().map(|child| (child, inner.clone()))),
                Err(error) => self.unread.push(Unread { place: inner, cause: Message::of(&error) }),
            }
        }
    }
}

fn is_alone_in_a_zip(folder: &Node) -> bool {
    let top = folder.unpacked.as_ref().map(|zip| zip.folder.as_path());
    top.is_some_and(|top| {
        folder.path.parent() == Some(top) && children(top).is_ok_and(|all| all.len() == 1)
    })
}

impl File {
    fn new(file: &Node, folder: &Node, place: String) -> Self {
        let path = file.path.clone();
        let (stem, extension) = file.name().rsplit_once('.').unwrap_or((file.name(), ""));
        let link_flaw = file.is_link.then(|| match path.canonicalize() {
            Ok(real) if real.is_dir() => Some(Flaw::LinkToFolder),
            Ok(real) if real.starts_with(&folder.path) => None,
            Ok(_) => Some(Flaw::LinkOut),
            Err(_) => Some(Flaw::BrokenLink),
        });
        let [stem, extension] = [stem, extension].map(str::to_owned);
        Self {
            shown: file.shown.clone(),
            is_archive: file.is_archive(),
            is_packed: file.unpacked.is_some(),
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
