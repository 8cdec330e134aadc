//! How a program's output is compared with the answer.
//!
//! A task's [`Comparison`] is either a built-in [`Mode`] or the setter's own program, a
//! [`CheckerSource`]. A checker's [`Protocol`] says how it is called and how it reports its result.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::judges::{JudgeRules, Rounding};
use super::{Limits, WrittenFor};
use crate::message::{Lang, Message};

#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    BuiltIn(Mode),
    Checker(CheckerSource),
}

/// A comparison that needs no checker.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&'static str")]
pub enum Mode {
    /// Line by line, ignoring spaces at line ends and blank lines at the end.
    Lines,
    /// Byte by byte.
    Exact,
    /// Every character counts but the kind of line end.
    ExactLines,
    /// Like `ExactLines`, but ignoring blank lines at the end, as testlib's `fcmp` does.
    WholeLines,
    /// Untrimmed lines, with just the blank lines forgiven that LemonLime forgives.
    LemonLines,
    /// Like `Lines`, but tabs at line ends are ignored too, and a last line of blanks is not.
    HydroLines,
    /// Blank lines are ignored, and any run of blanks equals any other, as under `diff -Bb`.
    SpacedLines,
    /// Word by word, ignoring all white space.
    Tokens,
    /// Tokens, each on the line where the answer has it.
    TokensByLine,
    /// Tokens, with numbers within a tolerance.
    Reals(Tolerance),
}

/// How far a real number may be from the answer's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub error: f64,
    /// If this is false, a number passes when its absolute or its relative error is small enough.
    pub absolute_only: bool,
    /// Whether a whole number in the answer must be matched exactly.
    pub exact_integers: bool,
}

impl Tolerance {
    pub const USUAL: Self = Self::of(1e-6);

    pub const fn of(error: f64) -> Self {
        Self { error, absolute_only: false, exact_integers: false }
    }
}

/// The source of a setter's checker, interactor or validator, and how to run it.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckerSource {
    pub path: PathBuf,
    pub protocol: Protocol,
    pub points: PointsUnit,
    pub written_for: WrittenFor,
    pub limits: Limits,
    /// The contestants' files and folders, as canonical paths. The source may include nothing there.
    pub off_limits: Vec<PathBuf>,
}

impl CheckerSource {
    /// `testlib.h` alone takes a slow machine many seconds to compile.
    pub const LIMITS: Limits = Limits { compile_time_ms: 120_000, ..Limits::new(10_000, 2048) };

    pub fn new(path: PathBuf, protocol: Protocol, written_for: WrittenFor) -> Self {
        Self {
            path,
            protocol,
            points: PointsUnit::Share,
            written_for,
            limits: Self::LIMITS,
            off_limits: Vec::new(),
        }
    }

    pub fn rules(&self) -> &'static JudgeRules {
        self.written_for.rules()
    }

    pub fn depends_on_marks(&self) -> bool {
        self.protocol.depends_on_marks(self.points, self.written_for)
    }
}

/// Which judge's convention a checker follows for its arguments and its result.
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

impl Mode {
    const ALL: [Self; 10] = [
        Self::Lines,
        Self::Exact,
        Self::ExactLines,
        Self::WholeLines,
        Self::LemonLines,
        Self::HydroLines,
        Self::SpacedLines,
        Self::Tokens,
        Self::TokensByLine,
        Self::Reals(Tolerance::USUAL),
    ];

