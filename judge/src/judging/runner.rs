//! Running a program on a point, and again when one run cannot settle the verdict.

use std::fs;

use anyhow::Result;

use super::case::{Case, Prepared};
use super::cause::{Cause, Whereabouts};
use super::checker::{Checker, CheckerFailure};
use super::compare::{Assessment, is_blank};
use super::run_folder::{RunFolder, Traces};
use super::verdict::{Facts, judge_output, judge_static_data, too_much_output};
use super::{Judge, Outcome, Rules, Verdict};
use crate::compile::{HandedAnswer, Program};
use crate::problem::data::with_plain_line_ends;
use crate::sandbox::{First, Job, Purpose, Quota, Talk, Usage};

/// Alone, a run is stopped at this share of the time limit, and repeated if it ended before.
const STOP_PERCENT: u64 = 110;
/// Beside other runs, which share its caches, a program may need this much more time. Under a limit
/// that is only assumed it gets the same, to show whether it just misses that.
pub const LATE_STOP_PERCENT: u64 = 150;
const WALL_PERCENT: u64 = 300;
const MAX_RUNS: u32 = 3;
/// Files that are not the output, such as a debugging log, may grow this large.
const MIN_FILE_BYTES: u64 = 64 << 20;

pub struct Run {
    pub outcome: Outcome,
    /// Whether it ended by itself, rather than being stopped.
    pub ended: bool,
    /// Whether a neighbour may have filled the disk for a moment.
    pub had_little_room: bool,
    /// What was compared, where the run has not been taken apart for its traces.
    pub output: Vec<u8>,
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

