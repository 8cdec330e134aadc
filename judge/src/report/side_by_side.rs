//! A few lines of the answer beside the same lines of a program's output.
//!
//! ```text
//! line | expected | got
//!    1 | 3        | 3
//!    2 | 7        | 8   <
//! ```

use unicode_width::UnicodeWidthStr;

use crate::judging::{Cause, Outcome};
use crate::message::{Lang, Message};
use crate::text::{excerpt, pad};

const MAX_CHARACTERS: usize = 40;

struct ComparedLine {
    number: Message,
    expected: Message,
    got: Message,
    differs: bool,
}

/// `first_line` numbers the first row. Results of old releases do not have it.
pub fn side_by_side(first_line: Option<usize>, expected: &[&str], got: &[&str]) -> Message {
    let mut rows = vec![ComparedLine {
        number: message!("line", "行号"),
        expected: message!("expected", "正确输出"),
        got: message!("got", "程序的输出"),
        differs: false,
    }];
    for index in 0..expected.len().max(got.len()) {
        rows.push(ComparedLine {
            number: first_line.map_or(String::new(), |first| (first + index).to_string()).into(),
            expected: cell(expected.get(index)),
            got: cell(got.get(index)),
            differs: expected.get(index) != got.get(index),
        });
    }
    Message { en: align(&rows, Lang::En), zh: align(&rows, Lang::Zh) }
}

fn cell(line: Option<&&str>) -> Message {
    match line {
        Some(line) => excerpt(line.as_bytes(), MAX_CHARACTERS).into(),
        None => message!("(no line)", "（没有这一行）"),
    }
}

fn align(rows: &[ComparedLine], lang: Lang) -> String {
    let widest = |column: fn(&ComparedLine) -> &Message| {
        rows.iter().map(|row| column(row).text(lang).width()).max().unwrap_or(0)
    };
    let number_width = widest(|row| &row.number);
    let expected_width = widest(|row| &row.expected);
    let got_width = widest(|row| &row.got);
    let mut lines = Vec::new();
    for row in rows {
        let number = row.number.text(lang);
        let indent = " ".repeat(number_width - number.width());
        let expected = pad(row.expected.text(lang), expected_width);
        let got = pad(row.got.text(lang), got_width);
        let mark = if row.differs { "<" } else { "" };
        lines.push(format!("{indent}{number} | {expected} | {got} {mark}").trim_end().to_owned());
    }
    lines.join("\n")
}

/// Made from the outcome's unified diff, which starts one line before the difference. It is empty
/// if the outcome has no diff.
pub fn of_outcome(outcome: &Outcome) -> Message {
    if outcome.diff.is_empty() {
        return Message::default();
    }
    let first_line = outcome.causes.iter().find_map(|cause| match cause {
        Cause::Difference(difference) => difference.line.map(|line| line.max(2) - 1),
        _ => None,
    });
    side_by_side(first_line, &lines_without(&outcome.diff, '+'), &lines_without(&outcome.diff, '-'))
}

/// One side of a diff: the lines that do not start with the other side's sign.
fn lines_without(diff: &str, sign: char) -> Vec<&str> {
    let own = diff.lines().filter(|line| !line.starts_with(sign));
    own.map(|line| line.get(1..).unwrap_or("")).collect()
}
