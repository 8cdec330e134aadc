//! Each judge's files: one folder for each judge, with its reader beside its writer.
//!
//! A reader is given a [`SettingsFile`], and returns a [`Reading`]: a description of each task that
//! the file lists. A reader never guesses. What the settings leave open, such as the name of a task
//! or which file is its checker, it hands to the `discover` layer as a question.
//!
//! [`Format`] says which reader a file belongs to, and [`Target`] lists the writers. Readers see
//! folders through a [`Node`], so that a zip and a folder look alike.

mod dmoj;
pub mod export;
mod foreign;
mod hydro;
mod kattis;
mod lemon;
mod listing;
mod luogu;
mod online;
pub mod own;
mod polygon;
pub mod reading;
mod registry;
mod syzoj;
mod targets;
mod tuack;
mod uoj;

pub use foreign::ensure_few_points;
pub use listing::{Node, ensure_few_files, unreadable};
pub use polygon::lists_a_contest;
pub use reading::{Reading, SettingsFile};
pub use registry::{Format, Reader};
pub use targets::{Target, export};
pub use tuack::statement as tuack_statement;
