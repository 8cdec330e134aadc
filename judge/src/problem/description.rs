//! What a task is, in the words of `problem.toml`.
//!
//! A [`Description`] is the one type that every source of tasks fills. `problem.toml` is parsed into
//! it, the reader of each other judge's settings builds it, and `judge init` writes it out again.
//! Nothing in it has been checked yet: [`Task::open`](super::Task::open) does that.
//!
//! Each field is the key of the same name, and `docs/problem-file.md` says what it means.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize, Serializer};

use super::{
    Io, Limits, MAX_OUTPUT_KIB, Mode, OwnLimits, PointsUnit, Protocol, Scoring, SourcePlace,
    WrittenFor, is_header, list_points,
};
use crate::files::own_name;
use crate::message::Message;

/// The version of `problem.toml` that this release reads and writes.
pub const FORMAT: u32 = 1;

/// The keys of a problem file. The public ones say how the data is made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    pub(crate) format: u32,
    pub(crate) name: String,
    pub(crate) title: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) written_for: WrittenFor,

    pub(crate) compare: Option<Mode>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) absolute_only: Option<bool>,
    pub(crate) exact_integers: Option<bool>,
    pub(crate) checker: Option<CheckerKeys>,
    pub(crate) interactor: Option<CheckerKeys>,

    pub(crate) grader: Option<GraderKeys>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) answers_only: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) io: Io,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) files: FileKeys,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) banned: Vec<String>,

    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) binary_data: bool,
    /// Each point's files. If the list is empty, they have their usual names in `data/`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tests: Vec<TestKeys>,

    pub(crate) advice: Option<Message>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) statement: BTreeMap<String, FilePath>,
    pub(crate) editorial: Option<Editorial>,
    pub(crate) validator: Option<ValidatorKeys>,
    pub(crate) input_format: Option<String>,
    /// Which release of our generator makes the points that `inputs` does not list.
    pub generator_version: Option<u32>,
    /// The program that writes the answers.
    pub solution: Option<FilePath>,
    /// The generator that `datagen hack` runs.
    pub stress: Option<InputLine>,
    /// The seed of all generated data.
    pub seed: Option<u64>,
    pub(crate) constraints: Option<toml::Value>,

    pub(crate) limits: LimitKeys,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) languages: BTreeMap<String, toml::Table>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) submission_languages: BTreeMap<String, toml::Table>,
    pub(crate) subtask: Vec<SubtaskKeys>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) aims: BTreeMap<String, Message>,
    /// How each point is made, by a list of points such as `1-4`.
    pub inputs: Option<BTreeMap<String, InputLine>>,
    /// Recipes for generators that are built into `datagen`. The judge does not look inside.
    pub generators: Option<toml::Table>,
    /// How each sample is made.
    #[serde(default, skip_serializing_if = "is_default")]
    pub samples: BTreeMap<String, InputLine>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) program: Vec<ProgramKeys>,
}

/// A file that a description names, from the task's folder unless the path is absolute.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "String")]
pub struct FilePath(pub(crate) PathBuf);

