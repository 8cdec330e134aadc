//! Numbering the stations and ordering the trains, so that neither gives the planted route away.

use route_solver::Train;

use super::network::Network;
use super::stop::{END, START};
use crate::rng::Rng;
use crate::route::spec::Direction;
use crate::route::spec::recipe::{OuterLines, Start};

pub fn disguise(network: Network<'_>, rng: &mut Rng) -> Vec<Train> {
    let mut order: Vec<u32> =
        (0..network.stations.len() as u32).filter(|id| ![START, END].contains(id)).collect();
    if network.frame.direction == Direction::Any {
        rng.shuffle(&mut order);
        // Stations 2 and n - 1 lie on the route, for loops and arrays that stop one short.
        for place in [0, order.len().saturating_sub(1)] {
            let stop = rng.pick(&network.stops).station;
            if let Some(at) = order.iter().position(|&station| station == stop) {
                order.swap(place, at);
            }
        }
    } else {
        order.sort_by_key(|&station| network.stations[station as usize].rank);
    }
    // Catches an array of stations by times whose rows are one too short: there, the dead end's last
    // moment overwrites the next station's first.
    if let Some((dead_end, stop)) = network.late_dead_end.zip(network.stops.last()) {
        order.retain(|&station| station != dead_end);
        order.insert(
            order.iter().position(|&station| station == stop.station).unwrap_or(0),
            dead_end,
        );
    }
    let mut labels = vec![1; network.stations.len()];
    labels[END as usize] = network.frame.stations;
    for (label, station) in (2..).zip(order) {
        labels[station as usize] = label;
    }

    let relabel = |train: &Train| Train {
        from: labels[train.from as usize],
        to: labels[train.to as usize],
        ..*train
    };
    let mut trains: Vec<Train> = network.trains.iter().map(relabel).collect();
    // The first and the last line hold trains of the route, for loops that stop one short.
    let (planted, last) = (network.stops.len(), trains.len() - 1);
    let (first_ride, last_ride) = (trains[0], trains[planted - 1]);
    if planted > 1 {
        trains.swap(0, rng.index(network.middle_train()));
        trains.swap(last, network.middle_train());
        rng.shuffle(&mut trains[1..last]);
    }
    if let Some(order) = network.frame.recipe.outer_lines {
        let [start, home] = if order == OuterLines::InOrder { [0, last] } else { [last, 0] };
        // The middle train stays behind its burst, where a full bucket loses it.
        let middle_ride = trains[last];
        for (ride, line) in
            [(middle_ride, last.saturating_sub(1)), (first_ride, start), (last_ride, home)]
        {
            let at = trains.iter().position(|train| *train == ride).unwrap_or(line);
            trains.swap(at, line);
        }
    }
    if network.frame.recipe.start == Start::Crowded {
        bury(&mut trains, first_ride, |train| (train.from, train.departs));
    }
    if network.frame.recipe.has_equal_finishes() {
        bury(&mut trains, last_ride, |train| (train.to, train.arrives));
    }
    trains
}

/// Puts the best train neither first nor last among those that share its station and moment.
fn bury(trains: &mut [Train], best: Train, place: fn(&Train) -> (u32, u16)) {
    let peers: Vec<usize> =
        (0..trains.len()).filter(|&at| place(&trains[at]) == place(&best)).collect();
    if let Some(&at) = peers.iter().find(|&&at| trains[at] == best) {
        trains.swap(at, peers[(peers.len() - 1) * 2 / 3]);
    }
}
