//! Comparing token by token, as text or as real numbers.

use super::Assessment;
use crate::problem::Mode;

#[derive(Clone, Copy)]
struct Token<'a> {
    line: usize,
    text: &'a [u8],
}

fn tokens(text: &[u8]) -> impl Iterator<Item = Token<'_>> {
    (1..).zip(text.split(|&byte| byte == b'\n')).flat_map(|(line, words)| {
        let words = words.split(|&byte| byte.is_ascii_whitespace() || byte == b'\x0b');
        words.filter(|text| !text.is_empty()).map(move |text| Token { line, text })
    })
}

pub fn compare(mode: Mode, output: &[u8], answer: &[u8]) -> Option<Assessment> {
    let (mut given, mut wanted) = (tokens(output), tokens(answer));
    let (mut count, mut misplaced) = (0, None);
    let detail = loop {
        count += 1;
        let (got, expected) = (given.next(), wanted.next());
        let Some(Token { line, .. }) = expected.or(got) else { break misplaced? };
        let excess = match got.zip(expected) {
            Some((got, expected)) if got.text == expected.text => {
                if mode == Mode::TokensByLine && got.line != line && misplaced.is_none() {
                    misplaced = Some(format!(
                        "token {count} belongs on line {line}, but is on line {}",
                        got.line
                    ));
                }
                continue;
            }
            Some((got, expected)) if let Mode::Reals(tolerance) = mode => {
                match error(got.text, expected.text) {
                    // The slack keeps decimals that are off by exactly the tolerance within it.
                    Some(error) if error <= tolerance + 4.0 * f64::EPSILON => continue,
                    Some(error) => format!(", off by {error:.1e} where {tolerance:e} is allowed"),
                    None => String::new(),
                }
            }
            _ => String::new(),
        };
        break format!("line {line}, token {count}: {}{excess}", contrast(got, expected));
    };
    Some(Assessment { detail, ..Assessment::bare(0.0) })
}

/// The lesser of the absolute and the relative error, if both are finite numbers.
fn error(got: &[u8], expected: &[u8]) -> Option<f64> {
    let number =
        |text: &[u8]| str::from_utf8(text).ok()?.parse::<f64>().ok().filter(|it| it.is_finite());
    let (got, expected) = (number(got)?, number(expected)?);
    Some((got - expected).abs() / expected.abs().max(1.0))
}

fn contrast(got: Option<Token<'_>>, expected: Option<Token<'_>>) -> String {
    super::contrast(got.map(|token| token.text), expected.map(|token| token.text))
}
