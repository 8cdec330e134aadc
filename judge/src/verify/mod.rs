//! The setter's own programs: what each declares, and how near they come to the time limit.

pub mod declaration;
pub mod declared;
mod expectation;
pub mod margins;
pub mod sorting;
