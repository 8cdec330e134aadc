//! The declared programs, each in the folder that Kattis has for its result.

use std::sync::LazyLock;

use anyhow::{Result, anyhow};
use rayon::prelude::*;

use crate::export::{Exported, Package};
use crate::judging::{Judge, JudgeOptions, Marks, Scorecard, Verdict, schedule};
use crate::problem::{Io, Task};
use crate::text::brief_list;
use crate::verify::declared::{self, Declared};

pub fn add(exported: &Exported, package: &mut Package) -> Result<()> {
    let task = &exported.task;
    if !task.folder.join("submissions").is_dir() {
        package.remark("Kattis requires an accepted program, and there is no submissions/ folder");
        return Ok(());
    }
    let judge = LazyLock::new(|| {
        let options = JudgeOptions::default();
        Judge::for_task(Task { io: Io::Stdio, ..task.clone() }, &options, options.compiler()?)
    });
    let programs = declared::read(task, &task.subtasks, &[])?;
    let folders = programs.par_iter().with_max_len(1).map(|program| {
        match declared_folder(exported, program) {
            _ if program.submission.text().contains(&task.input_name) => Ok(None),
            None if !program.name.starts_with("accepted/") => judged_folder(
                judge.as_ref().map_err(|error| anyhow!("{error:#}"))?,
                exported,
                program,
            ),
            folder => Ok(folder),
        }
    });
    let folders: Vec<Option<&str>> = folders.collect::<Result<_>>()?;
    let mut left_out = Vec::new();
    for (program, folder) in programs.into_iter().zip(folders) {
        let name = program.name.rsplit('/').next().unwrap_or_default();
        let path = folder.map(|folder| format!("submissions/{folder}/{name}"));
        match path.filter(|path| package.files.iter().all(|(other, _)| other != path)) {
            Some(path) => package.add(path, program.submission.contents),
            None => left_out.push(program.name),
        }
    }
    if !left_out.is_empty() {
        package.remark(format!(
            "left out, as they use files or have no one result there: {}",
            brief_list(&left_out, 8)
        ));
    }
    Ok(())
}

/// `None` if the declaration leaves the result open.
fn declared_folder(
    Exported { task, tests }: &Exported,
    program: &Declared,
) -> Option<&'static str> {
    let is_sure = |allowed: &Vec<Verdict>| allowed == &[Verdict::AC];
    let allowed = program.declaration.allowed();
    let scores_some = task
        .subtasks
        .iter()
        .zip(allowed)
        .any(|(it, allowed)| is_sure(allowed) && it.marks > 0.0 && it.needs.is_empty());
    match () {
        _ if allowed.iter().all(is_sure) => Some("accepted"),
        // Other data need not catch what the problem's own does.
        _ if tests.folder != task.data_folder() => None,
        _ => (scores_some && program.declaration.promises_a_failure())
            .then_some("partially_accepted"),
    }
}

fn judged_folder(
    judge: &Judge,
    Exported { tests, .. }: &Exported,
    program: &Declared,
) -> Result<Option<&'static str>> {
    let outcomes = schedule::judge_in_crowd(judge, &program.submission, tests)?.all_outcomes()?;
    let card = Scorecard::new(&tests.subtasks, &outcomes);
    let first_failure =
        outcomes.values().map(|outcome| outcome.verdict).find(|verdict| *verdict != Verdict::AC);
    Ok(match first_failure {
        None | Some(Verdict::CE) => None,
        _ if card.score == card.max_score => None,
        _ if card.score > Marks::default() => Some("partially_accepted"),
        Some(Verdict::TLE) => Some("time_limit_exceeded"),
        Some(Verdict::WA) => Some("wrong_answer"),
        _ => Some("run_time_error"),
    })
}
