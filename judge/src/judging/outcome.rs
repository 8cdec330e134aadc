//! What a program earned on one point.

use std::fmt;

use anstyle::Style;
use serde::{Deserialize, Serialize};

use super::Cause;
use crate::compile::Build;
use crate::console::{BAD, GOOD, MIDDLING};
use crate::text::excerpt;

/// What a program earned on a point. A failure of the judge is never one of these.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum,
)]
#[value(rename_all = "verbatim")]
#[allow(clippy::upper_case_acronyms, reason = "these are the names that every judge uses")]
pub enum Verdict {
    /// Accepted.
    AC,
    /// Wrong answer.
    WA,
    /// Time limit exceeded.
    TLE,
    /// Memory limit exceeded.
    MLE,
    /// Runtime error.
    RE,
    /// Output limit exceeded.
    OLE,
    /// Compile error.
    CE,
}

impl Verdict {
    pub(crate) fn style(self) -> Style {
        match self {
            Self::AC => GOOD,
            Self::WA | Self::RE | Self::CE => BAD,
            Self::TLE | Self::MLE | Self::OLE => MIDDLING,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}"))
    }
}

/// A verdict, with its measurements and its reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The verdict.
    pub verdict: Verdict,
    /// User and system time, rounded up so that a timeout never shows as within the limit.
    pub cpu_ms: u64,
    /// Time on the clock.
    pub wall_ms: u64,
    /// The peak resident set, or the static data when that alone is too much.
    pub memory_kib: u64,
    /// The reason, on one line that is safe to print.
    pub detail: String,
    pub(crate) runs: u32,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) diff: String,
    /// The share of the marks that a checker gave a partly right output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) share: Option<f64>,
    /// In words, a cause that would cost any point, such as a wrong file name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) cause: String,
    /// What `detail` is worded from, before it leaves the judge.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) causes: Vec<Cause>,
}

impl Outcome {
    pub(crate) fn without_a_run(verdict: Verdict, causes: Vec<Cause>) -> Self {
        let (detail, diff, cause) = Default::default();
        Self {
            verdict,
            cpu_ms: 0,
            wall_ms: 0,
            memory_kib: 0,
            detail,
            runs: 0,
            diff,
            share: None,
            cause,
            causes,
        }
    }

    /// The share of the point's marks that it earns.
    pub(crate) fn credit(&self) -> f64 {
        if self.verdict == Verdict::AC { 1.0 } else { self.share.unwrap_or(0.0) }
    }

    pub(crate) fn not_compiled(build: &Build) -> Self {
        let mut errors = build.message.lines().filter(|line| line.to_lowercase().contains("error"));
        // A function or a file may have the word in its name.
        let first = errors.clone().find(|line| line.contains("error: ")).or(errors.next());
        // The linker's last line says only that it failed.
        let of_linker = ["undefined reference", "multiple definition"]
            .iter()
            .find_map(|sign| build.message[build.message.find(sign)?..].lines().next());
        let first =
            first.map(|line| of_linker.filter(|_| line.starts_with("collect2")).unwrap_or(line));
        let error = Cause::CompileError(excerpt(first.unwrap_or_default().as_bytes(), 120));
        Self::without_a_run(Verdict::CE, vec![build.limit.map_or(error, Cause::CompilerStopped)])
    }
}
