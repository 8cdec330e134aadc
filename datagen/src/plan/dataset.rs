//! Making every point and sample of a [`Plan`] in memory: make the input, validate it, and run the
//! solution for its answer.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};
use rayon::prelude::*;
use route_judge::Problem;
use route_judge::console::{progress, worded};
use route_judge::input_format::InputFormat;
use route_judge::message::Message;
use route_judge::toolkit::{Answer, OpenTask, SetterSource, Solution, Validator};

use super::inputs::Lines;
use super::keys::{Plan, PlannedInput, Source};
use super::warnings::{Test, equal_answers, equal_inputs, rejected_answers};
use crate::folder::{Files, TestId, files_of};
use crate::format::{self, Aim};
use crate::rng::Rng;

/// The solution may take this many times the time limit. Going over the limit is only a warning.
const TIME_LIMIT_FACTOR: u64 = 10;
const MAX_MIB: usize = 4096;
/// How many inputs the format makes for one point, if the setter's validator rejects them.
const MAX_ATTEMPTS: usize = 20;

pub struct GeneratedData {
    pub files: Files,
    /// What the setter should know, though the data may be right.
    pub warnings: Vec<Message>,
}

/// The setter's programs, compiled.
struct Programs<'a> {
    task: &'a OpenTask,
    seed: u64,
    lines: Lines<'a>,
    validator: Option<Validator<'a>>,
    /// An interactive task has none.
    solution: Option<Solution<'a>>,
}

/// Makes all the data, on the current pool of threads.
pub fn make(problem: &Problem, plan: &Plan, task: &OpenTask, seed: u64) -> Result<GeneratedData> {
    let programs = Programs::build(problem, plan, task, seed)?;
    let tests = programs.make_all(&plan.inputs)?;

    let mut warnings = programs.lines.warnings();
    warnings.extend(equal_inputs(&tests));
    warnings.extend(equal_answers(&tests));
    warnings.extend(rejected_answers(task, &tests)?);
    warnings.extend(programs.exceeded_limits(&tests)?);
    warnings.extend(match &programs.validator {
        Some(validator) => validator.warning_if_lax(),
        None => Some(message!(
            "the inputs are not validated: the problem has no `validator` and no `input_format`",
            "输入未经校验：题目没有设置 `validator` 或 `input_format`"
        )),
    });
    let tests = tests
        .into_iter()
        .map(|test| (test.place, test.input, test.answer.map(|answer| answer.text)));
    Ok(GeneratedData { files: files_of(problem.name(), tests), warnings })
}

impl<'a> Programs<'a> {
    fn build(problem: &Problem, plan: &'a Plan, task: &'a OpenTask, seed: u64) -> Result<Self> {
        let (lines, (validator, solution)) = rayon::join(
            || Lines::build(problem, plan, task, seed),
            || rayon::join(|| Validator::of_task(task.judge()), || build_solution(plan, task)),
        );
        Ok(Self { task, seed, lines: lines?, validator: validator?, solution: solution? })
    }

    /// Makes the tests in parallel. They start in order, and no test starts after a failed one, so the
    /// error is that of the first bad test, however many cores there are.
    fn make_all(&self, inputs: &'a [PlannedInput]) -> Result<Vec<Test>> {
        let bar = progress(worded(&message!("generating", "正在生成")), inputs.len());
        let first_failure = AtomicUsize::new(usize::MAX);
        let total_bytes = AtomicUsize::new(0);
        let tests: BTreeMap<usize, Result<Test>> = inputs
            .iter()
            .enumerate()
            .par_bridge()
            .filter(|(index, _)| *index < first_failure.load(Ordering::SeqCst))
            .map(|(index, planned)| {
                let test = self.make(planned).and_then(|test| count_bytes(test, &total_bytes));
                if test.is_ok() {
                    bar.inc(1);
                } else {
                    first_failure.fetch_min(index, Ordering::SeqCst);
                }
                (index, test)
            })
            .collect();
        bar.finish_and_clear();
        tests.into_values().collect()
    }

    fn make(&self, PlannedInput { place, source, .. }: &'a PlannedInput) -> Result<Test> {
        let (place, name) = (*place, place.name());
        match source {
            Source::Text(text) => self.confirm(place, text.clone().into()).context(name),
            Source::Line(used) => {
                let input = self.lines.input(place, used);
                input.and_then(|input| self.confirm(place, input)).with_context(|| {
                    let command = used.line.shown(&self.lines.call(place, used));
                    message!("{name}, from `{command}`", "{name}（`{command}`）")
                })
            }
            Source::Format { format, shape } => {
                self.make_from_format(place, format, *shape).context(message!(
                    "{name}, from `input_format`",
                    "{name}（由 `input_format` 生成）"
                ))
            }
        }
    }

