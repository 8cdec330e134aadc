//! Putting the `[[adjustment]]`s of `contest.toml` into a plan.

use std::collections::BTreeSet;

use anyhow::Result;

use super::participants::names;
use super::plan::{Appeal, Plan};
use super::ranking::max_score;
use super::roster::Roster;
use super::run::ContestRun;
use crate::discover::class::ContestantId;
use crate::message::Message;
use crate::problem::Key;
use crate::problem::contest_file::Adjustment;
use crate::text::printable;

/// An adjustment that names nobody, or gives marks that the task does not have, is an error.
pub fn add_to(plan: &mut Plan, run: &ContestRun, roster: &Roster) -> Result<()> {
    let Some(contest) = &run.contest else { return Ok(()) };
    let mut adjusted = BTreeSet::new();
    for (index, adjustment) in contest.keys.adjustment.iter().enumerate() {
        let Adjustment { contestant, task, score, reason, judged } = adjustment;
        let error = |field: &str, cause: Message| {
            contest.error_at(&Key::top("adjustment").item(index).field(field), &cause)
        };
        let contestant_id =
            only_match(contestant, run, roster).map_err(|cause| error("contestant", cause))?;
        // A task that is left out is reported by itself, and has no marks to adjust.
        if plan.left_out.iter().any(|left_out| left_out.name.eq_ignore_ascii_case(task)) {
            continue;
        }
        let Some(task) = plan.tasks.iter().find(|planned| planned.name.eq_ignore_ascii_case(task))
        else {
            return Err(error("task", message!("there is no task {task:?}", "没有题目 {task:?}")));
        };
        let (name, max) = (&task.name, max_score(task));
        if !(0.0..=max.value()).contains(score) {
            let cause = message!(
                "the score must be from 0 to {max}, the marks of {name}",
                "分数须在 0 到 {name} 的满分 {max} 之间"
            );
            return Err(error("score", cause));
        }
        if !adjusted.insert((contestant_id, name)) {
            let cause = message!(
                "{contestant_id} has two adjustments for {name}",
                "{contestant_id} 的 {name} 调整了两次"
            );
            return Err(error("task", cause));
        }
        // The contestant may be in another shard.
        let entrant = plan.entrants.iter_mut().find(|own| own.contestant_id == *contestant_id);
        if let Some(entry) = entrant.and_then(|entrant| entrant.entries.get_mut(name)) {
            let reason = printable(reason.trim());
            entry.appeal = Some(Appeal { score: *score, reason, decided_on: *judged });
        }
    }
    Ok(())
}

/// The contestant whose folder or whose row in the roster has this ID.
fn only_match<'a>(
    id: &str,
    run: &'a ContestRun,
    roster: &'a Roster,
) -> Result<&'a ContestantId, Message> {
    let everyone = run.entries.contestants.keys().chain(roster.listed.keys());
    let matches: BTreeSet<&ContestantId> = everyone
        .filter(|own| names(id, own) || roster.listed.get(own).is_some_and(|row| row.id == id))
        .collect();
    match Vec::from_iter(matches).as_slice() {
        [only] => Ok(only),
        [] => fail!("there is no contestant {id:?}", "没有选手 {id:?}"),
        several => fail!(
            "several contestants have this ID; write one of {}",
            "有多名选手使用这个编号；请写成以下之一：{}",
            Message::list(several, 5)
        ),
    }
}
