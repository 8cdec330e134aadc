//! All guessing: which files are tasks, tests, checkers and submissions.
//!
//! Every command starts with a [`Request`], which holds the paths that the user gave.
//! [`Request::find_tasks`] returns a [`TaskList`]. For a contest, [`class`] then finds the
//! contestants and their sources.
//!
//! ```text
//! roots       which folders to read, when the user names none
//! walk        lists them once: settings go to their reader, and zips are opened
//! packages    answers a reader's questions, and opens its tasks
//! bare        makes tasks of the files that no settings describe
//! unclaimed   says what each remaining file is
//! ```
//!
//! Each step writes what it decided about a file into one table of [`Roles`]. The notices about
//! unused files, and the list that `--dry-run` prints, are both read from that table.
//!
//! Decisions rest on evidence: the names that contestants give their sources, numbers that run
//! without a gap, and equal bytes. The lists in `words` only settle what evidence leaves open.

mod bare;
pub mod class;
mod copies;
mod evidence;
mod listed_contest;
pub mod materials;
mod packages;
mod programs;
mod request;
mod rival_settings;
mod roles;
mod roots;
mod samples;
mod source_names;
mod task_folders;
mod task_list;
mod test_files;
mod unclaimed;
mod walk;
mod words;

pub use evidence::Entrants;
pub use programs::protocol_of_checker;
pub use request::Request;
pub use roles::{ProgramKind, Role, Roles};
pub use samples::{sample_files, sample_inputs_beside};
pub use task_list::{LeftOut, TaskList};
pub use words::is_day;
