//! All guessing: which files are tasks, tests, checkers and submissions.

pub mod class;
