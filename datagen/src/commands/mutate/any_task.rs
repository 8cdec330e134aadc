//! `mutate` for any task: which mutants pass every point of its data.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rayon::prelude::*;
use route_judge::console::{Finish, progress, show, tell};
use route_judge::message::{Message, counted};
use route_judge::printable;
use route_judge::toolkit::{
    Failure, OpenTask, SetterSource, Solution, is_checker_failure, without_comments,
};

use super::Mutate;
use super::survivors::{Exposer, Survivor, warn_that_the_checker_failed};
use crate::commands::hack::ensure_one_output_for_one_input;
use crate::commands::shown;
use crate::mutate::{USUAL_WORDS, mutants, spaced};
use crate::rng::Rng;

const USUAL_SAMPLE: usize = 200;

struct Point<'a> {
    id: usize,
    input: &'a [u8],
    answer: &'a [u8],
}

pub fn execute(mutate: &Mutate, package: Option<&Path>, sources: &[PathBuf]) -> Result<Finish> {
    // Hundreds of mutants would only crowd the cache.
    let task = OpenTask::for_source(&sources[0], package, &mutate.options.clone().without_cache())?;
    ensure_one_output_for_one_input(&task)?;
    let tests = task.point_inputs()?.into_iter().zip(task.point_answers());
    let mut points: Vec<Point<'_>> =
        (1..).zip(tests).map(|(id, (input, answer))| Point { id, input, answer }).collect();
    require!(
        !points.is_empty(),
        "there is no data to measure; pass --problem DIR",
        "没有可以检验的数据；请用 --problem 指定题目"
    );
    // Most mutants fail at once, and a small point shows that soonest.
    points.sort_by_key(|point| point.input.len());

    let mut exposer = Exposer::new(mutate, &task)?;
    for path in sources {
        let source = SetterSource::find(&task, path)?;
        let original = source.build()?;
        if let Some((id, Failure { verdict, detail, .. })) = first_failure(&original, &points)? {
            fail!(
                "{} is not right to begin with: on point {id} it gets {verdict}, {detail}",
                "{} 本身就不正确：测试点 {id} 的结果是 {verdict}，{detail}",
                shown(path)
            );
        }
        let survivors = survivors(mutate, path, &source, &original, &points)?;
        exposer.try_survivors(original, survivors)?;
    }
    exposer.finish()
}

/// Runs the mutants of one source on the points, and prints how many the data kills.
fn survivors<'a>(
    mutate: &Mutate,
    path: &Path,
    source: &SetterSource<'a>,
    original: &Solution<'a>,
    points: &[Point<'_>],
) -> Result<Vec<Survivor<'a>>> {
    let name = shown(path);
    let text = source
        .c_text()
        .with_context(|| message!("{name} is not in C or C++", "{name} 不是 C 或 C++ 程序"))?;
    let mut mutants = mutants(&spaced(&without_comments(text)), &USUAL_WORDS);
    let sample = mutate.sample.unwrap_or(USUAL_SAMPLE);
    if mutants.len() > sample {
        tell(&message!(
            "trying {sample} of {}; --sample changes that",
            "从 {} 个变异体中抽取 {sample} 个；可用 --sample 调整",
            counted(mutants.len(), "mutant")
        ));
    }
    Rng::new(mutate.seed.first().copied().unwrap_or(1), "mutants").shuffle(&mut mutants);
    mutants.truncate(sample);
    mutants.sort_by_key(|mutant| mutant.line);
    source.prepare_for(mutants.iter().map(|mutant| mutant.source.as_str()))?;

    let bar = progress(&name, mutants.len());
    // For each mutant that compiles: itself if it survives, and `None` if it is killed.
    let compiled: Vec<Option<Survivor<'a>>> = mutants
        .par_iter()
        .with_max_len(1)
        .map(|mutant| {
            bar.inc(1);
            let Some(program) = source.build_changed(&mutant.source)? else { return Ok(None) };
            let program = program.with_the_files_of(original, points[0].input)?;
            let place = format!("{name}:{}: {}", mutant.line, printable(&mutant.changed));
            match first_failure(&program, points) {
                Ok(None) => Ok(Some(Some(Survivor { place, program }))),
                Ok(Some(_)) => Ok(Some(None)),
                Err(error) if is_checker_failure(&error) => {
                    bar.suspend(|| warn_that_the_checker_failed(&error, &place));
                    // The mutant did not pass, so it counts as killed.
                    Ok(Some(None))
                }
                Err(error) => Err(error),
            }
        })
        .filter_map(Result::transpose)
        .collect::<Result<_>>()?;
    bar.finish_and_clear();

    let count = compiled.len();
    let survivors: Vec<Survivor<'a>> = compiled.into_iter().flatten().collect();
    show(&summary(&name, count, survivors.len()))?;
    Ok(survivors)
}

fn summary(name: &str, compiled: usize, surviving: usize) -> Message {
    message!(
        "{name}: of {} that compile, the data kills {} and misses {surviving}",
        "{name}：{} 个变异体能通过编译，数据卡掉了 {} 个，漏掉了 {surviving} 个",
        counted(compiled, "mutant"),
        compiled - surviving
    )
}

fn first_failure(program: &Solution<'_>, points: &[Point<'_>]) -> Result<Option<(usize, Failure)>> {
    for Point { id, input, answer } in points {
        if let Some(failure) = program.failure(input, answer)? {
            return Ok(Some((*id, failure)));
        }
    }
    Ok(None)
}
