//! The tasks that one command works on.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::{FILE_NAME, Problem, Task, lemon};
use crate::text::{decode_name, shell_word};

pub const MOST_TASKS: usize = 100;

#[derive(Default)]
pub struct TaskList {
    pub title: String,
    pub tasks: Vec<Task>,
    pub left_out: Vec<LeftOut>,
    /// What another judge gave, by contestant and task.
    pub earlier_scores: BTreeMap<(String, String), f64>,
}

/// A task that cannot be judged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub name: String,
    pub cause: String,
    /// Whether something is missing or wrong, as opposed to a kind of task that we do not judge.
    pub can_be_mended: bool,
}

impl TaskList {
    /// Opens each path. With none, takes the nearest problem file, or else what `fallback` holds.
    pub fn open(paths: &[PathBuf], fallback: &Path) -> Result<Self> {
        let lists: Vec<Self> = match paths {
            [] => vec![Self::nearest(fallback)?],
            _ => paths.iter().map(|path| Self::at(path)).collect::<Result<_>>()?,
        };
        let titles: Vec<&str> = lists.iter().map(|list| list.title.as_str()).collect();
        let mut all = Self { title: titles.join(", "), ..Self::default() };
        for list in lists {
            all.tasks.extend(list.tasks);
            all.left_out.extend(list.left_out);
            all.earlier_scores.extend(list.earlier_scores);
        }
        ensure!(all.tasks.len() <= MOST_TASKS, "a contest may have up to {MOST_TASKS} tasks");
        for (at, task) in all.tasks.iter().enumerate() {
            let is_twin = |other: &&Task| other.name.eq_ignore_ascii_case(&task.name);
            if let Some(twin) = all.tasks[..at].iter().find(is_twin) {
                let (one, other) = (twin.folder.display(), task.folder.display());
                bail!("{one} and {other} both hold a task named {}; give each once", task.name);
            }
        }
        Ok(all)
    }

    fn nearest(fallback: &Path) -> Result<Self> {
        let files = contest_files(fallback);
        if Problem::nearest_folder().is_none()
            && (fallback.join(FILE_NAME).exists() || !files.is_empty())
        {
            return Self::at(fallback);
        }
        let problem = Problem::find(None)?;
        // A contest that has no such task is not meant for whatever problem lies around it.
        let lacks_it = |file: &PathBuf| {
            lemon::read(file).is_ok_and(|contest| contest.pick(Some(problem.name()), None).is_err())
        };
        let is_foreign =
            !files.is_empty() && !fallback.join(FILE_NAME).exists() && files.iter().all(lacks_it);
        if is_foreign { Self::at(fallback) } else { Ok(Self::of(problem)) }
    }

    fn at(path: &Path) -> Result<Self> {
        if path.is_file() && !path.ends_with(FILE_NAME) {
            return lemon::read(path);
        }
        match contest_files(path).as_slice() {
            _ if path.join(FILE_NAME).exists() => Problem::find(Some(path)).map(Self::of),
            [] => Problem::find(Some(path)).map(Self::of),
            [only] => lemon::read(only),
            several => {
                let choices =
                    several.iter().map(|file| format!("\n  --problem {}", shell_word(file)));
                bail!(
                    "{} holds several .cdf files; which is the contest? Add one of{}",
                    path.display(),
                    choices.collect::<String>()
                )
            }
        }
    }

    fn of(problem: Problem) -> Self {
        Self { title: problem.task.title.clone(), tasks: vec![problem.task], ..Self::default() }
    }

    /// The task of this name or title; without one, the only task, or that for which `source` is named.
    pub fn pick(self, wanted: Option<&str>, source: Option<&Path>) -> Result<Task> {
        let stem = source.and_then(Path::file_stem).map(decode_name);
        let has_choice = self.tasks.len() + self.left_out.len() != 1;
        let wanted = wanted.or(stem.as_deref().filter(|_| has_choice));
        let is_wanted =
            |name: &str| wanted.map_or(!has_choice, |it| it.to_lowercase() == name.to_lowercase());
        if let Some(LeftOut { name, cause, .. }) =
            self.left_out.iter().find(|task| is_wanted(&task.name))
        {
            bail!("cannot judge task {name}: {cause}");
        }
        let by_name = self.tasks.iter().find(|task| is_wanted(&task.name));
        by_name.or(self.tasks.iter().find(|task| is_wanted(&task.title))).cloned().with_context(
            || {
                let names: Vec<&str> = self.tasks.iter().map(|task| task.name.as_str()).collect();
                format!("choose a task with --task: {}", names.join(", "))
            },
        )
    }
}

/// The Lemon contest files in a folder.
pub fn contest_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let named = entries.filter(|entry| {
        let name = decode_name(&entry.file_name()).to_lowercase();
        name.ends_with(".cdf") && !name.starts_with("._")
    });
    let mut paths: Vec<PathBuf> =
        named.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    paths.sort();
    paths
}
