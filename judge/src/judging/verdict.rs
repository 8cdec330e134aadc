//! The verdict on one run, as a pure function of what was measured.
//!
//! The first of these that holds decides: too much memory, too much output, too much time, a crash,
//! and then the assessment of the output. Limits come before crashes, because exceeding a limit is
//! why many programs crash.

use anyhow::Result;

use super::cause::{Cause, Ending};
use super::compare::{Assessment, is_blank};
use super::run_folder::RunOutput;
use super::{Outcome, Rules, Verdict};
use crate::sandbox::{Exit, FirstToEnd, Stop, Usage};
use crate::text::excerpt;

/// MLE for an executable whose static data alone is over the limit.
pub fn judge_static_data(bytes: u64, rules: &Rules) -> Option<Outcome> {
    let limit_mib = rules.limits.memory_mib;
    (bytes > limit_mib << 20).then(|| Outcome {
        memory_kib: bytes >> 10,
        ..Outcome::without_a_run(Verdict::MLE, vec![Cause::StaticData { bytes, limit_mib }])
    })
}

/// The verdict on an output alone.
pub fn judge_output(run_output: &RunOutput, assessment: Assessment) -> Outcome {
    if assessment.share == 0.0 && is_blank(&run_output.output) {
        return Outcome::without_a_run(
            Verdict::WA,
            vec![Cause::NoOutput(run_output.place.clone())],
        );
    }
    judge_share(assessment)
}

fn judge_share(Assessment { share, causes, diff }: Assessment) -> Outcome {
    let verdict = if share == 1.0 { Verdict::AC } else { Verdict::WA };
    Outcome {
        diff,
        share: (0.0 < share && share < 1.0).then_some(share),
        ..Outcome::without_a_run(verdict, causes)
    }
}

fn failed((verdict, cause): (Verdict, Cause)) -> Outcome {
    Outcome::without_a_run(verdict, vec![cause])
}

pub fn too_much_output(run_output: &RunOutput, rules: &Rules) -> Option<Cause> {
    let limit_kib = rules.limits.output_kib;
    (run_output.output.len() as u64 > limit_kib << 10).then_some(Cause::OutputLimit { limit_kib })
}

/// All that a verdict may depend on.
pub struct RunFacts<'a> {
    pub rules: &'a Rules,
    pub usage: &'a Usage,
    pub run_output: &'a RunOutput,
    /// What the language's runtime prints when it runs out of memory.
    pub out_of_memory: &'a [String],
    /// What it prints when a thread dies.
    pub thread_failure: &'a str,
    pub uses_i64d: bool,
}

