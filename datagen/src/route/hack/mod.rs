//! The timetables to try on a program, and the edits that shrink one.

mod ancestry;
mod candidates;
mod edits;
mod numbers;
mod stages;
mod target;
mod trains;

#[cfg(test)]
pub use candidates::any_recipe;
pub use candidates::{candidates, traps};
pub use target::RouteTarget;
