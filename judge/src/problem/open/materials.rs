//! The keys that judging does not need.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use toml::Value;

use super::Schema;
use crate::problem::{
    CheckerSource, Materials, ProblemFile, Protocol, Subtask, WrittenFor, is_plain_name,
};

#[derive(Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "expected a file's name, or { source = \"..\", protocol = \"testlib\" }"
)]
pub enum ValidatorKey {
    Kattis(String),
    Table { source: String, protocol: Protocol },
}

pub fn check(file: &ProblemFile, schema: &Schema, subtasks: &[Subtask]) -> Result<Materials> {
    let path = |name: &str| file.folder().join(name.replace('\\', "/"));
    let mut statements = BTreeMap::new();
    for (language, name) in &schema.statement {
        if !is_plain_name(language) {
            return Err(file.fault(
                name.span(),
                &message!(
                    "a statement's key is a language code, such as en or zh",
                    "statement 的键应是语言代码，如 en 或 zh"
                ),
            ));
        }
        statements.insert(language.clone(), path(name.get_ref()));
    }
    let validator = schema.validator.as_ref().map(|key| {
        let (source, protocol) = match key.get_ref() {
            ValidatorKey::Kattis(source) => (source, Protocol::Kattis),
            ValidatorKey::Table {
                source,
                protocol: protocol @ (Protocol::Testlib | Protocol::Kattis),
            } => (source, *protocol),
            ValidatorKey::Table { .. } => {
                let cause = message!(
                    "a validator's `protocol` is \"testlib\" or \"kattis\"",
                    "输入校验程序的 `protocol` 须是 \"testlib\" 或 \"kattis\""
                );
                return Err(file.fault(key.span(), &cause));
            }
        };
        Ok(CheckerSource::new(path(source), protocol, WrittenFor::Us))
    });
    let validator = validator.transpose()?;
    let takes_groups = validator.as_ref().is_some_and(|it| it.protocol == Protocol::Testlib);
    let words_of = |table: &Option<Value>| -> Vec<String> {
        table.iter().flat_map(|table| words("", table)).collect()
    };
    let by_subtask = subtasks.iter().zip(schema.subtask.get_ref()).map(|(subtask, table)| {
        let group = table
            .name
            .iter()
            .filter(|_| takes_groups)
            .flat_map(|it| Materials::group_arguments(it));
        (subtask.name.clone(), words_of(&table.constraints).into_iter().chain(group).collect())
    });
    Ok(Materials {
        statements,
        editorials: schema
            .editorial
            .iter()
            .flat_map(|it| [it.en.as_str(), &it.zh])
            .filter(|name| !name.is_empty())
            .map(path)
            .collect(),
        programs: Vec::new(),
        validator,
        constraints: words_of(&schema.constraints),
        subtask_constraints: by_subtask.collect(),
    })
}

/// `n = { max = 9 }` becomes `n.max=9`.
fn words(key: &str, value: &Value) -> Vec<String> {
    let text = match value {
        Value::Table(table) => {
            let inner =
                |name: &str| if key.is_empty() { name.to_owned() } else { format!("{key}.{name}") };
            return table.iter().flat_map(|(name, value)| words(&inner(name), value)).collect();
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    vec![format!("{key}={text}").split_whitespace().collect()]
}
