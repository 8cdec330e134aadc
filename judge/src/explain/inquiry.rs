//! The means of every experiment: changed builds and changed runs, within a deadline.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::finding::{Finding, Weight};
use crate::compile::{Build, Program, Submission};
use crate::judging::case::{Case, Prepared};
use crate::judging::run_folder::Traces;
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

pub struct Inquiry<'a> {
    pub judge: &'a Judge,
    pub submission: &'a Submission,
    /// The smallest input first, here and in `passes`.
    pub failures: Vec<JudgedPoint<'a>>,
    pub passes: Vec<JudgedPoint<'a>>,
    pub found: Vec<Finding>,
    half_time: Instant,
    deadline: Instant,
    has_saved_time: Cell<bool>,
}

pub struct Experiment {
    pub run: Run,
    pub usage: Usage,
    pub traces: Traces,
    /// Holds the files that the run left.
    pub prepared: Prepared,
}

impl<'a> Inquiry<'a> {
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
        let [half_time, deadline] =
            [500, 1000].map(|ms| Instant::now() + seconds * Duration::from_millis(ms));
        let (found, has_saved_time) = Default::default();
        Self { judge, submission, failures, passes, found, half_time, deadline, has_saved_time }
    }

    /// Into another source, within the same deadline.
    pub fn of<'b>(&'b self, submission: &'b Submission) -> Inquiry<'b> {
        let (failures, passes, found, has_saved_time) = Default::default();
        Inquiry { submission, failures, passes, found, has_saved_time, ..*self }
    }

    /// The smallest failing points, each verdict's first. One timeout is dear enough.
    pub fn points_to_try(&self) -> Vec<JudgedPoint<'a>> {
        let mut counts = BTreeMap::new();
        let ranked = self.failures.iter().map(|it| {
            (*counts.entry(it.outcome.verdict).and_modify(|it| *it += 1).or_insert(0), *it)
        });
        let mut ranked: Vec<(u32, JudgedPoint<'a>)> =
            ranked.filter(|(rank, it)| *rank == 0 || it.outcome.verdict != Verdict::TLE).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().take(MAX_POINTS_TRIED).map(|(_, it)| it).collect()
    }

    /// The IDs of some of the failures.
    pub fn lost(&self, is_meant: impl Fn(&Outcome) -> bool) -> Vec<u32> {
        self.failures
            .iter()
            .filter(|failure| is_meant(failure.outcome))
            .map(|it| it.point.id)
            .collect()
    }

    /// Whether a cause has been proven for it.
    pub fn is_explained(&self, failure: JudgedPoint<'_>) -> bool {
        let mut causes =
            self.found.iter().filter(|finding| finding.diagnosis.weight() <= Weight::Proven);
        causes.any(|finding| finding.lost_points.contains(&failure.point.id))
    }

    pub fn unexplained(&self) -> Vec<JudgedPoint<'a>> {
        self.failures.iter().copied().filter(|failure| !self.is_explained(*failure)).collect()
    }

    /// For what only adds points to a cause that is known. A refusal is kept for `was_hurried`.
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
        // A failure here is an answer, and no sign of a broken toolchain.
        changed.language.probe.clear();
        let mut settings = self.judge.settings();
        settings.limits.compile_time_ms = settings.limits.compile_time_ms.min(self.remaining_ms()?);
        let build =
            self.judge.machine_lock().together(|| self.judge.compiler.build(&changed, settings))?;
        self.remaining_ms().map(|_| build)
    }

    /// One run, which may take `times` the time limit.
    pub fn run(
        &self,
        program: &Program,
        case: Case<'_>,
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
        let (run, usage, traces) =
            self.judge.machine_lock().together(|| runner.run_job(&job, &prepared))?;
        self.remaining_ms().map(|_| Experiment { run, usage, traces, prepared })
    }

    /// Whether a changed program passes. The change may cost it time and memory. After a timeout
    /// it must be quick instead, since a run near the limit passes by chance.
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
        let runner = Runner::new(self.judge, changed, Case::Point(point)).under(rules);
        Ok(self.run_with(runner, 1, |_, _| {})?.run.outcome.verdict == Verdict::AC)
    }
}
