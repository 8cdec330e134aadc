//! Recognising a right answer that is badly presented, such as one among debug output.
//!
//! The verdict is WA either way. But telling a pupil "your answer is right" when it is not would
//! mislead, so each test here errs toward saying nothing.

use super::common_words;
use super::lines::{is_blank, lines, tails};
use crate::judging::cause::Slip;
use crate::text::decode_unmarked;

const BOM: &[u8] = b"\xef\xbb\xbf";
/// An answer this long does not end a wrong output by chance.
const TELLING_BYTES: usize = 4;

/// Only so many extra lines or words are examined, and only so many bytes of each.
const MAX_EXAMINED: usize = 1000;

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The slip that alone makes this output wrong, if there is one.
pub fn find(output: &[u8], answer: &[u8]) -> Option<Slip> {
    if output.strip_prefix(BOM).is_some_and(|rest| agree(rest, answer)) {
        return Some(Slip::ByteOrderMark);
    }
    if agree(output, answer) {
        let is_only_the_last = output.trim_ascii_end() == answer.trim_ascii_end()
            && output.ends_with(b"\n") != answer.ends_with(b"\n");
        return Some(if is_only_the_last { Slip::FinalLineBreak } else { Slip::LineEnds });
    }
    if agree(output.trim_ascii_start(), answer) {
        return Some(Slip::LeadingSpace);
    }
    let start = common_words(output, answer);
    if words(&output[start..]).eq(words(&answer[start..])) {
        return Some(Slip::Spacing);
    }
    if agree_once_decoded(output, answer) {
        return Some(Slip::Encoding);
    }
    let has_room_for_extras = !is_blank(answer) && output.len() > answer.trim_ascii().len();
    if !has_room_for_extras {
        None
    } else if has_debug_lines(output, answer) {
        Some(Slip::ExtraLines)
    } else if has_only_extra_labels(&output[start..], &answer[start..], answer) {
        Some(Slip::ExtraText)
    } else {
        None
    }
}

/// Whether one is in GBK and the other in UTF-8, with the same text.
fn agree_once_decoded(output: &[u8], answer: &[u8]) -> bool {
    let (output, answer) = tails(output, answer);
    // Decoding is slow, and two encodings of one text first differ on a line that is not ASCII.
    let first = lines(output).zip(lines(answer)).find(|(got, expected)| got != expected);
    first.is_some_and(|(got, expected)| !got.is_ascii() && !expected.is_ascii())
        && agree(decode_unmarked(output).as_bytes(), decode_unmarked(answer).as_bytes())
}

/// Whether `given` is the words of `wanted` with labels between them: `The sum is 3` for `3`.
fn has_only_extra_labels(given: &[u8], wanted: &[u8], whole_answer: &[u8]) -> bool {
    extras(words(given), words(wanted)).enumerate().all(|(index, extra)| {
        extra.is_some_and(|word| index >= MAX_EXAMINED || is_label(word, whole_answer))
    })
}

fn agree(output: &[u8], answer: &[u8]) -> bool {
    let (output, answer) = tails(output, answer);
    lines(output).eq(lines(answer))
}

/// Whether the output is the answer's lines with debug lines among them: `n = 5`, then `3`.
fn has_debug_lines(output: &[u8], answer: &[u8]) -> bool {
    let (given, wanted) = tails(output, answer);
    // If the whole answer is in the output, the extra lines fit in the rest. Counting that room
    // ends the search early for an output that is simply wrong.
    let mut room = (output.len() + output.len() / 8).saturating_sub(answer.len()) + 4096;
    let mut extra = Vec::new();
    for line in extras(lines(given), lines(wanted)) {
        let Some(line) = line else { return false };
        let Some(room_left) = room.checked_sub(line.len() + 1) else { return false };
        room = room_left;
        if extra.len() < MAX_EXAMINED {
            extra.push(&line[..line.len().min(MAX_EXAMINED)]);
        }
    }
    let (whole, wanted) = (output.trim_ascii_end(), answer.trim_ascii());
    let ends_rightly = wanted.len() >= TELLING_BYTES
        && whole.strip_suffix(wanted).is_some_and(|rest| rest.ends_with(b"\n"));
    let is_labelled = |line: &&[u8]| words(line).any(|word| is_label(word, answer));
    ends_rightly && words(answer).all(is_number) || extra.iter().any(is_labelled)
}

/// Matches the items of `wanted` in `given`, in order, and yields the items that are left over.
/// If some wanted item is not found, it yields a `None`.
///
/// For `a 1 b 2` and `1 2` it yields `a` and `b`. For `a 1` and `1 2` it yields `a`, then `None`.
fn extras<'a>(
    mut given: impl Iterator<Item = &'a [u8]>,
    wanted: impl Iterator<Item = &'a [u8]>,
) -> impl Iterator<Item = Option<&'a [u8]>> {
    let mut wanted = wanted.peekable();
    std::iter::from_fn(move || match given.find(|item| wanted.next_if_eq(item).is_none()) {
        Some(extra) => Some(Some(extra)),
        None => wanted.next().map(|_| None),
    })
}

/// Whether a word could not be part of an answer. `debug` is a label if the answer is numbers.
/// `NO` is never one, because it may well be the program's answer.
fn is_label(word: &[u8], answer: &[u8]) -> bool {
    let start = &answer[..answer.len().min(1000)];
    let is_marked = word.iter().any(|byte| b":=".contains(byte) && !start.contains(byte));
    let could_be_an_answer = [&b"no"[..], b"yes", b"impossible", b"inf", b"nan"]
        .iter()
        .any(|common| word.eq_ignore_ascii_case(common));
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
