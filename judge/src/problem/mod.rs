//! The problem file, as far as judging needs it.

pub mod data;
pub mod language;
mod schema;

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::files::read_file;
use crate::problem::language::Languages;
use crate::text::decode;

const FILE_NAME: &str = "problem.toml";

/// A problem folder and its checked `problem.toml`.
#[derive(Debug)]
pub struct Problem {
    pub(crate) file: ProblemFile,
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) limits: Limits,
    pub(crate) subtasks: Vec<Subtask>,
    pub(crate) languages: Languages,
    /// Whether a generator makes the data, in which case it must come with hashes.
    pub(crate) is_generated: bool,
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

/// Points that are scored together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subtask {
    pub(crate) name: String,
    pub(crate) points: Vec<u32>,
    pub(crate) marks: f64,
    pub(crate) rule: Scoring,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    /// Each point earns its share.
    #[default]
    Sum,
    /// All or nothing.
    Min,
}

impl Subtask {
    /// Its name in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its points' numbers.
    pub fn points(&self) -> &[u32] {
        &self.points
    }

    pub(crate) fn marks_a_point(&self) -> f64 {
        self.marks / self.points.len() as f64
    }
}

impl Problem {
    /// Opens the problem in `folder`, or else in the nearest folder upward that has one.
    pub fn find(folder: Option<&Path>) -> Result<Self> {
        let folder = match folder {
            Some(file) if file.ends_with(FILE_NAME) && file.is_file() => file.with_file_name("."),
            Some(folder) => folder.to_owned(),
            None => {
                let advice = "pass --problem DIR, or make one with `datagen init DIR`";
                Self::nearest_folder()
                    .with_context(|| format!("no {FILE_NAME} here or above; {advice}"))?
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
        schema::check(ProblemFile { folder: folder.to_owned(), text })
    }

    /// The stem of its file names: `route` for `route1.in`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its subtasks in the file's order. Together they hold each point from 1 up exactly once.
    pub fn subtasks(&self) -> &[Subtask] {
        &self.subtasks
    }

    /// Its file, for a tool that reads the tables which the judge passes over.
    pub fn file(&self) -> &ProblemFile {
        &self.file
    }

    /// Where its data is kept.
    pub fn data_folder(&self) -> PathBuf {
        self.file.folder.join("data")
    }

    pub(crate) fn point_count(&self) -> usize {
        self.subtasks.iter().map(|subtask| subtask.points.len()).sum()
    }
}

/// The text of a `problem.toml`, which words errors with their place in it.
#[derive(Debug)]
pub struct ProblemFile {
    folder: PathBuf,
    text: String,
}

impl ProblemFile {
    /// The folder that holds it.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Reads the file into any shape.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let hint = self.lookalike_near(span.start).map_or(String::new(), |sign| {
                format!("; U+{:04X} on this line only looks like an ASCII sign", u32::from(sign))
            });
            self.error(span, &format!("{}{hint}", error.message()))
        })
    }

    /// A space or a sign from a web page or a Chinese keyboard, on a line that is not valid TOML.
    fn lookalike_near(&self, offset: usize) -> Option<char> {
        self.text.parse::<toml::Table>().err()?;
        let code = self.text.lines().nth(self.line_index(offset))?.split('#').next()?;
        let is_lookalike =
            |c: char| c.is_whitespace() || matches!(c, '‘'..='”' | '！'..='～' | '【' | '】');
        code.chars().find(|&c| !c.is_ascii() && is_lookalike(c))
    }

    fn line_index(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// An error that names this file and the line on which the bytes of `span` start.
    pub fn error(&self, span: Range<usize>, cause: &str) -> anyhow::Error {
        let line = self.line_index(span.start);
        let path = self.folder.join(FILE_NAME);
        let quoted =
            crate::text::excerpt(self.text.lines().nth(line).unwrap_or("").as_bytes(), 100);
        anyhow!("{}, line {}: {cause}\n  | {quoted}", path.display(), line + 1)
    }
}
