//! Running one program on one input, and again when one run cannot settle the verdict.
//!
//! A [`Runner`] lets the program go a little past the time limit. If it finishes within that margin,
//! the timeout may be noise, so [`Runner::best_run`] repeats the run and keeps the fastest.

use std::fs;

use anyhow::Result;

use super::cause::{Cause, OutputPlace};
use super::checker::{Checker, CheckerFailure};
use super::compare::{Assessment, is_blank};
use super::run_folder::{RunFolder, RunOutput};
use super::run_input::{Prepared, RunInput};
use super::verdict::{RunFacts, judge_output, judge_static_data, too_much_output};
use super::{Judge, Outcome, Rules, Verdict};
use crate::compile::{Program, SubmittedAnswer};
use crate::problem::data::with_plain_line_ends;
use crate::sandbox::{Exit, FirstToEnd, Interaction, Job, Purpose, Quota, Usage};

/// A run that has the machine to itself is stopped at this share of the time limit.
const STOP_PERCENT: u64 = 110;
/// The same for a run beside others, which slow it by sharing its caches. It also applies under a
/// limit that was only assumed, to show whether programs just miss that limit.
pub const LATE_STOP_PERCENT: u64 = 150;
/// The same for a setter who is choosing the limit.
const MEASURING_STOP_PERCENT: u64 = 200;
/// A run is stopped after this share of the time limit on the clock, however little CPU it used.
const WALL_PERCENT: u64 = 300;
const MAX_RUNS: u32 = 3;
/// Files that are not the output, such as a debugging log, may grow this large.
const MIN_FILE_BYTES: u64 = 64 << 20;

/// One finished run.
pub struct Run {
    pub outcome: Outcome,
    /// Whether it ended by itself, rather than being stopped.
    pub ended: bool,
    /// Whether the disk was nearly full meanwhile, perhaps because of another program.
    pub had_little_room: bool,
    /// The output that was compared. It is empty where the caller gets the output separately.
    pub output: Vec<u8>,
}

impl Run {
    /// Whether it finished by itself, but a little too late.
    pub fn is_narrow_timeout(&self, stop_ms: u64) -> bool {
        self.outcome.verdict == Verdict::TLE && self.ended && self.outcome.cpu_ms <= stop_ms
    }
}

/// One program on one case.
pub struct Runner<'a> {
    judge: &'a Judge,
    program: &'a Program,
    case: RunInput<'a>,
    /// The judge's rules, with this point's own limits.
    rules: Rules,
}

