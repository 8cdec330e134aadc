//! Which tasks have a source in each folder of the class.
//!
//! Two terms are used here and in `levels`:
//!
//! - A folder's *own place* is a sub-folder whose sources count as the folder's own: `sum/`, `day1/`,
//!   `T1/`, or a folder that most of the class has.
//! - An *owner* is a folder that has sources of its own, and so may be a contestant.
//!
//! Two owners *clash* if both have a source for the same task. That is the best evidence that they
//! are two people, and that the folder around them is a group.

use std::collections::{BTreeMap, BTreeSet};

use super::search::Search;
use crate::discover::words::{is_container, is_day, is_group, is_label};
use crate::formats::Node;

const MAX_DEPTH: usize = 8;
/// A folder with its own source and this many owners inside is a group in which somebody left a file.
pub const CROWD: usize = 3;
/// `ann/CSP2025/round2/T1/sum.cpp` takes one round for each level of habit.
const MAX_HABIT_ROUNDS: usize = 3;
/// Stands for a sub-folder that has the same name as its parent, as unpacking a zip often makes.
const PARENTS_NAME: &str = "/";

pub struct Tree<'a> {
    pub root: Folder<'a>,
    /// The names, in lower case, of sub-folders that most contestants keep their sources in.
    habits: BTreeSet<String>,
    search: &'a Search<'a>,
}

pub struct Folder<'a> {
    pub node: &'a Node,
    pub sub_folders: Vec<Folder<'a>>,
    /// The tasks that have a source here or in an own place.
    pub own_tasks: BTreeSet<usize>,
    /// The nearest owners below it.
    pub owners: Vec<Owner<'a>>,
    /// Whether any task's source lies anywhere below it.
    pub has_any_source: bool,
    is_own_place: bool,
}

#[derive(Clone)]
pub struct Owner<'a> {
    pub name: &'a str,
    pub tasks: BTreeSet<usize>,
}

impl<'a> Tree<'a> {
    pub fn read(search: &'a Search<'a>) -> Self {
        let mut tree = Self { root: Folder::empty(search.root), habits: BTreeSet::new(), search };
        for round in 0..=MAX_HABIT_ROUNDS {
            tree.root = tree.folder(search.root, 0);
            let habits = if round < MAX_HABIT_ROUNDS { habits_in(&tree.root) } else { Vec::new() };
            if habits.is_empty() {
                break;
            }
            tree.habits.extend(habits);
        }
        tree
    }

    /// Whether a contestant's sources count in this sub-folder, though no real contest would look there.
    pub fn is_forgiven(&self, folder: &Node, parent: &Node) -> bool {
        self.habits.contains(&habit_name(folder, parent))
            || self.search.is_for_one_task(folder.name())
    }

    fn folder(&self, node: &'a Node, depth: usize) -> Folder<'a> {
        let mut folder = Folder::empty(node);
        // A folder that cannot be read is reported later, when it is known whose it is.
        let children = if node.is_link { &[] } else { node.children().unwrap_or(&[]) };
        let only_source = lemon_source(node);
        for child in children {
            if !child.is_folder || child.is_link {
                folder.own_tasks.extend(self.search.task_of(child));
            }
            // Opening a zip beside Lemon's `source` would cost much, and change nothing.
            let is_skipped = only_source.is_some() && child.is_zipped_folder();
            if child.is_folder && depth < MAX_DEPTH && !is_skipped && !self.search.is_ours(child) {
                folder.sub_folders.push(self.folder(child, depth + 1));
            }
        }
        self.mark_own_places(&mut folder);
        folder.sum_up();
        folder
    }

    fn mark_own_places(&self, folder: &mut Folder<'a>) {
        // `T1/sum.c` beside `T2/sum.c` are two contestants, whatever their names look like.
        let numbered =
            folder.sub_folders.iter().filter(|inner| self.search.is_for_one_task(inner.name()));
        let do_numbered_clash = do_clash(numbered.map(|inner| &inner.own_tasks));
        let parent = folder.node;
        for inner in &mut folder.sub_folders {
            let name = inner.name().to_lowercase();
            let is_own_zip = inner.node.is_zipped_folder()
                && (inner.name() == parent.name() || is_container(&name));
            inner.is_own_place = self.search.is_task_name(&name)
                || name == "source"
                || is_day(&name) && (inner.owners.is_empty() || inner.is_one_persons())
                || is_own_zip
                || self.habits.contains(&habit_name(inner.node, parent))
                || self.search.is_for_one_task(&name) && !do_numbered_clash;
        }
    }
}

impl<'a> Folder<'a> {
    fn empty(node: &'a Node) -> Self {
        let (sub_folders, own_tasks, owners) = (Vec::new(), BTreeSet::new(), Vec::new());
        Self { node, sub_folders, own_tasks, owners, has_any_source: false, is_own_place: false }
    }

