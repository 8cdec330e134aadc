//! One ranking, made from stored results.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Serialize;

use super::entries::Who;
use super::merge::{self, Run};
use super::plan::{Entrant, Entry, PlannedTask, Record, State};
use crate::judging::explain::Explanation;
use crate::judging::{Marks, Outcome, Scorecard, Verdict};
use crate::problem::LeftOut;
use crate::text::natural_key;
use std::path::PathBuf;

pub struct Ranking {
    pub title: String,
    pub max_score: Marks,
    pub tasks: Vec<PlannedTask>,
    pub left_out: Vec<LeftOut>,
    /// Shards, as `K/N`, whose contestants are not here.
    pub missing_shards: Vec<String>,
    pub contestants: Vec<Standing>,
}

#[derive(Serialize)]
pub struct Standing {
    pub rank: usize,
    #[serde(flatten)]
    pub who: Who,
    pub name: String,
    pub status: Status,
    /// The notes of all tasks.
    pub note: String,
    pub score: Marks,
    pub max_score: Marks,
    pub tasks: Vec<TaskResult>,
}

#[derive(Serialize)]
pub struct TaskResult {
    pub name: String,
    #[serde(flatten)]
    pub entry: EntryResult,
}

#[derive(Serialize)]
pub struct EntryResult {
    pub status: Status,
    /// Why there is no score, or what else a coach should know.
    pub note: String,
    pub source: String,
    pub language: String,
    pub compiler_message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earlier_score: Option<Marks>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub explanations: Vec<Explanation>,
    /// Where its source can be fetched for a handout.
    #[serde(skip)]
    pub record_path: PathBuf,
    #[serde(flatten)]
    pub card: Scorecard,
}

/// In the order in which one task's status decides a contestant's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    NotJudged,
    Judged,
    NoSource,
    Absent,
}

