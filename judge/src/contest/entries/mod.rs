//! Finding the contestants in the folders that coaches have, and each one's source for each task.

mod layout;
mod sources;

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::problem::Task;

/// Equal IDs in different groups are different people.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Who {
    pub id: String,
    /// The folders above theirs, such as a room; often empty.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub group: String,
}

impl fmt::Display for Who {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = if self.group.is_empty() { "" } else { "/" };
        write!(out, "{}{separator}{}", self.group, self.id)
    }
}

pub struct Source {
    pub path: PathBuf,
    /// Its path within the contest's folder.
    pub shown: String,
    /// What a coach should know about the choice of it; often empty.
    pub warning: String,
}

pub struct Entries {
    /// For each task, the source or why there is none.
    pub contestants: BTreeMap<Who, Vec<Result<Source, String>>>,
    /// What seems to be nobody's entry.
    pub passed_over: Vec<String>,
}

pub struct Search<'a> {
    /// Canonical, like `ours`.
    pub root: &'a Path,
    pub tasks: Vec<&'a Task>,
    /// Tasks of this contest that are not judged.
    pub other_tasks: Vec<&'a str>,
    /// The results, the roster and the data, which may lie inside the contest's folder.
    pub ours: &'a [PathBuf],
    /// Whether names must be in the right letter case.
    pub strict_names: bool,
}

impl Search<'_> {
    pub fn run(&self) -> Result<Entries> {
        let layout = layout::read(self)?;
        Ok(Entries {
            contestants: sources::choose(self, layout.contestants),
            passed_over: layout.passed_over,
        })
    }

    fn is_task_name(&self, name: &str) -> bool {
        let names = self
            .tasks
            .iter()
            .map(|task| task.source_stem.as_str())
            .chain(self.other_tasks.iter().copied());
        names.into_iter().any(|task| task.to_lowercase() == name.to_lowercase())
    }

    fn is_source_extension(&self, extension: &str) -> bool {
        self.tasks.iter().any(|task| task.languages.for_extension(extension).is_some())
    }
}

fn is_archive(extension: &str) -> bool {
    ["zip", "rar", "7z", "tar", "gz"].contains(&extension.to_lowercase().as_str())
}
