//! Running the program under test on inputs, on several cores at once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, RwLock};

use anyhow::Result;
use route_judge::{Judge, Outcome, Program, Verdict};
use route_solver::Instance;

use crate::route::dataset::confirmed_answer;
use crate::route::spec::Constraints;

pub struct Target<'a> {
    pub judge: &'a Judge,
    pub program: &'a Program,
    pub constraints: &'a Constraints,
    /// How many runs go on at once.
    pub jobs: usize,
}

pub struct Counterexample {
    pub instance: Instance,
    pub answer: i64,
    pub outcome: Outcome,
}

impl Counterexample {
    pub fn trains(&self) -> usize {
        self.instance.trains.len()
    }

    pub fn is_timeout(&self) -> bool {
        self.outcome.verdict == Verdict::TLE
    }
}

impl Target<'_> {
    /// `None` if the program passes. The input must be within the constraints.
    pub fn try_input(&self, instance: Instance) -> Result<Option<Counterexample>> {
        let Some(answer) = confirmed_answer(&instance)? else { return Ok(None) };
        let outcome = self.judge.judge_input(
            self.program,
            instance.to_string().as_bytes(),
            format!("{answer}\n").as_bytes(),
        )?;
        Ok((outcome.verdict != Verdict::AC).then_some(Counterexample { instance, answer, outcome }))
    }

    /// The earliest input that fails in a way that `counts`, with its place. Later inputs are tried
    /// ahead of time, and may be taken from `inputs`, but never change the result.
    pub fn first_failure(
        &self,
        inputs: impl Iterator<Item = Instance> + Send,
        counts: impl Fn(&Counterexample) -> bool + Sync,
    ) -> Result<Option<(usize, Counterexample)>> {
        let queue = Mutex::new(inputs.fuse().enumerate());
        let earliest = AtomicUsize::new(usize::MAX);
        let machine = RwLock::new(());
        let next = || {
            let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
            (earliest.load(Ordering::SeqCst) == usize::MAX).then(|| queue.next())?
        };
        let attempt = |place: usize, input: Instance| {
            let together = machine.read();
            let failure = self.try_input(input)?.filter(&counts);
            drop(together);
            match failure {
                // Its neighbours may have slowed it down.
                Some(failure) if failure.is_timeout() && self.jobs > 1 => {
                    let _alone = machine.write();
                    if earliest.load(Ordering::SeqCst) < place {
                        return Ok(None);
                    }
                    let again = self.try_input(failure.instance)?.filter(&counts);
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
        let ends: Vec<(usize, Result<Counterexample>)> = std::thread::scope(|scope| {
            let workers: Vec<_> = (0..self.jobs).map(|_| scope.spawn(work)).collect();
            workers.into_iter().filter_map(|it| it.join().expect("a worker panicked")).collect()
        });
        let first = ends.into_iter().min_by_key(|(place, _)| *place);
        first.map(|(place, result)| Ok((place, result?))).transpose()
    }
}
