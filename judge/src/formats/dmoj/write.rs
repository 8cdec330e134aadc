//! A DMOJ problem folder with its `init.yml`.

use anyhow::Result;

use crate::formats::export::checkers::{CheckerFile, CheckerHost};
use crate::formats::export::spacing::TheirComparison;
use crate::formats::export::{Exported, Package};
use crate::problem::needs::{is_needed, needed_by, needed_first};
use crate::problem::{Comparison, Mode, Protocol, Scoring, Subtask};

/// DMOJ skips everything after a failed case that is worth 0.
const MIN_POINTS: f64 = 1e-6;
/// The default checker would also forgive leading spaces.
const BY_LINES: &str = "checker:\n  name: rstripped\n  args: {filter_new_line: true}";

pub fn add(exported: &Exported, package: &mut Package) -> Result<()> {
    let Exported { task, tests, .. } = exported;
    let (time_ms, memory_mib) = (task.limits.time_ms, task.limits.memory_mib);
    let on_site = message!(
        "time limit {} s and memory limit {} KB",
        "时间限制 {} 秒、内存限制 {} KB",
        time_ms as f64 / 1000.0,
        memory_mib << 10
    );
    package.remark(message!(
        "unpack this into a folder of the judge's problem storage; on the site, set {on_site}, and allow partial points",
        "请解压到评测机题目目录下的一个文件夹中；在网站上设置{on_site}，并允许部分分"
    ));
    let mut settings = vec![
        format!("# Set on the site: {on_site}."),
        format!("output_limit_length: {}", task.limits.output_kib << 10),
        checker(exported, package)?,
        "test_cases:".to_owned(),
    ];
    settings.extend(cases(exported, package));
    package.add_lines("init.yml", &settings);
    exported.remark_on_stdio_only("DMOJ", package);
    package.add_points(&exported.stem(), "ans", &tests.points)
}

/// The lines under `test_cases`. In DMOJ only batches can depend on each other. So if a sum needs
/// another subtask, or is needed by one, each of its points becomes a batch.
fn cases(exported: &Exported, package: &mut Package) -> Vec<String> {
    let (tests, stem) = (&exported.tests, exported.stem());
    let files = |id: &u32| format!("in: {stem}{id}.in, out: {stem}{id}.ans");
    let (mut lines, mut batches): (Vec<String>, Vec<&Subtask>) = Default::default();
    for subtask in needed_first(&tests.subtasks) {
        lines.push(format!("# subtask {}", subtask.name));
        let points = (subtask.marks_at_stake() / MIN_POINTS).round() / MIN_POINTS.recip();
        let points = points.max(MIN_POINTS);
        if subtask.marks == 0.0 {
            package.remark(message!(
                "DMOJ stops at a failed case worth 0, so those of subtask {} are worth {MIN_POINTS}",
                "DMOJ 遇到未通过的 0 分测试点就会停止，因此子任务 {} 的测试点各记 {MIN_POINTS} 分",
                subtask.name
            ));
        }
        if !subtask.limits.is_empty() {
            package.remark(message!(
                "DMOJ has one pair of limits, so subtask {} loses its own",
                "DMOJ 只有一组时空限制，子任务 {} 自己的限制不再生效",
                subtask.name
            ));
        }
        let needed = needed_by(subtask, &tests.subtasks);

        if subtask.rule == Scoring::Sum && needed.is_empty() && !is_needed(subtask, &tests.subtasks)
        {
            lines.extend(
                subtask.points.iter().map(|id| format!("- {{{}, points: {points}}}", files(id))),
            );
            continue;
        }
        let dependencies: Vec<usize> = (1..)
            .zip(&batches)
            .filter(|(_, owner)| needed.contains(owner))
            .map(|(number, _)| number)
            .collect();
        for batch in subtask.scoring_units() {
            batches.push(subtask);
            lines.push(format!("- points: {points}"));
            if !dependencies.is_empty() {
                lines.push(format!("  dependencies: {dependencies:?}"));
            }
            lines.push("  batched:".to_owned());
            lines.extend(batch.iter().map(|id| format!("  - {{{}}}", files(id))));
        }
    }
    lines
}

/// The `checker` setting. A checker's source is added to the package.
fn checker(Exported { task, .. }: &Exported, package: &mut Package) -> Result<String> {
    let file = match &task.comparison {
        Comparison::BuiltIn(mode) => return Ok(built_in(*mode, package)),
        Comparison::Checker(source) if source.protocol != Protocol::Testlib => None,
        Comparison::Checker(source) => {
            package.remark(message!(
                "DMOJ reads a testlib checker's exit code, and takes `points N` only as a whole number of points: check any partial marks",
                "DMOJ 读取 testlib 校验器的返回值，且 `points N` 只能是整数分：请核对部分分"
            ));
            let host = CheckerHost {
                name: "DMOJ",
                standards: &["c++17"],
                provides_testlib: false,
                convention: None,
                own_protocols: &[Protocol::Testlib],
            };
            Some(host.checker(source, task, package)?)
        }
    };
    let Some(file) = file.filter(CheckerFile::is_cpp) else {
        package.remark(message!(
            "DMOJ cannot compare by {}, and will compare lines; it takes a testlib checker in C++",
            "DMOJ 不支持比较方式 {}，将逐行比较；它只接受 C++ 写的 testlib 校验器",
            task.comparison
        ));
        return Ok(BY_LINES.to_owned());
    };
    package.add("checker.cpp", file.text);
    package.remark(message!(
        "checker.cpp compares by {}, and needs DMOJ's CPP17 executor",
        "checker.cpp 的比较方式是 {}，需要 DMOJ 的 CPP17 执行器",
        task.comparison
    ));
    Ok("checker:\n  name: bridged\n  args: {files: checker.cpp, lang: CPP17, type: testlib}"
        .to_owned())
}

fn built_in(mode: Mode, package: &mut Package) -> String {
    let (theirs, setting) = match mode {
        Mode::Lines | Mode::HydroLines => (TheirComparison::DmojRstripped, BY_LINES.to_owned()),
        Mode::Exact | Mode::ExactLines | Mode::WholeLines | Mode::LemonLines => {
            (TheirComparison::Identical, "checker: identical".to_owned())
        }
        Mode::Tokens | Mode::TokensByLine | Mode::SpacedLines => {
            (TheirComparison::DmojStandard, "checker: standard".to_owned())
        }
        Mode::Reals(tolerance) => {
            package.remark_on_integers(tolerance);
            let name = if tolerance.absolute_only { "floatsabs" } else { "floats" };
            (
                TheirComparison::DmojFloats,
                format!(
                    "checker:\n  name: {name}\n  args: {{precision: {}}}",
                    package.decimal_places(tolerance)
                ),
            )
        }
    };
    theirs.remark_on_differences(mode, "DMOJ", package);
    setting
}
