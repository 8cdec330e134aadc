//! DMOJ's `init.yml`.

use super::{Layout, Package};
use crate::problem::{Io, Scoring, Task};

pub(super) fn layout(problem: &Task, io: Io, package: &mut Package) -> Layout {
    let (name, limits) = (&problem.name, problem.limits);
    let on_site = format!(
        "time limit {} s and memory limit {} KB",
        limits.time_ms as f64 / 1000.0,
        limits.memory_mib << 10
    );
    let mut settings = vec![
        format!("# Set on the site: {on_site}."),
        format!("output_limit_length: {}", limits.output_kib << 10),
        // The default checker would also forgive leading spaces.
        "checker:\n  name: rstripped\n  args: {filter_new_line: true}".to_owned(),
        "test_cases:".to_owned(),
    ];
    let files = |id: &u32| format!("in: {name}{id}.in, out: {name}{id}.ans");
    for subtask in &problem.subtasks {
        settings.push(format!("# subtask {}", subtask.name));
        if subtask.rule == Scoring::Sum {
            let points = package.whole_marks(
                subtask.marks_a_point(),
                &format!("each point of subtask {}", subtask.name),
            );
            settings.extend(
                subtask.points.iter().map(|id| format!("- {{{}, points: {points}}}", files(id))),
            );
        } else {
            let points = package.whole_marks(subtask.marks, &format!("subtask {}", subtask.name));
            settings.push(format!("- points: {points}\n  batched:"));
            settings.extend(subtask.points.iter().map(|id| format!("  - {{{}}}", files(id))));
        }
    }
    package
        .remarks
        .push(format!("DMOJ keeps limits on the site: set {on_site}, and allow partial points"));
    package.remarks.push(
        "DMOJ groups only all-or-nothing subtasks, and its checker also forgives blank lines"
            .into(),
    );
    if io == Io::File {
        package
            .remarks
            .push("DMOJ has standard input and output only, so --io file does not apply".into());
    }
    Layout { stem: name.clone(), answer_extension: "ans", settings_name: "init.yml", settings }
}