impl<'a> Runner<'a> {
    pub fn new(judge: &'a Judge, program: &'a Program, case: RunInput<'a>) -> Self {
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

    /// When the first run on a point is stopped.
    pub fn first_stop_ms(&self, is_beside_others: bool) -> u64 {
        self.share_of_limit(if self.judge.run_options.measures_slow_runs {
            MEASURING_STOP_PERCENT
        } else if is_beside_others || self.judge.task.origin.assumed.time {
            LATE_STOP_PERCENT
        } else {
            STOP_PERCENT
        })
    }

    /// Runs the program, up to three times if it narrowly misses the time limit.
    pub fn best_run(&self, first: &Prepared) -> Result<Run> {
        let stop_ms = self.share_of_limit(STOP_PERCENT);
        let mut best = self.run_once(first, self.first_stop_ms(false))?;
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

    /// One run, which is stopped after `stop_ms` of CPU time.
    ///
    /// A source that was saved in GBK has two builds, with its strings in UTF-8 and as saved. The
    /// data may be in either encoding, so if the first build fails, the better of the two counts.
    pub fn run_once(&self, prepared: &Prepared, stop_ms: u64) -> Result<Run> {
        if let Some(outcome) = self.outcome_without_a_run(&prepared.answer)? {
            return Ok(Run { outcome, ended: false, had_little_room: false, output: Vec::new() });
        }
        let (run, _, RunOutput { output, .. }) =
            self.run_job(&self.job(&prepared.folder, stop_ms), prepared)?;
        let run = Run { output, ..run };
        let as_saved = match &self.program.as_saved {
            Some(as_saved) if run.outcome.verdict != Verdict::AC => as_saved,
            _ => return Ok(run),
        };
        let other = Runner::new(self.judge, as_saved, self.case)
            .under(self.rules.clone())
            .run_once(&self.prepare()?, stop_ms)?;
        let had_little_room = run.had_little_room || other.had_little_room;
        let is_better =
            other.outcome.credit() > run.outcome.credit() || other.is_narrow_timeout(stop_ms);
        let better = if is_better { other } else { run };
        Ok(Run { had_little_room, ..better })
    }

    /// No run is needed if the static data is over the limit, or if the task is of answers only.
    fn outcome_without_a_run(&self, answer: &[u8]) -> Result<Option<Outcome>> {
        if let Some(outcome) = judge_static_data(self.program.static_bytes, &self.rules) {
            return Ok(Some(outcome));
        }
        match (&self.program.answers, self.case) {
            (Some(files), RunInput::Point(point)) => {
                self.judge_file(files.get(&point.id), answer).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Marks a file that was handed in for a task of answers only.
    fn judge_file(&self, file: Option<&SubmittedAnswer>, answer: &[u8]) -> Result<Outcome> {
        let Some(file) = file else {
            let cause = Cause::NoOutput(OutputPlace::NotHandedIn);
            return Ok(Outcome::without_a_run(Verdict::WA, vec![cause]));
        };
        let mut run_output = RunOutput::of(file.read()?);
        if let Some(cause) = too_much_output(&run_output, &self.rules) {
            return Ok(Outcome::without_a_run(Verdict::OLE, vec![cause]));
        }
        // The file may have been saved on Windows, so it is tidied as data is.
        if !self.judge.task.has_binary_data {
            run_output.output = with_plain_line_ends(run_output.output);
        }
        Ok(judge_output(&run_output, self.assess(&run_output.output, answer)?))
    }

    /// Runs a job and judges it. It also returns the measurements and the output, for experiments.
    pub fn run_job(
        &self,
        job: &Job,
        Prepared { folder: run_folder, answer }: &Prepared,
    ) -> Result<(Run, Usage, RunOutput)> {
        if let Some(interactor) = self.judge.interactor()?
            && !matches!(self.case, RunInput::Alone)
        {
            return self.run_interaction(job, interactor, answer);
        }
        let rules = &self.rules;
        let input_slip = self.offer_input_as_spelt(run_folder)?;
        let usage = self.judge.sandbox().run(job)?;
        let run_output =
            run_folder.run_output(rules, self.judge.run_options.forgives_case, answer)?;
        let facts = self.facts(&usage, &run_output);
        // Other judges never call a checker without an output file, so a checker may crash on that.
        let has_no_file =
            !rules.io.takes_stdout() && run_output.output_file.is_none() && !is_blank(answer);
        let mut outcome = facts.judge(|| {
            if has_no_file {
                Ok(Assessment::bare(0.0))
            } else {
                self.assess(&run_output.output, answer)
            }
        })?;
        if too_much_output(&run_output, rules).is_some() {
            require!(
                answer.len() < run_output.output.len(),
                "the answer itself is over the output limit of {} KiB; raise limits.output_kib",
                "答案本身就超过了 {} KiB 的输出限制；请调大 limits.output_kib",
                rules.limits.output_kib
            );
        } else if outcome.verdict != Verdict::AC {
            usage.ensure_fair(&job.folder, 1 << 20)?;
        }
        let right = rules.output_name();
        if let Some(cause) = input_slip {
            outcome.causes.push(cause);
        } else if let Some(used) = run_output.output_file.clone()
            && used != right
            && rules.io.takes_output_file()
        {
            outcome.causes.push(Cause::WrongCase { used, right });
        }
        let had_little_room = usage.had_little_room();
        Ok((
            Run { outcome, ended: usage.stop.is_none(), had_little_room, output: Vec::new() },
            usage,
            run_output,
        ))
    }

    /// A run whose output is not compared with anything. AC then only says that it ended well.
    pub fn run_unassessed(&self, purpose: Purpose) -> Result<(Outcome, Usage, RunOutput)> {
        let Prepared { folder, .. } = self.prepare()?;
        let job = Job { purpose, ..self.job(&folder, self.share_of_limit(STOP_PERCENT)) };
        let usage = self.judge.sandbox().run(&job)?;
        let run_output = folder.run_output(&self.rules, false, b"")?;
        let outcome = self.facts(&usage, &run_output).judge(|| Ok(Assessment::bare(1.0)))?;
        if outcome.verdict != Verdict::AC || usage.had_little_room() {
            usage.ensure_fair(&job.folder, 1 << 20)?;
        }
        Ok((outcome, usage, run_output))
    }

    /// Runs the program with the task's interactor.
    fn run_interaction(
        &self,
        job: &Job,
        interactor: &Checker,
        answer: &[u8],
    ) -> Result<(Run, Usage, RunOutput)> {
        let (sandbox, silence) = (self.judge.sandbox(), RunOutput::of(Vec::new()));
        let call = interactor.call(sandbox, self.case, b"", answer)?;
        // Each side may have to wait for the other, so its time on the clock covers the other's too.
        let (mut own, mut job) = (call.job.clone(), job.clone());
        job.quota.wall_ms += own.quota.cpu_ms;
        own.quota.wall_ms += 2 * job.quota.wall_ms;
        if job.purpose == Purpose::WatchingFiles {
            own.purpose = job.purpose;
        }
        let stops_program = interactor.rules().stops_program_with_interactor;
        // Once one side has ended, this says whether the verdict is known without the other.
        let is_decided = |first: FirstToEnd, usage: &Usage| match first {
            FirstToEnd::Interactor if stops_program => true,
            FirstToEnd::Interactor => !call.assessment(usage).is_ok_and(|said| said.share > 0.0),
            _ => self.facts(usage, &silence).failure().is_some(),
        };
        let Interaction { mut program, interactor, first } =
            sandbox.run_interaction(job.clone(), own, is_decided)?;
        if stops_program && first == FirstToEnd::Interactor {
            // We ended the program, so the way that it ended is not its fault. Its limits still count.
            program.exit = Exit::Code(0);
        }
        let outcome = self.facts(&program, &silence).judge_interaction(
            first,
            || self.counting_failure(call.assessment(&interactor)),
            |said| {
                let checked = self.assess(&call.output()?, answer)?;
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
        Ok((run, program, RunOutput { heard: interactor.said, ..silence }))
    }

    fn facts<'b>(&'b self, usage: &'b Usage, run_output: &'b RunOutput) -> RunFacts<'b> {
        let Program { out_of_memory, thread_failure, uses_i64d, .. } = self.program;
        RunFacts {
            rules: &self.rules,
            usage,
            run_output,
            out_of_memory,
            thread_failure,
            uses_i64d: *uses_i64d,
        }
    }

    /// Windows ignores letter case, so a pupil may open `Sum.in` and never notice. If that is
    /// forgiven, the input also gets each spelling that the source has, and the slip is returned.
    fn offer_input_as_spelt(&self, run_folder: &RunFolder) -> Result<Option<Cause>> {
        if !self.judge.run_options.forgives_case || !self.rules.io.offers_input_file() {
            return Ok(None);
        }
        let right = self.rules.input_name();
        let spellings = self.program.input_spellings(&right)?;
        // The disk itself may ignore case.
        for alias in spellings.iter().map(|name| run_folder.folder.join(name)) {
            if !alias.exists() {
                fs::hard_link(&run_folder.input, alias)?;
            }
        }
        if spellings.contains(&right) {
            return Ok(None);
        }
        Ok(spellings.first().map(|used| Cause::WrongCase { used: used.clone(), right }))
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
        if io.is_online() {
            job.environment.push(("ONLINE_JUDGE".to_owned(), "1".to_owned()));
        }
        job.stdin = io.offers_stdin().then(|| run_folder.input.clone());
        job.stdout = Some(run_folder.stdout.clone());
        job
    }

    fn assess(&self, output: &[u8], answer: &[u8]) -> Result<Assessment> {
        self.counting_failure(self.judge.assess(self.case, output, answer))
    }

    /// Turns a checker's failure into a 0, if the user asked for that.
    fn counting_failure(&self, assessment: Result<Assessment>) -> Result<Assessment> {
        assessment.or_else(|error| match error.downcast_ref::<CheckerFailure>() {
            Some(CheckerFailure { how, .. }) if self.judge.counts_checker_failure => {
                Ok(Assessment::wrong(Cause::CheckerFailed(how.clone())))
            }
            _ => Err(error),
        })
    }

    /// So many percent of the time limit, in milliseconds.
    pub fn share_of_limit(&self, percent: u64) -> u64 {
        (self.rules.limits.time_ms * percent).div_ceil(100)
    }
}
