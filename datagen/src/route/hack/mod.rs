//! The timetables to try on a program, and the edits that shrink one.

mod ancestry;
mod candidates;
pub mod edits;
pub mod numbers;
pub mod trains;

#[cfg(test)]
pub use candidates::any_recipe;
pub use candidates::{candidates, traps};
