//! A contest folder that LemonLime opens as it is.

use std::collections::BTreeMap;

use anyhow::Result;

use super::model::{self, Case, DEPENDENCY_MARK, comparison_mode, task_type};
use crate::files::read_file;
use crate::formats::export::checkers::{Convention, Host};
use crate::formats::export::edges::Native;
use crate::formats::export::{Exported, Package, extension};
use crate::problem::needs::{is_needed, needed_first};
use crate::problem::{CheckerSource, Comparison, Io, Mode, Protocol, SourcePlace};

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
    package.remark("compiler flags are LemonLime's own setting: give g++ -O2 -std=c++14 there");
    Ok(())
}

fn task(exported: &Exported, package: &mut Package) -> Result<model::Task> {
    let (Exported { task, tests, .. }, stem) = (exported, exported.stem());
    package.add_points(&format!("data/{stem}/{stem}"), "ans", &tests.points)?;
    package.add_points(&format!("down/{stem}/{stem}"), "ans", &exported.samples()?)?;
    for (language, path) in task.materials.statements.iter().filter(|(_, path)| path.is_file()) {
        package.add(
            format!("down/{stem}/statement.{language}.{}", extension(path)),
            read_file(path, 64)?,
        );
    }
    let (source, sub_folder_check) =
        (&task.source_stem, task.source_place == SourcePlace::SubFolder);
    let place = if sub_folder_check { format!("{source}/") } else { String::new() };
    package.remark(format!(
        "put each contestant's source at source/NAME/{place}{source}.cpp, and hand out down/"
    ));
    if task.io == Io::Stdio {
        package.remark(
            "programs will use standard input and output; add --io file for the contest's rule",
        );
    }
    exported.remark_on_output_limit(package);

    let compilers = [("g++", "cpp"), ("gcc", "c"), ("fpc", "pas")].map(|(compiler, extension)| {
        (
            compiler.to_owned(),
            task.languages.for_extension(extension).map_or("disable", |_| "default").to_owned(),
        )
    });
    let mut made = model::Task {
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
    set_comparison(exported, &mut made, package)?;
    Ok(made)
}

/// Lemon's case is all or nothing, so each point of a sum is a case of its own.
fn cases(exported: &Exported, package: &mut Package) -> Vec<Case> {
    let stem = exported.stem();
    let mut cases = Vec::new();
    let mut numbers: BTreeMap<&String, Vec<usize>> = BTreeMap::new();
    for subtask in needed_first(&exported.tests.subtasks) {
        let limits = subtask.limits.over(exported.task.limits);
        let marks =
            package.whole_marks(subtask.marks, &format!("subtask {}", subtask.name)) as usize;
        let count = subtask.bundles().len();
        if !marks.is_multiple_of(count) {
            package.remark(format!(
                "marks are whole there, so the points of subtask {} share its {marks} unevenly",
                subtask.name
            ));
        }
        for (index, bundle) in subtask.bundles().enumerate() {
            let files = |end: &'static str| {
                bundle.iter().map(|id| format!("{stem}/{stem}{id}.{end}")).collect::<Vec<String>>()
            };
            let needed = subtask
                .needs
                .iter()
                .flat_map(|name| &numbers[name])
                .map(|number| format!("{number}{DEPENDENCY_MARK}"));
            cases.push(Case {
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
    made: &mut model::Task,
    package: &mut Package,
) -> Result<()> {
    let task = &exported.task;
    let mode = match &task.comparison {
        Comparison::BuiltIn(mode) => *mode,
        Comparison::Checker(source) => return set_checker(exported, source, made, package),
    };
    let native;
    (made.comparison_mode, native) = match mode {
        Mode::Exact | Mode::ExactLines | Mode::LemonLines => {
            (comparison_mode::LINES, Native::LemonLines)
        }
        Mode::Lines | Mode::Tokens | Mode::TokensByLine => {
            (comparison_mode::TOKENS, Native::LemonTokens)
        }
        Mode::Reals(tolerance) => {
            made.real_precision = package.decimal_places(tolerance);
            package.remark("LemonLime's comparison of reals takes numbers only, and no words");
            package.remark_on_integers(tolerance);
            if tolerance.absolute_only {
                package.remark(
                    "`absolute_only` has no field there, so a relative error is allowed too",
                );
            }
            (comparison_mode::REALS, Native::AnySpace)
        }
    };
    native.stand_for(mode, "LemonLime", package);
    Ok(())
}

fn set_checker(
    exported: &Exported,
    source: &CheckerSource,
    made: &mut model::Task,
    package: &mut Package,
) -> Result<()> {
    // The coach compiles it, so it may need the newest standard that we try.
    const HOST: Host = Host {
        name: "LemonLime",
        standard: "c++20",
        provides_testlib: false,
        convention: Some(Convention::Lemon),
    };
    let (file, stem) = (HOST.checker(source, &exported.task, package)?, exported.stem());
    let name = format!("data/{stem}/checker.{}", file.extension);
    made.special_judge = format!("{stem}/checker.exe");
    made.comparison_mode = comparison_mode::LEMON_CHECKER;
    package.remark(format!("LemonLime runs a compiled checker, and rounds its marks down: compile {name} there, as checker.exe beside it"));
    match source.protocol {
        _ if file.is_cpp() => {}
        Protocol::Lemon => package.remark("only a checker in C++ is adapted, so LemonLime will not cap this one's score at the full score"),
        Protocol::Testlib => {
            made.comparison_mode = comparison_mode::TESTLIB_CHECKER;
            package.excesses.push("only a checker in C++ is adapted, so this one needs LemonLime 0.3.6: earlier releases show AC and score 0".to_owned());
        }
    }
    let subtasks = &exported.tests.subtasks;
    for gate in subtasks.iter().filter(|it| is_needed(it, subtasks) && it.marks_at_stake() < 1.0) {
        package.remark(format!(
            "under a checker LemonLime cannot fail a case worth 0, so a wrong answer in subtask {} will not cost the subtasks that need it; give each of its cases a mark",
            gate.name
        ));
    }
    package.add(name, file.text);
    Ok(())
}
