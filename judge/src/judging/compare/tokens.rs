//! Comparing token by token, as text or as real numbers.

use super::{Assessment, Cause, Difference, common_words, contrast};
use crate::judging::cause::NumericError;
use crate::problem::{Mode, Tolerance};

#[derive(Clone, Copy)]
struct Token<'a> {
    line: usize,
    text: &'a [u8],
}

/// The tokens of a text, each with the number of its line.
struct Tokens<'a> {
    rest: &'a [u8],
    line: usize,
}

pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn tokens(text: &[u8]) -> Tokens<'_> {
    Tokens { rest: text, line: 1 }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        while let [byte, rest @ ..] = self.rest
            && is_space(*byte)
        {
            self.line += usize::from(*byte == b'\n');
            self.rest = rest;
        }
        let length = self.rest.iter().position(|&byte| is_space(byte)).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        (length > 0).then_some(Token { line: self.line, text })
    }
}

/// `None` if the output is right. A token on the wrong line is reported only if all tokens match.
pub fn compare(mode: Mode, output: &[u8], answer: &[u8]) -> Option<Assessment> {
    let shared = &output[..common_words(output, answer)];
    let line = 1 + memchr::memchr_iter(b'\n', shared).count();
    let mut given = Tokens { rest: &output[shared.len()..], line };
    let mut wanted = Tokens { rest: &answer[shared.len()..], line };
    let (mut token, mut misplaced) = (tokens(shared).count(), None);
    let cause = loop {
        token += 1;
        let (got, expected) = (given.next(), wanted.next());
        let Some(Token { line, .. }) = expected.or(got) else { break misplaced? };
        let error = match got.zip(expected) {
            Some((got, expected)) if got.text == expected.text => {
                if mode == Mode::TokensByLine && got.line != line {
                    misplaced.get_or_insert(Cause::MisplacedToken {
                        token,
                        line,
                        found_on: got.line,
                    });
                }
                continue;
            }
            Some((got, expected)) if let Mode::Reals(tolerance) = mode => {
                match numbers(got.text, expected.text, tolerance) {
                    Ok(()) => continue,
                    Err(error) => error,
                }
            }
            _ => None,
        };
        let texts = contrast(got.map(|token| token.text), expected.map(|token| token.text));
        break Cause::Difference(Difference {
            line: Some(line),
            token: Some(token),
            error,
            ..texts
        });
    };
    Some(Assessment::wrong(cause))
}

/// The largest error, if the texts differ only in real numbers that are nearly equal, as `0.3333`
/// and `0.333333` are. Two whole numbers never count as nearly equal.
pub fn error_in_reals(output: &[u8], answer: &[u8]) -> Option<f64> {
    const NEAR: f64 = 1e-4;
    let (mut given, mut largest) = (tokens(output), None);
    for expected in tokens(answer) {
        let got = given.next()?.text;
        if got != expected.text {
            let is_real = expected.text.contains(&b'.');
            // No error is within a negative tolerance, so the comparison returns its size.
            let exact = Tolerance { absolute_only: !is_real, ..Tolerance::of(-1.0) };
            let size = numbers(got, expected.text, exact).err()??.size;
            if size > 1.001 * NEAR || !is_real && !got.contains(&b'.') {
                return None;
            }
            largest = Some(size.max(largest.unwrap_or(0.0)));
        }
    }
    if given.next().is_some() { None } else { largest }
}

/// Compares two tokens as numbers. The `Err` holds the size of the error, unless a token is no
/// finite number or the answer is a whole number that must be matched exactly.
fn numbers(got: &[u8], expected: &[u8], tolerance: Tolerance) -> Result<(), Option<NumericError>> {
    if tolerance.exact_integers && !expected.contains(&b'.') && integer(expected).is_some() {
        return if integer(got) == integer(expected) { Ok(()) } else { Err(None) };
    }
    let number = |text: &[u8]| {
        str::from_utf8(text).ok()?.parse::<f64>().ok().filter(|number| number.is_finite())
    };
    let (got, expected) = number(got).zip(number(expected)).ok_or(None)?;
    let is_relative = !tolerance.absolute_only && expected.abs() > 1.0;
    let scale = if is_relative { expected.abs() } else { 1.0 };
    let size = (got - expected).abs() / scale;
    // The slack keeps decimals that are off by exactly the tolerance within it.
    let slack = f64::EPSILON * (expected.abs() / scale).max(4.0);
    let error = NumericError { size: size.min(f64::MAX), allowed: tolerance.error, is_relative };
    if size <= tolerance.error + slack { Ok(()) } else { Err(Some(error)) }
}

/// The sign and the digits of a whole number of any length, such as `-012.00`.
fn integer(text: &[u8]) -> Option<(bool, &str)> {
    let text = str::from_utf8(text).ok()?;
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let is_integer = !whole.is_empty()
        && whole.bytes().all(|digit| digit.is_ascii_digit())
        && fraction.bytes().all(|digit| digit == b'0');
    let digits = whole.trim_start_matches('0');
    is_integer.then_some((text.starts_with('-') && !digits.is_empty(), digits))
}
