//! Checks on the finished reading of a class, which hold however it was read.
//!
//! Every source that is named for a task is judged, is a copy of one that is judged, or is named in
//! a note. This catches the layouts that nobody foresaw.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::choice::{Missing, Sources};
use super::contestant_id::ContestantId;
use super::remark::Remark;
use super::search::Search;
use super::submitted::{SubmittedFile, SubmittedFiles};
use super::tree::lemon_source;
use crate::discover::roles::{Role, Roles};
use crate::discover::words::{
    is_aside, is_container, is_generic, is_group, is_tasks_folder, split_last,
};
use crate::formats::Node;
use crate::notice::{Notice, Subject};

/// With more IDs than this in every group, the groups are rooms that number their own pupils.
const MAX_RECURRING_IDS: usize = 4;

/// Gives a role to every contestant's file, and to every other source that is named for a task.
pub fn account(
    search: &Search<'_>,
    files: &BTreeMap<ContestantId, SubmittedFiles<'_>>,
    contestants: &BTreeMap<ContestantId, Sources>,
    roles: &mut Roles,
) -> Option<Notice> {
    let outcome = Outcome::of(contestants);
    for (who, own) in files {
        for file in &own.files {
            let task = outcome.judged.get(file.node.path.as_path()).copied();
            let role = if task.is_some() {
                Role::Submission
            } else {
                outcome.role_of_unjudged(search, who, file)
            };
            roles.assign(file.node, role, task);
        }
    }
    account_for_nobodys_sources(search, roles);
    let unusual = outcome.in_unusual_folders;
    (!unusual.is_empty()).then(|| Subject::UnusualFolders.about(unusual))
}

/// What became of the contestants' files.
#[derive(Default)]
struct Outcome<'a> {
    /// Each with its task.
    judged: BTreeMap<&'a Path, &'a str>,
    copies: BTreeSet<&'a Path>,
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
        outcome
    }

    fn role_of_unjudged(
        &self,
        search: &Search<'_>,
        who: &ContestantId,
        file: &SubmittedFile<'_>,
    ) -> Role {
        let is_named_for_a_task = is_source_for_a_judged_task(search, file.node);
        if is_named_for_a_task && seems_another_contestants(search, who, file) {
            Role::SourceInsideAnother
        } else if self.copies.contains(file.node.path.as_path()) {
            Role::Copy
        } else if self.noted.contains(file.node.shown.as_str()) {
            Role::NotedSubmission
        } else if is_named_for_a_task {
            Role::PassedOver
        } else {
            Role::ContestantsFile
        }
    }
}

fn is_source_for_a_judged_task(search: &Search<'_>, file: &Node) -> bool {
    file.is_source() && search.task_of(file).is_some_and(|index| index < search.tasks.len())
}

/// `ann/dan/sum/sum.c` is laid out as a contestant's, and in `S01/S02/sum.c` the name is like an ID.
fn seems_another_contestants(
    search: &Search<'_>,
    who: &ContestantId,
    file: &SubmittedFile<'_>,
) -> bool {
    let (above, last) = split_last(&file.place.lenient);
    let has_task_folder = search.is_task_name(last);
    let owner = if has_task_folder { split_last(above).1 } else { last };
    if owner.is_empty() || owner == who.id {
        return false;
    }
    let has_digits = owner.contains(|sign: char| sign.is_ascii_digit());
    let is_like_an_id = has_digits && with_digits_alike(owner) == with_digits_alike(&who.id);
    is_like_an_id || has_task_folder && !above.contains('/') && may_be_a_person(search, owner)
}

fn with_digits_alike(name: &str) -> String {
    name.replace(|sign: char| sign.is_ascii_digit(), "0")
}

fn may_be_a_person(search: &Search<'_>, folder: &str) -> bool {
    let name = folder.to_lowercase();
    let is_a_place =
        is_generic(&name) || is_container(&name) || is_tasks_folder(&name) || is_group(&name);
    !is_a_place
        && !is_aside(&name, "")
        && !search.is_task_name(&name)
        && !search.is_for_one_task(&name)
}

/// A source outside every contestant's folder is usually the setter's. It gets a doubt if it lies
/// in a folder that may be a person's, as `late/ann/sum.cpp` does beside Lemon's `source`.
fn account_for_nobodys_sources(search: &Search<'_>, roles: &mut Roles) {
    // Each folder comes with whether the path to it leads through a person's name.
    let mut waiting = vec![(search.root, false)];
    while let Some((folder, is_a_persons)) = waiting.pop() {
        // The levels have reported any folder that cannot be read, and that matters.
        let Ok(children) = folder.children() else { continue };
        let is_lemons = lemon_source(folder).is_some();
        let has_groups_inside =
            children.iter().any(|child| child.is_folder && !search.is_task_name(child.name()));
        for child in children.iter().filter(|child| !child.is_link && !search.is_ours(child)) {
            if child.is_zipped_folder() && is_lemons {
                roles.assign(child, Role::PassedOver, None);
            } else if child.is_folder {
                let is_backup = is_aside(&child.shown, "");
                let is_a_persons = is_a_persons && search.is_task_name(child.name())
                    || may_be_a_person(search, child.name());
                waiting.push((child, is_a_persons && !is_backup));
            } else if is_source_for_a_judged_task(search, child) && roles.get(&child.path).is_none()
            {
                let role = if is_a_persons && !has_groups_inside {
                    Role::UnjudgedSource
                } else {
                    Role::PassedOver
                };
                roles.assign(child, role, None);
            }
        }
    }
}

/// `ann/try1`, `ann/try2`, `bob/try1` and `bob/try2` are read as two groups of two. That may be so,
/// but it is just as likely that ann and bob are the contestants.
pub fn recurring_ids(contestants: &BTreeMap<ContestantId, Sources>) -> Option<Notice> {
    let ids: BTreeSet<&str> = contestants.keys().map(|who| who.id.as_str()).collect();
    let groups: BTreeSet<&str> = contestants.keys().map(|who| who.group.as_str()).collect();
    let mostly_recur = 4 * contestants.len() >= 3 * ids.len() * groups.len();
    let are_rooms = groups.iter().all(|group| is_group(&group.to_lowercase()));
    let is_doubtful = groups.len() > 1
        && ids.len() <= MAX_RECURRING_IDS
        && ids.len() < contestants.len()
        && mostly_recur
        && !are_rooms;
    is_doubtful.then(|| Subject::ContestantOrGroup { is_group: true }.about(groups))
}
