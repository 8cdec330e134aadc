//! Comparing output with the answer, and saying how they differ.

use similar::TextDiff;

use crate::text::excerpt;

const SHOWN_CHARACTERS: usize = 40;
const BOM: &[u8] = b"\xef\xbb\xbf";

pub struct Difference {
    pub summary: String,
    /// The lines around the first difference, when there is more than one line.
    pub diff: String,
}

/// The lines that count: without spaces and CR at their ends, or blank lines after the last.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let text = trim_end(text, b" \r\n");
    text.split(|&byte| byte == b'\n')
        .filter(|_| !text.is_empty())
        .map(|line| trim_end(line, b" \r"))
}

fn trim_end<'a>(text: &'a [u8], ignored: &[u8]) -> &'a [u8] {
    &text[..text.iter().rposition(|byte| !ignored.contains(byte)).map_or(0, |last| last + 1)]
}

pub fn is_blank(output: &[u8]) -> bool {
    lines(output).next().is_none()
}

pub fn compare(output: &[u8], answer: &[u8]) -> Option<Difference> {
    if lines(output).eq(lines(answer)) {
        return None;
    }
    let same =
        lines(output).zip(lines(answer)).take_while(|(got, expected)| got == expected).count();
    let is_one_line = lines(output).nth(1).is_none() && lines(answer).nth(1).is_none();
    let (got, expected) = (lines(output).nth(same), lines(answer).nth(same));
    // In a long line, show the part that differs.
    let common = got
        .unwrap_or_default()
        .iter()
        .zip(expected.unwrap_or_default())
        .take_while(|(a, b)| a == b)
        .count();
    let skipped = common.saturating_sub(SHOWN_CHARACTERS / 2);
    let show = |line: Option<&[u8]>| match line {
        Some(line) => format!(
            "\"{}{}\"",
            if skipped > 0 { "..." } else { "" },
            excerpt(&line[skipped..], SHOWN_CHARACTERS)
        ),
        None => "nothing".to_owned(),
    };
    let place = if is_one_line { String::new() } else { format!("line {}: ", same + 1) };
    let mut summary = format!("{place}expected {}, got {}", show(expected), show(got));
    summary.extend(slip(output, answer).map(|slip| format!("; {slip}")));
    Some(Difference {
        summary,
        diff: if is_one_line { String::new() } else { diff(output, answer, same) },
    })
}

/// Recognises a right answer that is badly presented.
fn slip(output: &[u8], answer: &[u8]) -> Option<&'static str> {
    fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
    }
    let mut output_lines = lines(output);
    let mut output_words = words(output);
    if output.strip_prefix(BOM).is_some_and(|rest| lines(rest).eq(lines(answer))) {
        Some("the answer is right, but a byte-order mark (BOM) comes before it")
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

fn diff(output: &[u8], answer: &[u8], same_lines: usize) -> String {
    let window = |text: &[u8]| -> String {
        lines(text)
            .skip(same_lines.saturating_sub(1))
            .take(6)
            .map(|line| excerpt(line, 70) + "\n")
            .collect()
    };
    let (expected, got) = (window(answer), window(output));
    let diff = TextDiff::from_lines(&expected, &got);
    diff.iter_all_changes().map(|change| format!("{}{}", change.tag(), change.value())).collect()
}

#[cfg(test)]
mod tests {
    use super::compare;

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
        assert_eq!(difference.summary, r#"line 3: expected "3", got "9""#);
        assert_eq!(difference.diff, " 2\n-3\n+9\n 4\n");
        let long = "7 ".repeat(500);
        let difference =
            compare(format!("{long}8").as_bytes(), format!("{long}9").as_bytes()).unwrap();
        assert!(difference.summary.ends_with("7 7 8\""), "{}", difference.summary);
    }
}
