//! The passes that make a small input's numbers easy to read.

use std::collections::BTreeSet;

use anyhow::Result;
use route_solver::Instance;

use super::edits;
use super::target::RouteTarget;
use crate::hack::Shrinker;

pub fn merge_stations(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    const MAX_STATIONS: u32 = 6;
    loop {
        let last = shrinker.input().stations.min(MAX_STATIONS);
        let pairs = (1..last).flat_map(|one| (one + 1..=last).map(move |other| (one, other)));
        let merge = |instance: &Instance, (one, other)| {
            edits::renumbered(&edits::merged(instance, one, other))
        };
        if shrinker.attempt(pairs, merge)?.is_none() {
            return Ok(());
        }
    }
}

/// Only large steps are tried, since 999,998 is no easier to read than 1,000,000.
pub fn lower_coefficients(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    let coefficients: [fn(&mut Instance) -> &mut i64; 3] = [
        |instance| &mut instance.wait.c,
        |instance| &mut instance.wait.b,
        |instance| &mut instance.wait.a,
    ];
    for coefficient in coefficients {
        let value = *coefficient(&mut shrinker.input().clone());
        shrinker.attempt([0, 1, value / 100, value / 10, value / 2], |instance, lower| {
            let mut lowered = instance.clone();
            *coefficient(&mut lowered) = lower;
            lowered
        })?;
    }
    Ok(())
}

pub fn shorten_times(shrinker: &mut Shrinker<'_, RouteTarget<'_>>) -> Result<()> {
    let moments = |instance: &Instance| -> Vec<u16> {
        let times = instance.trains.iter().flat_map(|train| [train.departs, train.arrives]);
        times.chain([0]).collect::<BTreeSet<u16>>().into_iter().collect()
    };
    let times = moments(shrinker.input());
    shrinker.attempt([()], |instance, ()| {
        edits::with_times(instance, |time| times.partition_point(|&other| other < time) as u16)
    })?;
    shrinker.attempt([8, 2], |instance, share| edits::with_times(instance, |time| time / share))?;
    for gap in moments(shrinker.input()).windows(2).rev() {
        let length = gap[1] - gap[0];
        shrinker.attempt([length, length - 1, length / 2], |instance, by| {
            edits::with_times(instance, |time| if time > gap[0] { time - by } else { time })
        })?;
    }
    Ok(())
}
