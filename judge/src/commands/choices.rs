//! The options that several commands share.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::discover::{Entrants, Request, TaskList};
use crate::message::Lang;
use crate::problem::OwnLimits;

#[derive(Args)]
pub struct Shared {
    /// A problem's folder, a folder of them, bare data, another judge's package or a Lemon .cdf file;
    /// `contest` and `export` take several [default: the nearest problem.toml, from here upward]
    #[arg(long, global = true, value_name = "DIR")]
    pub problem: Vec<PathBuf>,
    /// The language of tables, pages, explanations and errors [default: the locale's on a terminal and for
    /// pages, and otherwise en]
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
    pub fn tasks(
        &self,
        shared: &Shared,
        entrants: Entrants<'_>,
        limits: OwnLimits,
    ) -> Result<TaskList> {
        Request { problems: &shared.problem, data: self.place(), entrants, limits }.find_tasks()
    }

    pub fn place(&self) -> Option<&Path> {
        self.data.as_deref()
    }
}
