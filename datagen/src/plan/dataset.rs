//! Every point and sample of a plan: made, validated and answered in memory.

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
/// The solution may take this many times the limit, and is then told of.
const TIME_LIMIT_FACTOR: u64 = 10;
const MAX_MIB: usize = 4096;

pub struct GeneratedData {
    pub files: Files,
    /// What the setter should know, though the data is right.
    pub warnings: Vec<Message>,
}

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
    /// Its generator, if a second run of that made something else.
    unrepeatable: Option<&'a Line>,
}

/// Uses the current pool of threads.
pub fn make(problem: &Problem, plan: &Plan, task: &OpenTask, seed: u64) -> Result<GeneratedData> {
    let programs = Programs::build(problem, plan, task)?;
    let bar = progress(worded(&message!("generating", "正在生成")), plan.inputs.len());
    let (first_failure, bytes) = (AtomicUsize::new(usize::MAX), AtomicUsize::new(0));
    let make = |entry| {
        let test = programs.make(entry, seed)?;
        let size = test.input.len() + test.answer.as_ref().map_or(0, |it| it.text.len());
        require!(
            bytes.fetch_add(size, Ordering::Relaxed) + size <= MAX_MIB << 20,
            "the data is over the limit of {MAX_MIB} MiB",
            "数据总量超过了 {MAX_MIB} MiB 的上限"
        );
        bar.inc(1);
        anyhow::Ok(test)
    };
    // In order, so that the failure which is told is the first, however many cores there are.
    let in_order = plan.inputs.iter().enumerate().par_bridge();
    let tests = in_order.filter(|(index, _)| *index < first_failure.load(Ordering::SeqCst)).map(
        |(index, entry)| {
            (
                index,
                make(entry).inspect_err(|_| _ = first_failure.fetch_min(index, Ordering::SeqCst)),
            )
        },
    );
    let tests: Vec<Test<'_>> =
        tests.collect::<BTreeMap<_, _>>().into_values().collect::<Result<_>>()?;
    bar.finish_and_clear();

    let mut warnings: Vec<Message> = unrepeatable(&tests).chain(equal_inputs(&tests)).collect();
    warnings.extend(programs.excess(&tests)?);
    warnings.extend(programs.validator.is_none().then(|| {
        message!(
            "the inputs are not validated: the problem has no `validator`",
            "输入未经校验：题目没有设置 `validator`"
        )
    }));
    let tests = tests
        .into_iter()
        .map(|test| (test.place, test.input, test.answer.map(|answer| answer.text)));
    Ok(GeneratedData { files: files_of(problem.name(), tests), warnings })
}

impl<'a> Programs<'a> {
    fn build(problem: &Problem, plan: &'a Plan, task: &'a OpenTask) -> Result<Self> {
        let judge = task.judge();
        let mut sources = BTreeMap::new();
        for PlannedInput { source, key, .. } in &plan.inputs {
            let Source::Line(line, _) = source else { continue };
            if !line.path.is_file() {
                let cause = message!("{} is missing", "缺少 {}", line.path.display());
                return Err(problem.file().error_at(key, &cause));
            }
            let is_program = || Generator::is_at(judge, &line.path);
            *sources.entry(line.path.as_path()).or_insert_with(is_program) |= line.has_arguments();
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

    fn make<'b>(
        &self,
        PlannedInput { place, source, .. }: &'b PlannedInput,
        seed: u64,
    ) -> Result<Test<'b>> {
        let name = place.name();
        let (line, share) = match source {
            Source::Text(text) => return self.confirm(*place, text.clone().into()).context(name),
            Source::Line(line, share) => (line, *share),
        };
        let sizes = line.sizes().iter().map(|size| size.at(share)).collect();
        let call = Call::new(sizes, &mut Rng::new(seed, &name.en));
        let made = || {
            let Some(generator) = self.generators.get(line.path.as_path()) else {
                return self.confirm(*place, self.task.read_input(&line.path)?);
            };
            let arguments = line.arguments(&call);
            let input = generator
                .make(&arguments, call.clock())?
                .map_err(|how| message!("the generator failed: {how}", "生成器出错：{how}"))?;
            // On another day, as anyone else would run it.
            let again = generator.make(&arguments, call.clock() + 100_003)?;
            let unrepeatable = (again.as_ref() != Ok(&input)).then_some(line);
            Ok(Test { unrepeatable, ..self.confirm(*place, input)? })
        };
        made().with_context(|| message!("{name}, from `{}`", "{name}（`{}`）", line.shown(&call)))
    }

    fn confirm<'b>(&self, place: TestId, input: Vec<u8>) -> Result<Test<'b>> {
        if let Some(validator) = &self.validator
            && let Some(said) = match place {
                TestId::Point(id) => validator.objection_to_point(&input, id)?,
                TestId::Sample(_) => validator.objection(&input, None)?,
            }
        {
            fail!(
                "the validator {} rejects it: {said}",
                "输入校验程序 {} 判定它不合法：{said}",
                validator.name()
            );
        }
        let answer = self.solution.as_ref().map(|it| answer(it, &input)).transpose()?;
        Ok(Test { place, input, answer, unrepeatable: None })
    }

    /// Neighbours slow a run, so each that went too far is repeated alone.
    fn excess(&self, tests: &[Test<'_>]) -> Result<Vec<Message>> {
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

fn answer(solution: &Solution<'_>, input: &[u8]) -> Result<Answer> {
    Ok(solution.answer(input, TIME_LIMIT_FACTOR)?.map_err(|failure| {
        let (name, verdict, detail) = (solution.name(), failure.verdict, failure.detail);
        message!(
            "the solution {name} fails on it: {verdict}, {detail}",
            "标程 {name} 在它上面出错：{verdict}，{detail}"
        )
    })?)
}

fn unrepeatable(tests: &[Test<'_>]) -> impl Iterator<Item = Message> {
    let mut firsts = BTreeMap::new();
    for test in tests.iter().rev() {
        firsts.extend(test.unrepeatable.map(|line| (printable(&line.name), test.place.name())));
    }
    firsts.into_iter().map(|(generator, place)| {
        message!(
            "{generator} is not repeatable: two runs for {place} differ. Give it {{seed}} as an argument, and let it use no clock or random device",
            "{generator} 的结果无法重现：为{place} 运行两次，得到的输入不同。请把 {{seed}} 作为参数传给它，不要使用时间或随机设备"
        )
    })
}

/// A sample may well be a point too.
fn equal_inputs(tests: &[Test<'_>]) -> impl Iterator<Item = Message> {
    let mut alike: BTreeMap<&[u8], Vec<u32>> = BTreeMap::new();
    tests.iter().for_each(|test| alike.entry(&test.input).or_default().extend(test.place.point()));
    let mut groups: Vec<Vec<u32>> = alike.into_values().filter(|ids| ids.len() > 1).collect();
    groups.sort();
    groups.into_iter().map(|ids| {
        let ids = Message::list(&ids.iter().map(u32::to_string).collect::<Vec<_>>(), 20);
        message!("points {ids} have the same input", "测试点 {ids} 的输入完全相同")
    })
}
