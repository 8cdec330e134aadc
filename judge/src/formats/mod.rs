//! Other people's folders and other judges' packages: one folder for each format, with its reader
//! beside its writer. All that is read becomes a `Task`, so nothing else knows which it was.

mod bare;
mod dmoj;
pub mod export;
mod hydro;
mod inventory;
mod kattis;
mod lemon;
mod luogu;
mod opening;
pub mod own;
mod setters_code;
mod source_names;
mod targets;
mod task_list;
mod tuack;

pub use inventory::{Item, unreadable};
pub use opening::Sought;
pub use source_names::SourceNames;
pub use targets::{Target, export};
pub use task_list::{Earlier, LeftOut, TaskList};
