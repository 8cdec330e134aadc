//! Merging stored results into one ranking.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use anyhow::{Context, Result, bail, ensure};
use serde::Serialize;

use super::store::{Conditions, Entrant, Plan, Record, State, Store};
use crate::judging::{Marks, Scorecard, Verdict};
use crate::problem::Subtask;
use crate::text::natural_key;

const JSON_FORMAT: u32 = 1;

#[derive(Serialize)]
pub struct Ranking {
    format: u32,
    pub title: String,
    pub max_score: Marks,
    pub conditions: Conditions,
    pub subtasks: Vec<Subtask>,
    /// Shards, as `K/N`, whose contestants are not here.
    pub missing_shards: Vec<String>,
    pub contestants: Vec<Standing>,
}

#[derive(Serialize)]
pub struct Standing {
    pub rank: usize,
    pub id: String,
    pub name: String,
    pub status: Status,
    /// Why there is no score, if there is none.
    pub note: String,
    pub source: String,
    pub language: String,
    pub compiler_message: String,
    #[serde(flatten)]
    pub card: Scorecard,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Judged,
    Absent,
    NoSource,
    NotJudged,
}

impl Ranking {
    pub fn merge(runs: &[(&Store, Plan)]) -> Result<Self> {
        let (first_store, first) = runs.first().context("there are no results")?;
        let mut entrants: BTreeMap<&str, (&Store, &Entrant)> = BTreeMap::new();
        for (store, plan) in runs {
            if let Some(difference) = difference(first, plan) {
                let (one, other) = (first_store.folder.display(), store.folder.display());
                bail!(
                    "{one} (shard {}) and {other} (shard {}) were judged with different {difference}; judge them again alike",
                    first.shard,
                    plan.shard
                );
            }
            for entrant in &plan.entrants {
                match entrants.entry(&entrant.id) {
                    Entry::Vacant(place) => _ = place.insert((store, entrant)),
                    Entry::Occupied(known) if known.get().1 == entrant => {}
                    // One roster may serve several rooms, and lists the others' contestants as absent.
                    Entry::Occupied(_) if entrant.state == State::Absent => {}
                    Entry::Occupied(mut known) => {
                        let (other_store, other) = known.insert((store, entrant));
                        let (one, two) = (other_store.folder.display(), store.folder.display());
                        ensure!(
                            other.state == State::Absent,
                            "{one} and {two} hold different results for {}",
                            entrant.id
                        );
                    }
                }
            }
        }
        let standings = entrants
            .into_values()
            .map(|(store, entrant)| standing(store, entrant, &first.subtasks));
        Ok(Self {
            format: JSON_FORMAT,
            title: first.title.clone(),
            max_score: Scorecard::new(&first.subtasks, &BTreeMap::new()).max_score,
            conditions: first.conditions.clone(),
            subtasks: first.subtasks.clone(),
            missing_shards: missing_shards(runs),
            contestants: ranked(standings.collect()),
        })
    }

    pub fn not_judged(&self) -> impl Iterator<Item = &Standing> {
        self.contestants.iter().filter(|standing| standing.status == Status::NotJudged)
    }

    pub fn has_names(&self) -> bool {
        self.contestants.iter().any(|standing| !standing.name.is_empty())
    }
}

fn difference(one: &Plan, other: &Plan) -> Option<&'static str> {
    let (a, b) = (&one.conditions, &other.conditions);
    let checks = [
        (a.data_sha256 != b.data_sha256, "data"),
        (a.rules.limits != b.rules.limits, "limits"),
        (a.rules != b.rules, "problem names, --io modes or confinement"),
        (a.languages_sha256 != b.languages_sha256, "compiler flags"),
        (a.judge_version != b.judge_version, "versions of the judge"),
        (one.subtasks != other.subtasks, "subtasks or marks"),
    ];
    checks.into_iter().find_map(|(differs, what)| differs.then_some(what))
}

/// Each split of each field of contestants must be there in full.
fn missing_shards(runs: &[(&Store, Plan)]) -> Vec<String> {
    let mut splits: BTreeMap<(&str, u32), Vec<u32>> = BTreeMap::new();
    for (_, plan) in runs {
        splits.entry((&plan.field_sha256, plan.shard.count)).or_default().push(plan.shard.index);
    }
    let missing = splits.iter().flat_map(|((_, count), present)| {
        (1..=*count)
            .filter(|index| !present.contains(index))
            .map(move |index| format!("{index}/{count}"))
    });
    missing.collect()
}

fn standing(store: &Store, entrant: &Entrant, subtasks: &[Subtask]) -> Standing {
    let without = |status: Status, note: String| (status, note, Record::default());
    let (status, note, record) = match &entrant.state {
        State::Submitted { fingerprint } => match store.record(&entrant.id, fingerprint) {
            Ok(record) => {
                let has_failed =
                    record.outcomes.values().any(|outcome| outcome.verdict == Verdict::CE);
                (Status::Judged, if has_failed { "compile error" } else { "" }.to_owned(), record)
            }
            Err(error) => without(Status::NotJudged, format!("not judged yet: {error:#}")),
        },
        State::Absent => without(Status::Absent, "absent".to_owned()),
        State::NoSource { cause } => without(Status::NoSource, cause.clone()),
        State::NotJudged { cause } => without(Status::NotJudged, format!("not judged: {cause}")),
    };
    Standing {
        rank: 0,
        id: entrant.id.clone(),
        name: entrant.name.clone(),
        status,
        note,
        source: entrant.source.clone(),
        card: Scorecard::new(subtasks, &record.outcomes),
        language: record.language,
        compiler_message: record.compiler_message,
    }
}

/// Ties share a rank, and the next rank skips past them.
fn ranked(mut standings: Vec<Standing>) -> Vec<Standing> {
    standings
        .sort_by_cached_key(|standing| (Reverse(standing.card.score), natural_key(&standing.id)));
    let mut rank = 1;
    for tie in standings.chunk_by_mut(|a, b| a.card.score == b.card.score) {
        tie.iter_mut().for_each(|standing| standing.rank = rank);
        rank += tie.len();
    }
    standings
}
