//! Hydro's packages.

pub mod write;
