//! What a results folder remembers of its last ranking, so that judging again can say what changed.
//!
//! Records are overwritten while a contest is judged, and the run may be killed halfway. So the marks
//! of the last finished run are kept apart, as a [`History`] with a [`Mark`] for each entry.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::differences::{self, Difference, Kind};
use super::plan::{Appeal, Change, Plan, PlannedTask, Reason, Rejudging};
use super::ranking::{EntryResult, Ranking, Status};
use super::shard::Shard;
use super::store::Store;
use crate::discover::class::ContestantId;
use crate::judging::{Marks, Verdict};
use crate::message::Message;
use crate::notice::{Notice, Subject};

#[derive(Default, Serialize, Deserialize)]
pub struct History {
    /// The title, if the user gave one.
    title: Option<String>,
    tasks: Vec<PlannedTask>,
    strict_names: Option<bool>,
    marks: Vec<Mark>,
    rejudgings: Vec<Rejudging>,
}

/// One entry's result, with enough to tell why it changes.
#[derive(Clone, Serialize, Deserialize)]
struct Mark {
    contestant: ContestantId,
    task: String,
    judged: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    appeal: Option<Appeal>,
    /// Empty if nothing was judged.
    source_sha256: String,
    failed: BTreeMap<u32, Verdict>,
}

impl Mark {
    fn of(contestant: &ContestantId, entry: &EntryResult) -> Self {
        let verdicts = entry.card.points.iter().map(|point| (point.id, point.outcome.verdict));
        Self {
            contestant: contestant.clone(),
            task: entry.task.name.clone(),
            judged: entry.card.score.value(),
            appeal: entry.appeal.clone(),
            source_sha256: entry.source_sha256.clone(),
            failed: verdicts.filter(|(_, verdict)| *verdict != Verdict::AC).collect(),
        }
    }

    fn score(&self) -> f64 {
        self.appeal.as_ref().map_or(self.judged, |appeal| Marks::round(appeal.score).value())
    }
}

/// The marks that are known. An entry that the machine failed on has none.
fn marks_of(ranking: &Ranking) -> impl Iterator<Item = Mark> {
    ranking.contestants.iter().flat_map(|contestant| {
        let known = contestant.entries.iter().filter(|entry| entry.status != Status::NotJudged);
        known.map(|entry| Mark::of(&contestant.contestant_id, entry))
    })
}

impl History {
    fn file_name(shard: Shard) -> String {
        format!("history-{}-of-{}.json", shard.index, shard.count)
    }

    /// Must be called before anything in the store is overwritten.
    pub fn open(store: &Store, shard: Shard) -> Result<Self> {
        if let Some(history) = store.load_if_there(&Self::file_name(shard))? {
            return Ok(history);
        }
        // An earlier release kept no history, and nor has a run in other shards one of this name. Plans that
        // cannot be read hold no ranking to compare with, and this run replaces them.
        let Ok(runs) = store.runs() else { return Ok(Self::default()) };
        let Ok(ranking) = Ranking::merge(&runs) else { return Ok(Self::default()) };
        let history = Self {
            tasks: runs[0].1.tasks.clone(),
            strict_names: ranking.strict_names,
            marks: marks_of(&ranking).filter(|mark| shard.holds(&mark.contestant.id)).collect(),
            ..Self::default()
        };
        history.save(store, shard)?;
        Ok(history)
    }

    pub fn save(&self, store: &Store, shard: Shard) -> Result<()> {
        store.save_as(&Self::file_name(shard), self)
    }

    /// A title that was given once holds until another is given.
    pub fn keep_title(&mut self, plan: &mut Plan, is_given: bool) {
        if is_given {
            self.title = Some(plan.title.clone());
        } else if let Some(title) = &self.title {
            plan.title.clone_from(title);
        }
    }

    /// Writes into the plan how its ranking differs from the last, and remembers the new one. Returns the
    /// doubts that this raises.
    pub fn advance(&mut self, plan: &mut Plan, ranking: &Ranking) -> Vec<Notice> {
        let mut doubts = self.doubts_on_rules(plan);
        doubts.extend(self.doubt_on_contestants(plan));

        let mut earlier: BTreeMap<(ContestantId, String), Mark> = std::mem::take(&mut self.marks)
            .into_iter()
            .map(|mark| ((mark.contestant.clone(), mark.task.clone()), mark))
            .collect();
        let (mut marks, mut changes) = (Vec::new(), Vec::new());
        for mut mark in marks_of(ranking) {
            let before = earlier.remove(&(mark.contestant.clone(), mark.task.clone()));
            doubts.extend(check_appeal(&mut mark, before.as_ref()));
            if let Some(before) = before.filter(|before| before.score() != mark.score()) {
                changes.push(Change {
                    contestant: mark.contestant.clone(),
                    task: mark.task.clone(),
                    before: before.score(),
                    after: mark.score(),
                    reasons: self.reasons(&before, &mark, plan),
                });
            }
            marks.push(mark);
        }
        // An entry that could not be judged this time is compared once it has been.
        let present: BTreeSet<&ContestantId> =
            plan.entrants.iter().map(|entrant| &entrant.contestant_id).collect();
        marks.extend(earlier.into_values().filter(|mark| present.contains(&mark.contestant)));

        if !changes.is_empty() {
            let judged_at = plan.judged_at.clone().unwrap_or_default();
            self.rejudgings.push(Rejudging { judged_at, changes: changes.clone() });
        }
        (self.marks, self.strict_names) = (marks, plan.strict_names);
        self.tasks.retain(|task| plan.left_out.iter().any(|left_out| left_out.name == task.name));
        self.tasks.extend(plan.tasks.iter().cloned());
        plan.changes = Some(changes);
        plan.rejudgings.clone_from(&self.rejudgings);
        plan.notices.get_or_insert_default().extend(doubts.iter().cloned());
        doubts
    }

