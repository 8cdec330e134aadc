//! Keeping each edit that leaves the input legal, smaller, and failing in the same way.

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::Result;
use route_judge::Verdict;
use route_solver::{Instance, best_route};

use super::{Counterexample, Target, edits};

/// The effort is counted in trains tried and not in time, so that a seed repeats its result.
const EFFORT: usize = 12_000_000;
const EFFORT_OF_A_RUN: usize = 1_000;
/// Beyond this, only edits that remove much at once are worth a run.
const MOST_FOR_FINE_EDITS: usize = 300;

/// Why shrinking ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Shrunk {
    Fully,
    /// The failure needs a large input.
    StillLarge,
    OutOfTime,
}

/// `report` hears of each smaller counterexample.
pub fn shrink(
    target: &Target<'_>,
    found: Counterexample,
    deadline: Instant,
    report: &dyn Fn(&Instance),
) -> Result<(Counterexample, Shrunk)> {
    // Shrinking a timeout would only end at the very limit, where it no longer fails every time.
    if found.outcome.verdict == Verdict::TLE && found.instance.trains.len() > MOST_FOR_FINE_EDITS {
        return Ok((found, Shrunk::StillLarge));
    }
    let mut shrinker = Shrinker { target, best: found, effort: 0, deadline, report };
    loop {
        let before = size(&shrinker.best.instance);
        shrinker.drop_detours()?;
        shrinker.cut_route()?;
        shrinker.drop_trains()?;
        shrinker.attempt(edits::renumbered)?;
        if shrinker.trains() <= MOST_FOR_FINE_EDITS {
            shrinker.join_up()?;
            shrinker.lower_coefficients()?;
            shrinker.shorten_times()?;
        }
        let ending = match () {
            _ if Instant::now() >= deadline => Shrunk::OutOfTime,
            _ if shrinker.effort >= EFFORT => Shrunk::StillLarge,
            _ if size(&shrinker.best.instance) < before => continue,
            _ if shrinker.trains() > MOST_FOR_FINE_EDITS => Shrunk::StillLarge,
            _ => Shrunk::Fully,
        };
        return Ok((shrinker.best, ending));
    }
}

fn size(instance: &Instance) -> (usize, u32, i64, u64) {
    let times =
        instance.trains.iter().map(|train| u64::from(train.departs) + u64::from(train.arrives));
    (
        instance.trains.len(),
        instance.stations,
        instance.wait.a + instance.wait.b + instance.wait.c,
        times.sum(),
    )
}

struct Shrinker<'a> {
    target: &'a Target<'a>,
    best: Counterexample,
    effort: usize,
    deadline: Instant,
    report: &'a dyn Fn(&Instance),
}

