//! The times of a planted route: waits of every scale, zero included, between short rides.

use super::Frame;
use crate::rng::Rng;
use crate::route::spec::corners::Corner;
use crate::route::spec::recipe::{Finish, LongRide, Recipe, Rides, Start, ZeroWaits};

/// The stops of a ladder. A program that misses half of all waits of 0 misses all of these once in 4,096.
pub const LADDER_STOPS: usize = 12;

#[derive(Clone, Copy)]
pub struct Leg {
    pub departs: i64,
    pub arrives: i64,
}

/// From `min` to `max` legs, as many as fit in the time. `min` must be within the horizon.
pub fn plan(frame: &Frame, min: usize, max: usize, rng: &mut Rng) -> Vec<Leg> {
    let Some(trip) = frame.round_trip else { return plan_from_zero(frame, min, max, rng) };
    let mut legs = if trip.wins { vec![trip.out, trip.back] } else { Vec::new() };
    let rest = Frame {
        horizon: frame.horizon - trip.onward,
        recipe: Recipe { start: Start::AtOnce, ..frame.recipe },
        ..*frame
    };
    let later =
        |leg: Leg| Leg { departs: leg.departs + trip.onward, arrives: leg.arrives + trip.onward };
    legs.extend(plan_from_zero(&rest, min, max - 2, rng).into_iter().map(later));
    legs
}

fn plan_from_zero(frame: &Frame, min: usize, max: usize, rng: &mut Rng) -> Vec<Leg> {
    let recipe = &frame.recipe;
    let end = match recipe.finish {
        Finish::LastMoment | Finish::Crowded => frame.horizon,
        Finish::Early => {
            (frame.horizon - rng.between(frame.horizon / 40, frame.horizon / 10)).max(min as i64)
        }
    };
    // Each leg needs one unit for its ride; what is left is shared out.
    let mut spare = end - min as i64;
    let long_ride = recipe.long_ride.map_or(0, |_| spare / 40);
    spare -= long_ride;
    // Rivals must be able to leave after the last train, and still arrive with it.
    let last_ride = if recipe.has_equal_finishes() { spare.min(2) } else { 0 };
    spare -= last_ride;
    let long_wait = spare * i64::from(recipe.long_wait) / 100;
    let equal_wait = spare * i64::from(recipe.equal_waits) / 100;
    spare -= long_wait + 2 * equal_wait;
    let least_wait = i64::from(recipe.zero_waits == ZeroWaits::Ladder);
    let ladder = ladder(recipe, max, spare);
    spare -= ladder.iter().map(|(wait, ride)| wait + ride).sum::<i64>();
    let max = max - ladder.len();

    let wants_near_ties = frame.names(Corner::FloatSlopes);
    let mut lengths: Vec<(i64, i64)> = Vec::new();
    while lengths.len() < min || lengths.len() < max && spare > least_wait {
        spare -= i64::from(lengths.len() >= min);
        let wait = match (lengths.last(), recipe.start) {
            (None, Start::AtOnce | Start::Crowded) => 0,
            (None, Start::Soon) => rng.between(1, 3),
            (None, Start::Late | Start::ReturnWins | Start::ReturnLoses) => rng.between(12, 24),
            // Between equal waits, moving a train by one unit costs next to nothing: a near tie.
            (Some(&(previous @ 1..=3, _)), _) if wants_near_ties && rng.percent(85) => previous,
            (Some(&(previous, _)), _) if previous < 12 && rng.percent(25) => {
                previous.max(least_wait)
            }
            (Some(_), _) => any_wait(rng).max(least_wait),
        };
        let wait = wait.min(spare);
        let longer =
            if recipe.rides == Rides::Shortest { 0 } else { any_ride(rng) - 1 }.min(spare - wait);
        spare -= wait + longer;
        lengths.push((wait, 1 + longer));
    }

    // Late in the route, there are dear enough places for its rivals to come from.
    let long_at = lengths.len() * 9 / 10;
    lengths[long_at].0 += long_wait;
    let mut stretchable: Vec<usize> = (1..lengths.len()).filter(|&at| lengths[at].0 > 1).collect();
    let pair_at = lengths.len() * 7 / 10;
    if equal_wait > 0 && pair_at + 1 < long_at {
        let both = lengths[pair_at].0 + lengths[pair_at + 1].0;
        spare += both % 2;
        lengths[pair_at..][..2].iter_mut().for_each(|(wait, _)| *wait = equal_wait + both / 2);
        stretchable.retain(|at| !(pair_at..=pair_at + 1).contains(at));
    } else {
        spare += 2 * equal_wait;
    }
    stretchable.push(long_at);
    while spare > 0 {
        let extra = rng.between(1, 1 + spare / stretchable.len() as i64).min(spare);
        lengths[rng.pick(&stretchable)].0 += extra;
        spare -= extra;
    }
    let last = lengths.len() - 1;
    let ridden_long = if recipe.long_ride == Some(LongRide::First) { 0 } else { last };
    lengths[last].1 += last_ride;
    lengths[ridden_long].1 += long_ride;
    // The ladder comes late, so that the route's first and middle trains are still needed.
    let ladder_at = last.saturating_sub(1).max(1);
    lengths.splice(ladder_at..ladder_at, ladder);
    let legs = lengths.iter().scan(0, |now, (wait, ride)| {
        *now += wait + ride;
        Some(Leg { departs: *now - ride, arrives: *now })
    });
    legs.collect()
}

/// The waits and rides of a ladder, if the recipe wants one and there is room: a wait of 0, and then waits
/// of 1. `gauntlet::ladder` adds the trains with which the wait of 0 can be put off.
fn ladder(recipe: &Recipe, max_legs: usize, spare: i64) -> Vec<(i64, i64)> {
    let has_room = max_legs >= 3 * LADDER_STOPS && spare >= 8 * LADDER_STOPS as i64;
    if recipe.zero_waits != ZeroWaits::Ladder || !has_room {
        return Vec::new();
    }
    let mut lengths = vec![(1, 1); LADDER_STOPS];
    lengths[0].0 = 0;
    lengths
}

fn any_wait(rng: &mut Rng) -> i64 {
    match rng.between(1, 100) {
        1..=14 => 0,
        15..=24 => 1,
        25..=82 => rng.between(2, 6),
        83..=97 => rng.between(7, 14),
        _ => rng.between(15, 40),
    }
}

fn any_ride(rng: &mut Rng) -> i64 {
    if rng.percent(4) { rng.between(4, 16) } else { rng.pick(&[1, 1, 1, 2, 2, 3]) }
}
