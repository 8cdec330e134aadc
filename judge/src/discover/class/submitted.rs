//! The files that one contestant handed in.

use std::collections::VecDeque;

use super::remark::{Flaw, NearMatch};
use super::tree::Tree;
use crate::discover::words::is_day;
use crate::files::read_file;
use crate::formats::{Node, ensure_few_files, unreadable};
use crate::message::Message;
use crate::text::decode;

/// One thing that a contestant handed in.
pub enum Submission<'a> {
    /// With `has_task_folders`, each of its sub-folders holds one task, whatever it is called.
    Folder { folder: &'a Node, has_task_folders: bool },
    /// A file with its owner's name, and the name of the task that it is for.
    Source { file: &'a Node, task: String },
    /// Something that would have been a submission.
    Unusable(NearMatch),
}

#[derive(Default)]
pub struct SubmittedFiles<'a> {
    pub files: Vec<SubmittedFile<'a>>,
    /// What is wrong, whichever task is looked for.
    pub near_matches: Vec<NearMatch>,
    /// The folders that could not be listed to their end, each with the cause.
    pub unread: Vec<(Place, Message)>,
}

pub struct SubmittedFile<'a> {
    pub node: &'a Node,
    pub place: Place,
    /// For a loose file, the name of its task.
    pub stem: String,
    /// As it is spelt.
    pub extension: &'a str,
    pub link_flaw: Option<Flaw>,
}

/// The folders between a contestant's own and a file. Zips and days do not count as folders.
#[derive(Clone, Default)]
pub struct Place {
    pub exact: String,
    /// Also without the folders that are forgiven, such as `T1`.
    pub lenient: String,
}

impl<'a> Submission<'a> {
    pub fn node(&self) -> Option<&'a Node> {
        match self {
            Self::Folder { folder: node, .. } | Self::Source { file: node, .. } => Some(node),
            Self::Unusable(_) => None,
        }
    }
}

impl<'a> SubmittedFiles<'a> {
    pub fn list(submissions: Vec<Submission<'a>>, tree: &Tree<'_>) -> Self {
        let mut all = Self::default();
        for submission in submissions {
            // Whatever a link leads to is not its owner's own work.
            if let Some(link) = submission.node().filter(|node| node.is_link) {
                let flaw = if link.path.exists() { Flaw::LinkOut } else { Flaw::BrokenLink };
                all.near_matches.push(NearMatch { file: link.shown.clone(), flaw });
                continue;
            }
            match submission {
                Submission::Folder { folder, has_task_folders } => {
                    all.add_folder(folder, has_task_folders, tree)
                }
                Submission::Source { file, task } => {
                    all.files.push(SubmittedFile {
                        stem: task,
                        ..SubmittedFile::new(file, file, Place::default())
                    });
                }
                Submission::Unusable(near_match) => all.near_matches.push(near_match),
            }
        }
        all
    }

    /// Shallow files come first, so that a deep pile of files cannot hide the source.
    fn add_folder(&mut self, top: &'a Node, has_task_folders: bool, tree: &Tree<'_>) {
        let mut waiting = VecDeque::from([(top, Place::default())]);
        let mut count = 0;
        while let Some((folder, place)) = waiting.pop_front() {
            let listed = ensure_few_files(count, &top.path).and_then(|()| folder.children());
            let children = match listed {
                Ok(children) => children,
                Err(error) => {
                    self.unread.push((place, Message::of(&error)));
                    continue;
                }
            };
            count += children.len();
            for child in children {
                if !child.is_folder || child.is_link {
                    self.files.push(SubmittedFile::new(child, top, place.clone()));
                } else if is_mere_wrapper(child, folder) {
                    waiting.push_back((child, place.clone()));
                } else {
                    let is_forgiven = has_task_folders && place.exact.is_empty()
                        || tree.is_forgiven(child, folder);
                    waiting.push_back((
                        child,
                        place.inside(child.name(), is_forgiven && !holds_namesake(child)),
                    ));
                }
            }
        }
    }
}

/// A zip, the one folder inside a zip, or a day's folder. But `sum.zip` with `sum.cpp` in it is `sum/`.
fn is_mere_wrapper(folder: &Node, parent: &Node) -> bool {
    let is_alone_in_a_zip =
        parent.is_zipped_folder() && parent.children().is_ok_and(|all| all.len() == 1);
    (folder.is_zipped_folder() || is_day(folder.name()) || is_alone_in_a_zip)
        && !holds_namesake(folder)
}

fn holds_namesake(folder: &Node) -> bool {
    let is_namesake =
        |child: &Node| !child.is_folder && child.stem().eq_ignore_ascii_case(folder.name());
    folder.children().is_ok_and(|children| children.iter().any(is_namesake))
}

impl Place {
    fn inside(&self, name: &str, is_forgiven: bool) -> Self {
        let join =
            |path: &str| if path.is_empty() { name.to_owned() } else { format!("{path}/{name}") };
        Self {
            exact: join(&self.exact),
            lenient: if is_forgiven { self.lenient.clone() } else { join(&self.lenient) },
        }
    }
}

impl<'a> SubmittedFile<'a> {
    fn new(node: &'a Node, own_folder: &Node, place: Place) -> Self {
        let (stem, extension) = node.name().rsplit_once('.').unwrap_or((node.name(), ""));
        Self {
            node,
            place,
            stem: stem.to_owned(),
            extension,
            link_flaw: link_flaw(node, own_folder),
        }
    }

    /// Whether the two hold the same text, however each was saved.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        match (read_file(&self.node.path, 1), read_file(&other.node.path, 1)) {
            (Ok(own), Ok(others)) => decode(&own) == decode(&others),
            _ => false,
        }
    }

    /// Why it cannot be opened, if it cannot.
    pub fn read_error(&self) -> Option<Message> {
        let error = rustix::fs::access(&self.node.path, rustix::fs::Access::READ_OK).err()?;
        Some(unreadable(self.node.shown.as_ref(), &error.into()))
    }
}

fn link_flaw(node: &Node, own_folder: &Node) -> Option<Flaw> {
    if !node.is_link {
        return None;
    }
    match node.path.canonicalize() {
        Ok(real) if real.is_dir() => Some(Flaw::LinkToFolder),
        Ok(real) if real.starts_with(&own_folder.path) => None,
        Ok(_) => Some(Flaw::LinkOut),
        Err(_) => Some(Flaw::BrokenLink),
    }
}
