//! What is known without changing the program: from its verdicts, its compiler and its output.

use std::mem::discriminant;

use anyhow::Result;

use super::diagnoser::{Diagnoser, JudgedPoint};
use super::finding::{Diagnosis, Finding, line_in};
use crate::compile::{Build, Program, telling_warnings};
use crate::files::name_within;
use crate::judging::compare::is_blank;
use crate::judging::run_input::RunInput;
use crate::judging::{Cause, Outcome, Verdict};
use crate::problem::{Problem, Task};
use crate::text::{decode_unmarked, decoded_excerpt, printable, printable_lines, shell_word};

const SHOWN_LINES: usize = 6;
const SHOWN_CHARACTERS: usize = 80;
/// A person could work an input of this size by hand.
const MAX_LINES_BY_HAND: usize = 16;
const MAX_BYTES_BY_HAND: usize = 200;
const MAX_WARNINGS: usize = 2;

/// Turns into findings the causes that need no experiment, such as a compile error.
pub fn gather(diagnoser: &mut Diagnoser<'_>, build: &Build) {
    let causes: Vec<&Cause> =
        diagnoser.failures.iter().flat_map(|failure| &failure.outcome.causes).collect();
    let mut found: Vec<Finding> = Vec::new();
    for &cause in &causes {
        let diagnosis = Diagnosis::Observed(cause.clone());
        if found.iter().any(|known| known.diagnosis == diagnosis) {
            continue;
        }
        let is_worth_reporting = match cause {
            Cause::CompileError(_)
            | Cause::CompilerStopped(_)
            | Cause::StaticData { .. }
            | Cause::I64d => true,
            Cause::CheckerFailed(_) => found.is_empty(),
            // On one point these may be chance, so most of the lost points must share them.
            Cause::Slip(_) | Cause::NoOutput(_) => {
                2 * causes.iter().filter(|other| **other == cause).count()
                    > diagnoser.failures.len()
            }
            _ => false,
        };
        if is_worth_reporting {
            found.push(finding_for(diagnoser, build, cause));
        }
    }
    diagnoser.found.extend(found);
}

fn finding_for(diagnoser: &Diagnoser<'_>, build: &Build, cause: &Cause) -> Finding {
    let finding = Finding::from(Diagnosis::Observed(cause.clone()));
    if build.program.is_none() {
        // A source that does not compile loses every point, which needs no saying.
        let first_error = build.message.lines().find(|line| line.contains("error: "));
        let line = first_error.and_then(|error| line_in(error, diagnoser.submission));
        return finding.at(diagnoser.submission, line);
    }
    let is_same_kind = |other: &Cause| discriminant(other) == discriminant(cause);
    finding.costing(diagnoser.lost(|outcome| outcome.causes.iter().any(is_same_kind)))
}

/// For the points that nothing explains, says how they ended: one finding for each verdict, taken
/// from its smallest point.
pub fn add_endings(diagnoser: &mut Diagnoser<'_>) {
    let mut reported = Vec::new();
    for JudgedPoint { point, outcome } in diagnoser.unexplained() {
        let ending = ending_of(outcome);
        if outcome.verdict == Verdict::CE || reported.contains(&ending) {
            continue;
        }
        let diagnosis = match outcome.causes.first() {
            _ if outcome.verdict == Verdict::WA && !is_silent(outcome) => Diagnosis::WrongAnswers,
            Some(cause) => Diagnosis::Observed(cause.clone()),
            None => continue,
        };
        reported.push(ending);
        let lost = diagnoser.lost(|other| ending_of(other) == ending);
        diagnoser.found.push(diagnosis.on(point.id).costing(lost));
    }
}

/// A WA with no output at all ends differently from a WA with a wrong one.
fn ending_of(outcome: &Outcome) -> (Verdict, bool) {
    (outcome.verdict, is_silent(outcome))
}

fn is_silent(outcome: &Outcome) -> bool {
    matches!(outcome.causes.first(), Some(Cause::NoOutput(_)))
}

/// If nothing else was found, reports how the smallest failure differs from its answer.
pub fn add_a_difference(diagnoser: &mut Diagnoser<'_>) {
    if diagnoser.found.iter().all(|finding| finding.diagnosis == Diagnosis::WrongAnswers)
        && let Some(failure) = diagnoser.failures.first()
        && let Some(cause) = failure.outcome.causes.first()
    {
        diagnoser.found.push(Diagnosis::Observed(cause.clone()).on(failure.point.id));
    }
}

