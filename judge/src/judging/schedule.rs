//! Judging all the points of one submission.
//!
//! [`judge_alone`] serves `judge run`: one point after another, reported as each is known.
//! [`judge_in_parallel`] serves a contest, where other programs run at the same time. Neighbours can
//! slow a program or fill the disk, so any result that they may have caused is tried again alone.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError, mpsc};

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::checker::CheckerFailure;
use super::run_input::RunInput;
use super::runner::{LATE_STOP_PERCENT, Runner};
use super::subtask_statuses::{SubtaskStatuses, lost_points};
use super::{Cause, Judge, Outcome, Verdict};
use crate::compile::{Build, Submission};
use crate::message::Message;
use crate::problem::data::{TestPoint, TestSet};

/// The outcome of each point, by its number. A skipped point has none.
pub type Outcomes = BTreeMap<u32, Outcome>;

/// Judges the points in order with nothing else running, and reports each as it is known. A
/// skipped point gets no outcome.
pub fn judge_alone(
    judge: &Judge,
    build: &Build,
    tests: &TestSet,
    mut report: impl FnMut(u32, &Outcomes, &SubtaskStatuses<'_>) -> Result<()>,
) -> Result<Outcomes> {
    let Some(program) = &build.program else {
        // Damaged data is an error even if nothing runs.
        tests.digest()?;
        return Ok(not_compiled(build, tests));
    };
    std::thread::scope(|scope| {
        // A helper copies and hashes the next input, and clears up, while the program runs.
        let (ready, prepared) = mpsc::sync_channel(0);
        let (discard, used) = mpsc::channel();
        scope.spawn(move || {
            for point in &tests.points {
                if ready
                    .send(RunInput::Point(point).prepare(judge.sandbox(), &judge.rules))
                    .is_err()
                {
                    break;
                }
                used.try_iter().for_each(drop);
            }
            used.iter().for_each(drop);
        });
        let (mut outcomes, mut subtask_statuses) =
            (Outcomes::new(), SubtaskStatuses::new(&tests.subtasks));
        for (point, first) in tests.points.iter().zip(prepared) {
            let first = first?;
            if !is_skipped(judge, point, &subtask_statuses) {
                let outcome = match of_a_duplicate(point, tests, &outcomes) {
                    Some(outcome) => Ok(outcome),
                    None => Runner::new(judge, program, RunInput::Point(point))
                        .best_run(&first)
                        .map(|run| run.outcome),
                };
                let outcome = outcome.with_context(|| {
                    message!("point {} is not judged", "测试点 {} 未能评测", point.id)
                })?;
                subtask_statuses.record(point.id, outcome.credit());
                outcomes.insert(point.id, outcome);
            }
            report(point.id, &outcomes, &subtask_statuses)?;
            let _ = discard.send(first.folder);
        }
        Ok(outcomes)
    })
}

/// One submission's results.
pub struct Judged {
    pub build: Build,
    pub outcomes: Outcomes,
    /// The points on which the checker failed, and how.
    pub unjudged: BTreeMap<u32, Message>,
}

impl Judged {
    /// Fails if the checker failed on any point.
    pub fn all_outcomes(self) -> Result<Outcomes> {
        match self.unjudged.first_key_value() {
            Some((id, cause)) => fail!("point {id}: {cause}", "测试点 {id}：{cause}"),
            None => Ok(self.outcomes),
        }
    }
}

/// What the workers on one submission share.
struct Progress<'a> {
    outcomes: Outcomes,
    unjudged: BTreeMap<u32, Message>,
    subtask_statuses: SubtaskStatuses<'a>,
}

