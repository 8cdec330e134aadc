//! From a submitted file to a program that can run.

mod cache;
mod clues;
mod compiler;
mod executable;
mod header;
pub mod includes;
mod invocation;
mod java;
mod submission;
mod toolchain;

use std::path::{Path, PathBuf};

use crate::problem::Limits;
use crate::problem::language::with_memory;
use crate::sandbox::{Job, Quota, Role, Sandbox};
pub use clues::{Clues, telling_warnings};
pub use compiler::Compiler;
pub use submission::Submission;

/// What a task decides about a build.
#[derive(Clone, Copy)]
pub struct Settings {
    pub limits: Limits,
    /// Whether `ONLINE_JUDGE` is defined.
    pub is_online: bool,
}

/// A submission that is ready to run.
pub struct Program {
    /// Its memory placeholders are filled in for each point, since subtasks may differ.
    command: Vec<String>,
    readable: Vec<PathBuf>,
    search_path: String,
    role: Role,
    pub(crate) static_bytes: u64,
    pub(crate) out_of_memory: Vec<String>,
    pub(crate) thread_failure: String,
    pub(crate) clues: Clues,
}

impl Program {
    /// Whether a file that it opens is its interpreter's business, and not its author's.
    pub(crate) fn belongs_to_runtime(&self, name: &str) -> bool {
        let is_near = |readable: &PathBuf| {
            readable.parent().is_some_and(|folder| {
                Path::new(name).starts_with(folder) && folder != Path::new("/")
            })
        };
        name.starts_with(".hotspot") || self.readable.iter().any(is_near)
    }

    /// A job that runs it in `folder`, with no input.
    pub(crate) fn job(&self, sandbox: &Sandbox, folder: &Path, quota: Quota) -> Job {
        let job = sandbox.job(
            with_memory(&self.command, quota.memory_bytes >> 20),
            &self.search_path,
            folder,
            quota,
        );
        Job { readable: self.readable.clone(), role: self.role, ..job }
    }
}

/// What came of building a submission.
#[non_exhaustive]
pub struct Build {
    /// Absent after a compile error.
    pub program: Option<Program>,
    /// What the compiler said, safe to print.
    pub message: String,
    pub(crate) limit: Option<String>,
    pub(crate) language: String,
}
