//! The one model of a task, whichever file described it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data::archive::Unpacked;
use super::language::Languages;
use super::{CheckerSource, Comparison, Io, Limits, Mode, Subtask};
use crate::message::Message;

#[derive(Clone, Debug)]
pub struct Task {
    /// Unique within a contest.
    pub name: String,
    pub title: String,
    /// The name of its day's folder, if it has one.
    pub day: Option<String>,
    /// Nothing that the task names lies outside this.
    pub folder: PathBuf,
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
    /// What the setter tells someone whose answer is wrong.
    pub advice: Option<Message>,
    pub comparison: Comparison,
    /// Talks with the program over pipes. Only a checker then sees anything, and that is its output file.
    pub interactor: Option<CheckerSource>,
    pub languages: Languages,
    /// The same, before any ban or option.
    pub checker_languages: Languages,
    pub data: Data,
    /// Whether its data is never cleaned, even where that looks like text.
    pub has_binary_data: bool,
    pub materials: Materials,
    /// The folder of its samples, which need not be there.
    pub samples: PathBuf,
    pub assumed: Assumed,
    /// Keeps the files of the zips that it came from.
    pub unpacked: Vec<Arc<Unpacked>>,
}

/// What nothing told the judge, so that it took the usual.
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
    /// Code that is linked with the setter's.
    Graded(Grader),
    /// The outputs themselves: for each point, the names that its file may have.
    AnswersOnly(Vec<Vec<String>>),
}

#[derive(Clone, Debug, Default)]
pub struct Grader {
    /// What is linked and never shown, by the names that it is compiled under.
    pub sources: BTreeMap<String, PathBuf>,
    /// What the contestant's source may include.
    pub headers: BTreeMap<String, PathBuf>,
    /// The files that a contestant hands in, if they are not one source with the task's name.
    pub parts: Vec<String>,
}

impl Grader {
    pub fn add(&mut self, name: String, path: PathBuf) {
        if is_header(&name) { &mut self.headers } else { &mut self.sources }.insert(name, path);
    }

    pub fn files(&self) -> impl Iterator<Item = (&String, &PathBuf)> {
        self.sources.iter().chain(&self.headers)
    }
}

/// What judging does not need. The files are not looked for until they are used.
#[derive(Clone, Debug, Default)]
pub struct Materials {
    /// By language code.
    pub statements: BTreeMap<String, PathBuf>,
    pub editorials: Vec<PathBuf>,
    /// Its protocol is testlib's or Kattis's.
    pub validator: Option<CheckerSource>,
    /// The validator's arguments: the `constraints` table as `key=value` words.
    pub constraints: Vec<String>,
    /// What each subtask adds to those.
    pub subtask_constraints: BTreeMap<String, Vec<String>>,
    /// The authors' programs, where the package lists them.
    pub programs: Vec<ListedProgram>,
}

impl Materials {
    /// How a testlib validator is told of a subtask.
    pub fn group_arguments(subtask: &str) -> [String; 4] {
        ["--testset", "tests", "--group", subtask].map(str::to_owned)
    }
}

#[derive(Clone, Debug)]
pub struct ListedProgram {
    pub name: String,
    /// Or why there is none.
    pub path: Result<PathBuf, Message>,
    /// Conditions on its score, such as `<= 68`.
    pub expected: Vec<String>,
}

impl Task {
    /// With the usual value for everything else.
    pub fn new(
        name: &str,
        folder: &Path,
        limits: Limits,
        subtasks: Vec<Subtask>,
        data: Data,
    ) -> Self {
        Self {
            name: name.to_owned(),
            title: name.to_owned(),
            day: None,
            folder: folder.to_owned(),
            kind: TaskKind::Program,
            source_stem: name.to_owned(),
            source_place: SourcePlace::Either,
            input_name: format!("{name}.in"),
            output_name: format!("{name}.out"),
            io: Io::Auto,
            limits,
            subtasks,
            aims: BTreeMap::new(),
            advice: None,
            comparison: Comparison::BuiltIn(Mode::Lines),
            interactor: None,
            languages: Languages::built_in(),
            checker_languages: Languages::built_in(),
            samples: data.folder(folder).join("samples"),
            data,
            has_binary_data: false,
            materials: Materials::default(),
            assumed: Assumed::default(),
            unpacked: Vec::new(),
        }
    }

    /// For judging on inputs that come from elsewhere.
    pub fn without_data(name: &str, limits: Limits) -> Self {
        Self::new(name, ".".as_ref(), limits, Vec::new(), Data::Collected)
    }

    /// Only the grader's own language can be linked with it.
    pub fn link_with(&mut self, grader: Grader) {
        let is_c = grader.sources.keys().any(|name| name.ends_with(".c"));
        self.languages.keep_only(if is_c { "c" } else { "cpp" });
        self.kind = TaskKind::Graded(grader);
    }

