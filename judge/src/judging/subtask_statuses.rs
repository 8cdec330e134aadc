//! Which subtasks can still earn marks, kept up to date as each outcome becomes known.
//!
//! A failed point lowers the [`SubtaskStatus`] of each subtask that holds it. That may leave the need
//! of another subtask unmet, which then scores 0 and may in turn fail a third. Scoring uses this
//! to find unmet needs, and `--skip-lost` to find the points that need not run.

use std::collections::BTreeMap;

use super::Outcome;
use crate::problem::needs::{dependents, needed_first, points_once};
use crate::problem::{Scoring, Subtask};

/// How a subtask's points have done so far, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SubtaskStatus {
    /// Every point has full marks.
    Whole,
    /// Some point has partial marks.
    BelowFull,
    /// Some point has nothing, or a need is unmet.
    WithAZero,
}

/// The status of every subtask, by its index. A point that is not yet recorded counts as passed.
pub struct SubtaskStatuses<'a> {
    subtasks: &'a [Subtask],
    /// The subtasks that hold each point.
    of_point: BTreeMap<u32, Vec<usize>>,
    /// For each subtask, the subtasks that need it.
    dependents: Vec<Vec<usize>>,
    statuses: Vec<SubtaskStatus>,
    /// For each subtask, the subtasks that it needs and that fell short.
    unmet_needs: Vec<Vec<usize>>,
}

impl<'a> SubtaskStatuses<'a> {
    pub fn new(subtasks: &'a [Subtask]) -> Self {
        let mut of_point: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (at, subtask) in subtasks.iter().enumerate() {
            for &id in &subtask.points {
                of_point.entry(id).or_default().push(at);
            }
        }
        Self {
            subtasks,
            of_point,
            dependents: dependents(subtasks),
            statuses: vec![SubtaskStatus::Whole; subtasks.len()],
            unmet_needs: vec![Vec::new(); subtasks.len()],
        }
    }

    /// The statuses once every point is recorded. `credit` gives a point's share of its marks.
    pub fn after(subtasks: &'a [Subtask], credit: impl Fn(u32) -> f64) -> Self {
        let mut subtask_statuses = Self::new(subtasks);
        for &id in subtasks.iter().flat_map(|subtask| &subtask.points) {
            subtask_statuses.record(id, credit(id));
        }
        subtask_statuses
    }

    /// Records one point's share of its marks. A status drops at most twice, so recording all points
    /// takes linear time.
    pub fn record(&mut self, id: u32, credit: f64) {
        if credit >= 1.0 {
            return;
        }
        let status =
            if credit == 0.0 { SubtaskStatus::WithAZero } else { SubtaskStatus::BelowFull };
        let mut falling: Vec<(usize, SubtaskStatus)> =
            self.of_point[&id].iter().map(|&at| (at, status)).collect();
        while let Some((at, now)) = falling.pop() {
            let before = self.statuses[at];
            if now <= before {
                continue;
            }
            self.statuses[at] = now;
            for &dependent in &self.dependents[at] {
                let is_lenient = self.subtasks[dependent].needs_only_some;
                let fatal =
                    if is_lenient { SubtaskStatus::WithAZero } else { SubtaskStatus::BelowFull };
                if before < fatal && fatal <= now {
                    self.unmet_needs[dependent].push(at);
                    falling.push((dependent, SubtaskStatus::WithAZero));
                }
            }
        }
    }

    /// Whether every subtask that holds the point scores 0, whatever else happens.
    pub fn is_lost(&self, id: u32) -> bool {
        self.of_point[&id].iter().all(|&at| {
            let is_broken = self.subtasks[at].rule == Scoring::Min
                && self.statuses[at] == SubtaskStatus::WithAZero;
            is_broken || !self.unmet_needs[at].is_empty()
        })
    }

    /// The names of the subtasks that this one needs and that fell short.
    pub fn unmet_needs(&self, at: usize) -> Vec<String> {
        let mut places = self.unmet_needs[at].clone();
        places.sort_unstable();
        places.into_iter().map(|needed| self.subtasks[needed].name.clone()).collect()
    }
}

/// The points that could no longer earn marks when their turn came.
///
/// Only earlier points count toward that. If later ones did, the skipped points would depend on
/// which worker finished first.
pub fn lost_points(subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Vec<u32> {
    let (mut subtask_statuses, mut lost) = (SubtaskStatuses::new(subtasks), Vec::new());
    for id in points_once(needed_first(subtasks)) {
        match outcomes.get(&id) {
            _ if subtask_statuses.is_lost(id) => lost.push(id),
            Some(outcome) => subtask_statuses.record(id, outcome.credit()),
            None => {}
        }
    }
    lost
}