impl Shrinker<'_> {
    fn trains(&self) -> usize {
        self.best.instance.trains.len()
    }

    fn is_spent(&self) -> bool {
        self.effort >= EFFORT || Instant::now() >= self.deadline
    }

    fn route(&self) -> Vec<usize> {
        best_route(&self.best.instance).map(|route| route.trains().to_vec()).unwrap_or_default()
    }

    fn attempt(&mut self, edit: impl FnOnce(&Instance) -> Instance) -> Result<bool> {
        if self.is_spent() {
            return Ok(false);
        }
        let candidate = edit(&self.best.instance);
        if size(&candidate) >= size(&self.best.instance) {
            return Ok(false);
        }
        self.effort += EFFORT_OF_A_RUN + candidate.trains.len();
        let smaller = self.target.try_input(candidate)?;
        let Some(smaller) =
            smaller.filter(|smaller| smaller.outcome.verdict == self.best.outcome.verdict)
        else {
            return Ok(false);
        };
        self.best = smaller;
        (self.report)(&self.best.instance);
        Ok(true)
    }

    /// Most of a large input never leads back to the best route.
    fn drop_detours(&mut self) -> Result<()> {
        let stops = self.route().iter().map(|&at| self.best.instance.trains[at].from).collect();
        self.attempt(|instance| edits::leading_to(instance, stops)).map(drop)
    }

    /// A long route usually fails at one stop, so its start and its end can go.
    fn cut_route(&mut self) -> Result<()> {
        let mut step = self.route().len() / 2;
        while step > 0 && !self.is_spent() {
            let route = self.route();
            let train = |at: usize| self.best.instance.trains[route[at]];
            let has_shrunk = step < route.len() && {
                let (first, last) = (train(step), train(route.len() - 1 - step));
                self.attempt(|instance| edits::ending_with(instance, last))?
                    || self.attempt(|instance| edits::starting_with(instance, first, true))?
                    || self.attempt(|instance| edits::starting_with(instance, first, false))?
            };
            if !has_shrunk {
                step /= 2;
            }
        }
        Ok(())
    }

    /// Drops ever smaller groups of trains. The best route is spared until they go one by one.
    fn drop_trains(&mut self) -> Result<()> {
        let mut group = self.trains();
        while group > 0 && !self.is_spent() {
            let spared: BTreeSet<usize> =
                if group > 1 { self.route().into_iter().collect() } else { BTreeSet::new() };
            let loose: Vec<usize> =
                (0..self.trains()).filter(|index| !spared.contains(index)).collect();
            // From the back, so that the indices still to come keep their meaning.
            for indices in loose.rchunks(group) {
                self.attempt(|instance| edits::without(instance, indices))?;
            }
            group = (group / 2).min(self.trains().div_ceil(2));
        }
        Ok(())
    }

    fn join_up(&mut self) -> Result<()> {
        for first in (0..self.trains()).rev() {
            if let Some(&train) = self.best.instance.trains.get(first) {
                self.attempt(|instance| edits::merged(instance, train.from, train.to))?;
            }
        }
        for first in (0..self.trains()).rev() {
            let trains = &self.best.instance.trains;
            let Some(&before) = trains.get(first) else { continue };
            let onward = (0..trains.len())
                .filter(|&at| trains[at].from == before.to && trains[at].departs >= before.arrives);
            for second in onward.take(2).collect::<Vec<usize>>() {
                if self.attempt(|instance| edits::joined(instance, first, second))? {
                    break;
                }
            }
        }
        let stations = self.best.instance.stations.min(12);
        for (one, other) in
            (1..stations).flat_map(|one| (one + 1..=stations).map(move |other| (one, other)))
        {
            if other <= self.best.instance.stations {
                self.attempt(|instance| edits::renumbered(&edits::merged(instance, one, other)))?;
            }
        }
        Ok(())
    }

    fn lower_coefficients(&mut self) -> Result<()> {
        let coefficients: [fn(&mut Instance) -> &mut i64; 3] =
            [|it| &mut it.wait.c, |it| &mut it.wait.b, |it| &mut it.wait.a];
        for coefficient in coefficients {
            let value = *coefficient(&mut self.best.instance);
            self.lower(value, |instance, by| {
                let mut lowered = instance.clone();
                *coefficient(&mut lowered) -= by;
                lowered
            })?;
        }
        Ok(())
    }

    fn shorten_times(&mut self) -> Result<()> {
        while self.attempt(|instance| edits::with_times(instance, |time| time / 2))? {}
        let times =
            self.best.instance.trains.iter().flat_map(|train| [train.departs, train.arrives]);
        let times: Vec<u16> = times.chain([0]).collect::<BTreeSet<u16>>().into_iter().collect();
        for gap in times.windows(2).rev() {
            self.lower((gap[1] - gap[0]).into(), |instance, by| {
                edits::with_times(instance, |time| {
                    if time > gap[0] { time.saturating_sub(by as u16) } else { time }
                })
            })?;
        }
        Ok(())
    }

    /// Takes as much of `room` away as it can, in halving steps. Fine steps are left for small
    /// values, since 999,998 is no easier to read than 1,000,000.
    fn lower(&mut self, mut room: i64, edit: impl Fn(&Instance, i64) -> Instance) -> Result<()> {
        let mut step = room;
        while step > 0 && step >= room / 8 {
            if self.attempt(|instance| edit(instance, step))? {
                room -= step;
                step = step.min(room);
            } else {
                step /= 2;
            }
        }
        Ok(())
    }
}