/// Where one input comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", untagged, deny_unknown_fields)]
pub enum InputLine {
    /// A file, or a generator with its arguments: `"gen.cpp {seed} 100"`.
    Command(String),
    /// The same, for arguments that hold spaces.
    Words(Vec<String>),
    /// The input itself.
    Text {
        /// Its whole text.
        input: String,
    },
    /// A sample that is made as a point is, with a seed of its own.
    LikePoint {
        /// That point's number.
        like_point: u32,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitKeys {
    pub time_ms: u64,
    pub memory_mib: u64,
    pub output_kib: Option<u64>,
    pub compile_time_ms: Option<u64>,
    pub compile_memory_mib: Option<u64>,
    pub compile_output_mib: Option<u64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SubtaskKeys {
    pub name: Option<String>,
    pub points: Points,
    #[serde(serialize_with = "without_a_zero_fraction")]
    pub marks: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rule: Scoring,
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs_only_some: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: OwnLimits,
    pub constraints: Option<toml::Value>,
    /// The group that a testlib validator is told of, if not the subtask's name. Empty for none.
    pub validator_group: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", untagged)]
pub enum Points {
    List(Vec<u32>),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TestKeys {
    pub input: FilePath,
    /// Only an interactive task may lack it.
    pub answer: Option<FilePath>,
}

/// A checker or an interactor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckerKeys {
    pub source: FilePath,
    pub protocol: Protocol,
    pub points: Option<PointsUnit>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub written_for: WrittenFor,
    pub time_ms: Option<u64>,
    pub memory_mib: Option<u64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GraderKeys {
    pub source: Option<GraderFile>,
    #[serde(skip_serializing_if = "is_default")]
    pub sources: Vec<GraderFile>,
    #[serde(skip_serializing_if = "is_default")]
    pub headers: Vec<GraderFile>,
    #[serde(skip_serializing_if = "is_default")]
    pub includes: Vec<GraderFile>,
    #[serde(skip_serializing_if = "is_default")]
    pub parts: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", untagged, deny_unknown_fields)]
pub enum GraderFile {
    Plain(FilePath),
    /// A file that the compiler sees under another name.
    Renamed {
        file: FilePath,
        name: String,
    },
}

/// The names of what a contestant hands in, and of the files that a program opens.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FileKeys {
    pub source: Option<String>,
    pub input: Option<String>,
    pub output: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub place: SourcePlace,
    /// For each point, the names that its handed-in answer may have.
    pub answers: Option<Vec<Vec<String>>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", untagged, deny_unknown_fields)]
pub enum Editorial {
    One(FilePath),
    ByLanguage { en: Option<FilePath>, zh: Option<FilePath> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", untagged, deny_unknown_fields)]
pub enum ValidatorKeys {
    /// A bare name means Kattis's protocol.
    Kattis(FilePath),
    Table {
        source: FilePath,
        protocol: Protocol,
    },
}

/// One of the authors' programs, which `judge verify` checks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProgramKeys {
    pub name: String,
    /// `None` if a package lists the program and does not hold it.
    pub source: Option<FilePath>,
    /// The C++ standard that it needs, if that is not the task's.
    pub standard: Option<String>,
    /// Conditions on its score, such as `<= 68`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub expect: Vec<String>,
}

/// Implements serde's traits for a value that may be written in several forms. If none fits, the
/// error lists the forms in both languages, which serde's own `expecting` cannot do. With
/// `remote = "Self"`, the derived code becomes the plain functions that are called here.
macro_rules! written_in_forms {
    ($type:ty, $forms:expr) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Self::serialize(self, serializer)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Self::deserialize(input).map_err(|_| serde::de::Error::custom($forms))
            }
        }
    };
}

written_in_forms!(
    InputLine,
    message!(
        "expected a command or a file in quotes, a list of words in quotes, or {{ input = \"..\" }}",
        "应是加引号的命令或文件名、由各个参数组成的列表，或 {{ input = \"..\" }}"
    )
);
written_in_forms!(
    Points,
    message!(
        "expected a list of points such as [1, 2], or text such as \"1-10\"",
        "应是 [1, 2] 这样的测试点列表，或这样的文字： \"1-10\""
    )
);
written_in_forms!(
    GraderFile,
    message!(
        "expected a file's name, or {{ file = \"..\", name = \"..\" }}",
        "应是文件名，或 {{ file = \"..\", name = \"..\" }}"
    )
);
written_in_forms!(Editorial, Message::expected_forms());
written_in_forms!(
    ValidatorKeys,
    message!(
        "expected a file's name, or {{ source = \"..\", protocol = \"testlib\" }}",
        "应是文件名，或 {{ source = \"..\", protocol = \"testlib\" }}"
    )
);

impl Description {
    /// A task with these limits and the default for every other key. It has no subtasks yet.
    pub(crate) fn new(name: &str, time_ms: u64, memory_mib: u64) -> Self {
        let limits = LimitKeys { time_ms, memory_mib, ..LimitKeys::default() };
        Self { format: FORMAT, name: name.to_owned(), limits, ..Self::default() }
    }

    /// Compares outputs without a checker.
    pub(crate) fn set_comparison(&mut self, mode: Mode) {
        self.checker = None;
        self.compare = Some(mode);
        if let Mode::Reals(tolerance) = mode {
            self.tolerance = Some(tolerance.error);
            self.absolute_only = Some(tolerance.absolute_only);
            self.exact_integers = Some(tolerance.exact_integers);
        }
    }

    pub(crate) fn set_checker(&mut self, checker: CheckerKeys) {
        self.checker = Some(checker);
        self.compare = None;
    }

    /// Adds a header or a source to the grader, whichever `name` says that it is.
    pub(crate) fn add_to_grader(&mut self, name: &str, path: PathBuf) {
        let grader = self.grader.get_or_insert_default();
        let file = GraderFile::new(name, path);
        if is_header(name) {
            grader.headers.push(file);
        } else if grader.source.is_none() {
            grader.source = Some(file);
        } else {
            grader.sources.push(file);
        }
    }

    /// Puts a file beside the contestant's source, which may include it.
    pub(crate) fn add_include(&mut self, name: &str, path: PathBuf) {
        self.grader.get_or_insert_default().includes.push(GraderFile::new(name, path));
    }

    /// For data that comes with no output limit: allows four times the largest answer, so that every
    /// right output fits. The tests' paths must be absolute.
    pub(crate) fn make_room_for_answers(&mut self) {
        let answers = self.tests.iter().filter_map(|test| test.answer.as_ref());
        let sizes = answers.filter_map(|answer| answer.0.metadata().ok()).map(|file| file.len());
        let needed_kib = 4 * sizes.max().unwrap_or(0) / 1024;
        if self.limits.output_kib.is_none() && needed_kib > Limits::DEFAULT_OUTPUT_KIB {
            self.limits.output_kib = Some(needed_kib.min(MAX_OUTPUT_KIB));
        }
    }
}

impl SubtaskKeys {
    pub fn new(name: impl ToString, points: &[u32], marks: f64, rule: Scoring) -> Self {
        let points = Points::Text(list_points(points));
        Self { name: Some(name.to_string()), points, marks, rule, ..Self::default() }
    }

    /// The one subtask of a task whose points, from 1 to `count`, all weigh the same.
    pub fn of_equal_points(count: usize, marks: f64) -> Self {
        let points: Vec<u32> = (1..=count as u32).collect();
        Self::new("all", &points, marks, Scoring::Sum)
    }
}

impl Default for Points {
    fn default() -> Self {
        Self::List(Vec::new())
    }
}

impl TestKeys {
    pub fn new(input: PathBuf, answer: Option<PathBuf>) -> Self {
        Self { input: FilePath(input), answer: answer.map(FilePath) }
    }
}

impl CheckerKeys {
    pub fn new(source: PathBuf, protocol: Protocol, written_for: WrittenFor) -> Self {
        let source = FilePath(source);
        Self { source, protocol, points: None, written_for, time_ms: None, memory_mib: None }
    }

    pub fn depends_on_marks(&self) -> bool {
        self.protocol.depends_on_marks(self.points.unwrap_or_default(), self.written_for)
    }
}

impl GraderKeys {
    pub fn has_only_includes(&self) -> bool {
        !self.includes.is_empty()
            && *self == Self { includes: self.includes.clone(), ..Self::default() }
    }

    pub fn files_mut(&mut self) -> impl Iterator<Item = &mut GraderFile> {
        let sources = self.source.iter_mut().chain(&mut self.sources);
        sources.chain(&mut self.headers).chain(&mut self.includes)
    }
}

impl GraderFile {
    pub fn new(name: &str, path: PathBuf) -> Self {
        if own_name(&path) == name {
            Self::Plain(FilePath(path))
        } else {
            Self::Renamed { file: FilePath(path), name: name.to_owned() }
        }
    }

    pub fn path(&self) -> &FilePath {
        match self {
            Self::Plain(file) | Self::Renamed { file, .. } => file,
        }
    }

    /// What the compiler calls it.
    pub fn name(&self) -> String {
        match self {
            Self::Plain(file) => own_name(&file.0),
            Self::Renamed { name, .. } => name.clone(),
        }
    }
}

impl FilePath {
    /// The file's whole path, given the task's folder.
    pub fn under(&self, folder: &Path) -> PathBuf {
        folder.join(&self.0)
    }
}

impl From<String> for FilePath {
    /// A problem file may have been written on Windows.
    fn from(text: String) -> Self {
        Self(text.replace('\\', "/").into())
    }
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Writes `40` rather than `40.0`.
fn without_a_zero_fraction<S: Serializer>(marks: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    if marks.fract() == 0.0 {
        serializer.serialize_i64(*marks as i64)
    } else {
        serializer.serialize_f64(*marks)
    }
}
