//! What is known without changing the program: from its verdicts, its compiler and its output.

use anyhow::Result;

use super::finding::{Diagnosis, Finding, line_in};
use super::inquiry::{Inquiry, JudgedPoint};
use crate::compile::{Build, Program, telling_warnings};
use crate::judging::Cause;
use crate::judging::case::Case;
use crate::judging::compare::is_blank;
use crate::text::{decode_unmarked, excerpt};

const SHOWN_LINES: usize = 6;
const SHOWN_CHARACTERS: usize = 80;
const MOST_WARNINGS: usize = 2;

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
            found.push(Finding::from(diagnosis).at(inquiry.submission, line));
        }
    }
    inquiry.found.extend(found);
}

/// How the smallest point of each other verdict ended. Timeouts have their own experiment.
pub fn add_endings(inquiry: &mut Inquiry<'_>) {
    let mut verdicts = Vec::new();
    for JudgedPoint { point, outcome } in inquiry.failures.clone() {
        let is_ending = |cause: &&Cause| {
            matches!(
                cause,
                Cause::Crash { .. }
                    | Cause::Memory { .. }
                    | Cause::Allocation { .. }
                    | Cause::Stack { .. }
                    | Cause::RuntimeMemory { .. }
                    | Cause::OutputLimit { .. }
                    | Cause::TooMuchWritten
            )
        };
        if let Some(cause) =
            outcome.causes.iter().find(is_ending).filter(|_| !verdicts.contains(&outcome.verdict))
        {
            verdicts.push(outcome.verdict);
            inquiry.found.push(Diagnosis::Observed(cause.clone()).on(point.id));
        }
    }
}

/// Where nothing else was found, the smallest failure's own cause is all that there is.
pub fn add_a_difference(inquiry: &mut Inquiry<'_>) {
    let first = inquiry.failures.first().filter(|_| inquiry.found.is_empty());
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
    let warnings: Vec<Finding> = warnings.filter(is_new).take(MOST_WARNINGS).collect();
    inquiry.found.extend(warnings);
}

pub fn add_example(
    inquiry: &mut Inquiry<'_>,
    program: &Program,
    JudgedPoint { point, .. }: JudgedPoint<'_>,
) -> Result<()> {
    let experiment = inquiry.run(program, Case::Point(point), 2, |_, _| {})?;
    let (output, answer) = (&experiment.traces.output, &experiment.prepared.answer);
    if experiment.run.outcome.credit() < 1.0 && !is_blank(output) {
        let pairs = output.split(|&byte| byte == b'\n').zip(answer.split(|&byte| byte == b'\n'));
        let same = pairs
            .take_while(|(got, expected)| got.trim_ascii_end() == expected.trim_ascii_end())
            .count();
        let skipped = if same < SHOWN_LINES { 0 } else { same - 1 };
        let (input, expected, got) = (
            few_lines(&point.input.read()?, 0),
            few_lines(answer, skipped),
            few_lines(output, skipped),
        );
        inquiry.found.push(Diagnosis::Example { input, expected, got }.on(point.id));
        inquiry
            .found
            .extend(inquiry.judge.task.advice.clone().map(|it| Diagnosis::Advice(it).into()));
    }
    Ok(())
}

fn few_lines(text: &[u8], skipped: usize) -> String {
    let mut lines = text.trim_ascii_end().split(|&byte| byte == b'\n').skip(skipped);
    let shown = lines
        .by_ref()
        .take(SHOWN_LINES)
        .map(|line| excerpt(decode_unmarked(line.trim_ascii_end()).as_bytes(), SHOWN_CHARACTERS));
    let mut shown: Vec<String> =
        (skipped > 0).then(|| "...".to_owned()).into_iter().chain(shown).collect();
    shown.extend(lines.next().map(|_| "...".to_owned()));
    shown.join("\n")
}
