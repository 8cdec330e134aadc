//! Mistakes with `freopen` and file names, found by watching which files a program really opens.
//!
//! The smallest failed point is run once with its system calls watched. A suspicion is then tested
//! by one more run, for example with the input put under the name that the program tried.

use std::fs;

use anyhow::Result;

use super::diagnoser::{Diagnoser, Experiment};
use super::finding::{Diagnosis, Weight};
use crate::compile::Program;
use crate::files::{read_start, sha256};
use crate::judging::Cause;
use crate::judging::cause::OutputPlace;
use crate::judging::compare::is_blank;
use crate::judging::run_input::RunInput;
use crate::sandbox::{Exit, FileEvent, Purpose};
use crate::text::excerpt;

/// Returns whether the program misses its input or misplaces its output. It may still pass a point
/// by luck.
pub fn examine(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<bool> {
    if !diagnoser.judge.sandbox().is_supervised() {
        return Ok(false);
    }
    let point = diagnoser.failures[0].point;
    let case = RunInput::Point(point);
    let watched = diagnoser.run(program, case, 1, |job, _| job.purpose = Purpose::WatchingFiles)?;
    let watch = Watch { diagnoser, program, case, watched };
    let mut found: Vec<Diagnosis> =
        [watch.input()?, watch.output()].into_iter().flatten().collect();
    // If both calls of `freopen` are missing, the output's is named first.
    found.sort_by_key(|diagnosis| !matches!(diagnosis, Diagnosis::NeverOpensOutput { .. }));
    if found.is_empty() && watch.did_nothing() {
        found.push(Diagnosis::DidNothing);
    }
    if !found.is_empty() {
        diagnoser.found.retain(|finding| {
            !matches!(finding.diagnosis, Diagnosis::Observed(Cause::NoOutput(_) | Cause::Slip(_)))
        });
        let lost = diagnoser.lost(|_| true);
        diagnoser.found.extend(
            found.into_iter().map(|diagnosis| diagnosis.on(point.id).costing(lost.clone())),
        );
    }
    Ok(diagnoser.found.iter().any(|finding| finding.diagnosis.weight() == Weight::Pervasive))
}

/// One watched run, and the questions that it answers.
struct Watch<'a> {
    diagnoser: &'a Diagnoser<'a>,
    program: &'a Program,
    case: RunInput<'a>,
    watched: Experiment,
}

