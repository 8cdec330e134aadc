//! Luogu's packages.

pub mod write;
