//! `datagen hack`: finds a small input on which a submission fails.
//!
//! `session` has the options, and prints the result. The search itself has two set-ups: `route`
//! uses our own generators and solver, and `stress` uses the user's brute force, with a format or a generator.

mod route;
mod session;
mod stress;

use std::path::Path;

use anyhow::{Context, Result};
use route_judge::console::Finish;
use route_judge::input_format::InputFormat;
use route_judge::toolkit::OpenTask;
pub use session::Hack;

use crate::route::spec::Spec;

impl Hack {
    pub fn execute(self, package: Option<&Path>) -> Result<Finish> {
        // A mistake in the format is reported before anything is compiled.
        let format = self.format.as_deref().map(parse_format).transpose().context("--format")?;
        let task = OpenTask::for_source_comparing(
            &self.submission,
            package,
            &self.options,
            &self.comparing,
        )?;
        ensure_one_output_for_one_input(&task)?;
        let brings_helpers = self.against.is_some()
            || self.generator.is_some()
            || self.validator.is_some()
            || format.is_some();
        match task.problem() {
            Some(problem) if !brings_helpers && let Some(spec) = Spec::if_route(problem)? => {
                route::execute(&self, &task, &spec)
            }
            _ => stress::execute(&self, &task, format),
        }
    }
}

pub fn parse_format(text: &str) -> Result<InputFormat> {
    let format = InputFormat::parse(text)?;
    format.ensure_within_limits()?;
    Ok(format)
}

/// `hack` compares the outputs of two programs for one input. Other kinds of task have no such pair.
pub fn ensure_one_output_for_one_input(task: &OpenTask) -> Result<()> {
    let name = task.name();
    require!(
        !task.is_interactive(),
        "{name} is an interactive task, and this command only compares the outputs of two programs",
        "{name} 是交互题，而这条命令只能比较两个程序的输出"
    );
    require!(
        !task.takes_answers_only(),
        "{name} is an answers-only task, and has no program to hack",
        "{name} 是提交答案题，没有可以对拍的程序"
    );
    Ok(())
}
