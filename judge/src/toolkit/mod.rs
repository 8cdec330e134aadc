//! What other programs call to judge one input, and what `datagen` calls to make one.

mod solution;

use std::path::{Path, PathBuf};

use anyhow::Result;
pub use solution::{Answer, Failure, Solution};

use crate::compile::Program;
use crate::files::read_file;
use crate::formats::{Entrants, Given, Hints, open, usual_limits};
use crate::judging::case::Case;
use crate::judging::runner::Runner;
pub use crate::judging::tools::{Generator, Validator};
use crate::judging::{Judge, JudgeOptions, Outcome};
use crate::problem::data::{MAX_FILE_MIB, TestSet, with_plain_line_ends};
pub use crate::problem::parse_points;
use crate::problem::{FILE_NAME, Problem, Task, TaskKind, is_plain_name};
use crate::report::notices::tell_doubts;
use crate::report::words::Words;
pub use crate::text::{decode_unmarked, shell_word};

impl Judge {
    /// Judges a program on one input and its answer.
    pub fn judge_input(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Outcome> {
        let runner = Runner::new(self, program, Case::Given { input, answer });
        let outcome = runner.best_run(&runner.prepare()?)?.outcome;
        Ok(Outcome { detail: Words::default().detail(&outcome), causes: Vec::new(), ..outcome })
    }
}

/// The folder of the `problem.toml` that a command means, if there is one.
pub fn problem_folder(given: Option<&Path>) -> Option<PathBuf> {
    let Some(given) = given else { return Problem::nearest_folder() };
    (given.ends_with(FILE_NAME) || given.join(FILE_NAME).exists()).then(|| given.to_owned())
}

/// A judge for the task of `source` in a package of any format, or else one with the usual rules.
pub fn judge_for(source: &Path, package: Option<&Path>, options: &JudgeOptions) -> Result<Judge> {
    let Some(package) = package else {
        let stem = source.file_stem().and_then(|it| it.to_str()).filter(|it| is_plain_name(it));
        return Judge::alone(Task::without_data(stem.unwrap_or("task"), usual_limits()), options);
    };
    Judge::alone(task_for(source, package, options)?, options)
}

/// The inputs on which `judge run` would judge `source`, in the order of their points.
pub fn point_inputs(source: &Path, package: &Path, options: &JudgeOptions) -> Result<Vec<Vec<u8>>> {
    let tests = TestSet::of(&task_for(source, package, options)?)?;
    tests.points.iter().map(|point| point.input.read()).collect()
}

fn task_for(source: &Path, package: &Path, options: &JudgeOptions) -> Result<Task> {
    let hints = Hints::new(Entrants::One(source), options.limits());
    let list = open(Given { problems: &[package.to_owned()], data: None }, &hints)?;
    let (task, notices) = list.pick(None, Some(source))?;
    tell_doubts(&notices);
    Ok(task)
}

/// Whether the task's programs talk with an interactor.
pub fn is_interactive(judge: &Judge) -> bool {
    judge.task.interactor.is_some()
}

/// Fails unless the task's programs turn one input into one output.
pub fn ensure_batch(judge: &Judge) -> Result<()> {
    let name = &judge.task.name;
    require!(
        !is_interactive(judge),
        "{name} is an interactive task, and `hack` only compares the outputs of two programs",
        "{name} 是交互题，而 `hack` 只能比较两个程序的输出"
    );
    require!(
        !matches!(judge.task.kind, TaskKind::AnswersOnly(_)),
        "{name} is an answers-only task, and has no program to hack",
        "{name} 是提交答案题，没有可以对拍的程序"
    );
    Ok(())
}

/// An input that a person saved, as a program of this task should get it.
pub fn read_input(judge: &Judge, path: &Path) -> Result<Vec<u8>> {
    let bytes = read_file(path, MAX_FILE_MIB)?;
    Ok(if judge.task.has_binary_data { bytes } else { with_plain_line_ends(bytes) })
}
