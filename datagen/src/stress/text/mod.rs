//! Edits to an input whose format nobody has described.
//!
//! `layout` guesses the format: in `3` / `10 20 30`, the 3 may be the *count* of the *series* below it.
//! Each of the `guesses` is a `cut`, which removes some elements and lowers their count. Most guesses are
//! wrong, and the validator rejects the inputs that they make. `lowering` then makes numbers smaller.

mod children;
mod cut;
mod guesses;
mod layout;
mod lowering;
mod words;

pub use children::{ChildCut, child_cuts};
pub use cut::Cut;
pub use guesses::possible_cuts;
pub use lowering::{lowerings, lowerings_of_parameters};
pub use words::{Text, abridged, rank, size};
