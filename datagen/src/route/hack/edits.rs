//! Ways to make an input smaller. The result need not be legal: the shrinker checks.

use std::collections::{BTreeMap, BTreeSet};

use route_solver::{Instance, Train, best_route};

const MAX_FEEDERS_OF_A_SIDE_STATION: usize = 8;

/// Changes every train, and drops those that no longer make sense.
fn rewritten(instance: &Instance, change: impl Fn(Train) -> Option<Train>) -> Instance {
    let trains = instance.trains.iter().filter_map(|&train| change(train));
    Instance {
        trains: trains
            .filter(|train| train.from != train.to && train.departs < train.arrives)
            .collect(),
        ..*instance
    }
}

fn relabelled(train: Train, label: impl Fn(u32) -> u32) -> Train {
    Train { from: label(train.from), to: label(train.to), ..train }
}

fn swapped(train: Train, one: u32, other: u32) -> Train {
    relabelled(train, |station| match station {
        _ if station == one => other,
        _ if station == other => one,
        _ => station,
    })
}

/// Only the trains at these places, in their old order.
pub fn only(instance: &Instance, places: &[usize]) -> Instance {
    let places: BTreeSet<usize> = places.iter().copied().collect();
    Instance { trains: places.into_iter().map(|at| instance.trains[at]).collect(), ..*instance }
}

/// Keeps only the trains after which a station of the best route can still be reached, times aside.
pub fn without_detours(instance: &Instance) -> Instance {
    let mut feeders: Vec<Vec<u32>> = vec![Vec::new(); instance.stations as usize + 1];
    for train in &instance.trains {
        feeders[train.to as usize].push(train.from);
    }
    let route = best_route(instance);
    let mut open: Vec<u32> =
        route.iter().flat_map(|route| route.trains()).map(|&at| instance.trains[at].from).collect();
    let mut leads = BTreeSet::from([instance.stations]);
    // Another way to the destination is kept too, unless very many trains lead into it.
    let is_narrow =
        |station: &&u32| feeders[**station as usize].len() <= MAX_FEEDERS_OF_A_SIDE_STATION;
    open.extend(feeders[instance.stations as usize].iter().filter(is_narrow));
    while let Some(station) = open.pop() {
        if leads.insert(station) {
            open.append(&mut feeders[station as usize]);
        }
    }
    rewritten(instance, |train| leads.contains(&train.to).then_some(train))
}

/// Makes each train that can be ridden to `stop` leave station 1, when that costs about as much as
/// it did. With `is_lowered`, the cheapest leaves at once and the others keep their distance.
pub fn straight_to(
    instance: &Instance,
    stop: u32,
    cost: impl Fn(usize) -> Option<i64>,
    is_lowered: bool,
) -> Instance {
    let entering = || (0..instance.trains.len()).filter(|&at| instance.trains[at].to == stop);
    let min = entering().filter_map(&cost).min().unwrap_or(0);
    let saving = if is_lowered { min - instance.wait.c } else { 0 };
    let mut straight = instance.clone();
    for (at, cost) in entering().filter_map(|at| Some((at, cost(at)?))) {
        let train = &mut straight.trains[at];
        let is_costly_enough = |time: &u16| instance.wait.of(*time) >= cost - saving;
        train.departs = (0..train.arrives).find(is_costly_enough).unwrap_or(train.arrives - 1);
        train.from = 1;
    }
    without_detours(&rewritten(&straight, Some))
}

/// Sends `last` to the destination, and keeps only what arrives before it leaves.
pub fn ending_with(instance: &Instance, last: Train) -> Instance {
    let end = instance.stations;
    let mut shorter = rewritten(instance, |train| {
        (train.arrives <= last.departs && train.to != end).then_some(train)
    });
    shorter.trains.push(Train { to: end, ..last });
    rewritten(&shorter, Some)
}

/// Makes the station that `first` leaves the start. With `is_shifted`, time starts then too.
pub fn starting_with(instance: &Instance, first: Train, is_shifted: bool) -> Instance {
    let shift = if is_shifted { first.departs } else { 0 };
    rewritten(instance, |train| {
        let moved = Train {
            departs: train.departs.checked_sub(shift)?,
            arrives: train.arrives - shift,
            ..train
        };
        (train.arrives > first.departs).then(|| swapped(moved, 1, first.from))
    })
}

/// Joins two stations into one. Stations 1 and `n` keep their numbers.
pub fn merged(instance: &Instance, one: u32, other: u32) -> Instance {
    let (kept, gone) =
        if other == 1 || other == instance.stations { (other, one) } else { (one, other) };
    rewritten(instance, |train| {
        Some(relabelled(train, |station| if station == gone { kept } else { station }))
    })
}

/// Replaces two trains that meet by one through train.
pub fn joined(instance: &Instance, first: usize, second: usize) -> Instance {
    let mut shorter = instance.clone();
    shorter.trains[first].to = instance.trains[second].to;
    shorter.trains[first].arrives = instance.trains[second].arrives;
    shorter.trains.remove(second);
    rewritten(&shorter, Some)
}

/// The stations with just one train in and one out, in order of time.
pub fn mere_halts(instance: &Instance) -> Vec<u32> {
    let mut degrees = vec![(0, 0); instance.stations as usize + 1];
    for train in &instance.trains {
        degrees[train.to as usize].0 += 1;
        degrees[train.from as usize].1 += 1;
    }
    let is_halt = |station: u32| {
        station != 1 && station != instance.stations && degrees[station as usize] == (1, 1)
    };
    let mut entering: Vec<&Train> =
        instance.trains.iter().filter(|train| is_halt(train.to)).collect();
    entering.sort_by_key(|train| train.arrives);
    entering.iter().map(|train| train.to).collect()
}

/// Each train into one of these [`mere_halts`] goes on to where the train out of it went.
pub fn without_halts(instance: &Instance, halts: &[u32]) -> Instance {
    let halts: BTreeSet<u32> = halts.iter().copied().collect();
    let leaving = instance.trains.iter().filter(|train| halts.contains(&train.from));
    let onward: BTreeMap<u32, &Train> = leaving.map(|train| (train.from, train)).collect();
    rewritten(instance, |train| {
        let first = Some(&train).filter(|train| !halts.contains(&train.from));
        let last = std::iter::successors(first, |leg| onward.get(&leg.to).copied()).last()?;
        Some(Train { to: last.to, arrives: last.arrives, ..train })
    })
}

/// Numbers the stations in use from 1, in their old order.
pub fn renumbered(instance: &Instance) -> Instance {
    let ends = instance.trains.iter().flat_map(|train| [train.from, train.to]);
    let used: Vec<u32> =
        ends.chain([1, instance.stations]).collect::<BTreeSet<u32>>().into_iter().collect();
    let label = |station: u32| used.partition_point(|&other| other <= station) as u32;
    Instance {
        stations: used.len() as u32,
        ..rewritten(instance, |train| Some(relabelled(train, label)))
    }
}

pub fn with_times(instance: &Instance, time: impl Fn(u16) -> u16) -> Instance {
    rewritten(instance, |train| {
        Some(Train { departs: time(train.departs), arrives: time(train.arrives), ..train })
    })
}
