//! How near the setter's programs come to the time limit, and which limit would suit them.
//!
//! A good limit is well above the slowest right program, and well below the fastest one that is meant
//! to be too slow. Otherwise the marks depend on the machine.

use serde::Serialize;

use super::declared::Declared;
use crate::judging::{Cause, Outcomes, Verdict};
use crate::message::Message;
use crate::problem::{Scoring, Task};

/// Machines differ by about this much.
const SAFE_FACTOR: f64 = 1.5;
/// A contestant's right program may be this much slower than the setter's.
const GENEROUS_FACTOR: f64 = 2.0;

#[derive(Clone, Serialize)]
pub struct Timing {
    name: String,
    point: u32,
    cpu_ms: u64,
    limit_ms: u64,
    /// If so, it needs more than `cpu_ms`.
    was_stopped: bool,
}

impl Timing {
    fn of(program: &Declared, point: u32, task: &Task, outcomes: &Outcomes) -> Self {
        let outcome = &outcomes[&point];
        let was_stopped = outcome
            .causes
            .iter()
            .any(|cause| matches!(cause, Cause::Time { was_stopped: true, .. }));
        let (name, limit_ms) = (program.name.clone(), task.limits_of_point(point).time_ms);
        Self { name, point, cpu_ms: outcome.cpu_ms, limit_ms, was_stopped }
    }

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
    pub fn add(&mut self, program: &Declared, task: &Task, outcomes: &Outcomes) {
        let declaration = &program.declaration;
        for (index, (_, points, allowed)) in declaration.groups(&task.subtasks).iter().enumerate() {
            let mut timings: Vec<Timing> =
                points.iter().map(|&point| Timing::of(program, point, task, outcomes)).collect();
            timings.sort_by_key(|timing| timing.cpu_ms);
            let may_be_slow = allowed.contains(&Verdict::TLE);
            if declaration.is_right() && !may_be_slow {
                self.add_accepted(timings.pop());
                continue;
            }
            timings.retain(|timing| timing.ratio() > 1.0);
            // A declared score holds only while every slow point that costs marks stays slow. A declared
            // verdict needs just one such point. `AC|TLE` says nothing about the limit.
            let is_summed = task.subtasks.get(index).is_some_and(|own| own.rule == Scoring::Sum);
            if declaration.promises_a_lower_score() && is_summed {
                self.add_too_slow(timings.into_iter().next());
            } else if declaration.promises_a_lower_score()
                || may_be_slow && !allowed.contains(&Verdict::AC)
            {
                self.add_too_slow(timings.pop());
            }
        }
    }

    fn add_accepted(&mut self, timing: Option<Timing>) {
        let all = self.slowest_accepted.take().into_iter().chain(timing);
        self.slowest_accepted = all.max_by(|one, other| one.ratio().total_cmp(&other.ratio()));
    }

    fn add_too_slow(&mut self, timing: Option<Timing>) {
        let all = self.fastest_too_slow.take().into_iter().chain(timing);
        self.fastest_too_slow = all.min_by(|one, other| one.ratio().total_cmp(&other.ratio()));
    }

    /// The limit to use instead of the task's `limit_ms`. `None` if no right program was run, or if no
    /// limit is safely between the two sides.
    pub fn suggested_ms(&self, limit_ms: u64) -> Option<u64> {
        // Subtasks may have limits of their own, so each time is scaled to the task's limit.
        let right_ms = self.slowest_accepted.as_ref()?.ratio() * limit_ms as f64;
        let slow_ms = match &self.fastest_too_slow {
            Some(timing) => timing.ratio() * limit_ms as f64,
            None => f64::INFINITY,
        };
        limit_between(right_ms, slow_ms, limit_ms)
    }

    pub fn lines(&self, limit_ms: u64) -> Vec<Message> {
        let mut lines = Vec::new();
        for (side, Timing { name, point, cpu_ms, limit_ms, was_stopped }) in self.sides() {
            let bound =
                if *was_stopped { message!("over ", "超过 ") } else { Message::default() };
            lines.push(message!(
                "{side}: {bound}{cpu_ms} ms of {limit_ms} ms ({name}, point {point})",
                "{side}：{bound}{cpu_ms} ms，时限 {limit_ms} ms（{name}，测试点 {point}）"
            ));
        }
        match self.suggested_ms(limit_ms) {
            Some(same) if same == limit_ms => lines.push(message!(
                "suggested time limit: {same} ms, as it is",
                "建议的时间限制：保持 {same} ms 不变"
            )),
            Some(other) => lines.push(message!(
                "suggested time limit: {other} ms instead of {limit_ms} ms",
                "建议的时间限制：把 {limit_ms} ms 改为 {other} ms"
            )),
            None if self.slowest_accepted.is_none() => {}
            None if self.fastest_too_slow.as_ref().is_some_and(|slow| slow.was_stopped) => {
                lines.push(message!(
                    "no time limit is suggested: to see how long the too-slow program needs, run this again with --time-ms {}",
                    "暂时无法建议时间限制：请加上 --time-ms {} 再运行一次，看看超时的程序究竟需要多久",
                    2 * limit_ms
                ));
            }
            None => lines.push(message!(
                "no time limit safely separates these two; make the data larger or harder",
                "没有哪个时间限制能可靠地区分这两个程序；请加大或加强数据"
            )),
        }
        lines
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

/// Keeps the present limit if it is good, and otherwise takes the least good one that is round.
fn limit_between(right_ms: f64, slow_ms: f64, present_ms: u64) -> Option<u64> {
    let most = slow_ms / SAFE_FACTOR;
    for factor in [GENEROUS_FACTOR, SAFE_FACTOR] {
        let least = (factor * right_ms).max(1.0);
        let rounded_up = [500.0, 100.0, 10.0].map(|step| (least / step).ceil() * step);
        let mut candidates = [present_ms as f64].into_iter().chain(rounded_up);
        if let Some(limit) = candidates.find(|limit| (least..=most).contains(limit)) {
            return Some(limit as u64);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_suggested_limit_is_round_and_safe_on_both_sides() {
        for (right_ms, slow_ms, expected) in [
            (100.0, 2000.0, Some(1000)),
            (700.0, f64::INFINITY, Some(1500)),
            (100.0, 1200.0, Some(500)),
            (320.0, 1100.0, Some(700)),
            (600.0, 1400.0, Some(900)),
            (800.0, 1300.0, None),
        ] {
            assert_eq!(super::limit_between(right_ms, slow_ms, 1000), expected);
        }
    }
}
