//! Luogu's `config.yml`.

use super::{Layout, Package};
use crate::problem::{Io, Scoring, Task};

pub(super) fn layout(problem: &Task, io: Io, package: &mut Package) -> Layout {
    // Luogu finds a test's number as the only run of digits in its name.
    let stem: String = problem.name.chars().filter(|c| !c.is_ascii_digit()).collect();
    let (time_ms, memory_kb) = (problem.limits.time_ms, problem.limits.memory_mib << 10);
    let mut settings = Vec::new();
    for (subtask_id, subtask) in problem.subtasks.iter().enumerate() {
        let (rule, marks) = match subtask.rule {
            Scoring::Sum => ("sum", subtask.marks_a_point()),
            Scoring::Min => ("min", subtask.marks),
        };
        let score = package.whole_marks(marks, &format!("each point of subtask {}", subtask.name));
        if subtask.rule == Scoring::Min {
            let name = &subtask.name;
            package.remarks.push(format!("set Luogu's subtask {subtask_id} ({name}) to {rule}: each of its points carries all {score} marks"));
        }
        settings.extend(subtask.points.iter().map(|id| {
            format!("{stem}{id}.in:\n  timeLimit: {time_ms}\n  memoryLimit: {memory_kb}\n  score: {score}\n  subtaskId: {subtask_id}")
        }));
    }
    if problem.subtasks.iter().any(|subtask| subtask.rule == Scoring::Sum) {
        package.remarks.push("Luogu's file has no field for sum or min: check on the site that subtasks score by sum".into());
    }
    if io == Io::File {
        package
            .remarks
            .push("Luogu has standard input and output only, so --io file does not apply".into());
    }
    Layout { stem, answer_extension: "out", settings_name: "config.yml", settings }
}

pub(super) fn check_size(unpacked: usize, package: &mut Package) {
    for (bytes, most_mb, state) in [(package.zip.len(), 50, "packed"), (unpacked, 100, "unpacked")]
    {
        if bytes > most_mb * 1_000_000 {
            package.excesses.push(format!(
                "Luogu holds {most_mb} MB {state}, and this is {} MB",
                bytes.div_ceil(1_000_000)
            ));
        }
    }
}
