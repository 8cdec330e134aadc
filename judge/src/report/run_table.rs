//! The table of `judge run`, which is printed as the points are judged.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::compile::{Build, Submission, telling_warnings};
use crate::console::{BAD, BOLD, GOOD, MIDDLING, print};
use crate::judging::explain::Explanation;
use crate::judging::{Marks, Outcome, Scorecard, Verdict};
use crate::problem::data::TestSet;
use crate::problem::{Scoring, Subtask};
use crate::text::printable;

const MOST_WARNINGS: usize = 6;

/// Everything after the last row. `name` is the source's own.
pub fn print_total(
    card: &Scorecard,
    build: &Build,
    submission: &Submission,
    name: &str,
) -> Result<()> {
    if build.program.is_none() {
        print(&format!("{BAD}CE{BAD:#}  compile error\n{}", build.message))?;
    } else if !card.passed_everything() {
        for subtask in card.subtasks.iter().filter(|it| !it.unmet_needs.is_empty()) {
            print(&printable(&format!(
                "subtask {} scores 0, as it needs full marks in {}",
                subtask.name,
                subtask.unmet_needs.join(", ")
            )))?;
        }
        let warnings = telling_warnings(&build.message).take(MOST_WARNINGS);
        let warnings: String = warnings
            .map(|line| {
                format!("\n  {}", line.replacen(&submission.file_name, &printable(name), 1))
            })
            .collect();
        if !warnings.is_empty() {
            print(&format!("\n{BOLD}the compiler warned{BOLD:#}{warnings}"))?;
        }
    }
    print(&format!("\n{BOLD}total{BOLD:#}  {}", fraction(card.score, card.max_score)))
}

pub fn print_explanations(explanations: &[Explanation]) -> Result<()> {
    let mut lines = vec![format!("\n{BOLD}why marks were lost{BOLD:#}")];
    for explanation in explanations {
        lines.push(format!("  {}", explanation.headline()));
        lines.extend(explanation.source_line.iter().map(|line| format!("    | {line}")));
    }
    print(&lines.join("\n"))
}

/// One row, with its subtask's heading before the first and its score after the last.
pub fn print_point(id: u32, tests: &TestSet, outcomes: &BTreeMap<u32, Outcome>) -> Result<()> {
    let Some(at) = tests.subtasks.iter().position(|subtask| subtask.points.contains(&id)) else {
        return Ok(());
    };
    let subtask = &tests.subtasks[at];
    // Where each point is a subtask of its own, headings would only repeat the rows.
    let is_grouped = tests.subtasks.iter().any(|it| {
        it.points.len() > 1 || it.name != it.points[0].to_string() || !it.limits.is_empty()
    });
    let Outcome { verdict, cpu_ms, memory_kib, detail, diff, share, .. } = &outcomes[&id];
    let mut lines = Vec::new();
    if is_grouped && subtask.points.first() == Some(&id) {
        lines.push(format!("{BOLD}subtask {}{BOLD:#}{}", printable(&subtask.name), terms(subtask)));
    }
    let (style, mib) = (verdict.style(), *memory_kib as f64 / 1024.0);
    let mut row =
        format!("  point {id:>2}  {style}{verdict:<3}{style:#} {cpu_ms:>5} ms {mib:>6.1} MiB  ");
    let label = tests.labels.get(&id).cloned().unwrap_or_default();
    row.extend((!label.file.is_empty()).then(|| format!("{}  ", label.file)));
    row.extend(share.map(|share| format!("{}% of its marks: ", Marks::round(100.0 * share))));
    row += detail;
    row.extend(
        (*verdict != Verdict::AC && !label.aim.is_empty())
            .then(|| format!("  [aimed at: {}]", label.aim)),
    );
    lines.push(row.trim_end().to_owned());
    if outcomes.values().filter(|outcome| outcome.verdict == Verdict::WA).count() == 1 {
        lines.extend(diff.lines().map(|line| format!("            {line}")));
    }
    if is_grouped && subtask.points.last() == Some(&id) {
        let scored = &Scorecard::new(&tests.subtasks[..=at], outcomes).subtasks[at];
        lines.push(format!("  score {}", fraction(scored.score, scored.max_score)));
    }
    print(&lines.join("\n"))
}

/// What is special about a subtask, in brackets.
fn terms(subtask: &Subtask) -> String {
    let mut terms = Vec::new();
    terms.extend((subtask.rule == Scoring::Min).then(|| "all or nothing".to_owned()));
    terms.extend(subtask.limits.time_ms.map(|limit| format!("{limit} ms")));
    terms.extend(subtask.limits.memory_mib.map(|limit| format!("{limit} MiB")));
    terms.extend(
        (!subtask.needs.is_empty()).then(|| format!("needs {}", subtask.needs.join(" and "))),
    );
    if terms.is_empty() { String::new() } else { printable(&format!(" ({})", terms.join(", "))) }
}

fn fraction(score: Marks, most: Marks) -> String {
    let style = match score {
        _ if score == most => GOOD,
        _ if score == Marks::default() => BAD,
        _ => MIDDLING,
    };
    format!("{style}{score}/{most}{style:#}")
}