/// Builds a submission and judges every point, while other submissions may be judged too.
pub fn judge_in_parallel(
    judge: &Judge,
    submission: &Submission,
    tests: &TestSet,
) -> Result<Judged> {
    let lock = judge.machine_lock();
    let is_busy = || !lock.is_only_judge() || rayon::current_num_threads() > 1;
    let was_busy = is_busy();
    // A compiler that ran out of time beside others gets another try alone.
    let build = match lock.together(|| judge.build(submission)) {
        Ok(build) if !build.may_be_bad_luck => build,
        first if !was_busy && !is_busy() => first?,
        _ => lock.alone(|| judge.build(submission))?,
    };
    let Some(program) = &build.program else {
        return Ok(Judged {
            outcomes: not_compiled(&build, tests),
            build,
            unjudged: BTreeMap::new(),
        });
    };
    let progress = Mutex::new(Progress {
        outcomes: Outcomes::new(),
        unjudged: BTreeMap::new(),
        subtask_statuses: SubtaskStatuses::new(&tests.subtasks),
    });
    let known = || progress.lock().unwrap_or_else(PoisonError::into_inner);
    let points = tests.points_needed_first().into_iter();
    let points = points.filter(|point| !is_skipped(judge, point, &known().subtask_statuses));
    // Idle workers take over points, so that a contest does not end with one slow program on one core.
    points.par_bridge().try_for_each(|point| {
        let of_duplicate = of_a_duplicate(point, tests, &known().outcomes);
        let outcome = match of_duplicate {
            Some(outcome) => Ok(outcome),
            None => point_in_parallel(
                judge,
                &Runner::new(judge, program, RunInput::Point(point)),
                is_busy,
            ),
        };
        match outcome {
            Ok(outcome) => {
                known().subtask_statuses.record(point.id, outcome.credit());
                known().outcomes.insert(point.id, outcome);
            }
            Err(error) if error.is::<CheckerFailure>() => {
                known().unjudged.insert(point.id, Message::of(&error));
            }
            Err(error) => return Err(error.context(message!("point {}", "测试点 {}", point.id))),
        }
        Ok(())
    })?;
    let Progress { mut outcomes, mut unjudged, .. } =
        progress.into_inner().unwrap_or_else(PoisonError::into_inner);
    // A worker may have started a point just before it was lost. Drop that result, so that the
    // record does not depend on timing.
    if judge.run_options.skips_lost {
        for id in lost_points(&tests.subtasks, &outcomes) {
            outcomes.remove(&id);
            unjudged.remove(&id);
        }
    }
    Ok(Judged { build, outcomes, unjudged })
}

/// Judges one point beside other runs. A narrow timeout, a failure on a nearly full disk and an
/// error are each tried again alone.
fn point_in_parallel(
    judge: &Judge,
    runner: &Runner<'_>,
    is_busy: impl Fn() -> bool,
) -> Result<Outcome> {
    let lock = judge.machine_lock();
    let best_run = || runner.best_run(&runner.prepare()?).map(|run| run.outcome);
    if !is_busy() {
        let outcome = lock.together(best_run);
        // Another judge may have come meanwhile.
        if !is_busy() {
            return outcome;
        }
    }
    let (stop_ms, narrow_ms) =
        (runner.first_stop_ms(true), runner.share_of_limit(LATE_STOP_PERCENT));
    let run = match lock.together(|| runner.run_once(&runner.prepare()?, stop_ms)) {
        Ok(run) if run.is_narrow_timeout(narrow_ms) => run,
        Ok(run) if run.outcome.verdict == Verdict::AC || !run.had_little_room => {
            return Ok(run.outcome);
        }
        _ => return lock.alone(best_run),
    };
    let mut outcome = lock.alone(best_run)?;
    // If the run alone was stopped, the earlier run says more: it shows how long the program needs.
    if outcome.verdict == Verdict::TLE && outcome.runs == 1 {
        outcome = run.outcome;
    }
    outcome.causes.push(Cause::RunAlone);
    Ok(outcome)
}

fn is_skipped(judge: &Judge, point: &TestPoint, subtask_statuses: &SubtaskStatuses<'_>) -> bool {
    judge.run_options.skips_lost && subtask_statuses.is_lost(point.id)
}

/// A test that is listed in several subtasks need not run again.
fn of_a_duplicate(point: &TestPoint, tests: &TestSet, outcomes: &Outcomes) -> Option<Outcome> {
    tests.duplicates.get(&point.id).and_then(|first| outcomes.get(first)).cloned()
}

fn not_compiled(build: &Build, tests: &TestSet) -> Outcomes {
    tests.points.iter().map(|point| (point.id, Outcome::not_compiled(build))).collect()
}
