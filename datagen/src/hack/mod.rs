//! Finding a legal input that a program fails, and making it small.

mod ancestry;
mod candidates;
mod edits;
mod search;
mod shrink;
mod target;

#[cfg(test)]
pub use candidates::any_recipe;
pub use candidates::{candidates, traps};
pub use search::{Finding, Origin, Search};
pub use shrink::Shrunk;
pub use target::{Counterexample, Target};
