//! How an output is held against the answer.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Limits;
use crate::message::Message;

#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    BuiltIn(Mode),
    Checker(CheckerSource),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&'static str")]
pub enum Mode {
    /// Without spaces at line ends, or blank lines at the end.
    Lines,
    Exact,
    /// Every character counts but the kind of line end.
    ExactLines,
    /// The same, without blank lines at the end, as testlib's `fcmp`.
    WholeLines,
    /// Untrimmed lines, with just the blank lines forgiven that LemonLime forgives.
    LemonLines,
    Tokens,
    /// Tokens, each on the line where the answer has it.
    TokensByLine,
    /// Tokens, with numbers within a tolerance.
    Reals(Tolerance),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub error: f64,
    /// Otherwise the error may be absolute or relative.
    pub absolute_only: bool,
    /// Whether a number that the answer writes as a whole one allows no error.
    pub exact_integers: bool,
}

impl Tolerance {
    pub const USUAL: Self = Self::of(1e-6);

    pub const fn of(error: f64) -> Self {
        Self { error, absolute_only: false, exact_integers: false }
    }
}

/// A checker's, or an interactor's.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckerSource {
    pub path: PathBuf,
    pub protocol: Protocol,
    pub points: PointsUnit,
    pub written_for: WrittenFor,
    pub limits: Limits,
    /// Contestants' files and folders, from which it may include nothing. They are canonical.
    pub off_limits: Vec<PathBuf>,
}

impl CheckerSource {
    pub fn new(path: PathBuf, protocol: Protocol, written_for: WrittenFor) -> Self {
        // testlib.h alone takes a slow machine many seconds to compile.
        let limits = Limits { compile_time_ms: 120_000, ..Limits::new(10_000, 2048) };
        Self {
            path,
            protocol,
            points: PointsUnit::Share,
            written_for,
            limits,
            off_limits: Vec::new(),
        }
    }

    pub fn depends_on_marks(&self) -> bool {
        self.protocol.depends_on_marks(self.points, self.written_for)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Protocol {
    Testlib,
    Lemon,
    Cms,
    Syzoj,
    Kattis,
}

/// What the figure after testlib's `points` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PointsUnit {
    #[default]
    Share,
    Percent,
    Marks,
}

/// The judge whose marks a checker's score must come to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum WrittenFor {
    #[default]
    Us,
    /// Each input's marks are whole, and an empty score is 0.
    LemonLime,
    /// The full score is always 100.
    Tuack,
    /// Partial marks are rounded down to whole ones.
    Hydro,
    /// The same, after the share is rounded to a percent.
    Uoj,
}

impl Mode {
    /// Its value for `compare` in a problem file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Exact => "exact",
            Self::ExactLines => "exact-lines",
            Self::WholeLines => "whole-lines",
            Self::LemonLines => "lemon-lines",
            Self::Tokens => "tokens",
            Self::TokensByLine => "tokens-by-line",
            Self::Reals(_) => "reals",
        }
    }
}

impl From<Mode> for &'static str {
    fn from(mode: Mode) -> Self {
        mode.key()
    }
}

impl TryFrom<String> for Mode {
    type Error = String;

    fn try_from(key: String) -> Result<Self, String> {
        use Mode::*;
        let all = [
            Lines,
            Exact,
            ExactLines,
            WholeLines,
            LemonLines,
            Tokens,
            TokensByLine,
            Reals(Tolerance::USUAL),
        ];
        all.into_iter().find(|mode| mode.key() == key).ok_or_else(|| {
            format!(
                "unknown variant `{key}`, expected one of `{}`",
                all.map(Self::key).join("`, `")
            )
        })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::translated(&self.name()).fmt(out)
    }
}

impl Comparison {
    /// As results store it, in every release.
    pub fn name(&self) -> String {
        match self {
            Self::BuiltIn(Mode::Reals(Tolerance { error, absolute_only, exact_integers })) => {
                let absolute = if *absolute_only { " (absolute)" } else { "" };
                let integers = if *exact_integers { " (integers exact)" } else { "" };
                format!("reals within {error:e}{absolute}{integers}")
            }
            Self::BuiltIn(mode) => mode.key().to_owned(),
            Self::Checker(checker) => format!("a {} checker", checker.protocol.name()),
        }
    }

    /// A stored name, with its Chinese.
    pub fn translated(name: &str) -> Message {
        const PARTS: [(&str, &str); 11] = [
            ("whole-lines", "逐行比较，不忽略行末空格，忽略文末空行"),
            ("exact-lines", "逐行比较，不忽略行末空格"),
            ("lemon-lines", "Lemon 的逐行比较"),
            ("tokens-by-line", "逐行比较，忽略多余的空格"),
            ("tokens", "忽略多余的空格和换行"),
            ("lines", "逐行比较"),
            (" checker", " 校验器"),
            ("reals within", "实数，误差不超过"),
            (" (absolute)", "（绝对误差）"),
            (" (integers exact)", "（整数须完全相同）"),
            ("exact", "逐字节比较"),
        ];
        let bare = name.trim_start_matches("a ").to_owned();
        let zh = PARTS.iter().fold(bare, |name, (english, chinese)| name.replace(english, chinese));
        Message { en: name.to_owned(), zh }
    }
}

impl Protocol {
    /// Whether a checker's result can change with what a point is worth: because the checker is told
    /// the marks, counts in marks, or has its result rounded to whole marks.
    pub fn depends_on_marks(self, points: PointsUnit, written_for: WrittenFor) -> bool {
        let is_told = self == Self::Lemon && written_for != WrittenFor::Tuack;
        let counts_marks = self == Self::Kattis || points == PointsUnit::Marks;
        let is_rounded = !matches!(written_for, WrittenFor::Us | WrittenFor::Tuack);
        is_told || counts_marks || is_rounded
    }

    /// Whether it has a convention for interactors too.
    pub fn can_interact(self) -> bool {
        matches!(self, Self::Testlib | Self::Syzoj | Self::Kattis)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Testlib => "testlib",
            Self::Lemon => "Lemon",
            Self::Cms => "CMS",
            Self::Syzoj => "SYZOJ",
            Self::Kattis => "Kattis",
        }
    }
}
