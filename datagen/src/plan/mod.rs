//! Data for any problem, from the setter's own generators, validator and solution.

mod dataset;
mod keys;
mod line;

pub use dataset::{GeneratedData, make};
pub use keys::Plan;
pub use line::{Call, Line, Size};
