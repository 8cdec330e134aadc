//! The values that an input has had so far, and what they allow the next value to be.

use std::collections::HashSet;

use super::expression::{Number, Relation};
use super::{Bound, Condition, Expression, FieldId, InputFormat, Kind, ListId};
use crate::message::Message;

/// No bound may pass this, so sums and differences of values cannot overflow.
const MAX_BOUND: i128 = 10_i128.pow(27);
/// How far from a wanted value we look for one that is unused, or that meets `==` or `!=`.
const MAX_DISTANCE: i128 = 200;

/// Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: i128,
    pub max: i128,
}

pub struct Scope<'a> {
    pub format: &'a InputFormat,
    fields: Vec<History>,
    lists: Vec<Progress>,
}

/// One field's values in the current run of its list.
#[derive(Clone, Default)]
struct History {
    latest: i128,
    has_value: bool,
    total: i128,
    /// Kept only for a distinct field.
    used: HashSet<i128>,
    /// Kept only for a field that is indexed.
    all: Vec<i128>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// The current row, from 0.
    pub row: i128,
    /// `None` for a list that runs until the input ends.
    pub rows: Option<i128>,
    /// What the first row is called: 2 in `p[i in 2..n]`.
    pub first_index: i128,
}

impl Range {
    pub fn contains(self, value: i128) -> bool {
        (self.min..=self.max).contains(&value)
    }

    /// The value in it that is nearest to `value`. An empty range gives its `max`.
    pub fn nearest(self, value: i128) -> i128 {
        value.max(self.min).min(self.max)
    }

    /// How many values it has.
    pub fn count(self) -> i128 {
        (self.max - self.min + 1).max(0)
    }
}

impl<'a> Scope<'a> {
    pub(super) fn new(format: &'a InputFormat) -> Self {
        Self {
            format,
            fields: vec![History::default(); format.fields.len()],
            lists: vec![Progress::default(); format.lists.len()],
        }
    }

    pub fn progress(&self, list: ListId) -> Progress {
        self.lists[list]
    }

    pub fn latest(&self, id: FieldId) -> i128 {
        self.fields[id].latest
    }

    pub fn total(&self, id: FieldId) -> i128 {
        self.fields[id].total
    }

    pub(super) fn start_list(&mut self, list: ListId, progress: Progress) {
        self.lists[list] = progress;
        for (field, history) in self.format.fields.iter().zip(&mut self.fields) {
            if field.list == Some(list) {
                *history = History { total: history.total, ..History::default() };
            }
            if field.sum.as_ref().is_some_and(|sum| sum.list == list) {
                history.total = 0;
            }
        }
    }

    pub(super) fn start_row(&mut self, list: ListId, row: i128) {
        self.lists[list].row = row;
        if let Some(counter) = self.format.lists[list].counter {
            self.fields[counter].latest = self.lists[list].first_index + row;
        }
    }

    pub(super) fn assign(&mut self, id: FieldId, value: i128) {
        let (field, history) = (&self.format.fields[id], &mut self.fields[id]);
        (history.latest, history.has_value) = (value, true);
        history.total = history.total.saturating_add(value);
        if field.is_distinct {
            history.used.insert(value);
        }
        if field.is_indexed {
            history.all.push(value);
        }
    }

    fn look_up(&self, id: FieldId, index: Option<i128>) -> Option<Number> {
        let history = &self.fields[id];
        let Some(index) = index else { return Some(self.as_number(id, history.latest)) };
        let row = index.checked_sub(self.lists[self.format.fields[id].list?].first_index)?;
        Some(self.as_number(id, *history.all.get(usize::try_from(row).ok()?)?))
    }

    fn as_number(&self, id: FieldId, value: i128) -> Number {
        match self.format.fields[id].kind {
            Kind::Real { decimals } => Number::Real(value as f64 / 10_f64.powi(decimals as i32)),
            _ => Number::Whole(value),
        }
    }

    /// A bound that is a whole number, such as a count.
    pub fn whole(&self, bound: &Bound) -> Result<i128, Message> {
        self.in_units(bound, &Kind::Integer)
    }

    /// A bound in the units that hold a value of this kind.
    pub fn in_units(&self, bound: &Bound, kind: &Kind) -> Result<i128, Message> {
        let number = bound.expression.evaluate(&|id, index| self.look_up(id, index));
        let units = match (number, kind) {
            (Some(number), Kind::Real { decimals }) => {
                Some((number.as_real() * 10_f64.powi(*decimals as i32)).round() as i128)
            }
            (number, _) => number.and_then(Number::as_whole),
        };
        match units {
            Some(units) if (-MAX_BOUND..=MAX_BOUND).contains(&units) => Ok(units),
            _ => fail!(
                "{} cannot be worked out here: it is too large, divides by zero or has a wrong index",
                "这里无法算出 {}：它太大、除数为零，或者下标越界",
                bound.text
            ),
        }
    }

    /// What the field's bounds allow now.
    pub fn range(&self, id: FieldId) -> Result<Range, Message> {
        let field = &self.format.fields[id];
        let mut range = Range { min: -MAX_BOUND, max: MAX_BOUND };
        for bound in &field.lower_bounds {
            range.min = range.min.max(self.in_units(bound, &field.kind)?);
        }
        for bound in &field.upper_bounds {
            range.max = range.max.min(self.in_units(bound, &field.kind)?);
        }
        Ok(range)
    }

