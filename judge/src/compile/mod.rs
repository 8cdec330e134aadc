//! From a submitted file to a program that can run.

mod cache;
mod compiler;
mod executable;
mod header;
pub mod includes;
mod invocation;
mod java;
mod submission;
mod toolchain;

use std::path::PathBuf;

use crate::problem::Limits;
use crate::problem::language::with_memory;
use crate::sandbox::Role;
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
    pub(crate) readable: Vec<PathBuf>,
    pub(crate) search_path: String,
    pub(crate) role: Role,
    pub(crate) static_bytes: u64,
    pub(crate) out_of_memory: Vec<String>,
    pub(crate) named_files: Vec<String>,
}

impl Program {
    pub(crate) fn command(&self, memory_mib: u64) -> Vec<String> {
        with_memory(&self.command, memory_mib)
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
