//! What a task is, its data, and `problem.toml`. It knows no foreign format.

mod comparison;
pub mod data;
mod file;
mod io;
pub mod language;
mod limits;
pub mod needs;
mod open;
mod subtask;
mod task;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
pub use comparison::*;
pub use file::{FILE_NAME, ProblemFile};
pub use io::Io;
pub use limits::*;
pub use subtask::{OwnLimits, Scoring, Subtask, list_points, parse_points};
pub use task::*;

use crate::files::read_file;
use crate::text::decode;

/// A problem folder and its checked `problem.toml`.
#[derive(Debug)]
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
            None => {
                let advice = message!(
                    "pass --problem DIR. For the route problem, `datagen init DIR` makes one",
                    "请用 --problem 指定题目文件夹。`datagen new DIR` 可以新建一道题，`datagen init DIR` 可以生成 route 这道题"
                );
                Self::nearest_folder().with_context(|| {
                    message!(
                        "no {FILE_NAME} here or above; {advice}",
                        "当前及上级文件夹中没有 {FILE_NAME}；{advice}"
                    )
                })?
            }
        };
        Self::parse(&folder, decode(&read_file(&folder.join(FILE_NAME), 1)?))
    }

    pub(crate) fn nearest_folder() -> Option<PathBuf> {
        let here = std::env::current_dir().ok()?;
        here.ancestors().find(|folder| folder.join(FILE_NAME).exists()).map(Path::to_owned)
    }

    /// Reads `text` as if it were the problem file of `folder`.
    pub fn parse(folder: &Path, text: String) -> Result<Self> {
        open::check(ProblemFile { folder: folder.to_owned(), text })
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
    #[doc(hidden)]
    pub fn point_count(&self) -> usize {
        self.task.point_count()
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
