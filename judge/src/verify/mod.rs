//! The setter's own work: whether the inputs are valid, what each program declares, and how near
//! those come to the time limit.

pub mod declaration;
pub mod declared;
mod expectation;
pub mod inputs;
pub mod margins;
pub mod sorting;
