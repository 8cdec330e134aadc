//! A contest folder that LemonLime opens as it is.

use std::collections::BTreeMap;

use anyhow::Result;

use super::model::{self, DEPENDENCY_MARK, TestCase, comparison_mode, task_type};
use crate::files::read_file;
use crate::formats::export::checkers::{CheckerHost, Convention};
use crate::formats::export::spacing::TheirComparison;
use crate::formats::export::{Exported, Package, extension};
use crate::problem::needs::{is_needed, needed_first};
use crate::problem::{CheckerSource, Comparison, Io, Mode, Protocol, SourcePlace, WrittenFor};

pub fn add(title: &str, tasks: &[Exported], package: &mut Package) -> Result<()> {
    let contest = model::Contest {
        version: Some("1.0".to_owned()),
        contest_title: title.to_owned(),
        tasks: tasks.iter().map(|exported| task(exported, package)).collect::<Result<_>>()?,
        contestants: Vec::new(),
    };
    let name = if let [only] = tasks { only.stem() } else { "contest".to_owned() };
    package.add(format!("{name}.cdf"), serde_json::to_vec_pretty(&contest)?);
    package.add("source/", "");
    package.remark(message!(
        "compiler flags are LemonLime's own setting: give g++ -O2 -std=c++14 there",
        "编译选项是 LemonLime 自己的设置：请在那里把 g++ 设为 -O2 -std=c++14"
    ));
    Ok(())
}

fn task(exported: &Exported, package: &mut Package) -> Result<model::Task> {
    let (Exported { task, tests, .. }, stem) = (exported, exported.stem());
    package.add_points(&format!("data/{stem}/{stem}"), "ans", &tests.points)?;
    package.add_points(&format!("down/{stem}/{stem}"), "ans", &exported.samples)?;
    for (language, path) in task.materials.statements.iter().filter(|(_, path)| path.is_file()) {
        package.add(
            format!("down/{stem}/statement.{language}.{}", extension(path)),
            read_file(path, 64)?,
        );
    }
    let (source, sub_folder_check) =
        (&task.source_stem, task.source_place == SourcePlace::SubFolder);
    let place = if sub_folder_check { format!("{source}/") } else { String::new() };
    package.remark(message!(
        "put each contestant's source at source/NAME/{place}{source}.cpp, and hand out down/",
        "请把每位选手的代码放在 source/NAME/{place}{source}.cpp，并下发 down/"
    ));
    if task.io == Io::Stdio {
        package.remark(message!(
            "programs will use standard input and output; add --io file for the contest's rule",
            "程序将使用标准输入输出；要与正式比赛一致，请加上 --io file"
        ));
    }
    exported.remark_on_output_limit(package);

    let compilers = [("g++", "cpp"), ("gcc", "c"), ("fpc", "pas")].map(|(compiler, extension)| {
        let is_allowed = task.languages.for_extension(extension).is_some();
        (compiler.to_owned(), if is_allowed { "default" } else { "disable" }.to_owned())
    });
    let mut lemon_task = model::Task {
        problem_title: task.title.clone(),
        source_file_name: source.clone(),
        input_file_name: task.input_name.clone(),
        output_file_name: task.output_name.clone(),
        standard_input_check: task.io.offers_stdin(),
        standard_output_check: task.io.takes_stdout(),
        task_type: task_type::ORDINARY,
        sub_folder_check,
        real_precision: 3,
        compiler_configuration: compilers.into(),
        answer_file_extension: "out".to_owned(),
        test_cases: cases(exported, package),
        ..model::Task::default()
    };
    set_comparison(exported, &mut lemon_task, package)?;
    Ok(lemon_task)
}

/// Lemon's case is all or nothing, so each point of a sum is a case of its own.
fn cases(exported: &Exported, package: &mut Package) -> Vec<TestCase> {
    let stem = exported.stem();
    let mut cases = Vec::new();
    // The numbers of the cases that each subtask became, for the subtasks that need it.
    let mut numbers: BTreeMap<&String, Vec<usize>> = BTreeMap::new();
    for subtask in needed_first(&exported.tests.subtasks) {
        let limits = subtask.limits.over(exported.task.limits);
        let marks = package
            .whole_marks(subtask.marks, &message!("subtask {}", "子任务 {}", subtask.name))
            as usize;
        let count = subtask.scoring_units().len();
        if !marks.is_multiple_of(count) {
            package.remark(message!(
                "marks are whole there, so the points of subtask {} share its {marks} unevenly",
                "那里的分数只能是整数，子任务 {} 的 {marks} 分不能平均分给各测试点",
                subtask.name
            ));
        }
        for (index, unit) in subtask.scoring_units().enumerate() {
            let files = |end: &'static str| {
                unit.iter().map(|id| format!("{stem}/{stem}{id}.{end}")).collect::<Vec<String>>()
            };
            let needed = subtask
                .needs
                .iter()
                .flat_map(|name| &numbers[name])
                .map(|number| format!("{number}{DEPENDENCY_MARK}"));
            cases.push(TestCase {
                full_score: ((marks + index) / count) as i32,
                time_limit: limits.time_ms as i32,
                memory_limit: limits.memory_mib as i32,
                input_files: files("in").into_iter().chain(needed).collect(),
                output_files: files("ans"),
            });
            numbers.entry(&subtask.name).or_default().push(cases.len());
        }
    }
    cases
}

