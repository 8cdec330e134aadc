//! Running a setter's programs for one task. This is all that `datagen` needs of the judge.
//!
//! An [`OpenTask`] is found and checked just as `judge run` would do it. From it come a
//! [`Generator`] that prints inputs, a [`Validator`] that says whether an input is legal, and a
//! [`Solution`] that writes answers or is held against them. All of these run confined.
//!
//! ```no_run
//! use route_judge::JudgeOptions;
//! use route_judge::toolkit::{OpenTask, Solution};
//!
//! route_judge::serve_if_warden();
//! let task = OpenTask::for_source("mine.cpp".as_ref(), None, &JudgeOptions::default())?;
//! let mine = Solution::build(&task, "mine.cpp".as_ref())?;
//! if let Some(failure) = mine.failure(b"1 2\n", b"3\n")? {
//!     println!("{}: {}", failure.verdict, failure.detail);
//! }
//! # anyhow::Ok(())
//! ```

mod comparing;
mod open_task;
mod setter_source;
mod solution;

use anyhow::Result;
pub use comparing::Comparing;
pub use open_task::OpenTask;
pub use setter_source::SetterSource;
pub use solution::{Answer, Failure, Solution};

use crate::compile::Program;
#[doc(hidden)]
pub use crate::compile::lexer::without_comments;
use crate::judging::checker::CheckerFailure;
use crate::judging::run_input::RunInput;
use crate::judging::runner::Runner;
pub use crate::judging::tools::{Generator, Made, Validator};
use crate::judging::{Judge, Outcome};
pub use crate::problem::description::{Description, FilePath, InputLine};
#[doc(hidden)]
pub use crate::problem::is_plain_name;
pub use crate::problem::{Key, parse_points};
use crate::report::words;
pub use crate::text::{decode_unmarked, shell_word};

/// Whether an error is the checker's own fault on one output, and not the machine's.
#[doc(hidden)]
pub fn is_checker_failure(error: &anyhow::Error) -> bool {
    error.is::<CheckerFailure>()
}

impl Judge {
    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let runner = Runner::new(self, program, RunInput::Given { input, answer });
        let outcome = runner.best_run(&runner.prepare()?)?.outcome;
        Ok(Outcome { detail: words::detail(&outcome).en, causes: Vec::new(), ..outcome })
    }
}
