//! The order in which inputs are tried, and which counterexample is kept.

use std::time::{Duration, Instant};

use anyhow::Result;
use route_judge::message::{Message, counted};

use super::shrinker::{Shrinkable, Shrinker, Shrunk};
use super::target::{Counterexample, Target, first_failure};

/// A few small inputs come first. A gross fault shows on them, and then needs hardly any shrinking.
const INPUTS_BEFORE_THE_POINTS: usize = 12;
/// Finding another failure is often quicker than shrinking a large one step by step.
const INPUTS_BEFORE_SLOW_SHRINKING: usize = 120;

/// Inputs are made this many at a time.
const BATCH: usize = 256;
/// When a counterexample stays large, the search looks for a smaller one, within these three limits.
const MAX_SHRINKS: usize = 5;
const MAX_INPUTS_FOR_A_SMALLER_ONE: usize = 2000;
const MAX_SIZE_FOR_A_SMALLER_ONE: usize = 5000;

/// Where a failing input came from.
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

/// The result of a search: the smallest counterexample, and how it was reached.
pub struct Finding<T: Target> {
    pub counterexample: Counterexample<T>,
    pub origin: Origin,
    pub size_at_first: usize,
    pub ending: Shrunk,
}

/// The best counterexample so far, which may still shrink.
struct Candidate<'a, T: Target> {
    shrinker: Shrinker<'a, T>,
    origin: Origin,
    size_at_first: usize,
    ending: Shrunk,
}

pub struct Search<'a, T: Target> {
    target: &'a T,
    /// Shows the progress to the user.
    report: &'a (dyn Fn(Message) + Sync),
    search_ends: Instant,
    shrinking_ends: Instant,
    best: Option<Candidate<'a, T>>,
    /// How many counterexamples have been shrunk.
    shrinks: usize,
    /// How many inputs have been tried, not counting those of shrinking.
    tried: usize,
}

impl<'a, T: Shrinkable> Search<'a, T> {
    /// Searching may take `budget`, and shrinking may take as long again.
    pub fn new(target: &'a T, budget: Duration, report: &'a (dyn Fn(Message) + Sync)) -> Self {
        let search_ends = Instant::now() + budget;
        let shrinking_ends = search_ends + budget;
        Self { target, report, search_ends, shrinking_ends, best: None, shrinks: 0, tried: 0 }
    }

    /// Tries the known traps, then the problem's points, then generated inputs until the time is up.
    ///
    /// The points are tried however long that takes, so a program that loses marks is always exposed.
    pub fn run(
        &mut self,
        traps: impl Iterator<Item = (&'static str, T::Input)>,
        points: Vec<T::Input>,
        generated: impl Iterator<Item = T::Input>,
    ) -> Result<Option<Finding<T>>> {
        let mut points: Vec<(Origin, T::Input)> = (1..).map(Origin::Point).zip(points).collect();
        points.sort_by_key(|(_, point)| T::size(point));
        let mut generated = (1..).map(Origin::Generated).zip(generated);
        let mut traps = traps.map(|(name, input)| (Origin::Trap(name), input)).collect();

        self.try_until(&mut traps, Self::is_satisfied)?;
        self.try_generated(&mut generated, INPUTS_BEFORE_THE_POINTS)?;
        // A few large points could otherwise use up the time that is meant for many small inputs.
        let before_the_points = Instant::now();
        self.try_until(&mut points, |search| search.best.is_some())?;
        if self.best.is_none() {
            self.search_ends += before_the_points.elapsed();
            self.shrinking_ends += before_the_points.elapsed();
        }
        self.try_generated(&mut generated, INPUTS_BEFORE_SLOW_SHRINKING)?;
        self.try_until(&mut points, Self::is_satisfied)?;
        self.improve_best(Shrinker::remove_one_by_one)?;
        while Instant::now() < self.deadline() && self.try_generated(&mut generated, BATCH)? {}
        self.finish()
    }

    /// Tries the next `count` generated inputs. Returns false if there is no need or no way to go on.
    fn try_generated(
        &mut self,
        generated: &mut impl Iterator<Item = (Origin, T::Input)>,
        count: usize,
    ) -> Result<bool> {
        if self.is_satisfied() {
            return Ok(false);
        }
        let mut inputs: Vec<(Origin, T::Input)> = generated.take(count).collect();
        if inputs.is_empty() {
            return Ok(false);
        }
        self.try_until(&mut inputs, Self::is_satisfied)?;
        Ok(true)
    }

    /// Shrinks the user's own input. `None` if the program passes it.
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

    /// Whether there is a counterexample, and looking for a smaller one is not worth more time.
    fn is_satisfied(&self) -> bool {
        self.best.as_ref().is_some_and(|best| {
            best.shrinker.size() <= T::SMALL_ENOUGH
                || best.shrinker.best().is_timeout()
                || self.shrinks >= MAX_SHRINKS
                || self.tried >= MAX_INPUTS_FOR_A_SMALLER_ONE
        })
    }

    /// Tries inputs in order and shrinks each failure, until `is_done`. The inputs that were not tried
    /// stay in `inputs`.
    fn try_until(
        &mut self,
        inputs: &mut Vec<(Origin, T::Input)>,
        is_done: fn(&Self) -> bool,
    ) -> Result<()> {
        while !is_done(self) {
            let is_first = self.best.is_none();
            if !is_first {
                inputs.retain(|(_, input)| T::size(input) <= MAX_SIZE_FOR_A_SMALLER_ONE);
            }
            let (deadline, report, tried) = (self.deadline(), self.report, self.tried);
            let mut taken = 0;
            let in_time = inputs.iter().take_while(|(origin, _)| {
                let ignores_the_deadline = is_first && matches!(origin, Origin::Point(_));
                ignores_the_deadline || Instant::now() < deadline
            });
            let queue = in_time.map(|(_, input)| {
                taken += 1;
                report(message!("{}", "已试 {} 组", counted(tried + taken, "input")));
                input.clone()
            });
            // A timeout is no improvement on a failure that was already found.
            let failure =
                first_failure(self.target, queue, None, |found| is_first || !found.is_timeout())?;
            let used = failure.as_ref().map_or(taken, |(place, _)| place + 1);
            let used: Vec<(Origin, T::Input)> = inputs.drain(..used).collect();
            self.tried += used.len();
            let Some((place, found)) = failure else { break };
            self.shrink(found, used[place].0)?;
        }
        Ok(())
    }

    /// Shrinks a new counterexample quickly, and keeps it if it is the smallest so far.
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
        if let Some(best) = &mut self.best
            && best.ending != Shrunk::TooSlow
        {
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
