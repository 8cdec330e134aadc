//! What is known without changing the program: from its verdicts, its compiler and its output.

use std::mem::discriminant;

use anyhow::Result;

use super::finding::{Diagnosis, Finding, line_in};
use super::inquiry::{Inquiry, JudgedPoint};
use crate::compile::{Build, Program, telling_warnings};
use crate::files::name_within;
use crate::judging::case::Case;
use crate::judging::compare::is_blank;
use crate::judging::{Cause, Outcome, Verdict};
use crate::text::{decode_unmarked, decoded_excerpt, printable, printable_lines};

const SHOWN_LINES: usize = 6;
const SHOWN_CHARACTERS: usize = 80;
/// A person could work an input of this size by hand.
const MAX_LINES_BY_HAND: usize = 16;
const MAX_BYTES_BY_HAND: usize = 200;
const MAX_WARNINGS: usize = 2;

/// The causes that speak for themselves, and that most of the lost points share.
pub fn gather(inquiry: &mut Inquiry<'_>, build: &Build) {
    let causes = || inquiry.failures.iter().flat_map(|it| &it.outcome.causes);
    let mut found: Vec<Finding> = Vec::new();
    for cause in causes() {
        let is_shared =
            || 2 * causes().filter(|other| *other == cause).count() > inquiry.failures.len();
        let diagnosis = Diagnosis::Observed(cause.clone());
        let is_telling = match cause {
            _ if found.iter().any(|it| it.diagnosis == diagnosis) => false,
            Cause::CompileError(_)
            | Cause::CompilerStopped(_)
            | Cause::StaticData { .. }
            | Cause::I64d => true,
            Cause::CheckerFailed(_) => found.is_empty(),
            Cause::Slip(_) | Cause::NoOutput(_) => is_shared(),
            _ => false,
        };
        if is_telling {
            let errors = build
                .message
                .lines()
                .filter(|line| build.program.is_none() && line.contains("error: "));
            let line = errors.take(1).find_map(|error| line_in(error, inquiry.submission));
            // What does not compile loses everything, which needs no saying.
            let lost = inquiry.lost(|it| {
                build.program.is_some()
                    && it.causes.iter().any(|it| discriminant(it) == discriminant(cause))
            });
            found.push(Finding::from(diagnosis).at(inquiry.submission, line).costing(lost));
        }
    }
    inquiry.found.extend(found);
}

/// How the points that nothing explains ended, the smallest for each verdict.
pub fn add_endings(inquiry: &mut Inquiry<'_>) {
    let ending = |outcome: &Outcome| (outcome.verdict, is_silent(outcome));
    let mut told = Vec::new();
    for JudgedPoint { point, outcome } in inquiry.unexplained() {
        let diagnosis = match (ending(outcome), outcome.causes.first()) {
            (own, _) if own.0 == Verdict::CE || told.contains(&own) => continue,
            ((Verdict::WA, false), _) => Diagnosis::WrongAnswers,
            (_, Some(cause)) => Diagnosis::Observed(cause.clone()),
            (_, None) => continue,
        };
        told.push(ending(outcome));
        inquiry
            .found
            .push(diagnosis.on(point.id).costing(inquiry.lost(|it| ending(it) == ending(outcome))));
    }
}

fn is_silent(outcome: &Outcome) -> bool {
    matches!(outcome.causes.first(), Some(Cause::NoOutput(_)))
}

/// Where nothing else was found, the smallest failure's own cause is all that there is.
pub fn add_a_difference(inquiry: &mut Inquiry<'_>) {
    let first = inquiry
        .failures
        .first()
        .filter(|_| inquiry.found.iter().all(|it| it.diagnosis == Diagnosis::WrongAnswers));
    let found = first.and_then(|it| {
        Some(Diagnosis::Observed(it.outcome.causes.first()?.clone()).on(it.point.id))
    });
    inquiry.found.extend(found);
}

pub fn add_warnings(inquiry: &mut Inquiry<'_>, build: &Build) {
    let submission = inquiry.submission;
    let warnings = telling_warnings(&build.message).filter_map(|warning| {
        let diagnosis = Diagnosis::Warning(warning.split_once("warning: ")?.1.to_owned());
        Some(Finding::from(diagnosis).at(submission, Some(line_in(warning, submission)?)))
    });
    let is_new = |warning: &Finding| inquiry.found.iter().all(|known| known.line != warning.line);
    let warnings: Vec<Finding> = warnings.filter(is_new).take(MAX_WARNINGS).collect();
    inquiry.found.extend(warnings);
}

/// Once a cause is known for the example, another wrong answer may need one more.
pub fn renew_example(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let shown = inquiry.found.iter().find(|it| matches!(it.diagnosis, Diagnosis::Example { .. }));
    if shown
        .is_none_or(|shown| inquiry.unexplained().iter().any(|it| Some(it.point.id) == shown.point))
    {
        return Ok(());
    }
    inquiry.found.retain(|it| {
        !matches!(
            it.diagnosis,
            Diagnosis::Example { .. } | Diagnosis::Advice(_) | Diagnosis::TryHack
        )
    });
    add_example(inquiry, program)
}

/// Of the smallest wrong answer, unless a cause is known for that and not for another.
pub fn add_example(inquiry: &mut Inquiry<'_>, program: &Program) -> Result<()> {
    let mut wrong = inquiry.unexplained().into_iter().chain(inquiry.failures.clone());
    let failure = wrong.find(|it| it.outcome.verdict == Verdict::WA && !is_silent(it.outcome));
    let Some(failure) = failure.filter(|_| !inquiry.judge.rules.interactive) else {
        return Ok(());
    };
    let (point, is_explained) = (failure.point, inquiry.is_explained(failure));
    let experiment = inquiry.run(program, Case::Point(point), 2, |_, _| {})?;
    let (output, answer) = (&experiment.traces.output, &experiment.prepared.answer);
    let input = point.input.read()?;
    let is_small = input.len() <= MAX_BYTES_BY_HAND && lines(&input).count() <= MAX_LINES_BY_HAND;
    if experiment.run.outcome.credit() == 1.0 || is_blank(output) || is_explained && !is_small {
        return Ok(());
    }
    let same =
        lines(output).zip(lines(answer)).take_while(|(got, expected)| got == expected).count();
    let skipped = if same < SHOWN_LINES { 0 } else { same - 1 };
    let [expected, got] = [answer, output].map(|text| {
        let shown = lines(text).skip(skipped).take(SHOWN_LINES);
        shown.map(|line| decoded_excerpt(line, SHOWN_CHARACTERS)).collect::<Vec<_>>().join("\n")
    });
    let file = (!is_small)
        .then(|| printable(&name_within(inquiry.judge.task.folder(), &point.input.path)));
    let input = if is_small {
        printable_lines(&decode_unmarked(input.trim_ascii_end()))
    } else {
        String::new()
    };
    inquiry.found.push(
        Diagnosis::Example { input, expected, got, file, first_line: Some(skipped + 1) }
            .on(point.id),
    );
    let advice = inquiry.judge.task.advice.clone().map(Diagnosis::Advice);
    inquiry.found.extend(
        advice
            .or((!is_small).then_some(Diagnosis::TryHack))
            .filter(|_| !is_explained)
            .map(Finding::from),
    );
    Ok(())
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.trim_ascii_end().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end)
}
