//! The `judge` command as users meet it, on a small A+B problem and with programs that really
//! earn each verdict.

mod accounting;
mod checkers;
mod class_folders;
mod confinement;
mod contest;
mod data;
mod explain;
mod export;
mod fixture;
mod honest_programs;
mod lab;
mod layers;
mod lemon;
mod lifetime;
mod page;
mod problem_file;
mod rosters;
mod run;
mod scoring;
mod shards;
mod sources;
mod surroundings;
mod tasks;
mod transcript;
mod verdicts;
mod verify;
