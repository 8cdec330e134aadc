//! For each train, the best train to ride before it: its *parent*.
//!
//! A train that keeps all its ancestors keeps its cost. So a near tie that breaks the program is still
//! there after every other train is removed.

use std::collections::BTreeSet;

use route_solver::Instance;

use super::edits;

#[derive(Clone, Copy)]
struct Arrival {
    time: u16,
    cost: i64,
    /// `None` for being at station 1 from the start.
    train: Option<usize>,
}

pub struct Ancestry<'a> {
    instance: &'a Instance,
    /// For each train that can be boarded, the cost of that and the train before it.
    boardings: Vec<Option<(i64, Option<usize>)>>,
}

impl<'a> Ancestry<'a> {
    pub fn of(instance: &'a Instance) -> Self {
        let trains = &instance.trains;
        let mut by_arrival: Vec<usize> = (0..trains.len()).collect();
        by_arrival.sort_by_key(|&at| trains[at].arrives);
        // The cheapest arrival at each station and time.
        let mut arrivals: Vec<Vec<Arrival>> = vec![Vec::new(); instance.stations as usize + 1];
        arrivals[1].push(Arrival { time: 0, cost: 0, train: None });
        let mut boardings = vec![None; trains.len()];
        for at in by_arrival {
            let train = trains[at];
            boardings[at] = arrivals[train.from as usize]
                .iter()
                .take_while(|before| before.time <= train.departs)
                .map(|before| {
                    (before.cost + instance.wait.of(train.departs - before.time), before.train)
                })
                .min();
            let Some((cost, _)) = boardings[at] else { continue };
            let arrival = Arrival { time: train.arrives, cost, train: Some(at) };
            let known = &mut arrivals[train.to as usize];
            match known.last_mut().filter(|last| last.time == arrival.time) {
                Some(last) if cost < last.cost => *last = arrival,
                Some(_) => {}
                None => known.push(arrival),
            }
        }
        Self { instance, boardings }
    }

    pub fn cost(&self, train: usize) -> Option<i64> {
        self.boardings[train].map(|(cost, _)| cost)
    }

    fn parent(&self, train: usize) -> Option<usize> {
        self.boardings[train]?.1
    }

    /// The trains beside the route that may matter for their own sake: those that reach one of its
    /// stations, and those that are no other's ancestor. Those of one station lie together.
    pub fn rivals(&self, route: &[usize]) -> Vec<usize> {
        let trains = &self.instance.trains;
        let stops: BTreeSet<u32> = route.iter().map(|&at| trains[at].to).chain([1]).collect();
        let parents: BTreeSet<usize> = (0..trains.len()).filter_map(|at| self.parent(at)).collect();
        let mut rivals: Vec<usize> = (0..trains.len())
            .filter(|at| stops.contains(&trains[*at].to) || !parents.contains(at))
            .filter(|at| !route.contains(at))
            .collect();
        rivals.sort_by_key(|&at| {
            (!stops.contains(&trains[at].to), trains[at].to, trains[at].arrives)
        });
        rivals
    }

    /// Only these trains and their ancestors, in their old order.
    pub fn keeping(&self, wanted: impl Iterator<Item = usize>) -> Instance {
        let mut is_kept = vec![false; self.boardings.len()];
        for train in wanted {
            let mut next = Some(train);
            while let Some(at) = next.filter(|&at| !is_kept[at]) {
                is_kept[at] = true;
                next = self.parent(at);
            }
        }
        let kept: Vec<usize> = (0..is_kept.len()).filter(|&at| is_kept[at]).collect();
        edits::only(self.instance, &kept)
    }
}
