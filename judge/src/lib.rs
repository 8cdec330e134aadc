//! A judge for olympiad problems, with checkers, interactors, graders and subtasks. It knows nothing
//! of any one problem. `docs/architecture.md` is a tour of the code.
//!
//! A [`Problem`] gives the limits, the subtasks and the data. A [`Judge`] builds a [`Submission`]
//! into a [`Program`], and runs it confined on each point. The measurements alone decide each
//! [`Outcome`], and the outcomes alone decide the score.
//!
//! Each layer uses only those below it:
//!
//! | layer | job |
//! |---|---|
//! | `commands`, `toolkit` | arguments in, text out; the same for other programs |
//! | `serve` | HTTP: sign-in, uploads and pages; it judges through `contest` |
//! | `report` | pages, CSV, JSON, the paper and the wording of causes |
//! | `contest`, `verify`, `similar` | stored results and rankings; a setter's checks; alike sources |
//! | `discover` | all guessing: which files are tasks, tests, checkers and submissions |
//! | `formats` | other judges' packages, read and written |
//! | `explain` | experiments on a program that lost marks |
//! | `judging` | one task's rules: run, compare, score |
//! | `compile` | source to program: toolchains and the cache |
//! | `problem` | tasks and their data |
//! | `sandbox`, `console`, `message`, `notice`, `text`, `files` | confinement, and what everything needs |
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

#[doc(hidden)]
#[macro_use]
#[allow(missing_docs, reason = "only datagen shares it")]
pub mod message;

mod commands;
mod compile;
pub mod console;
mod contest;
mod discover;
mod explain;

mod files;
mod formats;
mod judging;
mod notice;
mod problem;
mod report;
mod sandbox;
mod serve;
mod similar;
mod text;
pub mod toolkit;
mod verify;

pub use commands::main;
pub use compile::{Build, Program, Submission};
pub use files::{read_file, write_whole};
pub use judging::{Judge, JudgeOptions, Outcome, Verdict};
pub use problem::data::Sums;
#[doc(hidden)]
pub use problem::input_format;
pub use problem::{Problem, ProblemFile, Subtask};
pub use sandbox::serve_if_warden;
pub use text::printable;
