//! Running a program on points, and turning what was measured into verdicts and scores.

pub mod case;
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
mod prospects;
mod rules;
pub mod run_folder;
pub mod runner;
pub mod schedule;
mod score;
pub mod source_rules;
pub mod tools;
mod verdict;

pub use cause::Cause;
pub use judge::{Judge, RunOptions};
pub use open_task::{CheckedTests, TestChoice};
pub use options::JudgeOptions;
pub use outcome::{Outcome, Verdict};
pub use prospects::{Prospects, lost_points};
pub use rules::Rules;
pub use schedule::Outcomes;
pub use score::{Marks, PointScore, Scorecard, SubtaskScore, earned_by_points};
