//! Finding a legal input that a program fails, and making it small.

mod candidates;
mod edits;
mod shrink;

use anyhow::Result;
use route_judge::{Judge, Outcome, Program, Verdict};
use route_solver::Instance;

use crate::dataset::confirmed_answer;
use crate::spec::Constraints;
use crate::validate::check_constraints;
#[cfg(test)]
pub use candidates::any_recipe;
pub use candidates::candidates;
pub use shrink::{Shrunk, shrink};

/// A program under test.
pub struct Target<'a> {
    pub judge: &'a Judge,
    pub program: &'a Program,
    pub constraints: &'a Constraints,
}

pub struct Counterexample {
    pub instance: Instance,
    pub answer: i64,
    pub outcome: Outcome,
}

impl Target<'_> {
    /// `None` if the program passes, or if the input is not legal.
    pub fn try_input(&self, instance: Instance) -> Result<Option<Counterexample>> {
        if check_constraints(&instance, self.constraints).is_err() {
            return Ok(None);
        }
        let Some(answer) = confirmed_answer(&instance)? else { return Ok(None) };
        let outcome = self.judge.judge_input(
            self.program,
            instance.to_string().as_bytes(),
            format!("{answer}\n").as_bytes(),
        )?;
        Ok((outcome.verdict != Verdict::AC).then_some(Counterexample { instance, answer, outcome }))
    }
}
