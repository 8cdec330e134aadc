//! What the writers of all formats share. Each writer words its settings, and says what it cannot.

pub mod checkers;
pub mod markdown;
mod package;
pub mod spacing;

use std::path::Path;

use anyhow::Result;
pub use package::Package;

use crate::files::read_file;
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::{Comparison, Io, Task, is_plain_name};
use crate::text::decode;

/// One task, with the tests to export.
pub struct Exported {
    pub task: Task,
    pub tests: TestSet,
    /// Only for a target that holds them, like `programs`.
    pub samples: Vec<TestPoint>,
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
    pub fn stem(&self) -> String {
        plain_stem(&self.task.name)
    }

    pub fn point(&self, id: u32) -> &TestPoint {
        &self.tests.points[id as usize - 1]
    }

    pub fn remark_on_output_limit(&self, package: &mut Package) {
        package.remark(message!(
            "the output limit of {} KiB has no field there",
            "那里不能设置 {} KiB 的输出限制",
            self.task.limits.output_kib
        ));
    }

    /// Only a checker gives partial marks, and only LemonLime lets those meet a need.
    pub fn remark_on_partly_met_needs(&self, is_for_lemon: bool, package: &mut Package) {
        let has_checker = matches!(self.task.comparison, Comparison::Checker(_));
        let needing = self.tests.subtasks.iter().filter(|it| has_checker && !it.needs.is_empty());
        for subtask in needing.filter(|it| it.needs_only_some != is_for_lemon) {
            let [here, there] = if subtask.needs_only_some {
                [message!("partial", "部分分"), message!("only full", "满分")]
            } else {
                [message!("only full", "满分"), message!("even partial", "部分分")]
            };
            package.remark(message!(
                "a dependency of subtask {} is met by {here} marks here, and by {there} marks there",
                "子任务 {} 的依赖在这里需要{here}，在那里需要{there}",
                subtask.name
            ));
        }
    }

    pub fn remark_on_stdio_only(&self, target: &str, package: &mut Package) {
        if self.task.io != Io::Stdio {
            package.remark(message!(
                "{target} has standard input and output only, so --io file does not apply",
                "{target} 只支持标准输入输出，--io file 不起作用"
            ));
        }
    }
}

/// A stem for file names that every system and every settings file takes.
pub fn plain_stem(name: &str) -> String {
    if is_plain_name(name) {
        name.to_owned()
    } else {
        format!("task-{}-", &crate::files::sha256(name.as_bytes())[..6])
    }
}

pub fn read_text(path: &Path) -> Result<String> {
    read_file(path, 4).map(|bytes| decode(&bytes))
}

pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Any text as one YAML value, since JSON's strings are YAML's too.
pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
