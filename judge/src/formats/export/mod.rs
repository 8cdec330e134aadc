//! What the writers of all formats share.
//!
//! A writer is given an [`Exported`] task, and fills a [`Package`] with files. Whatever the target
//! cannot express becomes a remark in the package, so that no rule is lost in silence.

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
    /// The samples and the programs are loaded only for a target that can hold them.
    pub samples: Vec<TestPoint>,
    pub programs: Vec<SortedProgram>,
}

/// One of the setter's programs.
pub struct SortedProgram {
    pub name: String,
    pub source: Vec<u8>,
    /// `None` if the program uses files, or if its results fit none of the grades.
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

    /// LemonLime lets a partial mark meet a dependency, and the other judges want full marks. This
    /// matters only with a checker, since nothing else gives partial marks.
    pub fn remark_on_partly_met_needs(&self, is_for_lemon: bool, package: &mut Package) {
        if !matches!(self.task.comparison, Comparison::Checker(_)) {
            return;
        }
        for subtask in &self.tests.subtasks {
            if subtask.needs.is_empty() || subtask.needs_only_some == is_for_lemon {
                continue;
            }
            let name = &subtask.name;
            package.remark(if subtask.needs_only_some {
                message!(
                    "a dependency of subtask {name} is met by partial marks here, and by only full marks there",
                    "子任务 {name} 依赖的子任务，本评测器只要求有分，而目标评测系统要求得满分"
                )
            } else {
                message!(
                    "a dependency of subtask {name} is met by only full marks here, and by even partial marks there",
                    "子任务 {name} 依赖的子任务，本评测器要求得满分，而 LemonLime 只要求有分"
                )
            });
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

/// A stem for file names that is safe on every system and in every settings file. A name such as 迷宫
/// becomes `task-1a2b3c-`.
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
