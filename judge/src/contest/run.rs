//! Judging a plan's entries with one pool of workers, and storing each result as it is known.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, ensure};
use rayon::prelude::*;

use super::entries::{Entries, Source, Who};
use super::plan::{Conditions, Entry, Plan, PlannedTask, Record, State};
use super::store::Store;
use crate::compile::Submission;
use crate::console::{note, progress};
use crate::files::fingerprint;
use crate::judging::explain::{ExplainOptions, explain};
use crate::judging::{Judge, Verdict, schedule};
use crate::problem::data::TestSet;
use crate::text::printable;

/// One task, ready to judge.
pub struct TaskRun {
    pub judge: Judge,
    pub tests: TestSet,
    pub planned: PlannedTask,
    /// A hash of all that decides a verdict, apart from the submission and its compiler.
    terms_sha256: String,
}

impl TaskRun {
    pub fn new(judge: Judge, tests: TestSet) -> Result<Self> {
        let conditions = Conditions {
            judge_version: env!("CARGO_PKG_VERSION").to_owned(),
            rules: judge.rules.clone(),
            data_sha256: tests.digest()?,
            languages_sha256: fingerprint(&judge.task.languages)?,
            checker_sha256: judge.checker_sha256(),
        };
        // Only a checker is told what a point is worth.
        let has_checker = conditions.checker_sha256.is_some();
        let points = tests
            .points
            .iter()
            .map(|point| (point.limits, has_checker.then_some(point.marks_at_stake)));
        let terms_sha256 = fingerprint(&(&conditions, points.collect::<Vec<_>>()))?;
        let planned = PlannedTask {
            name: judge.task.name.clone(),
            title: judge.task.title.clone(),
            conditions,
            subtasks: tests.subtasks.clone(),
            labels: tests.labels.clone(),
        };
        Ok(Self { judge, tests, planned, terms_sha256 })
    }

    /// Read anew each time, so that memory does not grow with the class.
    fn read(&self, source: &Source) -> Result<Submission> {
        // The cause is stored, so it must not depend on where the folder is on this machine.
        self.judge
            .read_submission(&source.path)
            .map_err(|error| anyhow!("{}: {}", source.shown, error.root_cause()))
    }

    fn fingerprint(&self, submission: &Submission) -> Result<String> {
        fingerprint(&(
            &self.terms_sha256,
            self.judge.compiler.build_key(submission, self.judge.settings())?,
        ))
    }

    fn state(&self, source: &Source) -> State {
        match self.read(source).map(|submission| self.fingerprint(&submission)) {
            Ok(Ok(fingerprint)) => State::Submitted { fingerprint },
            Ok(Err(error)) => State::NotJudged { cause: format!("{error:#}") },
            Err(error) => State::NoSource { cause: format!("{error:#}") },
        }
    }

    fn read_unchanged(&self, twins: &Twins<'_>) -> Result<Submission> {
        let submission = self.read(twins.source)?;
        ensure!(
            self.fingerprint(&submission)? == twins.fingerprint,
            "{} changed while the contest was judged",
            twins.source.shown
        );
        Ok(submission)
    }

    fn judge(&self, twins: &Twins<'_>) -> Result<Record> {
        self.judge.ensure_checker_builds()?;
        let submission = self.read_unchanged(twins)?;
        let (build, outcomes) = schedule::judge_in_crowd(&self.judge, &submission, &self.tests)?;
        Ok(Record {
            fingerprint: twins.fingerprint.clone(),
            language: build.language,
            compiler_message: build.message,
            outcomes,
            source_text: submission.text().to_owned(),
            explanations: None,
        })
    }
}

/// All that one run of a contest works with.
pub struct ContestRun {
    pub tasks: Vec<TaskRun>,
    pub entries: Entries,
    pub store: Store,
}

/// Entries for one task with the same source, which are built and run once.
struct Twins<'a> {
    task: &'a TaskRun,
    source: &'a Source,
    fingerprint: String,
    /// One who has a current record already.
    done: Option<&'a Who>,
    waiting: Vec<(&'a Who, &'a mut State)>,
}

impl ContestRun {
    pub fn entry(&self, who: &Who, task: usize, earlier_score: Option<f64>) -> Entry {
        let without = |state: State| Entry {
            source: String::new(),
            warning: String::new(),
            earlier_score,
            state,
        };
        match self.entries.contestants.get(who).map(|sources| &sources[task]) {
            None => without(State::Absent),
            Some(Err(cause)) => without(State::NoSource { cause: cause.clone() }),
            Some(Ok(source)) => Entry {
                source: source.shown.clone(),
                warning: source.warning.clone(),
                ..without(self.tasks[task].state(source))
            },
        }
    }

