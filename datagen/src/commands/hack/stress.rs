//! `hack` for any problem, with helpers from the command line or from the problem file.

use std::path::Path;

use anyhow::{Context, Result};
use route_judge::console::{Finish, tell};
use route_judge::input_format::InputFormat;
use route_judge::message::{Message, counted};
use route_judge::toolkit::{OpenTask, SetterSource, Solution, Validator};

use super::session::Hack;
use crate::commands::shown;
use crate::hack::{Counterexample, Finding, Shrinkable};
use crate::plan::{Line, Plan};
use crate::stress::{Input, Inputs, Stress, StressGenerator, abridged};

/// How the trusted program is first tried: on so many generated inputs, so far apart in the search's order.
const FIRST_TRIES: usize = 30;
const STRIDE: usize = 5;

/// `typed_format` is that of `--format`.
pub fn execute(hack: &Hack, task: &OpenTask, typed_format: Option<InputFormat>) -> Result<Finish> {
    let problem = task.problem();
    let plan = problem.map(Plan::of).transpose()?.unwrap_or_default();
    let trusted = hack.against.as_ref().or(plan.solution.as_ref()).with_context(|| {
        message!(
            "give a program that is right with --against FILE, or a problem that has a `solution` with --problem DIR",
            "请用 --against 指定一个正确的程序（暴力即可），或用 --problem 指定设置了 `solution` 的题目"
        )
    })?;
    let typed = hack.generator.as_deref().map(Line::typed).transpose().context("--generator")?;
    // With `--from` there is nothing to generate. What the user typed comes before the problem's own.
    let line = match typed {
        _ if hack.from.is_some() => None,
        None if typed_format.is_none() => plan.stress,
        typed => typed,
    };
    let format = typed_format.or_else(|| task.input_format(None).cloned());
    if let Some(format) = &format {
        check_samples(format, task, &hack.submission)?;
    }
    // The problem's own points are too large for a brute force, so they are tried only against the
    // problem's solution.
    let brings_inputs = hack.generator.is_some() || hack.format.is_some();
    let tries_points = hack.against.is_none() && !brings_inputs && hack.from.is_none();
    let points = if tries_points { own_points(task) } else { Vec::new() };
    require!(
        line.is_some() || format.is_some() || hack.from.is_some() || !points.is_empty(),
        "describe the input, as in --format 'n: 1..1000; a[n]: 1..1e9', or give a program that prints an input with --generator FILE",
        "请描述输入格式，如 --format 'n: 1..1000; a[n]: 1..1e9'，或用 --generator 指定生成数据的程序"
    );
    let mut helpers = vec![trusted.as_path()];
    helpers.extend(hack.validator.as_deref());
    helpers.extend(line.as_ref().map(|line| line.path.as_path()));
    hack.ensure_out_is_no_program(helpers)?;
    // The user brought every helper, and may not know that a problem was found in a folder above.
    if let Some(problem) = problem
        && hack.against.is_some()
        && brings_inputs
    {
        tell(&message!(
            "the limits, the comparison and any validator are those of the problem in {}",
            "时空限制、比较方式和输入校验都按 {} 中的题目",
            shown(problem.file().folder())
        ));
    }

    let target = hack.jobs.run(|| build(hack, task, trusted, line, format))?;
    let given = hack.from.as_deref().map(|path| task.read_input(path)).transpose()?;
    let first_tries = target.generated(hack.seed).step_by(STRIDE).take(FIRST_TRIES);
    target.ensure_an_answer(
        given.clone().map(Input::from).into_iter().chain(first_tries).chain(points.iter().cloned()),
    )?;
    let finding = hack.search(&target, |search| match given {
        Some(text) => search.shrink_given(text.into()),
        None => search.run([].into_iter(), points, target.generated(hack.seed)),
    })?;
    match finding {
        Some(finding) => present(hack, &target, &finding),
        None => hack.found_nothing(&reach(&target)?),
    }
}

/// A format that was copied wrongly would make illegal inputs, and so false counterexamples.
fn check_samples(format: &InputFormat, task: &OpenTask, source: &Path) -> Result<()> {
    let samples = task.sample_inputs(source)?;
    for path in &samples {
        if let Some(objection) = format.objection(&task.read_input(path)?) {
            fail!(
                "the format does not fit the sample {}, {objection}\ncorrect the format, or move that file away if it is no sample",
                "输入格式与样例 {} 不符，{objection}\n请改正格式；如果这个文件不是样例，请把它移走",
                shown(path)
            );
        }
    }
    if !samples.is_empty() {
        tell(&message!(
            "the format fits {}",
            "输入格式与 {} 个样例相符",
            counted(samples.len(), "sample")
        ));
    }
    Ok(())
}

