//! Scores: a pure function of the subtasks and the verdicts.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Serialize, Serializer};

use super::{Outcome, Verdict};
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
}

#[derive(Debug, Serialize)]
pub struct PointScore {
    pub id: u32,
    pub score: Marks,
    #[serde(flatten)]
    pub outcome: Outcome,
}

impl Scorecard {
    /// A point without an outcome earns nothing.
    pub fn new(subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Self {
        let passed =
            |id: &u32| outcomes.get(id).is_some_and(|outcome| outcome.verdict == Verdict::AC);
        let (mut total, mut scores, mut points) = (0.0, Vec::new(), Vec::new());
        for subtask in subtasks {
            let counts = subtask.rule == Scoring::Sum || subtask.points.iter().all(passed);
            let earned =
                |id: &u32| if counts && passed(id) { subtask.marks_a_point() } else { 0.0 };
            let score: f64 = subtask.points.iter().map(earned).sum();
            total += score;
            points.extend(subtask.points.iter().filter_map(|id| {
                Some(PointScore {
                    id: *id,
                    score: Marks::round(earned(id)),
                    outcome: outcomes.get(id)?.clone(),
                })
            }));
            scores.push(SubtaskScore {
                name: subtask.name.clone(),
                points: subtask.points.clone(),
                score: Marks::round(score),
                max_score: Marks::round(subtask.marks),
                rule: subtask.rule,
            });
        }
        points.sort_by_key(|point| point.id);
        let max_score = Marks::round(subtasks.iter().map(|subtask| subtask.marks).sum());
        Self { score: Marks::round(total), max_score, subtasks: scores, points }
    }

    pub fn passed_everything(&self) -> bool {
        self.points.iter().all(|point| point.outcome.verdict == Verdict::AC)
    }
}
