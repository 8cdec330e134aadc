//! Keeping each edit that leaves the input legal, smaller, and failing. A run may cost half a second,
//! so the edits that the solver suggests come before the blind ones.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Instant;

use anyhow::Result;
use route_solver::Instance;

use super::{Counterexample, Target};
use crate::route::hack::{edits, numbers, trains};
use crate::route::validate::check_legal;

/// So few can be followed by hand.
pub const FEW_TRAINS: usize = 12;
/// The effort is counted in trains tried and not in time, so that a seed repeats its result.
const EFFORT: usize = 6_000_000;
const EFFORT_OF_A_RUN: usize = 2_000;
const RUNS_TO_LOWER_NUMBERS: usize = 120;
/// Beyond this, only edits that remove much at once are worth a run.
pub const MOST_FOR_FINE_EDITS: usize = 300;

/// Why shrinking ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Shrunk {
    Fully,
    /// The failure needs a large input.
    StillLarge,
    OutOfTime,
    /// It was not begun.
    TooSlow,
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

fn fingerprint(instance: &Instance) -> u64 {
    let mut hasher = DefaultHasher::new();
    instance.to_string().hash(&mut hasher);
    hasher.finish()
}

pub struct Shrinker<'a> {
    target: &'a Target<'a>,
    best: Counterexample,
    passed: HashSet<u64>,
    effort_left: usize,
    deadline: Instant,
    report: &'a (dyn Fn(String) + Sync),
}

impl<'a> Shrinker<'a> {
    pub fn new(
        target: &'a Target<'a>,
        best: Counterexample,
        deadline: Instant,
        report: &'a (dyn Fn(String) + Sync),
    ) -> Self {
        Self { target, best, passed: HashSet::new(), effort_left: EFFORT, deadline, report }
    }

    /// Begins with its whole effort, but does not forget which inputs have passed.
    pub fn refresh(&mut self) -> &mut Self {
        self.effort_left = EFFORT;
        self
    }

    pub fn best(&self) -> &Counterexample {
        &self.best
    }

    pub fn into_best(self) -> Counterexample {
        self.best
    }

    pub fn trains(&self) -> usize {
        self.best.trains()
    }

    /// Shrinking would only end at the very limit, where it no longer fails every time.
    pub fn is_merely_slow(&self) -> bool {
        self.best.is_timeout() && self.trains() > MOST_FOR_FINE_EDITS
    }

    /// Takes a few dozen runs, whatever the size.
    pub fn remove_in_bulk(&mut self) -> Result<Shrunk> {
        self.repeat(&[
            trains::drop_detours,
            trains::drop_rivals,
            trains::cut_route,
            trains::start_at_a_stop,
            trains::ride_through,
        ])
    }

    /// Takes several runs for each train.
    pub fn remove_one_by_one(&mut self) -> Result<Shrunk> {
        self.repeat(&[
            trains::drop_trains,
            trains::join_trains,
            trains::drop_rivals,
            trains::cut_route,
        ])
    }

    fn repeat(&mut self, passes: &[fn(&mut Shrinker<'_>) -> Result<()>]) -> Result<Shrunk> {
        loop {
            let before = self.trains();
            passes.iter().try_for_each(|pass| pass(self))?;
            // A round that gained little is not worth another.
            if 10 * self.trains() >= 9 * before || self.is_spent() {
                break;
            }
        }
        self.attempt([()], |instance, ()| edits::renumbered(instance))?;
        Ok(match self.trains() {
            _ if Instant::now() >= self.deadline => Shrunk::OutOfTime,
            ..=MOST_FOR_FINE_EDITS => Shrunk::Fully,
            _ => Shrunk::StillLarge,
        })
    }

    pub fn lower_numbers(&mut self) -> Result<Shrunk> {
        self.effort_left = RUNS_TO_LOWER_NUMBERS * EFFORT_OF_A_RUN;
        loop {
            let before = size(&self.best.instance);
            numbers::merge_stations(self)?;
            numbers::lower_coefficients(self)?;
            numbers::shorten_times(self)?;
            trains::drop_trains(self)?;
            if size(&self.best.instance) == before {
                return Ok(if Instant::now() < self.deadline {
                    Shrunk::Fully
                } else {
                    Shrunk::OutOfTime
                });
            }
        }
    }

    pub fn instance(&self) -> &Instance {
        &self.best.instance
    }

    pub fn is_spent(&self) -> bool {
        self.effort_left == 0 || Instant::now() >= self.deadline
    }

    /// Takes the first of `choices` whose edit still fails, and returns it.
    pub fn attempt<T: Clone + Send>(
        &mut self,
        choices: impl IntoIterator<Item = T, IntoIter: Send>,
        edit: impl Fn(&Instance, T) -> Instance + Sync,
    ) -> Result<Option<T>> {
        let Self { target, best, passed, deadline, .. } = &*self;
        let (mut effort_left, mut tries) = (self.effort_left, Vec::new());
        let mut choices = choices.into_iter();
        let inputs = std::iter::from_fn(|| {
            while effort_left > 0 && Instant::now() < *deadline {
                let choice = choices.next()?;
                let input = edit(&best.instance, choice.clone());
                let is_worth_a_run = size(&input) < size(&best.instance)
                    && check_legal(&input, target.constraints).is_ok();
                let print = is_worth_a_run.then(|| fingerprint(&input));
                let is_new = |print: &u64| {
                    !passed.contains(print) && tries.iter().all(|(_, other, _)| other != print)
                };
                if let Some(print) = print.filter(is_new) {
                    effort_left = effort_left.saturating_sub(EFFORT_OF_A_RUN + input.trains.len());
                    tries.push((choice, print, effort_left));
                    return Some(input);
                }
            }
            None
        });
        let failure = target.first_failure(inputs, |it| best.is_timeout() || !it.is_timeout())?;
        // What was only tried ahead of time leaves no trace, or the number of cores would matter.
        tries.truncate(failure.as_ref().map_or(usize::MAX, |(place, _)| place + 1));
        self.effort_left = tries.last().map_or(self.effort_left, |(.., left)| *left);
        self.passed.extend(tries.iter().map(|(_, print, _)| *print));
        let Some((_, smaller)) = failure else { return Ok(None) };
        self.best = smaller;
        (self.report)(format!("shrinking, {} trains", self.trains()));
        Ok(tries.pop().map(|(choice, ..)| choice))
    }
}
