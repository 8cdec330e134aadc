//! A task as a problem folder of our own.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::json;

use crate::files::read_file;
use crate::formats::export::{checkers, quoted};
use crate::problem::data::TestSet;
use crate::problem::{
    Comparison, Io, Kind, Mode, PointsUnit, Scoring, Subtask, Task, WrittenFor, is_header,
    is_plain_name, list_points,
};

/// As `PARENT/NAME`.
pub fn write(task: &Task, tests: &TestSet, parent: &Path) -> Result<()> {
    let name = &task.name;
    ensure!(
        is_plain_name(name),
        "a problem's name has only ASCII letters, digits, `_` and `-`; rename the data of {name}"
    );
    ensure!(
        is_expressible(task),
        "{name} has settings that problem.toml lacks; judge it as it is, with --problem"
    );
    let folder = parent.join(name);
    fs::create_dir_all(folder.join("data"))?;
    for point in &tests.points {
        for (file, end) in [(&point.input, "in"), (&point.answer, "ans")] {
            file.copy_to(&mut File::create(
                folder.join(format!("data/{name}{}.{end}", point.id)),
            )?)?;
        }
    }
    let mut lines = vec!["format = 1".to_owned(), format!("name = {}", quoted(name))];
    lines.extend((task.title != *name).then(|| format!("title = {}", quoted(&task.title))));
    lines.push(comparison(task, &folder)?);
    if let Kind::Graded(grader) = &task.kind {
        grader.files.iter().try_for_each(|(name, path)| {
            anyhow::Ok(fs::write(folder.join(name), read_file(path, 4)?)?)
        })?;
        let (headers, sources): (Vec<&String>, Vec<&String>) =
            grader.files.keys().partition(|name| is_header(name));
        let source = sources.first().map(|name| format!("source = {}, ", quoted(name)));
        lines.push(format!(
            "grader = {{ {}headers = {} }}",
            source.unwrap_or_default(),
            json!(headers)
        ));
    }
    let limits = task.limits;
    lines.push(format!(
        "\n[limits]\ntime_ms = {}\nmemory_mib = {}\noutput_kib = {}",
        limits.time_ms, limits.memory_mib, limits.output_kib
    ));
    lines.extend(task.languages.amendments()?);
    lines.push(
        "\n# For a bundle, give its points a [[subtask]] of their own, with rule = \"min\"."
            .to_owned(),
    );
    lines.extend(tests.subtasks.iter().map(subtask));
    Ok(fs::write(folder.join("problem.toml"), lines.join("\n"))?)
}

fn is_expressible(task: &Task) -> bool {
    let usual = Task::new(&task.name, &task.folder, task.limits, Vec::new(), task.data.clone());
    let names =
        |task: &Task| [&task.source_stem, &task.input_name, &task.output_name].map(String::clone);
    let is_usual_kind = match &task.kind {
        Kind::Program => true,
        Kind::Graded(grader) => {
            grader.parts.is_empty()
                && grader.files.keys().filter(|name| !is_header(name)).count() <= 1
        }
        Kind::AnswersOnly(_) => false,
    };
    let is_foreign_checker =
        matches!(&task.comparison, Comparison::Checker(it) if it.written_for != WrittenFor::Us);
    names(task) == names(&usual) && task.io == Io::Auto && is_usual_kind && !is_foreign_checker
}

fn comparison(task: &Task, folder: &Path) -> Result<String> {
    Ok(match &task.comparison {
        Comparison::BuiltIn(Mode::Reals(it)) => format!(
            "compare = \"reals\"\ntolerance = {:e}\nabsolute_only = {}\nexact_integers = {}",
            it.error, it.absolute_only, it.exact_integers
        ),
        Comparison::BuiltIn(mode) => format!(
            "compare = \"{}\"  # or \"tokens\", \"reals\"; or instead: checker = {{ source = \"chk.cpp\", protocol = \"testlib\" }}",
            mode.key()
        ),
        Comparison::Checker(source) => {
            let file = checkers::single_file(source, task, None)?;
            let name = format!("checker.{}", file.extension);
            fs::write(folder.join(&name), file.text)?;
            let mut keys =
                format!("source = {}, protocol = {}", quoted(&name), json!(source.protocol));
            if source.points != PointsUnit::Share {
                keys += &format!(", points = {}", json!(source.points));
            }
            format!("checker = {{ {keys} }}")
        }
    })
}

fn subtask(subtask: &Subtask) -> String {
    let points = list_points(&subtask.points);
    let mut lines = vec![format!(
        "[[subtask]]\nname = {}\npoints = \"{points}\"\nmarks = {}",
        quoted(&subtask.name),
        subtask.marks
    )];
    lines.extend((subtask.rule == Scoring::Min).then(|| "rule = \"min\"".to_owned()));
    lines.extend((!subtask.needs.is_empty()).then(|| format!("needs = {}", json!(subtask.needs))));
    lines.extend(subtask.limits.time_ms.map(|limit| format!("limits.time_ms = {limit}")));
    lines.extend(subtask.limits.memory_mib.map(|limit| format!("limits.memory_mib = {limit}")));
    lines.join("\n") + "\n"
}
