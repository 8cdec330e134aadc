//! Inputs from an input format alone: making them, and editing them while they stay legal.
//!
//! The judge's `input_format` walks through a format and enforces its rules. It asks a *source* for each
//! value, and this folder has two sources. `generator` makes values up, in the shapes of `columns` and
//! `graphs`. `replay` takes them from a [`Parsed`] input that `removal` or `lowering` has edited, and
//! moves each to the nearest legal value. So an edit need not know every rule that it might break.

mod columns;
mod contraction;
mod generator;
mod graphs;
mod lowering;
mod parsed;
mod removal;
mod replay;

pub use contraction::survivors;
pub use generator::{Aim, largest_count, make};
pub use parsed::Parsed;

#[cfg(test)]
mod tests;
