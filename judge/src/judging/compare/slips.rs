//! Recognising a right answer that is badly presented. A plain wrong one must never pass for that.

use super::lines::{is_blank, lines};
use crate::judging::cause::Slip;
use crate::text::decode_unmarked;

const BOM: &[u8] = b"\xef\xbb\xbf";
/// An answer this long does not end a wrong output by chance.
const TELLING_BYTES: usize = 4;

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn find(output: &[u8], answer: &[u8]) -> Option<Slip> {
    let is_right = |text: &[u8]| lines(text).eq(lines(answer));
    let is_right_if_decoded =
        || lines(decode_unmarked(output).as_bytes()).eq(lines(decode_unmarked(answer).as_bytes()));
    Some(match () {
        _ if output.strip_prefix(BOM).is_some_and(is_right) => Slip::ByteOrderMark,
        _ if is_right(output) => match output.trim_ascii_end() == answer.trim_ascii_end()
            && output.ends_with(b"\n") != answer.ends_with(b"\n")
        {
            true => Slip::FinalLineBreak,
            false => Slip::LineEnds,
        },
        _ if is_right(output.trim_ascii_start()) => Slip::LeadingSpace,
        _ if words(output).eq(words(answer)) => Slip::Spacing,
        _ if !answer.is_ascii() && is_right_if_decoded() => Slip::Encoding,
        _ if is_blank(answer) || output.len() <= answer.trim_ascii().len() => return None,
        _ if has_debug_lines(output, answer) => Slip::ExtraLines,
        _ if extras(words(output), words(answer))?.iter().all(|word| is_label(word, answer)) => {
            Slip::ExtraText
        }
        _ => return None,
    })
}

fn has_debug_lines(output: &[u8], answer: &[u8]) -> bool {
    let Some(extra) = extras(lines(output), lines(answer)) else { return false };
    let (whole, wanted) = (output.trim_ascii_end(), answer.trim_ascii());
    let ends_rightly = wanted.len() >= TELLING_BYTES
        && whole.strip_suffix(wanted).is_some_and(|rest| rest.ends_with(b"\n"));
    let is_labelled = |line: &&[u8]| words(line).any(|word| is_label(word, answer));
    ends_rightly && words(answer).all(is_number) || extra.iter().any(is_labelled)
}

/// What is left of `given` once all of `wanted` is found in it, in order.
fn extras<'a>(
    given: impl Iterator<Item = &'a [u8]>,
    wanted: impl Iterator<Item = &'a [u8]>,
) -> Option<Vec<&'a [u8]>> {
    const MOST_KEPT: usize = 1000;
    let (mut wanted, mut extra) = (wanted.peekable(), Vec::new());
    for item in given {
        if wanted.next_if_eq(&item).is_none() && extra.len() < MOST_KEPT {
            extra.push(item);
        }
    }
    wanted.next().is_none().then_some(extra)
}

/// Whether a word is of another kind than the answer's, as `debug` is beside numbers, and `NO` is
/// not beside `YES`.
fn is_label(word: &[u8], answer: &[u8]) -> bool {
    let start = &answer[..answer.len().min(1000)];
    let is_marked = word.iter().any(|byte| b":=".contains(byte) && !start.contains(byte));
    let could_be_an_answer = [&b"no"[..], b"yes", b"impossible", b"inf", b"nan"]
        .iter()
        .any(|it| word.eq_ignore_ascii_case(it));
    is_marked || !is_number(word) && !could_be_an_answer && words(start).all(is_number)
}

fn is_number(word: &[u8]) -> bool {
    word.iter().all(|byte| b"0123456789+-.".contains(byte)) && word.iter().any(u8::is_ascii_digit)
}

#[cfg(test)]
mod tests {
    use super::Slip::*;

    #[test]
    fn only_what_cannot_be_part_of_a_wrong_answer_is_extra() {
        for (output, answer, slip) in [
            ("n = 5\n3", "3", Some(ExtraLines)),
            ("1 2\n31415", "31415", Some(ExtraLines)),
            ("The sum is 3", "3", Some(ExtraText)),
            ("Case: YES", "YES", Some(ExtraText)),
            ("1 3", "3", None),
            ("0\n1", "1", None),
            ("1 2 3 4", "2 4", None),
            ("NO\nYES", "YES", None),
            ("No\n-1", "-1", None),
            ("not possible", "possible", None),
        ] {
            assert_eq!(super::find(output.as_bytes(), answer.as_bytes()), slip, "{output:?}");
        }
        assert_eq!(super::find("是".as_bytes(), b"\xca\xc7"), Some(Encoding));
    }
}
