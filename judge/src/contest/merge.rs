//! Checking that stored runs belong to one contest, and gathering their contestants.
//!
//! The runs may be shards of one folder, or separate rooms. They merge only if they were judged
//! under the same conditions, because the ranking would otherwise be unfair.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::differences;
use super::plan::{Change, Entrant, Plan, PlannedTask, Rejudging};
use super::store::Run;
use crate::discover::class::ContestantId;
use crate::message::Message;
use crate::notice::{Notice, Subject};

/// Everyone once, with the run that holds their results.
pub fn entrants<'a, 'b>(runs: &'a [Run<'b>]) -> Result<Vec<(&'a Run<'b>, &'a Entrant)>> {
    let present = ids_of_those_present(runs);
    let mut entrants: BTreeMap<&ContestantId, (&Run<'_>, &Entrant)> = BTreeMap::new();
    for run in runs {
        ensure_alike(&runs[0], run)?;
        let (store, plan) = run;
        for entrant in &plan.entrants {
            // One roster may serve several rooms, so each room lists the others' pupils as absent.
            if entrant.is_absent() && present.contains(entrant.contestant_id.id.as_str()) {
                continue;
            }
            require!(
                plan.tasks.iter().all(|task| entrant.entries.contains_key(&task.name)),
                "a plan in {} is damaged",
                "{} 中的评测记录已损坏",
                store.folder.display()
            );
            let ((first_store, _), first) =
                *entrants.entry(&entrant.contestant_id).or_insert((run, entrant));
            require!(
                first == entrant || entrant.is_absent(),
                "{} and {} hold different results for {}",
                "{} 和 {} 中 {} 的成绩不一致",
                first_store.folder.display(),
                store.folder.display(),
                entrant.contestant_id
            );
        }
    }
    Ok(entrants.into_values().collect())
}

/// The IDs, as the roster spells them, of those who handed something in.
fn ids_of_those_present<'a>(runs: &'a [Run<'_>]) -> BTreeSet<&'a str> {
    let entrants = runs.iter().flat_map(|(_, plan)| &plan.entrants);
    entrants
        .filter(|entrant| !entrant.is_absent())
        .map(|entrant| entrant.listed_as.as_ref().unwrap_or(&entrant.contestant_id.id).as_str())
        .collect()
}

fn ensure_alike((one_store, one): &Run<'_>, (other_store, other): &Run<'_>) -> Result<()> {
    let Some(difference) = difference_of_plans(one, other) else { return Ok(()) };
    let (first, second) = (one_store.folder.display(), other_store.folder.display());
    fail!(
        "{first} (shard {}) and {second} (shard {}) were judged with different {difference}; judge them again alike",
        "{first}（分片 {}）和 {second}（分片 {}）评测时所用的{difference}不同；请在相同条件下重新评测",
        one.shard,
        other.shard
    );
}

/// The first thing in which two plans differ, such as `limits for sum`.
pub fn difference_of_plans(one: &Plan, other: &Plan) -> Option<Message> {
    let mut pairs = Vec::new();
    for task in &one.tasks {
        if let Some(namesake) = other.tasks.iter().find(|other| other.name == task.name) {
            pairs.push((task, namesake));
        }
    }
    if pairs.len() != one.tasks.len() || pairs.len() != other.tasks.len() {
        return Some(message!("tasks", "题目"));
    }
    for (task, namesake) in pairs {
        let Some(first) = differences::of_tasks(task, namesake).into_iter().next() else {
            continue;
        };
        let difference = first.what;
        if one.tasks.len() == 1 {
            return Some(difference);
        }
        return Some(message!("{difference} for {}", "{difference}（题目 {}）", task.name));
    }
    differences::of_names(one.strict_names, other.strict_names).map(|difference| difference.what)
}

/// The tasks of the first run, with the compilers of them all. One shard may have had no Pascal source.
pub fn tasks(runs: &[Run<'_>]) -> Vec<PlannedTask> {
    let mut tasks = runs[0].1.tasks.clone();
    for other in runs.iter().flat_map(|(_, plan)| &plan.tasks) {
        if let Some(task) = tasks.iter_mut().find(|task| task.name == other.name) {
            task.compilers.extend(other.compilers.clone());
        }
    }
    tasks
}

/// Rooms often have different machines, so this is only a doubt.
fn doubts_on_compilers(runs: &[Run<'_>]) -> Vec<Notice> {
    let mut versions: BTreeMap<&String, BTreeSet<String>> = BTreeMap::new();
    let tasks = runs.iter().flat_map(|(_, plan)| &plan.tasks);
    for (language, compiler) in tasks.flat_map(|task| &task.compilers) {
        versions.entry(language).or_default().insert(compiler.version.clone());
    }
    let mixed = versions.into_values().filter(|versions| versions.len() > 1);
    mixed
        .map(|versions| Subject::CompilersDiffer { versions: Vec::from_iter(versions) }.into())
        .collect()
}

/// The notices of all runs, each once. `None` if some run is of a release that kept none.
pub fn notices(runs: &[Run<'_>]) -> Option<Vec<Notice>> {
    let mut all: Vec<Notice> = Vec::new();
    for (_, plan) in runs {
        for notice in plan.notices.as_ref()? {
            if !all.contains(notice) {
                all.push(notice.clone());
            }
        }
    }
    all.extend(doubts_on_compilers(runs));
    Some(all)
}

/// `None` if some run is of a release that kept no changes.
pub fn changes(runs: &[Run<'_>]) -> Option<Vec<Change>> {
    let mut all = Vec::new();
    for (_, plan) in runs {
        let new: Vec<&Change> =
            plan.changes.as_ref()?.iter().filter(|change| !all.contains(*change)).collect();
        all.extend(new.into_iter().cloned());
    }
    Some(all)
}

pub fn rejudgings(runs: &[Run<'_>]) -> Vec<Rejudging> {
    let mut all: Vec<Rejudging> =
        runs.iter().flat_map(|(_, plan)| plan.rejudgings.clone()).collect();
    all.sort_by(|one, other| one.judged_at.cmp(&other.judged_at));
    all.dedup();
    all
}

/// The shards that are missing, as `K/N`. Two rooms may each be split in their own way, so the
/// shards are grouped by their participants and their count.
pub fn missing_shards(runs: &[Run<'_>]) -> Vec<String> {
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
