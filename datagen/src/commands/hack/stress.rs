//! `hack` for any problem, with helpers from the command line or from the problem file.

use std::path::Path;

use anyhow::{Context, Result};
use route_judge::console::{Finish, tell};
use route_judge::message::{Message, counted};
use route_judge::toolkit::{OpenTask, Solution, Validator};

use super::session::Hack;
use crate::commands::shown;
use crate::hack::{Counterexample, Finding, Shrinkable};
use crate::plan::{Line, Plan};
use crate::stress::{Input, Stress, StressGenerator, abridged};

pub fn execute(hack: &Hack, task: &OpenTask) -> Result<Finish> {
    let problem = task.problem();
    let plan = problem.map(Plan::of).transpose()?.unwrap_or_default();
    let trusted = hack.against.as_ref().or(plan.solution.as_ref()).with_context(|| {
        message!(
            "give a program that is right with --against FILE, or a problem that has a `solution` with --problem DIR",
            "请用 --against 指定一个正确的程序（暴力即可），或用 --problem 指定设置了 `solution` 的题目"
        )
    })?;
    let typed = hack.generator.as_deref().map(Line::typed).transpose().context("--generator")?;
    // With `--from` there is nothing to generate.
    let line = if hack.from.is_some() { None } else { typed.or(plan.stress) };
    // The problem's own points are too large for a brute force, so they are tried only against the
    // problem's solution.
    let tries_points = hack.against.is_none() && hack.generator.is_none() && hack.from.is_none();
    let points = if tries_points { own_points(task) } else { Vec::new() };
    require!(
        line.is_some() || hack.from.is_some() || !points.is_empty(),
        "give a program that prints an input with --generator FILE",
        "请用 --generator 指定生成数据的程序"
    );
    let mut helpers = vec![trusted.as_path()];
    helpers.extend(hack.validator.as_deref());
    helpers.extend(line.as_ref().map(|line| line.path.as_path()));
    hack.ensure_out_is_no_program(helpers)?;
    // The user brought every helper, and may not know that a problem was found in a folder above.
    if let Some(problem) = problem
        && hack.against.is_some()
        && hack.generator.is_some()
    {
        tell(&message!(
            "the limits, the comparison and any validator are those of the problem in {}",
            "时空限制、比较方式和输入校验都按 {} 中的题目",
            shown(problem.file().folder())
        ));
    }

    let target = hack.jobs.run(|| build(hack, task, trusted, line))?;
    let given = hack.from.as_deref().map(|path| task.read_input(path)).transpose()?;
    let finding = hack.search(&target, |search| match given {
        Some(text) => search.shrink_given(text.into()),
        None => search.run([].into_iter(), points, target.generated(hack.seed)),
    })?;
    match finding {
        Some(finding) => present(hack, &target, &finding),
        None => hack.found_nothing(&reach(&target)),
    }
}

/// Compiles the submission and its three helpers, all at the same time.
fn build<'a>(
    hack: &Hack,
    task: &'a OpenTask,
    trusted: &Path,
    line: Option<Line>,
) -> Result<Stress<'a>> {
    let judge = task.judge();
    let programs = || {
        rayon::join(|| Solution::build(task, &hack.submission), || Solution::build(task, trusted))
    };
    let generator = || line.map(|line| StressGenerator::build(judge, line)).transpose();
    let validator = || match &hack.validator {
        Some(path) => Validator::at(judge, path).map(Some),
        None => Validator::of_task(judge),
    };
    let ((program, trusted), (generator, validator)) =
        rayon::join(programs, || rayon::join(generator, validator));
    let (program, trusted, mut generator, validator) = (program?, trusted?, generator?, validator?);
    if let Some(generator) = &mut generator
        && generator.offer_a_seed()?
    {
        tell(&message!(
            "the generator needs a seed, so it gets one as its last argument",
            "生成器需要种子，已把种子作为最后一个参数传给它"
        ));
    }
    Ok(Stress {
        program,
        trusted,
        generator,
        validator,
        jobs: hack.jobs.count()?,
        record: Default::default(),
    })
}

/// Missing data is only a warning, because the generator alone can still find a counterexample.
fn own_points(task: &OpenTask) -> Vec<Input> {
    match task.point_inputs() {
        Ok(inputs) => inputs.into_iter().map(|input| input.to_vec().into()).collect(),
        Err(cause) => {
            tell(&message!(
                "warning: the problem's points are not tried: {cause}",
                "注意：没有尝试题目的测试点：{cause}"
            ));
            Vec::new()
        }
    }
}

fn worded_size(size: usize) -> Message {
    if size == 1 {
        message!("1 number or letter", "1 个数或字符")
    } else {
        message!("{size} numbers or letters", "{size} 个数或字符")
    }
}

/// Words how far the search went. It also warns of anything that made the search weaker than it seems.
fn reach(target: &Stress<'_>) -> Message {
    const FEW_INPUTS: usize = 100;
    let record = target.record();
    let (different, largest) = (record.passed.len(), worded_size(record.largest));
    if different < FEW_INPUTS && record.repeats > 2 * different {
        tell(&message!(
            "warning: the generator made only {different} different inputs in {} runs; give it {{seed}} as an argument, and seed it with that",
            "注意：生成器运行了 {} 次，只生成了 {different} 组不同的数据；请把 {{seed}} 作为参数传给它，并用作随机种子",
            different + record.repeats
        ));
    }
    let smallest_skipped = record.too_large.iter().min_by_key(|call| &call.sizes);
    if let Some(call) = smallest_skipped
        && let Some(line) = target.command(&call.clone().into())
    {
        tell(&message!(
            "warning: {} is too slow for `{line}`, so such inputs were left out",
            "注意：{} 在 `{line}` 上超时，这样的数据都已跳过",
            target.trusted.name()
        ));
    }
    message!("{} of up to {largest}", "{} 组数据，最多 {largest}", counted(different, "input"))
}

fn present(hack: &Hack, target: &Stress<'_>, finding: &Finding<Stress<'_>>) -> Result<Finish> {
    let Counterexample { input, answer, failure } = &finding.counterexample;
    let [text, answer, output] =
        [&input.text, answer, &failure.output].map(|bytes| abridged(bytes));
    let origin = target
        .command(input)
        .map(|line| message!(", from `{line}`", "（由 `{line}` 生成）"))
        .unwrap_or_default();
    let (own, trusted, verdict, detail) =
        (target.program.name(), target.trusted.name(), failure.verdict, &failure.detail);
    let report = message!(
        "input{origin}:\n{text}\n\nexpected, from {trusted}:\n{answer}\n\nactual, from {own}:\n{output}\n\n{verdict}, {detail}",
        "输入{origin}：\n{text}\n\n{trusted} 的输出：\n{answer}\n\n{own} 的输出：\n{output}\n\n{verdict}，{detail}"
    );
    let finish =
        hack.present(finding, &worded_size(finding.size_at_first), &input.text, &report)?;
    if target.validator.is_none() && finding.counterexample.size() > Stress::SMALL_ENOUGH {
        tell(&message!(
            "for a smaller input, give the generator a size such as {{1..1000}}, or add --validator FILE",
            "想得到更小的数据，可以给生成器加上 {{1..1000}} 这样的规模参数，或用 --validator 指定输入校验程序"
        ));
    }
    Ok(finish)
}
