//! Shrinking for any problem.
//!
//! With an input format, every edit is legal. With only a validator, edits are guessed, and the validator
//! throws out the wrong ones. With neither, only the generator's own outputs are sure to be legal.

use std::ops::Range;

use anyhow::Result;

use super::editor::{Editor, pieces};
use super::inputs::Inputs;
use super::schedule::calls_below;
use super::target::{Input, Stress, hash};
use super::text;
use crate::format::Parsed;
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
        lower(shrinker, false)?;
        cut(shrinker)
    }
}

/// Runs the generator with other seeds and smaller sizes, for as long as that finds smaller failures.
fn try_other_calls(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let target = shrinker.target;
    let Some(Inputs::Generator(generator)) = &target.inputs else { return Ok(()) };
    // Other seeds give inputs of the same size. If the text can be edited, that gains far more.
    if target.format.is_some() || target.validator.is_some() && !generator.has_a_size() {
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

/// `None` if nothing could tell whether an edited input is legal, or if the budget is spent.
fn editor<'a>(shrinker: &Shrinking<'a, '_>) -> Option<Editor<'a>> {
    let (target, input) = (shrinker.target, &shrinker.input().text);
    match &target.format {
        _ if shrinker.is_spent() => None,
        Some(format) => Parsed::new(format, input).map(Editor::Format),
        None if target.validator.is_some() => Editor::guessing(input),
        None => None,
    }
}

/// An edit that is known to be illegal becomes an empty input, which is never worth a run.
fn edited(text: Option<Vec<u8>>) -> Input {
    text.unwrap_or_default().into()
}

/// Tries each lowering until it no longer works. Returns whether any worked.
fn lower(shrinker: &mut Shrinking<'_, '_>, only_parameters: bool) -> Result<bool> {
    let mut last_success = None;
    while let Some(editor) = editor(shrinker) {
        let lowerings = editor.lowerings(only_parameters);
        let choices = last_success.unwrap_or(0)..lowerings.len();
        let Some(index) = shrinker.attempt(choices, |_, index| edited(lowerings[index]()))? else {
            break;
        };
        last_success = Some(index);
    }
    Ok(last_success.is_some())
}

/// Tries every kind of cut on halves, then on quarters, and so on. After a cut has worked, the next
/// attempt starts from that cut, because the ones before it have just failed.
fn cut(shrinker: &mut Shrinking<'_, '_>) -> Result<()> {
    let (mut count, mut last_cut, mut last_start) = (2, 0, usize::MAX);
    while let Some(editor) = editor(shrinker) {
        let lengths = editor.cut_lengths();
        let all = (0..lengths.len())
            .flat_map(|at| pieces(lengths[at], count).map(move |piece| (at, piece)));
        let is_behind =
            |(at, piece): &(usize, Range<usize>)| (*at, last_start) < (last_cut, piece.start);
        let choices = all.clone().skip_while(is_behind).chain(all.take_while(is_behind));
        if let Some((at, piece)) =
            shrinker.attempt(choices, |_, (at, piece)| edited(editor.without(at, piece)))?
        {
            (last_cut, last_start) = (at, piece.start);
            continue;
        }
        // A failure that needs a sum above a large `k` needs many elements, until `k` is lowered.
        if shrinker.size() > Stress::SMALL_ENOUGH && lower(shrinker, true)? {
            count = 2;
        } else if lengths.iter().all(|length| (*length).min(2 * shrinker.size()) <= count) {
            // A length may be a bound such as 100000. Pieces finer than the text would change nothing.
            break;
        } else {
            count *= 2;
        }
    }
    Ok(())
}
