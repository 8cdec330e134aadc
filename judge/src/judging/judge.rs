//! One task's rules, bound to a compiler and a sandbox.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow};

use super::case::Case;
use super::checker::Checker;
use super::runner::Runner;
use super::{JudgeOptions, Outcome, Rules};
use crate::compile::{Build, Compiler, Program, Settings, Submission};
use crate::problem::{CheckerSource, Comparison, Problem, Task};
use crate::sandbox::{Sandbox, Secret, support};

/// Builds and runs programs under one problem's rules, from any number of threads.
pub struct Judge {
    /// As the options have changed it.
    pub(crate) task: Task,
    pub(crate) rules: Rules,
    pub(crate) compiler: Arc<Compiler>,
    checker: OnceLock<Result<Checker, String>>,
}

impl Judge {
    /// Fails, rather than judge less safely, where the kernel cannot confine a program.
    pub fn new(problem: &Problem, options: &JudgeOptions) -> Result<Self> {
        Self::for_task(problem.task.clone(), options, options.compiler()?)
    }

    pub(crate) fn for_task(
        mut task: Task,
        options: &JudgeOptions,
        compiler: Arc<Compiler>,
    ) -> Result<Self> {
        let overrides = options.apply_to(&mut task);
        support::measurement(
            task.all_limits().map(|limits| limits.memory_mib).max().unwrap_or(0) << 20,
        )?;
        compiler.sandbox.keep_secret(&task.data_folder(), Secret::Data)?;
        let rules = Rules::new(&task, compiler.sandbox.is_confined(), overrides);
        Ok(Self { task, rules, compiler, checker: OnceLock::new() })
    }

    /// Reads a source file, a script or an executable.
    pub fn read_submission(&self, path: &Path) -> Result<Submission> {
        Submission::read(path, &self.task.languages, &self.task.source_stem)
    }

    /// Compiles a submission, or finds it in the cache. A missing or broken compiler is an error.
    pub fn build(&self, submission: &Submission) -> Result<Build> {
        self.compiler.build(submission, self.settings())
    }

    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let runner = Runner::new(self, program, Case::Given { input, answer });
        runner.best_run(&runner.prepare()?)
    }

    /// Builds the task's checker now, if it has one, so that a broken one is known early.
    pub(crate) fn ensure_checker_builds(&self) -> Result<()> {
        match &self.task.comparison {
            Comparison::Checker(source) => self.checker(source).map(drop),
            Comparison::BuiltIn(_) => Ok(()),
        }
    }

    /// Changes with the checker's source and headers.
    pub(crate) fn checker_sha256(&self) -> Option<String> {
        let Comparison::Checker(source) = &self.task.comparison else { return None };
        Checker::sha256(source, &self.task).ok()
    }

    pub(super) fn checker(&self, source: &CheckerSource) -> Result<&Checker> {
        let build = || {
            Checker::build(source, &self.task, &self.compiler).map_err(|error| format!("{error:#}"))
        };
        self.checker.get_or_init(build).as_ref().map_err(|cause| anyhow!(cause.clone()))
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings { limits: self.rules.limits, is_online: self.rules.io.is_online() }
    }

    pub(crate) fn sandbox(&self) -> &Sandbox {
        &self.compiler.sandbox
    }
}
