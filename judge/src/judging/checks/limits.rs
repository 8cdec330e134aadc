//! A limit that the judge only assumed, and that many runs just miss. The real one may be higher.

use super::{AfterJudging, Results};
use crate::judging::Cause;
use crate::notice::Subject;
use crate::problem::Limits;

const MIN_RUNS: usize = 3;
/// In any class, a few slow programs end near whatever limit there is.
const MIN_PERCENT: usize = 5;

pub struct NearAssumedLimits;

impl AfterJudging for NearAssumedLimits {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject> {
        let Limits { time_ms, memory_mib, .. } = results.limits;
        let mut doubts = Vec::new();
        let late = |cause: &Cause| matches!(cause, Cause::Time { was_stopped: false, .. });
        if results.assumed.time
            && let Some(runs) = count_if_many(results, late)
        {
            doubts.push(Subject::NearTimeLimit { runs, time_ms });
        }
        let twice_the_limit = 2 * (memory_mib << 20);
        let large =
            |cause: &Cause| memory_wanted(cause).is_some_and(|bytes| bytes <= twice_the_limit);
        if results.assumed.memory
            && let Some(runs) = count_if_many(results, large)
        {
            doubts.push(Subject::NearMemoryLimit { runs, memory_mib });
        }
        doubts
    }
}

fn count_if_many(results: &Results<'_>, is_near: impl Fn(&Cause) -> bool) -> Option<usize> {
    let all_runs: usize = results.cards.iter().map(|card| card.points.len()).sum();
    let runs = results.causes().filter(|(_, cause)| is_near(cause)).count();
    (runs >= MIN_RUNS && 100 * runs >= MIN_PERCENT * all_runs).then_some(runs)
}

/// How much memory a run wanted. Endless recursion would exceed any limit, so it does not count.
fn memory_wanted(cause: &Cause) -> Option<u64> {
    match cause {
        Cause::StaticData { bytes, .. }
        | Cause::Allocation { bytes, .. }
        | Cause::Memory { bytes, is_mostly_stack: false, .. } => Some(*bytes),
        _ => None,
    }
}
