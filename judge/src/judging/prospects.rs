//! What can still earn marks, kept up to date as outcomes become known.

use std::collections::BTreeMap;

use super::Outcome;
use crate::problem::needs::{dependents, needed_first, points_once};
use crate::problem::{Scoring, Subtask};

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Whole,
    BelowFull,
    WithAZero,
}

/// Subtasks go by their places. A point that is not yet recorded counts as passed.
pub struct Prospects<'a> {
    subtasks: &'a [Subtask],
    of_point: BTreeMap<u32, Vec<usize>>,
    dependents: Vec<Vec<usize>>,
    standings: Vec<Standing>,
    /// For each subtask, those that it needs and that fell short.
    unmet_needs: Vec<Vec<usize>>,
}

impl<'a> Prospects<'a> {
    pub fn new(subtasks: &'a [Subtask]) -> Self {
        let mut of_point: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (at, subtask) in subtasks.iter().enumerate() {
            subtask.points.iter().for_each(|id| of_point.entry(*id).or_default().push(at));
        }
        Self {
            subtasks,
            of_point,
            dependents: dependents(subtasks),
            standings: vec![Standing::Whole; subtasks.len()],
            unmet_needs: vec![Vec::new(); subtasks.len()],
        }
    }

    /// With every point's share of its marks.
    pub fn after(subtasks: &'a [Subtask], credit: impl Fn(u32) -> f64) -> Self {
        let mut prospects = Self::new(subtasks);
        subtasks.iter().flat_map(|it| &it.points).for_each(|&id| prospects.record(id, credit(id)));
        prospects
    }

    /// A subtask falls at most twice, so all records together take linear time.
    pub fn record(&mut self, id: u32, credit: f64) {
        if credit >= 1.0 {
            return;
        }
        let standing = if credit == 0.0 { Standing::WithAZero } else { Standing::BelowFull };
        let mut falling: Vec<(usize, Standing)> =
            self.of_point[&id].iter().map(|&at| (at, standing)).collect();
        while let Some((at, now)) = falling.pop() {
            let before = self.standings[at];
            if now <= before {
                continue;
            }
            self.standings[at] = now;
            for &dependent in &self.dependents[at] {
                let is_lenient = self.subtasks[dependent].needs_only_some;
                let fatal = if is_lenient { Standing::WithAZero } else { Standing::BelowFull };
                if before < fatal && fatal <= now {
                    self.unmet_needs[dependent].push(at);
                    falling.push((dependent, Standing::WithAZero));
                }
            }
        }
    }

    /// Whether every subtask that holds the point scores 0, whatever else happens.
    pub fn is_lost(&self, id: u32) -> bool {
        self.of_point[&id].iter().all(|&at| {
            let is_broken =
                self.subtasks[at].rule == Scoring::Min && self.standings[at] == Standing::WithAZero;
            is_broken || !self.unmet_needs[at].is_empty()
        })
    }

    pub fn unmet_needs(&self, at: usize) -> Vec<String> {
        let mut places = self.unmet_needs[at].clone();
        places.sort_unstable();
        places.into_iter().map(|needed| self.subtasks[needed].name.clone()).collect()
    }
}

/// The points that can earn nothing by the time that their turn comes. No later point decides that,
/// or the order in which workers finish would.
pub fn lost_points(subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Vec<u32> {
    let (mut prospects, mut lost) = (Prospects::new(subtasks), Vec::new());
    for id in points_once(needed_first(subtasks)) {
        match outcomes.get(&id) {
            _ if prospects.is_lost(id) => lost.push(id),
            Some(outcome) => prospects.record(id, outcome.credit()),
            None => {}
        }
    }
    lost
}
