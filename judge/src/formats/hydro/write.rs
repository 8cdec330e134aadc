//! Hydro's test data with its `config.yaml`, and a whole problem around that.

use anyhow::Result;

use crate::formats::export::checkers::{self, CheckerFile, CheckerHost, Convention};
use crate::formats::export::spacing::TheirComparison;
use crate::formats::export::{Exported, Package, extension, quoted, read_text};
use crate::message::Message;
use crate::problem::needs::{is_needed, needed_by, needed_first};
use crate::problem::{
    CheckerSource, Comparison, Io, Mode, PointsUnit, Protocol, Scoring, Subtask, Task, WrittenFor,
};

/// The limits of the page that uploads test data. Importing a whole problem has none.
const MAX_UPLOADED_FILES: usize = 99;
const MAX_MIB: usize = 256;
const HOST: CheckerHost = CheckerHost::of(
    WrittenFor::Hydro,
    Some(Convention::Testlib),
    &[Protocol::Testlib, Protocol::Lemon, Protocol::Syzoj, Protocol::Kattis],
);

/// A whole problem: its data, samples, statements and editorials.
pub fn add_problem(exported: &Exported, package: &mut Package) -> Result<()> {
    let (task, stem) = (&exported.task, exported.stem());
    add_data_files(exported, &format!("{stem}/testdata/"), package)?;
    package.add_points(&format!("{stem}/additional_file/{stem}"), "ans", &exported.samples)?;
    let mut has_statement = false;
    for (language, path) in &task.materials.statements {
        if extension(path) == "md" {
            has_statement = true;
        } else {
            package.add(
                format!("{stem}/additional_file/statement_{language}.{}", extension(path)),
                crate::files::read_file(path, 64)?,
            );
        }
    }
    package.add_lines(format!("{stem}/problem.yaml"), &[format!("title: {}", quoted(&task.title))]);
    for (language, path) in
        task.materials.statements.iter().filter(|(_, path)| extension(path) == "md")
    {
        package.add(
            format!("{stem}/problem_{language}.md"),
            crate::formats::export::markdown::standalone(&read_text(path)?),
        );
    }
    if !has_statement {
        package.remark(message!(
            "{} has no `statement` in Markdown, so Hydro will show none",
            "{} 没有 Markdown 格式的 `statement`，Hydro 上不会显示题面",
            task.name
        ));
    }
    for (number, path) in (1..).zip(&task.materials.editorials) {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        package.add(format!("{stem}/solution/editorial{suffix}.md"), read_text(path)?);
    }
    Ok(())
}

/// Only the test data, for a problem that already exists on the site.
pub fn add_data(exported: &Exported, package: &mut Package) -> Result<()> {
    add_data_files(exported, "", package)?;
    let (count, mib) = (package.files.len(), package.unpacked_bytes() >> 20);
    let excess = if count > MAX_UPLOADED_FILES {
        message!(
            "{MAX_UPLOADED_FILES} files, which is 49 cases, and this has {count}",
            "{MAX_UPLOADED_FILES} 个文件，即 49 个测试点，而这里有 {count} 个"
        )
    } else if mib >= MAX_MIB {
        message!(
            "under {MAX_MIB} MiB, and this has {mib}",
            "不足 {MAX_MIB} MiB 的数据，而这里有 {mib} MiB"
        )
    } else {
        return Ok(());
    };
    package.excesses.push(message!(
        "Hydro's upload page takes {excess}; ask an administrator, or export hydro-problem",
        "Hydro 的上传页面只接受 {excess}；请联系管理员，或改为导出 hydro-problem"
    ));
    Ok(())
}

fn add_data_files(exported: &Exported, folder: &str, package: &mut Package) -> Result<()> {
    let (Exported { task, tests, .. }, stem) = (exported, exported.stem());
    let mut settings = vec![
        format!("type: {}", if task.interactor.is_some() { "interactive" } else { "default" }),
        format!("time: {}ms", task.limits.time_ms),
        format!("memory: {}m", task.limits.memory_mib),
    ];
    if task.io != Io::Stdio && task.interactor.is_none() {
        let name = task.input_name.trim_end_matches(".in");
        settings.push(format!("filename: {}", quoted(name)));
        if task.io != Io::File
            || [&task.input_name, &task.output_name]
                != [&format!("{name}.in"), &format!("{name}.out")]
        {
            package.remark(message!(
                "Hydro has one name for both files, so programs must use {name}.in and {name}.out",
                "Hydro 的输入输出文件同名，程序须使用 {name}.in 和 {name}.out"
            ));
        }
    }
    settings.extend(match &task.interactor {
        Some(source) => interactor(source, task, folder, package)?,
        None => comparison(exported, folder, package)?,
    });
    settings.extend(subtasks(exported, package));
    package.add_lines(format!("{folder}config.yaml"), &settings);
    note_excessive_limits(exported, package);
    exported.remark_on_output_limit(package);
    package.add_points(&format!("{folder}{stem}"), "ans", &tests.points)
}

