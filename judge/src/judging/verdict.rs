//! The verdict on one run: a pure function of what was measured.

use std::fmt;

use anstyle::Style;
use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::Rules;
use super::compare::{Assessment, is_blank};
use super::hints::Hints;
use super::run_folder::Traces;
use crate::compile::{Build, Clues};
use crate::console::{BAD, GOOD, MIDDLING};
use crate::sandbox::{Exit, Stop, Usage};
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
    /// A cause that would cost any point, such as a wrong file name.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) cause: String,
}

impl Outcome {
    fn without_a_run(verdict: Verdict, detail: String) -> Self {
        Self {
            verdict,
            cpu_ms: 0,
            wall_ms: 0,
            memory_kib: 0,
            detail,
            runs: 0,
            diff: String::new(),
            share: None,
            cause: String::new(),
        }
    }

    /// The share of the point's marks that it earns.
    pub(crate) fn credit(&self) -> f64 {
        if self.verdict == Verdict::AC { 1.0 } else { self.share.unwrap_or(0.0) }
    }

    pub(crate) fn not_compiled(build: &Build) -> Self {
        let detail = match &build.limit {
            Some(limit) => format!("the compiler was stopped at its {limit}"),
            None => {
                let first_error =
                    build.message.lines().find(|line| line.to_lowercase().contains("error"));
                excerpt(first_error.unwrap_or("it did not compile").as_bytes(), 120)
            }
        };
        Self::without_a_run(Verdict::CE, detail)
    }

    pub(crate) fn remark(&mut self, remark: &str) {
        self.detail += if self.detail.is_empty() { "" } else { "; " };
        self.detail += remark;
    }
}

/// MLE for an executable whose static data alone is over the limit.
pub fn judge_static_data(bytes: u64, rules: &Rules) -> Option<Outcome> {
    let limit = rules.limits.memory_mib;
    (bytes > limit << 20).then(|| {
        let detail =
            format!("its static data alone is {}, over the limit of {limit} MiB", mib(bytes));
        Outcome {
            memory_kib: bytes >> 10,
            cause: detail.clone(),
            ..Outcome::without_a_run(Verdict::MLE, detail)
        }
    })
}

fn mib(bytes: u64) -> String {
    format!("{} MiB", bytes.div_ceil(1 << 20))
}

pub struct Facts<'a> {
    pub rules: &'a Rules,
    pub usage: &'a Usage,
    pub traces: &'a Traces,
    pub out_of_memory: &'a [String],
    pub thread_failure: &'a str,
    pub clues: &'a Clues,
}

impl Facts<'_> {
    /// The output is assessed only if the run itself was in order.
    pub fn judge(&self, assess: impl FnOnce() -> Result<Assessment>) -> Result<Outcome> {
        let hints = Hints { rules: self.rules, traces: self.traces, clues: self.clues };
        let (verdict, Assessment { share, detail, diff, slip }) = match self
            .excess()
            .or_else(|| self.crash())
        {
            Some((verdict, detail)) => (verdict, Assessment { detail, ..Assessment::bare(0.0) }),
            None => match assess()? {
                right if right.share == 1.0 => (Verdict::AC, right),
                // A runtime may outlive the thread that did the work, and still exit with 0.
                _ if let Some((verdict, detail)) = self.dead_thread() => {
                    (verdict, Assessment { detail, ..Assessment::bare(0.0) })
                }
                wrong if wrong.share == 0.0 && is_blank(&self.traces.output) => (
                    Verdict::WA,
                    Assessment { detail: hints.why_no_output(), ..Assessment::bare(0.0) },
                ),
                wrong => (Verdict::WA, wrong),
            },
        };
        let mut outcome = Outcome {
            verdict,
            cpu_ms: self.usage.cpu_us.div_ceil(1000),
            wall_ms: self.usage.wall_us.div_ceil(1000),
            memory_kib: self.usage.peak_bytes >> 10,
            detail,
            runs: 1,
            diff,
            share: (0.0 < share && share < 1.0).then_some(share),
            cause: String::new(),
        };
        if verdict != Verdict::AC {
            hints.add_to(&mut outcome, slip);
        }
        Ok(outcome)
    }

    /// Measured use comes before how the program ended, since too much use is why many crash.
    fn excess(&self) -> Option<(Verdict, String)> {
        let (usage, limits) = (self.usage, self.rules.limits);
        Some(if usage.peak_bytes > limits.memory_mib << 20 {
            (
                Verdict::MLE,
                format!(
                    "it reached {}, over the limit of {} MiB",
                    mib(usage.peak_bytes),
                    limits.memory_mib
                ),
            )
        } else if self.traces.output.len() as u64 > limits.output_kib << 10 {
            (Verdict::OLE, format!("its output is over the limit of {} KiB", limits.output_kib))
        } else if usage.stop == Some(Stop::Output) || usage.met_file_limit {
            (Verdict::OLE, "it wrote too much, or too many files".to_owned())
        } else if usage.cpu_us > limits.time_ms * 1000 {
            let how = if usage.stop.is_some() { "stopped" } else { "it finished" };
            (Verdict::TLE, format!("{how} past the limit of {} ms", limits.time_ms))
        } else if usage.stop == Some(Stop::Wall) {
            (
                Verdict::TLE,
                format!(
                    "asleep or blocked: stopped after {} ms on the clock",
                    usage.wall_us / 1000
                ),
            )
        } else {
            return None;
        })
    }

    fn crash(&self) -> Option<(Verdict, String)> {
        Some(self.death(match self.usage.exit {
            _ if self.usage.stop == Some(Stop::Processes) => {
                "it started too many processes".to_owned()
            }
            Exit::Code(0) => return None,
            exit => ending(exit),
        }))
    }

    fn dead_thread(&self) -> Option<(Verdict, String)> {
        let has_died =
            !self.thread_failure.is_empty() && self.usage.messages.contains(self.thread_failure);
        has_died.then(|| self.death("a thread died of an exception".to_owned()))
    }

    /// MLE if it died for want of memory, and otherwise RE.
    fn death(&self, ending: String) -> (Verdict, String) {
        let usage = self.usage;
        let limit = self.rules.limits.memory_mib;
        if let Some(bytes) = usage.refused_bytes {
            return (
                Verdict::MLE,
                format!("it asked for {} at once, over the limit of {limit} MiB", mib(bytes)),
            );
        }
        if usage.exit == Exit::Signal(libc::SIGSEGV) && usage.stack_bytes > limit << 20 {
            return (
                Verdict::MLE,
                format!(
                    "its stack grew past {}, over the limit of {limit} MiB",
                    mib(usage.stack_bytes)
                ),
            );
        }
        if let Some(said) = self.out_of_memory.iter().find(|said| usage.messages.contains(*said)) {
            return (Verdict::MLE, format!("{said} within the limit of {limit} MiB"));
        }
        // Stack traces are indented, and the line that names the fault is not.
        let is_headline = |line: &&str| {
            line.starts_with(|c: char| !c.is_whitespace()) && !line.starts_with("note:")
        };
        let last_words = usage.messages.lines().rfind(is_headline);
        let last_words = last_words
            .map(|line| format!("; standard error ends: {}", excerpt(line.as_bytes(), 120)));
        (Verdict::RE, ending + &last_words.unwrap_or_default())
    }
}

