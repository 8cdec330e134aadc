//! Decoys: trains that are reachable, cheap to board and slow to search, but never on the best route.
//!
//! No decoy leads back to the planted route. Decoys reach the destination only through a [`Lounge`], so
//! a program that searches backwards from the destination cannot prune them either.

use super::network::Network;
use super::stop::{END, START, Stop};
use crate::rng::Rng;
use crate::route::generators::train;
use crate::route::spec::Direction;
use crate::route::spec::corners::Corner;

const DECOY_RANK: i64 = i64::MAX - 2;

pub fn add(network: &mut Network<'_>, rng: &mut Rng) {
    let frame = network.frame;
    let shares = frame.recipe.decoys;
    let lounge = Lounge::open(network);
    let mesh = frame.share_of_trains(shares.mesh);
    // About one train for each station and moment: as many distinct states as there can be.
    let mesh_stations = (mesh / frame.horizon as usize).max(3);
    for (count, stations) in [(frame.share_of_trains(shares.hubs), 2), (mesh, mesh_stations)] {
        let stations = if frame.direction == Direction::Any { stations } else { count / 8 };
        dense(network, count, stations, lounge, rng);
    }
    let fan = fan(network);
    scatter(network, lounge, fan, rng);
    // With too few stations for decoys, copies fill the timetable.
    while network.spare_trains() > 0 {
        let copy = rng.pick(&network.trains);
        network.trains.push(copy);
    }
}

/// A station with a way to the destination that costs more than the answer, for anybody who arrives
/// by `last_entry`.
#[derive(Clone, Copy)]
struct Lounge {
    station: u32,
    last_entry: i64,
}

impl Lounge {
    fn open(network: &mut Network<'_>) -> Option<Self> {
        // Its train must not arrive together with the planted one, unless equal arrivals are wanted.
        let is_taken =
            network.finish == network.closing && !network.frame.allows(Corner::EqualArrivals);
        let horizon = network.closing - i64::from(is_taken);
        if network.frame.recipe.decoys_lead_on {
            return Self::open_late(network, horizon.min(network.last_call + 1));
        }
        let is_too_costly =
            |entry: &i64| network.frame.wait_cost(horizon - 1 - entry) + horizon > network.answer;
        let last_entry = (1..horizon).rev().find(is_too_costly)?;
        let station = network.new_station(DECOY_RANK + 1)?;
        network.add_decoy(train(station, END, horizon - 1, horizon));
        Some(Self { station, last_entry })
    }

    /// A lounge that admits later trains. Where a change of trains costs more than a moment's wait, a
    /// corridor of short rides exceeds the answer in less time than one long wait does.
    fn open_late(network: &mut Network<'_>, arrival: i64) -> Option<Self> {
        let frame = network.frame;
        let is_too_costly = |rides: i64, wait: i64| {
            (rides - 1) * frame.wait_cost(0) + frame.wait_cost(wait) + arrival > network.answer
        };
        let ways = (1..arrival).flat_map(|time| [(1, time - 1), (time, 0)]);
        let (rides, wait) = ways.into_iter().find(|&(rides, wait)| is_too_costly(rides, wait))?;
        let stations: Vec<u32> =
            (0..rides).map(|_| network.new_station(DECOY_RANK + 1)).collect::<Option<_>>()?;
        let onward = stations[1..].iter().chain([&END]);
        for (departs, (&from, &to)) in (arrival - rides..).zip(stations.iter().zip(onward)) {
            network.add_decoy(train(from, to, departs, departs + 1));
        }
        Some(Self { station: stations[0], last_entry: arrival - rides - wait })
    }

    /// Sends one decoy train in 32 to the lounge instead of `to`, if it arrives early enough.
    fn divert(lounge: Option<Self>, to: u32, arrives: i64, rng: &mut Rng) -> u32 {
        lounge
            .filter(|lounge| arrives <= lounge.last_entry && rng.index(32) == 0)
            .map_or(to, |lounge| lounge.station)
    }
}

fn new_stations(network: &mut Network<'_>, count: usize) -> Vec<u32> {
    (0..count).map_while(|_| network.new_station(DECOY_RANK)).collect()
}

