//! Running a program on a task's points, and turning the measurements into verdicts and scores.
//!
//! One point goes through these files, in this order:
//!
//! 1. `schedule` decides when it runs, and whether beside other programs.
//! 2. `runner` puts its input in a `run_folder`, and runs the program in the sandbox.
//! 3. `compare` or `checker` assesses the output.
//! 4. `verdict` makes an [`Outcome`] of the measurements and the assessment.
//! 5. `score` makes a [`Scorecard`] of all the outcomes.
//!
//! The last two are pure functions. A [`Judge`] holds what they all need, and its [`Rules`] are the
//! conditions that are stored with the results. `checks` raises doubts about the task itself, and
//! `tools` runs the setter's generators and validators.

pub mod cause;
pub mod checker;
pub mod checks;
pub mod compare;
mod judge;
mod machine_lock;
mod open_task;
mod options;
mod outcome;
pub mod own_files;
mod rules;
pub mod run_folder;
pub mod run_input;
pub mod runner;
pub mod schedule;
mod score;
pub mod source_rules;
mod subtask_statuses;
pub mod tools;
mod verdict;

pub use cause::Cause;
pub use judge::{Judge, RunOptions};
pub use open_task::{CheckedTests, TestChoice};
pub use options::JudgeOptions;
pub use outcome::{Outcome, Verdict};
pub use rules::Rules;
pub use schedule::Outcomes;
pub use score::{Marks, PointScore, Scorecard, SubtaskScore, earned_by_points};
pub use subtask_statuses::{SubtaskStatuses, lost_points};
