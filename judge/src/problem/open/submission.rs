//! The keys that say what a contestant hands in, and what the files are called.

use std::path::{Path, PathBuf};

use super::{Checked, existing_file};
use crate::message::Message;
use crate::problem::description::{Description, GraderFile, GraderKeys};
use crate::problem::key::Key;
use crate::problem::language::Languages;
use crate::problem::{Grader, Io, TaskKind, file_name, is_header};

pub struct FileNames {
    pub source_stem: String,
    pub input: String,
    pub output: String,
}

pub fn file_names(description: &Description) -> Checked<FileNames> {
    let (files, name) = (&description.files, &description.name);
    let input = name_or_default("input", &files.input, format!("{name}.in"))?;
    let output = name_or_default("output", &files.output, format!("{name}.out"))?;
    // Lemon keeps names for both files even where a program uses a standard stream instead.
    let uses_both_files = matches!(description.io, Io::Auto | Io::File);
    if input == output && uses_both_files && !description.answers_only {
        let given = if files.input.is_some() { "input" } else { "output" };
        return Err(Key::top("files").field(given).mistake(message!(
            "the input and the output need different names, and both are {input}",
            "输入和输出文件不能同名，而它们都是 {input}"
        )));
    }
    let source_stem = name_or_default("source", &files.source, name.clone())?;
    Ok(FileNames { source_stem, input, output })
}

pub fn kind(description: &Description, folder: &Path, point_count: usize) -> Checked<TaskKind> {
    let answers = &description.files.answers;
    if answers.as_ref().is_some_and(|all| !description.answers_only || all.len() != point_count) {
        return Err(Key::top("files").field("answers").mistake(message!(
            "`answers` needs answers_only = true, and a list of names for each point",
            "`answers` 须与 answers_only = true 同用，且每个测试点各有一组文件名"
        )));
    }
    match (&description.grader, description.answers_only) {
        (None, false) => Ok(TaskKind::Program),
        (None, true) => answer_names(description, point_count).map(TaskKind::AnswersOnly),
        (Some(keys), false) => grader(keys, folder).map(TaskKind::Graded),
        (Some(_), true) => Err(Key::top("grader").mistake(message!(
            "give `grader` or `answers_only`, not both",
            "`grader` 和 `answers_only` 只能用一个"
        ))),
    }
}

/// Takes out the banned languages. Only a grader's own language can be linked with it.
pub fn allowed_languages(
    description: &Description,
    kind: &TaskKind,
    mut languages: Languages,
) -> Checked<Languages> {
    for (index, name) in description.banned.iter().enumerate() {
        if !languages.remove(name) {
            let cause = message!("there is no such language", "没有这种语言");
            return Err(Key::top("banned").item(index).mistake(cause));
        }
    }
    // Files that are only there to be included keep nobody from using another language.
    if let TaskKind::Graded(grader) = kind
        && description.grader.as_ref().is_some_and(|keys| !keys.has_only_includes())
    {
        let is_c = grader.sources.keys().any(|name| name.ends_with(".c"));
        languages.keep_only(if is_c { "c" } else { "cpp" });
    }
    Ok(languages)
}

fn name_or_default(field: &str, given: &Option<String>, default: String) -> Checked<String> {
    match given {
        Some(name) => plain_name(&Key::top("files").field(field), name),
        None => Ok(default),
    }
}

fn plain_name(key: &Key, name: &str) -> Checked<String> {
    file_name(name).map_err(|error| key.mistake(Message::of(&error)))
}

fn plain_names(list: &Key, names: &[String]) -> Checked<Vec<String>> {
    names.iter().enumerate().map(|(index, name)| plain_name(&list.item(index), name)).collect()
}

fn answer_names(description: &Description, point_count: usize) -> Checked<Vec<Vec<String>>> {
    let Some(lists) = &description.files.answers else {
        let name = &description.name;
        return Ok((1..=point_count).map(|id| vec![format!("{name}{id}.out")]).collect());
    };
    let key = Key::top("files").field("answers");
    lists.iter().enumerate().map(|(index, names)| plain_names(&key.item(index), names)).collect()
}

fn grader(keys: &GraderKeys, folder: &Path) -> Checked<Grader> {
    let table = Key::top("grader");
    let parts = plain_names(&table.field("parts"), &keys.parts)?;
    let mut grader = Grader { parts, ..Grader::default() };
    for (field, files) in [
        ("source", keys.source.as_slice()),
        ("sources", &keys.sources),
        ("headers", &keys.headers),
        ("includes", &keys.includes),
    ] {
        for (index, file) in files.iter().enumerate() {
            let key = table.field(field).item(index);
            let (name, path) = grader_file(&key, file, folder)?;
            match (field, is_header(&name)) {
                ("source" | "sources", false) => grader.sources.insert(name, path),
                ("headers", true) | ("includes", _) => grader.headers.insert(name, path),
                _ => {
                    return Err(key.mistake(message!(
                        "a header ends in .h or .hpp, and a source does not",
                        "头文件以 .h 或 .hpp 结尾，源文件则不能"
                    )));
                }
            };
        }
    }
    Ok(grader)
}

fn grader_file(key: &Key, file: &GraderFile, folder: &Path) -> Checked<(String, PathBuf)> {
    let path = existing_file(key, file.path(), folder)?;
    Ok((plain_name(key, &file.name())?, path))
}