impl RunFacts<'_> {
    /// The output is assessed only if the run itself was in order.
    pub fn judge(&self, assess: impl FnOnce() -> Result<Assessment>) -> Result<Outcome> {
        let mut outcome = match self.failure() {
            Some(failure) => failed(failure),
            None => match assess()? {
                // A runtime may outlive the thread that did the work, and still exit with 0.
                wrong if wrong.share < 1.0 && self.has_lost_a_thread() => {
                    failed(self.crash_verdict(Ending::ThreadDied))
                }
                assessment => judge_output(self.run_output, assessment),
            },
        };
        // On Linux, `%I64d` prints an `int` padded to 64 columns.
        let is_padded = || memchr::memmem::find(&self.run_output.output, &[b' '; 40]).is_some();
        if self.uses_i64d && outcome.verdict == Verdict::WA && is_padded() {
            outcome.causes.retain(|cause| !matches!(cause, Cause::Slip(_)));
            outcome.causes.push(Cause::I64d);
        }
        Ok(self.measured(outcome))
    }

    /// The verdict on an interactive run. Whichever side went wrong first decides it.
    ///
    /// For example, a program often crashes because the interactor has rejected it and left. That is
    /// WA and not RE. `interactor` gives the interactor's assessment, and `checker` may lower it.
    pub fn judge_interaction(
        &self,
        first: FirstToEnd,
        interactor: impl FnOnce() -> Result<Assessment>,
        checker: impl FnOnce(Assessment) -> Result<Assessment>,
    ) -> Result<Outcome> {
        let failure = match first {
            FirstToEnd::Neither => Some(self.excess().unwrap_or((Verdict::TLE, Cause::BothWait))),
            FirstToEnd::Program | FirstToEnd::Interactor => self.failure(),
        };
        if first != FirstToEnd::Interactor
            && let Some(failure) = failure
        {
            return Ok(self.measured(failed(failure)));
        }
        let mut said = interactor()?;
        let outcome = if said.share == 0.0 {
            if said.causes.is_empty() {
                said.causes.push(Cause::RejectedByInteractor);
            }
            judge_share(said)
        } else if let Some(failure) = failure {
            failed(failure)
        } else {
            judge_share(checker(said)?)
        };
        Ok(self.measured(outcome))
    }

    /// What is wrong with the run itself, whatever it printed.
    pub fn failure(&self) -> Option<(Verdict, Cause)> {
        self.excess().or_else(|| self.crash())
    }

    /// Adds the run's time and memory to an outcome.
    fn measured(&self, outcome: Outcome) -> Outcome {
        Outcome {
            cpu_ms: self.usage.cpu_us.div_ceil(1000),
            wall_ms: self.usage.wall_us.div_ceil(1000),
            memory_kib: self.usage.peak_bytes >> 10,
            runs: 1,
            ..outcome
        }
    }

    /// The first limit that the run exceeded.
    fn excess(&self) -> Option<(Verdict, Cause)> {
        let (usage, limits) = (self.usage, self.rules.limits);
        Some(if usage.peak_bytes > limits.memory_mib << 20 {
            let is_mostly_stack = 2 * usage.stack_bytes > usage.peak_bytes;
            (
                Verdict::MLE,
                Cause::Memory {
                    bytes: usage.peak_bytes,
                    limit_mib: limits.memory_mib,
                    is_mostly_stack,
                },
            )
        } else if let Some(cause) = too_much_output(self.run_output, self.rules) {
            (Verdict::OLE, cause)
        } else if usage.stop == Some(Stop::Output) || usage.met_file_limit {
            (Verdict::OLE, Cause::TooMuchWritten)
        } else if usage.cpu_us > limits.time_ms * 1000 {
            (
                Verdict::TLE,
                Cause::Time { limit_ms: limits.time_ms, was_stopped: usage.stop.is_some() },
            )
        } else if usage.stop == Some(Stop::Wall) {
            (Verdict::TLE, Cause::Asleep { wall_ms: usage.wall_us / 1000 })
        } else {
            return None;
        })
    }

    fn crash(&self) -> Option<(Verdict, Cause)> {
        Some(self.crash_verdict(match self.usage.exit {
            _ if self.usage.stop == Some(Stop::Processes) => Ending::TooManyProcesses,
            Exit::Code(0) => return None,
            exit => Ending::Exit(exit),
        }))
    }

    fn has_lost_a_thread(&self) -> bool {
        !self.thread_failure.is_empty() && self.usage.messages.contains(self.thread_failure)
    }

    /// The verdict on a crash: MLE if the program died for want of memory, and otherwise RE.
    fn crash_verdict(&self, ending: Ending) -> (Verdict, Cause) {
        let (usage, limit_mib) = (self.usage, self.rules.limits.memory_mib);
        if let Some(bytes) = usage.refused_bytes {
            return (Verdict::MLE, Cause::Allocation { bytes, limit_mib });
        }
        if usage.exit == Exit::Signal(libc::SIGSEGV) && usage.stack_bytes > limit_mib << 20 {
            return (Verdict::MLE, Cause::Stack { bytes: usage.stack_bytes, limit_mib });
        }
        if let Some(said) = self.out_of_memory.iter().find(|said| usage.messages.contains(*said)) {
            return (Verdict::MLE, Cause::RuntimeMemory { said: said.clone(), limit_mib });
        }
        // Stack traces are indented, and the line that names the fault is not.
        let is_headline = |line: &&str| {
            line.starts_with(|c: char| !c.is_whitespace()) && !line.starts_with("note:")
        };
        let last_words = usage.messages.lines().rfind(is_headline).unwrap_or_default();
        (Verdict::RE, Cause::Crash { ending, last_words: excerpt(last_words.as_bytes(), 120) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::Limits;

    fn judged(change: impl FnOnce(&mut Usage)) -> Outcome {
        let limits = Limits::new(1000, 500);
        let rules =
            serde_json::json!({"name": "sum", "limits": limits, "io": "auto", "confined": true});
        let rules: Rules = serde_json::from_value(rules).unwrap();
        let mut usage = Usage {
            exit: Exit::Code(0),
            stop: None,
            cpu_us: 1_000_000,
            wall_us: 2_000_000,
            peak_bytes: 500 << 20,
            refused_bytes: None,
            stack_bytes: 0,
            met_file_limit: false,
            has_unseen_children: false,
            has_read_stdin: true,
            min_free_bytes: u64::MAX,
            file_events: Vec::new(),
            said: Vec::new(),
            messages: String::new(),
        };
        change(&mut usage);
        let run_output = RunOutput::of(b"3".to_vec());
        RunFacts {
            rules: &rules,
            usage: &usage,
            run_output: &run_output,
            out_of_memory: &[],
            thread_failure: "",
            uses_i64d: false,
        }
        .judge(|| Ok(Assessment::bare(1.0)))
        .unwrap()
    }

    #[test]
    fn the_limits_themselves_are_allowed_and_the_figures_agree_with_the_verdict() {
        assert_eq!(judged(|_| {}).verdict, Verdict::AC);
        let late = judged(|usage| usage.cpu_us += 1);
        assert_eq!((late.verdict, late.cpu_ms), (Verdict::TLE, 1001));
        assert_eq!(judged(|usage| usage.peak_bytes += 1024).verdict, Verdict::MLE);
    }

    #[test]
    fn a_refused_allocation_matters_only_to_a_program_that_dies() {
        assert_eq!(judged(|usage| usage.refused_bytes = Some(1 << 40)).verdict, Verdict::AC);
        assert_eq!(judged(|usage| usage.exit = Exit::Signal(libc::SIGABRT)).verdict, Verdict::RE);
        let both = judged(|usage| {
            (usage.exit, usage.refused_bytes) = (Exit::Signal(libc::SIGABRT), Some(1 << 40))
        });
        assert_eq!(both.verdict, Verdict::MLE);
    }
}
