//! Test data for olympiad problems, and the search for small inputs that a program fails.
//!
//! | folder | job |
//! |---|---|
//! | `plan` | any problem's data, from the setter's generators, validator and solution |
//! | `format` | inputs from an input format alone: making them, and editing them legally |
//! | `hack` | the order in which inputs are tried, and the loop that shrinks one |
//! | `stress` | `hack` for any problem: a program against a trusted one, on a generator's inputs |
//! | `route` | the same jobs for NOI 2019 "route", by generators and edits that know trains |
//!
//! Data is made and checked in memory, and only then does `folder` write it. `mutate` breaks right
//! programs on purpose, to measure how many faults the data catches.
//!
//! The interface is the `datagen` command; see its `--help`.

#[macro_use]
extern crate route_judge;

mod commands;
mod folder;
mod format;
mod hack;
mod mutate;
mod plan;
mod rng;
mod route;
mod stress;

pub use commands::main;
