//! The `judge` command as users meet it, on a small A+B problem and with programs that really
//! earn each verdict.

mod confinement;
mod contest;
mod data;
mod export;
mod fixture;
mod layers;
mod lifetime;
mod page;
mod problem_file;
mod run;
mod shards;
mod sources;
mod transcript;
mod verdicts;
mod verify;