    /// The same, with other files or limits.
    pub fn under(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    pub fn prepare(&self) -> Result<Prepared> {
        self.case.prepare(self.judge.sandbox(), &self.rules)
    }

    pub fn best_run(&self, first: &Prepared) -> Result<Run> {
        let stop_ms = self.share_of_limit(STOP_PERCENT);
        let first_percent =
            if self.judge.task.origin.assumed.time { LATE_STOP_PERCENT } else { STOP_PERCENT };
        let mut best = self.run_once(first, self.share_of_limit(first_percent))?;
        let mut runs = 1;
        while runs < MAX_RUNS && best.is_narrow_timeout(stop_ms) {
            let again = self.run_once(&self.prepare()?, stop_ms)?;
            runs += 1;
            if again.ended && again.outcome.cpu_ms < best.outcome.cpu_ms {
                best = again;
            }
        }
        if runs > 1 {
            best.outcome.runs = runs;
            best.outcome.causes.push(Cause::BestOf { runs });
        }
        Ok(best)
    }

    /// A source that was not saved as UTF-8 may be right in either encoding, as the data has it.
    pub fn run_once(&self, prepared: &Prepared, stop_ms: u64) -> Result<Run> {
        let unrun = |outcome: Outcome| Run {
            outcome,
            ended: false,
            had_little_room: false,
            output: Vec::new(),
        };
        if let Some(outcome) = judge_static_data(self.program.static_bytes, &self.rules) {
            return Ok(unrun(outcome));
        } else if let (Some(answers), Case::Point(point)) = (&self.program.answers, self.case) {
            return self.judge_file(answers.get(&point.id), &prepared.answer).map(unrun);
        }
        let (run, _, Traces { output, .. }) =
            self.run_job(&self.job(&prepared.folder, stop_ms), prepared)?;
        let run = Run { output, ..run };
        let Some(as_saved) =
            self.program.as_saved.as_ref().filter(|_| run.outcome.verdict != Verdict::AC)
        else {
            return Ok(run);
        };
        let other = Runner::new(self.judge, as_saved, self.case)
            .under(self.rules.clone())
            .run_once(&self.prepare()?, stop_ms)?;
        let had_little_room = run.had_little_room || other.had_little_room;
        let is_better =
            other.outcome.credit() > run.outcome.credit() || other.is_narrow_timeout(stop_ms);
        Ok(Run { had_little_room, ..if is_better { other } else { run } })
    }

    fn judge_file(&self, file: Option<&HandedAnswer>, answer: &[u8]) -> Result<Outcome> {
        let Some(file) = file else {
            return Ok(Outcome::without_a_run(
                Verdict::WA,
                vec![Cause::NoOutput(Whereabouts::NotHandedIn)],
            ));
        };
        let traces = Traces::of(file.read()?);
        Ok(match too_much_output(&traces, &self.rules) {
            Some(cause) => Outcome::without_a_run(Verdict::OLE, vec![cause]),
            // Such files are saved on all kinds of machine, as data is.
            None if self.judge.task.has_binary_data => {
                judge_output(&traces, self.assess(&traces.output, answer)?)
            }
            None => {
                let traces = Traces::of(with_plain_line_ends(traces.output));
                judge_output(&traces, self.assess(&traces.output, answer)?)
            }
        })
    }

    /// Also returns what the verdict was drawn from.
    pub fn run_job(
        &self,
        job: &Job,
        Prepared { folder: run_folder, answer }: &Prepared,
    ) -> Result<(Run, Usage, Traces)> {
        if let Some(interactor) =
            self.judge.interactor()?.filter(|_| !matches!(self.case, Case::Alone))
        {
            return self.talk(job, interactor, answer);
        }
        let rules = &self.rules;
        let input_slip = self.offer_input_as_spelt(run_folder)?;
        let usage = self.judge.sandbox().run(job)?;
        let traces = run_folder.traces(rules, self.judge.run_options.forgives_case, answer)?;
        let facts = self.facts(&usage, &traces);
        // Checkers are written for judges that never call them without an output file.
        let has_no_file =
            !rules.io.takes_stdout() && traces.output_file.is_none() && !is_blank(answer);
        let mut outcome = facts.judge(|| {
            if has_no_file {
                Ok(Assessment::bare(0.0))
            } else {
                self.assess(&traces.output, answer)
            }
        })?;
        if too_much_output(&traces, rules).is_some() {
            require!(
                answer.len() < traces.output.len(),
                "the answer itself is over the output limit of {} KiB; raise limits.output_kib",
                "答案本身就超过了 {} KiB 的输出限制；请调大 limits.output_kib",
                rules.limits.output_kib
            );
        } else if outcome.verdict != Verdict::AC {
            usage.ensure_fair(&job.folder, 1 << 20)?;
        }
        let output_slip = traces
            .output_file
            .clone()
            .filter(|used| *used != rules.output_name() && rules.io.takes_output_file());
        outcome.causes.extend(
            input_slip
                .or(output_slip.map(|used| Cause::WrongCase { used, right: rules.output_name() })),
        );
        let had_little_room = usage.had_little_room();
        Ok((
            Run { outcome, ended: usage.stop.is_none(), had_little_room, output: Vec::new() },
            usage,
            traces,
        ))
    }

    /// A run whose output nothing assesses, so that AC only says that it ended well.
    pub fn run_unassessed(&self, purpose: Purpose) -> Result<(Outcome, Usage, Traces)> {
        let Prepared { folder, .. } = self.prepare()?;
        let job = Job { purpose, ..self.job(&folder, self.share_of_limit(STOP_PERCENT)) };
        let usage = self.judge.sandbox().run(&job)?;
        let traces = folder.traces(&self.rules, false, b"")?;
        let outcome = self.facts(&usage, &traces).judge(|| Ok(Assessment::bare(1.0)))?;
        if outcome.verdict != Verdict::AC || usage.had_little_room() {
            usage.ensure_fair(&job.folder, 1 << 20)?;
        }
        Ok((outcome, usage, traces))
    }

    fn talk(&self, job: &Job, interactor: &Checker, answer: &[u8]) -> Result<(Run, Usage, Traces)> {
        let (sandbox, silence) = (self.judge.sandbox(), Traces::of(Vec::new()));
        let call = interactor.call(sandbox, self.case, b"", answer)?;
        // Each waits for as long as the other may take.
        let (mut own, mut job) = (call.job.clone(), job.clone());
        job.quota.wall_ms += own.quota.cpu_ms;
        own.quota.wall_ms += 2 * job.quota.wall_ms;
        if job.purpose == Purpose::WatchingFiles {
            own.purpose = job.purpose;
        }
        let is_decided = |first: First, usage: &Usage| match first {
            First::Interactor => !call.assessment(usage).is_ok_and(|said| said.share > 0.0),
            _ => self.facts(usage, &silence).failure().is_some(),
        };
        let Talk { program, interactor, first } = sandbox.talk(job.clone(), own, is_decided)?;
        let outcome = self.facts(&program, &silence).judge_talk(
            first,
            || self.counting_failure(call.assessment(&interactor)),
            |said| {
                let checked = self.assess(&call.output(), answer)?;
                Ok(if checked.share < said.share { checked } else { said })
            },
        )?;
        if outcome.verdict != Verdict::AC {
            program.ensure_fair(&job.folder, 1 << 20)?;
        }
        let run = Run {
            outcome,
            ended: program.stop.is_none(),
            had_little_room: program.had_little_room(),
            output: Vec::new(),
        };
        Ok((run, program, Traces { heard: interactor.said, ..silence }))
    }

    fn facts<'b>(&'b self, usage: &'b Usage, traces: &'b Traces) -> Facts<'b> {
        let Program { out_of_memory, thread_failure, uses_i64d, .. } = self.program;
        Facts {
            rules: &self.rules,
            usage,
            traces,
            out_of_memory,
            thread_failure,
            uses_i64d: *uses_i64d,
        }
    }

    /// Windows ignores a name's letter case, so the input also gets the spellings that the program has.
    fn offer_input_as_spelt(&self, run_folder: &RunFolder) -> Result<Option<Cause>> {
        if !self.judge.run_options.forgives_case || !self.rules.io.offers_input_file() {
            return Ok(None);
        }
        let right = self.rules.input_name();
        let spellings = self.program.input_spellings(&right);
        // The disk itself may ignore case.
        for alias in
            spellings.iter().map(|name| run_folder.folder.join(name)).filter(|it| !it.exists())
        {
            fs::hard_link(&run_folder.input, alias)?;
        }
        let used = spellings.first().filter(|_| !spellings.contains(&right)).cloned();
        Ok(used.map(|used| Cause::WrongCase { used, right }))
    }

    pub fn job(&self, run_folder: &RunFolder, stop_ms: u64) -> Job {
        let Rules { limits, io, .. } = self.rules;
        let quota = Quota {
            cpu_ms: stop_ms,
            wall_ms: self.share_of_limit(WALL_PERCENT),
            memory_bytes: limits.memory_mib << 20,
            file_bytes: MIN_FILE_BYTES.max((limits.output_kib << 10) + 1),
        };
        let mut job = self.program.job(self.judge.sandbox(), &run_folder.folder, quota);
        job.environment.extend(io.is_online().then(|| ("ONLINE_JUDGE".to_owned(), "1".to_owned())));
        job.stdin = io.offers_stdin().then(|| run_folder.input.clone());
        job.stdout = Some(run_folder.stdout.clone());
        job
    }

    fn assess(&self, output: &[u8], answer: &[u8]) -> Result<Assessment> {
        self.counting_failure(self.judge.assess(self.case, output, answer))
    }

    fn counting_failure(&self, assessment: Result<Assessment>) -> Result<Assessment> {
        assessment.or_else(|error| match error.downcast_ref::<CheckerFailure>() {
            Some(CheckerFailure { how, .. }) if self.judge.counts_checker_failure => {
                Ok(Assessment::wrong(Cause::CheckerFailed(how.clone())))
            }
            _ => Err(error),
        })
    }

    pub fn share_of_limit(&self, percent: u64) -> u64 {
        (self.rules.limits.time_ms * percent).div_ceil(100)
    }
}
