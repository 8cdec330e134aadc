//! `ranking.json`, in its shapes for one task and for several.

use std::io::Write;

use anyhow::Result;
use serde::Serialize;

use crate::contest::entries::Who;
use crate::contest::plan::Conditions;
use crate::contest::ranking::{EntryResult, Ranking, max_score};
use crate::judging::Marks;
use crate::problem::{LeftOut, Subtask};

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Json<'a, Tasks, Contestants> {
    format: u32,
    title: &'a str,
    max_score: Marks,
    #[serde(flatten)]
    tasks: Tasks,
    missing_shards: &'a [String],
    contestants: Contestants,
}

#[derive(Serialize)]
struct Terms<'a> {
    conditions: &'a Conditions,
    subtasks: &'a [Subtask],
}

#[derive(Serialize)]
struct SeveralTasks<'a> {
    tasks: Vec<NamedTask<'a>>,
    left_out: &'a [LeftOut],
}

#[derive(Serialize)]
struct NamedTask<'a> {
    name: &'a str,
    title: &'a str,
    max_score: Marks,
    #[serde(flatten)]
    terms: Terms<'a>,
}

#[derive(Serialize)]
struct OneTaskStanding<'a> {
    rank: usize,
    #[serde(flatten)]
    who: &'a Who,
    name: &'a str,
    #[serde(flatten)]
    entry: &'a EntryResult,
}

pub fn write(ranking: &Ranking, file: &mut dyn Write) -> Result<()> {
    let tasks = ranking.tasks.iter().map(|task| NamedTask {
        name: &task.name,
        title: &task.title,
        max_score: max_score(task),
        terms: Terms { conditions: &task.conditions, subtasks: &task.subtasks },
    });
    let tasks: Vec<NamedTask<'_>> = tasks.collect();
    if !ranking.has_one_task() {
        return write_with(
            ranking,
            SeveralTasks { tasks, left_out: &ranking.left_out },
            &ranking.contestants,
            file,
        );
    }
    let contestants = ranking.contestants.iter().map(|it| OneTaskStanding {
        rank: it.rank,
        who: &it.who,
        name: &it.name,
        entry: &it.tasks[0].entry,
    });
    write_with(ranking, &tasks[0].terms, contestants.collect::<Vec<_>>(), file)
}

fn write_with(
    ranking: &Ranking,
    tasks: impl Serialize,
    contestants: impl Serialize,
    file: &mut dyn Write,
) -> Result<()> {
    let Ranking { title, max_score, missing_shards, .. } = ranking;
    let json =
        Json { format: FORMAT, title, max_score: *max_score, tasks, missing_shards, contestants };
    Ok(serde_json::to_writer_pretty(file, &json)?)
}
