//! The plain algorithm that confirms the model solution.
//!
//! It works backwards from the destination and simply tries every later departure, so it shares
//! neither the direction, the algebra nor the data structure of the sweep.

use std::cmp::Reverse;

use crate::Instance;

/// The least cost of finishing for someone who boards at `departs`.
#[derive(Clone, Copy)]
struct Onward {
    departs: u16,
    cost: i64,
}

/// The least total cost, in time `m` times the number of distinct departure times at a station.
pub fn reference_cost(instance: &Instance) -> Option<i64> {
    let finish_from = |options: &[Onward], now: u16| -> Option<i64> {
        let catchable = options.iter().take_while(|onward| onward.departs >= now);
        catchable.map(|onward| instance.wait.of(onward.departs - now) + onward.cost).min()
    };

    let mut latest_first = instance.trains.clone();
    latest_first.sort_by_key(|train| Reverse(train.departs));
    let mut options: Vec<Vec<Onward>> = vec![Vec::new(); instance.stations as usize + 1];
    for train in latest_first {
        let stop = (train.to == instance.stations).then_some(i64::from(train.arrives));
        let ride_on = finish_from(&options[train.to as usize], train.arrives);
        let Some(cost) = stop.into_iter().chain(ride_on).min() else { continue };
        let here = &mut options[train.from as usize];
        match here.last_mut() {
            Some(same) if same.departs == train.departs => same.cost = same.cost.min(cost),
            _ => here.push(Onward { departs: train.departs, cost }),
        }
    }
    finish_from(&options[1], 0)
}
