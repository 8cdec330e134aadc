//! Outputs that would be right if real numbers had a tolerance.

use std::collections::BTreeMap;

use super::{AfterJudging, Results};
use crate::judging::Cause;
use crate::notice::Subject;
use crate::problem::Tolerance;

pub struct NearReals;

impl AfterJudging for NearReals {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject> {
        let (mut misses, mut largest) = (BTreeMap::<u32, usize>::new(), Tolerance::USUAL.error);
        for (point, cause) in results.causes() {
            if let Cause::NearReals { error } = cause {
                *misses.entry(point).or_default() += 1;
                largest = largest.max(*error);
            }
        }
        // If the setter chose to compare text, doubt that only where more miss narrowly than pass.
        let is_telling = misses
            .iter()
            .any(|(point, count)| results.assumed.comparison || *count > results.passes(*point));
        if !is_telling {
            return Vec::new();
        }
        // Suggest the smallest round tolerance that covers every miss.
        let error = [1e-6, 1e-5].into_iter().find(|round| largest <= 1.001 * round).unwrap_or(1e-4);
        vec![Subject::NearReals { outputs: misses.values().sum(), error }]
    }
}
