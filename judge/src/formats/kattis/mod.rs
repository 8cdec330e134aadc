//! A scored package in the legacy version of the Kattis format.

mod groups;
mod submissions;

use anyhow::Result;

use crate::files::read_file;
use crate::formats::export::checkers::{CheckerFile, CheckerHost, Convention, single_file};
use crate::formats::export::markdown::{escaped, to_tex};
use crate::formats::export::spacing::TheirComparison;
use crate::formats::export::{Exported, Package, extension, quoted, read_text};
use crate::problem::{CheckerSource, Comparison, Mode, Protocol, Task};

const CUSTOM_VALIDATION: &str = "validation: custom score";
const HOST: CheckerHost = CheckerHost {
    name: "Kattis",
    standards: &["c++20"],
    provides_testlib: false,
    convention: Some(Convention::Kattis),
    own_protocols: &[Protocol::Kattis],
};

pub fn add(exported: &Exported, package: &mut Package) -> Result<()> {
    let task = &exported.task;
    let name = add_statement(task, package)?;
    let memory_mib = task.all_limits().map(|limits| limits.memory_mib).max().unwrap_or(0);
    let mut settings = vec![
        format!("name: {}", quoted(&name)),
        "type: scoring".to_owned(),
        "grading:\n  show_test_data_groups: true".to_owned(),
        format!(
            "limits:\n  memory: {memory_mib}\n  output: {}\n  time_multiplier: 2",
            task.limits.output_kib.div_ceil(1024)
        ),
    ];
    let validation = match &task.interactor {
        Some(source) => Some(interaction(source, task, package)?),
        None => comparison(task, package)?,
    };
    let has_checker =
        validation.as_ref().is_some_and(|setting| setting.starts_with(CUSTOM_VALIDATION));
    settings.extend(validation);
    package.add_lines("problem.yaml", &settings);
    let seconds = task.limits.time_ms as f64 / 1000.0;
    package.add(".timelimit", format!("{seconds}\n"));
    package.remark(message!(
        "Kattis derives the time limit from the accepted programs; ours, {seconds} s, is in .timelimit for judges that read that",
        "Kattis 根据正确程序推算时限；本题的时限 {seconds} 秒写在 .timelimit 中，供读取它的评测系统使用"
    ));
    if exported.tests.subtasks.iter().any(|subtask| !subtask.limits.is_empty()) {
        package.remark(message!(
            "Kattis has one pair of limits, so subtasks lose their own",
            "Kattis 只有一组时空限制，各子任务自己的限制不再生效"
        ));
    }
    match &task.materials.validator {
        Some(source) => add_input_validator(source, task, package)?,
        None => package.remark(message!(
            "Kattis requires an input validator: name one as `validator` in problem.toml; an `input_format` cannot be exported",
            "Kattis 要求有输入校验程序：请在 problem.toml 中用 `validator` 指定；`input_format` 无法导出"
        )),
    }
    if task.interactor.is_none() {
        exported.remark_on_stdio_only("Kattis", package);
    }
    groups::add(exported, has_checker, package)?;
    submissions::add(&exported.programs, package);
    Ok(())
}

/// Adds the statement in TeX, and the others as attachments. Returns the statement's title, since
/// Kattis wants the problem's name to match it.
fn add_statement(task: &Task, package: &mut Package) -> Result<String> {
    let statements = &task.materials.statements;
    let is_text = |path| ["md", "tex"].contains(&extension(path).as_str());
    let main = statements
        .iter()
        .filter(|(_, path)| is_text(path))
        .max_by_key(|(language, _)| *language == "en");
    for (language, path) in statements.iter().filter(|statement| Some(*statement) != main) {
        package.add(
            format!("attachments/statement.{language}.{}", extension(path)),
            read_file(path, 64)?,
        );
    }
    let (language, text) = match main {
        Some((language, path)) => (language.as_str(), read_text(path)?),
        None => {
            package.remark(message!(
                "the statement is only a title: name one as `statement` in problem.toml",
                "题面只有标题：请在 problem.toml 中用 `statement` 指定"
            ));
            ("en", String::new())
        }
    };
    let file = format!("problem_statement/problem.{language}.tex");
    if main.is_some_and(|(_, path)| extension(path) == "tex") {
        package.add(file, text);
        return Ok(task.title.clone());
    }
    let tex = to_tex(&text);
    if tex.has_lost_pictures {
        package.remark(message!("the statement's pictures are left out", "题面中的图片没有导出"));
    }
    let name = tex.title.unwrap_or_else(|| task.title.clone());
    package.add(file, format!("\\problemname{{{}}}\n\n{}", escaped(&name), tex.body));
    Ok(name)
}

