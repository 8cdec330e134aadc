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
    /// How many times the program was run. It is 0 if the verdict needed no run.
    pub(crate) runs: u32,
    /// A few lines around the first difference, as a unified diff.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) diff: String,
    /// The share of the marks that a checker gave a partly right output.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) share: Option<f64>,
    /// For JSON only: a cause that would cost every point, such as a wrong file name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) cause: String,
    /// The reasons as values. `detail` is worded from them when the outcome leaves the judge.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) causes: Vec<Cause>,
}

impl Outcome {
    pub(crate) fn without_a_run(verdict: Verdict, causes: Vec<Cause>) -> Self {
        Self {
            verdict,
            cpu_ms: 0,
            wall_ms: 0,
            memory_kib: 0,
            detail: String::new(),
            runs: 0,
            diff: String::new(),
            share: None,
            cause: String::new(),
            causes,
        }
    }

    /// The share of the point's marks that it earns.
    pub(crate) fn credit(&self) -> f64 {
        if self.verdict == Verdict::AC { 1.0 } else { self.share.unwrap_or(0.0) }
    }

    pub(crate) fn not_compiled(build: &Build) -> Self {
        let cause = match build.limit {
            Some(limit) => Cause::CompilerStopped(limit),
            None => Cause::CompileError(excerpt(first_error(&build.message).as_bytes(), 120)),
        };
        Self::without_a_run(Verdict::CE, vec![cause])
    }
}

/// The line of a compiler's output that best says what is wrong. It is empty if none does.
fn first_error(messages: &str) -> &str {
    // A function or a file may have "error" in its name, so GCC's own form is preferred.
    let mut errors = messages.lines().filter(|line| line.to_lowercase().contains("error"));
    let Some(first) = errors.clone().find(|line| line.contains("error: ")).or(errors.next()) else {
        return "";
    };
    // `collect2: error: ld returned 1 exit status` says only that linking failed.
    if first.starts_with("collect2") {
        for sign in ["undefined reference", "multiple definition"] {
            if let Some(start) = messages.find(sign) {
                return messages[start..].lines().next().unwrap_or(first);
            }
        }
    }
    first
}
