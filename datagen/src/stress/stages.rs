//! Shrinking for any problem. Only the generator's own outputs are sure to be legal, so the text is
//! edited only where a validator can say that the result is.

use std::ops::Range;

use anyhow::Result;

use super::schedule::calls_below;
use super::target::{Input, Stress, hash};
use super::text::{self, Text, lowerings, possible_cuts};
use crate::hack::{Shrinkable, Shrinker};

/// Give up on the generator after this many runs in a row without a smaller failure.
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

/// Runs the generator with other seeds and smaller sizes, for as long as that finds smaller failures.
fn try_other_calls(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let Stress { generator: Some(generator), validator, .. } = shrinker.target else {
        return Ok(());
    };
    // Other seeds give inputs of the same size. If the text can be edited, that gains far more.
    if validator.is_some() && generator.line.sizes().is_empty() {
        return Ok(());
    }
    while let Some(failed) = shrinker.input().call.clone() {
        let calls = calls_below(generator.line.sizes(), failed).take(OTHER_CALLS);
        if shrinker.attempt(calls, |_, call| call.into())?.is_none() {
            break;
        }
    }
    Ok(())
}

/// The best input as words. `None` without a validator, since an edit could then make it illegal.
fn editable(shrinker: &Shrinking<'_, '_>) -> Option<Text> {
    shrinker.target.validator.as_ref()?;
    Text::parse(&shrinker.input().text)
}

/// Tries every kind of cut on halves, then on quarters, and so on. After a cut has worked, the next
/// attempt starts from that cut, because the ones before it have just failed.
fn cut(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let (mut pieces, mut last_cut, mut last_start) = (2, 0, usize::MAX);
    while !shrinker.is_spent()
        && let Some(text) = editable(shrinker)
    {
        let cuts = possible_cuts(&text);
        let all =
            (0..cuts.len()).flat_map(|at| cuts[at].pieces(pieces).map(move |piece| (at, piece)));
        let is_behind =
            |(at, piece): &(usize, Range<usize>)| (*at, last_start) < (last_cut, piece.start);
        let choices = all.clone().skip_while(is_behind).chain(all.take_while(is_behind));
        match shrinker
            .attempt(choices, |_, (at, piece)| cuts[at].applied(&text, piece).bytes().into())?
        {
            Some((at, piece)) => (last_cut, last_start) = (at, piece.start),
            // A cut's length may be a bound such as 100000. Pieces finer than the text would change nothing.
            None if cuts.iter().all(|cut| cut.length.min(2 * shrinker.size()) <= pieces) => break,
            None => pieces *= 2,
        }
    }
    Ok(())
}
