//! The loop that shrinks one counterexample.
//!
//! The target proposes edits, and [`Shrinker::attempt`] keeps an edit if the input stays legal, gets
//! smaller, and still fails.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::Result;
use route_judge::message::Message;

use super::target::{Counterexample, Target, first_failure};

/// What one run costs, besides the size of its input. The budget counts runs and sizes instead of
/// seconds, so that a seed gives the same result on every machine.
const EFFORT_OF_A_RUN: usize = 2_000;

/// For an input above this size, only edits that remove much at once are worth a run.
pub const MAX_FOR_FINE_EDITS: usize = 300;

/// Why shrinking ended.
#[derive(Clone, Copy, PartialEq)]
pub enum Shrunk {
    Fully,
    /// The failure needs a large input.
    StillLarge,
    OutOfTime,
    /// The failure is a timeout on a large input, which is not shrunk.
    TooSlow,
}

/// The edits that suit a target's inputs. Each function is one round of edits, and the shrinker
/// repeats it while the input gets smaller.
pub trait Shrinkable: Target + Sized {
    /// A counterexample of this size can be followed by hand.
    const SMALL_ENOUGH: usize;
    /// The budgets of the two phases, in runs.
    const RUNS_TO_REMOVE: usize;
    const RUNS_TO_LOWER_NUMBERS: usize;

    /// False if the edited input is known, without a run, to be illegal or no smaller than `best`.
    fn is_worth_a_run(&self, edited: &Self::Input, best: &Self::Input) -> bool;

    /// A hash of the input, so that no input is run twice.
    fn fingerprint(input: &Self::Input) -> u64;

    /// Quick edits that remove much at once. They are tried on every failure.
    fn remove_in_bulk(shrinker: &mut Shrinker<'_, Self>) -> Result<()>;

    /// Slow edits, which may take several runs for each element. Only the best failure gets them.
    fn remove_one_by_one(_: &mut Shrinker<'_, Self>) -> Result<()> {
        Ok(())
    }

    /// Cleans up after the last round of removing, for example by renumbering stations.
    fn tidy(_: &mut Shrinker<'_, Self>) -> Result<()> {
        Ok(())
    }

    /// Makes the numbers of a small input easier to read.
    fn lower_numbers(shrinker: &mut Shrinker<'_, Self>) -> Result<()>;
}

pub struct Shrinker<'a, T: Target> {
    pub target: &'a T,
    best: Counterexample<T>,
    /// The fingerprints of the inputs that have been run.
    passed: HashSet<u64>,
    effort_left: usize,
    deadline: Instant,
    report: &'a (dyn Fn(Message) + Sync),
}

impl<'a, T: Shrinkable> Shrinker<'a, T> {
    pub fn new(
        target: &'a T,
        best: Counterexample<T>,
        deadline: Instant,
        report: &'a (dyn Fn(Message) + Sync),
    ) -> Self {
        let effort_left = T::RUNS_TO_REMOVE * EFFORT_OF_A_RUN;
        Self { target, best, passed: HashSet::new(), effort_left, deadline, report }
    }

    /// Restores the whole budget, but still remembers which inputs were run.
    pub fn refresh(&mut self) -> &mut Self {
        self.effort_left = T::RUNS_TO_REMOVE * EFFORT_OF_A_RUN;
        self
    }

    pub fn best(&self) -> &Counterexample<T> {
        &self.best
    }

    pub fn into_best(self) -> Counterexample<T> {
        self.best
    }

    pub fn size(&self) -> usize {
        self.best.size()
    }

    /// Shrinking a timeout would end at an input that takes just the time limit, and that input would
    /// fail on some runs and pass on others.
    pub fn is_large_timeout(&self) -> bool {
        self.best.is_timeout() && self.size() > MAX_FOR_FINE_EDITS
    }

    pub fn remove_in_bulk(&mut self) -> Result<Shrunk> {
        self.repeat(T::remove_in_bulk)
    }

    pub fn remove_one_by_one(&mut self) -> Result<Shrunk> {
        self.repeat(T::remove_one_by_one)
    }

    fn repeat(&mut self, round: fn(&mut Shrinker<'_, T>) -> Result<()>) -> Result<Shrunk> {
        loop {
            let before = self.size();
            round(self)?;
            // A round that removed less than a tenth is not worth another.
            if 10 * self.size() >= 9 * before || self.is_spent() {
                break;
            }
        }
        T::tidy(self)?;
        Ok(if Instant::now() >= self.deadline {
            Shrunk::OutOfTime
        } else if self.size() <= MAX_FOR_FINE_EDITS {
            Shrunk::Fully
        } else {
            Shrunk::StillLarge
        })
    }

    pub fn lower_numbers(&mut self) -> Result<Shrunk> {
        self.effort_left = T::RUNS_TO_LOWER_NUMBERS * EFFORT_OF_A_RUN;
        loop {
            let before = T::fingerprint(self.input());
            T::lower_numbers(self)?;
            if T::fingerprint(self.input()) == before {
                return Ok(if Instant::now() < self.deadline {
                    Shrunk::Fully
                } else {
                    Shrunk::OutOfTime
                });
            }
        }
    }

    pub fn input(&self) -> &T::Input {
        &self.best.input
    }

    pub fn is_spent(&self) -> bool {
        self.effort_left == 0 || Instant::now() >= self.deadline
    }

    /// Applies `edit` to the best input with each of `choices` in turn. The first edited input that still
    /// fails becomes the best one, and its choice is returned.
    ///
    /// For example, `attempt([8, 2], divide_all_times)` divides by 8, or else by 2, or returns `None`.
    pub fn attempt<C: Clone + Send>(
        &mut self,
        choices: impl IntoIterator<Item = C, IntoIter: Send>,
        edit: impl Fn(&T::Input, C) -> T::Input + Sync,
    ) -> Result<Option<C>> {
        let Self { target, best, passed, deadline, .. } = &*self;
        let (mut effort_left, mut tries) = (self.effort_left, Vec::new());
        let (mut choices, mut tried) = (choices.into_iter(), HashSet::new());
        let inputs = std::iter::from_fn(|| {
            while effort_left > 0 && Instant::now() < *deadline {
                let choice = choices.next()?;
                let input = edit(&best.input, choice.clone());
                if !target.is_worth_a_run(&input, &best.input) {
                    continue;
                }
                let fingerprint = T::fingerprint(&input);
                if passed.contains(&fingerprint) || !tried.insert(fingerprint) {
                    continue;
                }
                effort_left = effort_left.saturating_sub(EFFORT_OF_A_RUN + T::size(&input));
                tries.push((choice, fingerprint, effort_left));
                return Some(input);
            }
            None
        });
        // A wrong answer must not turn into a timeout, which would be a different fault.
        let failure = first_failure(*target, inputs, Some(&best.input), |found| {
            best.is_timeout() || !found.is_timeout()
        })?;
        // Other cores may have tried inputs after the one that failed. Forget those, or the result
        // would depend on the number of cores.
        if let Some((place, _)) = &failure {
            tries.truncate(place + 1);
        }
        if let Some((.., effort_left)) = tries.last() {
            self.effort_left = *effort_left;
        }
        self.passed.extend(tries.iter().map(|(_, fingerprint, _)| *fingerprint));
        let Some((_, smaller)) = failure else { return Ok(None) };
        self.best = smaller;
        (self.report)(message!("shrinking, size {}", "正在缩小，当前规模 {}", self.size()));
        Ok(tries.pop().map(|(choice, ..)| choice))
    }
}
