//! What a reader is given, and what it returns.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::listing::Node;
use crate::message::Message;
use crate::notice::Notice;
use crate::problem::{Description, Origin, OwnLimits};

pub const MAX_TASKS: usize = 100;

/// A file of some judge's settings, and the folder that it describes.
#[derive(Clone, Copy)]
pub struct SettingsFile<'a> {
    pub file: &'a Node,
    pub folder: &'a Node,
    /// The limits on the command line. They fill in for any that the file leaves to its web site.
    pub given_limits: OwnLimits,
}

/// All that one settings file says.
#[derive(Default)]
pub struct Reading<'a> {
    /// Empty if the settings give none.
    pub title: String,
    pub tasks: Vec<ListedTask<'a>>,
    /// Files and folders that the format accounts for, besides those that the tasks name.
    pub claimed: Vec<PathBuf>,
    /// Folders in which a setter keeps anything at all, such as solutions and old tests. Their
    /// sub-folders are not searched for more tasks.
    pub setter_folders: Vec<PathBuf>,
    /// The scores that the other judge stored, by contestant and task.
    pub earlier: BTreeMap<(String, String), Earlier>,
}

pub struct ListedTask<'a> {
    pub name: TaskName,
    /// The error is [`Unsupported`] for a kind of task that we do not judge.
    pub described: Result<Described<'a>>,
    /// Its files and folders. If it is left out, they are not reported again as unused.
    pub own_paths: Vec<PathBuf>,
}

pub enum TaskName {
    Stated(String),
    /// An online judge knows a task by a number on its site. These are the names that its settings
    /// mention, the likeliest first.
    Suggested {
        names: Vec<String>,
        /// Its ID on the site, such as `P1001`, which serves if its folder has no better name.
        site_id: Option<String>,
    },
}

pub struct Described<'a> {
    /// Its `name` is not filled in yet.
    pub description: Description,
    pub origin: Origin,
    pub notices: Vec<Notice>,
    pub question: Option<Question<'a>>,
    /// Whether the settings say how outputs are compared. If so, another checker in the folder is
    /// only the setter's own tool.
    pub states_comparison: bool,
    /// The settings file, if it lists no tests and so takes all that have the name of one.
    pub finds_tests_by_name: Option<&'a Node>,
}

/// What only a look at the setter's sources can tell.
pub enum Question<'a> {
    /// The settings name the compiled checker `program`, and no source has the same stem.
    WhichCheckerSource {
        program: String,
        candidates: Vec<&'a Node>,
        if_none: Message,
    },
    WhichPrograms(ProgramSearch<'a>),
    /// SYZOJ's settings name this checker. Many were written for testlib, whose fork there is missing here.
    IsCheckerTestlibs(&'a Node),
}

/// A search for a checker, an interactor and a grader that no settings name.
#[derive(Default)]
pub struct ProgramSearch<'a> {
    pub files: Vec<&'a Node>,
    /// A file that is the checker because of where it lies. It is Lemon's kind unless it uses testlib.
    pub known_checker: Option<&'a Node>,
    /// The error, if the task must have a checker.
    pub if_no_checker: Option<Message>,
    /// The error, if the task must have an interactor or a grader.
    pub if_not_interactive: Option<Message>,
}

/// What another judge made of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Earlier {
    pub score: f64,
    pub had_source: bool,
}

/// The error for a kind of task that we do not judge, as opposed to a fault in its package.
#[derive(Debug)]
pub struct Unsupported(pub Message);

impl Described<'_> {
    pub fn new(description: Description, origin: Origin) -> Self {
        Self {
            description,
            origin,
            notices: Vec::new(),
            question: None,
            states_comparison: false,
            finds_tests_by_name: None,
        }
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Unsupported {}
