//! The marks that each cause accounts for, and the order that follows from them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::finding::{Diagnosis, Finding, Weight};
use crate::judging::{Marks, Outcome, Outcomes, Scorecard, Verdict};
use crate::problem::Subtask;

/// Works out what each finding cost, and sorts the findings for the reader.
///
/// A lost point counts only for the firmest finding that names it. Causes and symptoms come first,
/// the costliest at the top. Examples follow, and what is not proven comes last.
pub fn ordered(mut found: Vec<Finding>, subtasks: &[Subtask], outcomes: &Outcomes) -> Vec<Finding> {
    found.sort_by_key(|finding| finding.diagnosis.weight());
    let mut claimed = BTreeSet::new();
    found.retain_mut(|Finding { diagnosis, lost_points, .. }| {
        let had_points = !lost_points.is_empty();
        if diagnosis.weight() != Weight::Pervasive {
            lost_points.retain(|id| !claimed.contains(id));
        }
        claimed.extend(lost_points.iter().copied());
        lost_points.sort_unstable();
        // A symptom is dropped once proven causes account for all its points.
        !had_points || !lost_points.is_empty() || diagnosis.weight() <= Weight::Proven
    });
    // "Wrong answers cost 40 marks" is only worth saying beside another cause's share.
    if found.iter().filter(|finding| !finding.lost_points.is_empty()).count() == 1 {
        found.retain(|finding| finding.diagnosis != Diagnosis::WrongAnswers);
    }
    for finding in found.iter_mut().filter(|finding| !finding.lost_points.is_empty()) {
        finding.marks = cost(&finding.lost_points, subtasks, outcomes);
    }
    found.sort_by_key(|finding| {
        (finding.diagnosis.weight().max(Weight::Symptom), Reverse(Marks::round(finding.marks)))
    });
    found
}

/// The marks that a program would lose if it failed only these points. In an all-or-nothing
/// subtask, two findings may each cost the whole subtask.
fn cost(points: &[u32], subtasks: &[Subtask], outcomes: &Outcomes) -> f64 {
    let mut supposed = Outcomes::new();
    for &id in subtasks.iter().flat_map(|subtask| &subtask.points) {
        let outcome = match outcomes.get(&id) {
            Some(outcome) if points.binary_search(&id).is_ok() => outcome.clone(),
            _ => Outcome::without_a_run(Verdict::AC, Vec::new()),
        };
        supposed.insert(id, outcome);
    }
    let card = Scorecard::new(subtasks, &supposed);
    card.max_score.value() - card.score.value()
}
