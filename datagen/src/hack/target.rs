//! Running the program under test on inputs, on several cores at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, RwLock};

use anyhow::Result;
use route_judge::Verdict;
use route_judge::toolkit::Failure;

/// A program, with what says whether its output for an input is right.
pub trait Target: Sync {
    type Input: Clone + Send + Sync;

    /// How many things a reader must take in, such as trains or numbers.
    fn size(input: &Self::Input) -> usize;

    /// How many runs go on at once.
    fn jobs(&self) -> usize;

    /// `None` if the program passes, or if the input turns out to be no smaller than `best`.
    fn try_input(
        &self,
        input: Self::Input,
        best: Option<&Self::Input>,
    ) -> Result<Option<Counterexample<Self>>>;
}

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

/// The earliest input that fails in a way that `counts`, with its place. Later inputs are tried
/// ahead of time, and may be taken from `inputs`, but never change the result.
pub fn first_failure<T: Target>(
    target: &T,
    inputs: impl Iterator<Item = T::Input> + Send,
    best: Option<&T::Input>,
    counts: impl Fn(&Counterexample<T>) -> bool + Sync,
) -> Result<Option<(usize, Counterexample<T>)>> {
    let queue = Mutex::new(inputs.fuse().enumerate());
    let earliest = AtomicUsize::new(usize::MAX);
    let machine = RwLock::new(());
    let next = || {
        let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
        (earliest.load(Ordering::SeqCst) == usize::MAX).then(|| queue.next())?
    };
    let attempt = |place: usize, input: T::Input| {
        let together = machine.read();
        let failure = target.try_input(input, best)?.filter(&counts);
        drop(together);
        match failure {
            // Its neighbours may have slowed it down.
            Some(failure) if failure.is_timeout() && target.jobs() > 1 => {
                let _alone = machine.write();
                if earliest.load(Ordering::SeqCst) < place {
                    return Ok(None);
                }
                let again = target.try_input(failure.input, best)?.filter(&counts);
                Ok(again.inspect(|_| _ = earliest.fetch_min(place, Ordering::SeqCst)))
            }
            other => Ok(other),
        }
    };
    let work = || {
        let (place, result) = std::iter::from_fn(next)
            .find_map(|(place, input)| Some((place, attempt(place, input).transpose()?)))?;
        earliest.fetch_min(place, Ordering::SeqCst);
        Some((place, result))
    };
    let ends: Vec<(usize, Result<Counterexample<T>>)> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..target.jobs()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().filter_map(|it| it.join().expect("a worker panicked")).collect()
    });
    let first = ends.into_iter().min_by_key(|(place, _)| *place);
    first.map(|(place, result)| Ok((place, result?))).transpose()
}
