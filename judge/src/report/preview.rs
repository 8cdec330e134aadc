//! What is known of a contest before anybody is judged.

use std::path::Path;

use anyhow::Result;

use super::words::{Words, both, say};
use crate::contest::plan::{Plan, State};
use crate::contest::ranking::max_score;
use crate::contest::run::ContestRun;
use crate::discover::class::Missing;
use crate::discover::class::remark::Remark;
use crate::message::Message;
use crate::problem::Subtask;
use crate::text::{by_cause, printable};

/// A folder in which nobody has a source is not the contestants'.
pub fn ensure_somebody(run: &ContestRun, folder: &Path) -> Result<()> {
    let contestants = &run.entries.contestants;
    if contestants.values().flat_map(|sources| sources.values()).any(Result::is_ok) {
        return Ok(());
    }
    let causes = contestants.iter().filter_map(|(who, sources)| {
        Some(match sources.get(&run.tasks[0].planned.name)?.as_ref().err()? {
            Missing::NoSource(remark) => {
                both(|words| format!("\n  {who}: {}", words.remark(remark)))
            }
            Missing::Unreadable(cause) => message!("\n  {who}: {cause}", "\n  {who}：{cause}"),
        })
    });
    let names: Vec<&str> = run.tasks.iter().map(|it| it.judge.task.source_stem.as_str()).collect();
    fail!(
        "found no contestants with a source for {} in {}; see `judge contest --help`{}",
        "没有找到提交了 {} 的选手（在 {} 中）；目录结构见 `judge contest --help`{}",
        Message::list(&names, 20),
        folder.display(),
        Message::joined(&causes.clone().take(5).collect::<Vec<_>>(), "", "")
    )
}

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
            State::NotJudged { cause } => Some((cause.clone(), entrant.who.to_string())),
            _ => None,
        })
    });
    let entries = by_cause(entries)
        .map(|(cause, who)| message!("{who} cannot be judged: {cause}", "{who} 无法评测：{cause}"));
    broken_tasks(plan).into_iter().chain(entries).collect()
}

pub fn describe(plan: &Plan, files: String, words: Words) -> String {
    let absent = plan.entrants.iter().filter(|entrant| entrant.is_absent());
    let absent: Vec<String> = absent
        .map(|entrant| format!("{} {}", entrant.who, entrant.name).trim_end().to_owned())
        .collect();
    let present: Vec<String> =
        plan.entrants.iter().filter(|it| !it.is_absent()).map(|it| it.who.to_string()).collect();
    let mut lines = vec![say!(
        words,
        "{} contestants: {}",
        "选手 {} 人：{}",
        present.len(),
        words.list(&present, 10)
    )];
    lines.extend((!absent.is_empty()).then(|| {
        say!(words, "{} absent: {}", "缺考 {} 人：{}", absent.len(), words.list(&absent, 10))
    }));
    for task in &plan.tasks {
        let entries =
            plan.entrants.iter().map(|entrant| (&entrant.who, &entrant.entries[&task.name]));
        lines.push(say!(
            words,
            "task {}: {} points, {} marks, {}; {} sources",
            "题目 {}：{} 个测试点，满分 {} 分，{}；{} 份提交",
            task.name,
            Subtask::point_count(&task.subtasks),
            max_score(task),
            words.rules(&task.conditions.rules),
            entries
                .clone()
                .filter(|(_, entry)| matches!(entry.state, State::Submitted { .. }))
                .count()
        ));
        let mut empty_handed = Vec::new();
        for (who, entry) in entries {
            let lack = match &entry.state {
                State::NoSource { cause: Remark::NoSourceFile } => {
                    empty_handed.push(who.to_string());
                    None
                }
                State::NoSource { cause } => Some(cause),
                _ => None,
            };
            lines.extend(
                lack.into_iter()
                    .chain(&entry.warnings)
                    .map(|remark| format!("  {who}: {}", words.remark(remark))),
            );
        }
        lines.extend((!empty_handed.is_empty()).then(|| {
            say!(
                words,
                "  {} with no source file: {}",
                "  未提交 {} 人：{}",
                empty_handed.len(),
                words.list(&empty_handed, 5)
            )
        }));
    }
    lines.extend(plan.left_out.iter().map(|task| {
        say!(words, "task {} is left out: {}", "题目 {} 无法评测：{}", task.name, task.cause)
    }));
    let mut lines: Vec<String> = lines.iter().map(|line| printable(line)).collect();
    lines.extend([files, say!(words, "nobody was judged", "尚未评测任何选手")]);
    lines.join("\n")
}
