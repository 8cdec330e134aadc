//! A program against a trusted one, on the inputs of anybody's generator.

mod schedule;
mod stages;
mod target;
mod text;

pub use target::{Input, Maker, Stress};
pub use text::abridged;
