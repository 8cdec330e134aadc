//! Which traps each stop should get: trains that a faulty program prefers to the planted one.

use super::network::Network;
use super::stop::{END, Stop};
use crate::rng::Rng;
use crate::route::spec::corners::Corner;
use crate::route::spec::recipe::LongRide;

/// A wait this long leaves room for a deep hull.
const LONG_WAIT: i64 = 50;

#[derive(Clone, Copy)]
pub enum Trap {
    /// Loses to the planted arrival by about this margin, or by as little as can be found.
    Rival(i64),
    /// Two rivals of just the same time and cost.
    Duplicates(i64),
    /// Far cheaper than the planted arrival, but too late for the planted departure.
    Late,
    /// Comes from a station that nobody reaches.
    Ghost,
    /// Leaves this neighbouring stop at this time: beside the planted train, or against it.
    Parallel(u32, i64),
}

/// How a stop's rivals lie, seen as points above its convex hull.
#[derive(Clone, Copy)]
enum Shape {
    /// Almost in line: only exact arithmetic tells them apart.
    Flat,
    /// All on the hull, which is popped from the front.
    Bowl,
    /// A bowl with spikes, which must be popped from the back.
    Spiked,
    /// Margins of every size.
    Rough,
    /// Few, far apart and far costlier, so that cross products are huge.
    Sparse,
    /// All at the planted moment, on a hull that is empty until then.
    Bunch,
}

/// A trap that a station should get at some time. `traps` looks for a train that makes it.
#[derive(Clone, Copy)]
pub struct PlannedTrap {
    pub station: u32,
    pub arrives: i64,
    pub trap: Trap,
}

/// Plans traps at every stop, and keeps a random `budget` of them besides those that the recipe demands.
pub fn planned_traps(network: &Network<'_>, budget: usize, rng: &mut Rng) -> Vec<PlannedTrap> {
    // Arriving for good is like a stop that any later train also catches.
    let end = Stop {
        station: END,
        arrives: network.finish,
        departs: network.finish - 1,
        cost: network.answer,
    };
    let mut planned_traps = Vec::new();
    for (at, &stop) in network.stops.iter().chain([&end]).enumerate() {
        let before = at.checked_sub(1).map(|before| network.stops[before]);
        let traps = match before {
            Some(before)
                if before.wait() == stop.wait()
                    && stop.wait() >= LONG_WAIT
                    && network.frame.allows(Corner::DeepHulls) =>
            {
                every_shift(before, stop)
            }
            _ => around(network, before, stop, network.stops.get(at + 1), rng),
        };
        let planned = |(arrives, trap)| PlannedTrap { station: stop.station, arrives, trap };
        planned_traps.extend(traps.into_iter().map(planned));
    }
    rng.shuffle(&mut planned_traps);
    planned_traps.truncate(budget);
    planned_traps.extend(crowd(network, rng));
    planned_traps.extend(overtakers(network));
    planned_traps.extend(equal_finishes(network, rng));
    planned_traps.splice(..0, missed_finish(network));
    planned_traps
}

/// Between equal waits, shifting the train by `k` costs exactly `2Ak²`, whatever B and C are. Every
/// shift is a corner of the hull, so this is the deepest hull and the narrowest margin.
fn every_shift(before: Stop, stop: Stop) -> Vec<(i64, Trap)> {
    let shifts = (-stop.wait()..=stop.wait()).filter(|&shift| shift != 0);
    let shifted = |by| (stop.arrives + by, Trap::Parallel(before.station, before.departs + by));
    shifts.map(shifted).collect()
}

/// The traps at one stop, each with its time of arrival.
fn around(
    network: &Network<'_>,
    before: Option<Stop>,
    stop: Stop,
    after: Option<&Stop>,
    rng: &mut Rng,
) -> Vec<(i64, Trap)> {
    use Shape::{Bowl, Bunch, Flat, Rough, Sparse, Spiked};
    let shape = match stop.wait() {
        _ if stop.station == END => Flat,
        // Trains must come back to the start before the route has left it.
        _ if before.is_none() => Rough,
        LONG_WAIT.. => Bowl,
        _ => rng.pick(&[Flat, Bowl, Spiked, Spiked, Rough, Sparse, Sparse, Bunch]),
    };
    let first = stop.arrives - rng.between(2, 8 + stop.wait().max(0));
    let last = match stop.station {
        END => network.frame.horizon.min(stop.arrives + 100),
        _ => stop.departs,
    };
    let mut traps = rivals(network, stop, shape, [first, last], rng);
    traps.extend([1, rng.between(2, 9)].map(|delay| (stop.departs + delay, Trap::Late)));
    // These two work only while nothing else arrives nearby.
    if matches!(shape, Bunch | Sparse) {
        return traps;
    }
    for _ in 0..2 {
        traps.push((stop.arrives, Trap::Rival(rng.any_scale(network.widest_margin()))));
        traps.push((rng.between(first, last), Trap::Ghost));
    }
    if let Some(before) = before {
        let from_before = |departs| Trap::Parallel(before.station, departs);
        traps.extend([-1, 1].map(|by| (stop.arrives + by, from_before(before.departs + by))));
        traps.push((stop.arrives, from_before(before.arrives - 1)));
        traps.push((rng.between(first, last), from_before(rng.between(before.arrives - 2, last))));
    }
    if network.frame.names(Corner::UnreachableArrivals) {
        let together = rng.between(first, stop.arrives);
        traps.extend([(together, Trap::Ghost); 2]);
    }
    if let Some(after) = after {
        traps.push((rng.between(first, last), Trap::Parallel(after.station, after.arrives - 1)));
    }
    traps
}

