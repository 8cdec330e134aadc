//! The table of a task's subtasks.

use askama::Template;
use toml::Value;

use crate::message::Message;
use crate::problem::{Subtask, Task, list_points};
use crate::report::words::subtask_terms;

#[derive(Template)]
#[template(path = "paper_subtasks.html")]
pub struct SubtaskTable {
    rows: Vec<Row>,
    has_constraints: bool,
}

struct Row {
    name: String,
    points: String,
    marks: f64,
    /// Such as "all or nothing".
    terms: Message,
    constraints: Vec<String>,
}

impl SubtaskTable {
    /// `None` if a table would say no more than the cover does.
    pub fn of(task: &Task) -> Option<Self> {
        let mut rows = Vec::new();
        for (index, subtask) in task.subtasks.iter().enumerate() {
            let keys = task.description.subtask.get(index);
            rows.push(Row::new(subtask, keys.and_then(|keys| keys.constraints.as_ref())));
        }
        let has_constraints = rows.iter().any(|row| !row.constraints.is_empty());
        let are_alike = rows.iter().all(|row| row.terms.is_empty() && row.marks == rows[0].marks);
        let is_one_for_each_point = rows.len() == task.point_count();
        if !has_constraints && are_alike && (rows.len() == 1 || is_one_for_each_point) {
            return None;
        }
        Some(Self { rows, has_constraints })
    }

    /// A subtask that has no name of its own is called by its points.
    fn has_names(&self) -> bool {
        self.rows.iter().any(|row| row.name != row.points)
    }
}

impl Row {
    fn new(subtask: &Subtask, constraints: Option<&Value>) -> Self {
        let table = constraints.and_then(Value::as_table).into_iter().flatten();
        Self {
            name: subtask.name.clone(),
            points: list_points(&subtask.points),
            marks: (subtask.marks * 100.0).round() / 100.0,
            terms: subtask_terms(subtask),
            constraints: table.map(|(name, value)| constraint(name, value)).collect(),
        }
    }
}

/// `n = { max = 1000 }` becomes `n ≤ 1000`.
fn constraint(name: &str, value: &Value) -> String {
    match (value.get("min").map(shown), value.get("max").map(shown)) {
        (Some(min), Some(max)) => format!("{min} ≤ {name} ≤ {max}"),
        (Some(min), None) => format!("{name} ≥ {min}"),
        (None, Some(max)) => format!("{name} ≤ {max}"),
        (None, None) if shown(value).contains(['=', '<', '>']) => shown(value),
        (None, None) => format!("{name} = {}", shown(value)),
    }
}

fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Float(number) => number.to_string(),
        other => other.to_string(),
    }
}
