//! Making every point and sample of a [`Plan`] in memory: generate the input, validate it, and run
//! the solution for its answer.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};
use rayon::prelude::*;
use route_judge::console::{progress, worded};
use route_judge::message::Message;
use route_judge::toolkit::{Answer, Generator, OpenTask, Solution, Validator};
use route_judge::{Problem, printable};

use super::keys::{Plan, PlannedInput, Source};
use super::line::{Call, Line};
use crate::folder::{Files, TestId, files_of};
use crate::rng::Rng;

const GENERATOR_SECONDS: u64 = 60;
/// The solution may take this many times the time limit. Going over the limit is only a warning.
const TIME_LIMIT_FACTOR: u64 = 10;
const MAX_MIB: usize = 4096;

pub struct GeneratedData {
    pub files: Files,
    /// What the setter should know, though the data is right.
    pub warnings: Vec<Message>,
}

/// The setter's programs, compiled.
struct Programs<'a> {
    task: &'a OpenTask,
    generators: BTreeMap<&'a Path, Generator<'a>>,
    validator: Option<Validator<'a>>,
    /// An interactive task has none.
    solution: Option<Solution<'a>>,
}

struct Test<'a> {
    place: TestId,
    input: Vec<u8>,
    answer: Option<Answer>,
    /// The generator's line, if a second run with the same arguments made a different input.
    unrepeatable: Option<&'a Line>,
}

/// Makes all the data, on the current pool of threads.
pub fn make(problem: &Problem, plan: &Plan, task: &OpenTask, seed: u64) -> Result<GeneratedData> {
    let programs = Programs::build(problem, plan, task)?;
    let tests = programs.make_all(&plan.inputs, seed)?;

    let mut warnings = unrepeatable_generators(&tests);
    warnings.extend(equal_inputs(&tests));
    warnings.extend(programs.exceeded_limits(&tests)?);
    if programs.validator.is_none() {
        warnings.push(message!(
            "the inputs are not validated: the problem has no `validator` and no `input_format`",
            "输入未经校验：题目没有设置 `validator` 或 `input_format`"
        ));
    }
    let tests = tests
        .into_iter()
        .map(|test| (test.place, test.input, test.answer.map(|answer| answer.text)));
    Ok(GeneratedData { files: files_of(problem.name(), tests), warnings })
}

impl<'a> Programs<'a> {
    fn build(problem: &Problem, plan: &'a Plan, task: &'a OpenTask) -> Result<Self> {
        let judge = task.judge();
        // A line names a generator, or else a file that is the input itself.
        let mut sources = BTreeMap::new();
        for PlannedInput { source, key, .. } in &plan.inputs {
            let Source::Line(line, _) = source else { continue };
            if !line.path.is_file() {
                let cause = message!("{} is missing", "缺少 {}", line.path.display());
                return Err(problem.file().error_at(key, &cause));
            }
            let is_program = sources
                .entry(line.path.as_path())
                .or_insert_with(|| Generator::is_at(judge, &line.path));
            *is_program |= line.has_arguments();
        }
        let generators = || {
            let paths = sources.par_iter().filter(|(_, is_program)| **is_program);
            paths
                .map(|(&path, _)| Ok((path, Generator::build(judge, path, GENERATOR_SECONDS)?)))
                .collect::<Result<_>>()
        };
        let solution = || match &plan.solution {
            _ if task.is_interactive() => Ok(None),
            Some(path) => Solution::build(task, path).map(Some),
            None => fail!(
                "problem.toml needs a `solution`, such as solution = \"std.cpp\", to write the answers",
                "problem.toml 需要用 `solution` 指定生成答案的标程，例如 solution = \"std.cpp\""
            ),
        };
        let (generators, (validator, solution)) =
            rayon::join(generators, || rayon::join(|| Validator::of_task(judge), solution));
        Ok(Self { task, generators: generators?, validator: validator?, solution: solution? })
    }

