//! What is looked for, and where.

use std::path::PathBuf;

use crate::formats::Node;
use crate::problem::Task;

pub struct Search<'a> {
    /// Its path is canonical, like `ours`.
    pub root: &'a Node,
    pub tasks: Vec<&'a Task>,
    /// Tasks of this contest that are not judged.
    pub other_tasks: Vec<&'a str>,
    /// The results, the roster and the data, which may lie inside the contest's folder.
    pub ours: &'a [PathBuf],
    /// Whether names and places must be just as the real contest wants them.
    pub strict_names: bool,
}

impl Search<'_> {
    /// Whether a file is what some task takes, or a source with some task's name.
    pub fn is_entry(&self, stem: &str, extension: &str) -> bool {
        self.tasks.iter().any(|task| task.takes_file(stem, extension))
            || self.is_task_name(stem) && self.is_source_extension(extension)
    }

    pub fn is_task_name(&self, name: &str) -> bool {
        let names = self
            .tasks
            .iter()
            .map(|task| task.source_stem.as_str())
            .chain(self.other_tasks.iter().copied());
        names.into_iter().any(|task| task.to_lowercase() == name.to_lowercase())
    }

    pub fn is_source_extension(&self, extension: &str) -> bool {
        self.tasks.iter().any(|task| task.languages.for_extension(extension).is_some())
    }
}
