//! Checks on the finished reading of a class, which hold however it was read.
//!
//! Every source that is named for a task is judged, is a copy of one that is judged, or is named in
//! a note. This catches the layouts that nobody foresaw.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::choice::{Missing, Sources};
use super::contestant_id::{ContestantId, id_shape};
use super::loose_files::owner_of_loose_source;
use super::remark::Remark;
use super::search::Search;
use super::submitted::{SubmittedFile, SubmittedFiles};
use super::tree::lemon_source;
use crate::discover::copies::Contents;
use crate::discover::roles::{Role, Roles};
use crate::discover::words::{is_aside, is_group, split_last};
use crate::formats::Node;
use crate::notice::{Notice, Subject};

/// A group with more IDs than this is a room, even if other rooms have the same IDs.
const MAX_RECURRING_IDS: usize = 4;

/// Gives a role to every contestant's file, and to every other source that is named for a task.
/// `places` are the contestants' folders and loose files.
pub fn account(
    search: &Search<'_>,
    files: &BTreeMap<ContestantId, SubmittedFiles<'_>>,
    contestants: &BTreeMap<ContestantId, Sources>,
    places: &[PathBuf],
    roles: &mut Roles,
) -> Option<Notice> {
    let outcome = Outcome::of(contestants);
    for (contestant_id, own) in files {
        for file in &own.files {
            let task = outcome.judged.get(file.node.path.as_path()).copied();
            roles.assign(
                file.node,
                outcome.role_of_contestants_file(search, contestant_id, file),
                task,
            );
        }
    }
    account_for_nobodys_sources(search, places, &outcome, roles);
    let mut unusual = outcome.in_unusual_folders;
    unusual.sort_unstable();
    (!unusual.is_empty()).then(|| Subject::UnusualFolders.about(unusual))
}

/// What became of the contestants' files.
#[derive(Default)]
struct Outcome<'a> {
    /// Each with its task.
    judged: BTreeMap<&'a Path, &'a str>,
    judged_contents: Contents,
    copies: BTreeSet<&'a Path>,
    ids: BTreeSet<&'a str>,
    /// The shown paths that the notes on entries name.
    noted: BTreeSet<&'a str>,
    in_unusual_folders: Vec<&'a str>,
}

impl<'a> Outcome<'a> {
    fn of(contestants: &'a BTreeMap<ContestantId, Sources>) -> Self {
        let mut outcome = Self::default();
        for (task, source) in contestants.values().flatten() {
            match source {
                Ok(source) => {
                    outcome.judged.insert(&source.path, task);
                    outcome.copies.extend(source.copies.iter().map(|path| path.as_path()));
                    outcome.noted.extend(source.warnings.iter().flat_map(Remark::unjudged_files));
                    if source.is_in_unusual_folder {
                        outcome.in_unusual_folders.push(&source.shown);
                    }
                }
                Err(Missing::NoSource(remark)) => outcome.noted.extend(remark.unjudged_files()),
                Err(Missing::Unreadable(_)) => {}
            }
        }
        outcome.ids = contestants.keys().map(|contestant_id| contestant_id.id.as_str()).collect();
        outcome.judged_contents =
            Contents::of(outcome.judged.keys().map(|path| path.to_path_buf()));
        outcome
    }

    fn role_of_contestants_file(
        &self,
        search: &Search<'_>,
        contestant_id: &ContestantId,
        file: &SubmittedFile<'_>,
    ) -> Role {
        let path = file.node.path.as_path();
        let is_named_for_a_task = is_source_for_a_judged_task(search, file.node);
        if self.judged.contains_key(path) {
            Role::Submission
        } else if is_named_for_a_task
            && seems_another_contestants(search, contestant_id, file)
            && !self.names_a_contestant(&file.place.exact)
        {
            Role::SourceInsideAnother
        } else if self.copies.contains(path) {
            Role::Copy
        } else if self.noted.contains(file.node.shown.as_str()) {
            Role::NotedSubmission
        } else if is_named_for_a_task {
            Role::PassedOver
        } else {
            Role::ContestantsFile
        }
    }

    /// For a source that is named for a task, and lies outside every contestant's folder.
    ///
    /// It is usually the setter's, or a second copy of the class such as Cena's `src` beside Lemon's
    /// `source`. But `late/ann/sum.cpp` gets a doubt if ann has no row.
    fn role_of_nobodys_source(&self, file: &Node, is_below_a_persons_name: bool) -> Role {
        if self.names_a_contestant(file.shown_folder()) {
            return if self.judged_contents.include(&file.path) {
                Role::Copy
            } else {
                Role::PassedOver
            };
        }
        let is_doubtful =
            is_below_a_persons_name && !is_aside(&file.shown, &file.stem().to_lowercase());
        if is_doubtful { Role::UnjudgedSource } else { Role::PassedOver }
    }

