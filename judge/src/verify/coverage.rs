//! Holding the data against the bounds of the input format.
//!
//! Data can be valid and still too easy. [`Coverage`] has the two usual signs: a bound that no point of
//! a subtask reaches, and a point that a program for an easier subtask could pass.

use anyhow::Result;
use rayon::prelude::*;
use serde::Serialize;

use crate::message::Message;
use crate::problem::data::TestSet;
use crate::problem::input_format::{Bound, Field, InputFormat, Kind, Range, Role, Step};
use crate::problem::{Subtask, Task, list_points};

#[derive(Default, Serialize)]
pub struct Coverage {
    unreached_bounds: Vec<UnreachedBound>,
    easier_points: Vec<EasierPoints>,
}

#[derive(Serialize)]
struct UnreachedBound {
    /// `None` for the whole task.
    subtask: Option<String>,
    /// Such as `n` or `sum(n)`.
    name: String,
    /// `<=` or `>=`.
    side: &'static str,
    bound: String,
    /// The value that comes nearest, unless the bound depends on other values.
    nearest: Option<String>,
}

#[derive(Serialize)]
struct EasierPoints {
    subtask: String,
    points: Vec<u32>,
    also_fit: String,
}

/// What some inputs hold of one field.
#[derive(Clone, Copy)]
struct Seen {
    values: Range,
    /// All that its bounds allowed at any time.
    allowed: Range,
    reaches_min: bool,
    reaches_max: bool,
}

/// The same for each field of a format, and for each field's bounded sum. `None` if it never occurred.
#[derive(Clone)]
struct Survey {
    fields: Vec<Option<Seen>>,
    sums: Vec<Option<Seen>>,
}

impl Seen {
    fn of(value: i128, allowed: Range) -> Self {
        let (reaches_min, reaches_max) = (value == allowed.min, value == allowed.max);
        Self { values: Range { min: value, max: value }, allowed, reaches_min, reaches_max }
    }

    fn add_to(self, known: &mut Option<Self>) {
        let other = known.unwrap_or(self);
        *known = Some(Self {
            values: spanning(self.values, other.values),
            allowed: spanning(self.allowed, other.allowed),
            reaches_min: self.reaches_min || other.reaches_min,
            reaches_max: self.reaches_max || other.reaches_max,
        });
    }
}

fn spanning(one: Range, other: Range) -> Range {
    Range { min: one.min.min(other.min), max: one.max.max(other.max) }
}

impl Survey {
    fn empty(format: &InputFormat) -> Self {
        Self { fields: vec![None; format.fields.len()], sums: vec![None; format.fields.len()] }
    }

    /// `None` if the input does not fit the format.
    fn of(format: &InputFormat, input: &[u8]) -> Option<Self> {
        let mut survey = Self::empty(format);
        let reading = format.read(input, |step, scope| match step {
            Step::Value(id, value, allowed) => {
                Seen::of(value, allowed).add_to(&mut survey.fields[id])
            }
            Step::ListEnd(list) => {
                for (id, field) in format.fields.iter().enumerate() {
                    if let Some(sum) = field.sum.as_ref().filter(|sum| sum.list == list)
                        && let Ok(max) = scope.in_units(&sum.limit, &field.kind)
                    {
                        let total = scope.total(id);
                        Seen::of(total, Range { min: total, max }).add_to(&mut survey.sums[id]);
                    }
                }
            }
            _ => {}
        });
        reading.ok().map(|()| survey)
    }

    fn add(&mut self, other: &Self) {
        let known = self.fields.iter_mut().chain(&mut self.sums);
        for (known, seen) in known.zip(other.fields.iter().chain(&other.sums)) {
            if let Some(seen) = seen {
                seen.add_to(known);
            }
        }
    }

    /// Whether its format allowed less than that of `other` did, on the same input.
    fn is_narrower_than(&self, other: &Self) -> bool {
        let mut pairs = self.fields.iter().flatten().zip(other.fields.iter().flatten());
        pairs.any(|(own, other)| spanning(own.allowed, other.allowed) != own.allowed)
    }
}

impl Coverage {
    /// `None` if the task has no input format. Invalid points are left out.
    pub fn of(task: &Task, tests: &TestSet) -> Result<Option<Self>> {
        let Some(whole) = task.materials.format_of(None) else { return Ok(None) };
        let formats: Vec<&InputFormat> = (tests.subtasks.iter())
            .map(|subtask| task.materials.format_of(Some(&subtask.name)).unwrap_or(whole))
            .collect();
        // `surveys[point][subtask]` is that point, read by that subtask's format.
        let surveys: Vec<Vec<Option<Survey>>> = (tests.points.par_iter())
            .map(|point| {
                let input = point.input.read()?;
                Ok(formats.iter().map(|format| Survey::of(format, &input)).collect())
            })
            .collect::<Result<_>>()?;

        let (mut coverage, mut of_task) = (Self::default(), Survey::empty(whole));
        for (index, subtask) in tests.subtasks.iter().enumerate() {
            let mut of_subtask = Survey::empty(whole);
            for survey in subtask.points.iter().flat_map(|id| &surveys[*id as usize - 1][index]) {
                of_subtask.add(survey);
            }
            coverage.add_bounds_of_subtask(subtask, formats[index], &of_subtask);
            coverage.add_easier_points(index, &tests.subtasks, &surveys);
            of_task.add(&of_subtask);
        }
        // A tiny input belongs in the easiest subtask, so a count's lower bound is the whole task's.
        for (id, field, seen) in numbers(whole, &of_task) {
            if whole.is_count(id) && !seen.reaches_min {
                coverage.unreached_bounds.push(UnreachedBound::lower(None, field, seen));
            }
        }
        Ok(Some(coverage))
    }

