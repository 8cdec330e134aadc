//! One ranking, made from stored results.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use serde::Serialize;

use super::merge::{self, Run};
use super::plan::{Entrant, Entry, PlannedTask, Record, State};
use super::store::Store;
use crate::discover::LeftOut;
use crate::discover::class::ContestantId;
use crate::discover::class::remark::Remark;
use crate::explain::Finding;
use crate::formats::reading::Earlier;
use crate::judging::checks::{self, Results};
use crate::judging::{Cause, Marks, Scorecard};
use crate::message::Message;
use crate::notice::Notice;
use crate::text::natural_key;

pub struct Ranking {
    pub title: String,
    pub max_score: Marks,
    pub tasks: Vec<Arc<PlannedTask>>,
    pub left_out: Vec<LeftOut>,
    /// `None` for results of a release that kept none.
    pub notices: Option<Vec<Notice>>,
    /// Shards, as `K/N`, whose contestants are not here.
    pub missing_shards: Vec<String>,
    /// Those who have a rank come first.
    pub contestants: Vec<Standing>,
}

pub struct Standing {
    pub rank: Option<usize>,
    pub who: ContestantId,
    pub name: String,
    pub is_reference: bool,
    pub status: Status,
    /// The marks that are known.
    pub score: Marks,
    /// In the order in which the tasks are shown.
    pub entries: Vec<EntryResult>,
}

pub struct EntryResult {
    pub task: Arc<PlannedTask>,
    pub status: Status,
    /// Why there is no score, or what else a coach should know.
    pub remarks: Vec<Remark>,
    pub source: String,
    pub language: String,
    pub compiler_message: String,
    pub earlier: Option<Earlier>,
    pub findings: Vec<Finding>,
    pub is_explained: bool,
    /// Where its source can be fetched for a handout.
    pub record_path: PathBuf,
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
            .context(message!("there are no results", "没有评测结果"))?;
        let tasks: Vec<Arc<PlannedTask>> = first.tasks.iter().cloned().map(Arc::new).collect();
        let entrants = merge::entrants(runs)?.into_iter();
        let standings = entrants.map(|((store, _), entrant)| standing(store, &tasks, entrant));
        let mut contestants: Vec<Standing> = standings.collect();
        contestants.sort_by_cached_key(|standing| {
            (
                standing.status == Status::NotJudged,
                standing.is_reference,
                Reverse(standing.score),
                natural_key(&standing.who.id),
                natural_key(&standing.who.group),
            )
        });
        let scores = contestants
            .iter()
            .map(|standing| standing.counts(standing.status).then_some(standing.score));
        for (rank, standing) in ranks(scores.collect()).into_iter().zip(&mut contestants) {
            standing.rank = rank;
        }
        let mut notices = merge::notices(runs);
        if let Some(notices) = &mut notices {
            notices.extend(tasks.iter().flat_map(|task| doubts(task, &contestants)));
        }
        Ok(Self {
            title: first.title.clone(),
            max_score: first.tasks.iter().map(max_score).sum(),
            tasks,
            left_out: first.left_out.clone(),
            notices,
            missing_shards: merge::missing_shards(runs),
            contestants,
        })
    }

    pub fn notices(&self) -> &[Notice] {
        self.notices.as_deref().unwrap_or_default()
    }

    /// Several tasks that nobody gave a title have only their names for one.
    pub fn is_untitled(&self) -> bool {
        let is_a_task = |part: &str| {
            self.tasks.iter().any(|task| task.name == part || task.title == part)
                || self.left_out.iter().any(|task| task.name == part)
        };
        self.title.is_empty() || !self.has_one_task() && self.title.split(", ").all(is_a_task)
    }

    /// Whether it has the shape of a ranking of one problem.
    pub fn has_one_task(&self) -> bool {
        self.tasks.len() + self.left_out.len() == 1
    }

    /// Their names in order, where there are several and every task has one.
    pub fn days(&self) -> Vec<&str> {
        let days: Option<Vec<&str>> = self.tasks.iter().map(|task| task.day.as_deref()).collect();
        let mut days = days.unwrap_or_default();
        days.sort_by_key(|day| (natural_key(day), *day));
        days.dedup();
        if days.len() > 1 { days } else { Vec::new() }
    }

    pub fn has_names(&self) -> bool {
        self.contestants.iter().any(|standing| !standing.name.is_empty())
    }

    pub fn has_groups(&self) -> bool {
        self.contestants.iter().any(|standing| !standing.who.group.is_empty())
    }
}

impl EntryResult {
    pub fn earlier_score(&self) -> Option<Marks> {
        self.earlier.map(|earlier| Marks::round(earlier.score))
    }
}

