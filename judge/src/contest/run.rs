//! Judging a plan's entries with one pool of workers, and storing each result as soon as it is known.
//!
//! An entry whose record is current is not judged again, so the same command resumes a contest that
//! was interrupted. Entries with the same fingerprint are [`Duplicates`], and are judged once.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::Result;
use rayon::prelude::*;

use super::plan::{Entry, Plan, Record, State};
use super::store::{Store, record_key};
use super::task_run::TaskRun;
use super::watcher::Watcher;
use crate::discover::class::ContestantId;
use crate::discover::class::{Entries, Missing, Source};
use crate::discover::{LeftOut, Roles};
use crate::explain::{Diagnosis, explain};
use crate::formats::reading::Earlier;
use crate::judging::{Verdict, lost_points};
use crate::message::Message;
use crate::notice::Notice;
use crate::problem::ContestFile;

/// All that one run of a contest works with.
pub struct ContestRun {
    pub title: String,
    pub contest: Option<ContestFile>,
    pub tasks: Vec<TaskRun>,
    pub left_out: Vec<LeftOut>,
    /// The scores in a Lemon contest file, by contestant and task.
    pub earlier: BTreeMap<(String, String), Earlier>,
    pub notices: Vec<Notice>,
    /// What each file was taken for.
    pub roles: Roles,
    pub entries: Entries,
}

/// Entries for one task with the same source, which are built and run once.
struct Duplicates<'a> {
    task: &'a TaskRun,
    source: &'a Source,
    fingerprint: String,
    /// The key of a current record, if one of the entries has one already.
    done: Option<String>,
    /// The entries that need the record, each with its key.
    waiting: Vec<(String, &'a mut State)>,
}

impl ContestRun {
    pub(super) fn source(
        &self,
        contestant_id: &ContestantId,
        task: &TaskRun,
    ) -> Option<&Result<Source, Missing>> {
        self.entries.contestants.get(contestant_id)?.get(&task.planned.name)
    }

    /// What the plan stores about one contestant's source for one task.
    pub(super) fn entry(&self, contestant_id: &ContestantId, task: &TaskRun) -> Entry {
        let name = &task.planned.name;
        let earlier = self.earlier.get(&(contestant_id.id.clone(), name.clone())).copied();
        let without = |state: State| Entry {
            source: String::new(),
            warnings: Vec::new(),
            earlier,
            appeal: None,
            state,
        };
        match self.source(contestant_id, task) {
            None => without(State::Absent),
            Some(Err(Missing::NoSource(cause))) => {
                without(State::NoSource { cause: cause.clone() })
            }
            Some(Err(Missing::Unreadable(cause))) => {
                without(State::NotJudged { cause: cause.clone() })
            }
            Some(Ok(source)) => {
                let mut warnings = source.warnings.clone();
                let state = task.state(source, record_key(contestant_id, name), &mut warnings);
                Entry { source: source.shown.clone(), warnings, earlier, appeal: None, state }
            }
        }
    }

    /// Judges every entry that has no current record.
    pub fn judge_plan(&self, plan: &mut Plan, store: &Store, watcher: &dyn Watcher) -> Result<()> {
        store.save_plan(plan)?;
        if store.hides_data {
            store.hide_data_in_earlier_records()?;
        }
        let is_enough = |task: &TaskRun, record: &Record| {
            task.is_whole(record) && record.hides_data == store.hides_data
        };
        let (work, unchanged) = self.work_left(plan, store, is_enough);
        let count = work.iter().map(|duplicates| duplicates.waiting.len()).sum();
        watcher.tell(&message!(
            "{count} to judge, {unchanged} unchanged",
            "待评测 {count} 份，无需重测 {unchanged} 份"
        ));
        let sources = work.iter().filter_map(|duplicates| {
            Some((
                duplicates.task.read(duplicates.source, &duplicates.fingerprint).ok()?,
                duplicates.task.judge.settings(),
            ))
        });
        self.tasks[0].judge.compiler.precompile_for(sources)?;

        watcher.start(&message!("judging", "正在评测"), count);
        let spent = TimeSpent::default();
        // Workers take entries in order, so that none is left with a long queue at the end.
        work.into_iter().par_bridge().for_each(|mut duplicates| {
            watcher.work_on(&duplicates.source.shown);
            let judge = || {
                let record = duplicates.task.judge(duplicates.source, &duplicates.fingerprint)?;
                spent.add(duplicates.task, &record);
                Ok(record)
            };
            if let Err(error) = duplicates.settle(store, judge) {
                let cause = Message::of(&error);
                for (_, state) in &mut duplicates.waiting {
                    **state = State::NotJudged { cause: cause.clone() };
                }
            }
            watcher.advance(duplicates.waiting.len());
        });
        spent.suggest_skipping(watcher);
        store.save_plan(plan)
    }

