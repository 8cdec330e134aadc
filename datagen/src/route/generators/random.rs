//! Uniformly random trains, and the few that guarantee a route. This is what most data is like:
//! the baseline that ours is measured against.

use route_solver::Train;

use super::{Frame, train};
use crate::rng::Rng;
use crate::route::spec::Direction;

pub(super) fn trains(frame: &Frame, rng: &mut Rng) -> Vec<Train> {
    let mut trains = some_route(frame, rng);
    let last = i64::from(frame.stations);
    while trains.len() < frame.trains {
        let (x, y) = match frame.direction {
            Direction::Next => {
                let x = rng.between(1, last - 1);
                (x, x + 1)
            }
            Direction::Any if rng.percent(50) => {
                let (low, high) = two_in_order(1, last, rng);
                (high, low)
            }
            _ => two_in_order(1, last, rng),
        };
        let (p, q) = two_in_order(0, frame.horizon, rng);
        trains.push(train(x as u32, y as u32, p, q));
    }
    rng.shuffle(&mut trains);
    trains
}

fn some_route(frame: &Frame, rng: &mut Rng) -> Vec<Train> {
    let max = i64::from(frame.stations - 1).min(frame.trains as i64).min(frame.horizon);
    let legs = if frame.direction == Direction::Next { max } else { rng.between(1, max.min(10)) };
    // Sorted draws with repeats, spread out by their places, are distinct.
    let mut sorted = |count: i64, max: i64| {
        let mut draws: Vec<i64> = (0..count).map(|_| rng.between(0, max)).collect();
        draws.sort_unstable();
        draws
    };
    let between = sorted(legs - 1, i64::from(frame.stations) - legs - 1);
    let times = sorted(2 * legs, frame.horizon - legs);
    let between = (2..).zip(between).map(|(place, draw)| place + draw as u32);
    let stops: Vec<u32> = [1].into_iter().chain(between).chain([frame.stations]).collect();
    let legs = (0..).zip(stops.windows(2).zip(times.chunks(2)));
    legs.map(|(place, (ends, times))| {
        train(ends[0], ends[1], times[0] + place, times[1] + place + 1)
    })
    .collect()
}

fn two_in_order(min: i64, max: i64, rng: &mut Rng) -> (i64, i64) {
    let (one, other) = (rng.between(min, max), rng.between(min, max - 1));
    if other >= one { (one, other + 1) } else { (other, one) }
}
