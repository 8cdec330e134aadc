//! A task as a problem folder of our own, which gives the same marks.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use crate::files::{name_within, read_file};
use crate::formats::export::plain_stem;
use crate::judging::checker;
use crate::problem::data::TestSet;
use crate::problem::{
    CheckerSource, Comparison, FILE_NAME, Grader, Io, Mode, PointsUnit, Scoring, SourcePlace,
    Subtask, Task, TaskKind, WrittenFor, is_header, list_points,
};

/// In a folder of its own under `parent`. Returns that folder's name.
pub fn write(task: &Task, parent: &Path) -> Result<String> {
    let name = plain_stem(&task.name);
    let folder = parent.join(&name);
    fs::create_dir_all(folder.join("data"))?;
    for point in &TestSet::of(task)?.points {
        for (file, end) in
            [(&point.input, "in")].into_iter().chain(point.answer.as_ref().zip(Some("ans")))
        {
            let copy = folder.join(format!("data/{name}{}.{end}", point.id));
            file.copy_to(&mut File::create(copy)?)?;
        }
    }
    let mut lines = vec!["format = 1".to_owned(), key("name", &name)];
    lines.extend((task.title != name).then(|| key("title", &task.title)));
    lines.extend(task.has_binary_data.then(|| key("binary_data", true)));
    lines.push(comparison(task, &folder)?);
    if let Some(source) = &task.interactor {
        lines.push(table("interactor", &setters_program(source, task, &folder)?));
    }
    lines.extend(handing_in(task, &name, &folder)?);
    let limits = task.limits;
    lines.extend(["\n[limits]".to_owned(), key("time_ms", limits.time_ms)]);
    lines.extend([key("memory_mib", limits.memory_mib), key("output_kib", limits.output_kib)]);
    lines.extend(task.languages.amendments()?);
    lines.push(
        "\n# For a bundle, give its points a [[subtask]] of their own, with rule = \"min\"."
            .to_owned(),
    );
    lines.extend(task.subtasks.iter().map(subtask));
    fs::write(folder.join(FILE_NAME), lines.join("\n"))?;
    Ok(name)
}

/// JSON's strings, numbers and lists are TOML's too.
fn key(name: &str, value: impl Serialize) -> String {
    format!("{name} = {}", json!(value))
}

fn table(name: &str, keys: &[String]) -> String {
    format!("{name} = {{ {} }}", keys.join(", "))
}

/// Byte for byte, since its encoding may matter.
fn copy(source: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to.with_file_name(""))?;
    Ok(fs::write(to, read_file(source, 512)?)?)
}

fn handing_in(task: &Task, name: &str, folder: &Path) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    lines.extend((task.io != Io::Auto).then(|| key("io", task.io)));
    let names = [
        ("source", &task.source_stem, name.to_owned()),
        ("input", &task.input_name, format!("{name}.in")),
        ("output", &task.output_name, format!("{name}.out")),
    ];
    let unusual = names.into_iter().filter(|(_, own, usual)| *own != usual);
    let mut files: Vec<String> = unusual.map(|(what, own, _)| key(what, own)).collect();
    files.extend(
        (task.source_place != SourcePlace::Either).then(|| key("place", task.source_place)),
    );
    let banned = task.languages.banned();
    match &task.kind {
        TaskKind::Graded(linked) => lines.push(grader(linked, folder)?),
        TaskKind::AnswersOnly(names) => {
            lines.push(key("answers_only", true));
            files.push(key("answers", names));
        }
        _ => lines.extend((!banned.is_empty()).then(|| key("banned", banned))),
    }
    lines.extend((!files.is_empty()).then(|| table("files", &files)));
    Ok(lines)
}

fn grader(grader: &Grader, folder: &Path) -> Result<String> {
    grader.files().try_for_each(|(name, path)| copy(path, &folder.join(name)))?;
    let (headers, includes) = grader.headers.keys().partition(|name| is_header(name));
    let mut sources = grader.sources.keys();
    let mut keys: Vec<String> =
        sources.next().map(|name| key("source", name)).into_iter().collect();
    let parts = grader.parts.iter().collect();
    let lists: [(&str, Vec<&String>); 4] = [
        ("sources", sources.collect()),
        ("headers", headers),
        ("includes", includes),
        ("parts", parts),
    ];
    keys.extend(
        lists.iter().filter(|(_, names)| !names.is_empty()).map(|(what, names)| key(what, names)),
    );
    Ok(table("grader", &keys))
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
        Comparison::Checker(source) => table("checker", &setters_program(source, task, folder)?),
    })
}

/// Copies it with its headers, which keep their places beside it, and returns its keys.
fn setters_program(source: &CheckerSource, task: &Task, folder: &Path) -> Result<Vec<String>> {
    let own = source.path.canonicalize()?;
    let files: Vec<PathBuf> = [vec![own.clone()], checker::headers(source, task)?].concat();
    let shared = own.ancestors().skip(1).find(|it| files.iter().all(|file| file.starts_with(it)));
    let name = |file: &Path| name_within(shared.unwrap_or(&own), file);
    files.iter().try_for_each(|file| copy(file, &folder.join(name(file))))?;
    let mut keys = vec![key("source", name(&own)), key("protocol", source.protocol)];
    keys.extend((source.points != PointsUnit::Share).then(|| key("points", source.points)));
    keys.extend(
        (source.written_for != WrittenFor::Us).then(|| key("written_for", source.written_for)),
    );
    Ok(keys)
}

fn subtask(subtask: &Subtask) -> String {
    let mut lines = vec![
        "[[subtask]]".to_owned(),
        key("name", &subtask.name),
        key("points", list_points(&subtask.points)),
        format!("marks = {}", subtask.marks),
    ];
    lines.extend((subtask.rule == Scoring::Min).then(|| key("rule", subtask.rule)));
    lines.extend((!subtask.needs.is_empty()).then(|| key("needs", &subtask.needs)));
    lines.extend(subtask.needs_only_some.then(|| key("needs_only_some", true)));
    lines.extend(subtask.limits.time_ms.map(|limit| key("limits.time_ms", limit)));
    lines.extend(subtask.limits.memory_mib.map(|limit| key("limits.memory_mib", limit)));
    lines.join("\n") + "\n"
}
