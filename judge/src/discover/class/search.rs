//! What is looked for, and where.

use std::collections::BTreeSet;
use std::path::PathBuf;

use crate::discover::words::{
    has_word, is_aside, is_container, is_generic, is_group, is_number, is_task_number,
    is_tasks_folder,
};
use crate::formats::Node;
use crate::problem::Task;

pub struct Search<'a> {
    /// Its path is canonical.
    pub root: &'a Node,
    pub tasks: &'a [Task],
    /// The tasks of this contest that are not judged.
    pub left_out: Vec<&'a str>,
    /// The canonical paths of the results, the roster and the data, which may lie among the contestants.
    pub ours: BTreeSet<PathBuf>,
    /// Whether a folder holds the results of an earlier run.
    pub is_results_folder: fn(&Node) -> bool,
    /// Whether names and places must be just as the real contest wants them.
    pub strict_names: bool,
}

impl Search<'_> {
    /// What sources are called, whether or not their task is judged.
    fn names(&self) -> impl Iterator<Item = &str> {
        self.tasks.iter().map(|task| task.source_stem.as_str()).chain(self.left_out.iter().copied())
    }

    /// The task that a file is named for, as an index among all tasks.
    pub fn task_of(&self, file: &Node) -> Option<usize> {
        let (stem, extension) = (file.stem(), file.extension());
        let taken_by = self.tasks.iter().position(|task| task.takes_file(stem, &extension));
        if taken_by.is_none() && self.is_source_extension(&extension) {
            return self.task_named(stem);
        }
        taken_by
    }

    fn task_named(&self, name: &str) -> Option<usize> {
        let name = name.to_lowercase();
        self.names().position(|task| task.to_lowercase() == name)
    }

    pub fn is_task_name(&self, name: &str) -> bool {
        self.task_named(name).is_some()
    }

    /// Whether a folder is plainly for one task, though not named as the task is: `T1`, `第二题`,
    /// `1_sum`, or the task's title.
    pub fn is_for_one_task(&self, folder: &str) -> bool {
        let folder = folder.to_lowercase();
        let mut names = self.names().filter(|name| name.len() > 1).map(str::to_lowercase);
        is_task_number(&folder)
            || self.tasks.iter().any(|task| task.title.to_lowercase() == folder)
            || names.any(|name| has_word(&folder, &name) && !is_aside(&folder, &name))
    }

    /// Whether nothing in a name speaks against its being a contestant's.
    pub fn may_be_a_person(&self, name: &str) -> bool {
        let name = name.to_lowercase();
        let is_a_place = is_container(&name) || is_tasks_folder(&name) || is_group(&name);
        let is_a_tasks = self.is_task_name(&name) || self.is_for_one_task(&name);
        let is_vague = is_generic(&name) && !is_number(&name) || is_aside(&name, "");
        !is_a_place && !is_a_tasks && !is_vague
    }

    pub fn is_source_extension(&self, extension: &str) -> bool {
        self.tasks.iter().any(|task| task.languages.for_extension(extension).is_some())
    }

    pub fn is_ours(&self, node: &Node) -> bool {
        self.ours.contains(&node.path) || (self.is_results_folder)(node)
    }

    pub fn holds_ours(&self, folder: &Node) -> bool {
        let mut from_here = self.ours.range(folder.path.clone()..);
        from_here.next().is_some_and(|path| path.starts_with(&folder.path))
    }
}
