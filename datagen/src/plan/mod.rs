//! Data for any problem, from the setter's own generators, validator and solution.
//!
//! `keys` reads `[inputs]` and `[samples]` into a [`Plan`], which has a generator's [`Line`] for each
//! test, or else the input format. [`make`] runs the plan, and `warnings` looks at the result.

mod dataset;
mod inputs;
mod keys;
mod line;
mod warnings;

pub use dataset::{GeneratedData, make};
pub use keys::Plan;
pub use line::{Call, Line, Size};
