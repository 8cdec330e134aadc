//! A point that nobody passes, though good programs agree with each other on it.

use std::collections::BTreeMap;

use super::{AfterJudging, Results};
use crate::judging::cause::Difference;
use crate::judging::{Cause, Scorecard};
use crate::notice::Subject;

/// Two pupils often share one mistake.
const SEVERAL: usize = 3;

pub struct AgreeingOutputs;

impl AfterJudging for AgreeingOutputs {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject> {
        let is_good = |card: &&&Scorecard| {
            let passed = card.points.iter().filter(|it| it.outcome.credit() == 1.0);
            2 * passed.count() + 1 >= card.points.len()
        };
        let mut outputs: BTreeMap<u32, BTreeMap<&str, usize>> = BTreeMap::new();
        for point in results.cards.iter().filter(is_good).flat_map(|card| &card.points) {
            // Any further cause says more than that they agree.
            if let [Cause::Difference(Difference { fingerprint, .. })] = &point.outcome.causes[..] {
                *outputs.entry(point.id).or_default().entry(fingerprint).or_default() += 1;
            }
        }
        let agreements = outputs.into_iter().filter_map(|(point, counts)| {
            let entries = counts.into_values().max().filter(|count| *count >= SEVERAL)?;
            (results.passes(point) == 0).then_some(Subject::AgreeingOutputs { point, entries })
        });
        agreements.collect()
    }
}
