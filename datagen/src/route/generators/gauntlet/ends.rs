//! Crowds at the first and the last moment, where programs keep sentinels and initial values.

use super::network::Network;
use super::stop::{END, START};
use crate::rng::Rng;
use crate::route::generators::train;
use crate::route::spec::corners::Corner;
use crate::route::spec::recipe::{Finish, Start};

/// Enough that a library's sort no longer keeps equal trains in their order.
const DEAD_ENDS: usize = 48;
const UNREACHED_STATIONS: usize = 4;

pub fn crowd(network: &mut Network<'_>, rng: &mut Rng) {
    if network.frame.recipe.start == Start::Crowded {
        // Before a long first ride, the first train to arrive must still leave after time 0.
        let opening = std::mem::take(&mut network.opening);
        leave_at_zero(network, 1 + 2 * opening, rng);
        network.opening = opening;
    }
    if network.frame.recipe.finish == Finish::Crowded {
        network.late_dead_end = dead_end(network, network.opening, network.closing);
    }
    if network.frame.recipe.has_equal_finishes() {
        change_on_the_last_ride(network);
    }
    if network.frame.names(Corner::LoneEnds) {
        leave_alone(network);
    }
}

/// Gives the first and the last trains their moments to themselves. That catches a loop which skips
/// either end of the sorted trains; a tie there would hide the fault.
fn leave_alone(network: &mut Network<'_>) {
    let [.., before_last, last] = network.stops[..] else { return };
    if let Some(unreached) = network.new_station(0) {
        // As late as is allowed, so that taking it for a free ride saves the most.
        let mut arrivals = (network.opening + 1..=last.departs).rev();
        arrivals.any(|arrives| {
            network.offer(train(unreached, last.station, network.opening, arrives), None)
        });
    }
    network.opening += 1;
    network.last_call = before_last.departs - 1;
    dead_end(network, network.opening, network.closing);
}

/// Adds costlier trains that leave after the best one, and reach station `n` at the same time.
fn change_on_the_last_ride(network: &mut Network<'_>) {
    let last = network.stops[network.stops.len() - 1];
    let Some(halt) = network.new_station(last.departs + 1) else { return };
    network.offer(train(last.station, halt, last.departs, last.departs + 1), Some(last.cost));
    for departs in (last.departs + 1..network.finish).take(4) {
        network
            .offer(train(halt, END, departs, network.finish), network.boarding_cost(halt, departs));
    }
}

fn leave_at_zero(network: &mut Network<'_>, earliest: i64, rng: &mut Rng) {
    let room = network.spare_stations().min(network.spare_trains()) / 8;
    let (first, last) = (network.trains[0], network.stops[network.stops.len() - 1]);
    for delay in 0..DEAD_ENDS.min(room) as i64 {
        dead_end(network, 0, earliest + delay);
    }
    let at_once = network.boarding_cost(START, 0);
    for arrives in [first.arrives - 1, first.arrives + 1].map(i64::from) {
        network.offer(train(START, first.to, 0, arrives.max(earliest)), at_once);
    }

    // Any one station that counts as reached at time 0 gives a far cheaper way home.
    let mut sources: Vec<u32> =
        (0..UNREACHED_STATIONS.min(room)).filter_map(|_| network.new_station(0)).collect();
    sources
        .extend(network.stops.iter().map(|stop| stop.station).filter(|&station| station != START));
    sources.truncate(network.spare_trains() / 8);
    let mut times: Vec<i64> = (earliest..network.finish * 3 / 4).collect();
    rng.shuffle(&mut times);
    for (station, arrives) in sources.into_iter().zip(times) {
        network.offer(train(station, END, 0, arrives), None);
    }
    network.offer(train(END, last.station, 0, (last.arrives - 1).max(earliest)), None);
}

fn dead_end(network: &mut Network<'_>, departs: i64, arrives: i64) -> Option<u32> {
    let station = network.new_station(arrives)?;
    network.add_decoy(train(START, station, departs, arrives));
    Some(station)
}
