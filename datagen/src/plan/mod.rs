//! Data for any problem, from the setter's own generators, validator and solution.
//!
//! `keys` reads `[inputs]` and `[samples]` into a [`Plan`], which has a generator's [`Line`] for each
//! test. [`make`] runs the plan.

mod dataset;
mod keys;
mod line;

pub use dataset::{GeneratedData, make};
pub use keys::Plan;
pub use line::{Call, Line, Size};
