//! Whether the program reads a local variable before it has set it.
//!
//! GCC 12 can fill such variables with zeros, or with a pattern of junk. If the program passes with the
//! zeros and fails with the junk, then their first value is what decides. An older GCC refuses the option,
//! and nothing is claimed.

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::{Diagnosis, line_in};
use crate::compile::{Build, Program};
use crate::judging::Verdict;

pub fn examine(diagnoser: &mut Diagnoser<'_>, build: &Build) -> Result<()> {
    let mut unexplained = diagnoser.unexplained().into_iter();
    let Some(failure) =
        unexplained.find(|failure| matches!(failure.outcome.verdict, Verdict::WA | Verdict::RE))
    else {
        return Ok(());
    };
    let Some(zeroed) = filled_with(diagnoser, "zero")? else { return Ok(()) };
    let Some(rescued) = diagnoser.rescued_by(&zeroed, failure)? else { return Ok(()) };
    let Some(junk) = filled_with(diagnoser, "pattern")? else { return Ok(()) };
    if diagnoser.is_rescued(&junk, failure)? {
        return Ok(());
    }
    let warning = build.message.lines().find(|line| line.ends_with("uninitialized]"));
    let line = warning.and_then(|warning| line_in(warning, diagnoser.submission));
    diagnoser.found.push(
        Diagnosis::Uninitialised
            .on(failure.point.id)
            .at(diagnoser.submission, line)
            .costing(rescued),
    );
    Ok(())
}

fn filled_with(diagnoser: &Diagnoser<'_>, filling: &str) -> Result<Option<Program>> {
    if !diagnoser.submission.language.is_c_family() {
        return Ok(None);
    }
    let option = format!("-ftrivial-auto-var-init={filling}");
    Ok(diagnoser
        .rebuild(diagnoser.submission.text(), |language| language.compile.push(option))?
        .program)
}
