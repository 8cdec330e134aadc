//! Test data for NOI 2019 "route", and the search for inputs that a program fails.
//!
//! A problem file gives each point *constraints* and a *recipe* (`spec`). One of the `generators`
//! turns them into an input. The `validate` module holds its text to the constraints, two
//! algorithms must agree on its answer (`dataset`), and only then is the `folder` replaced.
//!
//! `hack` runs a submission on the points and on generated inputs, and shrinks what it fails. `mutate` breaks
//! right programs on purpose, to measure how much the data notices.
//!
//! The interface is the `datagen` command; see its `--help`.

#[macro_use]
extern crate route_judge;

mod commands;
mod folder;
mod hack;
mod mutate;
mod plan;
mod rng;
mod route;

pub use commands::main;
