//! The parts of two sources that match, for showing them side by side.

use std::collections::HashMap;

use anyhow::Result;

use super::pairs::Submitted;
use super::profile::Shape;

/// A shorter run of equal clauses is in any two programs.
const MIN_WORDS: usize = 14;
/// A clause such as `i = 1` may stand a thousand times in a long source.
const MAX_STARTS: usize = 50;

/// The first and the last line of one part, in each of the two sources.
pub type Match = [(u32, u32); 2];

/// Goes through the first source, and takes at each place the longest run of clauses that the second has too.
pub fn between(one: &Submitted, other: &Submitted) -> Result<Vec<Match>> {
    let (own, theirs) = (one.reading()?.shapes, other.reading()?.shapes);
    let mut starts: HashMap<u64, Vec<usize>> = HashMap::new();
    for (start, shape) in theirs.iter().enumerate() {
        starts.entry(shape.hash).or_default().push(start);
    }
    let (mut matches, mut is_taken) = (Vec::new(), vec![false; theirs.len()]);
    let mut at = 0;
    while at < own.len() {
        let length_from = |start: usize| {
            let both = own[at..].iter().zip(start..theirs.len());
            both.take_while(|(shape, place)| shape.hash == theirs[*place].hash && !is_taken[*place])
                .count()
        };
        let free =
            starts.get(&own[at].hash).into_iter().flatten().filter(|start| !is_taken[**start]);
        let runs = free.take(MAX_STARTS).map(|&start| (length_from(start), start));
        let (length, start) = runs.min_by_key(|(length, _)| usize::MAX - length).unwrap_or((0, 0));
        let run = &own[at..at + length];
        if run.iter().map(|shape| shape.words).sum::<usize>() < MIN_WORDS {
            at += 1;
            continue;
        }
        matches.push([lines_of(run), lines_of(&theirs[start..start + length])]);
        is_taken[start..start + length].fill(true);
        at += length;
    }
    Ok(matches)
}

fn lines_of(run: &[Shape]) -> (u32, u32) {
    let first = run.iter().map(|shape| shape.lines.0).min();
    (first.unwrap_or(0), run.iter().map(|shape| shape.lines.1).max().unwrap_or(0))
}