/// The lines of the `subtasks` setting.
fn subtasks(exported: &Exported, package: &mut Package) -> Vec<String> {
    let (tests, stem) = (&exported.tests, exported.stem());
    let mut settings = vec!["subtasks:".to_owned()];
    let ordered = needed_first(&tests.subtasks);
    for (id, subtask) in (1..).zip(&ordered) {
        let score =
            package.whole_marks(subtask.marks, &message!("subtask {}", "子任务 {}", subtask.name));
        // On Hydro, a `min` subtask that is worth nothing runs no case, and so never fails.
        let rule = if subtask.rule == Scoring::Sum || score == 0 { "sum" } else { "min" };
        if score == 0 {
            remark_on_no_marks(exported, subtask, package);
        } else if subtask.rule == Scoring::Sum && !score.is_multiple_of(subtask.points.len() as u64)
        {
            package.remark(message!(
                "Hydro splits the marks of subtask {} unevenly, in whole numbers",
                "Hydro 按整数分配子任务 {} 的分数，各测试点不完全相等",
                subtask.name
            ));
        }
        settings.push(format!("  - id: {id}\n    score: {score}\n    type: {rule}"));
        settings.extend(subtask.limits.time_ms.map(|limit| format!("    time: {limit}ms")));
        settings.extend(subtask.limits.memory_mib.map(|limit| format!("    memory: {limit}m")));
        let needed = needed_by(subtask, &tests.subtasks);
        let ids: Vec<usize> = (1..)
            .zip(&ordered)
            .filter(|(_, other)| needed.contains(other))
            .map(|(id, _)| id)
            .collect();
        if !ids.is_empty() {
            settings.push(format!("    if: {ids:?}"));
        }
        settings.push("    cases:".to_owned());
        for id in &subtask.points {
            settings.push(format!("      - input: {stem}{id}.in\n        output: {stem}{id}.ans"));
        }
    }
    settings
}

/// Hydro caps the sum of the time limits, and the largest memory limit.
fn note_excessive_limits(Exported { task, tests, .. }: &Exported, package: &mut Package) {
    let (mut time_ms, mut memory_mib) = (0, 0);
    for point in &tests.points {
        let limits = point.limits.over(task.limits);
        time_ms += limits.time_ms;
        memory_mib = memory_mib.max(limits.memory_mib);
    }
    for (amount, max, unit) in
        [(time_ms, 60_000, message!("ms in all", "ms（总时限）")), (memory_mib, 512, "MiB".into())]
    {
        if amount > max {
            package.excesses.push(message!(
                "Hydro allows an untrusted problem {max} {unit}, and this has {amount}",
                "Hydro 对不受信任的题目的上限是 {max} {unit}，而本题是 {amount}"
            ));
        }
    }
}

fn remark_on_no_marks(Exported { task, .. }: &Exported, subtask: &Subtask, package: &mut Package) {
    let name = &subtask.name;
    if task.subtasks.iter().map(|subtask| subtask.marks.round()).sum::<f64>() < 100.0 {
        package.remark(message!(
            "Hydro takes the 0 marks of subtask {name} as unset, and gives it a share of what the others leave of 100",
            "Hydro 把子任务 {name} 的 0 分视为未设置，会把 100 分中剩余的部分分给它"
        ));
    }
    if task.checker().is_some_and(checkers::needs_marks) && is_needed(subtask, &task.subtasks) {
        package.remark(message!(
            "under this checker Hydro cannot fail a case worth 0, so a wrong answer in subtask {name} will not cost the subtasks that need it; give each of its cases a mark",
            "使用这个校验器时 Hydro 不会判 0 分的测试点错误，因此子任务 {name} 答错也不影响依赖它的子任务；请给它的每个测试点 1 分"
        ));
    }
}

