//! Hydro's `config.yaml`.

use super::{Layout, Package};
use crate::problem::{Io, Scoring, Task};

pub(super) fn layout(problem: &Task, io: Io, package: &mut Package) -> Layout {
    let (name, limits) = (&problem.name, problem.limits);
    let mut settings = vec![
        "type: default".to_owned(),
        format!("time: {}ms", limits.time_ms),
        format!("memory: {}m", limits.memory_mib),
    ];
    settings.extend((io == Io::File).then(|| format!("filename: \"{name}\"")));
    settings.push("subtasks:".to_owned());
    for (id, subtask) in (1..).zip(&problem.subtasks) {
        let score = package.whole_marks(subtask.marks, &format!("subtask {}", subtask.name));
        let rule = if subtask.rule == Scoring::Sum { "sum" } else { "min" };
        if score == 0 {
            package.remarks.push(format!(
                "Hydro takes the 0 marks of subtask {} as unset, and gives it a share",
                subtask.name
            ));
        } else if subtask.rule == Scoring::Sum && !score.is_multiple_of(subtask.points.len() as u64)
        {
            package.remarks.push(format!(
                "Hydro splits the marks of subtask {} unevenly, in whole numbers",
                subtask.name
            ));
        }
        settings.push(format!("  - id: {id}\n    score: {score}\n    type: {rule}\n    cases:"));
        let case =
            |id: &u32| format!("      - input: {name}{id}.in\n        output: {name}{id}.ans");
        settings.extend(subtask.points.iter().map(case));
    }

    let cases = problem.point_count() as u64;
    for (amount, most, unit) in [
        (cases, 100, "cases"),
        (cases * limits.time_ms, 60_000, "ms in all"),
        (limits.memory_mib, 512, "MiB"),
    ] {
        if amount > most {
            package.excesses.push(format!(
                "Hydro allows an untrusted problem {most} {unit}, and this has {amount}"
            ));
        }
    }
    Layout { stem: name.clone(), answer_extension: "ans", settings_name: "config.yaml", settings }
}
