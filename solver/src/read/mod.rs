//! Reading and checking an input.
//!
//! [`tokens`] reads any whitespace and words every error. [`vector`] is a shortcut for runs of
//! short, legal lines, and leaves any other line to the token reader.

mod tokens;
mod utf16;
#[cfg(target_arch = "x86_64")]
mod vector;

use std::fmt;
use std::io::Read;

use crate::{Bounds, Instance, Train, WaitCost};
use tokens::Tokens;

/// Why an input was refused. It displays as the line and the cause.
#[derive(Debug, PartialEq, Eq)]
pub struct ReadError {
    line: usize,
    cause: String,
}

impl ReadError {
    /// The line of the input, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What is wrong on that line, in English.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for ReadError {}

/// Reads one input, in any whitespace, as UTF-8 or UTF-16, with or without a byte-order mark.
pub fn read(mut source: impl Read, bounds: Bounds) -> Result<Instance, ReadError> {
    #[cfg(target_arch = "x86_64")]
    let mut shapes = vector::Shapes::new();
    #[cfg(target_arch = "x86_64")]
    let shortcut: Shortcut<'_> = &mut |text, legal, trains| shapes.take_lines(text, legal, trains);
    #[cfg(not(target_arch = "x86_64"))]
    let shortcut: Shortcut<'_> = &mut |_, _, _| 0;
    let mut start = Vec::new();
    let started = source.by_ref().take(2).read_to_end(&mut start);
    started
        .map_err(|error| ReadError { line: 1, cause: format!("cannot read the input: {error}") })?;
    let mut whole = start.as_slice().chain(source);
    match utf16::byte_order(&start) {
        Some(unit) => read_with(&mut utf16::Narrowed::new(whole, unit), bounds, shortcut),
        None => read_with(&mut whole, bounds, shortcut),
    }
}

/// What a shortcut needs to know to tell a legal train.
#[derive(Clone, Copy)]
struct Legal {
    stations: u32,
    time: u16,
    trains: usize,
}

/// Appends trains from the start of the text, one a line, and returns the bytes that it used.
type Shortcut<'a> = &'a mut dyn FnMut(&[u8], Legal, &mut Vec<Train>) -> usize;

fn read_with(
    source: &mut dyn Read,
    bounds: Bounds,
    shortcut: Shortcut<'_>,
) -> Result<Instance, ReadError> {
    let mut tokens = Tokens::new(source)?;
    let stations = tokens.number("n", 2, bounds.stations)?;
    let count = tokens.number("m", 1, bounds.trains)? as usize;
    let wait = WaitCost {
        a: tokens.number("A", 0, bounds.a)?.into(),
        b: tokens.number("B", 0, bounds.b_and_c)?.into(),
        c: tokens.number("C", 0, bounds.b_and_c)?.into(),
    };
    let legal = Legal { stations, time: bounds.time, trains: count };
    let mut trains = Vec::with_capacity(count);
    while trains.len() < count {
        tokens.skip_whitespace()?;
        let before = trains.len();
        let used = shortcut(tokens.buffered(), legal, &mut trains);
        tokens.skip_lines(trains.len() - before, used);
        if trains.len() < count {
            let train = read_train(&mut tokens, legal).map_err(|error| ReadError {
                cause: format!("train {} of {count}: {}", trains.len() + 1, error.cause),
                ..error
            })?;
            trains.push(train);
        }
    }
    if tokens.skip_whitespace()? {
        return Err(tokens.error(format!("the input goes on after its m = {count} trains")));
    }
    Ok(Instance { stations, wait, trains })
}

fn read_train(tokens: &mut Tokens<'_>, legal: Legal) -> Result<Train, ReadError> {
    let from = tokens.number("x", 1, legal.stations)?;
    let to = tokens.number("y", 1, legal.stations)?;
    if from == to {
        return Err(tokens.error(format!("x and y are both {from}, but they must differ")));
    }
    let departs = tokens.number("p", 0, legal.time.into())? as u16;
    let arrives = tokens.number("q", 0, legal.time.into())? as u16;
    if departs >= arrives {
        return Err(tokens.error(format!("p = {departs} must be less than q = {arrives}")));
    }
    Ok(Train { from, to, departs, arrives })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_shortcut_changes_neither_results_nor_errors(
            lines in prop::collection::vec((1..=99_999u32, 0..5u32, 0..20_000u32, 1..=20_000u32), 1..30),
            ending in prop::sample::select(vec!["\n", "\r\n", " \n"]),
            gap in prop::sample::select(vec![" ", " ", "\t", "   ", " 000", " 0000"]),
            damage in prop::collection::vec(
                (any::<prop::sample::Index>(), prop::sample::select(b" \n\r\t0019/:-+\0\xb0".to_vec()), any::<bool>()),
                0..3,
            ),
        ) {
            let mut text = format!("100000 {} 1 2 3{ending}", lines.len());
            for (x, digits, p, ride) in lines {
                let (x, p) = (x / 10u32.pow(digits) + 1, p / 10u32.pow(digits));
                text += &format!("{x}{gap}{} {p}{gap}{}{ending}", x % 977 + 1, p + ride);
            }
            let mut bytes = text.into_bytes();
            for (place, byte, inserted) in damage {
                let at = place.index(bytes.len());
                if inserted { bytes.insert(at, byte) } else { bytes[at] = byte }
            }
            // A zero among the first two bytes makes it UTF-16, for both readers.
            let mut text: Box<dyn Read> = match utf16::byte_order(&bytes[..2]) {
                Some(unit) => Box::new(utf16::Narrowed::new(&bytes[..], unit)),
                None => Box::new(&bytes[..]),
            };
            let portable = read_with(&mut text, Bounds::PUBLISHED, &mut |_, _, _| 0);
            prop_assert_eq!(read(&bytes[..], Bounds::PUBLISHED), portable);
        }
    }
}