    /// Makes the tests in parallel. They start in order, and no test starts after a failed one, so the
    /// error is that of the first bad test, however many cores there are.
    fn make_all<'b>(&self, inputs: &'b [PlannedInput], seed: u64) -> Result<Vec<Test<'b>>> {
        let bar = progress(worded(&message!("generating", "正在生成")), inputs.len());
        let first_failure = AtomicUsize::new(usize::MAX);
        let total_bytes = AtomicUsize::new(0);
        let tests: BTreeMap<usize, Result<Test<'b>>> = inputs
            .iter()
            .enumerate()
            .par_bridge()
            .filter(|(index, _)| *index < first_failure.load(Ordering::SeqCst))
            .map(|(index, planned)| {
                let test =
                    self.make(planned, seed).and_then(|test| count_bytes(test, &total_bytes));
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

    fn make<'b>(&self, planned: &'b PlannedInput, seed: u64) -> Result<Test<'b>> {
        let name = planned.place.name();
        match &planned.source {
            Source::Text(text) => self.confirm(planned.place, text.clone().into()).context(name),
            Source::Line(line, share) => {
                let sizes = line.sizes().iter().map(|size| size.at(*share)).collect();
                let call = Call::new(sizes, &mut Rng::new(seed, &name.en));
                self.make_from_line(planned.place, line, &call).with_context(|| {
                    message!("{name}, from `{}`", "{name}（`{}`）", line.shown(&call))
                })
            }
        }
    }

    fn make_from_line<'b>(&self, place: TestId, line: &'b Line, call: &Call) -> Result<Test<'b>> {
        let Some(generator) = self.generators.get(line.path.as_path()) else {
            return self.confirm(place, self.task.read_input(&line.path)?);
        };
        let arguments = line.arguments(call);
        let input = generator
            .make(&arguments, call.clock())?
            .map_err(|how| message!("the generator failed: {how}", "生成器出错：{how}"))?;
        // Run it again with a later clock, to catch a generator that seeds itself from the time.
        let again = generator.make(&arguments, call.clock() + 100_003)?;
        let unrepeatable = (again.as_ref() != Ok(&input)).then_some(line);
        Ok(Test { unrepeatable, ..self.confirm(place, input)? })
    }

    /// Validates an input, and runs the solution for its answer.
    fn confirm<'b>(&self, place: TestId, input: Vec<u8>) -> Result<Test<'b>> {
        if let Some(validator) = &self.validator {
            let objection = match place {
                TestId::Point(id) => validator.objection_to_point(&input, id)?,
                TestId::Sample(_) => validator.objection(&input, None)?,
            };
            if let Some(objection) = objection {
                fail!(
                    "the validator {} rejects it: {objection}",
                    "输入校验程序 {} 判定它不合法：{objection}",
                    validator.name()
                );
            }
        }
        let answer = match &self.solution {
            Some(solution) => Some(answer(solution, &input)?),
            None => None,
        };
        Ok(Test { place, input, answer, unrepeatable: None })
    }

    /// A warning for each test on which the solution goes over a limit. Parallel runs slow each other
    /// down, so each such run is repeated alone first.
    fn exceeded_limits(&self, tests: &[Test<'_>]) -> Result<Vec<Message>> {
        let mut warnings = Vec::new();
        for Test { place, input, answer: first, .. } in tests {
            let excess = |answer: &Answer| answer.excess(self.task, place.point());
            if let Some(solution) = &self.solution
                && first.as_ref().and_then(excess).is_some()
                && let Some(excess) = excess(&answer(solution, input)?)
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
fn count_bytes<'a>(test: Test<'a>, total_bytes: &AtomicUsize) -> Result<Test<'a>> {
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

/// One warning for each such generator, which names the first test where it showed.
fn unrepeatable_generators(tests: &[Test<'_>]) -> Vec<Message> {
    let mut first_tests = BTreeMap::new();
    for test in tests {
        if let Some(line) = test.unrepeatable {
            first_tests.entry(printable(&line.name)).or_insert(test.place.name());
        }
    }
    let mut warnings = Vec::new();
    for (generator, place) in first_tests {
        warnings.push(message!(
            "{generator} is not repeatable: two runs for {place} differ. Give it {{seed}} as an argument, and let it use no clock or random device",
            "{generator} 的结果无法重现：为{place} 运行两次，得到的输入不同。请把 {{seed}} 作为参数传给它，不要使用时间或随机设备"
        ));
    }
    warnings
}

/// Only points are compared, because setters often use a sample as a point on purpose.
fn equal_inputs(tests: &[Test<'_>]) -> impl Iterator<Item = Message> {
    let mut alike: BTreeMap<&[u8], Vec<u32>> = BTreeMap::new();
    for test in tests {
        if let Some(id) = test.place.point() {
            alike.entry(&test.input).or_default().push(id);
        }
    }
    let mut groups: Vec<Vec<u32>> = alike.into_values().filter(|ids| ids.len() > 1).collect();
    groups.sort();
    groups.into_iter().map(|ids| {
        let ids = Message::list(&ids.iter().map(u32::to_string).collect::<Vec<_>>(), 20);
        message!("points {ids} have the same input", "测试点 {ids} 的输入完全相同")
    })
}