    fn task_then_and_now<'a>(&'a self, name: &str, plan: &'a Plan) -> Option<[&'a PlannedTask; 2]> {
        let then = self.tasks.iter().find(|task| task.name == name)?;
        Some([then, plan.tasks.iter().find(|task| task.name == name)?])
    }

    fn differences(&self, name: &str, plan: &Plan) -> Vec<Difference> {
        let Some([then, now]) = self.task_then_and_now(name, plan) else { return Vec::new() };
        let mut all = differences::of_tasks(then, now);
        all.extend(differences::of_compilers(then, now));
        all.extend(differences::of_names(self.strict_names, plan.strict_names));
        all
    }

    /// One doubt for all the rules that changed. A rule that changed for every task is named once.
    fn doubts_on_rules(&self, plan: &Plan) -> Vec<Notice> {
        let mut tasks_by_change: Vec<(Message, Vec<&str>)> = Vec::new();
        for PlannedTask { name, .. } in &self.tasks {
            let differences = self.differences(name, plan);
            let rules = differences.iter().filter(|difference| difference.kind == Kind::Rule);
            let mut changes: Vec<Message> = rules.map(Difference::with_values).collect();
            let is_known = plan.tasks.iter().any(|task| task.name == *name)
                || plan.left_out.iter().any(|task| task.name == *name);
            if !is_known {
                changes.push(message!("a task is gone", "少了题目"));
            }
            for change in changes {
                match tasks_by_change.iter_mut().find(|(known, _)| *known == change) {
                    Some((_, tasks)) => tasks.push(name),
                    None => tasks_by_change.push((change, vec![name])),
                }
            }
        }
        let changes: Vec<Message> = tasks_by_change
            .into_iter()
            .map(|(change, tasks)| message!("{}: {change}", "{}：{change}", tasks.join(", ")))
            .collect();
        if changes.is_empty() { Vec::new() } else { vec![Subject::RulesChanged { changes }.into()] }
    }

    fn doubt_on_contestants(&self, plan: &Plan) -> Option<Notice> {
        let had_a_source = self.marks.iter().filter(|mark| !mark.source_sha256.is_empty());
        let mut gone: BTreeSet<&ContestantId> = had_a_source.map(|mark| &mark.contestant).collect();
        for entrant in plan.entrants.iter().filter(|entrant| !entrant.is_absent()) {
            gone.remove(&entrant.contestant_id);
        }
        let ids: Vec<String> = gone.iter().map(ToString::to_string).collect();
        (!ids.is_empty()).then(|| Subject::ContestantsGone { ids }.into())
    }

    fn reasons(&self, before: &Mark, after: &Mark, plan: &Plan) -> Vec<Reason> {
        if before.appeal.is_some() || after.appeal.is_some() {
            return vec![Reason::Appeal];
        }
        let differences = self.differences(&after.task, plan);
        let has = |kind| differences.iter().any(|difference| difference.kind == kind);
        // Under strict names, the same file may count in one run and not in the other.
        let is_lost_to_names = before.source_sha256.is_empty() != after.source_sha256.is_empty()
            && differences::of_names(self.strict_names, plan.strict_names).is_some();
        let mut reasons = Vec::new();
        if before.source_sha256 != after.source_sha256 && !is_lost_to_names {
            reasons.push(Reason::Source);
        }
        if has(Kind::Data) && self.may_be_due_to_data(before, after, plan) {
            reasons.push(Reason::Data);
        }
        if has(Kind::Rule) || reasons.is_empty() && has(Kind::Version) {
            reasons.push(Reason::Rule);
        }
        if reasons.is_empty() { vec![Reason::Timing] } else { reasons }
    }

    /// When one answer is corrected, all are judged again, and a slow program may fare differently on
    /// points that are the same as before.
    fn may_be_due_to_data(&self, before: &Mark, after: &Mark, plan: &Plan) -> bool {
        let Some([then, now]) = self.task_then_and_now(&after.task, plan) else { return true };
        let ids = before.failed.keys().chain(after.failed.keys());
        let changed: Vec<&u32> =
            ids.filter(|id| before.failed.get(id) != after.failed.get(id)).collect();
        changed.is_empty()
            || then.conditions.checker_sha256 != now.conditions.checker_sha256
            || changed.iter().any(|id| then.points.get(id) != now.points.get(id))
    }
}

/// Notes the judged score on which an appeal was decided, and doubts the appeal if that has changed.
fn check_appeal(mark: &mut Mark, before: Option<&Mark>) -> Option<Notice> {
    let appeal = mark.appeal.as_mut()?;
    let remembered = before.map(|before| match &before.appeal {
        Some(known) if known.score == appeal.score => known.decided_on.unwrap_or(before.judged),
        _ => before.judged,
    });
    let then = *appeal.decided_on.get_or_insert(remembered.unwrap_or(mark.judged));
    if Marks::round(then) == Marks::round(mark.judged) {
        return None;
    }
    let contestant = mark.contestant.to_string();
    Some(Subject::AppealOutdated { contestant, then, now: mark.judged }.of(&mark.task))
}
