//! Looking for the cause of lost marks, after judging and without changing any of it.
//!
//! A [`Finding`] says only what its evidence shows, and must agree with how the real run ended.
//! Every entry gets a [`glance`], and `--explain` adds the experiments of [`explain`].

mod compile_error;
mod faults;
mod files;
mod finding;
mod inquiry;
mod observed;
mod sanitizer;
mod stability;
mod talk;
mod timing;

use anyhow::Result;
pub use finding::{Diagnosis, Doubt, Fault, Finding, Weight};
use inquiry::Inquiry;

use crate::compile::{Build, Submission};
use crate::judging::{Judge, Outcomes, Verdict};
use crate::problem::data::TestSet;

/// Enough for a few runs at any usual limit.
const GLANCE_SECONDS: u32 = 120;

#[derive(Clone, Copy, clap::Args)]
pub struct ExplainOptions {
    /// After judging, look for the cause of lost marks
    #[arg(long)]
    pub explain: bool,
    /// How long to look, for each program
    #[arg(long, value_name = "N", default_value_t = 30, requires = "explain", value_parser = clap::value_parser!(u32).range(1..))]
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
    // The verdicts stand without it.
    let _ = look_over(&mut inquiry, build);
    likeliest_first(inquiry.found)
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
    let result = conduct(&mut inquiry);
    observed::add_a_difference(&mut inquiry);
    let ending = match result {
        Err(_) if inquiry.is_out_of_time() => Some(Diagnosis::OutOfTime { seconds }),
        Err(error) => Some(Diagnosis::CutShort(crate::text::printable(&format!("{error:#}")))),
        Ok(()) => inquiry.found.is_empty().then_some(Diagnosis::NothingFound),
    };
    inquiry.found.extend(ending.map(Finding::from));
    likeliest_first(inquiry.found)
}

/// Returns whether that settles the matter.
fn look_over(inquiry: &mut Inquiry<'_>, build: &Build) -> Result<bool> {
    observed::gather(inquiry, build);
    let Some(program) = &build.program else { return Ok(false) };
    let has_run = inquiry.failures.first().is_some_and(|it| it.outcome.runs > 0);
    // A program that never saw its input fails in ways that mean nothing.
    Ok(!has_run || !inquiry.judge.rules.interactive && files::examine(inquiry, program)?)
}

fn conduct(inquiry: &mut Inquiry<'_>) -> Result<()> {
    let build = inquiry.judge.build(inquiry.submission)?;
    if look_over(inquiry, &build)? {
        return Ok(());
    }
    let Some(program) = &build.program else { return compile_error::examine(inquiry, &build) };
    observed::add_endings(inquiry);
    if inquiry.judge.rules.interactive {
        if talk::examine(inquiry, program)? {
            return Ok(());
        }
    } else if let Some(wrong) =
        inquiry.failures.iter().find(|it| it.outcome.verdict == Verdict::WA).copied()
    {
        observed::add_example(inquiry, program, wrong)?;
    }
    if faults::examine(inquiry)? {
        inquiry.found.retain(|it| {
            !matches!(it.diagnosis, Diagnosis::Observed(crate::judging::Cause::Crash { .. }))
        });
        return Ok(());
    }
    observed::add_warnings(inquiry, &build);
    stability::examine(inquiry, program)?;
    timing::examine(inquiry, program)
}

fn likeliest_first(mut found: Vec<Finding>) -> Vec<Finding> {
    found.sort_by_key(|finding| finding.diagnosis.weight());
    found
}
