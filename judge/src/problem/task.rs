//! A task that is ready to use, whichever judge's settings described it.
//!
//! A [`Task`] is made by [`Task::open`] from a description and an [`Origin`], which says where the
//! description was found. Its [`TaskKind`] says what contestants hand in, its [`Data`] where the
//! tests are, and its [`Materials`] what only setters and exports need.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data::archive::Unpacked;
use super::input_format::InputFormat;
use super::language::Languages;
use super::{CheckerSource, Comparison, Description, Io, Limits, ProblemFile, Subtask};
use crate::message::Message;

#[derive(Clone, Debug)]
pub struct Task {
    /// Unique within a contest.
    pub name: String,
    pub title: String,
    /// The name of its day's folder, in a contest of several days.
    pub day: Option<String>,
    pub kind: TaskKind,
    /// What a contestant's source is called, without its extension.
    pub source_stem: String,
    pub source_place: SourcePlace,
    pub input_name: String,
    pub output_name: String,
    pub io: Io,
    pub limits: Limits,
    pub subtasks: Vec<Subtask>,
    /// What the setter says each point is aimed at.
    pub aims: BTreeMap<u32, Message>,
    /// What the setter tells a contestant whose answer is wrong.
    pub advice: Option<Message>,
    pub comparison: Comparison,
    /// With an interactor, a checker sees the interactor's output file, and not the program's output.
    pub interactor: Option<CheckerSource>,
    /// The languages that contestants may use.
    pub languages: Languages,
    /// The languages of the setter's programs, which no ban or option changes.
    pub checker_languages: Languages,
    pub data: Data,
    /// Whether line ends in the data are left alone, even where it looks like text.
    pub has_binary_data: bool,
    pub materials: Materials,
    /// The folder of its samples, which need not exist.
    pub samples: PathBuf,
    /// What it was opened from. Options on the command line do not change this.
    pub description: Description,
    pub origin: Origin,
}

/// What is known about a task besides its description.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// Relative paths in the description start here.
    pub folder: PathBuf,
    /// The problem file, if there is one, so that a mistake can be shown with its line.
    pub file: Option<ProblemFile>,
    /// The folder from which reports name the listed tests. By default, the one that holds them all.
    pub data_folder: Option<PathBuf>,
    /// Folders from which the checker may include nothing, because contestants write there.
    pub off_limits: Vec<PathBuf>,
    pub assumed: Assumed,
    /// The zips that its files came from. Their unpacked files last as long as this does.
    pub unpacked: Vec<Arc<Unpacked>>,
}

/// Which settings the judge chose by itself, because nothing gave them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Assumed {
    pub time: bool,
    pub memory: bool,
    pub comparison: bool,
}

/// What a contestant hands in.
#[derive(Clone, Debug)]
pub enum TaskKind {
    Program,
    /// Functions that are linked with the setter's code.
    Graded(Grader),
    /// The outputs themselves: for each point, the names that its file may have.
    AnswersOnly(Vec<Vec<String>>),
}

#[derive(Clone, Debug, Default)]
pub struct Grader {
    /// The sources that are linked and never shown, by the names that they are compiled under.
    pub sources: BTreeMap<String, PathBuf>,
    /// The files that the contestant's source may include.
    pub headers: BTreeMap<String, PathBuf>,
    /// The files that a contestant hands in, if they are not one source with the task's name.
    pub parts: Vec<String>,
}

/// Where in a contestant's folder the source belongs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SourcePlace {
    /// `TASK/TASK.cpp`
    SubFolder,
    /// `TASK.cpp`
    Flat,
    /// Either, and the sub-folder first.
    #[default]
    Either,
}

#[derive(Clone, Debug)]
pub enum Data {
    /// Made by `datagen`, so every file has its usual name. If `SHA256SUMS` is there, it lists them all.
    Generated,
    /// Put in the data folder by people, under the usual names.
    Collected,
    /// Each point's files, in order.
    Listed { folder: PathBuf, tests: Vec<TestFiles> },
    /// The tests could not be found. That is an error only for a command that needs them.
    Unclear { folder: PathBuf, cause: Message },
}

#[derive(Clone, Debug)]
pub struct TestFiles {
    pub input: PathBuf,
    /// Only an interactive task may lack it.
    pub answer: Option<PathBuf>,
}

/// What judging does not need. These files are not looked for until they are used.
#[derive(Clone, Debug)]
pub struct Materials {
    /// By language code.
    pub statements: BTreeMap<String, PathBuf>,
    pub editorials: Vec<PathBuf>,
    /// Its protocol is testlib's or Kattis's.
    pub validator: Option<CheckerSource>,
    /// The validator's arguments: the `constraints` table as `key=value` words.
    pub constraints: Vec<String>,
    /// The further arguments for each subtask, by its name.
    pub subtask_constraints: BTreeMap<String, Vec<String>>,
    /// The input format, narrowed by the whole task's constraints.
    pub input_format: Option<InputFormat>,
    /// The same, narrowed further for each subtask that has constraints, by its name.
    pub subtask_formats: BTreeMap<String, InputFormat>,
    pub programs: Vec<ListedProgram>,
}

