//! Subtasks, and lists of points such as `1-4,9`.

use serde::{Deserialize, Serialize};

use super::Limits;
use crate::message::Message;

/// Points that are scored together.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subtask {
    pub(crate) name: String,
    pub(crate) points: Vec<u32>,
    pub(crate) marks: f64,
    pub(crate) rule: Scoring,
    /// It scores 0 unless these subtasks have full marks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) needs: Vec<String>,
    /// Whether any marks in those will do instead, as in LemonLime.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) needs_only_some: bool,
    #[serde(default, skip_serializing_if = "OwnLimits::is_empty")]
    pub(crate) limits: OwnLimits,
}

/// How a subtask's points make its score.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scoring {
    /// Each point earns its share.
    #[default]
    Sum,
    /// The worst point decides: all or nothing, unless a checker gives partial marks.
    Min,
}

/// Where a subtask departs from its task's limits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnLimits {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_ms: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memory_mib: Option<u64>,
}

impl OwnLimits {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The task's limits, with these in their place.
    pub fn over(self, task: Limits) -> Limits {
        Limits {
            time_ms: self.time_ms.unwrap_or(task.time_ms),
            memory_mib: self.memory_mib.unwrap_or(task.memory_mib),
            ..task
        }
    }
}

impl Subtask {
    /// Whether reports should group the points by subtask. If each point is a subtask of its own,
    /// headings would only repeat the rows.
    pub(crate) fn are_groups(all: &[Self]) -> bool {
        all.iter().any(|subtask| {
            subtask.points.len() > 1
                || subtask.name != subtask.points[0].to_string()
                || !subtask.limits.is_empty()
        })
    }

    /// Points are numbered from 1 without a gap, and may be in several subtasks.
    pub(crate) fn point_count(all: &[Self]) -> usize {
        all.iter().flat_map(|subtask| &subtask.points).max().map_or(0, |last| *last as usize)
    }

    /// The points that are in more than one subtask.
    pub(crate) fn shared_points(all: &[Self]) -> Vec<u32> {
        let mut points: Vec<u32> = all.iter().flat_map(|subtask| subtask.points.clone()).collect();
        points.sort_unstable();
        points.chunk_by(u32::eq).filter(|run| run.len() > 1).map(|run| run[0]).collect()
    }

    /// A subtask that needs no other, and has its task's limits.
    pub(crate) fn new(name: String, points: Vec<u32>, marks: f64, rule: Scoring) -> Self {
        let (needs, limits) = Default::default();
        Self { name, points, marks, rule, needs, needs_only_some: false, limits }
    }

    /// Points from 1 that weigh equally.
    pub(crate) fn of_equal_points(name: &str, count: usize, marks: f64) -> Self {
        Self::new(name.to_owned(), (1..=count as u32).collect(), marks, Scoring::Sum)
    }

    /// Its name in reports.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its points' numbers.
    pub fn points(&self) -> &[u32] {
        &self.points
    }

    pub(crate) fn marks_per_point(&self) -> f64 {
        self.marks / self.points.len() as f64
    }

    /// Its points, in the groups that pass or fail together: one by one, or all in one group.
    pub(crate) fn scoring_units(&self) -> std::slice::Chunks<'_, u32> {
        self.points.chunks(if self.rule == Scoring::Sum { 1 } else { self.points.len() })
    }

    /// The marks that failing one of its points costs.
    pub(crate) fn marks_at_stake(&self) -> f64 {
        if self.rule == Scoring::Sum { self.marks_per_point() } else { self.marks }
    }
}

/// `5-8` for a run of points, `1,3-4` for several.
pub fn list_points(points: &[u32]) -> String {
    let runs = points.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

/// Reads a list such as `1-4,9`, of points up to `last_point`.
pub fn parse_points(list: &str, last_point: u32) -> Result<Vec<u32>, Message> {
    let mut points = Vec::new();
    for part in list.split([',', '，']) {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let range = first.trim().parse::<u32>().ok().zip(last.trim().parse::<u32>().ok());
        let (first, last) = range
            .filter(|&(first, last)| 1 <= first && first <= last && last <= last_point)
            .ok_or_else(|| {
                message!(
                    "{part:?} is not a point or a range within 1-{last_point}",
                    "{part:?} 不是 1-{last_point} 之内的测试点或范围"
                )
            })?;
        points.extend(first..=last);
        if points.len() > 1 << 20 {
            return Err(message!("the list repeats its points", "列表中有重复的测试点"));
        }
    }
    Ok(points)
}
