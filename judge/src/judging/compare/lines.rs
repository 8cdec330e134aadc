//! Comparing line by line.

use similar::TextDiff;

use super::{Assessment, Cause, Difference, common_lines, contrast};
use crate::problem::Mode;
use crate::text::decoded_excerpt;

/// The lines of a text as a mode compares them, with whatever it ignores cut off.
fn lines_in(mode: Mode, text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (text, ignored): (&[u8], &[u8]) = match mode {
        Mode::Exact => (text, b""),
        Mode::LemonLines => (text, b"\r"),
        Mode::ExactLines => (text.strip_suffix(b"\n").unwrap_or(text), b"\r"),
        Mode::WholeLines => (without_blank_last_lines(text), b"\r"),
        Mode::HydroLines => (trim_end(text, b"\r\n"), b" \t\r"),
        _ => (trim_end(text, b" \r\n"), b" \r"),
    };
    let last_end = if text.is_empty() { None } else { Some(text.len()) };
    let mut start = 0;
    memchr::memchr_iter(b'\n', text).chain(last_end).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        trim_end(line, ignored)
    })
}

pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines_in(Mode::Lines, text)
}

fn trim_end<'a>(text: &'a [u8], ignored: &[u8]) -> &'a [u8] {
    &text[..text.iter().rposition(|byte| !ignored.contains(byte)).map_or(0, |last| last + 1)]
}

/// Cuts the text at the end of its last line that has more than blanks.
fn without_blank_last_lines(text: &[u8]) -> &[u8] {
    let last_sign = text.trim_ascii_end().len();
    if last_sign == 0 {
        return &[];
    }
    let end = memchr::memchr(b'\n', &text[last_sign..]).map_or(text.len(), |at| last_sign + at);
    &text[..end]
}

pub fn is_blank(output: &[u8]) -> bool {
    lines(output).next().is_none()
}

/// Skips the lines with which both texts begin, which is much faster than splitting them.
///
/// The last shared line that is not blank is kept. Otherwise blank lines in the middle would come
/// to stand at the end, where they are forgiven.
pub fn tails<'a>(output: &'a [u8], answer: &'a [u8]) -> (&'a [u8], &'a [u8]) {
    let shared = output[..common_lines(output, answer)].trim_ascii_end();
    let start = memchr::memrchr(b'\n', shared).map_or(0, |end| end + 1);
    (&output[start..], &answer[start..])
}

/// `None` if the output is right. `whole` is the program's whole output.
pub fn compare<'a>(mode: Mode, whole: &'a [u8], answer: &'a [u8]) -> Option<Assessment> {
    let lines = |text: &'a [u8]| lines_in(mode, text);
    if mode == Mode::LemonLines && lemon_agrees(whole, answer) {
        return None;
    }
    let (output, answer) = tails(whole, answer);
    let (mut given, mut wanted, mut same) = (lines(output), lines(answer), 0);
    let (got, expected) = loop {
        match (given.next(), wanted.next()) {
            (Some(got), Some(expected)) if got == expected => same += 1,
            first_difference => break first_difference,
        }
    };
    if mode != Mode::LemonLines && got.is_none() && expected.is_none() {
        return None;
    }
    let skipped = memchr::memchr_iter(b'\n', &whole[..whole.len() - output.len()]).count();
    let is_one_line =
        skipped == 0 && lines(output).nth(1).is_none() && lines(answer).nth(1).is_none();
    let difference = Difference {
        line: (!is_one_line).then_some(skipped + same + 1),
        ..contrast(got, expected)
    };
    let diff = if is_one_line { String::new() } else { diff([answer, output].map(lines), same) };
    Some(Assessment { diff, ..Assessment::wrong(Cause::Difference(difference)) })
}

