//! Scores: a pure function of the subtasks and the verdicts.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Serialize, Serializer};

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

#[derive(Debug, Serialize)]
pub struct Scorecard {
    pub score: Marks,
    pub max_score: Marks,
    pub subtasks: Vec<SubtaskScore>,
    pub points: Vec<PointScore>,
}

#[derive(Debug, Serialize)]
pub struct SubtaskScore {
    pub name: String,
    pub points: Vec<u32>,
    pub score: Marks,
    pub max_score: Marks,
    pub rule: Scoring,
    /// The subtasks that it needs and that fell short, for which it scores 0.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unmet_needs: Vec<String>,
}

#[derive(Debug, Serialize)]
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
        let credit = |id: &u32| outcomes.get(id).map_or(0.0, Outcome::credit);
        let short = fallen_short(subtasks, credit);
        let (mut total, mut scores, mut points) = (0.0, Vec::new(), Vec::new());
        for subtask in subtasks {
            let unmet_needs: Vec<String> = subtask
                .needs
                .iter()
                .filter(|name| short.contains(name.as_str()))
                .cloned()
                .collect();
            let least = subtask.points.iter().map(credit).fold(1.0, f64::min);
            let earned = |id: &u32| match subtask.rule {
                _ if !unmet_needs.is_empty() => 0.0,
                Scoring::Sum => subtask.marks_a_point() * credit(id),
                Scoring::Min => subtask.marks_a_point() * least,
            };
            let score: f64 = subtask.points.iter().map(earned).sum();
            total += score;
            points.extend(subtask.points.iter().filter_map(|id| {
                Some(PointScore {
                    id: *id,
                    score: Marks::round(earned(id)),
                    outcome: outcomes.get(id)?.clone(),
                    label: Label::default(),
                })
            }));
            scores.push(SubtaskScore {
                name: subtask.name.clone(),
                points: subtask.points.clone(),
                score: Marks::round(score),
                max_score: Marks::round(subtask.marks),
                rule: subtask.rule,
                unmet_needs,
            });
        }
        points.sort_by_key(|point| point.id);
        let max_score = Marks::round(subtasks.iter().map(|subtask| subtask.marks).sum());
        Self { score: Marks::round(total), max_score, subtasks: scores, points }
    }

    pub fn labelled(mut self, labels: &Labels) -> Self {
        for point in &mut self.points {
            point.label = labels.get(&point.id).cloned().unwrap_or_default();
        }
        self
    }

    pub fn passed_everything(&self) -> bool {
        self.points.iter().all(|point| point.outcome.verdict == Verdict::AC)
    }
}

/// The subtasks without full marks, by their own points or through what they need.
fn fallen_short(subtasks: &[Subtask], credit: impl Fn(&u32) -> f64) -> BTreeSet<&str> {
    let mut short = BTreeSet::new();
    loop {
        let before = short.len();
        for subtask in subtasks {
            if subtask.points.iter().any(|id| credit(id) < 1.0)
                || subtask.needs.iter().any(|name| short.contains(name.as_str()))
            {
                short.insert(subtask.name());
            }
        }
        if short.len() == before {
            return short;
        }
    }
}