fn add_input_validator(source: &CheckerSource, task: &Task, package: &mut Package) -> Result<()> {
    let file = match task.checker_languages.for_extension(&extension(&source.path)) {
        Some(_) => single_file(source, task, None)?,
        // Not one of our languages, but Kattis may know it, as it does Checktestdata.
        None => CheckerFile {
            extension: extension(&source.path),
            text: read_text(&source.path)?,
            standard: "",
        },
    };
    let adapter = match (source.protocol, file.extension.as_str()) {
        (Protocol::Kattis, _) => "",
        (_, "c" | "cpp") => include_str!("exit_as_kattis.c"),
        _ => {
            package.remark(message!(
                "only a validator in C or C++ can be adapted for Kattis: make this one exit with 42 for a valid input",
                "只有 C 或 C++ 的输入校验程序能适配 Kattis：请让它在输入合法时返回 42"
            ));
            ""
        }
    };
    package.add(
        format!("input_validators/validator.{}", file.extension),
        adapter.to_owned() + &file.text,
    );
    Ok(())
}

/// Kattis runs one program, so a script joins an interactor with its checker.
fn interaction(interactor: &CheckerSource, task: &Task, package: &mut Package) -> Result<String> {
    add_validator("interactor", interactor, task, package)?;
    if let Some(checker) = task.checker() {
        add_validator("checker", checker, task, package)?;
        package.add("output_validators/interactor/build", include_str!("build.sh"));
        package.add("output_validators/interactor/run", include_str!("run.sh"));
    }
    Ok(format!("{CUSTOM_VALIDATION} interactive"))
}

fn add_validator(
    stem: &str,
    source: &CheckerSource,
    task: &Task,
    package: &mut Package,
) -> Result<()> {
    require!(
        single_file(source, task, None)?.is_cpp(),
        "only a program in C++ can be adapted for Kattis, and {} is none",
        "只有 C++ 程序能适配 Kattis，而 {} 不是",
        source.path.display()
    );
    if source.protocol == Protocol::Kattis {
        package.remark(message!(
            "the {stem} goes as it is: there it must write score.txt for every case that it accepts",
            "{stem} 原样导出：在那里它必须为每个通过的测试点写出 score.txt"
        ));
    }
    let folder = if task.interactor.is_some() { "interactor" } else { stem };
    let file = HOST.checker(source, task, package)?;
    package.add(format!("output_validators/{folder}/{stem}.cpp"), file.text);
    Ok(())
}

/// The line for `problem.yaml`, if it needs one.
fn comparison(task: &Task, package: &mut Package) -> Result<Option<String>> {
    let mode = match &task.comparison {
        Comparison::BuiltIn(mode) => *mode,
        Comparison::Checker(source) => {
            if single_file(source, task, None)?.is_cpp() {
                add_validator("checker", source, task, package)?;
                return Ok(Some(CUSTOM_VALIDATION.to_owned()));
            }
            package.remark(message!(
                "only a checker in C++ can be adapted for Kattis, so tokens will be compared",
                "只有 C++ 校验器能适配 Kattis，因此将忽略空白逐项比较"
            ));
            return Ok(None);
        }
    };
    let (theirs, flags) = match mode {
        Mode::Exact | Mode::ExactLines | Mode::WholeLines | Mode::LemonLines => {
            (TheirComparison::Identical, " space_change_sensitive".to_owned())
        }
        Mode::Lines | Mode::HydroLines | Mode::SpacedLines | Mode::Tokens | Mode::TokensByLine => {
            (TheirComparison::AnySpace, String::new())
        }
        Mode::Reals(tolerance) => {
            package.remark_on_integers(tolerance);
            let flag = if tolerance.absolute_only {
                "float_absolute_tolerance"
            } else {
                "float_tolerance"
            };
            (TheirComparison::AnySpace, format!(" {flag} {:e}", tolerance.error))
        }
    };
    theirs.remark_on_differences(mode, "Kattis", package);
    Ok(Some(format!("validator_flags: case_sensitive{flags}")))
}
