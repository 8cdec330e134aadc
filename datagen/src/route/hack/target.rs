//! Running a program for route on one input, and comparing its output with the solver's.

use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::Result;
use route_judge::toolkit::Solution;
use route_solver::Instance;

use crate::hack::{Counterexample, Target};
use crate::route::dataset::confirmed_answer;
use crate::route::spec::Constraints;

pub struct RouteTarget<'a> {
    program: &'a Solution<'a>,
    pub constraints: Constraints,
    jobs: usize,
    tried: AtomicUsize,
    max_trains: AtomicUsize,
}

impl<'a> RouteTarget<'a> {
    pub fn new(program: &'a Solution<'a>, constraints: Constraints, jobs: usize) -> Self {
        Self { program, constraints, jobs, tried: 0.into(), max_trains: 0.into() }
    }

    /// How many inputs it has tried, and the trains of the largest.
    pub fn reach(self) -> (usize, usize) {
        (self.tried.into_inner(), self.max_trains.into_inner())
    }
}

impl Target for RouteTarget<'_> {
    type Input = Instance;

    fn size(input: &Instance) -> usize {
        input.trains.len()
    }

    fn jobs(&self) -> usize {
        self.jobs
    }

    /// The input must be within the constraints.
    fn try_input(
        &self,
        input: Instance,
        _: Option<&Instance>,
    ) -> Result<Option<Counterexample<Self>>> {
        let Some(answer) = confirmed_answer(&input)? else { return Ok(None) };
        self.tried.fetch_add(1, Ordering::Relaxed);
        self.max_trains.fetch_max(input.trains.len(), Ordering::Relaxed);
        let answer = format!("{answer}\n").into_bytes();
        let failure = self.program.failure(input.to_string().as_bytes(), &answer)?;
        Ok(failure.map(|failure| Counterexample { input, answer, failure }))
    }
}
