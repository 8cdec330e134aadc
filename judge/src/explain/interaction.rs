//! What went wrong between a program and its interactor.

use anyhow::Result;

use super::diagnoser::{Diagnoser, JudgedPoint};
use super::finding::Diagnosis;
use crate::compile::Program;
use crate::judging::run_input::RunInput;
use crate::judging::{Cause, Outcome, Verdict};
use crate::sandbox::{Purpose, Usage};
use crate::text::{decode_unmarked, excerpt};

const SHOWN_LINES: usize = 6;
/// Goes before the source, so that the source's macros do not change it.
const UNBUFFERED_C: &str = "#include <stdio.h>
__attribute__((constructor)) static void route_unbuffer(void) { setvbuf(stdout, 0, _IONBF, 0); }\n";
const UNBUFFERED_CPP: &str = "#include <iostream>
static bool route_is_unbuffered = (std::cout << std::unitbuf, true);\n";

/// Shows the end of the interaction, and tests for a `freopen` and for a missing flush. Returns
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

    let mut diagnosis = Diagnosis::Observed(Cause::BothWait);
    if let Some(unbuffered) = unbuffered(diagnoser)? {
        let outcome = diagnoser.run(&unbuffered, RunInput::Point(point), 3, |_, _| {})?.run.outcome;
        if !is_stalled(&outcome) {
            diagnosis = Diagnosis::MissingFlush { passes: outcome.verdict == Verdict::AC };
        }
    }
    let is_found = matches!(diagnosis, Diagnosis::MissingFlush { .. });
    diagnoser.found.push(diagnosis.on(point.id).costing(diagnoser.lost(is_stalled)));
    Ok(is_found)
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