/// Compiles the submission and its three helpers, all at the same time.
fn build<'a>(
    hack: &Hack,
    task: &'a OpenTask,
    trusted: &Path,
    line: Option<Line>,
    format: Option<InputFormat>,
) -> Result<Stress<'a>> {
    let judge = task.judge();
    let programs = || {
        rayon::join(
            || Solution::build(task, &hack.submission),
            || SetterSource::find(task, trusted)?.build(),
        )
    };
    let generator = || line.map(|line| StressGenerator::build(judge, line)).transpose();
    let validator = || match &hack.validator {
        Some(path) => Validator::at(judge, path).map(Some),
        None => Validator::program_of_task(judge),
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
    if let Some(StressGenerator { generator, line }) = &generator
        && generator.is_written_for_windows()
    {
        tell(&message!(
            "{} was written for Windows, so it runs as it does there: rand() gives at most 32767",
            "{} 是按 Windows 写的，所以按 Windows 的方式运行：rand() 最大为 32767",
            shown(&line.path)
        ));
    }
    let inputs = match generator {
        Some(generator) => Some(Inputs::Generator(Box::new(generator))),
        None if hack.from.is_none() => format.clone().map(Inputs::Format),
        None => None,
    };
    Ok(Stress {
        program,
        trusted,
        inputs,
        format,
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
fn reach(target: &Stress<'_>) -> Result<Message> {
    const FEW_INPUTS: usize = 100;
    let record = target.record();
    let (different, largest) = (record.passed.len(), worded_size(record.largest));
    let (filtered, objection) = &record.filtered;
    require!(
        different > 0 || *filtered == 0,
        "all {filtered} inputs from the format were rejected; on the last, {objection}",
        "按格式生成的 {filtered} 组输入全都不合法；最后一组：{objection}"
    );
    if *filtered > 10 * different {
        tell(&message!(
            "warning: the validator rejected {filtered} inputs from the format, and accepted only {different}; a stricter format would search better",
            "注意：按格式生成的输入有 {filtered} 组不合法，只有 {different} 组合法；把格式写得更严格，效果会更好"
        ));
    }
    let has_generator = matches!(target.inputs, Some(Inputs::Generator(_)));
    if has_generator && different < FEW_INPUTS && record.repeats > 2 * different {
        tell(&message!(
            "warning: the generator made only {different} different inputs in {} runs; give it {{seed}} as an argument, and seed it with that",
            "注意：生成器运行了 {} 次，只生成了 {different} 组不同的数据；请把 {{seed}} 作为参数传给它，并用作随机种子",
            different + record.repeats
        ));
    }
    if let Some(call) = record.too_large.iter().min_by_key(|call| &call.sizes) {
        let inputs = match target.command(&call.clone().into()) {
            Some(line) => format!("`{line}`").into(),
            None => message!("counts of about {}", "规模约为 {} 的数据", call.sizes[0]),
        };
        tell(&message!(
            "warning: {} is too slow for {inputs}, so such inputs were left out",
            "注意：{} 在 {inputs} 上超时，这样的数据都已跳过",
            target.trusted.name()
        ));
    }
    Ok(message!("{} of up to {largest}", "{} 组数据，最多 {largest}", counted(different, "input")))
}

fn present(hack: &Hack, target: &Stress<'_>, finding: &Finding<Stress<'_>>) -> Result<Finish> {
    let Counterexample { input, answer, failure } = &finding.counterexample;
    let has_debug_lines = failure.is_due_to_debug_lines_in(answer);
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
    let can_edit = target.format.is_some() || target.validator.is_some();
    let is_large = finding.counterexample.size() > Stress::SMALL_ENOUGH;
    let advice = if is_large && !can_edit { Some(advice_on_size(target)?) } else { None };
    let size = worded_size(finding.size_at_first);
    let finish = hack.present(finding, &size, &input.text, &report, advice.is_none())?;
    if has_debug_lines {
        tell(&message!(
            "the outputs differ only by extra lines from {trusted}; if those are debug lines, remove them or print them to standard error",
            "两份输出的区别只是 {trusted} 多输出了几行；如果是调试信息，请删去，或改为输出到标准错误"
        ));
    }
    if let Some(advice) = advice {
        tell(&advice);
    }
    Ok(finish)
}

/// For a large counterexample that nothing could edit.
fn advice_on_size(target: &Stress<'_>) -> Result<Message> {
    let format = message!(
        "the input stays large; for a smaller one, describe it, as in --format 'n: 1..1000; a[n]: 1..1e9'",
        "数据仍然较大；想得到更小的数据，可以描述输入格式，如 --format 'n: 1..1000; a[n]: 1..1e9'"
    );
    let Some(Inputs::Generator(generator)) = &target.inputs else { return Ok(format) };
    let name = shown(&generator.line.path);
    Ok(if generator.ignores_its_size()? {
        message!(
            "{format}. The size of {name}'s inputs does not depend on its argument: its source must read that, as in `n = atoi(argv[1])`, or have a lower n",
            "{format}。{name} 生成的数据规模与参数无关：它须在代码中读取参数，如 `n = atoi(argv[1])`，或者直接把 n 改小"
        )
    } else if generator.has_a_size() {
        format
    } else {
        message!(
            "{format}. Or lower the sizes in the source of {name}, or let it read one, as in `n = atoi(argv[1])`, and pass it {{1..1000}}",
            "{format}。也可以把 {name} 代码中的规模改小，或者让它读取参数，如 `n = atoi(argv[1])`，再传入 {{1..1000}}"
        )
    })
}
