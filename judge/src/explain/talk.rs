//! What went wrong between a program and its interactor.

use anyhow::Result;

use super::finding::Diagnosis;
use super::inquiry::{Inquiry, JudgedPoint};
use crate::compile::Program;
use crate::judging::case::Case;
use crate::judging::{Cause, Outcome, Verdict};
use crate::sandbox::Purpose;
use crate::text::{decode_unmarked, excerpt};

const SHOWN_LINES: usize = 6;
/// It stands before the source, whose macros would otherwise reach it.
const UNBUFFERED_C: &str = "#include <stdio.h>
__attribute__((constructor)) static void route_unbuffer(void) { setvbuf(stdout, 0, _IONBF, 0); }\n";
const UNBUFFERED_CPP: &str = "#include <iostream>
static bool route_is_unbuffered = (std::cout << std::unitbuf, true);\n";

/// Returns whether the cause was found.
pub fn examine(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<bool> {
    let stalled = inquiry.failures.iter().find(|it| is_stalled(it.outcome)).copied();
    let JudgedPoint { point, .. } = stalled.unwrap_or(inquiry.failures[0]);
    let watched = inquiry
        .run(program, Case::Point(point), 3, |job, _| job.purpose = Purpose::WatchingFiles)?;
    if inquiry.judge.sandbox().is_supervised() {
        let [program, interactor] =
            [&watched.usage.said, &watched.traces.heard].map(|it| last_lines(it));
        inquiry.found.push(Diagnosis::LastLines { program, interactor }.on(point.id));
    }

    // A `freopen` costs every point.
    let mut opened = program.opened(&watched.usage).filter(|_| inquiry.passes.is_empty());
    if let Some((name, to_write, _)) =
        opened.find(|(name, ..)| name.ends_with(".in") || name.ends_with(".out"))
    {
        let name = excerpt(name.as_bytes(), 80);
        let diagnosis = match to_write {
            true => Diagnosis::WrongOutput { opened: name, right: None },
            false => Diagnosis::WrongInput { tried: name, right: None },
        };
        inquiry.found.push(diagnosis.on(point.id).costing(inquiry.lost(|_| true)));
        return Ok(true);
    }
    if stalled.is_none() {
        return Ok(false);
    }
    let changed = unbuffered(inquiry)?.map(|it| inquiry.run(&it, Case::Point(point), 3, |_, _| {}));
    let outcome = changed.transpose()?.map(|it| it.run.outcome).filter(|it| !is_stalled(it));
    let diagnosis = outcome.map(|it| Diagnosis::MissingFlush { passes: it.verdict == Verdict::AC });
    let is_found = diagnosis.is_some();
    let diagnosis = diagnosis.unwrap_or(Diagnosis::Observed(Cause::BothWait));
    inquiry.found.push(diagnosis.on(point.id).costing(inquiry.lost(is_stalled)));
    Ok(is_found)
}

pub fn is_stalled(outcome: &Outcome) -> bool {
    outcome.causes.contains(&Cause::BothWait)
}

/// The same program, with all that it prints sent at once.
fn unbuffered(inquiry: &Inquiry<'_>) -> Result<Option<Program>> {
    let (source, language) = (inquiry.submission.text(), &inquiry.submission.language);
    let build = match language.extensions.first().map(String::as_str) {
        Some("py") => inquiry.rebuild(source, |python| python.run.insert(1, "-u".to_owned()))?,
        Some("c" | "cpp") => {
            let streams = if source.contains("cout") { UNBUFFERED_CPP } else { "" };
            inquiry.rebuild(&format!("{UNBUFFERED_C}{streams}{source}"), |_| {})?
        }
        Some("pas") => {
            let flushing = "begin textrec(output).flushfunc := textrec(output).inoutfunc;";
            let Some(at) = main_block(source) else { return Ok(None) };
            inquiry.rebuild(&format!("{}{flushing}{}", &source[..at], &source[at + 5..]), |_| {})?
        }
        _ => return Ok(None),
    };
    Ok(build.program)
}

/// Where a Pascal program's last `begin` at the start of a line stands.
fn main_block(source: &str) -> Option<usize> {
    format!("\n{}", source.to_ascii_lowercase()).rfind("\nbegin")
}

fn last_lines(said: &[u8]) -> String {
    let text = decode_unmarked(said);
    let lines: Vec<&str> = text.lines().collect();
    let skipped = lines.len().saturating_sub(SHOWN_LINES);
    let shown = lines[skipped..].iter().map(|line| excerpt(line.as_bytes(), 80));
    (skipped > 0).then(|| "...".to_owned()).into_iter().chain(shown).collect::<Vec<_>>().join("\n")
}
