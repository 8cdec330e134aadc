//! `mutate` for route, whose data is made in memory for each seed, and compared with random data.

use std::path::Path;

use anyhow::{Context, Result};
use rayon::prelude::*;
use route_judge::console::{Finish, progress, show};
use route_judge::message::counted;
use route_judge::toolkit::{OpenTask, Solution};
use route_judge::{Problem, printable, read_file};

use super::Mutate;
use crate::commands::shown;
use crate::hack::Target;
use crate::mutate::{ROUTE_WORDS, mutants};
use crate::rng::Rng;
use crate::route::dataset::{self, TestCase};
use crate::route::hack::{RouteTarget, candidates, traps};
use crate::route::spec::recipe::{Level, Recipe};
use crate::route::spec::{Point, Spec};

struct MutantResult {
    /// The file, the line and the changed code.
    place: String,
    /// The seeds whose data does not kill the mutant.
    survives: Vec<u64>,
    is_killed_by_random: bool,
    is_exposed: bool,
}

/// All the data that each mutant is run on.
struct Trial<'a> {
    task: OpenTask,
    spec: &'a Spec,
    /// The data that is being measured, for each seed.
    ours: Vec<(u64, Vec<TestCase>)>,
    /// Uniformly random points of the same sizes, as a baseline.
    random: Vec<TestCase>,
    /// The points of `--against`.
    against: Vec<TestCase>,
    /// The most mutants to try for each program.
    sample: usize,
    /// Small inputs, which may expose a mutant that no point kills.
    searched: Vec<route_solver::Instance>,
}

pub fn execute(mutate: &Mutate, problem: &Problem, spec: &Spec) -> Result<Finish> {
    require!(
        !mutate.sources.is_empty(),
        "name a right program, such as submissions/accepted/hull.cpp",
        "请指定一个正确的程序，如 submissions/accepted/hull.cpp"
    );
    let seeds = if mutate.seed.is_empty() { vec![spec.seed] } else { mutate.seed.clone() };
    let seed = seeds[0];
    let ours = seeds.iter().map(|&seed| Ok((seed, dataset::points(&spec.points, seed)?)));
    let mut against = Vec::new();
    if let Some(folder) = &mutate.against {
        let other = Spec::of(&Problem::find(Some(folder))?)?;
        against = dataset::points(&other.points, other.seed)?;
    }
    let plain = Recipe { a: Level::Any, b: Level::Any, c: Level::Any, ..Recipe::default() };
    let random: Vec<Point> =
        spec.points.iter().map(|point| Point { recipe: plain, ..*point }).collect();
    let trial = Trial {
        task: OpenTask::without_points(problem, &mutate.options.clone().without_cache())?,
        spec,
        ours: ours.collect::<Result<_>>()?,
        random: dataset::points(&random, seed)?,
        against,
        sample: mutate.sample.unwrap_or(usize::MAX),
        searched: traps(spec)
            .map(|(_, trap)| trap)
            .chain(candidates(spec, seed))
            .take(mutate.inputs)
            .collect(),
    };
    let mut results = Vec::new();
    for path in &mutate.sources {
        results.extend(
            trial
                .results(path)
                .with_context(|| message!("cannot mutate {}", "无法对 {} 做变异", shown(path)))?,
        );
    }

    print_results(&results, seeds.len())
}

fn print_results(results: &[MutantResult], seeds: usize) -> Result<Finish> {
    let exposed: Vec<&MutantResult> = results.iter().filter(|result| result.is_exposed).collect();
    let verb = if results.len() == 1 { "compiles" } else { "compile" };
    show(&message!(
        "{} {verb}, and some legal input exposes {}",
        "{} 个变异体能通过编译，其中 {} 个能被合法的输入卡掉",
        counted(results.len(), "mutant"),
        exposed.len()
    ))?;
    let ours = exposed.iter().filter(|result| result.survives.is_empty()).count();
    let random = exposed.iter().filter(|result| result.is_killed_by_random).count();
    for (data, killed) in
        [(message!("this data", "本题数据"), ours), (message!("random data", "随机数据"), random)]
    {
        let percent = 100.0 * killed as f64 / exposed.len().max(1) as f64;
        show(&message!(
            "{data} kills {killed} ({percent:.1}%)",
            "{data}卡掉了 {killed} 个（{percent:.1}%）"
        ))?;
    }
    for MutantResult { place, survives, .. } in
        exposed.iter().filter(|result| !result.survives.is_empty())
    {
        show(&if seeds > 1 {
            message!(
                "survivor: {place} (seeds {survives:?})",
                "漏掉的变异体：{place}（种子 {survives:?}）"
            )
        } else {
            message!("survivor: {place}", "漏掉的变异体：{place}")
        })?;
    }
    Ok(Finish::clean_if(ours == exposed.len()))
}

impl Trial<'_> {
    /// One result for each mutant of the program at `path` that compiles.
    fn results(&self, path: &Path) -> Result<Vec<MutantResult>> {
        let source = String::from_utf8_lossy(&read_file(path, 1)?).into_owned();
        let original = self
            .build(&source)?
            .context(message!("it does not compile as C++", "它不能按 C++ 通过编译"))?;
        require!(
            !self.fails_any(&original, &self.ours[0].1)?,
            "it is not right to begin with",
            "它本身就不正确"
        );
        let mut mutants = mutants(&source, &ROUTE_WORDS);
        Rng::new(self.ours[0].0, "mutants").shuffle(&mut mutants);
        mutants.truncate(self.sample);
        mutants.sort_by_key(|mutant| mutant.line);
        let bar = progress(&shown(path), mutants.len());
        let results = mutants.par_iter().with_max_len(1).inspect(|_| bar.inc(1)).map(|mutant| {
            let place = format!("{}:{}: {}", shown(path), mutant.line, printable(&mutant.changed));
            self.build(&mutant.source)?.map(|program| self.result(place, &program)).transpose()
        });
        results.filter_map(Result::transpose).collect()
    }

    fn result(&self, place: String, program: &Solution<'_>) -> Result<MutantResult> {
        let mut survives = Vec::new();
        for (seed, cases) in &self.ours {
            if !self.fails_any(program, cases)? {
                survives.push(*seed);
            }
        }
        let is_killed_by_random = self.fails_any(program, &self.random)?;
        let mut is_exposed = survives.len() < self.ours.len()
            || is_killed_by_random
            || self.fails_any(program, &self.against)?;
        let target = RouteTarget::new(program, self.spec.global, 1);
        for instance in &self.searched {
            is_exposed = is_exposed || target.try_input(instance.clone(), None)?.is_some();
        }
        Ok(MutantResult { place, survives, is_killed_by_random, is_exposed })
    }

    /// `None` if the source does not compile.
    fn build(&self, source: &str) -> Result<Option<Solution<'_>>> {
        let file = tempfile::Builder::new().suffix(".cpp").tempfile()?;
        std::fs::write(&file, source)?;
        let judge = self.task.judge();
        let program = judge.build(&judge.read_submission(file.path())?)?.program;
        Ok(program.map(|program| Solution::held_to_the_rules(&self.task, program)))
    }

    fn fails_any(&self, program: &Solution<'_>, cases: &[TestCase]) -> Result<bool> {
        for case in cases {
            if program.failure(&case.input, &case.answer)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
