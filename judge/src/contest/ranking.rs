//! One ranking, made from stored results.
//!
//! A [`Ranking`] has a [`RankedContestant`] for each row, with an [`EntryResult`] for each task. Scores
//! are computed here from the stored verdicts. An entry that the judge failed on has the [`Status`]
//! `NotJudged`, and its contestant gets no rank, so a fault of the machine never passes for a 0.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use serde::Serialize;

use super::corrections::Corrections;
use super::merge;
use super::plan::{Appeal, Change, Entrant, Entry, Plan, PlannedTask, Record, Rejudging, State};
use super::store::{Run, Store, TESTS_FOLDER};
use crate::discover::LeftOut;
use crate::discover::class::ContestantId;
use crate::discover::class::remark::Remark;
use crate::explain::Finding;
use crate::files::sha256;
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
    pub contestants: Vec<RankedContestant>,
    /// The latest run's local date and time. These three are `None` for results of an earlier release.
    pub judged_at: Option<String>,
    pub strict_names: Option<bool>,
    /// Since the last ranking in the same folder.
    pub changes: Option<Vec<Change>>,
    pub rejudgings: Vec<Rejudging>,
    /// Whether any corrections have been judged.
    pub has_corrections: bool,
    pub hides_data: bool,
}

pub struct RankedContestant {
    pub rank: Option<usize>,
    pub contestant_id: ContestantId,
    pub name: String,
    pub is_reference: bool,
    pub status: Status,
    /// The sum of the marks that are known.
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
    /// Empty if no source is stored.
    pub source_sha256: String,
    /// What was judged.
    pub card: Scorecard,
    pub appeal: Option<Appeal>,
    /// The marks that count: those of the appeal, or else those of the card.
    pub score: Marks,
    /// The score of the best correction.
    pub correction: Option<Marks>,
    /// False if no point was judged, or if `--hide-data` was given to `judge contest` or to `judge report`.
    pub may_quote_tests: bool,
    /// `None` if the data is hidden.
    pub failed_test: Option<FailedTest>,
}

/// The smallest test that an entry fails, with the paths of its copies in the store.
pub struct FailedTest {
    pub id: u32,
    pub input: PathBuf,
    pub answer: PathBuf,
}

/// A contestant's status is the least of their entries', so one unjudged entry decides it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    NotJudged,
    Judged,
    NoSource,
    Absent,
}

impl Ranking {
    /// Ranks the contestants of one or more runs.
    pub fn merge(runs: &[Run<'_>]) -> Result<Self> {
        let (_, first) = runs
            .first()
            .filter(|(_, plan)| !plan.tasks.is_empty())
            .context(message!("there are no results", "没有评测结果"))?;
        let tasks: Vec<Arc<PlannedTask>> = merge::tasks(runs).into_iter().map(Arc::new).collect();
        let mut corrections = BTreeMap::new();
        for (store, _) in runs {
            corrections.insert(&store.folder, Corrections::load(store)?);
        }
        let mut contestants = Vec::new();
        for ((store, _), entrant) in merge::entrants(runs)? {
            let mut contestant = contestant(store, &tasks, entrant);
            if let Some(corrections) = &corrections[&store.folder] {
                for entry in &mut contestant.entries {
                    entry.correction = corrections.score(&entrant.contestant_id, &entry.task.name);
                }
            }
            contestants.push(contestant);
        }
        contestants.sort_by_cached_key(|contestant| {
            (
                contestant.status == Status::NotJudged,
                contestant.is_reference,
                Reverse(contestant.score),
                natural_key(&contestant.contestant_id.id),
                natural_key(&contestant.contestant_id.group),
            )
        });
        let scores = contestants
            .iter()
            .map(|contestant| contestant.counts(contestant.status).then_some(contestant.score));
        for (rank, contestant) in ranks(scores.collect()).into_iter().zip(&mut contestants) {
            contestant.rank = rank;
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
            judged_at: runs.iter().filter_map(|(_, plan)| plan.judged_at.clone()).max(),
            strict_names: first.strict_names,
            changes: merge::changes(runs),
            rejudgings: merge::rejudgings(runs),
            has_corrections: corrections.values().any(Option::is_some),
            hides_data: runs.iter().any(|(store, _)| store.hides_data),
        })
    }

