//! How near the setter's programs come to the time limit, from either side.
//!
//! A good limit is well above the slowest right program, and well below the fastest one that is meant
//! to be too slow. Otherwise the marks depend on the machine.

use std::collections::BTreeMap;

use serde::Serialize;

use super::declaration::Declaration;
use crate::judging::{Outcome, Verdict};
use crate::message::Message;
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
    /// Takes in one program's slowest point in each subtask. A subtask that is declared `AC|TLE` says
    /// nothing about the limit.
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

    pub fn lines(&self) -> Vec<Message> {
        let lines = self.sides().map(|(side, timing)| {
            let Timing { name, point, cpu_ms, limit_ms } = timing;
            let was_stopped = timing.ratio() >= SAFE_FACTOR;
            let bound =
                if was_stopped { message!("at least ", "至少 ") } else { Message::default() };
            message!(
                "{side}: {bound}{cpu_ms} ms of {limit_ms} ms ({name}, point {point})",
                "{side}：{bound}{cpu_ms} ms，时限 {limit_ms} ms（{name}，测试点 {point}）"
            )
        });
        lines.collect()
    }

    pub fn warnings(&self) -> Vec<Message> {
        let near = self.sides().filter(|(_, timing)| {
            1.0 / SAFE_FACTOR < timing.ratio() && timing.ratio() < SAFE_FACTOR
        });
        let warnings = near.map(|(side, Timing { name, .. })| {
            message!(
                "warning: the {side} program, {name}, is within a factor of {SAFE_FACTOR} of the time limit; another machine may judge it otherwise",
                "注意：{side} {name} 的用时与时限相差不到 {SAFE_FACTOR} 倍，换一台机器结果可能不同"
            )
        });
        warnings.collect()
    }

    fn sides(&self) -> impl Iterator<Item = (Message, &Timing)> {
        let sides = [
            (message!("slowest accepted", "最慢的正确程序"), &self.slowest_accepted),
            (message!("fastest too-slow", "最快的超时程序"), &self.fastest_too_slow),
        ];
        sides.into_iter().filter_map(|(side, timing)| Some((side, timing.as_ref()?)))
    }
}
