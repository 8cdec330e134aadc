//! How near the declared programs come to the time limit, from either side.

use std::collections::BTreeMap;

use serde::Serialize;

use super::declaration::Declaration;
use crate::judging::{Outcome, Verdict};
use crate::problem::{Limits, Subtask};

/// Machines differ by about this much.
const SAFE_FACTOR: f64 = 1.5;

#[derive(Clone, Serialize)]
pub struct Timing {
    name: String,
    point: u32,
    cpu_ms: u64,
    limit_ms: u64,
}

impl Timing {
    fn ratio(&self) -> f64 {
        self.cpu_ms as f64 / self.limit_ms as f64
    }
}

#[derive(Default, Serialize)]
pub struct Margins {
    slowest_accepted: Option<Timing>,
    fastest_too_slow: Option<Timing>,
}

impl Margins {
    /// A subtask's slowest point decides it. One that may go either way says nothing of the limit.
    pub fn add(
        &mut self,
        name: &str,
        declaration: &Declaration,
        subtasks: &[Subtask],
        limits: Limits,
        outcomes: &BTreeMap<u32, Outcome>,
    ) {
        for (subtask, allowed) in subtasks.iter().zip(declaration.allowed()) {
            let Some(&point) = subtask.points.iter().max_by_key(|id| outcomes[id].cpu_ms) else {
                continue;
            };
            let limit_ms = subtask.limits.over(limits).time_ms;
            let timing =
                Timing { name: name.to_owned(), point, cpu_ms: outcomes[&point].cpu_ms, limit_ms };
            if name.starts_with("accepted/") && !allowed.contains(&Verdict::TLE) {
                self.slowest_accepted.take_if(|known| known.ratio() < timing.ratio());
                self.slowest_accepted.get_or_insert(timing);
            } else if !allowed.contains(&Verdict::AC)
                && allowed.contains(&Verdict::TLE)
                && timing.ratio() > 1.0
            {
                self.fastest_too_slow.take_if(|known| known.ratio() > timing.ratio());
                self.fastest_too_slow.get_or_insert(timing);
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let lines = self.sides().map(|(side, it)| {
            let bound = if it.ratio() >= SAFE_FACTOR && side != "slowest accepted" {
                "at least "
            } else {
                ""
            };
            format!(
                "{side}: {bound}{} ms of {} ms ({}, point {})",
                it.cpu_ms, it.limit_ms, it.name, it.point
            )
        });
        lines.collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        let near = self
            .sides()
            .filter(|(_, it)| 1.0 / SAFE_FACTOR < it.ratio() && it.ratio() < SAFE_FACTOR);
        near.map(|(side, it)| format!("warning: the {side} program, {}, is within a factor of {SAFE_FACTOR} of the time limit; another machine may judge it otherwise", it.name)).collect()
    }

    fn sides(&self) -> impl Iterator<Item = (&'static str, &Timing)> {
        let sides = [
            ("slowest accepted", &self.slowest_accepted),
            ("fastest too-slow", &self.fastest_too_slow),
        ];
        sides.into_iter().filter_map(|(side, timing)| Some((side, timing.as_ref()?)))
    }
}
