//! Luogu's packages.

pub mod read;
pub mod write;
