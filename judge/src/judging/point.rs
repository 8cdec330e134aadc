//! Running a program on a point, and again when one run cannot settle the verdict.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::mpsc;

use anyhow::Result;

use super::stage::Stage;
use super::turnstile::Turnstile;
use super::verdict::{Facts, Outcome, Verdict, judge_static_data};
use super::{Io, Judge, environment};
use crate::build::{Build, Program, Submission};
use crate::data::{TestPoint, TestSet};
use crate::sandbox::{Job, Quota};

/// Alone, a run is stopped at this share of the time limit, and repeated if it ended before.
const STOP_PERCENT: u64 = 110;
/// Beside other runs, which share its caches, a program may need this much more time.
const CROWDED_STOP_PERCENT: u64 = 150;
const WALL_PERCENT: u64 = 300;
const MOST_RUNS: u32 = 3;
/// Files that are not the output, such as a debugging log, may grow this large.
const LEAST_FILE_BYTES: u64 = 64 << 20;

type Prepared = (Stage, Vec<u8>);

struct Run {
    outcome: Outcome,
    /// Whether it ended by itself, rather than being stopped.
    ended: bool,
}

impl Run {
    fn is_narrow_timeout(&self, stop_ms: u64) -> bool {
        self.outcome.verdict == Verdict::TLE && self.ended && self.outcome.cpu_ms <= stop_ms
    }
}

impl Judge {
    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let prepare =
            || Ok((Stage::new(self, |file| Ok(file.write_all(input)?))?, answer.to_vec()));
        self.best_run(program, &prepare()?, prepare)
    }

    /// Judges the points in order with nothing else running, and reports each as it is known.
    pub(crate) fn judge_alone(
        &self,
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
                    if ready.send(self.prepare(point)).is_err() {
                        break;
                    }
                    used.try_iter().for_each(drop);
                }
                used.iter().for_each(drop);
            });
            for (point, first) in tests.points.iter().zip(prepared) {
                let first = first?;
                report(point.id, self.best_run(program, &first, || self.prepare(point))?)?;
                let _ = discard.send(first);
            }
            Ok(())
        })
    }

    /// Builds a submission and judges every point, beside other such work.
    pub(crate) fn judge_in_crowd(
        &self,
        submission: &Submission,
        tests: &TestSet,
    ) -> Result<(Build, BTreeMap<u32, Outcome>)> {
        let turnstile = Turnstile::new(self);
        let build = turnstile.together(|| self.build(submission))?;
        let outcomes = tests
            .points
            .iter()
            .map(|point| Ok((point.id, self.point_in_crowd(&build, point, &turnstile)?)));
        let outcomes = outcomes.collect::<Result<_>>()?;
        Ok((build, outcomes))
    }

    /// A timeout that the crowd may have caused is run again alone.
    fn point_in_crowd(
        &self,
        build: &Build,
        point: &TestPoint,
        turnstile: &Turnstile,
    ) -> Result<Outcome> {
        let Some(program) = &build.program else { return Ok(Outcome::not_compiled(build)) };
        let stop_ms = self.share_of_limit(CROWDED_STOP_PERCENT);
        let run = turnstile.together(|| self.run_once(program, &self.prepare(point)?, stop_ms))?;
        if !run.is_narrow_timeout(stop_ms) {
            return Ok(run.outcome);
        }
        let mut outcome = turnstile
            .alone(|| self.best_run(program, &self.prepare(point)?, || self.prepare(point)))?;
        outcome.remark("near the limit, so it was run again with nothing else running");
        Ok(outcome)
    }

    fn prepare(&self, point: &TestPoint) -> Result<Prepared> {
        Ok((Stage::new(self, |file| point.input.copy_to(file).map(drop))?, point.answer.read()?))
    }

    fn best_run(
        &self,
        program: &Program,
        first: &Prepared,
        prepare: impl Fn() -> Result<Prepared>,
    ) -> Result<Outcome> {
        let stop_ms = self.share_of_limit(STOP_PERCENT);
        let mut best = self.run_once(program, first, stop_ms)?;
        let mut runs = 1;
        while runs < MOST_RUNS && best.is_narrow_timeout(stop_ms) {
            let again = self.run_once(program, &prepare()?, stop_ms)?;
            runs += 1;
            if again.ended && again.outcome.cpu_ms < best.outcome.cpu_ms {
                best = again;
            }
        }
        if runs > 1 {
            best.outcome.runs = runs;
            best.outcome.remark(&format!(
                "best of {runs} runs, as the first was within 10% over the limit"
            ));
        }
        Ok(best.outcome)
    }

    fn run_once(&self, program: &Program, (stage, answer): &Prepared, stop_ms: u64) -> Result<Run> {
        let rules = &self.rules;
        if let Some(outcome) = judge_static_data(program.static_bytes, rules) {
            return Ok(Run { outcome, ended: false });
        }
        let mut environment = environment(&program.search_path, &stage.folder);
        environment
            .extend(rules.io.is_online().then(|| ("ONLINE_JUDGE".to_owned(), "1".to_owned())));
        let usage = self.sandbox.run(&Job {
            command: program.command.clone(),
            environment,
            folder: stage.folder.clone(),
            readable: program.readable.clone(),
            stdin: (rules.io != Io::File).then(|| stage.input.clone()),
            stdout: Some(stage.stdout.clone()),
            role: program.role,
            confined: rules.confined,
            quota: Quota {
                cpu_ms: stop_ms,
                wall_ms: self.share_of_limit(WALL_PERCENT),
                memory_bytes: rules.limits.memory_mib << 20,
                file_bytes: LEAST_FILE_BYTES.max((rules.limits.output_kib << 10) + 1),
            },
        })?;
        let facts = Facts {
            rules,
            usage: &usage,
            traces: &stage.traces(rules)?,
            answer,
            out_of_memory: &program.out_of_memory,
            named_files: &program.named_files,
        };
        let outcome = facts.judge();
        if outcome.verdict != Verdict::AC {
            self.sandbox.ensure_room()?;
        }
        Ok(Run { outcome, ended: usage.stop.is_none() })
    }

    fn share_of_limit(&self, percent: u64) -> u64 {
        (self.rules.limits.time_ms * percent).div_ceil(100)
    }
}