    fn names_a_contestant(&self, path: &str) -> bool {
        path.split('/').any(|folder| self.ids.contains(folder.trim()))
    }
}

fn is_source_for_a_judged_task(search: &Search<'_>, file: &Node) -> bool {
    file.is_source() && search.task_of(file).is_some_and(|index| index < search.tasks.len())
}

/// `ann/dan/sum/sum.c` is laid out as a contestant's, and in `S01/S02/sum.c` the name is like an ID.
fn seems_another_contestants(
    search: &Search<'_>,
    contestant_id: &ContestantId,
    file: &SubmittedFile<'_>,
) -> bool {
    let (above, last) = split_last(&file.place.lenient);
    let has_task_folder = search.is_task_name(last);
    let owner = if has_task_folder { split_last(above).1 } else { last };
    // `S01-ann/ann/` is ann's own.
    if contestant_id.id.contains(owner) {
        return false;
    }
    let has_digits = owner.contains(|sign: char| sign.is_ascii_digit());
    let is_like_an_id = has_digits && id_shape(owner) == id_shape(&contestant_id.id);
    is_like_an_id || has_task_folder && !above.contains('/') && search.may_be_a_person(owner)
}

fn account_for_nobodys_sources(
    search: &Search<'_>,
    places: &[PathBuf],
    outcome: &Outcome<'_>,
    roles: &mut Roles,
) {
    let contestants: BTreeSet<&Path> = places.iter().map(PathBuf::as_path).collect();
    // The names of wrappers and groups say nothing about a person.
    let wrappers: BTreeSet<&Path> = places.iter().flat_map(|place| place.ancestors()).collect();
    let mut waiting = vec![(search.root, false)];
    while let Some((folder, is_a_persons)) = waiting.pop() {
        // `levels` has reported any folder that cannot be read, and that matters.
        let Ok(children) = folder.children() else { continue };
        let is_lemons = lemon_source(folder).is_some();
        let has_drafts = has_a_namesake_source(folder);
        for child in children {
            if child.is_link || search.is_ours(child) || contestants.contains(child.path.as_path())
            {
                continue;
            }
            if child.is_zipped_folder() && is_lemons {
                roles.assign(child, Role::PassedOver, None);
            } else if child.is_folder {
                let is_a_wrapper =
                    wrappers.contains(child.path.as_path()) || search.holds_ours(child);
                let names_a_person = !is_a_wrapper && search.may_be_a_person(child.name());
                waiting.push((child, is_a_persons || names_a_person));
            } else if is_source_for_a_judged_task(search, child) {
                roles.assign(child, outcome.role_of_nobodys_source(child, is_a_persons), None);
            } else if !has_drafts
                && owner_of_loose_source(search, child).is_some()
                && !outcome.names_a_contestant(child.shown_folder())
            {
                roles.assign(child, Role::UnjudgedSource, None);
            }
        }
    }
}

/// Beside `sum/sum.cpp`, any other source is a draft.
fn has_a_namesake_source(folder: &Node) -> bool {
    let mut children = folder.children().into_iter().flatten();
    children.any(|file| file.is_source() && file.stem().eq_ignore_ascii_case(folder.name()))
}

/// IDs that recur from group to group may be no IDs at all. `ann/try1`, `ann/try2`, `bob/try1` and
/// `bob/try2` are read as two groups of two, but ann and bob are as likely to be the contestants.
pub fn recurring_ids(contestants: &BTreeMap<ContestantId, Sources>) -> Option<Notice> {
    let mut by_group: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let mut group_counts: BTreeMap<&str, usize> = BTreeMap::new();
    // Rooms are known to number their own pupils.
    for contestant_id in
        contestants.keys().filter(|contestant_id| !is_group(&contestant_id.group.to_lowercase()))
    {
        by_group.entry(&contestant_id.group).or_default().insert(&contestant_id.id);
    }
    by_group.retain(|group, ids| !group.is_empty() && ids.len() <= MAX_RECURRING_IDS);
    for id in by_group.values().flatten() {
        *group_counts.entry(id).or_default() += 1;
    }
    by_group.retain(|_, ids| ids.iter().all(|id| group_counts[id] > 1));
    (by_group.len() > 1)
        .then(|| Subject::ContestantOrGroup { is_group: true }.about(by_group.into_keys()))
}
