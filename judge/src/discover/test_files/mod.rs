//! Finding tests by their names, where no settings list them.
//!
//! A [`DataFile`] is a file whose name says that it is an input or an answer. Files whose names
//! differ only in a number form a [`Series`], such as `sum1`, `sum2` and `sum3`. [`choose`] decides
//! which series are one task's tests, and gives the reason for each file that it rejects.

mod choice;
mod file_names;
mod narrowing;
mod series;

pub use choice::{Chosen, choose};
pub use file_names::{DataFile, data_files, is_data_name};
pub use narrowing::{Expected, MAX_SAMPLES};
pub use series::{Series, group};
