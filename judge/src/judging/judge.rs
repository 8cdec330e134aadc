//! One task's rules, bound to a compiler and a sandbox.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use anyhow::Result;

use super::run_folder::RunFolder;
use super::runner::Runner;
use super::{JudgeOptions, Outcome, Rules};
use crate::compile::{Build, Compiler, Program, Settings, Submission};
use crate::problem::Problem;
use crate::problem::language::Languages;
use crate::sandbox::{Sandbox, support};

/// Builds and runs programs under one problem's rules, from any number of threads.
pub struct Judge {
    pub(crate) rules: Rules,
    pub(crate) languages: Languages,
    pub(crate) compiler: Arc<Compiler>,
}

impl Judge {
    /// Fails, rather than judge less safely, where the kernel cannot confine a program.
    pub fn new(problem: &Problem, options: &JudgeOptions) -> Result<Self> {
        let sandbox = Sandbox::new(!options.no_sandbox)?;
        support::measurement(problem.limits.memory_mib << 20)?;
        sandbox.keep_secret(&problem.data_folder())?;
        let mut languages = problem.languages.clone();
        if let Some(standard) = &options.standard {
            languages.set_cpp_standard(standard);
        }
        let rules = Rules {
            name: problem.name.clone(),
            limits: problem.limits,
            io: options.io,
            confined: sandbox.confined,
        };
        Ok(Self {
            rules,
            languages,
            compiler: Arc::new(Compiler::new(sandbox, !options.no_cache)?),
        })
    }

    /// Reads a source file, a script or an executable.
    pub fn read_submission(&self, path: &Path) -> Result<Submission> {
        Submission::read(path, &self.languages, &self.rules.name)
    }

    /// Compiles a submission, or finds it in the cache. A missing or broken compiler is an error.
    pub fn build(&self, submission: &Submission) -> Result<Build> {
        self.compiler.build(submission, self.settings())
    }

    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let prepare = || {
            let folder =
                RunFolder::new(self.sandbox(), &self.rules, |file| Ok(file.write_all(input)?))?;
            Ok((folder, answer.to_vec()))
        };
        self.runner().best_run(program, &prepare()?, prepare)
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings { limits: self.rules.limits, is_online: self.rules.io.is_online() }
    }

    pub(crate) fn sandbox(&self) -> &Sandbox {
        &self.compiler.sandbox
    }

    pub(super) fn runner(&self) -> Runner<'_> {
        Runner { sandbox: self.sandbox(), rules: &self.rules }
    }
}
