//! Finding a legal input that a program fails, and making it small.

mod search;
mod shrinker;
mod target;

pub use search::{Finding, Origin, Search};
pub use shrinker::{MOST_FOR_FINE_EDITS, Shrinker, Shrunk};
pub use target::{Counterexample, Target};
