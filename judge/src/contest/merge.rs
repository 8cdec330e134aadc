//! Checking that stored runs belong together, and gathering their contestants.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail, ensure};

use super::Who;
use super::plan::{Entrant, Plan, PlannedTask};
use super::store::Store;
use crate::notice::Notice;

pub type Run<'a> = (&'a Store, Plan);

/// Everyone once, with the run that holds their results.
pub fn entrants<'a, 'b>(runs: &'a [Run<'b>]) -> Result<Vec<(&'a Run<'b>, &'a Entrant)>> {
    // One roster may serve several rooms, and lists the others' contestants as absent.
    let present =
        runs.iter().flat_map(|(_, plan)| &plan.entrants).filter(|entrant| !entrant.is_absent());
    let present: BTreeSet<&str> = present
        .map(|entrant| entrant.listed_as.as_ref().unwrap_or(&entrant.who.id).as_str())
        .collect();
    let mut entrants: BTreeMap<&Who, (&Run<'_>, &Entrant)> = BTreeMap::new();
    for run in runs {
        ensure_alike(&runs[0], run)?;
        for entrant in run
            .1
            .entrants
            .iter()
            .filter(|it| !it.is_absent() || !present.contains(it.who.id.as_str()))
        {
            ensure!(
                run.1.tasks.iter().all(|task| entrant.entries.contains_key(&task.name)),
                "a plan in {} is damaged",
                run.0.folder.display()
            );
            match entrants.entry(&entrant.who) {
                Entry::Vacant(place) => _ = place.insert((run, entrant)),
                Entry::Occupied(known) if known.get().1 == entrant || entrant.is_absent() => {}
                Entry::Occupied(known) => {
                    let (one, other) = (known.get().0.0.folder.display(), run.0.folder.display());
                    bail!("{one} and {other} hold different results for {}", entrant.who);
                }
            }
        }
    }
    Ok(entrants.into_values().collect())
}

fn ensure_alike((one_store, one): &Run<'_>, (other_store, other): &Run<'_>) -> Result<()> {
    let has_same_tasks =
        one.tasks.iter().map(|task| &task.name).eq(other.tasks.iter().map(|task| &task.name));
    let in_a_task = one.tasks.iter().zip(&other.tasks).find_map(|(a, b)| {
        let place = if one.tasks.len() > 1 { format!(" for {}", a.name) } else { String::new() };
        Some(format!("{}{place}", difference(a, b)?))
    });
    if let Some(difference) = if has_same_tasks { in_a_task } else { Some("tasks".to_owned()) } {
        let (first, second) = (one_store.folder.display(), other_store.folder.display());
        bail!(
            "{first} (shard {}) and {second} (shard {}) were judged with different {difference}; judge them again alike",
            one.shard,
            other.shard
        );
    }
    Ok(())
}

fn difference(one: &PlannedTask, other: &PlannedTask) -> Option<&'static str> {
    let (a, b) = (&one.conditions, &other.conditions);
    let checks = [
        (a.data_sha256 != b.data_sha256, "data"),
        (a.rules.limits != b.rules.limits, "limits"),
        (a.judge_version != b.judge_version, "versions of the judge"),
        (a.languages_sha256 != b.languages_sha256, "compiler flags"),
        (
            a.rules.compare != b.rules.compare || a.checker_sha256 != b.checker_sha256,
            "comparisons or checkers",
        ),
        (a.rules != b.rules, "file names, --io modes, overrides or confinement"),
        (one.subtasks != other.subtasks, "subtasks or marks"),
    ];
    checks.into_iter().find_map(|(differs, what)| differs.then_some(what))
}

/// Those of all runs, each once.
pub fn notices(runs: &[Run<'_>]) -> Option<Vec<Notice>> {
    let mut all: Vec<Notice> = Vec::new();
    for (_, plan) in runs {
        for notice in plan.notices.as_ref()? {
            all.extend((!all.contains(notice)).then(|| notice.clone()));
        }
    }
    Some(all)
}

/// Each split of each field of contestants must be there in full.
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