    /// Adds what was learnt by comparing this ranking with the last. It then is what merging `plan` gives.
    pub(super) fn take_history_of(&mut self, plan: &Plan, doubts: Vec<Notice>) {
        (self.changes, self.rejudgings) = (plan.changes.clone(), plan.rejudgings.clone());
        let stored = plan.notices.as_ref().map_or(0, Vec::len) - doubts.len();
        let notices = self.notices.get_or_insert_default();
        let at = stored.min(notices.len());
        notices.splice(at..at, doubts);
    }

    pub fn notices(&self) -> &[Notice] {
        self.notices.as_deref().unwrap_or_default()
    }

    /// A contest of several tasks that has no title is stored under its tasks' names: `sum, tree`.
    pub fn is_untitled(&self) -> bool {
        let is_a_task = |part: &str| {
            self.tasks.iter().any(|task| task.name == part || task.title == part)
                || self.left_out.iter().any(|task| task.name == part)
        };
        self.title.is_empty() || !self.has_one_task() && self.title.split(", ").all(is_a_task)
    }

    /// Whether it is shown as a ranking of one problem, with a column for each subtask.
    pub fn has_one_task(&self) -> bool {
        self.tasks.len() + self.left_out.len() == 1
    }

    /// The names of the days in order. It is empty unless there are several, and every task has one.
    pub fn days(&self) -> Vec<&str> {
        let days: Option<Vec<&str>> = self.tasks.iter().map(|task| task.day.as_deref()).collect();
        let mut days = days.unwrap_or_default();
        days.sort_by_key(|day| (natural_key(day), *day));
        days.dedup();
        if days.len() > 1 { days } else { Vec::new() }
    }

    pub fn has_names(&self) -> bool {
        self.contestants.iter().any(|contestant| !contestant.name.is_empty())
    }

    pub fn has_groups(&self) -> bool {
        self.contestants.iter().any(|contestant| !contestant.contestant_id.group.is_empty())
    }
}

impl EntryResult {
    /// The better of the exam's score and the best correction's.
    pub fn corrected_score(&self) -> Marks {
        self.correction.unwrap_or_default().max(self.score)
    }

    pub fn earlier_score(&self) -> Option<Marks> {
        self.earlier.map(|earlier| Marks::round(earlier.score))
    }
}

impl RankedContestant {
    pub fn corrected_score(&self) -> Marks {
        self.entries.iter().map(EntryResult::corrected_score).sum()
    }

    /// The status and the marks of one day's tasks.
    pub fn subtotal(&self, day: &str) -> (Status, Marks) {
        let entries = self.entries.iter().filter(|entry| entry.task.day.as_deref() == Some(day));
        let status = entries.clone().map(|entry| entry.status).min().unwrap_or(Status::Absent);
        (status, entries.map(|entry| entry.score).sum())
    }

    /// Whether a result of this contestant with this status is ranked.
    pub fn counts(&self, status: Status) -> bool {
        !self.is_reference && status != Status::NotJudged
    }
}

