//! Many runs that just miss a limit which nobody set.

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
        let all: usize = results.cards.iter().map(|card| card.points.len()).sum();
        let many = |is_near: &dyn Fn(&Cause) -> bool| {
            let runs = results.causes().filter(|(_, cause)| is_near(cause)).count();
            (runs >= MIN_RUNS && 100 * runs >= MIN_PERCENT * all).then_some(runs)
        };
        let is_late = |cause: &Cause| matches!(cause, Cause::Time { was_stopped: false, .. });
        let is_large = |cause: &Cause| match cause {
            Cause::StaticData { bytes, .. }
            | Cause::Allocation { bytes, .. }
            | Cause::Memory { bytes, is_mostly_stack: false, .. } => *bytes <= memory_mib << 21,
            _ => false,
        };
        let time = many(&is_late).filter(|_| results.assumed.time);
        let memory = many(&is_large).filter(|_| results.assumed.memory);
        let time = time.map(|runs| Subject::NearTimeLimit { runs, time_ms });
        time.into_iter()
            .chain(memory.map(|runs| Subject::NearMemoryLimit { runs, memory_mib }))
            .collect()
    }
}