fn interactor(
    source: &CheckerSource,
    task: &Task,
    folder: &str,
    package: &mut Package,
) -> Result<Vec<String>> {
    require!(
        source.protocol == Protocol::Testlib,
        "Hydro takes only a testlib interactor, and that of {} follows the {} convention",
        "Hydro 只接受 testlib 交互器，而 {} 的交互器遵循的是 {} 的约定",
        task.name,
        source.protocol.name()
    );
    let file = HOST.checker(source, task, package)?;
    if task.checker().is_some() {
        package.excesses.push(message!(
            "Hydro runs no checker after an interactor, so whatever the interactor accepts will score",
            "Hydro 在交互器之后不再运行校验器，因此只要交互器接受就会得分"
        ));
    }
    if !file.is_cpp() || source.points == PointsUnit::Marks {
        checkers::remark_on_reading(source, "Hydro", package);
    }
    package.remark(rounding());
    Ok(vec![format!("interactor: {}", add_source("interactor", file, folder, package))])
}

fn rounding() -> Message {
    message!(
        "Hydro rounds a checker's partial marks down to whole ones",
        "Hydro 会把校验器的部分分向下取整"
    )
}

/// Adds a checker's or an interactor's source, and returns its file name.
fn add_source(stem: &str, file: CheckerFile, folder: &str, package: &mut Package) -> String {
    let name = format!("{stem}.{}", if file.is_cpp() { "cc" } else { &file.extension });
    package.add(format!("{folder}{name}"), file.text);
    name
}

/// The settings that say how outputs are compared. A checker's source is added to the package.
fn comparison(exported: &Exported, folder: &str, package: &mut Package) -> Result<Vec<String>> {
    let comparison = &exported.task.comparison;
    let (kind, file) = match comparison {
        Comparison::BuiltIn(mode) => {
            let Some(file) = checkers::for_mode(*mode) else {
                if [Mode::Lines, WrittenFor::Hydro.rules().comparison].contains(mode) {
                    TheirComparison::HydroDefault.remark_on_differences(*mode, "Hydro", package);
                    return Ok(Vec::new());
                }
                TheirComparison::HydroStrict.remark_on_differences(*mode, "Hydro", package);
                return Ok(vec!["checker_type: strict".to_owned()]);
            };
            package.remark(message!(
                "Hydro cannot compare by {comparison}, so a checker that does is included",
                "Hydro 不支持比较方式 {comparison}，因此附带了实现它的校验器"
            ));
            ("testlib", file)
        }
        Comparison::Checker(source) => {
            let is_lemon = checkers::needs_marks(source);
            let convention = Some(if is_lemon { Convention::Lemon } else { Convention::Testlib });
            let host = CheckerHost { provides_testlib: !is_lemon, convention, ..HOST };
            let file = host.checker(source, &exported.task, package)?;
            package.remark(rounding());
            if !file.is_cpp() {
                checkers::remark_on_reading(source, "Hydro", package);
                package.remark(message!(
                    "only a checker in C++ is adapted, so Hydro will not cap this one's score, and reads `partially correct (1)` as full marks",
                    "只有 C++ 校验器会被适配，因此 Hydro 不会限制这个校验器的得分上限，还会把 `partially correct (1)` 当作满分"
                ));
            }
            let reads_score_as_hydro = source.rules().kattis_score_is_for_rejection;
            if source.protocol == Protocol::Kattis
                && !reads_score_as_hydro
                && file.text.contains("score.txt")
            {
                package.remark(message!(
                    "Hydro gives full marks whenever a Kattis checker exits with 42, whatever its score.txt holds, so a partly right output will score more there; make the checker exit with 43 for such an output",
                    "只要 Kattis 校验器返回 42，Hydro 就给满分而不看 score.txt，因此部分正确的输出在那里得分更高；请让校验器对这样的输出返回 43"
                ));
            }
            let kind = match source.protocol {
                Protocol::Syzoj => "syzoj",
                Protocol::Kattis => "kattis",
                Protocol::Lemon => "lemon",
                _ if is_lemon && file.is_cpp() => "lemon",
                _ => "testlib",
            };
            (kind, file)
        }
    };
    let name = add_source("checker", file, folder, package);
    Ok(vec![format!("checker_type: {kind}"), format!("checker: {name}")])
}
