//! The keys that only an export needs.

use std::collections::BTreeMap;

use anyhow::Result;
use toml::Value;

use super::Schema;
use crate::problem::{Materials, ProblemFile, Subtask, is_plain_name};

pub fn check(file: &ProblemFile, schema: &Schema, subtasks: &[Subtask]) -> Result<Materials> {
    let path = |name: &str| file.folder().join(name.replace('\\', "/"));
    let mut statements = BTreeMap::new();
    for (language, name) in &schema.statement {
        if !is_plain_name(language) {
            return Err(
                file.error(name.span(), "a statement's key is a language code, such as en or zh")
            );
        }
        statements.insert(language.clone(), path(name.get_ref()));
    }
    let words_of =
        |table: &Option<Value>| table.iter().flat_map(|table| words("", table)).collect();
    let by_subtask = subtasks.iter().zip(schema.subtask.get_ref());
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
        validator: schema.validator.as_deref().map(path),
        constraints: words_of(&schema.constraints),
        subtask_constraints: by_subtask
            .map(|(subtask, table)| (subtask.name.clone(), words_of(&table.constraints)))
            .collect(),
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