pub fn ending(exit: Exit) -> String {
    let signal = match exit {
        Exit::Code(code) => return format!("exit code {code}"),
        Exit::Signal(signal) => signal,
    };
    let name = match signal {
        libc::SIGSEGV => "SIGSEGV (invalid memory access)",
        libc::SIGABRT => "SIGABRT (abort, a failed assert or an uncaught exception)",
        libc::SIGFPE => "SIGFPE (integer division by zero or overflow)",
        libc::SIGILL => "SIGILL (illegal instruction, often from a missing return)",
        libc::SIGBUS => "SIGBUS (invalid memory access)",
        libc::SIGTRAP => "SIGTRAP",
        libc::SIGKILL => "SIGKILL",
        libc::SIGTERM => "SIGTERM",
        libc::SIGALRM => "SIGALRM",
        libc::SIGPIPE => "SIGPIPE",
        _ => return format!("signal {signal}"),
    };
    name.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Limits;

    fn judged(change: impl FnOnce(&mut Usage)) -> Outcome {
        let limits = Limits::new(1000, 500);
        let rules =
            serde_json::json!({"name": "sum", "limits": limits, "io": "auto", "confined": true});
        let rules: Rules = serde_json::from_value(rules).unwrap();
        let mut usage = Usage {
            exit: Exit::Code(0),
            stop: None,
            cpu_us: 1_000_000,
            wall_us: 2_000_000,
            peak_bytes: 500 << 20,
            refused_bytes: None,
            stack_bytes: 0,
            met_file_limit: false,
            has_unseen_children: false,
            has_read_stdin: true,
            least_free_bytes: u64::MAX,
            file_events: Vec::new(),
            messages: String::new(),
        };
        change(&mut usage);
        let traces = Traces { output: b"3".to_vec(), ..Traces::default() };
        Facts {
            rules: &rules,
            usage: &usage,
            traces: &traces,
            out_of_memory: &[],
            thread_failure: "",
            clues: &Clues::default(),
        }
        .judge(|| Ok(Assessment::bare(1.0)))
        .unwrap()
    }

    #[test]
    fn the_limits_themselves_are_allowed_and_the_figures_agree_with_the_verdict() {
        assert_eq!(judged(|_| {}).verdict, Verdict::AC);
        let late = judged(|usage| usage.cpu_us += 1);
        assert_eq!((late.verdict, late.cpu_ms), (Verdict::TLE, 1001));
        assert_eq!(judged(|usage| usage.peak_bytes += 1024).verdict, Verdict::MLE);
    }

    #[test]
    fn a_refused_allocation_matters_only_to_a_program_that_dies() {
        assert_eq!(judged(|usage| usage.refused_bytes = Some(1 << 40)).verdict, Verdict::AC);
        assert_eq!(judged(|usage| usage.exit = Exit::Signal(libc::SIGABRT)).verdict, Verdict::RE);
        let both = judged(|usage| {
            (usage.exit, usage.refused_bytes) = (Exit::Signal(libc::SIGABRT), Some(1 << 40))
        });
        assert_eq!(both.verdict, Verdict::MLE);
    }
}
