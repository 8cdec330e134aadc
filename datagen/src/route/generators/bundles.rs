//! A short route whose every train has near copies. Ties and near ties come at any size of cost,
//! even among a dozen trains.

use route_solver::Train;

use super::{Frame, train};
use crate::rng::Rng;
use crate::route::spec::Direction;

const MAX_LEGS: i64 = 4;

pub(super) fn trains(frame: &Frame, rng: &mut Rng) -> Vec<Train> {
    let links = i64::from(frame.stations - 1);
    let max = links.min(frame.trains as i64).min(frame.horizon).min(MAX_LEGS);
    let legs =
        if frame.direction == Direction::Next { links } else { rng.between(max - 2, max).max(1) };
    let (mut now, mut spare) = (0, frame.horizon - legs);
    // Now and then the copies lie far apart instead, which makes huge cross products.
    let is_spread = rng.percent(40);
    let (shift, stretch) = if is_spread { (frame.horizon / 8, frame.horizon / 8) } else { (2, 1) };
    let mut trains = Vec::new();
    for leg in 1..=legs {
        let mut take = |is_long: bool, rng: &mut Rng| {
            let length = rng.between(0, if is_long { spare } else { spare.min(4) });
            spare -= length;
            length
        };
        let departs = now + take(is_spread || rng.percent(20), rng);
        now = departs + 1 + take(rng.percent(50), rng);
        let to = if leg == legs { frame.stations } else { leg as u32 + 1 };
        trains.push(train(leg as u32, to, departs, now));
    }
    while trains.len() < frame.trains {
        let Train { from, to, departs, arrives } = rng.pick(&trains);
        // Moving both times alike leaves the total of the waits as it was.
        let shift = rng.between(-shift, shift);
        let stretch = if rng.percent(60) { 0 } else { rng.between(-stretch, stretch) };
        let departs = (i64::from(departs) + shift).clamp(0, frame.horizon - 1);
        let arrives = (i64::from(arrives) + shift + stretch).clamp(departs + 1, frame.horizon);
        trains.push(train(from, to, departs, arrives));
    }
    rng.shuffle(&mut trains);
    trains
}
