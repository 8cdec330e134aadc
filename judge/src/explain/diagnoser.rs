//! What every experiment works with: changed builds and changed runs, within one deadline.
//!
//! A [`Diagnoser`] holds one submission, its judged points, and the findings so far. Each experiment
//! is a function that takes it, calls [`rebuild`](Diagnoser::rebuild) or [`run`](Diagnoser::run), and
//! adds findings. Both calls fail once the deadline has passed, which ends the whole search.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::finding::{Finding, Weight};
use crate::compile::{Build, Program, Submission};
use crate::judging::run_folder::RunOutput;
use crate::judging::run_input::{Prepared, RunInput};
use crate::judging::runner::{Run, Runner};
use crate::judging::{Judge, Outcome, Outcomes, Verdict};
use crate::problem::Limits;
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::language::Language;
use crate::sandbox::{Job, Usage};

const MAX_POINTS_TRIED: usize = 3;

#[derive(Clone, Copy)]
pub struct JudgedPoint<'a> {
    pub point: &'a TestPoint,
    pub outcome: &'a Outcome,
}

pub struct Diagnoser<'a> {
    pub judge: &'a Judge,
    pub submission: &'a Submission,
    /// The smallest input comes first, here and in `passes`.
    pub failures: Vec<JudgedPoint<'a>>,
    pub passes: Vec<JudgedPoint<'a>>,
    pub found: Vec<Finding>,
    /// After this, only the experiments that may find a new cause are made.
    half_time: Instant,
    deadline: Instant,
    /// Whether an experiment was left out because half the time had gone.
    has_saved_time: Cell<bool>,
}

/// One run of an experiment.
pub struct Experiment {
    pub run: Run,
    pub usage: Usage,
    pub run_output: RunOutput,
    /// Holds the files that the run left.
    pub prepared: Prepared,
}

impl<'a> Diagnoser<'a> {
    pub fn new(
        judge: &'a Judge,
        submission: &'a Submission,
        tests: &'a TestSet,
        outcomes: &'a Outcomes,
        seconds: u32,
    ) -> Self {
        let judged = tests
            .points
            .iter()
            .filter_map(|point| Some(JudgedPoint { point, outcome: outcomes.get(&point.id)? }));
        let mut judged: Vec<JudgedPoint<'_>> = judged.collect();
        judged.sort_by_cached_key(|judged| {
            judged.point.input.path.metadata().map_or(0, |about| about.len())
        });
        let (passes, failures) =
            judged.into_iter().partition(|judged| judged.outcome.verdict == Verdict::AC);
        let time_allowed = Duration::from_secs(seconds.into());
        Self {
            judge,
            submission,
            failures,
            passes,
            found: Vec::new(),
            half_time: Instant::now() + time_allowed / 2,
            deadline: Instant::now() + time_allowed,
            has_saved_time: Cell::new(false),
        }
    }

    /// For building and running another source, such as a probe, within the same deadline.
    pub fn of<'b>(&'b self, submission: &'b Submission) -> Diagnoser<'b> {
        Diagnoser {
            submission,
            failures: Vec::new(),
            passes: Vec::new(),
            found: Vec::new(),
            has_saved_time: Cell::new(false),
            ..*self
        }
    }