    /// Runs `--explain` on each entry that lost marks, unless an earlier search had enough time.
    pub fn explain_plan(
        &self,
        plan: &mut Plan,
        store: &Store,
        seconds: u32,
        watcher: &dyn Watcher,
    ) -> Result<()> {
        let needs_none = |_: &TaskRun, record: &Record| {
            let may_find_more = record.findings.iter().any(|finding| match finding.diagnosis {
                Diagnosis::OutOfTime { seconds: given } => given < seconds,
                Diagnosis::CutShort(_) => true,
                _ => false,
            });
            record.is_explained && !may_find_more
                || record.outcomes.values().all(|outcome| outcome.verdict == Verdict::AC)
        };
        let (work, _) = self.work_left(plan, store, needs_none);
        watcher.tell(&message!(
            "{} to explain, in up to {seconds} s each",
            "待分析 {} 份，每份至多 {seconds} 秒",
            work.len()
        ));
        watcher.start(&message!("explaining", "正在分析"), work.len());
        work.into_iter().par_bridge().try_for_each(|duplicates| {
            let Duplicates { task, source, fingerprint, waiting, .. } = &duplicates;
            duplicates.settle(store, || {
                let record = store.record(&waiting[0].0, fingerprint)?;
                let findings = explain(
                    &task.judge,
                    &task.read(source, fingerprint)?,
                    &task.tests,
                    &record.outcomes,
                    seconds,
                );

                Ok(Record { findings, is_explained: true, ..record })
            })?;
            watcher.advance(1);
            Ok(())
        })
    }

    /// The entries whose record is missing or is not enough, and the number of the others.
    fn work_left<'a>(
        &'a self,
        plan: &'a mut Plan,
        store: &Store,
        is_enough: impl Fn(&TaskRun, &Record) -> bool,
    ) -> (Vec<Duplicates<'a>>, usize) {
        let (mut work, mut places, mut unchanged) = (Vec::new(), BTreeMap::new(), 0);
        for entrant in &mut plan.entrants {
            for (name, entry) in &mut entrant.entries {
                let Some(task) = self.tasks.iter().find(|task| task.planned.name == *name) else {
                    continue;
                };
                let (State::Submitted { fingerprint, key }, Some(Ok(source))) =
                    (entry.state.clone(), self.source(&entrant.contestant_id, task))
                else {
                    continue;
                };
                let is_done =
                    store.record(&key, &fingerprint).is_ok_and(|record| is_enough(task, &record));
                let place = *places.entry(fingerprint.clone()).or_insert_with(|| {
                    work.push(Duplicates {
                        task,
                        source,
                        fingerprint,
                        done: None,
                        waiting: Vec::new(),
                    });
                    work.len() - 1
                });
                if is_done {
                    work[place].done = Some(key);
                    unchanged += 1;
                } else {
                    work[place].waiting.push((key, &mut entry.state));
                }
            }
        }
        work.retain(|duplicates| !duplicates.waiting.is_empty());
        (work, unchanged)
    }
}

impl Duplicates<'_> {
    /// Gives all these entries the same record. It is copied if one has it, and otherwise made.
    fn settle(&self, store: &Store, make: impl FnOnce() -> Result<Record>) -> Result<()> {
        let mut record = match &self.done {
            Some(key) => store.record(key, &self.fingerprint)?,
            None => make()?,
        };
        self.waiting.iter().try_for_each(|(key, _)| store.save_record(key, &mut record))
    }
}

/// The programs' time, and how much of it `--skip-lost` would have saved.
#[derive(Default)]
struct TimeSpent {
    all_ms: AtomicU64,
    needless_ms: AtomicU64,
}

impl TimeSpent {
    fn add(&self, task: &TaskRun, Record { outcomes, .. }: &Record) {
        let lost = lost_points(&task.tests.subtasks, outcomes);
        let needless = lost.iter().filter_map(|id| outcomes.get(id));
        self.all_ms
            .fetch_add(outcomes.values().map(|outcome| outcome.cpu_ms).sum(), Ordering::Relaxed);
        self.needless_ms.fetch_add(needless.map(|outcome| outcome.cpu_ms).sum(), Ordering::Relaxed);
    }

    fn suggest_skipping(self, watcher: &dyn Watcher) {
        const NOTABLE_MS: u64 = 5000;
        let (all_ms, needless_ms) = (self.all_ms.into_inner(), self.needless_ms.into_inner());
        if needless_ms >= NOTABLE_MS.max(all_ms / 4) {
            watcher.tell(&message!(
                "{} s of the programs' {} s went on points that could no longer earn marks; --skip-lost leaves those out",
                "有 {} 秒（程序共运行 {} 秒）花在了已经无法得分的测试点上；加上 --skip-lost 可以跳过它们",
                needless_ms / 1000,
                all_ms / 1000
            ));
        }
    }
}
