//! Which of a folder's files are tests, and which of those are one task's.

pub mod names;
pub mod series;
pub mod survey;
pub mod vocabulary;
