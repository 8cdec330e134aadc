//! Recognising a right answer that is badly presented. A plain wrong one must never pass for that.

use super::common_words;
use super::lines::{is_blank, lines, tails};
use crate::judging::cause::Slip;
use crate::text::decode_unmarked;

const BOM: &[u8] = b"\xef\xbb\xbf";
/// An answer this long does not end a wrong output by chance.
const TELLING_BYTES: usize = 4;

/// So many extra lines or words, and bytes of each, tell what the rest are.
const MAX_EXAMINED: usize = 1000;

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn find(output: &[u8], answer: &[u8]) -> Option<Slip> {
    let is_right = |text: &[u8]| agree(text, answer);
    let is_right_if_decoded = || {
        // Two encodings of one text differ first at a character beyond ASCII.
        let (output, answer) = tails(output, answer);
        let first = lines(output).zip(lines(answer)).find(|(got, expected)| got != expected);
        first.is_some_and(|(got, expected)| !got.is_ascii() && !expected.is_ascii())
            && agree(decode_unmarked(output).as_bytes(), decode_unmarked(answer).as_bytes())
    };
    let start = common_words(output, answer);
    let (given, wanted) = (|| words(&output[start..]), || words(&answer[start..]));
    Some(match () {
        _ if output.strip_prefix(BOM).is_some_and(is_right) => Slip::ByteOrderMark,
        _ if is_right(output) => match output.trim_ascii_end() == answer.trim_ascii_end()
            && output.ends_with(b"\n") != answer.ends_with(b"\n")
        {
            true => Slip::FinalLineBreak,
            false => Slip::LineEnds,
        },
        _ if is_right(output.trim_ascii_start()) => Slip::LeadingSpace,
        _ if given().eq(wanted()) => Slip::Spacing,
        _ if is_right_if_decoded() => Slip::Encoding,
        _ if is_blank(answer) || output.len() <= answer.trim_ascii().len() => return None,
        _ if has_debug_lines(output, answer) => Slip::ExtraLines,
        _ if extras(given(), wanted()).enumerate().all(|(at, word)| {
            word.is_some_and(|it| at >= MAX_EXAMINED || is_label(it, answer))
        }) =>
        {
            Slip::ExtraText
        }
        _ => return None,
    })
}

fn agree(output: &[u8], answer: &[u8]) -> bool {
    let (output, answer) = tails(output, answer);
    lines(output).eq(lines(answer))
}

fn has_debug_lines(output: &[u8], answer: &[u8]) -> bool {
    let (given, wanted) = tails(output, answer);
    // With all of the answer in it, an output has only so much room for more.
    let mut room = (output.len() + output.len() / 8).saturating_sub(answer.len()) + 4096;
    let mut extra = Vec::new();
    for line in extras(lines(given), lines(wanted)) {
        let Some((line, left)) = line.and_then(|it| Some((it, room.checked_sub(it.len() + 1)?)))
        else {
            return false;
        };
        room = left;
        extra.extend((extra.len() < MAX_EXAMINED).then_some(&line[..line.len().min(MAX_EXAMINED)]));
    }
    let (whole, wanted) = (output.trim_ascii_end(), answer.trim_ascii());
    let ends_rightly = wanted.len() >= TELLING_BYTES
        && whole.strip_suffix(wanted).is_some_and(|rest| rest.ends_with(b"\n"));
    let is_labelled = |line: &&[u8]| words(line).any(|word| is_label(word, answer));
    ends_rightly && words(answer).all(is_number) || extra.iter().any(is_labelled)
}

/// What is left of `given` as `wanted` is found in it, in order; and at last `None` if some is not.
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

/// Whether a word is of another kind than the answer's, as `debug` is beside numbers, and `NO` is
/// not beside `YES`.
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
