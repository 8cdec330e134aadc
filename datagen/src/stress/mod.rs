//! Stress testing (对拍): a program against a trusted one, on many inputs.
//!
//! [`Stress`] is the target that `hack` searches with. Its [`Inputs`] come from a generator or from an input
//! format, and `schedule` chooses their seeds and sizes. `stages` shrinks a failure, first by other runs of
//! the generator, and then by the edits of an `editor`. Without a format, `text` guesses those edits.

mod editor;
mod inputs;
mod schedule;
mod stages;
mod target;
mod text;

pub use inputs::{Inputs, StressGenerator};
pub use target::{Input, Stress};
pub use text::abridged;
