//! Running a program on a point, and again when one run cannot settle the verdict.

use anyhow::Result;

use super::case::{Case, Prepared};
use super::compare::{Assessment, compare, is_blank};
use super::run_folder::{RunFolder, Traces};
use super::verdict::{Facts, Outcome, Verdict, judge_static_data};
use super::{Judge, Rules};
use crate::compile::Program;
use crate::problem::Comparison;
use crate::sandbox::{Job, Quota, Usage};

/// Alone, a run is stopped at this share of the time limit, and repeated if it ended before.
const STOP_PERCENT: u64 = 110;
const WALL_PERCENT: u64 = 300;
const MOST_RUNS: u32 = 3;
/// Files that are not the output, such as a debugging log, may grow this large.
const LEAST_FILE_BYTES: u64 = 64 << 20;

pub struct Run {
    pub outcome: Outcome,
    /// Whether it ended by itself, rather than being stopped.
    pub ended: bool,
}

impl Run {
    pub fn is_narrow_timeout(&self, stop_ms: u64) -> bool {
        self.outcome.verdict == Verdict::TLE && self.ended && self.outcome.cpu_ms <= stop_ms
    }
}

/// One program on one case.
pub struct Runner<'a> {
    judge: &'a Judge,
    program: &'a Program,
    case: Case<'a>,
    /// With the case's own limits.
    rules: Rules,
}

impl<'a> Runner<'a> {
    pub fn new(judge: &'a Judge, program: &'a Program, case: Case<'a>) -> Self {
        let mut rules = judge.rules.clone();
        rules.limits = case.limits().over(rules.limits);
        Self { judge, program, case, rules }
    }

    pub fn prepare(&self) -> Result<Prepared> {
        self.case.prepare(self.judge)
    }

    pub fn best_run(&self, first: &Prepared) -> Result<Outcome> {
        let stop_ms = self.share_of_limit(STOP_PERCENT);
        let mut best = self.run_once(first, stop_ms)?;
        let mut runs = 1;
        while runs < MOST_RUNS && best.is_narrow_timeout(stop_ms) {
            let again = self.run_once(&self.prepare()?, stop_ms)?;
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

    pub fn run_once(&self, prepared: &Prepared, stop_ms: u64) -> Result<Run> {
        match judge_static_data(self.program.static_bytes, &self.rules) {
            Some(outcome) => Ok(Run { outcome, ended: false }),
            None => {
                self.run_job(&self.job(&prepared.folder, stop_ms), prepared).map(|(run, ..)| run)
            }
        }
    }

    /// Also returns what the verdict was drawn from.
    pub fn run_job(
        &self,
        job: &Job,
        Prepared { folder: run_folder, answer }: &Prepared,
    ) -> Result<(Run, Usage, Traces)> {
        let (rules, program, sandbox) = (&self.rules, self.program, self.judge.sandbox());
        let usage = sandbox.run(job)?;
        let traces = run_folder.traces(rules)?;
        let facts = Facts {
            rules,
            usage: &usage,
            traces: &traces,
            out_of_memory: &program.out_of_memory,
            thread_failure: &program.thread_failure,
            clues: &program.clues,
        };
        let outcome = facts.judge(|| self.assess(&traces, answer))?;
        if outcome.verdict != Verdict::AC {
            usage.ensure_fair(&job.folder, 1 << 20)?;
        }
        Ok((Run { outcome, ended: usage.stop.is_none() }, usage, traces))
    }

    pub fn job(&self, run_folder: &RunFolder, stop_ms: u64) -> Job {
        let Rules { limits, io, .. } = self.rules;
        let quota = Quota {
            cpu_ms: stop_ms,
            wall_ms: self.share_of_limit(WALL_PERCENT),
            memory_bytes: limits.memory_mib << 20,
            file_bytes: LEAST_FILE_BYTES.max((limits.output_kib << 10) + 1),
        };
        let mut job = self.program.job(self.judge.sandbox(), &run_folder.folder, quota);
        job.environment.extend(io.is_online().then(|| ("ONLINE_JUDGE".to_owned(), "1".to_owned())));
        job.stdin = io.offers_stdin().then(|| run_folder.input.clone());
        job.stdout = Some(run_folder.stdout.clone());
        job
    }

    fn assess(&self, traces: &Traces, answer: &[u8]) -> Result<Assessment> {
        let has_no_file = !self.rules.io.takes_stdout() && !traces.has_output_file;
        match &self.judge.task.comparison {
            Comparison::BuiltIn(mode) => Ok(compare(*mode, &traces.output, answer)),
            // Checkers are written for judges that never call them without an output file.
            Comparison::Checker(_) if has_no_file && !is_blank(answer) => Ok(Assessment::bare(0.0)),
            Comparison::Checker(source) => self.judge.checker(source)?.assess(
                self.judge.sandbox(),
                self.case,
                &traces.output,
                answer,
            ),
        }
    }

    pub fn share_of_limit(&self, percent: u64) -> u64 {
        (self.rules.limits.time_ms * percent).div_ceil(100)
    }
}
