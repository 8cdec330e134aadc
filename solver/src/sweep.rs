//! The model solution: sweep through time, keeping each station's arrivals on a convex hull.
//!
//! Boarding at time `p` after an arrival at time `q` that cost `d` costs
//!
//! ```text
//! d + A(p-q)² + B(p-q) + C  =  (d + Aq² - Bq) - 2Ap·q + (Ap² + Bp + C)
//! ```
//!
//! So an arrival is the point `(q, d + Aq² - Bq)`, and the best one is where a line of slope `2Ap`
//! touches the station's lower hull. Both `q` and `p` only grow, which makes the hull a queue and
//! the whole sweep linear in `n + m` plus the time horizon.

use std::borrow::Borrow;

use crate::hull::{Hulls, Point};
use crate::timetable::{Departure, Timetable};
use crate::{Instance, Route, WaitCost};

/// Stands for "no train yet": the kitten at station 1 at time 0.
const START: u32 = u32::MAX;

/// The least total cost, or `None` if no route reaches station `n`.
///
/// Given the instance itself and not a reference, it frees it early and so needs less memory.
pub fn least_cost(instance: impl Borrow<Instance>) -> Option<i64> {
    let timetable = Timetable::new(instance.borrow(), |_, _| {});
    drop(instance);
    sweep(&timetable, |_, _| {}).map(|(cost, _)| cost)
}

/// A route of least total cost, or `None` if no route reaches station `n`.
pub fn best_route(instance: &Instance) -> Option<Route<'_>> {
    let mut input_index = vec![0; instance.trains.len()];
    let timetable = Timetable::new(instance, |train, index| input_index[train as usize] = index);
    let mut before = vec![START; instance.trains.len()];
    let (_, mut train) = sweep(&timetable, |train, previous| before[train as usize] = previous)?;
    let mut taken = Vec::new();
    while train != START {
        taken.push(input_index[train as usize]);
        train = before[train as usize];
    }
    taken.reverse();
    Some(Route::new(instance, taken))
}

/// A boarded train that has yet to arrive.
#[derive(Clone, Copy)]
struct Underway {
    cost: i64,
    to: u32,
    train: u32,
}

/// Returns the least cost and its last train, and tells `on_board` each train's best predecessor.
#[inline(never)] // Its loops are slower when inlined into `main`.
fn sweep(timetable: &Timetable, mut on_board: impl FnMut(u32, u32)) -> Option<(i64, u32)> {
    let WaitCost { a, b, .. } = timetable.wait;
    let horizon = timetable.last_arrival();
    let mut hulls = Hulls::new(timetable.stations);
    let mut arriving: Vec<Vec<Underway>> = vec![Vec::new(); usize::from(horizon) + 1];
    arriving[0].push(Underway { cost: 0, to: 1, train: START });
    let (mut least, mut last_train) = (i64::MAX, None);

    for now in 0..=horizon {
        let t = i64::from(now);
        // Arrivals come first, because a transfer may take no time.
        for Underway { cost, to, train } in std::mem::take(&mut arriving[usize::from(now)]) {
            if to != timetable.stations {
                hulls.push(to, Point { x: now, y: cost + (a * t - b) * t, train });
            } else if cost + t < least {
                (least, last_train) = (cost + t, Some(train));
            }
        }
        let slope = 2 * a * t;
        for Departure { train, from, to, arrives } in timetable.leaving_at(now) {
            let Some(touched) = hulls.touch(from, slope) else { continue };
            let cost = touched.height(slope) + timetable.wait.of(now);
            // Costs never fall along a route, so what cannot beat the best one yet never will.
            if cost + i64::from(arrives) < least {
                on_board(train, touched.train);
                arriving[usize::from(arrives)].push(Underway { cost, to, train });
            }
        }
    }
    last_train.map(|train| (least, train))
}