    /// The setter's validator may know of a condition that the format cannot express. Some shapes never
    /// meet it, so each further attempt takes the next shape.
    fn make_from_format(&self, place: TestId, format: &InputFormat, shape: usize) -> Result<Test> {
        let rng = &mut Rng::new(self.seed, &place.name().en);
        let mut input = format::make(format, Aim::Bounds(shape), rng)?;
        for attempt in 1..MAX_ATTEMPTS {
            if self.objection(place, &input)?.is_none() {
                return self.answered(place, input);
            }
            input = format::make(format, Aim::Bounds(shape + attempt), rng)?;
        }
        self.confirm(place, input)
    }

    /// Validates an input, and runs the solution for its answer.
    fn confirm(&self, place: TestId, input: Vec<u8>) -> Result<Test> {
        match self.objection(place, &input)? {
            Some(objection) => Err(objection.into()),
            None => self.answered(place, input),
        }
    }

    fn objection(&self, place: TestId, input: &[u8]) -> Result<Option<Message>> {
        let Some(validator) = &self.validator else { return Ok(None) };
        let input = self.task.as_judged(input.to_vec());
        let objection = match place {
            TestId::Point(id) => validator.objection_to_point(&input, id)?,
            TestId::Sample(_) => validator.objection(&input, None)?,
        };
        Ok(objection.map(|objection| {
            message!(
                "the validator {} rejects it: {objection}",
                "输入校验程序 {} 判定它不合法：{objection}",
                validator.name()
            )
        }))
    }

    /// The file keeps the generator's bytes, but the solution gets what a contestant's program will get.
    fn answered(&self, place: TestId, input: Vec<u8>) -> Result<Test> {
        let answer = match &self.solution {
            Some(solution) => Some(answer(solution, &self.task.as_judged(input.clone()))?),
            None => None,
        };
        Ok(Test { place, input, answer })
    }

    /// A warning for each test on which the solution goes over a limit. Parallel runs slow each other
    /// down, so each such run is repeated alone first.
    fn exceeded_limits(&self, tests: &[Test]) -> Result<Vec<Message>> {
        let mut warnings = Vec::new();
        for Test { place, input, answer: first } in tests {
            let excess = |answer: &Answer| answer.excess(self.task, place.point());
            if let Some(solution) = &self.solution
                && first.as_ref().and_then(excess).is_some()
                && let Some(excess) =
                    excess(&answer(solution, &self.task.as_judged(input.clone()))?)
            {
                warnings.push(message!(
                    "on {}, the solution takes {excess}",
                    "标程在{} 上{excess}",
                    place.name()
                ));
            }
        }
        Ok(warnings)
    }
}

/// Adds the test's size to `total_bytes`, and refuses data that would not fit in memory.
fn count_bytes(test: Test, total_bytes: &AtomicUsize) -> Result<Test> {
    let size = test.input.len() + test.answer.as_ref().map_or(0, |answer| answer.text.len());
    require!(
        total_bytes.fetch_add(size, Ordering::Relaxed) + size <= MAX_MIB << 20,
        "the data is over the limit of {MAX_MIB} MiB",
        "数据总量超过了 {MAX_MIB} MiB 的上限"
    );
    Ok(test)
}

fn answer(solution: &Solution<'_>, input: &[u8]) -> Result<Answer> {
    Ok(solution.answer(input, TIME_LIMIT_FACTOR)?.map_err(|failure| {
        let (name, verdict, detail) = (solution.name(), failure.verdict, failure.detail);
        message!(
            "the solution {name} fails on it: {verdict}, {detail}",
            "标程 {name} 在它上面出错：{verdict}，{detail}"
        )
    })?)
}

fn build_solution<'a>(plan: &Plan, task: &'a OpenTask) -> Result<Option<Solution<'a>>> {
    match &plan.solution {
        _ if task.is_interactive() => Ok(None),
        Some(path) => SetterSource::find(task, path)?.build().map(Some),
        None => fail!(
            "problem.toml needs a `solution`, such as solution = \"std.cpp\", to write the answers",
            "problem.toml 需要用 `solution` 指定生成答案的标程，例如 solution = \"std.cpp\""
        ),
    }
}