    fn add_bounds_of_subtask(&mut self, subtask: &Subtask, format: &InputFormat, survey: &Survey) {
        let name = Some(&subtask.name);
        for (id, field, seen) in numbers(format, survey) {
            if !seen.reaches_max {
                self.unreached_bounds.push(UnreachedBound::upper(name, field, seen));
            }
            if !seen.reaches_min && !format.is_count(id) {
                self.unreached_bounds.push(UnreachedBound::lower(name, field, seen));
            }
            if let Some(sum) = survey.sums[id].filter(|sum| !sum.reaches_max) {
                self.unreached_bounds.push(UnreachedBound {
                    subtask: name.cloned(),
                    name: format!("sum({})", field.name),
                    side: "<=",
                    bound: field.shown(sum.allowed.max),
                    nearest: Some(field.shown(sum.values.max)),
                });
            }
        }
    }

    /// Another subtask is easier for a point if it holds the point's values to narrower bounds.
    fn add_easier_points(
        &mut self,
        own: usize,
        subtasks: &[Subtask],
        surveys: &[Vec<Option<Survey>>],
    ) {
        for (other, easier) in subtasks.iter().enumerate() {
            let mut points = subtasks[own].points.clone();
            points.retain(|id| {
                let of_point = &surveys[*id as usize - 1];
                match (&of_point[other], &of_point[own]) {
                    (Some(there), Some(here)) => {
                        !easier.points.contains(id) && there.is_narrower_than(here)
                    }
                    _ => false,
                }
            });
            if !points.is_empty() {
                let (subtask, also_fit) = (subtasks[own].name.clone(), easier.name.clone());
                self.easier_points.push(EasierPoints { subtask, points, also_fit });
            }
        }
    }

    pub fn lines(&self) -> Vec<Message> {
        let mut lines: Vec<Message> =
            self.unreached_bounds.iter().map(UnreachedBound::line).collect();
        if lines.is_empty() {
            lines.push(message!("the points reach every bound", "每个数据范围都有测试点取到"));
        }
        for EasierPoints { subtask, points, also_fit } in &self.easier_points {
            let (list, noun, verb) = match points.len() {
                1 => (list_points(points), "point", "fits"),
                _ => (list_points(points), "points", "fit"),
            };
            lines.push(Message {
                en: format!(
                    "subtask {subtask}: {noun} {list} also {verb} the easier subtask {also_fit}"
                ),
                zh: format!("子任务 {subtask}：测试点 {list} 也符合更简单的子任务 {also_fit}"),
            });
        }
        lines
    }
}

/// The fields whose bounds a statement would give. The ends of a graph's edges are not among them.
fn numbers<'a>(
    format: &'a InputFormat,
    survey: &'a Survey,
) -> impl Iterator<Item = (usize, &'a Field, Seen)> {
    format.fields.iter().enumerate().filter_map(|(id, field)| {
        let is_number = matches!(field.kind, Kind::Integer | Kind::Real { .. } | Kind::Length);
        if !is_number || field.role != Role::None {
            return None;
        }
        Some((id, field, survey.fields[id]?))
    })
}

impl UnreachedBound {
    fn upper(subtask: Option<&String>, field: &Field, seen: Seen) -> Self {
        Self::new(subtask, field, "<=", &field.upper_bounds, [seen.allowed.max, seen.values.max])
    }

    fn lower(subtask: Option<&String>, field: &Field, seen: Seen) -> Self {
        Self::new(subtask, field, ">=", &field.lower_bounds, [seen.allowed.min, seen.values.min])
    }

    fn new(
        subtask: Option<&String>,
        field: &Field,
        side: &'static str,
        bounds: &[Bound],
        [limit, nearest]: [i128; 2],
    ) -> Self {
        let (bound, nearest) = match bounds {
            [only] if !only.expression.fields().is_empty() => (only.text.clone(), None),
            _ => (field.shown(limit), Some(field.shown(nearest))),
        };
        let name = match field.kind {
            Kind::Length => format!("len({})", field.name),
            _ => field.name.clone(),
        };
        Self { subtask: subtask.cloned(), name, side, bound, nearest }
    }

    fn line(&self) -> Message {
        let Self { subtask, name, side, bound, nearest } = self;
        let place = match subtask {
            Some(subtask) => message!("subtask {subtask}", "子任务 {subtask}"),
            None => message!("all points", "全部测试点"),
        };
        let nearest = match nearest {
            Some(value) => message!("; the nearest is {value}", "，最接近的是 {value}"),
            None => Message::default(),
        };
        message!(
            "{place}: no point reaches the bound {name} {side} {bound}{nearest}",
            "{place}：没有测试点取到 {name} {side} {bound} 的边界{nearest}"
        )
    }
}
