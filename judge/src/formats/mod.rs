//! Other people's folders and other judges' packages: one folder for each format, with its reader
//! beside its writer. All that is read becomes a `Task`, so nothing else knows which it was.

mod bare;
mod dmoj;
pub mod export;
mod hydro;
mod kattis;
mod lemon;
mod luogu;
mod opening;
pub mod own;
mod setters_code;
mod targets;
mod task_list;
mod tuack;

pub use bare::SourceNames;
pub use opening::{Sought, contest_files};
pub use targets::{Target, export};
pub use task_list::{Earlier, LeftOut, TaskList};
