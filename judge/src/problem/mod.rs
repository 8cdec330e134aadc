//! What a task is, its data, and `problem.toml`. This layer knows no other judge's format.
//!
//! A [`Description`] holds a task's settings as they were written. [`Task::open`] checks them and
//! makes a [`Task`]. A [`data::TestSet`] is that task's points, each with its files and its limits.
//! [`Problem`] is the public face of a task that came from a `problem.toml`.

mod comparison;
pub mod contest_file;
pub mod data;
pub mod description;
mod file;
pub mod input_format;
mod io;
pub mod judges;
mod key;
pub mod language;
mod limits;
mod names;
pub mod needs;
mod open;
mod subtask;
mod task;
mod toml_errors;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use comparison::*;
pub use contest_file::ContestFile;
pub use description::Description;
pub use file::{FILE_NAME, ProblemFile};
pub use io::Io;
pub use judges::WrittenFor;
pub use key::Key;
pub use limits::*;
pub use names::{file_name, is_header, is_plain_name};
pub use subtask::{OwnLimits, Scoring, Subtask, list_points, parse_points};
pub use task::*;

/// A problem folder and its checked `problem.toml`.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) file: ProblemFile,
    pub(crate) task: Task,
}

impl Problem {
    /// Opens the problem in `folder`, or else in the nearest folder upward that has one.
    pub fn find(folder: Option<&Path>) -> Result<Self> {
        let folder = match folder {
            Some(file) if file.ends_with(FILE_NAME) && file.is_file() => file.with_file_name("."),
            Some(folder) => folder.to_owned(),
            None => Self::nearest_folder().with_context(Self::none_found)?,
        };
        Self::open(ProblemFile::read(&folder.join(FILE_NAME), &folder)?)
    }

    /// If `folder`, or else the nearest folder upward, is a contest's: each of its tasks that has a
    /// problem file, or the path of one that has none.
    #[doc(hidden)]
    pub fn find_in_contest(folder: Option<&Path>) -> Result<Option<Vec<Result<Self, PathBuf>>>> {
        let folder = folder.map(Path::to_owned).or_else(ContestFile::nearest_folder);
        let folder = folder.filter(|folder| !folder.join(FILE_NAME).exists());
        let Some(contest) = folder.as_deref().map(ContestFile::at).transpose()?.flatten() else {
            return Ok(None);
        };
        let mut tasks = Vec::new();
        for path in contest.task_paths()? {
            let mut folders = vec![path.clone()];
            if path.is_dir() && !path.join(FILE_NAME).exists() {
                folders = crate::files::children(&path)?;
            }
            folders.retain(|folder| folder.join(FILE_NAME).exists() || folder.ends_with(FILE_NAME));
            for folder in &folders {
                tasks.push(Ok(Self::find(Some(folder))?));
            }
            if folders.is_empty() {
                tasks.push(Err(path));
            }
        }
        Ok(Some(tasks))
    }

    /// Reads `text` as if it were the problem file of `folder`.
    pub fn parse(folder: &Path, text: String) -> Result<Self> {
        Self::open(ProblemFile { folder: folder.to_owned(), name: FILE_NAME, text })
    }

    fn open(file: ProblemFile) -> Result<Self> {
        let task = Task::open(file.description()?, Origin::of_problem_file(file.clone()))?;
        Ok(Self { file, task })
    }

    /// The current folder or the nearest one above it that has a problem file.
    pub(crate) fn nearest_folder() -> Option<PathBuf> {
        let here = std::env::current_dir().ok()?;
        here.ancestors().find(|folder| folder.join(FILE_NAME).exists()).map(Path::to_owned)
    }

    pub(crate) fn none_found() -> crate::message::Message {
        message!(
            "no {FILE_NAME} here or above; pass --problem DIR. `datagen new DIR` starts a new problem, and `datagen init DIR` writes the route problem",
            "当前及上级文件夹中没有 {FILE_NAME}；请用 --problem 指定题目文件夹。`datagen new DIR` 可以新建一道题，`datagen init DIR` 可以生成 route 这道题"
        )
    }

    /// The stem of its file names: `route` for `route1.in`.
    pub fn name(&self) -> &str {
        &self.task.name
    }

    /// Its subtasks in the file's order. Together they hold each point from 1 up, some perhaps twice.
    pub fn subtasks(&self) -> &[Subtask] {
        &self.task.subtasks
    }

    /// How many points it has.
    pub fn point_count(&self) -> usize {
        self.task.point_count()
    }

    /// Its keys, of which those that say how the data is made are public.
    pub fn description(&self) -> &Description {
        &self.task.description
    }

    /// The input format of a point, narrowed by every subtask that holds it.
    #[doc(hidden)]
    pub fn format_of_point(&self, id: u32) -> Option<input_format::InputFormat> {
        let materials = &self.task.materials;
        let mut format = materials.input_format.clone()?;
        for subtask in self.subtasks().iter().filter(|subtask| subtask.points.contains(&id)) {
            format.add_bounds_of(materials.format_of(Some(&subtask.name))?);
        }
        Some(format)
    }

    /// Its file, for a tool that reads the tables which the judge passes over.
    pub fn file(&self) -> &ProblemFile {
        &self.file
    }

    /// Where its data is kept.
    pub fn data_folder(&self) -> PathBuf {
        self.task.data_folder()
    }
}
