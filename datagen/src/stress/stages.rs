//! Shrinking for any problem. Only the generator's own outputs are sure to be legal, so the text is
//! edited only where a validator can say that the result is.

use std::ops::Range;

use anyhow::Result;

use super::schedule::calls_below;
use super::target::{Input, Stress, hash};
use super::text::{self, Cut, Text, lowerings};
use crate::hack::{Shrinkable, Shrinker};

/// So many calls in a row must fail to do better.
const OTHER_CALLS: usize = 400;

type Shrinking<'a, 'b> = Shrinker<'a, Stress<'b>>;

impl Shrinkable for Stress<'_> {
    const SMALL_ENOUGH: usize = 30;
    const RUNS_TO_REMOVE: usize = 20_000;
    const RUNS_TO_LOWER_NUMBERS: usize = 3000;

    fn is_worth_a_run(&self, edited: &Input, best: &Input) -> bool {
        let is_smaller =
            || text::size(&edited.text) > 0 && text::rank(&edited.text) < text::rank(&best.text);
        edited.call.is_some() || is_smaller()
    }

    fn fingerprint(input: &Input) -> u64 {
        hash(input)
    }

    fn remove_in_bulk(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
        try_other_calls(shrinker)?;
        cut(shrinker)
    }

    fn lower_numbers(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
        let mut next = 0;
        while let Some(text) = editable(shrinker) {
            let choices = lowerings(&text).into_iter().enumerate().skip(next);
            let lowered = shrinker
                .attempt(choices, |_, (_, lowering)| lowering.applied(&text).bytes().into())?;
            let Some((place, _)) = lowered else { break };
            next = place;
        }
        cut(shrinker)
    }
}

fn try_other_calls(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let Stress { generator: Some(generator), validator, .. } = shrinker.target else {
        return Ok(());
    };
    // Without sizes, editing gains far more than other seeds do.
    while (validator.is_none() || !generator.line.sizes().is_empty())
        && let Some(failed) = shrinker.input().call.clone()
        && shrinker
            .attempt(calls_below(generator.line.sizes(), failed).take(OTHER_CALLS), |_, call| {
                call.into()
            })?
            .is_some()
    {}
    Ok(())
}

fn editable(shrinker: &Shrinking<'_, '_>) -> Option<Text> {
    shrinker.target.validator.as_ref().and_then(|_| Text::parse(&shrinker.input().text))
}

/// Tries every kind of cut on ever smaller pieces, and goes on from where one worked.
fn cut(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let (mut pieces, mut last_cut, mut last_start) = (2, 0, usize::MAX);
    while let Some(text) = editable(shrinker).filter(|_| !shrinker.is_spent()) {
        let cuts = Cut::all(&text);
        let all =
            (0..cuts.len()).flat_map(|at| cuts[at].pieces(pieces).map(move |piece| (at, piece)));
        let is_behind =
            |(at, piece): &(usize, Range<usize>)| (*at, last_start) < (last_cut, piece.start);
        let choices = all.clone().skip_while(is_behind).chain(all.take_while(is_behind));
        match shrinker
            .attempt(choices, |_, (at, piece)| cuts[at].applied(&text, piece).bytes().into())?
        {
            Some((at, piece)) => (last_cut, last_start) = (at, piece.start),
            // A bound on values is longer than the text, but finer pieces of it would change nothing.
            None if cuts.iter().all(|cut| cut.length.min(2 * shrinker.size()) <= pieces) => break,
            None => pieces *= 2,
        }
    }
    Ok(())
}
