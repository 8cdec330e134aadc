//! A judge for olympiad problems with one right output, which knows nothing of any one problem.
//!
//! Everything flows one way:
//!
//! 1. a [`Problem`] gives the limits, the subtasks and the data;
//! 2. a [`Judge`] builds a [`Submission`] into a [`Program`];
//! 3. the sandbox runs it on each point and measures it;
//! 4. the measurements alone decide each [`Outcome`], and the outcomes alone decide the score;
//! 5. a table, JSON or a contest's ranking reports them.
//!
//! An `Err` always means that the judge could not do its job, never that a program did badly.
//!
//! ```no_run
//! use route_judge::{Judge, JudgeOptions, Problem, Verdict};
//!
//! route_judge::serve_if_warden();
//! let judge = Judge::new(&Problem::find(None)?, &JudgeOptions::default())?;
//! let build = judge.build(&judge.read_submission("sum.cpp".as_ref())?)?;
//! if let Some(program) = &build.program {
//!     assert_eq!(judge.judge_input(program, b"1 2\n", b"3\n")?.verdict, Verdict::AC);
//! }
//! # anyhow::Ok(())
//! ```

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("the judge needs Linux on x86-64 or AArch64");

mod build;
mod commands;
pub mod console;
mod contest;
mod data;
mod declaration;
mod export;
mod files;
mod judging;
mod problem;
mod sandbox;
mod text;

pub use build::{Build, Program, Submission};
pub use commands::main;
pub use data::Sums;
pub use files::{read_file, write_whole};
pub use judging::{Judge, JudgeOptions, Outcome, Verdict};
pub use problem::{Problem, ProblemFile, Subtask};
pub use sandbox::serve_if_warden;
pub use text::printable;
