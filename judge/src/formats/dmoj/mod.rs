//! DMOJ's packages.

pub mod write;
