//! Comparing line by line.

use similar::TextDiff;

use super::{Assessment, contrast};
use crate::problem::Mode;
use crate::text::excerpt;

const BOM: &[u8] = b"\xef\xbb\xbf";

/// The lines that count.
fn lines_in(mode: Mode, text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let (text, ignored): (&[u8], &[u8]) = match mode {
        Mode::Exact => (text, b""),
        Mode::ExactLines => (text.strip_suffix(b"\n").unwrap_or(text), b"\r"),
        _ => (trim_end(text, b" \r\n"), b" \r"),
    };
    text.split(|&byte| byte == b'\n')
        .filter(|_| !text.is_empty())
        .map(|line| trim_end(line, ignored))
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines_in(Mode::Lines, text)
}

fn trim_end<'a>(text: &'a [u8], ignored: &[u8]) -> &'a [u8] {
    &text[..text.iter().rposition(|byte| !ignored.contains(byte)).map_or(0, |last| last + 1)]
}

pub fn is_blank(output: &[u8]) -> bool {
    lines(output).next().is_none()
}

pub fn compare<'a>(mode: Mode, output: &'a [u8], answer: &'a [u8]) -> Option<Assessment> {
    let lines = |text: &'a [u8]| lines_in(mode, text);
    if lines(output).eq(lines(answer)) {
        return None;
    }
    let same =
        lines(output).zip(lines(answer)).take_while(|(got, expected)| got == expected).count();
    let is_one_line = lines(output).nth(1).is_none() && lines(answer).nth(1).is_none();
    let (got, expected) = (lines(output).nth(same), lines(answer).nth(same));
    let place = if is_one_line { String::new() } else { format!("line {}: ", same + 1) };
    let summary = place + &contrast(got, expected);
    let diff = if is_one_line { String::new() } else { diff([answer, output].map(lines), same) };
    Some(Assessment { detail: summary, diff, ..Assessment::bare(0.0) })
}

/// Recognises a right answer that is badly presented.
pub fn slip(output: &[u8], answer: &[u8]) -> Option<&'static str> {
    fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
    }
    let mut output_lines = lines(output);
    let mut output_words = words(output);
    if output.strip_prefix(BOM).is_some_and(|rest| lines(rest).eq(lines(answer))) {
        Some("the answer is right, but a byte-order mark (BOM) comes before it")
    } else if lines(output).eq(lines(answer)) {
        Some(
            match output.trim_ascii_end() == answer.trim_ascii_end()
                && output.ends_with(b"\n") != answer.ends_with(b"\n")
            {
                true => "the answer is right, but its final line break is not",
                false => "the answer is right, but spaces or line breaks at the ends count here",
            },
        )
    } else if lines(output.trim_ascii_start()).eq(lines(answer)) {
        Some("the answer is right, but a leading space or blank line comes before it")
    } else if words(output).eq(words(answer)) {
        Some("the answer is right, but its spaces, tabs or line breaks are not")
    } else if is_blank(answer) {
        None
    } else if lines(answer).all(|wanted| output_lines.any(|line| line == wanted)) {
        Some("the right answer is there among extra lines: debug output belongs on standard error")
    } else if words(answer).all(|wanted| output_words.any(|word| word == wanted)) {
        Some("the right answer is there among extra text: print nothing else")
    } else {
        None
    }
}

fn diff<'a>(texts: [impl Iterator<Item = &'a [u8]>; 2], same_lines: usize) -> String {
    let [expected, got]: [String; 2] = texts.map(|lines| {
        lines
            .skip(same_lines.saturating_sub(1))
            .take(6)
            .map(|line| excerpt(line, 70) + "\n")
            .collect()
    });
    let diff = TextDiff::from_lines(&expected, &got);
    diff.iter_all_changes().map(|change| format!("{}{}", change.tag(), change.value())).collect()
}

#[cfg(test)]
mod tests {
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

    #[test]
    fn a_difference_is_shown_where_it_is() {
        let difference = compare(b"1\n2\n9\n4\n", b"1\n2\n3\n4\n").unwrap();
        assert_eq!(difference.detail, r#"line 3: expected "3", got "9""#);
        assert_eq!(difference.diff, " 2\n-3\n+9\n 4\n");
        let long = "7 ".repeat(500);
        let difference =
            compare(format!("{long}8").as_bytes(), format!("{long}9").as_bytes()).unwrap();
        assert!(difference.detail.ends_with("7 7 8\""), "{}", difference.detail);
    }
}
