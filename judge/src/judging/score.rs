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
        let credit = |id: &u32| outcomes.get(id).map_or(0.0, Outcome::credit);
        let shortfalls = Shortfalls::of(subtasks, credit);
        let (mut total, mut scores, mut points) = (0.0, Vec::new(), Vec::new());
        for subtask in subtasks {
            let unmet_needs: Vec<String> = shortfalls.unmet_needs(subtask).cloned().collect();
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
                needs_only_some: subtask.needs_only_some,
            });
        }
        points.sort_by_key(|point| point.id);
        let max_score = Marks::round(subtasks.iter().map(|subtask| subtask.marks).sum());
        let lost = lost_subtasks(subtasks, outcomes).flat_map(|subtask| &subtask.points);
        let skipped = lost.filter(|id| !outcomes.contains_key(id)).copied().collect();
        Self { score: Marks::round(total), max_score, subtasks: scores, points, skipped }
    }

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

/// The points that can earn nothing by the time that their turn comes. No later point decides that,
/// or the order in which workers finish would.
pub fn lost_points(subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Vec<u32> {
    let shortfalls = Shortfalls::at_best(subtasks, outcomes);
    let is_zero = |id: &u32| outcomes.get(id).is_some_and(|outcome| outcome.credit() == 0.0);
    let lost = subtasks.iter().flat_map(|subtask| match subtask.points.iter().position(is_zero) {
        _ if shortfalls.blocks(subtask) => &subtask.points[..],
        Some(first) if subtask.rule == Scoring::Min => &subtask.points[first + 1..],
        _ => &[],
    });
    lost.copied().collect()
}

/// The subtasks that score 0, whatever the points without an outcome would get.
fn lost_subtasks<'a>(
    subtasks: &'a [Subtask],
    outcomes: &BTreeMap<u32, Outcome>,
) -> impl Iterator<Item = &'a Subtask> + use<'a> {
    let shortfalls = Shortfalls::at_best(subtasks, outcomes);
    subtasks.iter().filter(move |subtask| {
        subtask.rule == Scoring::Min && shortfalls.with_a_zero.contains(subtask.name())
            || shortfalls.blocks(subtask)
    })
}

/// The subtasks that fell short, by their own points or through what they need.
#[derive(Default)]
struct Shortfalls<'a> {
    below_full: BTreeSet<&'a str>,
    with_a_zero: BTreeSet<&'a str>,
}

impl<'a> Shortfalls<'a> {
    fn of(subtasks: &'a [Subtask], credit: impl Fn(&u32) -> f64) -> Self {
        let mut found = Self::default();
        loop {
            let before = (found.below_full.len(), found.with_a_zero.len());
            for subtask in subtasks {
                let own = subtask.points.iter().map(&credit).fold(1.0, f64::min);
                let least = if found.blocks(subtask) { 0.0 } else { own };
                found.below_full.extend((least < 1.0).then_some(subtask.name()));
                found.with_a_zero.extend((least == 0.0).then_some(subtask.name()));
            }
            if (found.below_full.len(), found.with_a_zero.len()) == before {
                return found;
            }
        }
    }

    /// If every point without an outcome were passed.
    fn at_best(subtasks: &'a [Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Self {
        Self::of(subtasks, |id| outcomes.get(id).map_or(1.0, Outcome::credit))
    }

    fn blocks(&self, subtask: &Subtask) -> bool {
        self.unmet_needs(subtask).next().is_some()
    }

    fn unmet_needs<'b>(&'b self, subtask: &'b Subtask) -> impl Iterator<Item = &'b String> {
        let unmet = if subtask.needs_only_some { &self.with_a_zero } else { &self.below_full };
        subtask.needs.iter().filter(|name| unmet.contains(name.as_str()))
    }
}