/// Short rides among a few stations, all the time. Every train can follow a great many others, and
/// later arrivals keep improving on earlier ones.
fn dense(
    network: &mut Network<'_>,
    count: usize,
    stations: usize,
    lounge: Option<Lounge>,
    rng: &mut Rng,
) {
    let (opening, horizon) = (network.opening, network.closing);
    let stations = new_stations(network, stations.min(count).min(network.spare_stations() / 2));
    if stations.len() < 2 {
        return;
    }
    let size = stations.len();
    for &entrance in &stations[..2] {
        network.add_decoy(train(START, entrance, opening, opening + 1));
    }
    // With a way in from every stop, a search that is cut short has not finished the route first.
    let exits: Vec<Stop> = network.stops.iter().copied().take(count / 4).collect();
    for stop in &exits {
        network.add_decoy(train(stop.station, stations[0], stop.departs, stop.departs + 1));
    }
    for _ in 2 + exits.len()..count {
        // A search from home sees only what runs before the lounge closes.
        let mut last_departure = horizon - 1;
        if let Some(lounge) = lounge
            && network.frame.recipe.decoys_lead_on
            && rng.percent(50)
        {
            last_departure = lounge.last_entry - 1;
        }
        let departs = rng.between(opening + 1, last_departure);
        let arrives = (departs + rng.between(1, 3)).min(horizon);
        let (from, step) = match network.frame.direction {
            Direction::Any => (rng.index(size), 1 + rng.index(size - 1)),
            // Forward only, the stations take their turns as time passes.
            _ => (departs as usize * (size - 1) / horizon as usize, 1 + rng.index(3)),
        };
        let to = Lounge::divert(lounge, stations[(from + step) % size], arrives, rng);
        network.add_decoy(train(stations[from], to, departs, arrives));
    }
}

/// A station whose every arrival costs more than the one before, yet is the better one to wait from.
/// A search in order of cost then improves all its departures again for each arrival. Returns the
/// station and the time of its last arrival.
fn fan(network: &mut Network<'_>) -> Option<(u32, i64)> {
    let frame = network.frame;
    let arrivals =
        (frame.horizon / 3).min(frame.share_of_trains(frame.recipe.decoys.fan) as i64 / 2);
    if arrivals <= 0 {
        return None;
    }
    let station = network.new_station(DECOY_RANK)?;
    for departs in network.opening..arrivals {
        network.add_decoy(train(START, station, departs, 2 * departs + 1));
    }
    Some((station, 2 * arrivals - 1))
}

/// Stations that have a train at the last call, so that no arrival there is a dead end.
fn perches(network: &mut Network<'_>) -> Vec<u32> {
    const TRAINS_TO_A_PERCH: usize = 64;
    let frame = network.frame;
    let wanted = frame.share_of_trains(frame.recipe.decoys.fan) / TRAINS_TO_A_PERCH;
    let count =
        if frame.recipe.decoys_lead_on { wanted.min(network.spare_stations() / 2) } else { 0 };
    let (perches, departs) =
        (new_stations(network, count), network.last_call.min(network.closing - 1));
    for pair in perches.windows(2) {
        network.add_decoy(train(pair[0], pair[1], departs, departs + 1));
    }
    perches
}

/// Spreads the remaining trains over the remaining stations, so that all of `n` is in use.
fn scatter(
    network: &mut Network<'_>,
    lounge: Option<Lounge>,
    fan: Option<(u32, i64)>,
    rng: &mut Rng,
) {
    let (frame, busiest) = (network.frame, network.longest_stop());
    let perches = perches(network);
    let stations = new_stations(network, network.spare_stations());
    let planted = network.trains[network.middle_train()];
    let burst = frame.share_of_trains(frame.recipe.decoys.burst);
    let crowd = frame.share_of_trains(frame.recipe.decoys.crowd) / 2;
    let fanned = frame.share_of_trains(frame.recipe.decoys.fan);
    // Where corner cases are kept out, more trains are refused.
    let tries = network.spare_trains() * if frame.recipe.is_graded() { 20 } else { 2 };
    let mut reached = vec![(START, network.opening)];
    for (made, &station) in stations.iter().cycle().take(tries).enumerate() {
        if frame.recipe.is_graded() && network.spare_trains() == 0 {
            break;
        }
        let is_fanned = (burst + crowd..burst + crowd + fanned).contains(&made);
        let station = if is_fanned && !perches.is_empty() { rng.pick(&perches) } else { station };
        let (from, departs, arrives) = if made < burst {
            // All at the times of one planted train, which a full bucket would lose.
            (START, planted.departs.into(), planted.arrives.into())
        } else {
            let (from, since) = match fan {
                _ if made < burst + crowd => (busiest.station, busiest.arrives),
                Some(fan) if is_fanned => fan,
                // Trains leave the destination too.
                _ if made % 512 == 511 => (END, network.opening),
                _ => rng.pick(&reached),
            };
            let departs = rng.between(since, network.closing - 1);
            (from, departs, departs + rng.any_scale(network.closing - departs))
        };
        let is_decoy = network.stations[from as usize].rank == DECOY_RANK;
        let to = if is_decoy { Lounge::divert(lounge, station, arrives, rng) } else { station };
        if network.add_decoy(train(from, to, departs, arrives))
            && to == station
            && arrives < network.closing
        {
            reached.push((station, arrives));
        }
    }
}
