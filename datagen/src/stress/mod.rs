//! A program against a trusted one, on the inputs of anybody's generator.

mod schedule;
mod stages;
mod target;
mod text;

pub use target::{Input, Stress, StressGenerator};
pub use text::abridged;
