//! What went wrong between a program and its interactor.

use anyhow::Result;

use super::diagnoser::{Diagnoser, JudgedPoint};
use super::finding::{Blocker, Diagnosis, Finding, Weight};
use crate::compile::lexer::{tokens, with_words};
use crate::compile::{Program, Submission};
use crate::judging::run_input::RunInput;
use crate::judging::{Cause, Outcome, Verdict};
use crate::problem::data::TestPoint;
use crate::sandbox::{Purpose, Usage};
use crate::text::{decode_unmarked, excerpt};

const SHOWN_LINES: usize = 6;
const MAX_QUERY_BYTES: usize = 200;
/// An `fread` that returns whatever has come so far.
const EAGER_FREAD: &str = "#include <unistd.h>
#define route_fread(buffer, size, count, file) (read(0, buffer, (size) * (count)) / (size))\n";
/// Goes before the source, so that the source's macros do not change it.
const UNBUFFERED_C: &str = "#include <stdio.h>
__attribute__((constructor)) static void route_unbuffer(void) { setvbuf(stdout, 0, _IONBF, 0); }\n";
const UNBUFFERED_CPP: &str = "#include <iostream>
static bool route_is_unbuffered = (std::cout << std::unitbuf, true);\n";

/// Shows the end of the interaction, and looks for a `freopen` and for what stalls it. Returns
/// whether the cause was found.
pub fn examine(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<bool> {
    let stalled = diagnoser.failures.iter().find(|failure| is_stalled(failure.outcome)).copied();
    let JudgedPoint { point, .. } = stalled.unwrap_or(diagnoser.failures[0]);
    let watched = diagnoser
        .run(program, RunInput::Point(point), 3, |job, _| job.purpose = Purpose::WatchingFiles)?;
    if diagnoser.judge.sandbox().is_supervised() {
        let program = last_lines(&watched.usage.said);
        let interactor = last_lines(&watched.run_output.heard);
        diagnoser.found.push(Diagnosis::LastLines { program, interactor }.on(point.id));
    }

    // A `freopen` would cost every point, so it is no cause if any point passed.
    if diagnoser.passes.is_empty()
        && let Some(diagnosis) = opened_data_file(program, &watched.usage)
    {
        diagnoser.found.push(diagnosis.on(point.id).costing(diagnoser.lost(|_| true)));
        return Ok(true);
    }
    if stalled.is_none() {
        return Ok(false);
    }

    let finding = why_stalled(diagnoser, point, &watched.usage.said)?;
    let is_found = finding.diagnosis.weight() == Weight::Proven;
    diagnoser.found.push(finding.costing(diagnoser.lost(is_stalled)));
    Ok(is_found)
}

/// `said` is the end of what the program printed.
fn why_stalled(diagnoser: &Diagnoser<'_>, point: &TestPoint, said: &[u8]) -> Result<Finding> {
    let outcome_of = |program: &Program| -> Result<Outcome> {
        Ok(diagnoser.run(program, RunInput::Point(point), 3, |_, _| {})?.run.outcome)
    };
    let Some(unbuffered) = unbuffered(diagnoser)? else {
        return Ok(Diagnosis::PerhapsNoFlush.on(point.id));
    };
    let outcome = outcome_of(&unbuffered)?;
    if !is_stalled(&outcome) {
        return Ok(Diagnosis::MissingFlush { passes: outcome.verdict == Verdict::AC }.on(point.id));
    }
    for (blocker, line, text) in reading_patches(diagnoser.submission) {
        if let Some(patched) = diagnoser.rebuild(&text, |_| {})?.program
            && !is_stalled(&outcome_of(&patched)?)
        {
            return Ok(Diagnosis::NoFlushMissing(blocker)
                .on(point.id)
                .at(diagnoser.submission, Some(line)));
        }
    }
    // A program that has filled the pipe is stopped in the middle of a line too, but after far more.
    let last_line = said.rsplit(|byte| *byte == b'\n').next().unwrap_or_default();
    let is_unfinished =
        (1..=MAX_QUERY_BYTES).contains(&last_line.len()) && said.len() <= 4 * MAX_QUERY_BYTES;
    let blocker = if is_unfinished { Blocker::NoLineEnd } else { Blocker::Unknown };
    Ok(Diagnosis::NoFlushMissing(blocker).on(point.id))
}

/// For each way of reading that waits too long: its first line, and the source without it.
fn reading_patches(submission: &Submission) -> Vec<(Blocker, usize, String)> {
    let (source, mut patches) = (submission.text(), Vec::new());
    if !submission.language.is_c_family() {
        return patches;
    }
    let all = tokens(source);
    if let Some(call) = all.iter().find(|token| token.text == "fread") {
        let renamed =
            with_words(source, |_, _, word| (word == "fread").then(|| "route_fread".to_owned()));
        patches.push((Blocker::WholeBuffer, call.line, format!("{EAGER_FREAD}{renamed}")));
    }
    let (mut patched, mut first_line) = (source.to_owned(), None);
    for call in all.windows(3).filter(|call| call[0].text == "scanf") {
        let format = call[2].text;
        let trimmed = format.trim_end_matches('"').trim_end().trim_end_matches("\\n").trim_end();
        if format.starts_with('"') && trimmed.len() + 1 < format.len() {
            patched = patched.replace(&format!("({format}"), &format!("({trimmed}\""));
            first_line.get_or_insert(call[2].line);
        }
    }
    if let Some(line) = first_line {
        patches.push((Blocker::BlankInFormat, line, patched));
    }
    patches
}

/// An interactive program must use the standard streams, and never a file such as `guess.in`.
fn opened_data_file(program: &Program, usage: &Usage) -> Option<Diagnosis> {
    let mut opened = program.opened(usage);
    let (name, to_write, _) =
        opened.find(|(name, ..)| name.ends_with(".in") || name.ends_with(".out"))?;
    let name = excerpt(name.as_bytes(), 80);
    Some(if to_write {
        Diagnosis::WrongOutput { opened: name, right: None }
    } else {
        Diagnosis::WrongInput { tried: name, right: None }
    })
}

/// Whether the program and the interactor each waited for the other.
pub fn is_stalled(outcome: &Outcome) -> bool {
    outcome.causes.contains(&Cause::BothWait)
}

/// The same program, with all that it prints sent at once.
fn unbuffered(diagnoser: &Diagnoser<'_>) -> Result<Option<Program>> {
    let (source, language) = (diagnoser.submission.text(), &diagnoser.submission.language);
    let build = match language.extensions.first().map(String::as_str) {
        Some("py") => diagnoser.rebuild(source, |python| python.run.insert(1, "-u".to_owned()))?,
        Some("c" | "cpp") => {
            let streams = if source.contains("cout") { UNBUFFERED_CPP } else { "" };
            diagnoser.rebuild(&format!("{UNBUFFERED_C}{streams}{source}"), |_| {})?
        }
        Some("pas") => {
            let flushing = "begin textrec(output).flushfunc := textrec(output).inoutfunc;";
            let Some(at) = main_block(source) else { return Ok(None) };
            diagnoser
                .rebuild(&format!("{}{flushing}{}", &source[..at], &source[at + 5..]), |_| {})?
        }
        _ => return Ok(None),
    };
    Ok(build.program)
}

/// Where a Pascal program's main block starts: at the last `begin` that opens a line.
fn main_block(source: &str) -> Option<usize> {
    format!("\n{}", source.to_ascii_lowercase()).rfind("\nbegin")
}

fn last_lines(said: &[u8]) -> String {
    let text = decode_unmarked(said);
    let lines: Vec<&str> = text.lines().collect();
    let skipped = lines.len().saturating_sub(SHOWN_LINES);
    let mut shown = Vec::new();
    if skipped > 0 {
        shown.push("...".to_owned());
    }
    shown.extend(lines[skipped..].iter().map(|line| excerpt(line.as_bytes(), 80)));
    shown.join("\n")
}
