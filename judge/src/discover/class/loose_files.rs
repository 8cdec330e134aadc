//! Files that lie in no contestant's folder, and have their owner's name: `ann_sum.cpp` or `ann.cpp`.

use std::collections::BTreeSet;

use super::remark::{Flaw, NearMatch};
use super::search::Search;
use super::submitted::Submission;
use super::tree::Folder;
use crate::discover::words::{is_aside, split_last};
use crate::files::read_file;
use crate::formats::Node;
use crate::text::decode;

/// The loose files of one folder.
pub struct LooseFiles<'a> {
    search: &'a Search<'a>,
    /// The task of a file whose name gives none: the folder's, or the contest's only task.
    default_task: Option<&'a str>,
    /// The owners who put a task's name into a file's.
    owners_naming_tasks: BTreeSet<&'a str>,
}

impl<'a> LooseFiles<'a> {
    pub fn new(search: &'a Search<'a>, folder: &'a Node, children: &'a [Node]) -> Self {
        let default_task = match (search.tasks, &search.left_out[..]) {
            _ if search.is_task_name(folder.name()) => Some(folder.name()),
            ([only], []) => Some(only.source_stem.as_str()),
            _ => None,
        };
        let files = children.iter().filter(|child| !child.is_folder);
        let owners =
            files.filter_map(|file| owner_and_task(search, file.stem())).map(|(owner, _)| owner);
        Self { search, default_task, owners_naming_tasks: owners.collect() }
    }

    /// Whose a file is, and what it is good for. `None` if it is nobody's submission.
    pub fn submission(&self, file: &'a Node) -> Option<(String, Submission<'a>)> {
        // `ann.cpp.txt` and `ann.cpp~` are still ann's, though they cannot be judged.
        let parts: Vec<&str> = file.name().trim_end_matches('~').split('.').collect();
        let language_index =
            (1..parts.len()).rfind(|&index| self.search.is_source_extension(parts[index]));
        let stem = parts[..language_index.unwrap_or(parts.len().max(2) - 1)].join(".");
        if self.search.is_task_name(&stem) {
            return None;
        }
        let (owner, task) = match owner_and_task(self.search, &stem) {
            Some((owner, task)) => (owner, Some(task)),
            None if self.is_for_another_contest(&stem) => return None,
            None => (stem.as_str(), self.default_task),
        };
        if self.search.is_task_name(owner) {
            return None;
        }
        let flaw = if file.is_archive() {
            Flaw::of_archive(&file.path)
        } else {
            let task = task?.to_owned();
            if self.search.is_source_extension(&file.extension()) {
                return Some((owner.to_owned(), Submission::Source { file, task }));
            }
            flaw_of_unusable(file, language_index.is_some())?
        };
        Some((owner.to_owned(), Submission::Unusable(NearMatch { file: file.shown.clone(), flaw })))
    }

    /// Beside `ann_sum.cpp`, `ann_tree.cpp` is ann's source for a task that this contest does not have.
    fn is_for_another_contest(&self, stem: &str) -> bool {
        splits(stem).any(|(owner, _)| self.owners_naming_tasks.contains(owner))
    }
}

/// `None` if nothing suggests that the file was meant as a source.
fn flaw_of_unusable(file: &Node, names_a_language: bool) -> Option<Flaw> {
    if !file.path.exists() {
        return Some(Flaw::BrokenLink);
    }
    let has_include = !file.is_link
        && read_file(&file.path, 1)
            .is_ok_and(|bytes| decode(&bytes).lines().any(|line| line.starts_with("#include")));
    (names_a_language || has_include).then_some(Flaw::Misnamed)
}

/// The `ann` of `ann_sum.cpp` or of `sum/ann.cpp`. The setter's `sum_std.cpp` has no owner.
pub fn owner_of_loose_source<'f>(search: &Search<'_>, file: &'f Node) -> Option<&'f str> {
    if !file.is_source() || is_aside(&file.shown, "") {
        return None;
    }
    // A name of one letter may be a contestant's as well as a task's.
    let folder = split_last(file.shown_folder()).1;
    let owner = match owner_and_task(search, file.stem()) {
        Some((owner, _)) => owner,
        None if folder.len() > 1 && search.is_task_name(folder) => file.stem(),
        None => return None,
    };
    search.may_be_a_person(owner).then_some(owner)
}

/// The owners of the loose sources in a folder, and in the sub-folders that `goes_into` accepts.
pub fn loose_owners<'a>(
    search: &Search<'_>,
    folder: &Folder<'a>,
    goes_into: &dyn Fn(&Folder<'a>) -> bool,
) -> BTreeSet<&'a str> {
    let children = folder.node.children().into_iter().flatten();
    let mut owners: BTreeSet<&str> =
        children.filter_map(|file| owner_of_loose_source(search, file)).collect();
    for inner in folder.sub_folders.iter().filter(|inner| goes_into(inner)) {
        owners.extend(loose_owners(search, inner, goes_into));
    }
    owners
}

/// The two parts of `ann_sum` or `sum_ann`.
pub fn owner_and_task<'s>(search: &Search<'_>, stem: &'s str) -> Option<(&'s str, &'s str)> {
    splits(stem).find(|(owner, task)| !owner.is_empty() && search.is_task_name(task))
}

/// Each way to cut a name in two, in both orders.
fn splits(stem: &str) -> impl Iterator<Item = (&str, &str)> {
    let splits = stem.match_indices(['_', '-', ' ']).map(|(at, _)| (&stem[..at], &stem[at + 1..]));
    splits.clone().chain(splits.map(|(first, second)| (second, first)))
}
