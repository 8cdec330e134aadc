//! What is known of a contest before anybody is judged.

use std::path::Path;

use anyhow::Result;

use super::words::{describe_remark, describe_rules};
use crate::contest::plan::{Plan, PlannedTask, State};
use crate::contest::ranking::max_score;
use crate::contest::run::ContestRun;
use crate::discover::class::Missing;
use crate::discover::class::remark::Remark;
use crate::message::{Message, counted};
use crate::problem::Subtask;
use crate::text::{by_cause, printable};

/// Fails if nobody has a source, because the folder is then probably not the contestants'.
pub fn ensure_somebody(run: &ContestRun, folder: &Path) -> Result<()> {
    let contestants = &run.entries.contestants;
    if contestants.values().flat_map(|sources| sources.values()).any(Result::is_ok) {
        return Ok(());
    }
    let mut causes = Vec::new();
    for (contestant_id, sources) in contestants {
        let cause = match sources.get(&run.tasks[0].planned.name) {
            Some(Err(Missing::NoSource(remark))) => describe_remark(remark),
            Some(Err(Missing::Unreadable(cause))) => cause.clone(),
            _ => continue,
        };
        causes.push(message!("\n  {contestant_id}: {cause}", "\n  {contestant_id}：{cause}"));
    }
    causes.truncate(5);
    let names: Vec<&str> =
        run.tasks.iter().map(|task| task.judge.task.source_stem.as_str()).collect();
    fail!(
        "found no contestants with a source for {} in {}; see `judge contest --help`{}",
        "没有找到提交了 {} 的选手（在 {} 中）；目录结构见 `judge contest --help`{}",
        Message::list(&names, 20),
        folder.display(),
        Message::joined(&causes, "", "")
    )
}

/// The tasks that are left out because something is wrong with them.
pub fn broken_tasks(plan: &Plan) -> Vec<Message> {
    let broken = plan.left_out.iter().filter(|task| task.is_broken);
    broken
        .map(|task| {
            message!("task {} is not judged: {}", "题目 {} 无法评测：{}", task.name, task.cause)
        })
        .collect()
}

/// What will keep a task or an entry from being judged.
pub fn obstacles(plan: &Plan) -> Vec<Message> {
    let entries = plan.entrants.iter().flat_map(|entrant| {
        entrant.entries.values().filter_map(|entry| match &entry.state {
            State::NotJudged { cause } => Some((cause.clone(), entrant.contestant_id.to_string())),
            _ => None,
        })
    });
    let entries = by_cause(entries).map(|(cause, contestant_id)| {
        message!("{contestant_id} cannot be judged: {cause}", "{contestant_id} 无法评测：{cause}")
    });
    broken_tasks(plan).into_iter().chain(entries).collect()
}

/// What `--dry-run` prints: the contestants, and for each task its terms and who lacks a source.
pub fn describe(plan: &Plan) -> Message {
    let (mut present, mut absent) = (Vec::new(), Vec::new());
    for entrant in &plan.entrants {
        if entrant.is_absent() {
            absent
                .push(format!("{} {}", entrant.contestant_id, entrant.name).trim_end().to_owned());
        } else {
            present.push(&entrant.contestant_id);
        }
    }
    let count = counted(present.len(), "contestant");
    let mut lines =
        vec![message!("{count}: {}", "选手 {count} 人：{}", Message::list(&present, 10))];
    if !absent.is_empty() {
        lines.push(message!(
            "{} absent: {}",
            "缺考 {} 人：{}",
            absent.len(),
            Message::list(&absent, 10)
        ));
    }
    for task in &plan.tasks {
        lines.extend(describe_task(plan, task));
    }
    for task in &plan.left_out {
        lines.push(message!(
            "task {} is left out: {}",
            "题目 {} 无法评测：{}",
            task.name,
            task.cause
        ));
    }
    let lines: Vec<Message> = lines.iter().map(|line| line.map(printable)).collect();
    Message::lines(&lines)
}

fn describe_task(plan: &Plan, task: &PlannedTask) -> Vec<Message> {
    let mut source_count = 0;
    let mut without_a_file = Vec::new();
    let mut remarks = Vec::new();
    for entrant in &plan.entrants {
        let entry = &entrant.entries[&task.name];
        match &entry.state {
            State::Submitted { .. } => source_count += 1,
            State::NoSource { cause: Remark::NoSourceFile } => {
                without_a_file.push(&entrant.contestant_id)
            }
            State::NoSource { cause } => remarks.push((&entrant.contestant_id, cause)),
            State::Absent | State::NotJudged { .. } => {}
        }
        remarks.extend(entry.warnings.iter().map(|warning| (&entrant.contestant_id, warning)));
    }
    let mut lines = vec![message!(
        "task {}: {}, {}, {}; {}",
        "题目 {}：{} 个测试点，满分 {} 分，{}；{} 份提交",
        task.name,
        counted(Subtask::point_count(&task.subtasks), "point"),
        counted(max_score(task), "mark"),
        describe_rules(&task.conditions.rules),
        counted(source_count, "source")
    )];
    for (contestant_id, remark) in remarks {
        lines.push(message!(
            "  {contestant_id}: {}",
            "  {contestant_id}: {}",
            describe_remark(remark)
        ));
    }
    if !without_a_file.is_empty() {
        lines.push(message!(
            "  {} with no source file: {}",
            "  未提交 {} 人：{}",
            without_a_file.len(),
            Message::list(&without_a_file, 5)
        ));
    }
    lines
}
