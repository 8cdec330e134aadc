//! The `datagen` command, and the package as a whole. These tests also run the `judge` and `solver`
//! commands, so start them with `cargo test --workspace`.

mod fixture;
mod formats;
mod generate;
mod guides;
mod hack;
mod hydro_packages;
mod install;
mod links;
mod mutants;
mod package;
mod peers;
mod plan;
#[path = "../planted/mod.rs"]
mod planted;
mod setting;
mod strength;
mod stress;
mod stress_helpers;
#[path = "../../../judge/tests/suite/transcript.rs"]
mod transcript;
mod validate;
