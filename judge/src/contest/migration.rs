//! Reading results of earlier formats, by rewriting their JSON into the present one.
//!
//! | format | what changed with it |
//! |---|---|
//! | 2 | several tasks |
//! | 3 | causes and remarks are values, and no longer English text |
//! | 4 | entries are keyed by task, and plans keep their notices |
//! | 5 | more kinds of notice; the date, compilers, changes and appeals |
//!
//! Text that an old release stored is kept as text. A damaged file must not cause a panic here, so
//! the helpers pass over whatever has the wrong shape, and parsing then reports it.

use serde_json::{Value, json};

use crate::text::printable;

/// Takes a key's value out of an object.
fn take(object: &mut Value, key: &str) -> Value {
    object.as_object_mut().and_then(|fields| fields.remove(key)).unwrap_or_default()
}

fn put(object: &mut Value, key: &str, value: Value) {
    if let Some(fields) = object.as_object_mut() {
        fields.insert(key.to_owned(), value);
    }
}

fn items<'a>(object: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> + use<'a> {
    object.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn plan(mut plan: Value, format: u32) -> Value {
    // All that format 5 added may be absent.
    if format == 4 {
        return plan;
    }
    if format == 1 {
        with_a_list_of_tasks(&mut plan);
    }
    let tasks: Vec<String> =
        items(&mut plan, "tasks").map(|task| text(&task["name"]).to_owned()).collect();
    for entrant in items(&mut plan, "entrants") {
        if format < 3 {
            with_values_for_text(entrant, &tasks, format);
        }
        // Up to format 3, the entries stood in the order of the tasks.
        let entries = tasks.iter().cloned().zip(items(entrant, "entries").map(Value::take));
        let entries = Value::Object(entries.collect());
        put(entrant, "entries", entries);
    }
    plan
}

/// Wraps the warnings and causes of formats 1 and 2 as remarks, and adds each record's key.
fn with_values_for_text(entrant: &mut Value, tasks: &[String], format: u32) {
    let (id, group) = (text(&entrant["id"]).to_owned(), text(&entrant["group"]).to_owned());
    let contestant_id = if group.is_empty() { id } else { format!("{group}/{id}") };
    for (entry, task) in items(entrant, "entries").zip(tasks) {
        put(
            entry,
            "key",
            if format == 1 { contestant_id.clone() } else { format!("{contestant_id}\0{task}") }
                .into(),
        );
        if let Value::String(warning) = take(entry, "warning") {
            put(entry, "warnings", json!([{ "text": warning }]));
        }
        if let Value::Number(score) = take(entry, "earlier_score") {
            put(entry, "earlier", json!({ "score": score, "had_source": true }));
        }
        if entry["state"] == "no-source" {
            put(entry, "cause", json!({ "text": entry["cause"] }));
        }
    }
}

/// Format 1 had one task, and each entrant was its own entry.
fn with_a_list_of_tasks(plan: &mut Value) {
    let (conditions, subtasks) = (take(plan, "conditions"), take(plan, "subtasks"));
    let task = json!({ "name": conditions["rules"]["name"], "title": plan["title"], "conditions": conditions, "subtasks": subtasks });
    put(plan, "tasks", json!([task]));
    put(plan, "left_out", json!([]));
    for entrant in items(plan, "entrants") {
        put(entrant, "entries", json!([entrant]));
    }
}

pub fn record(mut record: Value, format: u32) -> Value {
    if format >= 3 {
        return record;
    }
    let mut explanations = take(&mut record, "explanations");
    put(&mut record, "is_explained", explanations.is_array().into());
    let mut findings = Vec::new();
    if let Some(cause) = shared_cause(&record["outcomes"]) {
        findings.push(json!({ "diagnosis": { "stored-note": printable(cause) } }));
    }
    for explanation in explanations.as_array_mut().into_iter().flatten() {
        let (kind, text) = (take(explanation, "kind"), take(explanation, "text"));
        put(explanation, "diagnosis", json!({ "stored": { "kind": kind, "text": text } }));
        findings.push(explanation.take());
    }
    put(&mut record, "findings", findings.into());
    record
}

/// The cause that most failed points had, if none had another. Old releases made it the entry's note.
fn shared_cause(outcomes: &Value) -> Option<&str> {
    let failed = outcomes.as_object()?.values().filter(|outcome| outcome["verdict"] != "AC");
    let causes: Vec<&str> =
        failed.clone().filter_map(|outcome| outcome["cause"].as_str()).collect();
    let first = *causes.first()?;
    (2 * causes.len() > failed.count() && causes.iter().all(|cause| *cause == first))
        .then_some(first)
}
