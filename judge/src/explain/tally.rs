//! The marks that each cause accounts for, and the order that follows from them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::finding::{Diagnosis, Finding, Weight};
use crate::judging::{Marks, Outcome, Outcomes, Scorecard, Verdict};
use crate::problem::Subtask;

/// A lost point counts for the firmest finding that names it. Causes come first, the dearest at
/// the top, and what is not proven comes last.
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
        !had_points || !lost_points.is_empty() || diagnosis.weight() <= Weight::Proven
    });
    // With no cause to be weighed against, a wrong answer needs no more words than its example.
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

/// What a program would lose that failed these points alone. In bundles, such costs may overlap.
fn cost(points: &[u32], subtasks: &[Subtask], outcomes: &Outcomes) -> f64 {
    let passed = Outcome::without_a_run(Verdict::AC, Vec::new());
    let outcome =
        |id: &u32| outcomes.get(id).filter(|_| points.binary_search(id).is_ok()).unwrap_or(&passed);
    let all = subtasks.iter().flat_map(|it| &it.points).map(|id| (*id, outcome(id).clone()));
    let card = Scorecard::new(subtasks, &all.collect());
    card.max_score.value() - card.score.value()
}
