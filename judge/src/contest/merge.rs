//! Checking that stored runs belong together, and gathering their contestants.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::plan::{Entrant, Plan, PlannedTask};
use super::store::Store;
use crate::discover::class::ContestantId;
use crate::message::Message;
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
    let mut entrants: BTreeMap<&ContestantId, (&Run<'_>, &Entrant)> = BTreeMap::new();
    for run in runs {
        ensure_alike(&runs[0], run)?;
        for entrant in run
            .1
            .entrants
            .iter()
            .filter(|it| !it.is_absent() || !present.contains(it.who.id.as_str()))
        {
            require!(
                run.1.tasks.iter().all(|task| entrant.entries.contains_key(&task.name)),
                "a plan in {} is damaged",
                "{} 中的评测记录已损坏",
                run.0.folder.display()
            );
            match entrants.entry(&entrant.who) {
                Entry::Vacant(place) => _ = place.insert((run, entrant)),
                Entry::Occupied(known) if known.get().1 == entrant || entrant.is_absent() => {}
                Entry::Occupied(known) => {
                    let (one, other) = (known.get().0.0.folder.display(), run.0.folder.display());
                    fail!(
                        "{one} and {other} hold different results for {}",
                        "{one} 和 {other} 中 {} 的成绩不一致",
                        entrant.who
                    );
                }
            }
        }
    }
    Ok(entrants.into_values().collect())
}

fn ensure_alike((one_store, one): &Run<'_>, (other_store, other): &Run<'_>) -> Result<()> {
    let namesake = |task: &PlannedTask| other.tasks.iter().find(|it| it.name == task.name);
    let has_same_tasks =
        one.tasks.len() == other.tasks.len() && one.tasks.iter().all(|it| namesake(it).is_some());
    let in_a_task = one.tasks.iter().find_map(|task| {
        let (difference, name) = (difference(task, namesake(task)?)?, &task.name);
        Some(if one.tasks.len() > 1 {
            message!("{difference} for {name}", "{difference}（题目 {name}）")
        } else {
            difference
        })
    });
    if let Some(difference) =
        if has_same_tasks { in_a_task } else { Some(message!("tasks", "题目")) }
    {
        let (first, second) = (one_store.folder.display(), other_store.folder.display());
        fail!(
            "{first} (shard {}) and {second} (shard {}) were judged with different {difference}; judge them again alike",
            "{first}（分片 {}）和 {second}（分片 {}）评测时所用的{difference}不同；请在相同条件下重新评测",
            one.shard,
            other.shard
        );
    }
    Ok(())
}

fn difference(one: &PlannedTask, other: &PlannedTask) -> Option<Message> {
    let (a, b) = (&one.conditions, &other.conditions);
    let checks = [
        (a.data_sha256 != b.data_sha256, message!("data", "数据")),
        (a.rules.limits != b.rules.limits, message!("limits", "时空限制")),
        (a.judge_version != b.judge_version, message!("versions of the judge", "评测器版本")),
        (a.languages_sha256 != b.languages_sha256, message!("compiler flags", "编译选项")),
        (
            a.rules.compare != b.rules.compare || a.checker_sha256 != b.checker_sha256,
            message!("comparisons or checkers", "比较方式或校验器"),
        ),
        (
            a.rules != b.rules,
            message!(
                "file names, --io modes, overrides or confinement",
                "文件名、--io 方式、评测参数或隔离方式"
            ),
        ),
        (one.subtasks != other.subtasks, message!("subtasks or marks", "子任务或分值")),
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
