//! What a command line may change about judging.

use std::sync::Arc;

use anyhow::Result;

use crate::compile::Compiler;
use crate::console::number_in;
use crate::problem::language::optimisation_level;
use crate::problem::{ContestFile, Io, MAX_MEMORY_MIB, MAX_TIME_MS, OwnLimits, Task};
use crate::sandbox::Sandbox;

/// The command-line options that decide how programs are built and run.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct JudgeOptions {
    /// Where programs read and write [default: auto, or as a Lemon file says]
    #[arg(long, value_enum)]
    io: Option<Io>,
    /// Use this time limit for every point
    #[arg(long, value_name = "N", value_parser = number_in::<u64>(1..=MAX_TIME_MS))]
    time_ms: Option<u64>,
    /// Use this memory limit for every point
    #[arg(long, value_name = "N", value_parser = number_in::<u64>(1..=MAX_MEMORY_MIB))]
    memory_mib: Option<u64>,
    /// Compile at this level of optimisation instead of 2: 0, 1, 2, 3 or s
    #[arg(long, value_name = "LEVEL", value_parser = optimisation_level, allow_hyphen_values = true)]
    opt: Option<String>,
    /// The C++ standard, such as c++17 [default: the problem's, or c++14]
    #[arg(long = "std", value_name = "STANDARD")]
    standard: Option<String>,
    /// Give 0 for a point on which the checker fails, instead of leaving it not judged
    #[arg(long)]
    zero_on_checker_failure: bool,
    /// Run programs unconfined, with all your rights: only for code that you trust
    #[arg(long)]
    no_sandbox: bool,
    /// Neither use nor keep cached builds
    #[arg(long)]
    no_cache: bool,
    /// Whether programs must not even learn which files exist. The server asks for this.
    #[arg(skip)]
    hides_names: bool,
}

impl JudgeOptions {
    /// The same options, for builds that are not worth keeping.
    pub fn without_cache(self) -> Self {
        Self { no_cache: true, ..self }
    }

    pub(crate) fn hiding_names(self, hides_names: bool) -> Self {
        Self { hides_names, ..self }
    }

    /// Takes from a contest's file each rule that no option gives.
    pub(crate) fn or_rules_of(&self, contest: Option<&ContestFile>) -> Result<Self> {
        let Some(ContestFile { keys, .. }) = contest else { return Ok(self.clone()) };
        Ok(Self {
            io: self.io.or(keys.io),
            time_ms: self.time_ms.or(keys.time_ms),
            memory_mib: self.memory_mib.or(keys.memory_mib),
            opt: self.opt.clone().or(keys.level()?),
            standard: self.standard.clone().or(keys.std.clone()),
            zero_on_checker_failure: self.zero_on_checker_failure
                || keys.zero_on_checker_failure == Some(true),
            ..self.clone()
        })
    }

    /// The same for a setter's programs. They may use the standard streams even in an exam with files.
    pub(crate) fn or_limits_of(&self, contest: Option<&ContestFile>) -> Result<Self> {
        Ok(Self { io: self.io, ..self.or_rules_of(contest)? })
    }

    pub(super) fn counts_checker_failure(&self) -> bool {
        self.zero_on_checker_failure
    }

    pub(crate) fn limits(&self) -> OwnLimits {
        OwnLimits { time_ms: self.time_ms, memory_mib: self.memory_mib }
    }

    pub(crate) fn compiler(&self) -> Result<Arc<Compiler>> {
        let sandbox =
            if self.hides_names { Sandbox::hiding_names() } else { Sandbox::new(!self.no_sandbox) };
        Compiler::new(sandbox?, !self.no_cache).map(Arc::new)
    }

    /// Returns the overrides, as reports show them.
    pub(crate) fn apply_to(&self, task: &mut Task) -> Vec<String> {
        let mut overrides = Vec::new();
        task.io = self.io.unwrap_or(task.io);
        if let Some(standard) = &self.standard {
            task.languages.set_cpp_standard(standard);
        }
        if let Some(time_ms) = self.time_ms {
            task.limits.time_ms = time_ms;
            task.subtasks.iter_mut().for_each(|subtask| subtask.limits.time_ms = None);
            overrides.push(format!("--time-ms {time_ms}"));
        }
        if let Some(memory_mib) = self.memory_mib {
            task.limits.memory_mib = memory_mib;
            task.subtasks.iter_mut().for_each(|subtask| subtask.limits.memory_mib = None);
            overrides.push(format!("--memory-mib {memory_mib}"));
        }
        if let Some(level) = &self.opt {
            task.languages.set_optimisation(level);
            overrides.push(format!("--opt {level}"));
        }
        if self.zero_on_checker_failure && (task.checker().is_some() || task.interactor.is_some()) {
            overrides.push("--zero-on-checker-failure".to_owned());
        }
        overrides
    }
}
