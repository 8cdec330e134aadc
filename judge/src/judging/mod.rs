//! Running a program on points, and turning what was measured into verdicts and scores.

mod case;
pub mod checker;
mod compare;
pub mod declaration;
pub mod declared;
pub mod explain;
mod hints;
mod judge;
mod machine_lock;
pub mod margins;
mod options;
mod rules;
mod run_folder;
mod runner;
pub mod schedule;
mod score;
mod verdict;

pub use judge::Judge;
pub use options::JudgeOptions;
pub use rules::Rules;
pub use score::{Marks, Scorecard};
pub use verdict::{Outcome, Verdict};
