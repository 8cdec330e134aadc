//! Running the program under test on inputs, on several cores at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, RwLock};

use anyhow::Result;
use route_judge::Verdict;
use route_judge::toolkit::Failure;

/// A program under test, together with a way to tell whether its output for an input is right.
pub trait Target: Sync {
    type Input: Clone + Send + Sync;

    /// How many things a reader must take in, such as trains or numbers.
    fn size(input: &Self::Input) -> usize;

    /// How many runs go on at once.
    fn jobs(&self) -> usize;

    /// `None` if the program passes. While shrinking, `best` is the input to beat, and an input that
    /// turns out to be no smaller also gives `None`.
    fn try_input(
        &self,
        input: Self::Input,
        best: Option<&Self::Input>,
    ) -> Result<Option<Counterexample<Self>>>;
}

/// An input that the program fails, with the right answer and what went wrong.
pub struct Counterexample<T: Target + ?Sized> {
    pub input: T::Input,
    pub answer: Vec<u8>,
    pub failure: Failure,
}

impl<T: Target> Counterexample<T> {
    pub fn size(&self) -> usize {
        T::size(&self.input)
    }

    pub fn is_timeout(&self) -> bool {
        self.failure.verdict == Verdict::TLE
    }
}

/// The earliest of `inputs` that fails in a way that `counts`, with its index.
///
/// Each core takes the next input, so some later inputs are tried too. They never change the result.
pub fn first_failure<T: Target>(
    target: &T,
    inputs: impl Iterator<Item = T::Input> + Send,
    best: Option<&T::Input>,
    counts: impl Fn(&Counterexample<T>) -> bool + Sync,
) -> Result<Option<(usize, Counterexample<T>)>> {
    let queue = Mutex::new(inputs.fuse().enumerate());
    let workers = Workers {
        target,
        best,
        counts: &counts,
        earliest_failure: AtomicUsize::new(usize::MAX),
        machine: RwLock::new(()),
    };
    let ends: Vec<(usize, Result<Counterexample<T>>)> = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..target.jobs()).map(|_| scope.spawn(|| workers.work(&queue))).collect();
        threads.into_iter().filter_map(|thread| thread.join().expect("a worker panicked")).collect()
    });
    match ends.into_iter().min_by_key(|(index, _)| *index) {
        Some((index, result)) => Ok(Some((index, result?))),
        None => Ok(None),
    }
}

/// What the threads of [`first_failure`] share.
struct Workers<'a, T: Target> {
    target: &'a T,
    best: Option<&'a T::Input>,
    counts: &'a (dyn Fn(&Counterexample<T>) -> bool + Sync),
    /// The lowest index that has failed, or `usize::MAX`.
    earliest_failure: AtomicUsize,
    /// Every run holds this for reading. A run that needs the machine alone holds it for writing.
    machine: RwLock<()>,
}

impl<T: Target> Workers<'_, T> {
    /// Takes inputs until any thread finds a failure or an error. Returns what this thread found.
    fn work(
        &self,
        queue: &Mutex<impl Iterator<Item = (usize, T::Input)>>,
    ) -> Option<(usize, Result<Counterexample<T>>)> {
        loop {
            let mut inputs = queue.lock().unwrap_or_else(PoisonError::into_inner);
            if self.earliest_failure.load(Ordering::SeqCst) != usize::MAX {
                return None;
            }
            let (index, input) = inputs.next()?;
            drop(inputs);
            if let Some(result) = self.attempt(index, input).transpose() {
                self.earliest_failure.fetch_min(index, Ordering::SeqCst);
                return Some((index, result));
            }
        }
    }

    fn attempt(&self, index: usize, input: T::Input) -> Result<Option<Counterexample<T>>> {
        let together = self.machine.read();
        let Some(failure) = self.run(input)? else { return Ok(None) };
        drop(together);
        if !failure.is_timeout() || self.target.jobs() == 1 {
            return Ok(Some(failure));
        }
        // The other runs may have slowed this one down, so a timeout is confirmed alone.
        let _alone = self.machine.write();
        if self.earliest_failure.load(Ordering::SeqCst) < index {
            return Ok(None);
        }
        let confirmed = self.run(failure.input)?;
        if confirmed.is_some() {
            self.earliest_failure.fetch_min(index, Ordering::SeqCst);
        }
        Ok(confirmed)
    }

    fn run(&self, input: T::Input) -> Result<Option<Counterexample<T>>> {
        Ok(self.target.try_input(input, self.best)?.filter(self.counts))
    }
}
