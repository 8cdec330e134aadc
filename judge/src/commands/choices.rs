//! The options that several commands share.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::console::note;
use crate::formats::{Sought, TaskList};
use crate::message::Lang;
use crate::problem::Task;
use crate::problem::data::TestSet;

#[derive(Args)]
pub struct Shared {
    /// A problem's folder, a folder of them, bare data, a tuack package or a Lemon .cdf file;
    /// `contest` and `export` take several [default: the nearest problem.toml, from here upward]
    #[arg(long, global = true, value_name = "DIR")]
    pub problem: Vec<PathBuf>,
    /// The language of tables, pages, notes and explanations [default: en; for pages, the locale's]
    #[arg(long, global = true, value_enum)]
    pub lang: Option<Lang>,
}

#[derive(Args)]
pub struct TaskChoice {
    /// Which task of a contest that has several
    #[arg(long, value_name = "NAME")]
    pub task: Option<String>,
}

#[derive(Args, Default)]
pub struct DataChoice {
    /// The tests, as a folder or zip: instead of the problem's, or with no problem file, as the tasks
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl DataChoice {
    /// Says what was guessed. Where the data itself becomes the tasks, it replaces nothing more.
    pub fn tasks(
        &mut self,
        sought: Sought<'_>,
        problems: &[PathBuf],
        fallback: &Path,
    ) -> Result<TaskList> {
        let list = sought.open(problems, fallback, &mut self.data)?;
        list.guesses.iter().for_each(|guess| note(guess));
        Ok(list)
    }

    pub fn place(&self) -> Option<&Path> {
        self.data.as_deref()
    }

    pub fn tests(&self, task: &Task) -> Result<TestSet> {
        let tests = self
            .data
            .as_ref()
            .map_or_else(|| TestSet::of(task), |place| TestSet::in_folder(task, place))?;
        tests.remark.iter().for_each(|remark| note(remark));
        Ok(tests)
    }
}
