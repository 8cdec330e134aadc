//! Whether `printf` or `scanf` is given `%d` for a `long long`, or `%lld` for an `int`.
//!
//! The compiler's warnings say where. They are a cause if the program passes once they are all corrected.

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::{Diagnosis, line_in};
use crate::compile::Build;
use crate::judging::Verdict;

/// One of the compiler's warnings.
struct Mismatch {
    line: usize,
    /// Which argument of the call it is, from 1.
    argument: usize,
    is_long: bool,
}

pub fn examine(diagnoser: &mut Diagnoser<'_>, build: &Build) -> Result<()> {
    let submission = diagnoser.submission;
    let warnings = build.message.lines();
    let mismatches: Vec<Mismatch> =
        warnings.filter_map(|warning| mismatch(warning, line_in(warning, submission)?)).collect();
    let mut unexplained = diagnoser.unexplained().into_iter();
    let failure =
        unexplained.find(|failure| matches!(failure.outcome.verdict, Verdict::WA | Verdict::RE));
    let (Some(first), Some(failure)) = (mismatches.first(), failure) else { return Ok(()) };

    let mut lines: Vec<String> = submission.text().lines().map(str::to_owned).collect();
    for mismatch in &mismatches {
        if let Some(line) = lines.get_mut(mismatch.line - 1) {
            correct(line, mismatch);
        }
    }
    let Some(corrected) = diagnoser.rebuild(&lines.join("\n"), |_| {})?.program else {
        return Ok(());
    };
    if let Some(rescued) = diagnoser.rescued_by(&corrected, failure)? {
        let finding = Diagnosis::WrongConversion { is_long: first.is_long }.on(failure.point.id);
        diagnoser.found.push(finding.at(submission, Some(first.line)).costing(rescued));
    }
    Ok(())
}

/// Reads `format '%d' expects argument of type 'int', but argument 2 has type 'long long int'`.
fn mismatch(warning: &str, line: usize) -> Option<Mismatch> {
    let (expected, rest) =
        warning.split_once("warning: format ")?.1.split_once(", but argument ")?;
    let (argument, given) = rest.split_once(" has type ")?;
    let is_long = given.contains("long");
    let is_about_width =
        expected.contains("int") && given.contains("int") && expected.contains("long") != is_long;
    (is_about_width && line > 0).then_some(Mismatch {
        line,
        argument: argument.parse().ok()?,
        is_long,
    })
}

/// Corrects the conversion in each call on the line, since the warning does not say which call it means.
/// A wrong guess only makes the experiment fail.
fn correct(line: &mut String, mismatch: &Mismatch) {
    let (wrong, right) = if mismatch.is_long { ("%d", "%lld") } else { ("%lld", "%d") };
    let mut calls: Vec<usize> =
        line.match_indices("printf").chain(line.match_indices("scanf")).map(|(at, _)| at).collect();
    calls.sort_unstable();
    for call in calls.into_iter().rev() {
        // The format is the first argument of `printf`, and the second of `fprintf` and `sprintf`.
        let format_argument = if line[..call].ends_with(['f', 's']) { 2 } else { 1 };
        let index = mismatch.argument.saturating_sub(format_argument + 1);
        let end = line[call..].find(';').map_or(line.len(), |length| call + length);
        if let Some((at, _)) = line[call..end].match_indices('%').nth(index)
            && line[call + at..].starts_with(wrong)
        {
            line.replace_range(call + at..call + at + wrong.len(), right);
        }
    }
}