    /// The field's value in the row before, if it must not be greater than the next.
    pub(super) fn sorted_after(&self, id: FieldId) -> Option<i128> {
        let history = &self.fields[id];
        (self.format.fields[id].is_sorted && history.has_value).then_some(history.latest)
    }

    pub(super) fn is_used(&self, id: FieldId, value: i128) -> bool {
        self.format.fields[id].is_distinct && self.fields[id].used.contains(&value)
    }

    /// Whether a condition would hold if some fields had these values.
    pub fn holds(&self, condition: &Condition, supposed: &[(FieldId, i128)]) -> bool {
        condition.holds(&|id, index| match supposed.iter().find(|(field, _)| *field == id) {
            Some((_, value)) if index.is_none() => Some(self.as_number(id, *value)),
            _ => self.look_up(id, index),
        })
    }

    /// For a field with a bound on its sum: how much of the sum is left, and how many values must still
    /// come after this one.
    pub fn sum_left(&self, id: FieldId) -> Result<Option<(i128, i128)>, Message> {
        let field = &self.format.fields[id];
        let Some(sum) = &field.sum else { return Ok(None) };
        let mut later = 0;
        for list in self.format.lists_around(field.list) {
            let Progress { row, rows, .. } = self.lists[list];
            later += rows.map_or(0, |rows| rows - row - 1);
            if list == sum.list {
                break;
            }
        }
        let limit = self.in_units(&sum.limit, &field.kind)?;
        Ok(Some((limit.saturating_sub(self.fields[id].total), later)))
    }

    /// The range, without the values that would break the field's order or leave no room for later rows.
    pub fn usable_range(&self, id: FieldId) -> Result<Range, Message> {
        let (field, own) = (&self.format.fields[id], self.range(id)?);
        let mut range = own;
        if let Some(previous) = self.sorted_after(id) {
            range.min = range.min.max(previous + i128::from(field.is_distinct));
        }
        if field.is_sorted
            && field.is_distinct
            && let Some(Progress { row, rows: Some(rows), .. }) =
                field.list.map(|list| self.lists[list])
        {
            range.max -= rows - row - 1;
        }
        if let Some((left, later)) = self.sum_left(id)? {
            range.max = range.max.min(left.saturating_sub(later.saturating_mul(own.min)));
            if field.sum.as_ref().is_some_and(|sum| sum.is_exact) {
                range.min = range.min.max(left.saturating_sub(later.saturating_mul(own.max)));
            }
        }
        Ok(range)
    }

    /// A value near `wanted` that the field may take. If none is found, the result is illegal, and the
    /// walk reports that. `is_careful` makes it obey the field's implied conditions too.
    pub fn nearest_legal(
        &self,
        id: FieldId,
        wanted: i128,
        is_careful: bool,
    ) -> Result<i128, Message> {
        let (field, range) = (&self.format.fields[id], self.usable_range(id)?);
        let implied = if is_careful { &field.implied[..] } else { &[] };
        let conditions = || field.conditions.iter().chain(implied);
        let mut value = range.nearest(wanted);
        for condition in conditions() {
            if !matches!(condition.relation, Relation::Equal | Relation::Unequal) {
                value = nearest_where(range, value, |value| self.holds(condition, &[(id, value)]));
            }
        }
        let is_legal = |value: &i128| {
            range.contains(*value)
                && !self.is_used(id, *value)
                && conditions().all(|condition| self.holds(condition, &[(id, *value)]))
        };
        let mut nearby =
            (0..=MAX_DISTANCE).flat_map(|distance| [value - distance, value + distance]);
        Ok(nearby.find(is_legal).unwrap_or(value))
    }

    /// What an error calls the value that is being read: `n`, `a[3]` or `the length of s`.
    pub(super) fn name_of(&self, id: FieldId) -> Message {
        let field = &self.format.fields[id];
        let name = &field.name;
        let array = field.list.filter(|list| self.format.lists[*list].is_inline);
        match (&field.kind, array) {
            (Kind::Length, _) => message!("the length of {name}", "{name} 的长度"),
            (Kind::Word(_), _) if name.is_empty() => message!("the next word", "下一项"),
            (_, Some(list)) => {
                let Progress { row, first_index, .. } = self.lists[list];
                format!("{name}[{}]", first_index + row).into()
            }
            (_, None) => name.as_str().into(),
        }
    }

    /// A bound as an error quotes it: `1e9`, or `n - 1 = 4`.
    pub(super) fn quoted(&self, bound: &Bound, id: FieldId) -> String {
        let field = &self.format.fields[id];
        match (&bound.expression, self.in_units(bound, &field.kind)) {
            (Expression::Number(_), _) | (_, Err(_)) => bound.text.clone(),
            (_, Ok(value)) => format!("{} = {}", bound.text, field.shown(value)),
        }
    }
}

/// Finds by binary search the value nearest to `start` that `is_allowed`. This suits a condition such as
/// `n * m <= 1e6`, which holds from one end of the range up to some point.
fn nearest_where(range: Range, start: i128, is_allowed: impl Fn(i128) -> bool) -> i128 {
    if is_allowed(start) {
        return start;
    }
    let Some(mut allowed) = [range.min, range.max].into_iter().find(|end| is_allowed(*end)) else {
        return start;
    };
    let mut refused = start;
    while (allowed - refused).abs() > 1 {
        let middle = allowed.midpoint(refused);
        if is_allowed(middle) {
            allowed = middle;
        } else {
            refused = middle;
        }
    }
    allowed
}
