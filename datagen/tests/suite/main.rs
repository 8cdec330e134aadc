//! The `datagen` command, and the package as a whole. These tests also run the `judge` and `solver`
//! commands, so start them with `cargo test --workspace`.

mod generate;
mod hack;
mod install;
mod package;
mod peers;
#[path = "../../../judge/tests/suite/said.rs"]
mod said;
mod strength;
mod validate;
mod workshop;
