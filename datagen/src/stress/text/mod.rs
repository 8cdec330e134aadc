//! Edits to an input whose format nobody has described.
//!
//! Its `layout` is guessed: a number that equals the length of what follows may be that *series'*
//! *count*. Every guess gives a `cut`, and the validator throws out those that were wrong.

mod cut;
mod layout;
mod lowering;
mod words;

pub use cut::Cut;
pub use lowering::lowerings;
pub use words::{Text, abridged, rank, size};
