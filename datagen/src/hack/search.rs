//! The order in which inputs are tried, and which counterexample is kept.

use std::time::{Duration, Instant};

use anyhow::Result;
use route_judge::message::{Message, counted};

use super::shrinker::{Shrinkable, Shrinker, Shrunk};
use super::target::{Counterexample, Target, first_failure};

/// A gross fault shows on these, and then needs hardly any shrinking.
const INPUTS_BEFORE_THE_POINTS: usize = 12;
/// Finding another failure is often quicker than taking a long one apart.
const INPUTS_BEFORE_SLOW_SHRINKING: usize = 120;

/// Inputs are made this many at a time.
const BATCH: usize = 256;
/// When a counterexample stays large, others are sought within these bounds.
const MAX_SHRINKS: usize = 5;
const MAX_INPUTS_FOR_A_SMALLER_ONE: usize = 2000;
const MAX_SIZE_FOR_A_SMALLER_ONE: usize = 5000;

#[derive(Clone, Copy)]
pub enum Origin {
    /// An input that other programs are known to fail.
    Trap(&'static str),
    /// One of the problem's own points.
    Point(usize),
    /// A generated input, counted from 1.
    Generated(usize),
    Given,
}

pub struct Finding<T: Target> {
    pub counterexample: Counterexample<T>,
    pub origin: Origin,
    pub size_at_first: usize,
    pub ending: Shrunk,
}

/// A finding that may still shrink.
struct Candidate<'a, T: Target> {
    shrinker: Shrinker<'a, T>,
    origin: Origin,
    size_at_first: usize,
    ending: Shrunk,
}

pub struct Search<'a, T: Target> {
    target: &'a T,
    /// Hears how far the work has come.
    report: &'a (dyn Fn(Message) + Sync),
    search_ends: Instant,
    shrinking_ends: Instant,
    best: Option<Candidate<'a, T>>,
    shrinks: usize,
    tried: usize,
}

impl<'a, T: Shrinkable> Search<'a, T> {
    pub fn new(target: &'a T, budget: Duration, report: &'a (dyn Fn(Message) + Sync)) -> Self {
        let search_ends = Instant::now() + budget;
        let shrinking_ends = search_ends + budget;
        Self { target, report, search_ends, shrinking_ends, best: None, shrinks: 0, tried: 0 }
    }

    /// Every point is tried however long that takes, so a program that loses one is always exposed.
    pub fn run(
        &mut self,
        traps: impl Iterator<Item = (&'static str, T::Input)>,
        points: Vec<T::Input>,
        generated: impl Iterator<Item = T::Input>,
    ) -> Result<Option<Finding<T>>> {
        let mut points: Vec<(Origin, T::Input)> = (1..).map(Origin::Point).zip(points).collect();
        points.sort_by_key(|(_, point)| T::size(point));
        let mut generated = (1..).map(Origin::Generated).zip(generated);
        // Returns whether there may be more to try.
        let mut try_generated = |search: &mut Self, count: usize| {
            let count = if search.is_satisfied() { 0 } else { count };
            let mut inputs: Vec<(Origin, T::Input)> = generated.by_ref().take(count).collect();
            let has_more = !inputs.is_empty();
            search.try_until(&mut inputs, Self::is_satisfied).map(|()| has_more)
        };
        let mut traps = traps.map(|(name, input)| (Origin::Trap(name), input)).collect();
        self.try_until(&mut traps, Self::is_satisfied)?;
        try_generated(self, INPUTS_BEFORE_THE_POINTS)?;
        self.try_until(&mut points, |search| search.best.is_some())?;
        try_generated(self, INPUTS_BEFORE_SLOW_SHRINKING)?;
        self.try_until(&mut points, Self::is_satisfied)?;
        self.improve_best(Shrinker::remove_one_by_one)?;
        while Instant::now() < self.deadline() && try_generated(self, BATCH)? {}
        self.finish()
    }

    /// `None` if the program passes this input.
    pub fn shrink_given(&mut self, input: T::Input) -> Result<Option<Finding<T>>> {
        if let Some(found) = self.target.try_input(input, None)? {
            self.shrink(found, Origin::Given)?;
            self.improve_best(Shrinker::remove_one_by_one)?;
        }
        self.finish()
    }

    fn deadline(&self) -> Instant {
        if self.best.is_some() { self.shrinking_ends } else { self.search_ends }
    }

    fn is_satisfied(&self) -> bool {
        self.best.as_ref().is_some_and(|best| {
            best.shrinker.size() <= T::SMALL_ENOUGH
                || best.shrinker.best().is_timeout()
                || self.shrinks >= MAX_SHRINKS
                || self.tried >= MAX_INPUTS_FOR_A_SMALLER_ONE
        })
    }

    /// Shrinks each failure, and leaves in `inputs` those that it did not come to.
    fn try_until(
        &mut self,
        inputs: &mut Vec<(Origin, T::Input)>,
        is_done: fn(&Self) -> bool,
    ) -> Result<()> {
        while !is_done(self) {
            let is_first = self.best.is_none();
            inputs.retain(|(_, it)| is_first || T::size(it) <= MAX_SIZE_FOR_A_SMALLER_ONE);
            let (deadline, report, tried) = (self.deadline(), self.report, self.tried);
            let mut taken = 0;
            let in_time = inputs.iter().take_while(|(origin, _)| {
                is_first && matches!(origin, Origin::Point(_)) || Instant::now() < deadline
            });
            let queue = in_time.map(|(_, input)| {
                taken += 1;
                report(message!("{}", "已试 {} 组", counted(tried + taken, "input")));
                input.clone()
            });
            let failure =
                first_failure(self.target, queue, None, |it| is_first || !it.is_timeout())?;
            let used = failure.as_ref().map_or(taken, |(place, _)| place + 1);
            let used: Vec<(Origin, T::Input)> = inputs.drain(..used).collect();
            self.tried += used.len();
            let Some((place, found)) = failure else { break };
            self.shrink(found, used[place].0)?;
        }
        Ok(())
    }

    fn shrink(&mut self, found: Counterexample<T>, origin: Origin) -> Result<()> {
        let size_at_first = found.size();
        let mut shrinker = Shrinker::new(self.target, found, self.shrinking_ends, self.report);
        let mut ending = match origin {
            Origin::Point(_) | Origin::Generated(_) if shrinker.is_large_timeout() => {
                Shrunk::TooSlow
            }
            _ => shrinker.remove_in_bulk()?,
        };
        if shrinker.size() <= 2 * T::SMALL_ENOUGH {
            ending = shrinker.remove_one_by_one()?;
        }
        self.shrinks += 1;
        if self.best.as_ref().is_none_or(|best| shrinker.size() < best.shrinker.size()) {
            self.best = Some(Candidate { shrinker, origin, size_at_first, ending });
        }
        Ok(())
    }

    fn improve_best(&mut self, step: fn(&mut Shrinker<'a, T>) -> Result<Shrunk>) -> Result<()> {
        if let Some(best) = self.best.as_mut().filter(|best| best.ending != Shrunk::TooSlow) {
            best.ending = step(best.shrinker.refresh())?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<Option<Finding<T>>> {
        if self.best.as_ref().is_some_and(|best| best.ending == Shrunk::Fully) {
            self.improve_best(Shrinker::lower_numbers)?;
        }
        Ok(self.best.take().map(|Candidate { shrinker, origin, size_at_first, ending }| Finding {
            counterexample: shrinker.into_best(),
            origin,
            size_at_first,
            ending,
        }))
    }
}
