//! `datagen hack`: a small input on which a submission fails.

mod route;
mod session;
mod stress;

use std::path::Path;

use anyhow::Result;
use route_judge::console::Finish;
use route_judge::toolkit::{ensure_batch, judge_for, problem_folder};
use route_judge::{Judge, Problem};
pub use session::Hack;

use crate::route::spec::Spec;

impl Hack {
    pub fn execute(self, package: Option<&Path>) -> Result<Finish> {
        let problem = problem_folder(package).map(|it| Problem::find(Some(&it))).transpose()?;
        let judge = match &problem {
            Some(problem) => Judge::new(problem, &self.options)?,
            None => judge_for(&self.submission, package, &self.options)?,
        };
        ensure_batch(&judge)?;
        let brings_helpers =
            self.against.is_some() || self.generator.is_some() || self.validator.is_some();
        match &problem {
            Some(problem) if !brings_helpers && let Some(spec) = Spec::if_route(problem)? => {
                route::execute(&self, &judge, problem, &spec)
            }
            _ => stress::execute(&self, &judge, problem.as_ref()),
        }
    }
}