    /// Judges every entry that has no current record.
    pub fn judge_plan(&self, plan: &mut Plan) -> Result<()> {
        self.store.save_plan(plan)?;
        let (work, unchanged) = self.work_left(plan, |_| true);
        let count = work.iter().map(|twins| twins.waiting.len()).sum();
        note(&format!("{count} to judge, {unchanged} unchanged"));
        let sources = work.iter().filter_map(|twins| {
            Some((twins.task.read(twins.source).ok()?, twins.task.judge.settings()))
        });
        self.tasks[0].judge.compiler.precompile_for(sources)?;

        let bar = progress("judging", count);
        // Taken in order, so that no worker is left with a long queue at the end.
        work.into_iter().par_bridge().for_each(|mut twins| {
            bar.set_message(printable(&twins.source.shown));
            if let Err(error) = self.settle(&twins, || twins.task.judge(&twins)) {
                let cause = format!("{error:#}");
                twins
                    .waiting
                    .iter_mut()
                    .for_each(|(_, state)| **state = State::NotJudged { cause: cause.clone() });
            }
            bar.inc(twins.waiting.len() as u64);
        });
        self.store.save_plan(plan)
    }

    /// Looks into each judged entry that lost marks, unless that was done before.
    pub fn explain_plan(&self, plan: &mut Plan, options: ExplainOptions) -> Result<()> {
        let needs_none = |record: &Record| {
            record.explanations.is_some()
                || record.outcomes.values().all(|it| it.verdict == Verdict::AC)
        };
        let (work, _) = self.work_left(plan, needs_none);
        note(&format!("{} to explain, in up to {} s each", work.len(), options.explain_seconds));
        let bar = progress("explaining", work.len());
        work.into_iter().par_bridge().try_for_each(|twins| {
            let task = twins.task;
            self.settle(&twins, || {
                let record = self.store.record(
                    twins.waiting[0].0,
                    Some(&task.planned.name),
                    &twins.fingerprint,
                )?;
                let found = explain(
                    &task.judge,
                    &task.read_unchanged(&twins)?,
                    &task.tests,
                    &record.outcomes,
                    options,
                );
                bar.inc(1);
                Ok(Record { explanations: Some(found), ..record })
            })
        })
    }

    /// Also counts the entries that need nothing.
    fn work_left<'a>(
        &'a self,
        plan: &'a mut Plan,
        is_enough: impl Fn(&Record) -> bool,
    ) -> (Vec<Twins<'a>>, usize) {
        let (mut work, mut places, mut unchanged) = (Vec::new(), BTreeMap::new(), 0);
        for entrant in &mut plan.entrants {
            let (who, sources) =
                (&entrant.who, self.entries.contestants.get(&entrant.who).into_iter().flatten());
            for ((task, entry), source) in self.tasks.iter().zip(&mut entrant.entries).zip(sources)
            {
                let (State::Submitted { fingerprint }, Ok(source)) = (&entry.state, source) else {
                    continue;
                };
                let place = *places.entry(fingerprint.clone()).or_insert_with(|| {
                    work.push(Twins {
                        task,
                        source,
                        fingerprint: fingerprint.clone(),
                        done: None,
                        waiting: Vec::new(),
                    });
                    work.len() - 1
                });
                if self
                    .store
                    .record(who, Some(&task.planned.name), fingerprint)
                    .is_ok_and(|record| is_enough(&record))
                {
                    work[place].done = Some(who);
                    unchanged += 1;
                } else {
                    work[place].waiting.push((who, &mut entry.state));
                }
            }
        }
        work.retain(|twins| !twins.waiting.is_empty());
        (work, unchanged)
    }

    /// Gives all the twins one record: that of one who has it, or else a new one.
    fn settle(&self, twins: &Twins<'_>, make: impl FnOnce() -> Result<Record>) -> Result<()> {
        let name = &twins.task.planned.name;
        let record = match twins.done {
            Some(who) => self.store.record(who, Some(name), &twins.fingerprint)?,
            None => make()?,
        };
        twins.waiting.iter().try_for_each(|(who, _)| self.store.save_record(who, name, &record))
    }
}
