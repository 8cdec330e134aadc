//! Scores, as a pure function of the subtasks and the outcomes.
//!
//! A [`Scorecard`] has a [`SubtaskScore`] for each subtask and a [`PointScore`] for each judged point.
//! Sums are made in `f64` and rounded to [`Marks`] at the end, so three thirds make full marks.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};

use super::subtask_statuses::SubtaskStatuses;
use super::{Outcome, Verdict};
use crate::problem::data::{Label, Labels};
use crate::problem::{Scoring, Subtask};

/// Marks to two decimals, so that equal scores compare equal. Whole marks show without a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Marks {
    hundredths: u64,
}

impl Marks {
    pub fn round(marks: f64) -> Self {
        Self { hundredths: (marks * 100.0).round() as u64 }
    }

    pub fn value(self) -> f64 {
        self.hundredths as f64 / 100.0
    }
}

impl std::iter::Sum for Marks {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self { hundredths: all.map(|marks| marks.hundredths).fold(0, u64::saturating_add) }
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.value().to_string())
    }
}

impl Serialize for Marks {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.hundredths % 100 {
            0 => serializer.serialize_u64(self.hundredths / 100),
            _ => serializer.serialize_f64(self.value()),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Scorecard {
    pub score: Marks,
    pub max_score: Marks,
    pub subtasks: Vec<SubtaskScore>,
    pub points: Vec<PointScore>,
    /// The points that were not run, as they could no longer earn marks.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<u32>,
}

#[derive(Clone, Debug, Serialize)]
pub struct SubtaskScore {
    pub name: String,
    pub points: Vec<u32>,
    pub score: Marks,
    pub max_score: Marks,
    pub rule: Scoring,
    /// The subtasks that it needs and that fell short, for which it scores 0.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unmet_needs: Vec<String>,
    #[serde(skip)]
    pub needs_only_some: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct PointScore {
    pub id: u32,
    pub score: Marks,
    #[serde(flatten)]
    pub outcome: Outcome,
    #[serde(flatten)]
    pub label: Label,
}

impl Scorecard {
    /// A point without an outcome earns nothing.
    pub fn new(subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Self {
        let credit = |id: u32| outcomes.get(&id).map(Outcome::credit);
        let subtask_statuses = SubtaskStatuses::after(subtasks, |id| credit(id).unwrap_or(0.0));
        let (mut scores, mut earnings) = (Vec::new(), BTreeMap::<u32, f64>::new());
        for (at, subtask) in subtasks.iter().enumerate() {
            let unmet_needs = subtask_statuses.unmet_needs(at);
            let earned = earned_by_points(subtask, outcomes, !unmet_needs.is_empty());
            for (id, marks) in subtask.points.iter().zip(&earned) {
                *earnings.entry(*id).or_default() += marks;
            }
            scores.push(SubtaskScore {
                name: subtask.name.clone(),
                points: subtask.points.clone(),
                score: Marks::round(earned.iter().sum()),
                max_score: Marks::round(subtask.marks),
                rule: subtask.rule,
                unmet_needs,
                needs_only_some: subtask.needs_only_some,
            });
        }
        let points = earnings.iter().filter_map(|(&id, marks)| {
            let outcome = outcomes.get(&id)?.clone();
            Some(PointScore { id, score: Marks::round(*marks), outcome, label: Label::default() })
        });
        // A point without an outcome counts as skipped only if passing it would change nothing.
        let mut skipped: Vec<u32> =
            earnings.keys().copied().filter(|id| credit(*id).is_none()).collect();
        if !skipped.is_empty() {
            let at_best = SubtaskStatuses::after(subtasks, |id| credit(id).unwrap_or(1.0));
            skipped.retain(|id| at_best.is_lost(*id));
        }
        Self {
            score: Marks::round(earnings.values().sum()),
            max_score: Marks::round(subtasks.iter().map(|subtask| subtask.marks).sum()),
            subtasks: scores,
            points: points.collect(),
            skipped,
        }
    }

    /// Adds what reports say about each point: its file's name and its aim.
    pub fn labelled(mut self, labels: &Labels) -> Self {
        for point in &mut self.points {
            point.label = labels.get(&point.id).cloned().unwrap_or_default();
        }
        self
    }

    pub fn point(&self, id: &u32) -> Option<&PointScore> {
        self.points.binary_search_by_key(id, |point| point.id).ok().map(|at| &self.points[at])
    }

    pub fn has_not_compiled(&self) -> bool {
        self.points.first().is_some_and(|point| point.outcome.verdict == Verdict::CE)
    }

    pub fn passed_everything(&self) -> bool {
        self.points.iter().all(|point| point.outcome.verdict == Verdict::AC)
    }
}

/// What each of a subtask's points earns in it. A subtask `is_blocked` if a need is unmet.
pub fn earned_by_points(
    subtask: &Subtask,
    outcomes: &BTreeMap<u32, Outcome>,
    is_blocked: bool,
) -> Vec<f64> {
    let credits = subtask.points.iter().map(|id| outcomes.get(id).map_or(0.0, Outcome::credit));
    let least = credits.clone().fold(1.0, f64::min);
    let earned = credits.map(|credit| match subtask.rule {
        _ if is_blocked => 0.0,
        Scoring::Sum => subtask.marks_per_point() * credit,
        Scoring::Min => subtask.marks_per_point() * least,
    });
    earned.collect()
}
