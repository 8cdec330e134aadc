//! Making up an input that fits a format.
//!
//! The generator chooses a wanted value for each field, and the format moves it to the nearest legal one.
//! If the input still runs into a dead end, it starts again.
//!
//! The bytes for [`Aim::Bounds`] are a promise to everybody whose problem file has no `[inputs]`. A change
//! to them needs a new `generator_version`, and the old one must stay.

use std::collections::VecDeque;

use route_judge::input_format::{
    FieldId, InputFormat, Kind, ListId, Range, Role, Rows, Scope, Source, Step,
};
use route_judge::message::Message;

use super::columns::{Column, Order, Plan, Spread};
use super::graphs::{AllowedEdges, GraphRequest, TREE_SHAPES};
use crate::rng::Rng;

const MAX_ATTEMPTS: usize = 30;
/// How many attempts keep to their aim. Later ones take any legal input.
const FAITHFUL_ATTEMPTS: usize = 4;
/// How many rows a `repeat until` gets if the format does not say.
const USUAL_REPEATS: Range = Range { min: 1, max: 10 };

/// The columns of the points of a subtask, in turn.
const POINT_SHAPES: [(Spread, Order); 10] = [
    (Spread::Uniform, Order::AsDrawn),
    (Spread::NearGreatest, Order::AsDrawn),
    (Spread::Uniform, Order::Ascending),
    (Spread::Few(3), Order::AsDrawn),
    (Spread::AnyScale, Order::AsDrawn),
    (Spread::Uniform, Order::Descending),
    (Spread::Greatest, Order::AsDrawn),
    (Spread::BothEnds, Order::AsDrawn),
    (Spread::NearLeast, Order::AsDrawn),
    (Spread::Few(30), Order::Ascending),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Any shape, with counts of up to about this size.
    Size(i128),
    /// The largest counts. This is the point's place in its subtask, which chooses the shape.
    Bounds(usize),
}

struct Generator<'a> {
    format: &'a InputFormat,
    rng: &'a mut Rng,
    aim: Aim,
    /// Whether it obeys the fields' implied conditions. That avoids dead ends, but it also loses a few
    /// legal inputs, such as `n = 1` where no query follows.
    is_careful: bool,
    /// Whether all values stay near 0, so that they meet and repeat.
    is_small: bool,
    /// Whether rows share a bounded sum equally, instead of the first rows taking it all.
    shares_sums: bool,
    /// These have an entry for each field.
    is_count: Vec<bool>,
    columns: Vec<Option<Column>>,
    /// How many rows each `repeat until` is to get.
    repeats: Vec<i128>,
    /// The open graph's values that are still to come, and the number of its first vertex.
    graph_values: VecDeque<i128>,
    first_vertex: i128,
}

/// The error is the last dead end, if there seems to be no legal input.
pub fn make(format: &InputFormat, aim: Aim, rng: &mut Rng) -> Result<Vec<u8>, Message> {
    let mut dead_end = Message::default();
    for attempt in 0..MAX_ATTEMPTS {
        let aim = match aim {
            _ if attempt < FAITHFUL_ATTEMPTS => aim,
            Aim::Size(size) => Aim::Size(rng.wide_any_scale(2 * size + 8)),
            Aim::Bounds(_) => Aim::Size(rng.wide_any_scale(largest_count(format))),
        };
        let is_careful = attempt % 3 != 0 || matches!(aim, Aim::Bounds(_));
        match format.write(&mut Generator::new(format, aim, is_careful, rng)) {
            Ok(input) => return Ok(input),
            Err(cause) => dead_end = cause,
        }
    }
    fail!(
        "no input that fits the format was found in {MAX_ATTEMPTS} attempts; in the last, {dead_end}",
        "尝试了 {MAX_ATTEMPTS} 次，都没能生成符合格式的输入；最后一次的问题是：{dead_end}"
    )
}

/// The greatest value of any count, such as `n`.
pub fn largest_count(format: &InputFormat) -> i128 {
    let mut largest = USUAL_REPEATS.max;
    // The greatest values of one input miss `n` where `sum(n)` is shared among many cases.
    let values = format.greatest_values();
    for (id, field) in format.fields.iter().enumerate() {
        if format.is_count(id) {
            let bounds =
                field.upper_bounds.iter().filter_map(|bound| bound.expression.with_values(&values));
            largest = largest.max(bounds.min().unwrap_or(0));
        }
    }
    for list in &format.lists {
        if let Rows::Until { count: Some((_, max)), .. } = &list.rows {
            largest = largest.max(max.expression.with_values(&values).unwrap_or(0));
        }
    }
    largest.min(i64::MAX.into())
}

