//! Finding sources that are much alike. It needs no data and no compiler, and decides nothing about anybody.
//!
//! One source goes through these steps, each of which undoes some disguises:
//!
//! | file | undoes |
//! |---|---|
//! | `words` | layout, comments, macros and other types |
//! | `dead_code` | functions that nothing calls |
//! | `clauses` | loops that are written another way, and variables that nothing reads |
//! | `profile` | renaming and reordering |
//!
//! `rarity` then compares the sources of each task. [`compare`] adds what is known across tasks and from
//! the results, and makes a [`Comparison`] of [`Pair`]s. [`gather`] finds the sources in a class's folder,
//! and [`matches`] finds the lines to mark when two are shown side by side.

mod clauses;
mod dead_code;
pub mod gather;
pub mod matches;
mod pairs;
mod profile;
mod rarity;
mod vocabulary;
mod words;

pub use pairs::{Comparison, Evidence, Pair, Submitted, compare, is_trivial};
pub use profile::Kind;

#[cfg(test)]
mod tests;
