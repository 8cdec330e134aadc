//! Judging all points of a task: alone on the machine, or beside other such work.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc;

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::case::{Case, Prepared};
use super::machine_lock::MachineLock;
use super::runner::Runner;
use super::{Judge, Outcome, Verdict};
use crate::compile::{Build, Submission};
use crate::problem::data::{TestPoint, TestSet};

/// Beside other runs, which share its caches, a program may need this much more time.
const CROWDED_STOP_PERCENT: u64 = 150;

/// Judges the points in order with nothing else running, and reports each as it is known.
pub fn judge_alone(
    judge: &Judge,
    build: &Build,
    tests: &TestSet,
    mut report: impl FnMut(u32, Outcome) -> Result<()>,
) -> Result<()> {
    let Some(program) = &build.program else {
        tests.digest()?;
        return tests
            .points
            .iter()
            .try_for_each(|point| report(point.id, Outcome::not_compiled(build)));
    };
    std::thread::scope(|scope| {
        // A helper copies and hashes the next inputs, and clears up, while the program runs.
        let (ready, prepared) = mpsc::sync_channel(2);
        let (discard, used) = mpsc::channel::<Prepared>();
        scope.spawn(move || {
            for point in &tests.points {
                if ready.send(Case::Point(point).prepare(judge)).is_err() {
                    break;
                }
                used.try_iter().for_each(drop);
            }
            used.iter().for_each(drop);
        });
        for (point, first) in tests.points.iter().zip(prepared) {
            let first = first?;
            let outcome = Runner::new(judge, program, Case::Point(point)).best_run(&first);
            report(
                point.id,
                outcome.with_context(|| format!("point {} is not judged", point.id))?,
            )?;
            let _ = discard.send(first);
        }
        Ok(())
    })
}

/// Builds a submission and judges every point, beside other such work.
pub fn judge_in_crowd(
    judge: &Judge,
    submission: &Submission,
    tests: &TestSet,
) -> Result<(Build, BTreeMap<u32, Outcome>)> {
    let machine_lock = MachineLock::new(judge.compiler.cache_folder());
    let build = machine_lock.together(|| judge.build(submission))?;
    // Idle workers take over points, so that one slow program does not end a contest on one core.
    let first_failed = AtomicU32::new(u32::MAX);
    let points = tests.points.par_iter().with_max_len(1);
    let outcomes: Vec<Result<(u32, Outcome)>> = points
        .filter(|point| point.id < first_failed.load(Ordering::Relaxed))
        .map(|point| {
            let outcome = point_in_crowd(judge, &build, point, &machine_lock)
                .inspect_err(|_| _ = first_failed.fetch_min(point.id, Ordering::Relaxed));
            Ok((point.id, outcome.with_context(|| format!("point {}", point.id))?))
        })
        .collect();
    Ok((build, outcomes.into_iter().collect::<Result<_>>()?))
}

/// A timeout that the crowd may have caused is run again alone.
fn point_in_crowd(
    judge: &Judge,
    build: &Build,
    point: &TestPoint,
    machine_lock: &MachineLock,
) -> Result<Outcome> {
    let Some(program) = &build.program else { return Ok(Outcome::not_compiled(build)) };
    let runner = Runner::new(judge, program, Case::Point(point));
    let stop_ms = runner.share_of_limit(CROWDED_STOP_PERCENT);
    let run = machine_lock.together(|| runner.run_once(&runner.prepare()?, stop_ms))?;
    if !run.is_narrow_timeout(stop_ms) {
        return Ok(run.outcome);
    }
    let mut outcome = machine_lock.alone(|| runner.best_run(&runner.prepare()?))?;
    // A run that was stopped does not tell how long the program needs.
    if outcome.verdict == Verdict::TLE && outcome.runs == 1 {
        outcome = run.outcome;
    }
    outcome.remark("near the limit, so it was run again with nothing else running");
    Ok(outcome)
}
