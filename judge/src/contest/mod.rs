//! A whole contest: finding the contestants, storing each result, and ranking them.
//!
//! `judge contest` writes a *plan* (who is to be judged, under what conditions) and then one
//! *record* an *entry*, which is one contestant's source for one task.
//! A ranking is always made from stored plans and records, so one run, a
//! resumed run and merged shards all take the same path.

pub mod field;
pub mod heading;
mod hiding;
mod merge;
mod migration;
pub mod plan;
pub mod ranking;
pub mod roster;
pub mod run;
pub mod setup;
pub mod shard;
pub mod store;
pub mod task_run;
