//! The declared programs, each sorted by its one result on standard input and output.

use std::sync::LazyLock;

use anyhow::Result;
use rayon::prelude::*;

use super::declared::{self, Declared};
use crate::formats::export::{Exported, Grade, SortedProgram};
use crate::judging::{Judge, JudgeOptions, Marks, Scorecard, Verdict, schedule};
use crate::message::Message;
use crate::problem::{Io, Task};

pub fn sorted(exported: &Exported) -> Result<Vec<SortedProgram>> {
    let task = &exported.task;
    if !task.folder().join("submissions").is_dir() {
        return Ok(Vec::new());
    }
    let judge = LazyLock::new(|| {
        Judge::alone(Task { io: Io::Stdio, ..task.clone() }, &JudgeOptions::default())
    });
    let programs = declared::read(task, &task.subtasks, &[])?;
    let grades = programs.par_iter().with_max_len(1).map(|program| {
        match declared_grade(exported, program) {
            _ if program.submission.text().contains(&task.input_name) => Ok(None),
            None if !program.name.starts_with("accepted/") => {
                judged_grade(judge.as_ref().map_err(Message::of)?, exported, program)
            }
            grade => Ok(grade),
        }
    });
    let grades: Vec<Option<Grade>> = grades.collect::<Result<_>>()?;
    let sorted = programs.into_iter().zip(grades).map(|(program, grade)| SortedProgram {
        name: program.name,
        source: program.submission.contents,
        grade,
    });
    Ok(sorted.collect())
}

/// `None` if the declaration leaves the result open.
fn declared_grade(Exported { task, .. }: &Exported, program: &Declared) -> Option<Grade> {
    let is_sure = |allowed: &Vec<Verdict>| allowed == &[Verdict::AC];
    let allowed = program.declaration.allowed();
    let scores_some = task
        .subtasks
        .iter()
        .zip(allowed)
        .any(|(it, allowed)| is_sure(allowed) && it.marks > 0.0 && it.needs.is_empty());
    match () {
        _ if allowed.iter().all(is_sure) => Some(Grade::Accepted),
        // Other data need not catch what the problem's own does.
        _ if task.data_folder() != task.folder().join("data") => None,
        _ => (scores_some && program.declaration.promises_a_failure())
            .then_some(Grade::PartlyAccepted),
    }
}

fn judged_grade(
    judge: &Judge,
    Exported { tests, .. }: &Exported,
    program: &Declared,
) -> Result<Option<Grade>> {
    let outcomes = schedule::judge_in_crowd(judge, &program.submission, tests)?.all_outcomes()?;
    let card = Scorecard::new(&tests.subtasks, &outcomes);
    let first_failure =
        outcomes.values().map(|outcome| outcome.verdict).find(|verdict| *verdict != Verdict::AC);
    Ok(match first_failure {
        None | Some(Verdict::CE) => None,
        _ if card.score == card.max_score => None,
        _ if card.score > Marks::default() => Some(Grade::PartlyAccepted),
        Some(Verdict::TLE) => Some(Grade::TooSlow),
        Some(Verdict::WA) => Some(Grade::Wrong),
        _ => Some(Grade::Crashing),
    })
}
