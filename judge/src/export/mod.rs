//! Packages for other judges. Each target's file words its settings, and says what it cannot.

mod checkers;
mod dmoj;
mod edges;
mod hydro;
mod kattis;
mod lemon;
mod luogu;
mod markdown;
mod package;
pub mod problem_folder;

use std::path::Path;

use anyhow::{Result, ensure};

use crate::files::read_file;
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::{Comparison, Io, Kind, Task, is_plain_name};
use crate::text::decode;
pub use package::Package;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// Hydro's test data, for a problem that exists there
    Hydro,
    /// A whole problem, for "Import From Hydro"
    HydroProblem,
    /// Luogu's test data
    Luogu,
    /// A DMOJ problem folder
    Dmoj,
    /// A contest folder for LemonLime
    Lemon,
    /// A scored package in the legacy Kattis format
    Kattis,
}

impl Target {
    /// Whether it is used unpacked, so that `--out` may name a folder.
    pub fn is_a_folder(self) -> bool {
        matches!(self, Self::Lemon | Self::Kattis)
    }

    pub fn holds_programs(self) -> bool {
        self == Self::Kattis
    }

    /// What is too much only once the zip is made.
    pub fn excess_of_zip(self, bytes: usize) -> Option<String> {
        luogu::excess(bytes, 50, "packed").filter(|_| self == Self::Luogu)
    }
}

/// One task, with the tests to export.
pub struct Exported {
    pub task: Task,
    pub tests: TestSet,
    /// Only for a target that holds them.
    pub programs: Vec<SortedProgram>,
}

/// One of the setter's programs.
pub struct SortedProgram {
    pub name: String,
    pub source: Vec<u8>,
    /// `None` if it uses files, or has no one result.
    pub grade: Option<Grade>,
}

#[derive(Clone, Copy)]
pub enum Grade {
    Accepted,
    PartlyAccepted,
    TooSlow,
    Wrong,
    Crashing,
}

impl Exported {
    /// A stem for file names that every system and every settings file takes.
    fn stem(&self) -> String {
        let name = &self.task.name;
        if is_plain_name(name) {
            name.clone()
        } else {
            format!("task-{}-", &crate::files::sha256(name.as_bytes())[..6])
        }
    }

    fn point(&self, id: u32) -> &TestPoint {
        &self.tests.points[id as usize - 1]
    }

    fn samples(&self) -> Result<Vec<TestPoint>> {
        let has_samples = self.task.data_folder().join("samples").is_dir();
        Ok(if has_samples { TestSet::samples(&self.task)?.points } else { Vec::new() })
    }

    fn remark_on_output_limit(&self, package: &mut Package) {
        package.remark(format!(
            "the output limit of {} KiB has no field there",
            self.task.limits.output_kib
        ));
    }

    /// Only a checker gives partial marks, and only LemonLime lets those meet a need.
    fn remark_on_partly_met_needs(&self, target: Target, package: &mut Package) {
        let has_checker = matches!(self.task.comparison, Comparison::Checker(_));
        let needing = self.tests.subtasks.iter().filter(|it| has_checker && !it.needs.is_empty());
        for subtask in needing.filter(|it| it.needs_only_some != (target == Target::Lemon)) {
            let [here, there] = if subtask.needs_only_some {
                ["partial", "only full"]
            } else {
                ["only full", "even partial"]
            };
            package.remark(format!("a dependency of subtask {} is met by {here} marks here, and by {there} marks there", subtask.name));
        }
    }

    fn remark_on_stdio_only(&self, target: &str, package: &mut Package) {
        if self.task.io != Io::Stdio {
            package.remark(format!(
                "{target} has standard input and output only, so --io file does not apply"
            ));
        }
    }
}

pub fn export(target: Target, title: &str, tasks: &[Exported]) -> Result<Package> {
    let mut package = Package::default();
    for exported in tasks {
        let Task { name, kind, .. } = &exported.task;
        ensure!(
            !matches!(kind, Kind::Graded(_)),
            "{name} has a grader, and a task with one cannot be exported"
        );
        ensure!(
            !matches!(kind, Kind::AnswersOnly(_)),
            "{name} is an answers-only task, which cannot be exported"
        );
        exported.remark_on_partly_met_needs(target, &mut package);
    }
    let only = || {
        ensure!(tasks.len() == 1, "this target takes one task; choose it with --task");
        Ok(&tasks[0])
    };
    match target {
        Target::Hydro => hydro::add_data(only()?, &mut package)?,
        Target::HydroProblem => {
            tasks.iter().try_for_each(|task| hydro::add_problem(task, &mut package))?
        }
        Target::Luogu => luogu::add(only()?, &mut package)?,
        Target::Dmoj => dmoj::add(only()?, &mut package)?,
        Target::Lemon => lemon::add(title, tasks, &mut package)?,
        Target::Kattis => kattis::add(only()?, &mut package)?,
    }
    Ok(package)
}

fn read_text(path: &Path) -> Result<String> {
    read_file(path, 4).map(|bytes| decode(&bytes))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Any text as one YAML value, since JSON's strings are YAML's too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