    /// Its value for `compare` in a problem file.
    pub fn key(self) -> &'static str {
        match self {
            Self::Lines => "lines",
            Self::Exact => "exact",
            Self::ExactLines => "exact-lines",
            Self::WholeLines => "whole-lines",
            Self::LemonLines => "lemon-lines",
            Self::HydroLines => "hydro-lines",
            Self::SpacedLines => "spaced-lines",
            Self::Tokens => "tokens",
            Self::TokensByLine => "tokens-by-line",
            Self::Reals(_) => "reals",
        }
    }

    fn describe(self) -> Message {
        match self {
            Self::Lines => message!("lines", "逐行比较"),
            Self::Exact => message!("exact", "逐字节比较"),
            Self::ExactLines => message!("exact-lines", "逐行比较，不忽略行末空格"),
            Self::WholeLines => message!("whole-lines", "逐行比较，不忽略行末空格，忽略文末空行"),
            Self::LemonLines => message!("lemon-lines", "Lemon 的逐行比较"),
            Self::HydroLines => message!("hydro-lines", "Hydro 的逐行比较"),
            Self::SpacedLines => message!("spaced-lines", "逐行比较，忽略空行和空白的多少"),
            Self::Tokens => message!("tokens", "忽略多余的空格和换行"),
            Self::TokensByLine => message!("tokens-by-line", "逐行比较，忽略多余的空格"),
            Self::Reals(Tolerance { error, absolute_only, exact_integers }) => {
                let mut text = message!("reals within {error:e}", "实数，误差不超过 {error:e}");
                if absolute_only {
                    text = message!("{text} (absolute)", "{text}（绝对误差）");
                }
                if exact_integers {
                    text = message!("{text} (integers exact)", "{text}（整数须完全相同）");
                }
                text
            }
        }
    }

    /// Reads back the name that results store, such as `reals within 1e-6 (absolute)`.
    fn from_stored_name(name: &str) -> Option<Self> {
        let Some(terms) = name.strip_prefix("reals within ") else {
            return Self::ALL.into_iter().find(|mode| mode.key() == name);
        };
        Some(Self::Reals(Tolerance {
            error: terms.split(' ').next()?.parse().ok()?,
            absolute_only: terms.contains("(absolute)"),
            exact_integers: terms.contains("(integers exact)"),
        }))
    }
}

impl From<Mode> for &'static str {
    fn from(mode: Mode) -> Self {
        mode.key()
    }
}

impl TryFrom<String> for Mode {
    type Error = Message;

    fn try_from(key: String) -> Result<Self, Message> {
        Self::ALL.into_iter().find(|mode| mode.key() == key).ok_or_else(|| {
            message!(
                "unknown variant `{key}`, expected one of `{}`",
                "不认识的取值 `{key}`，可用的有 `{}`",
                Self::ALL.map(Self::key).join("`, `")
            )
        })
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BuiltIn(mode) => mode.describe().fmt(out),
            Self::Checker(checker) => checker.protocol.describe_checker().fmt(out),
        }
    }
}

impl Comparison {
    /// The name that results store. It is the same in every release.
    pub fn name(&self) -> String {
        Lang::En.applied(|| self.to_string())
    }

    /// Words a name from stored results. A name that this release does not know is shown as it is.
    pub fn describe_stored(name: &str) -> Message {
        if let Some(mode) = Mode::from_stored_name(name) {
            return mode.describe();
        }
        let mut checkers = Protocol::ALL.into_iter().map(Protocol::describe_checker);
        checkers.find(|checker| checker.en == name).unwrap_or_else(|| name.into())
    }
}

impl Protocol {
    const ALL: [Self; 5] = [Self::Testlib, Self::Lemon, Self::Cms, Self::Syzoj, Self::Kattis];

    fn describe_checker(self) -> Message {
        message!("a {} checker", "{} 校验器", self.name())
    }

    /// Whether a checker's result can change with what a point is worth: because the checker is told
    /// the marks, counts in marks, or has its result rounded to whole marks.
    pub fn depends_on_marks(self, points: PointsUnit, written_for: WrittenFor) -> bool {
        let rules = written_for.rules();
        let is_told = self == Self::Lemon && !rules.full_score_is_always_100;
        let counts_marks = self == Self::Kattis || points == PointsUnit::Marks;
        let is_rounded = rules.rounding != Rounding::Exact;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_name_is_worded_as_its_comparison_is() {
        let strict = Tolerance { error: 2.5e-9, absolute_only: true, exact_integers: true };
        for mode in Mode::ALL.into_iter().chain([Mode::Reals(strict)]) {
            let stored = Comparison::BuiltIn(mode).name();
            assert_eq!(Comparison::describe_stored(&stored), mode.describe());
        }
        assert_eq!(Comparison::describe_stored("a CMS checker").zh, "CMS 校验器");
    }
}
