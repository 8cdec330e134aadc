//! Laying out a `problem.toml` as a person would write it.

use anyhow::Result;
use toml_edit::Item;

use crate::problem::Description;

/// These get a heading of their own. Any other table is short, and stays on one line.
const SECTIONS: [&str; 8] = [
    "constraints",
    "limits",
    "languages",
    "submission_languages",
    "aims",
    "inputs",
    "generators",
    "samples",
];
const COMPARE_HINT: &str = r#"  # or "tokens", "reals"; or instead: checker = { source = "chk.cpp", protocol = "testlib" }"#;
const SUBTASK_HINT: &str = "\n# For an all-or-nothing subtask, give its points a [[subtask]] of their own, with rule = \"min\".\n";

pub fn to_text(description: &Description) -> Result<String> {
    let mut document = toml_edit::ser::to_document(description)?;
    for (key, item) in document.iter_mut() {
        let inline = std::mem::take(item);
        *item = match key.get() {
            "subtask" | "program" => {
                inline.into_array_of_tables().map_or_else(|same| same, Item::ArrayOfTables)
            }
            name if SECTIONS.contains(&name) => {
                inline.into_table().map_or_else(|same| same, Item::Table)
            }
            _ => inline,
        };
    }
    if let Some(compare) = document.get_mut("compare").and_then(Item::as_value_mut) {
        compare.decor_mut().set_suffix(COMPARE_HINT);
    }
    let subtasks = document.get_mut("subtask").and_then(Item::as_array_of_tables_mut);
    if let Some(first) = subtasks.and_then(|tables| tables.get_mut(0)) {
        first.decor_mut().set_prefix(SUBTASK_HINT);
    }
    Ok(document.to_string())
}