/// LemonLime reads a piece at a time. Before each it drops one line end, and a piece stops at the
/// next or after 32 bytes. The output is wrong if it ends before the answer does.
fn lemon_agrees(mut output: &[u8], mut answer: &[u8]) -> bool {
    const PIECE: usize = 32;
    /// The piece, and whether reading it met the end.
    fn next<'a>(text: &mut &'a [u8]) -> (&'a [u8], bool) {
        let rest = text.strip_prefix(b"\r").unwrap_or(text);
        let rest = rest.strip_prefix(b"\n").unwrap_or(rest);
        let length = rest.iter().take(PIECE).take_while(|byte| !b"\r\n".contains(byte)).count();
        *text = &rest[length..];
        (&rest[..length], text.is_empty() && length < PIECE)
    }
    loop {
        let ((got, is_output_over), (expected, is_answer_over)) =
            (next(&mut output), next(&mut answer));
        if got != expected || is_output_over {
            return got == expected && is_answer_over;
        }
    }
}

/// A unified diff of a few lines, from one line before the first difference.
fn diff<'a>(texts: [impl Iterator<Item = &'a [u8]>; 2], same_lines: usize) -> String {
    let [expected, got]: [String; 2] = texts.map(|lines| {
        lines
            .skip(same_lines.saturating_sub(1))
            .take(6)
            .map(|line| decoded_excerpt(line, 70) + "\n")
            .collect()
    });
    let diff = TextDiff::from_lines(&expected, &got);
    diff.iter_all_changes().map(|change| format!("{}{}", change.tag(), change.value())).collect()
}

#[cfg(test)]
mod tests {
    use super::{Cause, Difference};

    fn compare(output: &[u8], answer: &[u8]) -> Option<super::Assessment> {
        super::compare(super::Mode::Lines, output, answer)
    }

    #[test]
    fn only_line_ends_and_final_blank_lines_are_forgiven() {
        for output in ["1 2\n3", "1 2  \r\n3\r\n", "1 2\n3\n\n \n"] {
            assert!(compare(output.as_bytes(), b"1 2\n3\n").is_none(), "{output:?}");
        }
        for output in [
            "",
            "1 2",
            "1  2\n3",
            "1 2\n\n3",
            " 1 2\n3",
            "1 2\n3\t",
            "1 2\n3\n4",
            "1 2\n03",
            "1 2\n3\0",
        ] {
            assert!(compare(output.as_bytes(), b"1 2\n3\n").is_some(), "{output:?}");
        }
    }

    proptest::proptest! {
        #![proptest_config(proptest::prelude::ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            cases: 3000,
            ..Default::default()
        })]

        #[test]
        fn skipping_what_is_shared_changes_no_result(start in "[1 \r\n\n]{0,8}", a in "[12 \r\n]{0,4}", b in "[12 \r\n]{0,4}") {
            use super::Mode::*;
            let [output, answer] = [&a, &b].map(|end| format!("{start}{end}").into_bytes());
            for mode in [Lines, Exact, ExactLines, WholeLines, HydroLines] {
                let [got, expected] = [&output, &answer].map(|text| Vec::from_iter(super::lines_in(mode, text)));
                let first = (0..got.len().max(expected.len())).find(|&at| got.get(at) != expected.get(at));
                let found = super::compare(mode, &output, &answer).map(|assessment| match &assessment.causes[0] {
                    Cause::Difference(difference) => difference.line.unwrap_or(1) - 1,
                    other => panic!("{other:?}"),
                });
                assert_eq!(found, first, "{mode:?}");
            }
        }
    }

    #[test]
    fn a_difference_is_shown_where_it_is() {
        let difference = compare(b"1\n2\n9\n4\n", b"1\n2\n3\n4\n").unwrap();
        let [expected, got] = ["3", "9"].map(|text| Some(text.to_owned()));
        assert_eq!(
            difference.causes,
            [Cause::Difference(Difference {
                line: Some(3),
                expected,
                got,
                ..Difference::default()
            })]
        );
        assert_eq!(difference.diff, " 2\n-3\n+9\n 4\n");
        let long = "7 ".repeat(500);
        let difference =
            compare(format!("{long}8").as_bytes(), format!("{long}9").as_bytes()).unwrap();
        let [Cause::Difference(Difference { got: Some(got), .. })] = &difference.causes[..] else {
            panic!()
        };
        assert!(got.ends_with("7 7 8"), "{got}");
    }
}