/// Adds the compiler's warnings, except those on a line that already has a finding.
pub fn add_warnings(diagnoser: &mut Diagnoser<'_>, build: &Build) {
    let submission = diagnoser.submission;
    let warnings = telling_warnings(&build.message).filter_map(|warning| {
        let diagnosis = Diagnosis::Warning(warning.split_once("warning: ")?.1.to_owned());
        Some(Finding::from(diagnosis).at(submission, Some(line_in(warning, submission)?)))
    });
    let is_new = |warning: &Finding| diagnoser.found.iter().all(|known| known.line != warning.line);
    let warnings: Vec<Finding> = warnings.filter(is_new).take(MAX_WARNINGS).collect();
    diagnoser.found.extend(warnings);
}

/// The example is chosen before the experiments. If they have since explained its point, a wrong
/// answer that is still unexplained makes a better example.
pub fn renew_example(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<()> {
    let mut findings = diagnoser.found.iter();
    let Some(example) =
        findings.find(|finding| matches!(finding.diagnosis, Diagnosis::Example { .. }))
    else {
        return Ok(());
    };
    if diagnoser.unexplained().iter().any(|failure| Some(failure.point.id) == example.point) {
        return Ok(());
    }
    diagnoser.found.retain(|finding| {
        !matches!(
            finding.diagnosis,
            Diagnosis::Example { .. } | Diagnosis::Advice(_) | Diagnosis::Hack { .. }
        )
    });
    add_example(diagnoser, program)
}

/// Shows the smallest input that the program answers wrongly, preferring an unexplained one.
pub fn add_example(diagnoser: &mut Diagnoser<'_>, program: &Program) -> Result<()> {
    if diagnoser.judge.rules.interactive {
        return Ok(());
    }
    let mut candidates = diagnoser.unexplained().into_iter().chain(diagnoser.failures.clone());
    let Some(failure) =
        candidates.find(|failure| ending_of(failure.outcome) == (Verdict::WA, false))
    else {
        return Ok(());
    };
    let (point, is_explained) = (failure.point, diagnoser.is_explained(failure));
    let experiment = diagnoser.run(program, RunInput::Point(point), 2, |_, _| {})?;
    let (output, answer) = (&experiment.run_output.output, &experiment.prepared.answer);
    let input = shown_if_small(&point.input.read()?);
    let is_small = input.is_some();
    let is_wrong_again = experiment.run.outcome.credit() < 1.0 && !is_blank(output);
    if !is_wrong_again || is_explained && !is_small {
        return Ok(());
    }

    let same =
        lines(output).zip(lines(answer)).take_while(|(got, expected)| got == expected).count();
    let skipped = if same < SHOWN_LINES { 0 } else { same - 1 };
    let (input, file) = if let Some(input) = input {
        (input, None)
    } else {
        let name = name_within(diagnoser.judge.task.folder(), &point.input.path);
        (String::new(), Some(printable(&name)))
    };
    let (expected, got) = (quote_lines(answer, skipped), quote_lines(output, skipped));
    let example = Diagnosis::Example { input, expected, got, file, first_line: Some(skipped + 1) };
    diagnoser.found.push(example.on(point.id));

    if !is_explained {
        let task = &diagnoser.judge.task;
        if let Some(advice) = &task.advice {
            diagnoser.found.push(Diagnosis::Advice(advice.clone()).into());
        }
        if !is_small {
            diagnoser.found.push(hack_for(task).into());
        }
    }
    Ok(())
}

/// An input as it is shown, if a person could work it by hand.
pub fn shown_if_small(input: &[u8]) -> Option<String> {
    let is_small = input.len() <= MAX_BYTES_BY_HAND && lines(input).count() <= MAX_LINES_BY_HAND;
    is_small.then(|| printable_lines(&decode_unmarked(input.trim_ascii_end())))
}

fn hack_for(task: &Task) -> Diagnosis {
    let keys = &task.description;
    let nearest = Problem::nearest_folder().and_then(|folder| folder.canonicalize().ok());
    let needs_naming = task.origin.file.is_some()
        && task.origin.unpacked.is_empty()
        && task.folder().canonicalize().ok() != nearest;
    // A problem with `generators` is built into `datagen`, and needs no helper.
    let is_built_in = keys.generators.is_some();
    Diagnosis::Hack {
        problem: needs_naming.then(|| printable(&shell_word(task.folder()))),
        has_solution: is_built_in || keys.solution.is_some(),
        has_inputs: is_built_in || keys.stress.is_some() || keys.input_format.is_some(),
    }
}

fn quote_lines(text: &[u8], skipped: usize) -> String {
    let shown = lines(text).skip(skipped).take(SHOWN_LINES);
    shown.map(|line| decoded_excerpt(line, SHOWN_CHARACTERS)).collect::<Vec<_>>().join("\n")
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.trim_ascii_end().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end)
}
