//! Running a program on a point, and again when one run cannot settle the verdict.

use anyhow::Result;

use super::run_folder::RunFolder;
use super::verdict::{Facts, Outcome, Verdict, judge_static_data};
use super::{Io, Rules};
use crate::compile::Program;
use crate::problem::data::TestPoint;
use crate::sandbox::{Job, Quota, Sandbox, environment};

/// Alone, a run is stopped at this share of the time limit, and repeated if it ended before.
const STOP_PERCENT: u64 = 110;
const WALL_PERCENT: u64 = 300;
const MOST_RUNS: u32 = 3;
/// Files that are not the output, such as a debugging log, may grow this large.
const LEAST_FILE_BYTES: u64 = 64 << 20;

pub type Prepared = (RunFolder, Vec<u8>);

pub struct Run {
    pub outcome: Outcome,
    /// Whether it ended by itself, rather than being stopped.
    ended: bool,
}

impl Run {
    pub fn is_narrow_timeout(&self, stop_ms: u64) -> bool {
        self.outcome.verdict == Verdict::TLE && self.ended && self.outcome.cpu_ms <= stop_ms
    }
}

pub struct Runner<'a> {
    pub sandbox: &'a Sandbox,
    pub rules: &'a Rules,
}

impl Runner<'_> {
    pub fn prepare(&self, point: &TestPoint) -> Result<Prepared> {
        Ok((
            RunFolder::new(self.sandbox, self.rules, |file| point.input.copy_to(file).map(drop))?,
            point.answer.read()?,
        ))
    }

    pub fn best_run(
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

    pub fn run_once(
        &self,
        program: &Program,
        (run_folder, answer): &Prepared,
        stop_ms: u64,
    ) -> Result<Run> {
        let rules = self.rules;
        if let Some(outcome) = judge_static_data(program.static_bytes, rules) {
            return Ok(Run { outcome, ended: false });
        }
        let mut environment = environment(&program.search_path, &run_folder.folder);
        environment
            .extend(rules.io.is_online().then(|| ("ONLINE_JUDGE".to_owned(), "1".to_owned())));
        let usage = self.sandbox.run(&Job {
            command: program.command.clone(),
            environment,
            folder: run_folder.folder.clone(),
            readable: program.readable.clone(),
            stdin: (rules.io != Io::File).then(|| run_folder.input.clone()),
            stdout: Some(run_folder.stdout.clone()),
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
            traces: &run_folder.traces(rules)?,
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

    pub fn share_of_limit(&self, percent: u64) -> u64 {
        (self.rules.limits.time_ms * percent).div_ceil(100)
    }
}
