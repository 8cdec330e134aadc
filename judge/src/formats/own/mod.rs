//! Our own problem folders.

pub mod write;