impl<'a> Generator<'a> {
    fn new(format: &'a InputFormat, aim: Aim, is_careful: bool, rng: &'a mut Rng) -> Self {
        let fields = 0..format.fields.len();
        let (is_small, shares_sums) = match aim {
            Aim::Size(_) => (rng.percent(35), rng.percent(50)),
            Aim::Bounds(place) => (false, place > 0),
        };
        Self {
            format,
            rng,
            aim,
            is_careful,
            is_small,
            shares_sums,
            is_count: fields.clone().map(|id| format.is_count(id)).collect(),
            columns: fields.map(|_| None).collect(),
            repeats: vec![0; format.lists.len()],
            graph_values: VecDeque::new(),
            first_vertex: 0,
        }
    }

    fn wanted(&mut self, id: FieldId, scope: &Scope<'_>) -> Result<i128, Message> {
        match self.format.fields[id].role {
            // A plan that is too short asked for an impossible graph, which the walk then reports.
            Role::From(_) | Role::To(_) => {
                return Ok(self.first_vertex + self.graph_values.pop_front().unwrap_or(0));
            }
            Role::ChildCount(_) => return Ok(self.graph_values.pop_front().unwrap_or(0)),
            Role::None => {}
        }
        let mut range = scope.usable_range(id)?;
        if self.shares_sums
            && let Some((left, later)) = scope.sum_left(id)?
        {
            let share = left / (later + 1);
            range.max =
                range.nearest(if self.is_count[id] { share } else { share.saturating_mul(2) });
        }
        if range.min >= range.max {
            return Ok(range.min);
        }
        if self.is_count[id] {
            let competes = matches!(self.aim, Aim::Bounds(_)) && self.competes(id, range, scope);
            return Ok(self.count(range, competes));
        }
        let mut column = match self.columns[id].take() {
            Some(column) => column,
            None => self.new_column(id, range, scope)?,
        };
        let value = column.next(range, self.rng);
        self.columns[id] = Some(column);
        Ok(value)
    }

    fn count(&mut self, range: Range, competes: bool) -> i128 {
        match self.aim {
            Aim::Bounds(0) if competes => range.min,
            Aim::Bounds(place) if competes && place > 1 => {
                range.min + self.rng.wide_any_scale(range.count()) - 1
            }
            Aim::Bounds(_) => range.max,
            Aim::Size(size) => {
                let max = range.nearest(size.max(range.min + 1));
                if self.rng.percent(40) { max } else { self.rng.wide(range.min, max) }
            }
        }
    }

    /// Whether a later count can reach its bound only if this one does not. That holds for `T` under
    /// `sum(n) <= 2e5`, and for `n` under `n * m <= 1e6`. The points of a subtask then take turns.
    fn competes(&self, id: FieldId, range: Range, scope: &Scope<'_>) -> bool {
        let later_counts = (id + 1..self.format.fields.len()).filter(|later| self.is_count[*later]);
        for later in later_counts {
            let field = &self.format.fields[later];
            let Ok(Range { max: wanted, .. }) = scope.range(later) else { continue };
            let is_summed_over = field.sum.as_ref().is_some_and(|sum| {
                self.format.lists[sum.list].sized_by().contains(&id)
                    && scope
                        .whole(&sum.limit)
                        .is_ok_and(|limit| range.max.saturating_mul(wanted) > limit)
            });
            let is_held_back = field.conditions.iter().any(|condition| {
                let holds_with = |value| scope.holds(condition, &[(id, value), (later, wanted)]);
                holds_with(range.min) && !holds_with(range.max)
            });
            if field.role == Role::None && is_summed_over || is_held_back {
                return true;
            }
        }
        false
    }

    fn new_column(
        &mut self,
        id: FieldId,
        range: Range,
        scope: &Scope<'_>,
    ) -> Result<Column, Message> {
        let field = &self.format.fields[id];
        let (spread, order) = self.shape(id);
        let mut column = Column::new(spread);
        let rows = field
            .list
            .map(|list| scope.progress(list))
            .and_then(|progress| Some(progress.rows? - progress.row));
        let has_ends = self.aim == Aim::Bounds(0);
        if let Some(rows) = rows
            && self.format.has_steady_range(id)
            && (field.is_distinct || field.is_sorted || has_ends || order != Order::AsDrawn)
        {
            let order = if field.is_sorted { Order::Ascending } else { order };
            // A sorted field's usable range is only that of its first value.
            let range = if field.is_sorted { scope.range(id)? } else { range };
            column.plan(
                &Plan {
                    rows: rows as usize,
                    range,
                    is_distinct: field.is_distinct,
                    order,
                    has_ends,
                },
                self.rng,
            );
        }
        Ok(column)
    }

