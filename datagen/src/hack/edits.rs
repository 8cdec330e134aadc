//! Ways to make an input smaller. The result need not be legal: the shrinker checks.

use std::collections::BTreeSet;

use route_solver::{Instance, Train};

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

pub fn without(instance: &Instance, indices: &[usize]) -> Instance {
    let kept = instance
        .trains
        .iter()
        .enumerate()
        .filter(|(index, _)| indices.binary_search(index).is_err());
    Instance { trains: kept.map(|(_, train)| *train).collect(), ..*instance }
}

/// Keeps only the trains after which one of these stations can still be reached, times aside.
pub fn leading_to(instance: &Instance, stations: Vec<u32>) -> Instance {
    let mut feeders: Vec<Vec<u32>> = vec![Vec::new(); instance.stations as usize + 1];
    instance.trains.iter().for_each(|train| feeders[train.to as usize].push(train.from));
    let (mut open, mut leads) = (stations, BTreeSet::new());
    while let Some(station) = open.pop() {
        if leads.insert(station) {
            open.append(&mut feeders[station as usize]);
        }
    }
    let is_kept = |to: u32| to == instance.stations || leads.contains(&to);
    rewritten(instance, |train| is_kept(train.to).then_some(train))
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
