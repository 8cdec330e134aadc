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
        // A setter who chose to compare text is doubted only where more miss so than pass.
        let is_telling = |(point, count): (&u32, &usize)| {
            results.assumed.comparison || *count > results.passes(*point)
        };
        let error = [1e-6, 1e-5].into_iter().find(|round| largest <= 1.001 * round).unwrap_or(1e-4);
        let doubt = Subject::NearReals { outputs: misses.values().sum(), error };
        misses.iter().any(is_telling).then_some(doubt).into_iter().collect()
    }
}
