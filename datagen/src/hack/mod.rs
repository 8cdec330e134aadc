//! Finding a legal input that a program fails, and making it small, whatever the problem.

mod search;
mod shrinker;
mod target;

pub use search::{Finding, Origin, Search};
pub use shrinker::{MAX_FOR_FINE_EDITS, Shrinkable, Shrinker, Shrunk};
pub use target::{Counterexample, Target};
