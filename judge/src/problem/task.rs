//! The one model of a task, whichever file described it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Subtask;
use super::language::Languages;

pub const MOST_POINTS: u32 = 10_000;
pub const MOST_TIME_MS: u64 = 600_000;
pub const MOST_MEMORY_MIB: u64 = 65_536;
pub const MOST_OUTPUT_KIB: u64 = 256 << 10;

#[derive(Clone, Debug)]
pub struct Task {
    /// Unique within a contest.
    pub name: String,
    pub title: String,
    /// Nothing that the task names lies outside this.
    pub folder: PathBuf,
    /// What a contestant's source is called, without its extension.
    pub source_stem: String,
    pub source_place: SourcePlace,
    pub input_name: String,
    pub output_name: String,
    pub io: Io,
    pub limits: Limits,
    pub subtasks: Vec<Subtask>,
    /// What the setter says each point is aimed at.
    pub aims: BTreeMap<u32, String>,
    pub comparison: Comparison,
    pub languages: Languages,
    /// The same, before any ban or option.
    pub checker_languages: Languages,
    pub data: Data,
    pub materials: Materials,
}

/// What only an export needs. The files are not looked for until then.
#[derive(Clone, Debug, Default)]
pub struct Materials {
    /// By language code.
    pub statements: BTreeMap<String, PathBuf>,
    pub editorial: Option<PathBuf>,
    pub validator: Option<PathBuf>,
    /// The `constraints` tables as `key=value` words, which only the validator understands.
    pub constraints: Vec<String>,
    /// The same, by subtask.
    pub subtask_constraints: BTreeMap<String, Vec<String>>,
}

impl Task {
    pub fn data_folder(&self) -> PathBuf {
        match &self.data {
            Data::Listed { folder, .. } => folder.clone(),
            Data::Generated | Data::Collected => self.folder.join("data"),
        }
    }

    pub fn point_count(&self) -> usize {
        self.subtasks.iter().map(|subtask| subtask.points.len()).sum()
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

#[derive(Clone, Debug)]
pub enum Data {
    /// Made by a generator, so every file has its usual name and a hash.
    Generated,
    /// Put in the data folder by people, under whatever names.
    Collected,
    /// The input and the answer of each point, in order.
    Listed { folder: PathBuf, pairs: Vec<[PathBuf; 2]> },
}

/// Where in a contestant's folder the source belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourcePlace {
    /// `TASK/TASK.cpp`
    SubFolder,
    /// `TASK.cpp`
    Flat,
    /// Either, and the sub-folder first.
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub time_ms: u64,
    pub memory_mib: u64,
    pub output_kib: u64,
    pub compile_time_ms: u64,
    pub compile_memory_mib: u64,
    pub compile_output_mib: u64,
}

impl Limits {
    /// With the default for everything else.
    pub fn new(time_ms: u64, memory_mib: u64) -> Self {
        Self {
            time_ms,
            memory_mib,
            output_kib: 16 << 10,
            compile_time_ms: 15_000,
            compile_memory_mib: 2048,
            compile_output_mib: 512,
        }
    }
}

/// Where a program finds its input and leaves its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Io {
    /// Offer both; take the output file if the program wrote to it
    #[default]
    Auto,
    /// Standard input and output, as online judges do
    Stdio,
    /// NAME.in and NAME.out, as at the contest
    File,
    #[value(skip)]
    StdinToFile,
    #[value(skip)]
    FileToStdout,
}

impl Io {
    /// Whether `ONLINE_JUDGE` is defined.
    pub fn is_online(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio)
    }

    pub fn offers_stdin(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio | Self::StdinToFile)
    }

    pub fn offers_input_file(self) -> bool {
        matches!(self, Self::Auto | Self::File | Self::FileToStdout)
    }

    pub fn takes_stdout(self) -> bool {
        matches!(self, Self::Auto | Self::Stdio | Self::FileToStdout)
    }

    pub fn takes_output_file(self) -> bool {
        matches!(self, Self::Auto | Self::File | Self::StdinToFile)
    }
}

/// How an output is held against the answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    BuiltIn(Mode),
    Checker(CheckerSource),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// Without spaces at line ends, or blank lines at the end.
    Lines,
    Exact,
    /// Every character counts but the kind of line end.
    ExactLines,
    Tokens,
    /// Tokens, each on the line where the answer has it.
    TokensByLine,
    /// Tokens, with numbers within an absolute or relative tolerance.
    Reals(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct CheckerSource {
    pub path: PathBuf,
    pub protocol: Protocol,
    pub limits: Limits,
}

impl CheckerSource {
    pub fn new(path: PathBuf, protocol: Protocol) -> Self {
        // testlib.h alone takes a slow machine many seconds to compile.
        Self {
            path,
            protocol,
            limits: Limits { compile_time_ms: 120_000, ..Limits::new(10_000, 2048) },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    Testlib,
    Lemon,
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::BuiltIn(Mode::Lines) => "lines",
            Self::BuiltIn(Mode::Exact) => "exact",
            Self::BuiltIn(Mode::ExactLines) => "exact-lines",
            Self::BuiltIn(Mode::Tokens) => "tokens",
            Self::BuiltIn(Mode::TokensByLine) => "tokens-by-line",
            Self::BuiltIn(Mode::Reals(tolerance)) => {
                return write!(out, "reals within {tolerance:e}");
            }
            Self::Checker(checker) if checker.protocol == Protocol::Lemon => "a Lemon checker",
            Self::Checker(_) => "a testlib checker",
        })
    }
}
