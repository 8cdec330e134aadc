//! Looking for the cause of lost marks, after judging and without changing any of it.
//!
//! A [`Finding`] is a cause only if an experiment, or the way that a run ended, ties it to lost points.
//! Every entry gets a [`glance`], and `--explain` adds the experiments of [`explain`].

mod compile_error;
mod faults;
mod files;
mod finding;
mod inquiry;
mod mends;
mod observed;
mod sanitizer;
mod stability;
mod talk;
mod tally;
mod timing;

use anyhow::Result;
pub use finding::{Diagnosis, Doubt, Fault, Finding, Weight};
use inquiry::Inquiry;

use crate::compile::{Build, Submission};
use crate::console::number_in;
use crate::judging::{Judge, Outcomes};
use crate::problem::data::TestSet;

/// Enough for a few runs at any usual limit.
const GLANCE_SECONDS: u32 = 120;

#[derive(Clone, Copy, clap::Args)]
pub struct ExplainOptions {
    /// After judging, look for the cause of lost marks
    #[arg(long)]
    pub explain: bool,
    /// How long to look, for each program
    #[arg(long, value_name = "N", default_value_t = 30, requires = "explain", value_parser = number_in::<u32>(1..=u32::MAX.into()))]
    pub explain_seconds: u32,
}

/// What the judged runs show, and for a program that passed nothing, whether it used its files.
pub fn glance(
    judge: &Judge,
    submission: &Submission,
    build: &Build,
    tests: &TestSet,
    outcomes: &Outcomes,
) -> Vec<Finding> {
    let mut inquiry = Inquiry::new(judge, submission, tests, outcomes, GLANCE_SECONDS);
    observed::gather(&mut inquiry, build);
    if outcomes.values().all(|outcome| outcome.credit() == 0.0) {
        // The verdicts stand without it.
        let _ = has_lost_its_files(&mut inquiry, build);
    }
    tally::ordered(inquiry.found, &tests.subtasks, outcomes)
}

/// A failure here is reported among the findings, since the verdicts stand without it.
pub fn explain(
    judge: &Judge,
    submission: &Submission,
    tests: &TestSet,
    outcomes: &Outcomes,
    seconds: u32,
) -> Vec<Finding> {
    let mut inquiry = Inquiry::new(judge, submission, tests, outcomes, seconds);
    if inquiry.failures.is_empty() {
        return Vec::new();
    }
    let result = run_options(&mut inquiry);
    let was_hurried = inquiry.was_hurried();
    observed::add_endings(&mut inquiry);
    observed::add_a_difference(&mut inquiry);
    let ending = match result {
        Err(_) if inquiry.is_out_of_time() => Some(Diagnosis::OutOfTime { seconds }),
        Err(error) => Some(Diagnosis::CutShort(crate::text::printable(&format!("{error:#}")))),
        Ok(()) if was_hurried => Some(Diagnosis::OutOfTime { seconds }),
        Ok(()) => inquiry.found.is_empty().then_some(Diagnosis::NothingFound),
    };
    inquiry.found.extend(ending.map(Finding::from));
    tally::ordered(inquiry.found, &tests.subtasks, outcomes)
}

/// A program that never saw its input fails in ways that mean nothing.
fn has_lost_its_files(inquiry: &mut Inquiry<'_>, build: &Build) -> Result<bool> {
    match build.program.as_ref().filter(|_| has_run(inquiry) && !inquiry.judge.rules.interactive) {
        Some(program) => files::examine(inquiry, program),
        None => Ok(false),
    }
}

fn has_run(inquiry: &Inquiry<'_>) -> bool {
    inquiry.failures.first().is_some_and(|failure| failure.outcome.runs > 0)
}

/// The quick experiments come first, in case time runs out.
fn run_options(inquiry: &mut Inquiry<'_>) -> Result<()> {
    let build = inquiry.judge.build(inquiry.submission)?;
    observed::gather(inquiry, &build);
    let Some(program) = &build.program else { return compile_error::examine(inquiry, &build) };
    let is_interactive = inquiry.judge.rules.interactive;
    if !has_run(inquiry)
        || has_lost_its_files(inquiry, &build)?
        || is_interactive && talk::examine(inquiry, program)?
    {
        return Ok(());
    }
    observed::add_example(inquiry, program)?;
    timing::examine(inquiry, program)?;
    stability::examine(inquiry, program)?;
    faults::examine(inquiry)?;
    if inquiry.unexplained().is_empty() {
        inquiry.found.retain(|finding| finding.diagnosis.weight() != Weight::Suspected);
    } else {
        observed::add_warnings(inquiry, &build);
    }
    observed::renew_example(inquiry, program)
}
