//! A whole contest: judging every contestant's sources, storing the results, and ranking them.
//!
//! An *entry* is one contestant's source for one task. [`options`] leads through these steps:
//!
//! 1. [`setup`] makes a [`ContestRun`](run::ContestRun) from the tasks and the class's folder.
//! 2. [`participants`] joins that with the [`roster`] into a [`Plan`](plan::Plan): who is to be judged,
//!    and under what conditions.
//! 3. [`run`] judges each entry, and saves a [`Record`](plan::Record) of it in the [`store`].
//! 4. [`ranking`] reads the plans and records back, and ranks the contestants.
//! 5. `history` compares the marks with those of the last ranking in the same folder.
//!
//! A ranking is always made from stored files, so one run, a resumed run and merged shards all take
//! the same path.

mod appeals;
pub mod correcting;
pub mod corrections;
mod differences;
mod failed_tests;
pub mod heading;
mod hiding;
mod history;
mod merge;
mod migration;
pub mod options;
pub mod participants;
pub mod plan;
pub mod ranking;
pub mod roster;
pub mod run;
pub mod setup;
pub mod shard;
pub mod store;
pub mod task_run;
pub mod watcher;
