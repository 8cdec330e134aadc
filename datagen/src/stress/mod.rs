//! Stress testing (对拍): a program against a trusted one, on the inputs of anybody's generator.
//!
//! [`Stress`] is the target that `hack` searches with. `schedule` chooses the generator's seeds and sizes.
//! `stages` shrinks a failure, first by other runs of the generator, and then by the edits of `text`.

mod schedule;
mod stages;
mod target;
mod text;

pub use target::{Input, Stress, StressGenerator};
pub use text::abridged;
