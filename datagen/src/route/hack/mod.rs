//! `hack` for route: the timetables to try on a program, and the edits that shrink one.
//!
//! `candidates` makes the inputs, and [`RouteTarget`] runs them against the solver. `stages` puts the
//! passes of `trains` and `numbers` in order, and those passes are built from `edits`.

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
