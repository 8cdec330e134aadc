//! One task, opened for another program's use.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Comparing;
use crate::discover::{Entrants, Request, sample_files, sample_inputs_beside};
use crate::files::read_file;
use crate::judging::checks::rejection_of_answer;
use crate::judging::run_input::RunInput;
use crate::judging::{Judge, JudgeOptions, TestChoice};
use crate::message::Message;
use crate::problem::data::{MAX_FILE_MIB, TestSet, Tidying, with_plain_line_ends};
use crate::problem::input_format::InputFormat;
use crate::problem::{Limits, Problem, Task, TaskKind, is_plain_name};
use crate::report::notices::tell_doubts;

/// A task with its judge and, if they exist yet, its points.
pub struct OpenTask {
    judge: Judge,
    problem: Option<Problem>,
    /// The error says why there are none.
    points: Result<Vec<Point>, Message>,
}

struct Point {
    input: Vec<u8>,
    answer: Vec<u8>,
    limits: Limits,
}

impl OpenTask {
    /// A problem whose data is about to be made, or is not needed. Its points are not read.
    pub fn without_points(problem: &Problem, options: &JudgeOptions) -> Result<Self> {
        Ok(Self {
            judge: Judge::new(problem, options)?,
            problem: Some(problem.clone()),
            points: Ok(Vec::new()),
        })
    }

    /// The task on which `judge run` would judge `source`, after the same checks.
    ///
    /// `package` is a folder or a file in any format. Without it, the task is the nearest
    /// `problem.toml`, or else has the usual limits and no points. Doubts go to standard error.
    pub fn for_source(
        source: &Path,
        package: Option<&Path>,
        options: &JudgeOptions,
    ) -> Result<Self> {
        Self::for_source_comparing(source, package, options, &Comparing::default())
    }

    /// The same task, with the user's own way to compare outputs.
    pub fn for_source_comparing(
        source: &Path,
        package: Option<&Path>,
        options: &JudgeOptions,
        comparing: &Comparing,
    ) -> Result<Self> {
        let Some(package) = package.map(Path::to_owned).or_else(Problem::nearest_folder) else {
            let stem = source
                .file_stem()
                .and_then(|stem| stem.to_str())
                .filter(|stem| is_plain_name(stem));
            let mut task = Task::without_data(
                stem.unwrap_or("task"),
                Limits::ASSUMED_TIME_MS,
                Limits::ASSUMED_MEMORY_MIB,
            )?;
            comparing.apply_to(&mut task)?;
            return Ok(Self {
                judge: Judge::alone(task, options)?,
                problem: None,
                points: Ok(Vec::new()),
            });
        };
        let request = Request {
            problems: &[package],
            entrants: Entrants::One(source),
            limits: options.limits(),
            data: None,
        };
        let (mut task, notices) = request.find_tasks()?.pick(None, Some(source))?;
        comparing.apply_to(&mut task)?;
        tell_doubts(&notices);
        let problem = task.origin.file.clone().map(|file| Problem { file, task: task.clone() });
        let judge = Judge::alone(task, options)?;
        // Data that is missing is no error yet, because a generator may bring its own inputs.
        let points = match TestSet::of(&judge.task).and_then(|tests| tests.digest()) {
            Ok(_) => Ok(checked_points(&judge)?),
            Err(error) => Err(Message::of(&error)),
        };
        Ok(Self { judge, problem, points })
    }

    /// What builds and runs its programs.
    pub fn judge(&self) -> &Judge {
        &self.judge
    }

    /// Its problem file, unless it came in another format or has no settings.
    pub fn problem(&self) -> Option<&Problem> {
        self.problem.as_ref()
    }

    /// The input of each point in order, or what is wrong with the data.
    pub fn point_inputs(&self) -> Result<Vec<&[u8]>, Message> {
        let points = self.points.as_ref().map_err(Message::clone)?;
        Ok(points.iter().map(|point| point.input.as_slice()).collect())
    }

    /// The answer of each point in order. The list is empty if the data is missing.
    #[doc(hidden)]
    pub fn point_answers(&self) -> Vec<&[u8]> {
        self.points.iter().flatten().map(|point| point.answer.as_slice()).collect()
    }

    /// What the task's checker says, if it does not give full marks to this answer.
    #[doc(hidden)]
    pub fn rejection_of_answer(&self, input: &[u8], answer: &[u8]) -> Result<Option<Message>> {
        if self.judge.task.checker().is_none() {
            return Ok(None);
        }
        rejection_of_answer(&self.judge, RunInput::Given { input, answer }, answer)
    }

    /// The limits under which a program fails on this input.
    ///
    /// A point's input has that point's limits. Any other input may belong to any subtask, so it gets
    /// the loosest limits: a failure is then a failure everywhere.
    pub(super) fn limits_for(&self, input: &[u8]) -> Limits {
        let own = self
            .points
            .iter()
            .flatten()
            .filter(|point| point.input == input)
            .map(|point| point.limits);
        let combine = |pick: fn(u64, u64) -> u64| {
            move |one: Limits, other: Limits| Limits {
                time_ms: pick(one.time_ms, other.time_ms),
                memory_mib: pick(one.memory_mib, other.memory_mib),
                ..one
            }
        };
        own.reduce(combine(u64::min))
            .or_else(|| self.judge.task.all_limits().reduce(combine(u64::max)))
            .unwrap_or(self.judge.task.limits)
    }

    /// Whether its programs talk with an interactor.
    pub fn is_interactive(&self) -> bool {
        self.judge.task.interactor.is_some()
    }

    /// Whether contestants hand in outputs, and no program.
    pub fn takes_answers_only(&self) -> bool {
        matches!(self.judge.task.kind, TaskKind::AnswersOnly(_))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.judge.task.name
    }

    /// Its input format, as narrowed for a subtask or, with `None`, for the whole task.
    #[doc(hidden)]
    pub fn input_format(&self, subtask: Option<&str>) -> Option<&InputFormat> {
        self.judge.task.materials.format_of(subtask)
    }

    /// The inputs of its samples, and of those that lie beside `source`.
    pub fn sample_inputs(&self, source: &Path) -> Result<Vec<PathBuf>> {
        let mut inputs = sample_inputs_beside(source)?;
        if self.problem.is_some() && self.judge.task.samples.is_dir() {
            inputs.extend(sample_files(&self.judge.task)?.into_iter().map(|test| test.input));
        }
        Ok(inputs)
    }

    /// Reads an input that a person saved, as a program of this task should get it.
    pub fn read_input(&self, path: &Path) -> Result<Vec<u8>> {
        let bytes = read_file(path, MAX_FILE_MIB)?;
        Ok(if self.judge.task.has_binary_data { bytes } else { with_plain_line_ends(bytes) })
    }

    /// What a program gets when a data file holds these bytes.
    #[doc(hidden)]
    pub fn as_judged(&self, bytes: Vec<u8>) -> Vec<u8> {
        Tidying::of(&self.judge.task).applied(bytes)
    }
}

fn checked_points(judge: &Judge) -> Result<Vec<Point>> {
    let checked = judge.open_tests(TestChoice::default())?;
    tell_doubts(&checked.notices);
    let points = checked.tests.points.iter();
    points
        .map(|point| {
            let limits = point.limits.over(judge.task.limits);
            Ok(Point { input: point.input.read()?, answer: point.read_answer()?, limits })
        })
        .collect()
}
