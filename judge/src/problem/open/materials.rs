//! The keys that judging does not need: statements, editorials, what makes an input legal, and the
//! authors' programs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml::Value;

use super::Checked;
use crate::problem::description::{Description, Editorial, SubtaskKeys, ValidatorKeys};
use crate::problem::input_format::InputFormat;
use crate::problem::key::Key;
use crate::problem::{
    CheckerSource, ListedProgram, Materials, Protocol, Subtask, WrittenFor, is_plain_name,
};

pub fn check(description: &Description, folder: &Path, subtasks: &[Subtask]) -> Checked<Materials> {
    let validator = match &description.validator {
        Some(keys) => Some(validator(keys, folder)?),
        None => None,
    };
    let takes_groups =
        validator.as_ref().is_some_and(|source| source.protocol == Protocol::Testlib);
    let input_format = input_format(description)?;
    let (mut subtask_constraints, mut subtask_formats) = (BTreeMap::new(), BTreeMap::new());
    for (index, (subtask, keys)) in subtasks.iter().zip(&description.subtask).enumerate() {
        subtask_constraints.insert(subtask.name.clone(), subtask_arguments(keys, takes_groups));
        if let (Some(format), Some(constraints)) = (&input_format, &keys.constraints) {
            let key = Key::top("subtask").item(index).field("constraints");
            let narrowed = format.narrowed(constraints, validator.is_some());
            subtask_formats
                .insert(subtask.name.clone(), narrowed.map_err(|cause| key.mistake(cause))?);
        }
    }
    let programs = description.program.iter().map(|program| ListedProgram {
        name: program.name.clone(),
        path: program.source.as_ref().map(|source| source.under(folder)),
        standard: program.standard.clone(),
        expected: program.expect.clone(),
    });
    Ok(Materials {
        statements: statements(description, folder)?,
        editorials: editorials(description, folder),
        programs: programs.collect(),
        validator,
        constraints: constraint_arguments(&description.constraints),
        subtask_constraints,
        input_format,
        subtask_formats,
    })
}

fn input_format(description: &Description) -> Checked<Option<InputFormat>> {
    let Some(text) = &description.input_format else { return Ok(None) };
    let key = Key::top("input_format");
    let mut format = InputFormat::parse(text).map_err(|cause| key.mistake(cause))?;
    if let Some(constraints) = &description.constraints {
        format = format
            .narrowed(constraints, description.validator.is_some())
            .map_err(|cause| Key::top("constraints").mistake(cause))?;
    }
    format.ensure_within_limits().map_err(|cause| key.mistake(cause))?;
    Ok(Some(format))
}

fn statements(description: &Description, folder: &Path) -> Checked<BTreeMap<String, PathBuf>> {
    let mut statements = BTreeMap::new();
    for (language, file) in &description.statement {
        if !is_plain_name(language) {
            return Err(Key::top("statement").field(language).mistake(message!(
                "a statement's key is a language code, such as en or zh",
                "statement 的键应是语言代码，如 en 或 zh"
            )));
        }
        statements.insert(language.clone(), file.under(folder));
    }
    Ok(statements)
}

fn editorials(description: &Description, folder: &Path) -> Vec<PathBuf> {
    let files = match &description.editorial {
        None => Vec::new(),
        Some(Editorial::One(file)) => vec![file],
        Some(Editorial::ByLanguage { en, zh }) => en.iter().chain(zh).collect(),
    };
    let named = files.into_iter().filter(|file| !file.0.as_os_str().is_empty());
    named.map(|file| file.under(folder)).collect()
}

fn validator(keys: &ValidatorKeys, folder: &Path) -> Checked<CheckerSource> {
    let (source, protocol) = match keys {
        ValidatorKeys::Kattis(source) => (source, Protocol::Kattis),
        ValidatorKeys::Table { source, protocol } => (source, *protocol),
    };
    if !matches!(protocol, Protocol::Testlib | Protocol::Kattis) {
        return Err(Key::top("validator").mistake(message!(
            "a validator's `protocol` is \"testlib\" or \"kattis\"",
            "输入校验程序的 `protocol` 须是 \"testlib\" 或 \"kattis\""
        )));
    }
    Ok(CheckerSource::new(source.under(folder), protocol, WrittenFor::Us))
}

/// What a validator is told of one subtask, after the whole task's constraints.
fn subtask_arguments(keys: &SubtaskKeys, takes_groups: bool) -> Vec<String> {
    let mut arguments = constraint_arguments(&keys.constraints);
    let group = keys.validator_group.as_deref().or(keys.name.as_deref()).unwrap_or("");
    if takes_groups && !group.is_empty() {
        arguments.extend(["--testset", "tests", "--group", group].map(str::to_owned));
    }
    arguments
}

/// Flattens a `constraints` table: `n = { max = 9 }` becomes the argument `n.max=9`.
fn constraint_arguments(constraints: &Option<Value>) -> Vec<String> {
    let mut arguments = Vec::new();
    if let Some(table) = constraints {
        add_arguments("", table, &mut arguments);
    }
    arguments
}

fn add_arguments(key: &str, value: &Value, arguments: &mut Vec<String>) {
    if let Value::Table(table) = value {
        for (name, inner) in table {
            let inner_key = if key.is_empty() { name.clone() } else { format!("{key}.{name}") };
            add_arguments(&inner_key, inner, arguments);
        }
        return;
    }
    let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    arguments.push(format!("{key}={text}").split_whitespace().collect());
}