    /// Whether a file's name, in any letter case, is one that a contestant hands in.
    pub fn takes_file(&self, stem: &str, extension: &str) -> bool {
        let is_named =
            |name: &String| name.to_lowercase() == format!("{stem}.{extension}").to_lowercase();
        match &self.kind {
            TaskKind::AnswersOnly(names) => names.iter().flatten().any(is_named),
            TaskKind::Graded(Grader { parts, .. }) if !parts.is_empty() => is_named(&parts[0]),
            _ => {
                stem.to_lowercase() == self.source_stem.to_lowercase()
                    && self.languages.for_extension(extension).is_some()
            }
        }
    }

    pub fn data_folder(&self) -> PathBuf {
        self.data.folder(&self.folder)
    }

    /// Each point's, in order. There are none where they cannot be told.
    pub fn test_files(&self) -> Vec<TestFiles> {
        let (folder, name) = (self.data_folder(), &self.name);
        let usual = |id| {
            let [input, answer] = ["in", "ans"].map(|end| folder.join(format!("{name}{id}.{end}")));
            TestFiles {
                input,
                answer: Some(answer).filter(|it| self.interactor.is_none() || it.exists()),
            }
        };
        match &self.data {
            Data::Generated | Data::Collected => (1..=self.point_count()).map(usual).collect(),
            Data::Listed { tests, .. } => tests.clone(),
            Data::Unclear { .. } => Vec::new(),
        }
    }

    pub fn checker(&self) -> Option<&CheckerSource> {
        match &self.comparison {
            Comparison::Checker(source) => Some(source),
            Comparison::BuiltIn(_) => None,
        }
    }

    /// Its checker and its interactor.
    pub fn checker_and_interactor(&self) -> impl Iterator<Item = &CheckerSource> {
        self.checker().into_iter().chain(&self.interactor)
    }

    pub fn checker_and_interactor_mut(&mut self) -> impl Iterator<Item = &mut CheckerSource> {
        let checker = if let Comparison::Checker(source) = &mut self.comparison {
            Some(source)
        } else {
            None
        };
        checker.into_iter().chain(&mut self.interactor)
    }

    /// Every file that it names.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files: Vec<PathBuf> =
            self.test_files().into_iter().flat_map(TestFiles::paths).collect();
        files.extend(self.checker_and_interactor().map(|it| it.path.clone()));
        if let TaskKind::Graded(grader) = &self.kind {
            files.extend(grader.files().map(|(_, path)| path.clone()));
        }
        files.extend(self.materials.validator.iter().map(|it| it.path.clone()));
        files.extend(self.materials.programs.iter().filter_map(|it| it.path.clone().ok()));
        files
    }

    pub fn point_count(&self) -> usize {
        Subtask::point_count(&self.subtasks)
    }

    /// The limits of each subtask.
    pub fn all_limits(&self) -> impl Iterator<Item = Limits> {
        self.subtasks.iter().map(|subtask| subtask.limits.over(self.limits))
    }
}

/// Whether a name is safe as a file's stem and as a word of a command.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
        && name.len() <= 64
}

/// A name from a foreign file, which must not be a path.
pub fn file_name(name: &str) -> anyhow::Result<String> {
    let name = name.trim();
    let is_one_name = !["", ".", ".."].contains(&name)
        && name.len() <= 200
        && !name.contains(|c: char| c.is_control() || c == '/' || c == '\\');
    require!(is_one_name, "{name:?} is no plain file name", "{name:?} 不是普通的文件名");
    Ok(name.to_owned())
}

pub fn is_header(name: &str) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1.to_lowercase();
    ["h", "hh", "hpp", "hxx", "h++", "inc", "inl", "ipp", "tcc"].contains(&extension.as_str())
}

#[derive(Clone, Debug)]
pub enum Data {
    /// Made by a generator, so every file has its usual name and a hash.
    Generated,
    /// Put in the data folder by people, under the usual names.
    Collected,
    /// Each point's files, in order.
    Listed { folder: PathBuf, tests: Vec<TestFiles> },
    /// It cannot be told which files are the tests. That is an error only to one who needs them.
    Unclear { folder: PathBuf, cause: Message },
}

#[derive(Clone, Debug)]
pub struct TestFiles {
    pub input: PathBuf,
    /// Only an interactive task may lack it.
    pub answer: Option<PathBuf>,
}

impl TestFiles {
    pub fn paths(self) -> impl Iterator<Item = PathBuf> + Clone {
        [self.input].into_iter().chain(self.answer)
    }
}

impl From<[PathBuf; 2]> for TestFiles {
    fn from([input, answer]: [PathBuf; 2]) -> Self {
        Self { input, answer: Some(answer) }
    }
}

impl Data {
    fn folder(&self, of_task: &Path) -> PathBuf {
        match self {
            Self::Listed { folder, .. } | Self::Unclear { folder, .. } => folder.clone(),
            Self::Generated | Self::Collected => of_task.join("data"),
        }
    }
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