fn set_comparison(
    exported: &Exported,
    lemon_task: &mut model::Task,
    package: &mut Package,
) -> Result<()> {
    let task = &exported.task;
    let mode = match &task.comparison {
        Comparison::BuiltIn(mode) => *mode,
        Comparison::Checker(source) => return set_checker(exported, source, lemon_task, package),
    };
    let theirs;
    (lemon_task.comparison_mode, theirs) = match mode {
        Mode::Exact | Mode::ExactLines | Mode::WholeLines | Mode::LemonLines => {
            (comparison_mode::LINES, TheirComparison::LemonLines)
        }
        Mode::Lines | Mode::HydroLines | Mode::SpacedLines | Mode::Tokens | Mode::TokensByLine => {
            (comparison_mode::TOKENS, TheirComparison::LemonTokens)
        }
        Mode::Reals(tolerance) => {
            lemon_task.real_precision = package.decimal_places(tolerance);
            package.remark(message!(
                "LemonLime's comparison of reals takes numbers only, and no words",
                "LemonLime 的实数比较只接受数字，不接受单词"
            ));
            package.remark_on_integers(tolerance);
            if tolerance.absolute_only {
                package.remark(message!(
                    "`absolute_only` has no field there, so a relative error is allowed too",
                    "那里没有 `absolute_only` 这项设置，相对误差也会被接受"
                ));
            }
            (comparison_mode::REALS, TheirComparison::AnySpace)
        }
    };
    theirs.remark_on_differences(mode, "LemonLime", package);
    Ok(())
}

fn set_checker(
    exported: &Exported,
    source: &CheckerSource,
    lemon_task: &mut model::Task,
    package: &mut Package,
) -> Result<()> {
    const HOST: CheckerHost = CheckerHost::of(
        WrittenFor::LemonLime,
        Some(Convention::Lemon),
        &[Protocol::Lemon, Protocol::Testlib],
    );
    let (file, stem) = (HOST.checker(source, &exported.task, package)?, exported.stem());
    let name = format!("data/{stem}/checker.{}", file.extension);
    lemon_task.special_judge = format!("{stem}/checker.exe");
    lemon_task.comparison_mode = comparison_mode::LEMON_CHECKER;
    package.remark(message!(
        "LemonLime runs a compiled checker, and rounds its marks down: compile {name} there, as checker.exe beside it",
        "LemonLime 运行编译好的校验器，并把得分向下取整：请在那里把 {name} 编译成同一文件夹下的 checker.exe"
    ));
    if file.standard != HOST.standards[0] {
        // NOI Linux's g++ knows C++20 only by its draft name.
        let flag = file.standard.replace("20", "2a");
        package.remark(message!(
            "compile {name} with -std={flag}: it needs {}",
            "编译 {name} 时须加上 -std={flag}：它需要 {}",
            file.standard.to_uppercase()
        ));
    }
    match source.protocol {
        _ if file.is_cpp() => {}
        Protocol::Lemon => package.remark(message!(
            "only a checker in C++ is adapted, so LemonLime will not cap this one's score at the full score",
            "只有 C++ 校验器会被适配，因此 LemonLime 不会把这个校验器的得分限制在满分以内"
        )),
        _ => {
            lemon_task.comparison_mode = comparison_mode::TESTLIB_CHECKER;
            package.excesses.push(message!(
                "only a checker in C++ is adapted, so this one needs LemonLime 0.3.6: earlier releases show AC and score 0",
                "只有 C++ 校验器会被适配，这个校验器需要 LemonLime 0.3.6：更早的版本会显示 AC 却记 0 分"
            ));
        }
    }
    let subtasks = &exported.tests.subtasks;
    for needed in subtasks
        .iter()
        .filter(|subtask| is_needed(subtask, subtasks) && subtask.marks_at_stake() < 1.0)
    {
        package.remark(message!(
            "under a checker LemonLime cannot fail a case worth 0, so a wrong answer in subtask {} will not cost the subtasks that need it; give each of its cases a mark",
            "使用校验器时 LemonLime 不会判 0 分的测试点错误，因此子任务 {} 答错也不影响依赖它的子任务；请给它的每个测试点 1 分",
            needed.name
        ));
    }
    package.add(name, file.text);
    Ok(())
}
