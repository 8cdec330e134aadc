//! The `judge` command as users meet it, on a small A+B problem and with programs that really
//! earn each verdict.

mod confinement;
mod contest;
mod data;
mod desk;
mod export;
mod lifetime;
mod page;
mod problem_file;
mod run;
mod said;
mod shards;
mod sources;
mod verdicts;
mod verify;
