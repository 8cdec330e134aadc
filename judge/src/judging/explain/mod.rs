//! Looking for the cause of lost marks, by experiments that come after judging and change nothing.

mod compile_error;
mod files;
mod sanitizer;
mod stability;
mod timing;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::case::{Case, Prepared};
use super::machine_lock::MachineLock;
use super::run_folder::Traces;
use super::runner::{Run, Runner};
use super::{Judge, Outcome, Verdict};
use crate::compile::{Build, Program, Submission};
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::language::Language;
use crate::sandbox::{Job, Usage};
use crate::text::{excerpt, printable};

const MOST_POINTS_TRIED: usize = 3;

/// Something that was observed. It is safe to print.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    pub kind: Kind,
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<u32>,
    /// Set by whoever knows the source's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source_line: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Fault,
    Optimisation,
    Unstable,
    Standard,
    NameClash,
    WindowsOnly,
    Files,
    Time,
    WaitsForInput,
    /// Nothing was found, or the search was cut short.
    Inconclusive,
}

impl Explanation {
    fn new(kind: Kind, text: &str) -> Self {
        Self { kind, text: printable(text), point: None, file: None, line: None, source_line: None }
    }

    fn on(self, point: &TestPoint) -> Self {
        Self { point: Some(point.id), ..self }
    }

    fn at(self, submission: &Submission, line: Option<usize>) -> Self {
        let text = line.and_then(|line| submission.text().lines().nth(line.checked_sub(1)?));
        Self {
            line,
            source_line: text.map(|text| excerpt(text.trim().replace('\t', " ").as_bytes(), 160)),
            ..self
        }
    }

    pub fn in_file(self, name: &str) -> Self {
        Self { file: self.line.map(|_| printable(name)), ..self }
    }

    /// `FILE:LINE: text (point N)`, as far as each is known.
    pub fn headline(&self) -> String {
        let place =
            self.file.as_ref().zip(self.line).map(|(file, line)| format!("{file}:{line}: "));
        let point = self.point.map(|point| format!(" (point {point})"));
        format!("{}{}{}", place.unwrap_or_default(), self.text, point.unwrap_or_default())
    }
}

#[derive(Clone, Copy, clap::Args)]
pub struct ExplainOptions {
    /// After judging, look for the cause of lost marks
    #[arg(long)]
    pub explain: bool,
    /// How long to look, for each program
    #[arg(long, value_name = "N", default_value_t = 30, requires = "explain", value_parser = clap::value_parser!(u32).range(1..))]
    pub explain_seconds: u32,
}

/// A failure here is reported among the findings, since the verdicts stand without it.
pub fn explain(
    judge: &Judge,
    submission: &Submission,
    tests: &TestSet,
    outcomes: &BTreeMap<u32, Outcome>,
    options: ExplainOptions,
) -> Vec<Explanation> {
    let mut failures: Vec<Failure<'_>> = tests
        .points
        .iter()
        .filter_map(|point| {
            let verdict = outcomes.get(&point.id)?.verdict;
            (verdict != Verdict::AC).then_some(Failure { point, verdict })
        })
        .collect();
    if failures.is_empty() {
        return Vec::new();
    }
    failures.sort_by_cached_key(|failure| {
        failure.point.input.path.metadata().map_or(0, |about| about.len())
    });
    let seconds = options.explain_seconds;
    let deadline = Instant::now() + Duration::from_secs(seconds.into());
    let mut inquiry = Inquiry { judge, submission, failures, deadline, found: Vec::new() };
    let ending = match inquiry.conduct() {
        Err(_) if Instant::now() >= deadline => Some(format!(
            "the search was cut short at its {seconds} s; --explain-seconds gives it more"
        )),
        Err(error) => Some(format!("the search was cut short: {error:#}")),
        Ok(()) => inquiry.found.is_empty().then(|| "no experiment found a cause".to_owned()),
    };
    inquiry.found.extend(ending.map(|text| Explanation::new(Kind::Inconclusive, &text)));
    inquiry.found
}

