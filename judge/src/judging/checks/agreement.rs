//! Programs that agree with each other, and not with the answers.

use std::collections::BTreeMap;

use super::{AfterJudging, Results};
use crate::judging::cause::Difference;
use crate::judging::{Cause, Scorecard};
use crate::notice::Subject;

/// Two pupils often share one mistake on one point.
const MIN_AGREEING_ON_A_POINT: usize = 3;

/// A point that nobody passes, though good programs print the same there.
pub struct AgreeingOutputs;

impl AfterJudging for AgreeingOutputs {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject> {
        let mut outputs: BTreeMap<u32, BTreeMap<&str, usize>> = BTreeMap::new();
        for card in results.cards.iter().filter(|card| passes_half(card)) {
            for point in &card.points {
                // If an output has any further cause, that says more than that it agrees.
                if let [Cause::Difference(Difference { fingerprint, .. })] =
                    &point.outcome.causes[..]
                {
                    *outputs.entry(point.id).or_default().entry(fingerprint).or_default() += 1;
                }
            }
        }
        let mut doubts = Vec::new();
        for (point, counts) in outputs {
            let entries = counts.into_values().max().unwrap_or(0);
            if entries >= MIN_AGREEING_ON_A_POINT && results.passes(point) == 0 {
                doubts.push(Subject::AgreeingOutputs { point, entries });
            }
        }
        doubts
    }
}

fn passes_half(card: &Scorecard) -> bool {
    let passed = card.points.iter().filter(|point| point.outcome.credit() == 1.0).count();
    2 * passed + 1 >= card.points.len()
}

/// Nobody passes any point, though programs print the same as each other. The answers may be stale,
/// or belong to another task.
pub struct NobodyPasses;

impl AfterJudging for NobodyPasses {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject> {
        let mut all_points = results.cards.iter().flat_map(|card| &card.points);
        let is_explained =
            results.causes().any(|(_, cause)| matches!(cause, Cause::NearReals { .. }));
        if all_points.any(|point| point.outcome.credit() > 0.0) || is_explained {
            return Vec::new();
        }
        let outputs: Vec<BTreeMap<u32, &str>> =
            results.cards.iter().map(|card| varied_outputs(card)).collect();
        // Counted on one point at a time, so that a large class costs no more than a small one.
        let mut counts: BTreeMap<(u32, &str), usize> = BTreeMap::new();
        for (&point, &output) in outputs.iter().flatten() {
            *counts.entry((point, output)).or_default() += 1;
        }
        let agreeing = outputs.iter().filter(|own| {
            let shared =
                own.iter().filter(|(point, output)| counts[&(**point, **output)] > 1).count();
            shared > 0 && 2 * shared >= own.len()
        });
        match agreeing.count() {
            0 | 1 => Vec::new(),
            entries => vec![Subject::NobodyPasses { entries }],
        }
    }
}

/// The fingerprint of each wrong output. Empty for a program that prints the same everywhere, because
/// two pupils who both just print `-1` prove nothing.
fn varied_outputs(card: &Scorecard) -> BTreeMap<u32, &str> {
    let mut outputs = BTreeMap::new();
    for point in &card.points {
        for cause in &point.outcome.causes {
            if let Cause::Difference(Difference { fingerprint, .. }) = cause {
                outputs.insert(point.id, fingerprint.as_str());
            }
        }
    }
    let first = outputs.values().next();
    if outputs.values().all(|output| Some(output) == first) {
        outputs.clear();
    }
    outputs
}
