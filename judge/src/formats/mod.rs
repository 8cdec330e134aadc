//! Other people's folders and other judges' packages: one folder for each format, with its reader
//! beside its writer. All that is read becomes a `Task`, so nothing else knows which it was.
//!
//! A folder is listed once, into an *inventory*. `reading` gives each settings file of the `table`
//! to its reader, and the rest to `bare`. A task *claims* the files that it uses. `leftovers` then
//! names each file that nobody claimed, if it may bear on marks.

mod bare;
mod dmoj;
pub mod export;
mod foreign;
mod homes;
mod hydro;
mod kattis;
mod leftovers;
mod lemon;
mod listing;
mod luogu;
mod online;
mod opening;
pub mod own;
mod polygon;
mod reading;
mod registry;
mod samples;
mod setters_code;
mod site;
mod source_names;
mod syzoj;
mod targets;
mod task_list;
mod test_files;
mod tuack;
mod uoj;

pub use bare::usual_limits;
pub use listing::{Node, ensure_few, unreadable};
pub use opening::{Given, open};
pub use samples::samples;
pub use site::{Entrants, Hints};
pub use targets::{Target, export};
pub use task_list::{Earlier, LeftOut, TaskList};
pub use test_files::vocabulary::is_day;
