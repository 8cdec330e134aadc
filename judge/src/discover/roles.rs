//! The table of what each file was taken for, and why.
//!
//! Whoever decides about a file writes one [`Row`]. Nobody decides about it again: [`Roles::notices`]
//! only reads the table.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::formats::Node;
use crate::message::Message;
use crate::notice::{Notice, Rejection, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ProgramKind {
    Checker,
    Interactor,
    Grader,
}

/// What a file is, with the reason wherever there can be several.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Settings,
    /// An input or an answer that scores.
    Test,
    Program(ProgramKind),
    /// The source that is judged for a contestant.
    Submission,
    /// A zip whose files are listed by themselves.
    OpenedZip,

    /// It has the same contents as a file that is used.
    Copy,
    /// The package's format gives it a place, as for a statement or a sample.
    PackageFile,
    /// The note on a contestant's entry says why it is not judged.
    NotedSubmission,
    /// Anything else in a contestant's folder.
    ContestantsFile,
    /// Nothing suggests that it bears on marks.
    Unrelated,

    UnscoredTest(Rejection),
    UnusedProgram(ProgramKind),
    SettingsPassedOver,
    UnreadSettings {
        judge: Option<&'static str>,
    },
    UnopenedArchive {
        cause: Option<Message>,
    },
    /// It lies among the contestants, and is nobody's.
    PassedOver,
    /// It may be somebody's work, and is not judged.
    UnjudgedSource,
    /// It seems to belong to another contestant than the one in whose folder it lies.
    SourceInsideAnother,
}

#[derive(Clone)]
pub struct Row {
    pub shown: String,
    pub role: Role,
    pub task: Option<String>,
    /// Whether it is worth no notice, as for scratch files in a setter's own folder.
    pub is_quiet: bool,
}

/// By each file's path.
#[derive(Clone, Default)]
pub struct Roles(BTreeMap<PathBuf, Row>);

impl Role {
    /// When a file is given two roles, the higher rank stands. In data that several tasks share,
    /// one task's test is also a file that the other task rejects.
    fn rank(&self) -> u8 {
        match self {
            Self::Settings | Self::Test | Self::Program(_) | Self::Submission | Self::OpenedZip => {
                5
            }
            Self::NotedSubmission | Self::SourceInsideAnother | Self::Copy => 4,
            Self::ContestantsFile => 3,
            Self::UnscoredTest(rejection) if !rejection.is_doubtful() => 1,
            Self::SettingsPassedOver | Self::PassedOver => 1,
            Self::PackageFile | Self::Unrelated => 0,
            _ => 2,
        }
    }

    fn subject(&self) -> Option<Subject> {
        Some(match self {
            Self::UnscoredTest(reason) if reason.is_doubtful() => {
                Subject::UnusedTests { reason: Some(*reason) }
            }
            Self::UnscoredTest(reason) => Subject::TestsLeftOut { reason: Some(*reason) },
            Self::UnusedProgram(ProgramKind::Checker) => Subject::UnusedChecker,
            Self::UnusedProgram(ProgramKind::Interactor) => Subject::UnusedInteractor,
            Self::UnusedProgram(ProgramKind::Grader) => Subject::UnusedGrader,
            Self::SettingsPassedOver => Subject::SettingsPassedOver,
            Self::UnreadSettings { judge } => {
                Subject::UnreadSettings { judge: judge.map(str::to_owned) }
            }
            Self::UnopenedArchive { cause } => Subject::UnopenedArchive { cause: cause.clone() },
            Self::PassedOver => Subject::PassedOver,
            Self::UnjudgedSource => Subject::UnjudgedSources,
            Self::SourceInsideAnother => Subject::SourcesInsideAnother,
            _ => return None,
        })
    }
}

impl Row {
    pub fn new(file: &Node, role: Role, task: Option<&str>) -> Self {
        Self { shown: file.shown.clone(), role, task: task.map(str::to_owned), is_quiet: false }
    }
}

impl Roles {
    pub(super) fn assign(&mut self, file: &Node, role: Role, task: Option<&str>) {
        self.insert(&file.path, Row::new(file, role, task));
    }

    pub(super) fn insert(&mut self, path: &Path, row: Row) {
        if self.get(path).is_none_or(|earlier| earlier.rank() < row.role.rank()) {
            self.0.insert(path.to_owned(), row);
        }
    }

    pub(super) fn get(&self, path: &Path) -> Option<&Role> {
        self.0.get(path).map(|row| &row.role)
    }

    pub(super) fn merge(&mut self, other: Self) {
        for (path, row) in other.0 {
            self.insert(&path, row);
        }
    }

    pub(super) fn retain(&mut self, is_kept: impl Fn(&Row) -> bool) {
        self.0.retain(|_, row| is_kept(row));
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.0.values()
    }

    /// One notice for each task and reason, naming all its files.
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut alike: BTreeMap<(&Role, &Option<String>), Vec<String>> = BTreeMap::new();
        for row in self.rows().filter(|row| !row.is_quiet && row.role.subject().is_some()) {
            alike.entry((&row.role, &row.task)).or_default().push(row.shown.clone());
        }
        let mut notices = Vec::new();
        for ((role, task), mut files) in alike {
            // Files from zips would otherwise come in the order of their temporary folders.
            files.sort();
            if let Some(subject) = role.subject() {
                notices.push(Notice { subject, task: task.clone(), files });
            }
        }
        notices
    }
}
