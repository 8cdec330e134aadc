//! Judging a folder of corrections against an exam that has been judged already.

use anyhow::{Context, Result};

use super::corrections::Corrections;
use super::merge::difference_of_plans;
use super::participants::References;
use super::plan::{Entrant, Plan};
use super::ranking::{Ranking, Status};
use super::roster::Roster;
use super::run::ContestRun;
use super::shard::Shard;
use super::store::Store;
use super::watcher::Watcher;
use crate::discover::class::ContestantId;

pub struct Corrected {
    /// The exam, with each contestant's best corrections beside it.
    pub exam: Ranking,
    /// Just the folder that was judged now.
    pub corrections: Ranking,
    /// Those who handed in corrections, and match nobody in the exam.
    pub strangers: Vec<ContestantId>,
}

/// Only those who handed in a correction take part, so there is no roster and nobody is absent.
pub fn plan(run: &ContestRun) -> Result<Plan> {
    run.plan(&Roster::default(), &References::default(), Shard::default())
}

/// `run` has the exam's tasks, and the entries of the folder of corrections.
pub fn judge(run: &ContestRun, store: &Store, watcher: &dyn Watcher) -> Result<Corrected> {
    let exam = store
        .runs()
        .context(message!("judge the exam before its corrections", "请先评测考试，再评测订正"))?;
    let mut plan = plan(run)?;
    if let Some(difference) = difference_of_plans(&exam[0].1, &plan) {
        fail!(
            "the exam was judged with different {difference}; give the same options, or judge the exam again first",
            "评测考试时所用的{difference}与现在不同；请使用相同的选项，或先重新评测考试"
        );
    }
    // These results have a store of their own, so that a second run judges only what is new.
    let own_store =
        Store { folder: store.folder.join("corrections"), hides_data: store.hides_data };
    run.judge_plan(&mut plan, &own_store, watcher)?;
    let judged = Ranking::merge(&[(&own_store, plan)])?;

    Corrections::bring_up_to_date(store, &run.tasks)?;
    let mut best = Corrections::load(store)?.unwrap_or_default();
    let entrants: Vec<&Entrant> = exam.iter().flat_map(|(_, plan)| &plan.entrants).collect();
    let mut strangers = Vec::new();
    for contestant in &judged.contestants {
        let Some(in_exam) = same_person(&contestant.contestant_id, &entrants) else {
            strangers.push(contestant.contestant_id.clone());
            continue;
        };
        for (task, entry) in run.tasks.iter().zip(&contestant.entries) {
            if entry.status == Status::Judged
                && let Some(Ok(source)) = run.source(&contestant.contestant_id, task)
            {
                best.offer(store, task, in_exam, &source.path, entry.score)?;
            }
        }
    }
    best.save(store)?;
    Ok(Corrected { exam: Ranking::merge(&exam)?, corrections: judged, strangers })
}

/// Corrections are seldom sorted into rooms, and a pupil may name the folder after themselves.
fn same_person<'a>(own: &ContestantId, entrants: &[&'a Entrant]) -> Option<&'a ContestantId> {
    if let Some(exact) = entrants.iter().find(|entrant| entrant.contestant_id == *own) {
        return Some(&exact.contestant_id);
    }
    let mut alike = entrants.iter().filter(|entrant| {
        let names =
            [Some(&entrant.contestant_id.id), entrant.listed_as.as_ref(), Some(&entrant.name)];
        names.into_iter().flatten().any(|name| name.eq_ignore_ascii_case(&own.id))
    });
    match (alike.next(), alike.next()) {
        (Some(only), None) => Some(&only.contestant_id),
        _ => None,
    }
}
