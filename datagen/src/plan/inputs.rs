//! Making the inputs that the lines of `[inputs]` describe.
//!
//! A generator usually runs once for each test. But a CYaRon script writes all its tests in one run. So
//! each line's first test is made first, and if that run writes several files, the line's other tests
//! take theirs from it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};

use anyhow::Result;
use rayon::prelude::*;
use route_judge::message::{Message, counted};
use route_judge::toolkit::{Generator, Made, OpenTask};
use route_judge::{Problem, printable};

use super::keys::{LineUse, Plan, PlannedInput, Source};
use super::line::{Call, Line};
use crate::folder::TestId;
use crate::rng::Rng;

const GENERATOR_SECONDS: u64 = 60;
/// A tiny input may come out the same for two seeds by chance, but hardly for this many more.
const OTHER_SEEDS: u32 = 6;

type LazyRun = OnceLock<Result<Made, Message>>;

/// The setter's generators, built, with what their runs have shown.
pub struct Lines<'a> {
    task: &'a OpenTask,
    seed: u64,
    generators: BTreeMap<&'a Path, Generator<'a>>,
    /// The first test of each line, and its run once that is made.
    first_runs: BTreeMap<TestId, (&'a LineUse, LazyRun)>,
    /// For each fault and the name of a generator that has it, the earliest test that showed it.
    faults: Mutex<BTreeMap<(Fault, &'a str), TestId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    Unrepeatable,
    IgnoresSeed,
}

impl<'a> Lines<'a> {
    pub fn build(problem: &Problem, plan: &'a Plan, task: &'a OpenTask, seed: u64) -> Result<Self> {
        // A line names a generator, or else a file that is the input itself.
        let (mut are_programs, mut first_runs) = (BTreeMap::new(), BTreeMap::new());
        for PlannedInput { place, source, key } in &plan.inputs {
            let Source::Line(used) = source else { continue };
            let path = used.line.path.as_path();
            if !path.is_file() {
                let cause = message!("{} is missing", "缺少 {}", path.display());
                return Err(problem.file().error_at(key, &cause));
            }
            let is_program =
                are_programs.entry(path).or_insert_with(|| Generator::is_at(task.judge(), path));
            *is_program |= used.line.has_arguments();
            if used.first.is_none() {
                first_runs.insert(*place, (used, OnceLock::new()));
            }
        }
        let generators = are_programs
            .into_par_iter()
            .filter(|(_, is_program)| *is_program)
            .map(|(path, _)| Ok((path, Generator::build(task.judge(), path, GENERATOR_SECONDS)?)))
            .collect::<Result<_>>()?;
        Ok(Self { task, seed, generators, first_runs, faults: Mutex::default() })
    }

    /// The values of the line's placeholders for one test.
    pub fn call(&self, place: TestId, used: &LineUse) -> Call {
        let sizes = used.line.sizes().iter().map(|size| size.at(used.share())).collect();
        Call::new(sizes, &mut Rng::new(self.seed, &place.name().en))
    }

    pub fn input(&self, place: TestId, used: &'a LineUse) -> Result<Vec<u8>> {
        let Some(generator) = self.generators.get(used.line.path.as_path()) else {
            return self.task.read_input(&used.line.path);
        };
        let first = used.first.unwrap_or(place);
        let (first_use, first_run) = &self.first_runs[&first];
        let Made { names, inputs } = first_run
            .get_or_init(|| {
                self.run(generator, first, first_use).map_err(|error| Message::of(&error))
            })
            .as_ref()
            .map_err(Message::clone)?;
        if inputs.len() > 1 {
            require!(
                inputs.len() == used.count,
                "the generator wrote {} ({}), but its line is for {}",
                "生成器写出了 {} 组输入（{}），但这一行对应 {} 个测试点",
                counted(inputs.len(), "input"),
                Message::list(names, 3),
                counted(used.count, "point")
            );
            Ok(inputs[used.index].clone())
        } else if place == first {
            Ok(inputs[0].clone())
        } else {
            Ok(self.run(generator, place, used)?.only_input().map_err(failure)?)
        }
    }

    /// Runs the generator for a test, and then again to see what its output depends on.
    fn run(&self, generator: &Generator<'_>, place: TestId, used: &'a LineUse) -> Result<Made> {
        let (line, call) = (&used.line, self.call(place, used));
        let run = |call: &Call, clock| generator.make_all(&line.arguments(call), clock, call.seed);
        let made = run(&call, call.clock())?.map_err(failure)?;

        // A later clock catches a generator that seeds itself from the time.
        if run(&call, call.clock() + 100_003)?.as_ref() != Ok(&made) {
            self.record(Fault::Unrepeatable, line, place);
            return Ok(made);
        }
        // The line's largest test is the one most likely to depend on the seed.
        let is_largest = used.index + 1 == used.count || made.inputs.len() > 1;
        if line.has_seed() && is_largest {
            for step in 1..=OTHER_SEEDS {
                let other = Call { seed: call.seed / 2 + step, ..call.clone() };
                if run(&other, call.clock())?.as_ref() != Ok(&made) {
                    return Ok(made);
                }
            }
            self.record(Fault::IgnoresSeed, line, place);
        }
        Ok(made)
    }

    fn record(&self, fault: Fault, line: &'a Line, place: TestId) {
        let mut faults = self.faults.lock().unwrap_or_else(PoisonError::into_inner);
        let earliest = faults.entry((fault, &line.name)).or_insert(place);
        *earliest = place.min(*earliest);
    }

    /// What the setter should know about the generators.
    pub fn warnings(&self) -> Vec<Message> {
        let faults = self.faults.lock().unwrap_or_else(PoisonError::into_inner);
        let mut warnings = Vec::new();
        for ((fault, generator), place) in faults.iter() {
            warnings.push(fault.warning(&printable(generator), &place.name()));
        }
        for (path, generator) in &self.generators {
            if generator.is_written_for_windows() {
                warnings.push(message!(
                    "{} seems to be written for Windows, where rand() gives at most 32767; here it gives up to 2147483647",
                    "{} 似乎是按 Windows 写的：那里 rand() 最大为 32767，而这里最大为 2147483647",
                    printable(&path.file_name().unwrap_or_default().to_string_lossy())
                ));
            }
        }
        warnings
    }
}

impl Fault {
    fn warning(self, generator: &str, test: &Message) -> Message {
        match self {
            Fault::Unrepeatable => message!(
                "{generator} is not repeatable: two runs for {test} differ. Give it {{seed}} as an argument, and let it use no clock or random device",
                "{generator} 的结果无法重现：为{test} 运行两次，得到的输入不同。请把 {{seed}} 作为参数传给它，不要使用时间或随机设备"
            ),
            Fault::IgnoresSeed => message!(
                "the line of {test} has {{seed}}, but the input does not depend on it, so every --seed gives the same data. Check which argument {generator} seeds itself from",
                "{test} 的命令中有 {{seed}}，但生成的输入与它无关，换了 --seed 数据也不会变。请检查 {generator} 用哪个参数作随机种子"
            ),
        }
    }
}

fn failure(how: Message) -> Message {
    message!("the generator failed: {how}", "生成器出错：{how}")
}