impl Watch<'_> {
    /// Each file that the program tried to open: its name, whether for writing, and whether it existed.
    fn opened(&self) -> impl Iterator<Item = (&str, bool, bool)> {
        self.program.opened(&self.watched.usage)
    }

    fn has_ended_well(&self) -> bool {
        self.watched.run.ended && self.watched.usage.exit == Exit::Code(0)
    }

    fn has_read_input(&self) -> bool {
        let input = self.diagnoser.judge.rules.input_name();
        self.watched.usage.has_read_stdin
            || self.opened().any(|(name, to_write, existed)| {
                name.eq_ignore_ascii_case(&input) && !to_write && existed
            })
    }

    fn did_nothing(&self) -> bool {
        let is_silent = is_blank(&self.watched.run_output.output)
            && self.watched.run_output.place == OutputPlace::Nowhere;
        self.has_ended_well()
            && is_silent
            && !self.has_read_input()
            && self.opened().next().is_none()
    }

    /// What went wrong with the input, if anything did.
    fn input(&self) -> Result<Option<Diagnosis>> {
        let rules = &self.diagnoser.judge.rules;
        let (input, output) = (rules.input_name(), rules.output_name());
        if rules.io.offers_input_file()
            && self.opened().any(|(name, to_write, _)| name == input && to_write)
        {
            return Ok(Some(Diagnosis::InputOpenedForWriting { file: input }));
        } else if self.has_read_input() {
            return Ok(self
                .reads_before_opening(&input)?
                .then_some(Diagnosis::ReadsBeforeOpening { file: input }));
        }
        let missed = self.opened().filter(|&(name, to_write, existed)| {
            !to_write && name != output && (!existed || name.starts_with('/'))
        });
        for (name, ..) in missed.take(2) {
            if self.depends_on(name)? {
                let right = rules.io.offers_input_file().then_some(input);
                return Ok(Some(Diagnosis::WrongInput {
                    tried: excerpt(name.as_bytes(), 80),
                    right,
                }));
            }
        }
        if rules.io.offers_stdin() {
            return Ok(None);
        }
        Ok(self
            .with_other_stdin()?
            .usage
            .has_read_stdin
            .then_some(Diagnosis::NeverOpensInput { file: input }))
    }

    /// Whether the program reads standard input before it calls `freopen`. It does if its behaviour
    /// depends on what is on standard input, which cannot matter once the file has replaced that.
    fn reads_before_opening(&self, input: &str) -> Result<bool> {
        let reopens = self.diagnoser.submission.text().contains("freopen")
            && self.opened().any(|(name, _, existed)| name == input && existed);
        if !reopens
            || self.diagnoser.judge.rules.io.offers_stdin() && !self.watched.usage.has_read_stdin
        {
            return Ok(false);
        }
        let runs = [&self.watched, &self.with_other_stdin()?];
        Ok(runs.iter().any(|run| run.usage.has_read_stdin)
            && behaviour(runs[0], input)? != behaviour(runs[1], input)?)
    }

    /// A run with standard input the other way round: holding the input if it was empty, and empty
    /// if it held the input.
    fn with_other_stdin(&self) -> Result<Experiment> {
        self.diagnoser.run(self.program, self.case, 1, |job, prepared| {
            job.stdin = job.stdin.take().xor(Some(prepared.folder.input.clone()))
        })
    }

    /// Whether the input, put under this name, changes what the program does.
    fn depends_on(&self, name: &str) -> Result<bool> {
        if name.contains('/') || name.is_empty() {
            // The input cannot be put at such a path, so go by the name alone.
            return Ok(self.has_ended_well() && name.to_lowercase().contains(".in"));
        }
        // If the copy fails the run is as before, and nothing is claimed.
        let given = self.diagnoser.run(self.program, self.case, 1, |job, prepared| {
            _ = fs::copy(&prepared.folder.input, job.folder.join(name))
        })?;
        Ok(behaviour(&given, name)? != behaviour(&self.watched, name)?)
    }

    /// What went wrong with the output, if anything did.
    fn output(&self) -> Option<Diagnosis> {
        // A program that crashed or was stopped may not have got as far as its output.
        if !self.has_ended_well() {
            return None;
        }
        let rules = &self.diagnoser.judge.rules;
        let (file, run_output) = (rules.output_name(), &self.watched.run_output);
        if is_blank(&run_output.output) && self.opens(&file, false) && !self.opens(&file, true) {
            return Some(Diagnosis::OutputOpenedForReading { file });
        }
        let is_cut_short =
            run_output.output.len() < self.watched.prepared.answer.trim_ascii().len();
        if is_cut_short && self.watched.usage.file_events.contains(&FileEvent::WroteToClosedStdout)
        {
            // A `freopen` that fails, as on `D:/sum.out`, closes standard output too.
            let failed = self.opened().find(|(name, to_write, _)| *to_write && name.contains('/'));
            return Some(match failed {
                Some((name, ..)) => Diagnosis::WrongOutput {
                    opened: excerpt(name.as_bytes(), 80),
                    right: rules.io.takes_output_file().then_some(file),
                },
                None => Diagnosis::WroteAfterClosing,
            });
        }
        match &run_output.place {
            OutputPlace::InOtherFile { file, wanted } => {
                Some(Diagnosis::WrongOutput { opened: file.clone(), right: wanted.clone() })
            }
            OutputPlace::OnStdout { .. } if !self.opens(&file, true) => {
                Some(Diagnosis::NeverOpensOutput { file })
            }
            _ => None,
        }
    }

    fn opens(&self, file: &str, for_writing: bool) -> bool {
        self.opened().any(|(name, to_write, _)| name == file && to_write == for_writing)
    }
}

/// All that a run did which can be seen from outside. Two runs are compared by it.
#[derive(PartialEq)]
struct Behaviour {
    exit: Exit,
    output_hash: String,
    /// `None` for a file that the program made unreadable.
    file_hashes: Vec<Option<String>>,
}

/// Leaves out the file called `apart_from`. It is `None` for a run that was stopped.
fn behaviour(run: &Experiment, apart_from: &str) -> Result<Option<Behaviour>> {
    if !run.run.ended {
        return Ok(None);
    }
    let mut file_hashes = Vec::new();
    for path in run.prepared.folder.files()? {
        if !path.ends_with(apart_from) && !path.is_symlink() && path.is_file() {
            file_hashes.push(read_start(&path, 1 << 20).ok().map(|bytes| sha256(&bytes)));
        }
    }
    Ok(Some(Behaviour {
        exit: run.usage.exit,
        output_hash: sha256(&run.run_output.output),
        file_hashes,
    }))
}