    fn shape(&mut self, id: FieldId) -> (Spread, Order) {
        let field = &self.format.fields[id];
        let (spread, order) = match self.aim {
            Aim::Size(size) => self.any_shape(&field.kind, size),
            Aim::Bounds(place) => self.shape_of_point(id, place),
        };
        let starts_an_interval = self.format.fields.iter().any(|other| {
            field.list.is_some()
                && other.list == field.list
                && other.lower_bounds[0].expression.fields().contains(&id)
        });
        (if starts_an_interval { spread.mirrored() } else { spread }, order)
    }

    fn shape_of_point(&self, id: FieldId, place: usize) -> (Spread, Order) {
        let field = &self.format.fields[id];
        let is_word = matches!(field.kind, Kind::Word(_));
        if field.list.is_some() && !is_word {
            return POINT_SHAPES[place % POINT_SHAPES.len()];
        }
        // Every kind of query must occur, and single values must differ from point to point.
        let spread = match place {
            0 if !is_word => Spread::Greatest,
            3 if !is_word => Spread::Least,
            _ if place % 3 == 2 && !is_word => Spread::AnyScale,
            _ => Spread::Uniform,
        };
        (spread, Order::AsDrawn)
    }

    fn any_shape(&mut self, kind: &Kind, size: i128) -> (Spread, Order) {
        let unit = match kind {
            Kind::Word(_) => return (Spread::Uniform, Order::AsDrawn),
            Kind::Real { decimals } => 10_i128.pow(*decimals),
            _ => 1,
        };
        let small = Spread::Small(unit * self.rng.wide(1, size + 2));
        let spread = match self.rng.between(1, 20) {
            _ if self.is_small => small,
            1..=7 => Spread::Uniform,
            8..=9 => small,
            10..=11 => Spread::AnyScale,
            12..=14 => Spread::Few(self.rng.between(1, 3) as usize),
            15 => Spread::BothEnds,
            16 => Spread::NearLeast,
            17..=18 => Spread::NearGreatest,
            19 => Spread::Least,
            _ => Spread::Greatest,
        };
        let order = match self.rng.between(1, 10) {
            1 => Order::Ascending,
            2 => Order::Descending,
            _ => Order::AsDrawn,
        };
        (spread, order)
    }

    fn start_list(&mut self, id: ListId, scope: &Scope<'_>) -> Result<(), Message> {
        for (field, column) in self.format.fields.iter().zip(&mut self.columns) {
            if field.list == Some(id) {
                *column = None;
            }
        }
        let list = &self.format.lists[id];
        if let Rows::Until { count, .. } = &list.rows {
            let range = match count {
                Some((min, max)) => Range { min: scope.whole(min)?, max: scope.whole(max)? },
                None => USUAL_REPEATS,
            };
            self.repeats[id] = self.count(range, false);
        }
        let Some(graph) = &list.graph else { return Ok(()) };
        self.first_vertex = scope.whole(&graph.first)?;
        let (shape, is_shuffled) = match self.aim {
            Aim::Size(_) => (self.rng.pick(&TREE_SHAPES), self.rng.percent(75)),
            Aim::Bounds(place) => (TREE_SHAPES[place % TREE_SHAPES.len()], true),
        };
        let request = GraphRequest {
            graph,
            vertices: scope.whole(&graph.last)? - self.first_vertex + 1,
            rows: scope.progress(id).rows.unwrap_or(0) as usize,
            shape,
            allowed: self.allowed_edges(id, scope),
            is_shuffled,
        };
        self.graph_values = request.values(self.rng);
        Ok(())
    }

    /// Tries the conditions on `v`, such as `u < v`, on the first two vertices.
    fn allowed_edges(&self, list: ListId, scope: &Scope<'_>) -> AllowedEdges {
        let fields = &self.format.fields;
        let Some(from) = fields.iter().position(|field| field.role == Role::From(list)) else {
            return AllowedEdges { rising: true, falling: true, loops: true };
        };
        let allows = |one: i128, other: i128| {
            let ends = [(from, self.first_vertex + one), (from + 1, self.first_vertex + other)];
            fields[from + 1].conditions.iter().all(|condition| scope.holds(condition, &ends))
        };
        AllowedEdges { rising: allows(0, 1), falling: allows(1, 0), loops: allows(0, 0) }
    }
}

impl Source for Generator<'_> {
    fn value(&mut self, id: FieldId, scope: &Scope<'_>) -> Result<i128, Message> {
        let wanted = self.wanted(id, scope)?;
        scope.nearest_legal(id, wanted, self.is_careful)
    }

    fn has_row(&mut self, list: ListId, done: i128, _: &Scope<'_>) -> bool {
        done < self.repeats[list]
    }

    fn follow(&mut self, step: Step, scope: &Scope<'_>) -> Result<(), Message> {
        match step {
            Step::ListStart(id) => self.start_list(id, scope),
            _ => Ok(()),
        }
    }
}