    /// A few small failures, of as many different verdicts as possible: the smallest WA and the
    /// smallest RE come before the second WA. Only one TLE is taken, because each costs seconds.
    pub fn points_to_try(&self) -> Vec<JudgedPoint<'a>> {
        let mut seen_by_verdict: BTreeMap<Verdict, usize> = BTreeMap::new();
        let mut ranked = Vec::new();
        for &failure in &self.failures {
            let verdict = failure.outcome.verdict;
            let earlier = seen_by_verdict.entry(verdict).or_default();
            if *earlier == 0 || verdict != Verdict::TLE {
                ranked.push((*earlier, failure));
            }
            *earlier += 1;
        }
        ranked.sort_by_key(|(earlier, _)| *earlier);
        ranked.into_iter().take(MAX_POINTS_TRIED).map(|(_, failure)| failure).collect()
    }

    /// The failed points whose outcome `is_meant`.
    pub fn lost(&self, is_meant: impl Fn(&Outcome) -> bool) -> Vec<u32> {
        self.failures
            .iter()
            .filter(|failure| is_meant(failure.outcome))
            .map(|failure| failure.point.id)
            .collect()
    }

    /// Whether a cause has been proven for this failure.
    pub fn is_explained(&self, failure: JudgedPoint<'_>) -> bool {
        let mut causes =
            self.found.iter().filter(|finding| finding.diagnosis.weight() <= Weight::Proven);
        causes.any(|finding| finding.lost_points.contains(&failure.point.id))
    }

    pub fn unexplained(&self) -> Vec<JudgedPoint<'a>> {
        self.failures.iter().copied().filter(|failure| !self.is_explained(*failure)).collect()
    }

    /// Asked before an experiment that would only add more points to a known cause. It is false in
    /// the second half of the time, and `was_hurried` then reports that.
    pub fn has_time_to_spare(&self) -> bool {
        self.has_saved_time.set(Instant::now() >= self.half_time);
        !self.has_saved_time.get()
    }

    /// Whether something was left untried that a longer search would try.
    pub fn was_hurried(&self) -> bool {
        self.has_saved_time.get() && !self.unexplained().is_empty()
    }

    pub fn is_out_of_time(&self) -> bool {
        Instant::now() >= self.deadline
    }

    fn remaining_ms(&self) -> Result<u64> {
        ensure!(!self.is_out_of_time(), "no time is left");
        Ok(self.deadline.saturating_duration_since(Instant::now()).as_millis() as u64 + 1)
    }

    /// Builds the submission with another text, or with changed settings.
    pub fn rebuild(&self, text: &str, change: impl FnOnce(&mut Language)) -> Result<Build> {
        let mut changed = Submission {
            contents: text.into(),
            saved: Default::default(),
            fallback: None,
            ..self.submission.clone()
        };
        change(&mut changed.language);
        // Without a probe, a failed build is a result of the experiment, and no broken toolchain.
        changed.language.probe.clear();
        let mut settings = self.judge.settings();
        settings.limits.compile_time_ms = settings.limits.compile_time_ms.min(self.remaining_ms()?);
        let build =
            self.judge.machine_lock().together(|| self.judge.compiler.build(&changed, settings))?;
        self.remaining_ms().map(|_| build)
    }

    /// One run, which may take `times` the time limit. `change` may alter the job before it starts.
    pub fn run(
        &self,
        program: &Program,
        case: RunInput<'_>,
        times: u64,
        change: impl FnOnce(&mut Job, &Prepared),
    ) -> Result<Experiment> {
        self.run_with(Runner::new(self.judge, program, case), times, change)
    }

    fn run_with(
        &self,
        runner: Runner<'_>,
        times: u64,
        change: impl FnOnce(&mut Job, &Prepared),
    ) -> Result<Experiment> {
        let prepared = runner.prepare()?;
        let mut job = runner.job(&prepared.folder, runner.share_of_limit(100 * times));
        job.quota.wall_ms = job.quota.wall_ms.max(2 * job.quota.cpu_ms).min(self.remaining_ms()?);
        change(&mut job, &prepared);
        let (run, usage, run_output) =
            self.judge.machine_lock().together(|| runner.run_job(&job, &prepared))?;
        self.remaining_ms().map(|_| Experiment { run, usage, run_output, prepared })
    }

    /// If a patched program passes this failure, returns it and all other unexplained ones that it passes.
    pub fn rescued_by(
        &self,
        patched: &Program,
        failure: JudgedPoint<'_>,
    ) -> Result<Option<Vec<u32>>> {
        if !self.is_rescued(patched, failure)? {
            return Ok(None);
        }
        let mut rescued = vec![failure.point.id];
        for other in
            self.unexplained().into_iter().filter(|other| other.point.id != failure.point.id)
        {
            let is_worth_trying = match other.outcome.verdict {
                Verdict::TLE => failure.outcome.verdict == Verdict::TLE,
                verdict => verdict != Verdict::MLE,
            };
            if is_worth_trying && self.has_time_to_spare() && self.is_rescued(patched, other)? {
                rescued.push(other.point.id);
            }
        }
        Ok(Some(rescued))
    }

    /// Whether a patched program passes a point that the original failed.
    ///
    /// A patch may cost time and memory, so both limits are raised. But if the failure was a
    /// timeout, the time limit is halved, because a run near the limit may pass by chance.
    pub fn is_rescued(
        &self,
        changed: &Program,
        JudgedPoint { point, outcome }: JudgedPoint<'_>,
    ) -> Result<bool> {
        let mut rules = self.judge.rules.clone();
        let Limits { time_ms, memory_mib, .. } = point.limits.over(rules.limits);
        rules.limits.time_ms =
            if outcome.verdict == Verdict::TLE { time_ms.div_ceil(2) } else { 3 * time_ms };
        rules.limits.memory_mib = memory_mib.max(2048);
        let runner = Runner::new(self.judge, changed, RunInput::Point(point)).under(rules);
        Ok(self.run_with(runner, 1, |_, _| {})?.run.outcome.verdict == Verdict::AC)
    }
}
