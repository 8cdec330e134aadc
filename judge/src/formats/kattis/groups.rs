//! The data of a Kattis package, in groups whose `testdata.yaml` files score as our subtasks do.
//!
//! Kattis has no dependencies. So a subtask that needs others becomes two groups, `own` and `needed`,
//! inside a group that takes the lower of their two scores.

use anyhow::Result;

use crate::formats::export::{Exported, Package, quoted};
use crate::problem::needs::{needed_by, points_once};
use crate::problem::{Scoring, Subtask};

/// Samples are printed in the statement, so larger ones are attached instead.
const MAX_SAMPLE_BYTES: u64 = 2000;

/// One folder of tests, and what its `testdata.yaml` says.
struct Group<'a> {
    folder: String,
    grader: &'a str,
    marks: f64,
    /// What each of its own cases is worth.
    case_marks: f64,
    /// Whether a partly right output counts as wrong.
    is_whole: bool,
    has_checker: bool,
    constraints: Vec<String>,
}

pub fn add(exported: &Exported, has_checker: bool, package: &mut Package) -> Result<()> {
    let Exported { task, tests, .. } = exported;
    let marks = tests.subtasks.iter().map(|subtask| as_graded(subtask.marks)).sum();
    let group = |folder: &str, grader, marks| Group {
        folder: folder.to_owned(),
        grader,
        marks,
        case_marks: 0.0,
        is_whole: false,
        has_checker,
        constraints: task.materials.constraints.clone(),
    };
    group("data", "ignore_sample", marks).describe(package);
    group("data/secret", "first_error accept_if_any_accepted", marks).describe(package);
    let (small, large): (Vec<_>, Vec<_>) =
        exported.samples.iter().partition(|sample| {
            // An interactor's input is nothing to print in a statement.
            task.interactor.is_none()
                && sample.answer.iter().chain([&sample.input]).all(|file| {
                    file.path.metadata().is_ok_and(|about| about.len() <= MAX_SAMPLE_BYTES)
                })
        });
    if !small.is_empty() {
        group("data/sample", "first_error", 0.0).describe(package);
    }
    package.add_points("data/sample/", "ans", small)?;
    package.add_points("attachments/sample", "ans", large)?;

    let digits = tests.subtasks.len().to_string().len();
    for (number, subtask) in (1..).zip(&tests.subtasks) {
        let mut own = group(&format!("data/secret/group{number:0digits$}"), "min", subtask.marks);
        if !subtask.needs.is_empty() {
            own.describe(package);
            let needed = Group {
                case_marks: subtask.marks,
                is_whole: true,
                ..group(&format!("{}/needed", own.folder), "min", subtask.marks)
            };
            needed.fill(exported, &needed_by(subtask, &tests.subtasks), package)?;
            own.folder += "/own";
        }
        own.case_marks = subtask.marks_at_stake();
        own.constraints.extend(
            task.materials.subtask_constraints.get(&subtask.name).into_iter().flatten().cloned(),
        );
        if subtask.rule == Scoring::Sum {
            own.grader = "sum accept_if_any_accepted";
        }
        own.fill(exported, &[subtask], package)?;
    }
    Ok(())
}

/// Kattis rounds each group's score to six places, and rejects one beyond its range by any amount.
fn as_graded(marks: f64) -> f64 {
    (marks * 1e6).round() / 1e6
}

impl Group<'_> {
    /// Adds the group's settings, and the points of `subtasks` as its cases.
    fn fill(
        &self,
        exported: &Exported,
        subtasks: &[&Subtask],
        package: &mut Package,
    ) -> Result<()> {
        self.describe(package);
        let digits = exported.tests.points.len().to_string().len();
        points_once(subtasks.iter().copied()).into_iter().try_for_each(|id| {
            package.add_point(&format!("{}/{id:0digits$}", self.folder), "ans", exported.point(id))
        })
    }

    fn describe(&self, package: &mut Package) {
        // Rounded down, so that thirds cannot add up to more than the range.
        let max = as_graded(self.marks);
        let case_marks = ((self.case_marks * 1e9).floor() / 1e9).min(max);
        let mut settings = vec![
            format!("on_reject: {}", if self.grader == "min" { "break" } else { "continue" }),
            format!("accept_score: {case_marks}"),
            format!("range: 0 {max}"),
            format!("grader_flags: {}", self.grader),
            format!("input_validator_flags: {}", quoted(&self.constraints.join(" "))),
        ];
        if self.has_checker {
            settings.push(format!(
                "output_validator_flags: \"{case_marks}{}\"",
                if self.is_whole { " whole" } else { "" }
            ));
        }
        package.add_lines(format!("{}/testdata.yaml", self.folder), &settings);
    }
}
