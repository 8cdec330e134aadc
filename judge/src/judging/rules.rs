//! The conditions that a verdict is earned under.

use serde::{Deserialize, Serialize};

use crate::problem::{Comparison, Io, Limits, Mode, Task};

/// Stored with results, and compared before shards merge. A key with its usual value is not written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    /// The task's name.
    pub name: String,
    pub limits: Limits,
    pub io: Io,
    /// False under `--no-sandbox`.
    pub confined: bool,
    /// The input file's name, unless it is `NAME.in`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) input: Option<String>,
    /// The output file's name, unless it is `NAME.out`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) output: Option<String>,
    /// The comparison's name, unless it is by lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compare: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub interactive: bool,
    /// The options that changed the task's limits or flags.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub overrides: Vec<String>,
}

impl Rules {
    pub fn new(task: &Task, confined: bool, overrides: Vec<String>) -> Self {
        let unusual = |name: &String, extension: &str| {
            (*name != format!("{}.{extension}", task.name)).then(|| name.clone())
        };
        let is_usual = task.comparison == Comparison::BuiltIn(Mode::Lines)
            || task.interactor.is_some() && task.checker().is_none();
        Self {
            name: task.name.clone(),
            limits: task.limits,
            io: task.io,
            confined,
            input: unusual(&task.input_name, "in"),
            output: unusual(&task.output_name, "out"),
            compare: (!is_usual).then(|| task.comparison.name()),
            interactive: task.interactor.is_some(),
            overrides,
        }
    }

    pub fn input_name(&self) -> String {
        self.input.clone().unwrap_or_else(|| format!("{}.in", self.name))
    }

    pub fn output_name(&self) -> String {
        self.output.clone().unwrap_or_else(|| format!("{}.out", self.name))
    }
}
