//! `contest.toml`: a whole exam in one file.
//!
//! [`ContestKeys`] are its keys as they were written, and `docs/exam.md` says what each means. A
//! [`ContestFile`] has them checked, and can point at the line of any of them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::{Deserialize, Serialize};
use toml_edit::Item;

use super::description::FilePath;
use super::language::optimisation_level;
use super::{Io, Key, MAX_MEMORY_MIB, MAX_TIME_MS, OwnLimits, ProblemFile};
use crate::message::Message;

pub const CONTEST_FILE_NAME: &str = "contest.toml";
const FORMAT: u32 = 1;
const USUAL_SOURCES: &str = "sources";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ContestKeys {
    pub format: u32,
    pub title: Option<String>,
    pub tasks: Vec<FilePath>,
    /// The order of the tasks by name, for when one entry of `tasks` holds several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub order: Vec<String>,
    pub sources: Option<FilePath>,
    pub roster: Option<FilePath>,
    pub id_column: Option<String>,
    pub name_column: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reference: Vec<String>,
    /// Lines for the cover of the paper.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,

    pub io: Option<Io>,
    pub time_ms: Option<u64>,
    pub memory_mib: Option<u64>,
    pub opt: Option<Level>,
    pub std: Option<String>,
    pub strict_names: Option<bool>,
    pub zero_on_checker_failure: Option<bool>,
    pub skip_lost: Option<bool>,
    pub hide_data: Option<bool>,

    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub adjustment: Vec<Adjustment>,
}

/// `opt = 2` or `opt = "s"`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Level(toml::Value);

/// The result of an appeal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Adjustment {
    pub contestant: String,
    pub task: String,
    pub score: f64,
    #[serde(default)]
    pub reason: String,
    /// The judged score that the appeal was decided on. Without it, the results remember that.
    pub judged: Option<f64>,
}

#[derive(Clone, Debug)]
pub struct ContestFile {
    pub keys: ContestKeys,
    file: ProblemFile,
}

impl ContestKeys {
    pub fn new(tasks: Vec<FilePath>) -> Self {
        let sources = Some(USUAL_SOURCES.to_owned().into());
        Self { format: FORMAT, tasks, sources, ..Self::default() }
    }

    /// Whether it says more than `judge init` writes: the title, the tasks and the sources.
    pub fn has_rules(&self) -> bool {
        let Self { title, tasks, sources, .. } = self.clone();
        *self != Self { title, sources, ..Self::new(tasks) }
    }

    pub fn limits(&self) -> OwnLimits {
        OwnLimits { time_ms: self.time_ms, memory_mib: self.memory_mib }
    }

    /// The level of optimisation, as `--opt` takes it.
    pub fn level(&self) -> Result<Option<String>, Message> {
        let Some(Level(level)) = &self.opt else { return Ok(None) };
        optimisation_level(&level.as_str().map_or_else(|| level.to_string(), str::to_owned))
            .map(Some)
    }

    pub fn to_text(&self) -> Result<String> {
        let mut document = toml_edit::ser::to_document(self)?;
        if let Some(item) = document.get_mut("adjustment") {
            let inline = std::mem::take(item);
            *item = inline.into_array_of_tables().map_or_else(|same| same, Item::ArrayOfTables);
        }
        Ok(document.to_string())
    }
}

impl ContestFile {
    /// The contest that `path` names, as its folder or as the file itself. `None` if it names none.
    pub fn at(path: &Path) -> Result<Option<Self>> {
        let Some(folder) = Self::folder_named_by(path) else { return Ok(None) };
        let file = ProblemFile::read(&folder.join(CONTEST_FILE_NAME), &folder)?;
        let file = ProblemFile { name: CONTEST_FILE_NAME, ..file };
        file.ensure_format(FORMAT)?;
        let contest = Self { keys: file.deserialize()?, file };
        contest.check()?;
        Ok(Some(contest))
    }

    pub fn folder_named_by(path: &Path) -> Option<PathBuf> {
        if path.ends_with(CONTEST_FILE_NAME) && path.is_file() {
            return Some(path.with_file_name("."));
        }
        path.join(CONTEST_FILE_NAME).exists().then(|| path.to_owned())
    }

    /// The current folder or the nearest one above it that has a contest file, unless a problem file is
    /// as near.
    pub fn nearest_folder() -> Option<PathBuf> {
        let here = std::env::current_dir().ok()?;
        let mut outside_problems =
            here.ancestors().take_while(|folder| !folder.join(super::FILE_NAME).exists());
        outside_problems.find_map(Self::folder_named_by)
    }

    fn check(&self) -> Result<()> {
        let keys = &self.keys;
        for (name, value, max) in [
            ("time_ms", keys.time_ms, MAX_TIME_MS),
            ("memory_mib", keys.memory_mib, MAX_MEMORY_MIB),
        ] {
            if value.is_some_and(|value| !(1..=max).contains(&value)) {
                let cause =
                    message!("{name} must be from 1 to {max}", "{name} 须在 1 到 {max} 之间");
                return Err(self.error_at(&Key::top(name), &cause));
            }
        }
        keys.level().map_err(|cause| self.error_at(&Key::top("opt"), &cause))?;
        for (index, adjustment) in keys.adjustment.iter().enumerate() {
            if adjustment.reason.trim().is_empty() {
                let cause = message!(
                    "an adjustment needs a `reason`, which is shown beside the score",
                    "调整分数须写明 `reason`（理由），它会显示在分数旁边"
                );
                return Err(self.error_at(&Key::top("adjustment").item(index), &cause));
            }
        }
        Ok(())
    }

    pub fn folder(&self) -> &Path {
        self.file.folder()
    }

    /// The folders and files of its tasks, in order.
    pub fn task_paths(&self) -> Result<Vec<PathBuf>> {
        let key = Key::top("tasks");
        if self.keys.tasks.is_empty() {
            return Err(self.error_at(&key, &message!("it lists no tasks", "没有列出任何题目")));
        }
        let listed = self.keys.tasks.iter().enumerate();
        listed.map(|(index, path)| self.existing(path, &key.item(index))).collect()
    }

    /// Where the contestants' sources belong. It need not exist yet.
    pub fn sources(&self) -> PathBuf {
        match &self.keys.sources {
            Some(path) => self.find(path),
            None => self.folder().join(USUAL_SOURCES),
        }
    }

    pub fn existing_sources(&self) -> Result<PathBuf> {
        let usual = USUAL_SOURCES.to_owned().into();
        self.existing(self.keys.sources.as_ref().unwrap_or(&usual), &Key::top("sources"))
    }

    pub fn roster(&self) -> Result<Option<PathBuf>> {
        self.keys.roster.as_ref().map(|path| self.existing(path, &Key::top("roster"))).transpose()
    }

    pub fn results(&self) -> PathBuf {
        self.folder().join("results")
    }

    /// A path that was written on Windows may be in another letter case.
    fn find(&self, path: &FilePath) -> PathBuf {
        let exact = path.under(self.folder());
        if exact.exists() {
            return exact;
        }
        let relative = path.0.to_string_lossy();
        crate::files::find_within(Path::new("/"), self.folder(), &relative).unwrap_or(exact)
    }

    fn existing(&self, path: &FilePath, key: &Key) -> Result<PathBuf> {
        let found = self.find(path);
        if !found.exists() {
            return Err(self.error_at(key, &message!("{} is missing", "缺少 {}", found.display())));
        }
        Ok(found)
    }

    /// An error that names this file and the line of `key`.
    pub fn error_at(&self, key: &Key, cause: &Message) -> anyhow::Error {
        self.file.error_at(key, cause)
    }
}
