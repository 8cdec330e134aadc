//! Plans in format 1, which had one task. Its records need no change.

use serde::Deserialize;

use super::entries::Who;
use super::plan::{self, Conditions, Entry, PlannedTask};
use super::shard::Shard;
use crate::problem::Subtask;
use crate::problem::data::Labels;

#[derive(Deserialize)]
pub struct Plan {
    title: String,
    conditions: Conditions,
    subtasks: Vec<Subtask>,
    shard: Shard,
    field_sha256: String,
    entrants: Vec<Entrant>,
}

#[derive(Deserialize)]
struct Entrant {
    id: String,
    name: String,
    #[serde(flatten)]
    entry: Entry,
}

impl From<Plan> for plan::Plan {
    fn from(Plan { title, conditions, subtasks, shard, field_sha256, entrants }: Plan) -> Self {
        let name = conditions.rules.name.clone();
        let task =
            PlannedTask { name, title: title.clone(), conditions, subtasks, labels: Labels::new() };
        let entrants = entrants.into_iter().map(|Entrant { id, name, entry }| plan::Entrant {
            who: Who { id, group: String::new() },
            name,
            listed_as: None,
            entries: vec![entry],
        });
        Self {
            title,
            tasks: vec![task],
            left_out: Vec::new(),
            shard,
            field_sha256,
            entrants: entrants.collect(),
            is_format_1: true,
        }
    }
}