impl Ranking {
    pub fn merge(runs: &[Run<'_>]) -> Result<Self> {
        let (_, first) = runs
            .first()
            .filter(|(_, plan)| !plan.tasks.is_empty())
            .context("there are no results")?;
        let standings =
            merge::entrants(runs)?.into_iter().map(|(run, entrant)| standing(run, entrant));
        Ok(Self {
            title: first.title.clone(),
            max_score: first.tasks.iter().map(max_score).sum(),
            tasks: first.tasks.clone(),
            left_out: first.left_out.clone(),
            missing_shards: merge::missing_shards(runs),
            contestants: ranked(standings.collect()),
        })
    }

    /// Whether it has the shape of a ranking of one problem.
    pub fn has_one_task(&self) -> bool {
        self.tasks.len() + self.left_out.len() == 1
    }

    /// One line for each cause, with the entries that it kept from being judged.
    pub fn failures(&self) -> Vec<String> {
        let mut by_cause: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for standing in &self.contestants {
            for task in standing.tasks.iter().filter(|task| task.entry.status == Status::NotJudged)
            {
                let which =
                    if self.has_one_task() { String::new() } else { format!(" ({})", task.name) };
                by_cause
                    .entry(&task.entry.note)
                    .or_default()
                    .push(format!("{}{which}", standing.who));
            }
        }
        by_cause
            .iter()
            .map(|(cause, entries)| format!("{}: {cause}", crate::text::brief_list(entries, 5)))
            .collect()
    }

    pub fn has_names(&self) -> bool {
        self.contestants.iter().any(|standing| !standing.name.is_empty())
    }

    pub fn has_groups(&self) -> bool {
        self.contestants.iter().any(|standing| !standing.who.group.is_empty())
    }
}

pub fn max_score(task: &PlannedTask) -> Marks {
    Scorecard::new(&task.subtasks, &BTreeMap::new()).max_score
}

fn standing(run: &Run<'_>, entrant: &Entrant) -> Standing {
    let plan = &run.1;
    let tasks = plan.tasks.iter().zip(&entrant.entries).map(|(task, entry)| TaskResult {
        name: task.name.clone(),
        entry: entry_result(run, &entrant.who, task, entry),
    });
    let tasks: Vec<TaskResult> = tasks.collect();
    let note = match &tasks[..] {
        [first, rest @ ..]
            if rest.iter().all(|task| task.entry.note == first.entry.note)
                && (!rest.is_empty() || plan.left_out.is_empty()) =>
        {
            first.entry.note.clone()
        }
        _ => {
            let noted = tasks.iter().filter(|task| !task.entry.note.is_empty());
            noted
                .map(|task| format!("{}: {}", task.name, task.entry.note))
                .collect::<Vec<_>>()
                .join("; ")
        }
    };
    Standing {
        rank: 0,
        who: entrant.who.clone(),
        name: entrant.name.clone(),
        status: tasks.iter().map(|task| task.entry.status).min().unwrap_or(Status::Absent),
        note,
        score: tasks.iter().map(|task| task.entry.card.score).sum(),
        max_score: tasks.iter().map(|task| task.entry.card.max_score).sum(),
        tasks,
    }
}

fn entry_result(
    (store, plan): &Run<'_>,
    who: &Who,
    task: &PlannedTask,
    entry: &Entry,
) -> EntryResult {
    let without = |status: Status, note: String| (status, note, Record::default());
    let filed_under = (!plan.is_format_1).then_some(task.name.as_str());
    let (status, note, record) = match &entry.state {
        State::Submitted { fingerprint } => match store.record(who, filed_under, fingerprint) {
            Ok(record) => (Status::Judged, shared_cause(&record.outcomes), record),
            Err(error) => {
                without(Status::NotJudged, format!("not judged yet: {}", error.root_cause()))
            }
        },
        State::Absent => without(Status::Absent, "absent".to_owned()),
        State::NoSource { cause } => without(Status::NoSource, cause.clone()),
        State::NotJudged { cause } => without(Status::NotJudged, format!("not judged: {cause}")),
    };
    let notes: Vec<&str> =
        [note.as_str(), &entry.warning].into_iter().filter(|note| !note.is_empty()).collect();
    EntryResult {
        status,
        note: notes.join("; "),
        source: entry.source.clone(),
        earlier_score: entry.earlier_score.map(Marks::round),
        card: Scorecard::new(&task.subtasks, &record.outcomes).labelled(&task.labels),
        explanations: record
            .explanations
            .into_iter()
            .flatten()
            .map(|it| it.in_file(&entry.source))
            .collect(),
        record_path: store.record_path(who, filed_under),
        language: record.language,
        compiler_message: record.compiler_message,
    }
}

/// What all the failed points have in common, if anything.
fn shared_cause(outcomes: &BTreeMap<u32, Outcome>) -> String {
    let failed: Vec<&Outcome> =
        outcomes.values().filter(|outcome| outcome.verdict != Verdict::AC).collect();
    // A program that lacks its input may crash or spin before it shows the cause.
    let telling: Vec<&str> = failed
        .iter()
        .map(|outcome| outcome.cause.as_str())
        .filter(|cause| !cause.is_empty())
        .collect();
    match telling.first() {
        _ if failed.iter().any(|outcome| outcome.verdict == Verdict::CE) => "compile error",
        Some(cause)
            if 2 * telling.len() > failed.len() && telling.iter().all(|other| other == cause) =>
        {
            cause
        }
        _ => "",
    }
    .to_owned()
}

fn ranked(mut standings: Vec<Standing>) -> Vec<Standing> {
    standings.sort_by_cached_key(|it| {
        (Reverse(it.score), natural_key(&it.who.id), natural_key(&it.who.group))
    });
    let ranks = ranks(&standings.iter().map(|standing| standing.score).collect::<Vec<_>>());
    standings.iter_mut().zip(ranks).for_each(|(standing, rank)| standing.rank = rank);
    standings
}

/// Ties share a rank, and the next rank skips past them.
pub fn ranks(scores: &[Marks]) -> Vec<usize> {
    let mut descending = scores.to_vec();
    descending.sort_by_key(|score| Reverse(*score));
    scores.iter().map(|score| 1 + descending.partition_point(|other| other > score)).collect()
}
