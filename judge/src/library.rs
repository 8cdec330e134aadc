//! What other programs call to judge one input.

use anyhow::Result;

use crate::compile::Program;
use crate::judging::case::Case;
use crate::judging::runner::Runner;
use crate::judging::{Judge, Outcome};
use crate::report::words::Words;

impl Judge {
    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let runner = Runner::new(self, program, Case::Given { input, answer });
        let outcome = runner.best_run(&runner.prepare()?)?;
        Ok(Outcome { detail: Words::default().detail(&outcome), causes: Vec::new(), ..outcome })
    }
}
