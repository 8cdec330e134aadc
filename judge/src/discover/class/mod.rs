//! Finding the contestants in the folders that coaches have, and each one's source for each task.
//!
//! A [`Search`] says where to look and for which tasks. [`Entries::find`] then takes these steps:
//!
//! ```text
//! tree         notes which tasks have a source in each folder
//! levels       decides which folders are contestants, and which are groups around them
//! submitted    lists each contestant's files
//! choice       picks the source for each task, or says what came closest
//! days         joins a contestant's folders from several days
//! accounting   makes sure that no source which is named for a task goes unmentioned
//! ```

mod accounting;
mod choice;
mod contestant_id;
mod days;
mod levels;
mod loose_files;
pub mod remark;
mod search;
mod submitted;
mod tree;
pub mod without_tasks;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
pub use choice::{Missing, Source, Sources};
pub use contestant_id::ContestantId;
pub use search::Search;
use submitted::SubmittedFiles;

use super::roles::Roles;
use super::task_list::TaskList;
use crate::formats::Node;
use crate::notice::{Notice, Subject};
use crate::problem::data::archive;
use crate::problem::language::Languages;

pub struct Entries {
    pub contestants: BTreeMap<ContestantId, Sources>,
    /// By task, the name of its day, if the contestants have a folder for each day.
    pub days: BTreeMap<String, String>,
    /// Every file and folder that is somebody's.
    pub places: Vec<PathBuf>,
    pub notices: Vec<Notice>,
    roles: Roles,
}

/// Lists a class's folder or zip. A zip of sources inside it passes for a folder.
pub fn list(path: &Path) -> Result<Node> {
    Node::root_with_zips_as_folders(path, holds_submissions)
}

/// Whether a zip holds sources or answers, and not only samples. A damaged zip stays a file.
fn holds_submissions(zip: &Path) -> bool {
    let Ok(entries) = archive::entries(zip) else { return false };
    let extensions: Vec<String> = entries
        .iter()
        .filter_map(|entry| Some(entry.name.rsplit_once('.')?.1.to_lowercase()))
        .collect();
    let has = |wanted: &str| extensions.iter().any(|extension| extension == wanted);
    extensions.iter().any(|extension| Languages::is_source_extension(extension))
        || has("zip")
        || has("out") && !has("in")
}

impl Entries {
    pub fn find(search: &Search<'_>) -> Result<Self> {
        let tree = tree::Tree::read(search);
        let levels::Layout { contestants, mut notices, mut roles } = levels::read(search, &tree)?;
        let places = contestants
            .values()
            .flatten()
            .filter_map(|one| one.node())
            .map(|node| node.path.clone());
        let places: Vec<PathBuf> = places.collect();
        let files: BTreeMap<ContestantId, SubmittedFiles<'_>> = contestants
            .into_iter()
            .map(|(contestant_id, submissions)| {
                (contestant_id, SubmittedFiles::list(submissions, &tree))
            })
            .collect();
        let joined = days::join(choice::choose(search, &files));
        notices.extend(joined.notice);
        notices.extend(accounting::recurring_ids(&joined.contestants));
        notices.extend(accounting::account(
            search,
            &files,
            &joined.contestants,
            &places,
            &mut roles,
        ));
        Ok(Self { contestants: joined.contestants, days: joined.days, places, notices, roles })
    }

    /// Adds what was learnt about the class to what is known about the tasks.
    pub fn report_to(&self, list: &mut TaskList) {
        // The tasks were found before the contestants, by a count of names that loose files mislead.
        for notice in &mut list.other_notices {
            if let Subject::NoData { names } = &mut notice.subject {
                names.retain(|name| {
                    self.contestants
                        .keys()
                        .all(|contestant_id| contestant_id.id.to_lowercase() != *name)
                });
            }
        }
        list.other_notices.retain(|notice| match (&notice.subject, &notice.task) {
            (Subject::NoData { names }, _) => !names.is_empty(),
            (Subject::NoSources, Some(task)) => !self.has_a_source_for(task),
            _ => true,
        });
        list.other_notices.extend_from_slice(&self.notices);
        list.roles.merge(self.roles.clone());
    }

    fn has_a_source_for(&self, task: &str) -> bool {
        self.contestants.values().any(|sources| sources.get(task).is_some_and(Result::is_ok))
    }
}
