//! A few lines of the answer beside the output's, with their numbers.

use unicode_width::UnicodeWidthStr;

use super::words::Words;
use crate::judging::{Cause, Outcome};
use crate::text::{excerpt, pad};

const MAX_CHARACTERS: usize = 40;

/// Results of old releases do not say which line is the first.
pub fn side_by_side(
    words: Words,
    first_line: Option<usize>,
    expected: &[&str],
    got: &[&str],
) -> String {
    let headings = [
        words.pick("line", "行号"),
        words.pick("expected", "正确输出"),
        words.pick("got", "程序的输出"),
    ];
    let mut rows = vec![(headings.map(str::to_owned), true)];
    for at in 0..expected.len().max(got.len()) {
        let number = first_line.map(|first| (first + at).to_string()).unwrap_or_default();
        let [left, right] = [expected, got].map(|lines| match lines.get(at) {
            Some(line) => excerpt(line.as_bytes(), MAX_CHARACTERS),
            None => words.pick("(no line)", "（没有这一行）").to_owned(),
        });
        rows.push(([number, left, right], expected.get(at) == got.get(at)));
    }
    let [numbers, left, right] =
        [0, 1, 2].map(|at| rows.iter().map(|(row, _)| row[at].width()).fold(0, usize::max));
    let lines = rows.iter().map(|([number, expected, got], is_same)| {
        let (indent, mark) =
            (" ".repeat(numbers - number.width()), if *is_same { "" } else { "<" });
        format!("{indent}{number} | {} | {} {mark}", pad(expected, left), pad(got, right))
            .trim_end()
            .to_owned()
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// From the unified diff that it stores, which begins a line before the difference. Empty without one.
pub fn of_outcome(words: Words, outcome: &Outcome) -> String {
    let side = |other_sign: char| -> Vec<&str> {
        let own = outcome.diff.lines().filter(|line| !line.starts_with(other_sign));
        own.map(|line| line.get(1..).unwrap_or_default()).collect()
    };
    let first_line = outcome.causes.iter().find_map(|cause| match cause {
        Cause::Difference(difference) => difference.line.map(|line| line.max(2) - 1),
        _ => None,
    });
    if outcome.diff.is_empty() {
        String::new()
    } else {
        side_by_side(words, first_line, &side('+'), &side('-'))
    }
}
