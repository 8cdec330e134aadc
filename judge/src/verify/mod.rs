//! A setter's checks of a task, behind `judge verify`.
//!
//! [`inputs`] runs the validator on the data, and [`coverage`] holds the data against its bounds.
//! [`declared`] finds the setter's programs, each with a [`declaration`] of what it must get. From their
//! results, [`catches`] says what each point is good for, and [`margins`] what the time limit should be.
//! [`sorting`] grades the programs for a package that wants right and wrong ones in separate folders.

pub mod catches;
pub mod coverage;
pub mod declaration;
pub mod declared;
mod expectation;
pub mod inputs;
pub mod margins;
pub mod sorting;
