//! From a submitted file to a program that can run.
//!
//! A [`Submission`] is a file that has been read, with its language. A [`Compiler`] makes a [`Build`]
//! of it, which holds the compiler's messages and, unless there was a compile error, a [`Program`].
//!
//! Languages are data, in `problem/languages.toml`. `toolchain` finds a language's real tools,
//! `invocation` runs them confined, and `cache` keeps the results.

mod cache;
mod clues;
mod compiler;
mod executable;
mod header;
pub mod includes;
mod invocation;
mod java;
pub mod lexer;
mod linking;
mod submission;
mod toolchain;

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

pub use clues::{is_windows_header, missing_header, telling_warnings};
pub use compiler::Compiler;
use serde::{Deserialize, Serialize};
pub use submission::{Submission, SubmittedAnswer};
pub use toolchain::ask;

use crate::problem::Limits;
use crate::problem::language::with_memory;
use crate::sandbox::{FileEvent, Job, Quota, Role, Sandbox, Usage};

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
    /// What it may read besides the system: its build's folder and its runtime.
    readable: Vec<PathBuf>,
    search_path: String,
    role: Role,
    /// The size of its code and its global arrays.
    pub(crate) static_bytes: u64,
    pub(crate) out_of_memory: Vec<String>,
    pub(crate) thread_failure: String,
    /// Whether `%I64d` is in what was built, and not only in a comment or under an `#ifdef`.
    pub(crate) uses_i64d: bool,
    /// The executable, or else the source that is run.
    pub(crate) code: PathBuf,
    input_spellings: OnceLock<Vec<String>>,
    /// A second build of a source that was saved in GBK, from the original bytes.
    pub(crate) as_saved: Option<Box<Self>>,
    /// For a task of answers only: the file that was handed in for each point.
    pub(crate) answers: Option<BTreeMap<u32, SubmittedAnswer>>,
}

impl Program {
    /// How it spells the name of its input file, in any letter case.
    pub(crate) fn input_spellings(&self, name: &str) -> std::io::Result<&[String]> {
        if let Some(known) = self.input_spellings.get() {
            return Ok(known);
        }
        let code = std::fs::read(&self.code)?;
        Ok(self.input_spellings.get_or_init(|| clues::spellings(name, &code)))
    }

    /// The files that a watched run tried: each name, whether it was to write, and whether it existed.
    pub(crate) fn opened<'a>(
        &'a self,
        usage: &'a Usage,
    ) -> impl Iterator<Item = (&'a str, bool, bool)> {
        usage.file_events.iter().filter_map(|event| match event {
            FileEvent::Opened { name, to_write, existed } if !self.belongs_to_runtime(name) => {
                Some((name.trim_start_matches("./"), *to_write, *existed))
            }
            _ => None,
        })
    }

    /// Whether a file was opened by the language's runtime, such as a module of Python's library.
    fn belongs_to_runtime(&self, name: &str) -> bool {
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
    pub(crate) limit: Option<CompileLimit>,
    /// Whether it failed in a way that other work on the machine may have caused.
    pub(crate) may_be_bad_luck: bool,
    pub(crate) language: String,
}

/// The limit that stopped a compiler.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CompileLimit {
    TimeMs(u64),
    MemoryMib(u64),
    OutputMib(u64),
    Processes,
}

impl fmt::Display for CompileLimit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = match self {
            Self::TimeMs(ms) => message!("time limit of {ms} ms", "用时超过 {ms} ms"),
            Self::MemoryMib(mib) => message!("memory limit of {mib} MiB", "内存超过 {mib} MiB"),
            Self::OutputMib(mib) => message!(
                "output limit ({mib} MiB a file, 32 MiB of messages)",
                "生成的文件超过 {mib} MiB 或编译信息过多"
            ),
            Self::Processes => message!("limit on processes", "进程过多"),
        };
        limit.fmt(out)
    }
}