/// The doubts that the verdicts raise. They are found here and not while judging, so that merged
/// shards raise the same as one run would.
fn doubts(task: &Arc<PlannedTask>, contestants: &[RankedContestant]) -> Vec<Notice> {
    let entries = contestants.iter().flat_map(|contestant| &contestant.entries);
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

fn contestant(store: &Store, tasks: &[Arc<PlannedTask>], entrant: &Entrant) -> RankedContestant {
    let entries = tasks.iter().map(|task| entry_result(store, task, &entrant.entries[&task.name]));
    let entries: Vec<EntryResult> = entries.collect();
    RankedContestant {
        rank: None,
        contestant_id: entrant.contestant_id.clone(),
        name: entrant.name.clone(),
        is_reference: entrant.is_reference,
        status: entries.iter().map(|entry| entry.status).min().unwrap_or(Status::Absent),
        score: entries.iter().map(|entry| entry.score).sum(),
        entries,
    }
}

fn entry_result(store: &Store, task: &Arc<PlannedTask>, entry: &Entry) -> EntryResult {
    let mut record = Record::default();
    let mut record_path = PathBuf::new();
    let (mut status, reason) = match &entry.state {
        State::Absent => (Status::Absent, Some(Remark::Absent)),
        State::NoSource { cause } => (Status::NoSource, Some(cause.clone())),
        State::NotJudged { cause } => (Status::NotJudged, Some(Remark::NotJudged(cause.clone()))),
        State::Submitted { fingerprint, key } => {
            record_path = store.record_path(key);
            let reason = match store.record(key, fingerprint) {
                Ok(stored) => {
                    record = stored;
                    why_incomplete(&record, task)
                }
                Err(error) => Some(Remark::NotJudgedYet(Message::of_cause(error.root_cause()))),
            };
            (if reason.is_none() { Status::Judged } else { Status::NotJudged }, reason)
        }
    };
    let mut remarks = Vec::from_iter(reason);
    remarks.extend(entry.warnings.iter().cloned());
    remarks.extend(remark_on_letter_case(&record));
    let card = Scorecard::new(&task.subtasks, &record.outcomes).labelled(&task.labels);
    // An appeal may give marks for a source that was lost.
    if entry.appeal.is_some() && status != Status::NotJudged {
        status = Status::Judged;
    }
    let may_quote_tests = !record.hides_data && !record.outcomes.is_empty();
    let has_source = !record.source_text.is_empty();
    EntryResult {
        source_sha256: if has_source {
            sha256(record.source_text.as_bytes())
        } else {
            String::new()
        },
        appeal: entry.appeal.clone(),
        score: entry.appeal.as_ref().map_or(card.score, |appeal| Marks::round(appeal.score)),
        correction: None,
        may_quote_tests,
        failed_test: if may_quote_tests { failed_test(store, task, &card) } else { None },
        task: task.clone(),
        status,
        remarks,
        source: entry.source.clone(),
        earlier: entry.earlier,
        card,
        findings: record.findings,
        is_explained: record.is_explained,
        record_path,
        language: record.language,
        compiler_message: record.compiler_message,
    }
}

fn failed_test(store: &Store, task: &PlannedTask, card: &Scorecard) -> Option<FailedTest> {
    /// A larger test is of no use at a pupil's desk, and would be copied for each pupil.
    const MAX_INPUT_BYTES: u64 = 16 << 20;
    if card.has_not_compiled() {
        return None;
    }
    let failed = card.points.iter().filter(|point| point.outcome.credit() < 1.0);
    let sizes =
        failed.filter_map(|point| Some((task.points.get(&point.id)?.input_bytes, point.id)));
    let (_, id) = sizes.min().filter(|(bytes, _)| *bytes <= MAX_INPUT_BYTES)?;
    let stem = format!("{}-{id}", task.conditions.data_sha256.get(..16)?);
    let [input, answer] = ["in", "ans"]
        .map(|ending| store.folder.join(TESTS_FOLDER).join(format!("{stem}.{ending}")));
    Some(FailedTest { id, input, answer })
}

/// `None` if the record has every outcome that bears on the score.
fn why_incomplete(record: &Record, task: &PlannedTask) -> Option<Remark> {
    let id = record.lacking_point(&task.subtasks, true)?;
    Some(match record.unjudged.get(&id) {
        Some(cause) => Remark::NotJudged(message!("point {id}: {cause}", "测试点 {id}：{cause}")),
        None => Remark::NotJudgedYet(message!(
            "the stored result lacks point {id}",
            "保存的结果缺少测试点 {id}"
        )),
    })
}

/// A program that opens `Sum.in` is forgiven, but the coach should hear of it.
fn remark_on_letter_case(record: &Record) -> Option<Remark> {
    record.outcomes.values().flat_map(|outcome| &outcome.causes).find_map(|cause| match cause {
        Cause::WrongCase { used, right } => {
            Some(Remark::OpensInWrongCase { used: used.clone(), right: right.clone() })
        }
        _ => None,
    })
}

/// The rank of each score that has one. Ties share a rank: 100, 100, 90 rank as 1, 1, 3.
pub fn ranks(scores: Vec<Option<Marks>>) -> Vec<Option<usize>> {
    let mut descending: Vec<Marks> = scores.iter().flatten().copied().collect();
    descending.sort_by_key(|score| Reverse(*score));
    scores
        .into_iter()
        .map(|score| score.map(|own| 1 + descending.partition_point(|other| *other > own)))
        .collect()
}
