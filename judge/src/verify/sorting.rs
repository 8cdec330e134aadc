//! Sorting the setter's programs by their result, as a Kattis package wants them.

use std::sync::LazyLock;

use anyhow::Result;
use rayon::prelude::*;

use super::declared::{self, Declared};
use crate::formats::export::{Exported, Grade, SortedProgram};
use crate::judging::{Judge, JudgeOptions, Marks, Scorecard, Verdict, schedule};
use crate::message::Message;
use crate::problem::{Io, Task};

/// A program's declaration gives its grade where it can. The others are judged to find out.
pub fn sorted(exported: &Exported) -> Result<Vec<SortedProgram>> {
    let task = &exported.task;
    if !task.folder().join("submissions").is_dir() {
        return Ok(Vec::new());
    }
    let judge = LazyLock::new(|| {
        Judge::alone(Task { io: Io::Stdio, ..task.clone() }, &JudgeOptions::default())
    });
    let programs = declared::read(task, &task.subtasks, &[])?.declared;
    let grades = programs.par_iter().with_max_len(1).map(|program| {
        // The other judge uses the standard streams, so a program that names the file cannot go.
        if program.submission.text().contains(&task.input_name) {
            return Ok(None);
        }
        match declared_grade(exported, program) {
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
    let must_pass = |allowed: &Vec<Verdict>| allowed == &[Verdict::AC];
    let allowed = program.declaration.by_subtask()?;
    if allowed.iter().all(must_pass) {
        return Some(Grade::Accepted);
    }
    // A declaration holds only for the problem's own data.
    if task.data_folder() != task.folder().join("data") {
        return None;
    }
    let scores_some = task.subtasks.iter().zip(allowed).any(|(subtask, allowed)| {
        must_pass(allowed) && subtask.marks > 0.0 && subtask.needs.is_empty()
    });
    (scores_some && program.declaration.promises_a_failure()).then_some(Grade::PartlyAccepted)
}

fn judged_grade(
    judge: &Judge,
    Exported { tests, .. }: &Exported,
    program: &Declared,
) -> Result<Option<Grade>> {
    let outcomes =
        schedule::judge_in_parallel(judge, &program.submission, tests)?.all_outcomes()?;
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