impl Standing {
    /// The status and the marks of one day's tasks.
    pub fn subtotal(&self, day: &str) -> (Status, Marks) {
        let entries = self.entries.iter().filter(|entry| entry.task.day.as_deref() == Some(day));
        let status = entries.clone().map(|entry| entry.status).min().unwrap_or(Status::Absent);
        (status, entries.map(|entry| entry.card.score).sum())
    }

    /// Whether a result of theirs with this status has a rank.
    pub fn counts(&self, status: Status) -> bool {
        !self.is_reference && status != Status::NotJudged
    }
}

/// They come from the stored verdicts, so that merged shards raise what one run would.
fn doubts(task: &Arc<PlannedTask>, contestants: &[Standing]) -> Vec<Notice> {
    let entries = contestants.iter().flat_map(|standing| &standing.entries);
    checks::after_judging(&Results {
        task: &task.name,
        limits: task.conditions.rules.limits,
        assumed: task.assumed,
        cards: entries
            .filter(|entry| Arc::ptr_eq(&entry.task, task))
            .map(|entry| &entry.card)
            .collect(),
    })
}

pub fn max_score(task: &PlannedTask) -> Marks {
    Scorecard::new(&task.subtasks, &BTreeMap::new()).max_score
}

fn standing(store: &Store, tasks: &[Arc<PlannedTask>], entrant: &Entrant) -> Standing {
    let entries = tasks.iter().map(|task| entry_result(store, task, &entrant.entries[&task.name]));
    let entries: Vec<EntryResult> = entries.collect();
    Standing {
        rank: None,
        who: entrant.who.clone(),
        name: entrant.name.clone(),
        is_reference: entrant.is_reference,
        status: entries.iter().map(|entry| entry.status).min().unwrap_or(Status::Absent),
        score: entries.iter().map(|entry| entry.card.score).sum(),
        entries,
    }
}

fn entry_result(store: &Store, task: &Arc<PlannedTask>, entry: &Entry) -> EntryResult {
    let without = |status: Status, remark: Remark| (status, Some(remark), Record::default());
    let mut record_path = PathBuf::new();
    let (status, remark, record) = match &entry.state {
        State::Submitted { fingerprint, key } => {
            record_path = store.record_path(key);
            match store
                .record(key, fingerprint)
                .map(|it| (it.lacking_point(&task.subtasks, true), it))
            {
                Ok((None, record)) => (Status::Judged, None, record),
                Ok((Some(id), record)) => {
                    let remark = match record.unjudged.get(&id) {
                        Some(cause) => Remark::NotJudged(message!(
                            "point {id}: {cause}",
                            "测试点 {id}：{cause}"
                        )),
                        None => Remark::NotJudgedYet(message!(
                            "the stored result lacks point {id}",
                            "保存的结果缺少测试点 {id}"
                        )),
                    };
                    (Status::NotJudged, Some(remark), record)
                }
                Err(error) => without(
                    Status::NotJudged,
                    Remark::NotJudgedYet(Message::of_cause(error.root_cause())),
                ),
            }
        }
        State::Absent => without(Status::Absent, Remark::Absent),
        State::NoSource { cause } => without(Status::NoSource, cause.clone()),
        State::NotJudged { cause } => without(Status::NotJudged, Remark::NotJudged(cause.clone())),
    };
    let wrong_case =
        record.outcomes.values().flat_map(|it| &it.causes).find_map(|cause| match cause {
            Cause::WrongCase { used, right } => {
                Some(Remark::OpensInWrongCase { used: used.clone(), right: right.clone() })
            }
            _ => None,
        });
    EntryResult {
        task: task.clone(),
        status,
        remarks: remark
            .into_iter()
            .chain(entry.warnings.iter().cloned())
            .chain(wrong_case)
            .collect(),
        source: entry.source.clone(),
        earlier: entry.earlier,
        card: Scorecard::new(&task.subtasks, &record.outcomes).labelled(&task.labels),
        findings: record.findings,
        is_explained: record.is_explained,
        record_path,
        language: record.language,
        compiler_message: record.compiler_message,
    }
}

/// Ties share a rank, and the next rank skips past them.
pub fn ranks(scores: Vec<Option<Marks>>) -> Vec<Option<usize>> {
    let mut descending: Vec<Marks> = scores.iter().flatten().copied().collect();
    descending.sort_by_key(|score| Reverse(*score));
    scores
        .into_iter()
        .map(|score| score.map(|own| 1 + descending.partition_point(|other| *other > own)))
        .collect()
}
