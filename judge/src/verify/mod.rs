//! A setter's checks of a task, behind `judge verify`.
//!
//! [`inputs`] runs the validator on the data. [`declared`] finds the setter's programs, each with a
//! [`declaration`] of the verdicts that it must get. [`margins`] says how near they come to the time
//! limit. [`sorting`] grades them for a package that wants right and wrong programs in separate folders.

pub mod declaration;
pub mod declared;
mod expectation;
pub mod inputs;
pub mod margins;
pub mod sorting;
