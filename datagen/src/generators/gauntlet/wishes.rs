//! Which traps each stop should get: trains that a faulty program prefers to the planted one.

use super::network::{END, Network, Stop};
use crate::rng::Rng;

#[derive(Clone, Copy)]
pub enum Trap {
    /// Loses to the planted arrival by about this margin, or by as little as can be found.
    Rival(i64),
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
    /// All on the hull, which is deep and is popped from the front.
    Bowl,
    /// A bowl with spikes, which must be popped from the back.
    Spiked,
    /// Margins of every size, whose cross products are huge.
    Rough,
}

#[derive(Clone, Copy)]
pub struct Wish {
    pub station: u32,
    pub arrives: i64,
    pub trap: Trap,
}

pub fn wishes(network: &Network<'_>, budget: usize, rng: &mut Rng) -> Vec<Wish> {
    let frame = network.frame;
    // Arriving for good is like a stop that any later train also catches.
    let end = Stop {
        station: END,
        arrives: network.finish,
        departs: network.finish - 1,
        cost: network.answer,
    };
    let mut wishes = Vec::new();
    for (at, stop) in network.stops.iter().chain([&end]).enumerate() {
        let mut wish =
            |arrives: i64, trap: Trap| wishes.push(Wish { station: stop.station, arrives, trap });
        let wait = (stop.departs - stop.arrives).max(0);
        let first = stop.arrives - rng.between(2, 8 + wait);
        let last =
            if stop.station == END { frame.horizon.min(stop.arrives + 100) } else { stop.departs };
        let shape = match wait {
            _ if stop.station == END => Shape::Flat,
            50.. => Shape::Bowl,
            _ => rng.pick(&[Shape::Flat, Shape::Bowl, Shape::Spiked, Shape::Spiked, Shape::Rough]),
        };
        let curve = rng.between(1, 8) * frame.wait.a.max(1);
        for arrives in first..=last {
            let bowl = curve * (arrives - stop.arrives).pow(2) / 8;
            let margin = match shape {
                Shape::Flat => 0,
                Shape::Spiked if rng.percent(50) => bowl + rng.any_scale(100 * curve),
                Shape::Bowl | Shape::Spiked => bowl,
                Shape::Rough => rng.any_scale(network.answer),
            };
            wish(arrives, Trap::Rival(margin));
        }
        for _ in 0..2 {
            wish(stop.arrives, Trap::Rival(rng.any_scale(network.answer)));
            wish(rng.between(first, last), Trap::Ghost);
        }
        wish(stop.departs + 1, Trap::Late);
        wish(stop.departs + rng.between(2, 9), Trap::Late);
        if let Some(before) = at.checked_sub(1).map(|before| network.stops[before]) {
            for shift in [-1, 1] {
                wish(stop.arrives + shift, Trap::Parallel(before.station, before.departs + shift));
            }
            wish(stop.arrives, Trap::Parallel(before.station, before.arrives - 1));
            wish(
                rng.between(first, last),
                Trap::Parallel(before.station, rng.between(before.arrives - 2, last)),
            );
        }
        if let Some(later) = network.stops.get(at + 1) {
            wish(rng.between(first, last), Trap::Parallel(later.station, later.arrives - 1));
        }
    }
    rng.shuffle(&mut wishes);
    wishes.truncate(budget);

    // The crowd: so many more arrivals at the longest wait that no short list holds the right one.
    let busiest = network.longest_stop();
    for _ in 0..frame.share_of_trains(frame.recipe.decoys.crowd) / 2 {
        let arrives = rng.between(busiest.arrives / 2, busiest.departs);
        let margin =
            frame.wait.a * (arrives - busiest.arrives).pow(2) + rng.any_scale(network.answer / 16);
        wishes.push(Wish { station: busiest.station, arrives, trap: Trap::Rival(margin) });
    }
    wishes
}