/// One of the authors' programs, which the task's settings list.
#[derive(Clone, Debug)]
pub struct ListedProgram {
    pub name: String,
    /// `None` if the package does not hold it.
    pub path: Option<PathBuf>,
    pub standard: Option<String>,
    /// Conditions on its score, such as `<= 68`.
    pub expected: Vec<String>,
}

impl Origin {
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), ..Self::default() }
    }

    pub fn of_problem_file(file: ProblemFile) -> Self {
        Self { folder: file.folder().to_owned(), file: Some(file), ..Self::default() }
    }
}

impl Task {
    /// The folder that holds its checker and its other files.
    pub fn folder(&self) -> &Path {
        &self.origin.folder
    }

    pub fn data_folder(&self) -> PathBuf {
        self.data.folder(self.folder())
    }

    /// Whether a file of this name, in any letter case, is one that a contestant hands in.
    pub fn takes_file(&self, stem: &str, extension: &str) -> bool {
        let wanted_names: Vec<&String> = match &self.kind {
            TaskKind::AnswersOnly(names) => names.iter().flatten().collect(),
            TaskKind::Graded(grader) if !grader.parts.is_empty() => vec![&grader.parts[0]],
            TaskKind::Graded(_) | TaskKind::Program => {
                return stem.to_lowercase() == self.source_stem.to_lowercase()
                    && self.languages.for_extension(extension).is_some();
            }
        };
        let name = format!("{stem}.{extension}").to_lowercase();
        wanted_names.iter().any(|wanted| wanted.to_lowercase() == name)
    }

    /// Each point's files, in order. The list is empty if the tests could not be found.
    pub fn test_files(&self) -> Vec<TestFiles> {
        match &self.data {
            Data::Generated | Data::Collected => {
                (1..=self.point_count()).map(|id| self.usual_test_files(id)).collect()
            }
            Data::Listed { tests, .. } => tests.clone(),
            Data::Unclear { .. } => Vec::new(),
        }
    }

    /// `data/sum3.in` and `data/sum3.ans` for point 3 of `sum`.
    fn usual_test_files(&self, id: usize) -> TestFiles {
        let input = self.data_folder().join(format!("{}{id}.in", self.name));
        let answer = input.with_extension("ans");
        let has_answer = self.interactor.is_none() || answer.exists();
        TestFiles { input, answer: has_answer.then_some(answer) }
    }

    pub fn checker(&self) -> Option<&CheckerSource> {
        match &self.comparison {
            Comparison::Checker(source) => Some(source),
            Comparison::BuiltIn(_) => None,
        }
    }

    /// Whichever of the two it has.
    pub fn checker_and_interactor(&self) -> impl Iterator<Item = &CheckerSource> {
        self.checker().into_iter().chain(&self.interactor)
    }

    /// Keeps its checker and its interactor from including anything in these places.
    pub fn put_off_limits(&mut self, places: &[PathBuf]) {
        if let Comparison::Checker(checker) = &mut self.comparison {
            checker.off_limits.extend_from_slice(places);
        }
        if let Some(interactor) = &mut self.interactor {
            interactor.off_limits.extend_from_slice(places);
        }
    }

    pub fn point_count(&self) -> usize {
        Subtask::point_count(&self.subtasks)
    }

    pub fn max_score(&self) -> f64 {
        self.subtasks.iter().map(|subtask| subtask.marks).sum()
    }

    /// The limits of each subtask.
    pub fn all_limits(&self) -> impl Iterator<Item = Limits> {
        self.subtasks.iter().map(|subtask| subtask.limits.over(self.limits))
    }

    pub fn limits_of_point(&self, id: u32) -> Limits {
        match self.subtasks.iter().find(|subtask| subtask.points.contains(&id)) {
            Some(subtask) => subtask.limits.over(self.limits),
            None => self.limits,
        }
    }
}

impl Materials {
    /// The input format of a subtask, or with `None` of the whole task.
    pub fn format_of(&self, subtask: Option<&str>) -> Option<&InputFormat> {
        subtask.and_then(|name| self.subtask_formats.get(name)).or(self.input_format.as_ref())
    }
}

impl Grader {
    pub fn files(&self) -> impl Iterator<Item = (&String, &PathBuf)> {
        self.sources.iter().chain(&self.headers)
    }
}

impl Data {
    pub(super) fn folder(&self, task_folder: &Path) -> PathBuf {
        match self {
            Self::Listed { folder, .. } | Self::Unclear { folder, .. } => folder.clone(),
            Self::Generated | Self::Collected => task_folder.join("data"),
        }
    }
}

impl TestFiles {
    pub fn paths(self) -> impl Iterator<Item = PathBuf> + Clone {
        [self.input].into_iter().chain(self.answer)
    }
}
