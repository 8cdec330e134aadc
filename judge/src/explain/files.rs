//! The files that a program really tries to open, and whether that is what cost the marks.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::finding::{Diagnosis, Weight};
use super::inquiry::{Experiment, Inquiry};
use crate::compile::Program;
use crate::files::{children, read_start, sha256};
use crate::judging::Cause;
use crate::judging::case::Case;
use crate::judging::cause::Whereabouts;
use crate::judging::compare::is_blank;
use crate::sandbox::{Exit, FileEvent, Purpose};
use crate::text::excerpt;

/// Returns whether its input or its output went astray. A point may be passed all the same, by luck.
pub fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<bool> {
    if !inquiry.judge.sandbox().is_supervised() {
        return Ok(false);
    }
    let point = inquiry.failures[0].point;
    let case = Case::Point(point);
    let watched = inquiry.run(program, case, 1, |job, _| job.purpose = Purpose::WatchingFiles)?;
    let watch = Watch { inquiry, program, case, watched };
    let found = [watch.input()?, watch.output()].into_iter().flatten();
    // The output's trouble comes first where both are a missing `freopen`.
    let mut found: Vec<Diagnosis> = found.collect();
    found.sort_by_key(|it| !matches!(it, Diagnosis::NeverOpensOutput { .. }));
    if found.is_empty() && watch.did_nothing() {
        found.push(Diagnosis::DidNothing);
    }
    if !found.is_empty() {
        inquiry.found.retain(|finding| {
            !matches!(finding.diagnosis, Diagnosis::Observed(Cause::NoOutput(_) | Cause::Slip(_)))
        });
        let lost = inquiry.lost(|_| true);
        inquiry.found.extend(
            found.into_iter().map(|diagnosis| diagnosis.on(point.id).costing(lost.clone())),
        );
    }
    Ok(inquiry.found.iter().any(|finding| finding.diagnosis.weight() == Weight::Pervasive))
}

struct Watch<'a> {
    inquiry: &'a Inquiry<'a>,
    program: &'a Program,
    case: Case<'a>,
    watched: Experiment,
}

impl Watch<'_> {
    fn opened(&self) -> impl Iterator<Item = (&str, bool, bool)> {
        self.program.opened(&self.watched.usage)
    }

    fn has_ended_well(&self) -> bool {
        self.watched.run.ended && self.watched.usage.exit == Exit::Code(0)
    }

    fn has_read_input(&self) -> bool {
        let input = self.inquiry.judge.rules.input_name();
        self.watched.usage.has_read_stdin
            || self.opened().any(|(name, to_write, existed)| {
                name.eq_ignore_ascii_case(&input) && !to_write && existed
            })
    }

    fn did_nothing(&self) -> bool {
        let is_silent = is_blank(&self.watched.traces.output)
            && self.watched.traces.whereabouts == Whereabouts::Nowhere;
        self.has_ended_well()
            && is_silent
            && !self.has_read_input()
            && self.opened().next().is_none()
    }

    fn input(&self) -> Result<Option<Diagnosis>> {
        let rules = &self.inquiry.judge.rules;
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

    /// Once `freopen` has put a file in its place, standard input can no longer matter.
    fn reads_before_opening(&self, input: &str) -> Result<bool> {
        let reopens = self.inquiry.submission.text().contains("freopen")
            && self.opened().any(|(name, _, existed)| name == input && existed);
        if !reopens
            || self.inquiry.judge.rules.io.offers_stdin() && !self.watched.usage.has_read_stdin
        {
            return Ok(false);
        }
        let runs = [&self.watched, &self.with_other_stdin()?];
        Ok(runs.iter().any(|run| run.usage.has_read_stdin)
            && run_options(runs[0], input) != run_options(runs[1], input))
    }

    /// A run with the input on standard input if it was not there, and otherwise without.
    fn with_other_stdin(&self) -> Result<Experiment> {
        self.inquiry.run(self.program, self.case, 1, |job, prepared| {
            job.stdin = job.stdin.take().xor(Some(prepared.folder.input.clone()))
        })
    }

    /// Whether the input, put under this name, changes what the program does.
    fn depends_on(&self, name: &str) -> Result<bool> {
        if name.contains('/') || name.is_empty() {
            // It cannot be put there, so only a name that is plainly an input's will do.
            return Ok(self.has_ended_well() && name.to_lowercase().contains(".in"));
        }
        // If the copy fails the run is as before, and nothing is claimed.
        let given = self.inquiry.run(self.program, self.case, 1, |job, prepared| {
            _ = fs::copy(&prepared.folder.input, job.folder.join(name))
        })?;
        Ok(run_options(&given, name) != run_options(&self.watched, name))
    }

    /// A program that crashed or was stopped may not have got as far as its output.
    fn output(&self) -> Option<Diagnosis> {
        let (file, traces) = (self.inquiry.judge.rules.output_name(), &self.watched.traces);
        let opens = |to_write: bool| self.opened().any(|it| it.0 == file && it.1 == to_write);
        let is_blank = is_blank(&traces.output);
        Some(match &traces.whereabouts {
            _ if !self.has_ended_well() => return None,
            _ if is_blank && opens(false) && !opens(true) => {
                Diagnosis::OutputOpenedForReading { file }
            }
            _ if self.watched.usage.file_events.contains(&FileEvent::WroteToClosedStdout)
                && traces.output.len() < self.watched.prepared.answer.trim_ascii().len() =>
            {
                // After a failed `freopen`, standard output is closed too.
                match self.opened().find(|(name, to_write, _)| *to_write && name.contains('/')) {
                    Some((name, ..)) => Diagnosis::WrongOutput {
                        opened: excerpt(name.as_bytes(), 80),
                        right: self.inquiry.judge.rules.io.takes_output_file().then_some(file),
                    },
                    None => Diagnosis::WroteAfterClosing,
                }
            }
            Whereabouts::InOtherFile { file, wanted } => {
                Diagnosis::WrongOutput { opened: file.clone(), right: wanted.clone() }
            }
            Whereabouts::OnStdout { .. } if !opens(true) => Diagnosis::NeverOpensOutput { file },
            _ => return None,
        })
    }
}

/// How a run ended and all that it wrote, apart from one file. `None` if it was stopped.
fn run_options(run: &Experiment, apart_from: &str) -> Option<(Exit, String, Vec<Option<String>>)> {
    let files = children(&run.prepared.folder.folder).unwrap_or_default();
    let written = files
        .iter()
        .filter(|path| !path.ends_with(apart_from) && !path.is_symlink() && path.is_file());
    let hash = |path: &Path| read_start(path, 1 << 20).ok().map(|bytes| sha256(&bytes));
    run.run.ended.then(|| {
        (run.usage.exit, sha256(&run.traces.output), written.map(|path| hash(path)).collect())
    })
}