    pub fn name(&self) -> &'a str {
        self.node.name()
    }

    pub fn has_own_source(&self) -> bool {
        !self.own_tasks.is_empty()
    }

    /// Whether it holds several people. Beside a source of its own, two owners may be only drafts.
    pub fn holds_several_contestants(&self) -> bool {
        let do_owners_clash = do_clash(self.owners.iter().map(|owner| &owner.tasks));
        do_owners_clash && (!self.has_own_source() || self.owners.len() >= CROWD)
    }

    /// Whether its name says that it is no person's.
    pub fn is_named_as_a_group(&self) -> bool {
        let name = self.name().to_lowercase();
        is_group(&name) || is_container(&name) || is_day(&name)
    }

    fn is_one_persons(&self) -> bool {
        self.has_own_source() && !self.holds_several_contestants()
    }

    fn sum_up(&mut self) {
        self.has_any_source =
            self.has_own_source() || self.sub_folders.iter().any(|inner| inner.has_any_source);
        for inner in &self.sub_folders {
            if inner.is_own_place {
                self.own_tasks.extend(&inner.own_tasks);
            }
            let is_a_place = inner.is_own_place
                || is_container(&inner.name().to_lowercase())
                || inner.name() == self.name();
            if !inner.is_one_persons() {
                self.owners.extend_from_slice(&inner.owners);
            } else if !is_a_place {
                self.owners.push(Owner { name: inner.name(), tasks: inner.own_tasks.clone() });
            }
        }
    }
}

/// In a Lemon folder, which has `data` or a contest file, the contestants are all in `source`.
pub fn lemon_source(folder: &Node) -> Option<&Node> {
    let source = folder.at("source").filter(|source| source.is_folder && !source.is_link)?;
    let has_data = folder.at("data").is_some_and(|data| data.is_folder);
    let has_contest_file = folder.children().ok()?.iter().any(|file| file.extension() == "cdf");
    (has_data || has_contest_file).then_some(source)
}

fn do_clash<'s>(task_sets: impl Iterator<Item = &'s BTreeSet<usize>>) -> bool {
    let mut seen = BTreeSet::new();
    task_sets.flatten().any(|task| !seen.insert(task))
}

fn habit_name(folder: &Node, parent: &Node) -> String {
    if folder.name() == parent.name() {
        PARENTS_NAME.to_owned()
    } else {
        folder.name().to_lowercase()
    }
}

/// IDs that recur in every group are not contestants.
///
/// In `ann/A/sum.c`, `ann/B/mul.c`, `bob/A/sum.c` and `bob/B/mul.c`, the same name `A` holds every
/// `sum.c`, and nothing clashes inside `ann` or `bob`. So `A` and `B` are habits. Rooms that each
/// number their pupils from 1 repeat names too, but those pupils clash.
fn habits_in(root: &Folder<'_>) -> Vec<String> {
    let mut counts: BTreeMap<usize, BTreeMap<String, usize>> = BTreeMap::new();
    let mut source_count = 0;
    let mut waiting = vec![(root, false)];
    while let Some((folder, may_be_a_contestant)) = waiting.pop() {
        let holders: Vec<&Folder<'_>> = folder
            .sub_folders
            .iter()
            .filter(|inner| inner.has_own_source() && !inner.is_own_place)
            .collect();
        source_count += holders.iter().map(|inner| inner.own_tasks.len()).sum::<usize>();
        if may_be_a_contestant
            && !folder.has_own_source()
            && !do_clash(holders.iter().map(|inner| &inner.own_tasks))
        {
            for inner in holders {
                for &task in &inner.own_tasks {
                    *counts
                        .entry(task)
                        .or_default()
                        .entry(habit_name(inner.node, folder.node))
                        .or_default() += 1;
                }
            }
        }
        let inner = folder.sub_folders.iter();
        waiting.extend(
            inner.map(|inner| (inner, !inner.is_own_place && !inner.is_named_as_a_group())),
        );
    }
    let commonest =
        counts.into_values().filter_map(|names| names.into_iter().max_by_key(|(_, count)| *count));
    let (mut habits, rare): (Vec<_>, Vec<_>) = commonest.partition(|(_, count)| *count > 1);
    if 2 * habits.iter().map(|(_, count)| count).sum::<usize>() <= source_count {
        return Vec::new();
    }
    // Beside `A` and `B`, `C` is for a task too, even if only one pupil solved it.
    if habits.iter().all(|(name, _)| is_label(name)) {
        habits.extend(rare.into_iter().filter(|(name, _)| is_label(name)));
    }
    habits.into_iter().map(|(name, _)| name).collect()
}