fn rivals(
    network: &Network<'_>,
    stop: Stop,
    shape: Shape,
    [first, last]: [i64; 2],
    rng: &mut Rng,
) -> Vec<(i64, Trap)> {
    let times: Vec<i64> = match shape {
        Shape::Sparse => (0..4).map(|_| rng.between(0, last)).chain([last]).collect(),
        Shape::Bunch => vec![stop.arrives; 4],
        _ => (first..=last).collect(),
    };
    let curve = rng.between(1, 8) * network.frame.wait.a.max(1);
    let rival = |arrives: i64| {
        let bowl = curve * bowl_width(network, arrives - stop.arrives).pow(2) / 8;
        let margin = match shape {
            Shape::Flat => 0,
            Shape::Spiked if rng.percent(50) => bowl + rng.any_scale(100 * curve),
            Shape::Bowl | Shape::Spiked => bowl,
            Shape::Rough | Shape::Bunch => rng.any_scale(network.widest_margin()),
            Shape::Sparse => {
                rng.between(0, stop.cost.min(network.widest_margin())) >> rng.between(0, 3)
            }
        };
        (arrives, if rng.percent(12) { Trap::Duplicates(margin) } else { Trap::Rival(margin) })
    };
    times.into_iter().map(rival).collect()
}

/// A bowl's every point is on the hull, so where hulls stay shallow it soon ends in a flat rim.
fn bowl_width(network: &Network<'_>, distance: i64) -> i64 {
    const SHALLOW: i64 = 5;
    if network.frame.allows(Corner::DeepHulls) { distance } else { distance.abs().min(SHALLOW) }
}

/// So many more arrivals at the longest wait that no short list holds the right one.
fn crowd(network: &Network<'_>, rng: &mut Rng) -> Vec<PlannedTrap> {
    let (frame, busiest) = (network.frame, network.longest_stop());
    let planned = |_| {
        let earliest =
            if frame.allows(Corner::WideProducts) { 1 } else { (busiest.arrives - 150).max(1) };
        let arrives = rng.between(earliest, busiest.departs);
        let bowl = 2 * frame.wait.a * bowl_width(network, arrives - busiest.arrives).pow(2);
        let margin = bowl + rng.any_scale(network.widest_margin() / 16);
        PlannedTrap { station: busiest.station, arrives, trap: Trap::Rival(margin) }
    };
    (0..frame.share_of_trains(frame.recipe.decoys.crowd) / 2).map(planned).collect()
}

/// Costlier trains to station `n` that leave after a long last ride, and arrive before it.
fn overtakers(network: &Network<'_>) -> Vec<PlannedTrap> {
    let last = network.stops[network.stops.len() - 1];
    let is_long = network.frame.recipe.long_ride == Some(LongRide::Last);
    let departures = (last.departs + 1..network.finish - 1).rev().take(if is_long { 3 } else { 0 });
    departures
        .map(|departs| PlannedTrap {
            station: END,
            arrives: departs + 1,
            trap: Trap::Parallel(last.station, departs),
        })
        .collect()
}

/// Trains that reach station `n` together with the planted one: narrowly costlier, far costlier, and
/// not to be boarded.
fn equal_finishes(network: &Network<'_>, rng: &mut Rng) -> Vec<PlannedTrap> {
    const EACH: i64 = 8;
    if !network.frame.recipe.has_equal_finishes() {
        return Vec::new();
    }
    let round = |_| [Trap::Rival(0), Trap::Rival(rng.any_scale(network.answer)), Trap::Ghost];
    let planned = |trap| PlannedTrap { station: END, arrives: network.finish, trap };
    (0..EACH).flat_map(round).map(planned).collect()
}

/// A train that would end the route sooner, and is missed by one unit. Where waiting is free, no
/// other late transfer changes the answer.
fn missed_finish(network: &Network<'_>) -> Option<PlannedTrap> {
    let last = network.stops[network.stops.len() - 1];
    let trap = Trap::Parallel(last.station, last.arrives - 1);
    network.frame.recipe.is_graded().then_some(PlannedTrap {
        station: END,
        arrives: last.arrives,
        trap,
    })
}
