//! Looking for the cause of lost marks. This happens after judging, and never changes a verdict.
//!
//! The result is a list of [`Finding`]s. A finding counts as a cause only if an experiment, or the
//! way that a run ended, ties it to lost points. Every entry gets a [`quick_diagnosis`], and
//! `--explain` adds the experiments of [`explain`]. Each file here holds one kind of experiment:
//!
//! | file | asks |
//! |---|---|
//! | `observed` | What do the verdicts and the compiler's warnings already show? |
//! | `compile_error` | Why does it not compile here? |
//! | `files` | Does it open the right files? |
//! | `interaction` | Why do it and the interactor wait for each other? |
//! | `timing` | How much time does it need? |
//! | `stability` | Does it print the same on each run? |
//! | `conversions` | Does it print a `long long` with `%d`? |
//! | `uninitialised` | Does it read a variable that it never set? |
//! | `faults` | Which sanitizer report, or which of the `patches`, explains a failure? |

mod compile_error;
mod conversions;
mod diagnoser;
mod faults;
mod files;
mod finding;
mod interaction;
mod observed;
mod operands;
mod patches;
mod sanitizer;
mod stability;
mod tally;
mod timing;
mod uninitialised;

use anyhow::Result;
use diagnoser::Diagnoser;
pub use finding::{Blocker, Diagnosis, Fault, Finding, Uncertainty, Weight};
pub use operands::Operands;

use crate::compile::{Build, Submission};
use crate::console::number_in;
use crate::judging::{Judge, Outcomes};
use crate::problem::data::TestSet;

/// Enough for a few runs at any usual limit.
const QUICK_DIAGNOSIS_SECONDS: u32 = 120;
/// How long `--explain` looks, for each program.
pub const USUAL_SECONDS: u32 = 30;

#[derive(Clone, Copy, Default, clap::Args)]
pub struct ExplainOptions {
    /// After judging, look for the cause of lost marks
    #[arg(long)]
    pub explain: bool,
    /// How long to look, for each program
    #[arg(long, value_name = "N", default_value_t = USUAL_SECONDS, requires = "explain", value_parser = number_in::<u32>(1..=u32::MAX.into()))]
    pub explain_seconds: u32,
}

/// Reports what the judged runs already show. If the program passed nothing, one more run checks
/// that it uses the right files.
pub fn quick_diagnosis(
    judge: &Judge,
    submission: &Submission,
    build: &Build,
    tests: &TestSet,
    outcomes: &Outcomes,
) -> Vec<Finding> {
    let mut diagnoser = Diagnoser::new(judge, submission, tests, outcomes, QUICK_DIAGNOSIS_SECONDS);
    observed::gather(&mut diagnoser, build);
    let stalled = diagnoser.lost(interaction::is_stalled);
    if !stalled.is_empty() {
        diagnoser.found.push(Finding::from(Diagnosis::PerhapsNoFlush).costing(stalled));
    }
    if outcomes.values().all(|outcome| outcome.credit() == 0.0) {
        // An experiment that fails only leaves the cause unknown. The verdicts stand.
        let _ = has_lost_its_files(&mut diagnoser, build);
    }
    tally::ordered(diagnoser.found, &tests.subtasks, outcomes)
}

/// Makes every experiment that fits, for up to `seconds`. An experiment's own failure becomes one
/// of the findings, because the verdicts stand without it.
pub fn explain(
    judge: &Judge,
    submission: &Submission,
    tests: &TestSet,
    outcomes: &Outcomes,
    seconds: u32,
) -> Vec<Finding> {
    let mut diagnoser = Diagnoser::new(judge, submission, tests, outcomes, seconds);
    if diagnoser.failures.is_empty() {
        return Vec::new();
    }
    let result = run_experiments(&mut diagnoser);
    let was_hurried = diagnoser.was_hurried();
    observed::add_endings(&mut diagnoser);
    observed::add_a_difference(&mut diagnoser);
    let ending = match result {
        Err(_) if diagnoser.is_out_of_time() => Some(Diagnosis::OutOfTime { seconds }),
        Err(error) => Some(Diagnosis::CutShort(crate::text::printable(&format!("{error:#}")))),
        Ok(()) if was_hurried => Some(Diagnosis::OutOfTime { seconds }),
        Ok(()) => diagnoser.found.is_empty().then_some(Diagnosis::NothingFound),
    };
    diagnoser.found.extend(ending.map(Finding::from));
    tally::ordered(diagnoser.found, &tests.subtasks, outcomes)
}

/// If the program never saw its input, its other failures mean nothing, so the search ends here.
fn has_lost_its_files(diagnoser: &mut Diagnoser<'_>, build: &Build) -> Result<bool> {
    match &build.program {
        Some(program) if has_run(diagnoser) && !diagnoser.judge.rules.interactive => {
            files::examine(diagnoser, program)
        }
        _ => Ok(false),
    }
}

/// False if the verdicts needed no run, as when the static data alone is over the memory limit.
fn has_run(diagnoser: &Diagnoser<'_>) -> bool {
    diagnoser.failures.first().is_some_and(|failure| failure.outcome.runs > 0)
}

/// The quick experiments come first, in case time runs out.
fn run_experiments(diagnoser: &mut Diagnoser<'_>) -> Result<()> {
    let build = diagnoser.judge.build(diagnoser.submission)?;
    observed::gather(diagnoser, &build);
    let Some(program) = &build.program else { return compile_error::examine(diagnoser, &build) };
    if !has_run(diagnoser) || has_lost_its_files(diagnoser, &build)? {
        return Ok(());
    }
    if diagnoser.judge.rules.interactive && interaction::examine(diagnoser, program)? {
        return Ok(());
    }
    observed::add_example(diagnoser, program)?;
    timing::examine(diagnoser, program)?;
    stability::examine(diagnoser, program)?;
    conversions::examine(diagnoser, &build)?;
    uninitialised::examine(diagnoser, &build)?;
    faults::examine(diagnoser)?;
    // Suspicions are only worth showing while some failure has no proven cause.
    if diagnoser.unexplained().is_empty() {
        diagnoser.found.retain(|finding| finding.diagnosis.weight() != Weight::Suspected);
    } else {
        observed::add_warnings(diagnoser, &build);
    }
    observed::renew_example(diagnoser, program)
}
