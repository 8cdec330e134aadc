//! Options that say how outputs are compared, for a user who has no problem file.

use std::path::PathBuf;

use anyhow::Result;

use crate::discover::protocol_of_checker;
use crate::problem::{CheckerSource, Comparison, Mode, Task, Tolerance, WrittenFor};

/// `--checker` and `--tolerance`.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Comparing {
    /// A checker (special judge) for testlib or Lemon, where several outputs are right
    #[arg(long, value_name = "FILE")]
    checker: Option<PathBuf>,
    /// Compare real numbers, allowing this absolute or relative error, such as 1e-6
    #[arg(long, value_name = "ERROR", conflicts_with = "checker")]
    tolerance: Option<f64>,
}

impl Comparing {
    pub(super) fn apply_to(&self, task: &mut Task) -> Result<()> {
        if let Some(path) = &self.checker {
            let source =
                CheckerSource::new(path.clone(), protocol_of_checker(path)?, WrittenFor::Us);
            task.comparison = Comparison::Checker(source);
        }
        if let Some(error) = self.tolerance {
            require!(
                (0.0..=1.0).contains(&error),
                "--tolerance must be from 0 to 1",
                "--tolerance 须在 0 到 1 之间"
            );
            task.comparison = Comparison::BuiltIn(Mode::Reals(Tolerance::of(error)));
        }
        Ok(())
    }
}
