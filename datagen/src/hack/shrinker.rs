//! Keeping each edit that leaves the input legal, smaller, and failing.

use std::collections::HashSet;
use std::time::Instant;

use anyhow::Result;
use route_judge::message::Message;

use super::target::{Counterexample, Target, first_failure};

/// The effort is counted in runs and their sizes, and not in time, so that a seed repeats its result.
const EFFORT_OF_A_RUN: usize = 2_000;

/// Beyond this, only edits that remove much at once are worth a run.
pub const MAX_FOR_FINE_EDITS: usize = 300;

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

/// The edits that suit a target's inputs. Each stage is one round, and is repeated while it gains.
pub trait Shrinkable: Target + Sized {
    /// A counterexample of this size can be followed by hand.
    const SMALL_ENOUGH: usize;
    const RUNS_TO_REMOVE: usize;
    const RUNS_TO_LOWER_NUMBERS: usize;

    /// What can be told without running anything.
    fn is_worth_a_run(&self, edited: &Self::Input, best: &Self::Input) -> bool;

    fn fingerprint(input: &Self::Input) -> u64;

    /// Is tried on every failure.
    fn remove_in_bulk(shrinker: &mut Shrinker<'_, Self>) -> Result<()>;

    /// May take several runs for each thing, so other failures are sought first.
    fn remove_one_by_one(_: &mut Shrinker<'_, Self>) -> Result<()> {
        Ok(())
    }

    /// Follows the last round of removing.
    fn tidy(_: &mut Shrinker<'_, Self>) -> Result<()> {
        Ok(())
    }

    fn lower_numbers(shrinker: &mut Shrinker<'_, Self>) -> Result<()>;
}

pub struct Shrinker<'a, T: Target> {
    pub target: &'a T,
    best: Counterexample<T>,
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

    /// Begins with its whole effort, but does not forget which inputs have passed.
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

    /// Shrinking would only end at the very limit, where it no longer fails every time.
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
            // A round that gained little is not worth another.
            if 10 * self.size() >= 9 * before || self.is_spent() {
                break;
            }
        }
        T::tidy(self)?;
        Ok(match self.size() {
            _ if Instant::now() >= self.deadline => Shrunk::OutOfTime,
            ..=MAX_FOR_FINE_EDITS => Shrunk::Fully,
            _ => Shrunk::StillLarge,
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

    /// Takes the first of `choices` whose edit still fails, and returns it.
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
                let print =
                    target.is_worth_a_run(&input, &best.input).then(|| T::fingerprint(&input));
                if let Some(print) = print.filter(|it| !passed.contains(it) && tried.insert(*it)) {
                    effort_left = effort_left.saturating_sub(EFFORT_OF_A_RUN + T::size(&input));
                    tries.push((choice, print, effort_left));
                    return Some(input);
                }
            }
            None
        });
        let failure = first_failure(*target, inputs, Some(&best.input), |it| {
            best.is_timeout() || !it.is_timeout()
        })?;
        // What was only tried ahead of time leaves no trace, or the number of cores would matter.
        tries.truncate(failure.as_ref().map_or(usize::MAX, |(place, _)| place + 1));
        self.effort_left = tries.last().map_or(self.effort_left, |(.., left)| *left);
        self.passed.extend(tries.iter().map(|(_, print, _)| *print));
        let Some((_, smaller)) = failure else { return Ok(None) };
        self.best = smaller;
        (self.report)(message!("shrinking, size {}", "正在缩小，当前规模 {}", self.size()));
        Ok(tries.pop().map(|(choice, ..)| choice))
    }
}
