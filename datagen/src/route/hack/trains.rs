//! The passes that remove trains.

use anyhow::Result;
use route_solver::{Instance, best_route};

use super::ancestry::Ancestry;
use super::edits;
use super::target::RouteTarget;
use crate::hack::{MAX_FOR_FINE_EDITS, Shrinker};

/// Ancestry takes time in proportion to trains times moments.
const MAX_FOR_ANCESTRY: usize = 200_000;

fn route_of(instance: &Instance) -> Vec<usize> {
    best_route(instance).map(|route| route.trains().to_vec()).unwrap_or_default()
}

/// `first`, its half, and so on down to 1.
fn halves(first: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(first), |step| Some(step / 2)).take_while(|&step| step > 0)
}

/// Most of a large input never leads back to the best route, and the route alone may do.
pub fn drop_detours(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    let route = route_of(shrinker.input());
    shrinker.attempt([true, false], |instance, is_bare| match is_bare {
        true => edits::only(instance, &route),
        false => edits::without_detours(instance),
    })?;
    Ok(())
}

/// Drops ever smaller groups of the route's rivals, each with the trains that only lead to it.
pub fn drop_rivals(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    if shrinker.size() > MAX_FOR_ANCESTRY {
        return Ok(());
    }
    let whole = shrinker.input().clone();
    let (ancestry, route) = (Ancestry::of(&whole), route_of(&whole));
    drop_groups(shrinker, ancestry.rivals(&route), |kept| {
        ancestry.keeping(kept.iter().chain(&route).copied())
    })
}

/// Drops ever smaller groups of any trains, down to single trains of the route itself.
pub fn drop_trains(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    let whole = shrinker.input().clone();
    let mut trains: Vec<usize> = (0..whole.trains.len()).collect();
    trains.sort_by_key(|&at| whole.trains[at].arrives);
    drop_groups(shrinker, trains, |kept| edits::only(&whole, kept))
}

/// Tries to drop each half of `kept`, then each quarter, and so on. `build` makes the input that has
/// only the given trains.
fn drop_groups(
    shrinker: &mut Shrinker<'_, RouteTarget<'_>>,
    mut kept: Vec<usize>,
    build: impl Fn(&[usize]) -> Instance + Sync,
) -> Result<()> {
    let mut group = kept.len().div_ceil(2);
    while group > 0
        && (group > 1 || shrinker.size() <= MAX_FOR_FINE_EDITS || kept.len() <= MAX_FOR_FINE_EDITS)
    {
        let mut next = 0;
        loop {
            let groups = (next..kept.len()).step_by(group).map(|at| at..kept.len().min(at + group));
            let without = |_: &Instance, gone: std::ops::Range<usize>| {
                build(&[&kept[..gone.start], &kept[gone.end..]].concat())
            };
            let Some(gone) = shrinker.attempt(groups, without)? else { break };
            next = gone.start;
            kept.drain(gone);
        }
        group = (group / 2).min(kept.len().div_ceil(2));
    }
    Ok(())
}

/// A long route usually fails at one stop, so all but a window of time around it can go.
pub fn cut_route(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    for is_end in [true, false] {
        let mut longest = usize::MAX;
        loop {
            let route = route_of(shrinker.input());
            let steps = halves(longest.min(route.len() / 2));
            let cuts = steps.flat_map(|step| [(step, true), (step, is_end)]);
            let cut = |instance: &Instance, (step, is_shifted): (usize, bool)| match is_end {
                true => {
                    edits::ending_with(instance, instance.trains[route[route.len() - 1 - step]])
                }
                false => edits::starting_with(instance, instance.trains[route[step]], is_shifted),
            };
            let Some((step, _)) = shrinker.attempt(cuts, cut)? else { break };
            longest = step;
        }
        drop_detours(shrinker)?;
    }
    Ok(())
}

/// Lets the trains into one stop come straight from station 1, the busiest stop first.
pub fn start_at_a_stop(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    const MAX_STOPS: usize = 3;
    if shrinker.size() > MAX_FOR_FINE_EDITS {
        return Ok(());
    }
    let whole = shrinker.input().clone();
    let ancestry = Ancestry::of(&whole);
    let mut stops: Vec<u32> =
        route_of(&whole).iter().rev().map(|&at| whole.trains[at].to).collect();
    stops.sort_by_key(|&stop| {
        std::cmp::Reverse(whole.trains.iter().filter(|train| train.to == stop).count())
    });
    let choices = stops.into_iter().take(MAX_STOPS).flat_map(|stop| [(stop, true), (stop, false)]);
    shrinker.attempt(choices, |instance, (stop, is_lowered)| {
        edits::straight_to(instance, stop, |at| ancestry.cost(at), is_lowered)
    })?;
    Ok(())
}

/// Makes through trains of the chains that nothing joins or leaves: all, or else a large part.
pub fn ride_through(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    const MAX_PARTS: usize = 4;
    loop {
        let halts = edits::mere_halts(shrinker.input());
        let lengths =
            halves(halts.len()).take_while(|length| (length + 1) * MAX_PARTS > halts.len());
        let parts = lengths.flat_map(|length| halts.chunks(length));
        if shrinker.attempt(parts, edits::without_halts)?.is_none() {
            return Ok(());
        }
    }
}

pub fn join_trains(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    let mut next = shrinker.size();
    while shrinker.size() <= MAX_FOR_FINE_EDITS {
        let trains = shrinker.input().trains.clone();
        let pairs = (0..next.min(trains.len())).rev().flat_map(|first| {
            let before = trains[first];
            let follows = trains.iter().enumerate().filter(move |(_, train)| {
                train.from == before.to && train.departs >= before.arrives
            });
            follows.take(2).map(move |(second, _)| (first, Some(second))).chain([(first, None)])
        });
        let join = |instance: &Instance, (first, second): (usize, Option<usize>)| match second {
            Some(second) => edits::joined(instance, first, second),
            None => edits::merged(instance, trains[first].from, trains[first].to),
        };
        let Some((first, _)) = shrinker.attempt(pairs, join)? else { break };
        next = first + 1;
    }
    Ok(())
}