#[derive(Clone, Copy)]
struct Failure<'a> {
    point: &'a TestPoint,
    verdict: Verdict,
}

struct Inquiry<'a> {
    judge: &'a Judge,
    submission: &'a Submission,
    /// The smallest input first.
    failures: Vec<Failure<'a>>,
    deadline: Instant,
    found: Vec<Explanation>,
}

struct Experiment {
    run: Run,
    usage: Usage,
    traces: Traces,
    /// Holds the files that the run left.
    prepared: Prepared,
}

impl<'a> Inquiry<'a> {
    fn conduct(&mut self) -> Result<()> {
        let build = self.judge.build(self.submission)?;
        let Some(program) = &build.program else { return compile_error::examine(self, &build) };
        if self.judge.rules.limits.memory_mib << 20 < program.static_bytes {
            return Ok(());
        }
        // A program that never saw its input fails in ways that mean nothing.
        if files::examine(self, program)? {
            return Ok(());
        }
        sanitizer::examine(self, &build)?;
        stability::examine(self, program)?;
        timing::examine(self, program)
    }

    /// The smallest failing points, each verdict's first.
    fn points_to_try(&self) -> Vec<Failure<'a>> {
        let repeats = |at: usize| {
            self.failures[..at].iter().filter(|it| it.verdict == self.failures[at].verdict).count()
        };
        let mut order: Vec<usize> = (0..self.failures.len()).collect();
        order.sort_by_cached_key(|&at| repeats(at));
        order.into_iter().take(MOST_POINTS_TRIED).map(|at| self.failures[at]).collect()
    }

    fn remaining_ms(&self) -> Result<u64> {
        let remaining = self.deadline.saturating_duration_since(Instant::now()).as_millis() as u64;
        ensure!(Instant::now() < self.deadline, "no time is left");
        Ok(remaining + 1)
    }

    /// Builds the submission, or another text, with changed settings.
    fn rebuild(&self, text: &str, change: impl FnOnce(&mut Language)) -> Result<Build> {
        let mut language = self.submission.language.clone();
        change(&mut language);
        let stem = &self.judge.task.source_stem;
        let mut settings = self.judge.settings();
        settings.limits.compile_time_ms = settings.limits.compile_time_ms.min(self.remaining_ms()?);
        let lock = MachineLock::new(self.judge.compiler.cache_folder());
        let build = lock.together(|| {
            self.judge
                .compiler
                .build(&Submission::source(&language, text.to_owned(), stem), settings)
        })?;
        self.remaining_ms().map(|_| build)
    }

    /// One run, which may take `times` the time limit.
    fn run(
        &self,
        program: &Program,
        case: Case<'_>,
        times: u64,
        change: impl FnOnce(&mut Job),
    ) -> Result<Experiment> {
        let runner = Runner::new(self.judge, program, case);
        let prepared = runner.prepare()?;
        let mut job = runner.job(&prepared.folder, runner.share_of_limit(100 * times));
        job.quota.wall_ms = job.quota.wall_ms.max(2 * job.quota.cpu_ms).min(self.remaining_ms()?);
        change(&mut job);
        let (run, usage, traces) = MachineLock::new(self.judge.compiler.cache_folder())
            .together(|| runner.run_job(&job, &prepared))?;
        self.remaining_ms().map(|_| Experiment { run, usage, traces, prepared })
    }

    /// Whether GCC's options will be understood.
    fn is_c_family(&self) -> bool {
        self.submission
            .language
            .extensions
            .iter()
            .any(|extension| ["c", "cpp"].contains(&extension.as_str()))
    }
}

/// The line in `text`, after `NAME:` with the submission's name.
fn line_in(text: &str, submission: &Submission) -> Option<usize> {
    let name = format!("{}:", submission.file_name);
    let (start, rest) = text.split_once(&name)?;
    (start.is_empty() || start.ends_with([' ', '/']))
        .then(|| rest.split([':', ' ', ')']).next()?.parse().ok())?
}
