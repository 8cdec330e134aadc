//! A legal input, taken apart by its format.
//!
//! All its values lie in one flat list, in the order of the text. Each [`ParsedList`] says where its rows
//! start, and which values count them. A [`Dimension`] is one such count with everything that it sizes:
//! `n` with `a[n]`, `b[n]` and `tree(n)`. Those are cut together.

use std::collections::BTreeMap;
use std::ops::Range;

use route_judge::input_format::{
    Field, FieldId, InputFormat, Kind, ListId, Role, Rows, Scope, Step,
};

use crate::hack::MAX_FOR_FINE_EDITS;

/// A file of many cases has a dimension in each. The smaller ones come into view as the larger ones go.
const MAX_DIMENSIONS: usize = 48;

pub struct Parsed<'a> {
    pub(super) format: &'a InputFormat,
    pub(super) values: Vec<Value>,
    /// In the order in which they start.
    pub(super) lists: Vec<ParsedList>,
    pub(super) dimensions: Vec<Dimension>,
}

pub(super) struct Value {
    pub field: FieldId,
    pub number: i128,
    /// The legal number that is nearest to 0.
    pub simplest: i128,
    /// The value that is its upper bound. So `l: 1..n` may be a position among `n` elements.
    pub index_of: Option<usize>,
    /// As such a position, whether it counts from 0 instead of 1.
    pub is_zero_based: bool,
}

/// A place in the input: the next value and the next list to start.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub value: usize,
    pub list: usize,
}

pub(super) struct ParsedList {
    pub id: ListId,
    pub start: Place,
    pub rows: Vec<Place>,
    pub end: Place,
    /// The values that its number of rows comes from.
    pub row_counts: Vec<usize>,
    /// For a graph: the values that its number of vertices comes from, and its first vertex.
    pub vertex_counts: Vec<usize>,
    pub first_vertex: i128,
}

#[derive(Clone)]
pub(super) struct Dimension {
    /// The value that counts the elements. A `repeat until` has none.
    pub count: Option<usize>,
    pub length: usize,
    pub lists: Vec<usize>,
    pub manner: Manner,
}

/// What becomes of the numbers that may refer to removed elements.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// They follow their elements. A removed vertex is merged with a neighbour.
    Renumber,
    /// They stay, as suits `k: 1..n` if it is an amount and no position.
    KeepNumbers,
    /// A removed vertex takes its edges with it.
    DropEdges,
}

/// Builds a [`Parsed`] from the steps of the validator.
struct Builder<'a> {
    parsed: Parsed<'a>,
    /// For each field: the index of its latest value, the field that is its upper bound, and its least value.
    latest: Vec<Option<usize>>,
    upper_fields: Vec<Option<FieldId>>,
    least: Vec<i128>,
    open_lists: Vec<usize>,
}

impl<'a> Parsed<'a> {
    /// `None` if the input is illegal.
    pub fn new(format: &'a InputFormat, input: &[u8]) -> Option<Self> {
        let mut builder = Builder {
            parsed: Self { format, values: Vec::new(), lists: Vec::new(), dimensions: Vec::new() },
            latest: vec![None; format.fields.len()],
            upper_fields: format.fields.iter().map(|field| upper_field(format, field)).collect(),
            least: least_values(format),
            open_lists: Vec::new(),
        };
        format.read(input, |step, scope| builder.follow(step, scope)).ok()?;
        let mut parsed = builder.parsed;
        parsed.dimensions = parsed.find_dimensions();
        Some(parsed)
    }

    pub(super) fn field(&self, value: usize) -> &'a Field {
        &self.format.fields[self.values[value].field]
    }

    /// The dimension of each count, with the one that sizes the most values first.
    fn find_dimensions(&self) -> Vec<Dimension> {
        let mut lists_by_count: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        let mut dimensions = Vec::new();
        for (index, list) in self.lists.iter().enumerate() {
            if let Rows::Until { .. } = self.format.lists[list.id].rows {
                dimensions.push(Dimension {
                    count: None,
                    length: list.rows.len(),
                    lists: vec![index],
                    manner: Manner::Renumber,
                });
            }
            for &count in list.row_counts.iter().chain(&list.vertex_counts) {
                let lists = lists_by_count.entry(count).or_default();
                if lists.last() != Some(&index) {
                    lists.push(index);
                }
            }
        }
        // Cutting a mere bound, such as the `n` of `l: 1..n` where there is no array, makes numbers smaller.
        if self.values.len() <= MAX_FOR_FINE_EDITS {
            for bound in self.values.iter().filter_map(|value| value.index_of) {
                lists_by_count.entry(bound).or_default();
            }
        }
        for (count, lists) in lists_by_count {
            let Value { number, simplest, .. } = self.values[count];
            if number > simplest
                && !matches!(self.field(count).role, Role::ChildCount(_))
                && let Ok(length) = u32::try_from(number)
            {
                dimensions.push(Dimension {
                    count: Some(count),
                    length: length as usize,
                    lists,
                    manner: Manner::Renumber,
                });
            }
        }
        dimensions.retain(|dimension| dimension.length > 0);
        dimensions.sort_by_cached_key(|dimension| {
            let weight: usize =
                dimension.lists.iter().map(|list| self.lists[*list].values().len()).sum();
            std::cmp::Reverse(weight)
        });
        dimensions.truncate(MAX_DIMENSIONS);
        let variants: Vec<Dimension> =
            dimensions.iter().filter_map(|dimension| self.other_manner(dimension)).collect();
        dimensions.extend(variants);
        dimensions
    }

    fn other_manner(&self, dimension: &Dimension) -> Option<Dimension> {
        let count = dimension.count?;
        let mut lists = dimension.lists.iter().map(|list| &self.lists[*list]);
        let manner = match lists.find(|list| list.vertex_counts.contains(&count)) {
            Some(list) if self.format.lists[list.id].graph.as_ref()?.is_tree => return None,
            Some(_) => Manner::DropEdges,
            None if self.values.iter().any(|value| value.index_of == Some(count)) => {
                Manner::KeepNumbers
            }
            None => return None,
        };
        Some(Dimension { manner, ..dimension.clone() })
    }
}

impl ParsedList {
    pub fn values(&self) -> Range<usize> {
        self.start.value..self.end.value
    }

    pub fn values_of_row(&self, row: usize) -> Range<usize> {
        self.rows[row].value..self.rows.get(row + 1).unwrap_or(&self.end).value
    }
}

impl Builder<'_> {
    fn place(&self) -> Place {
        Place { value: self.parsed.values.len(), list: self.parsed.lists.len() }
    }

    fn follow(&mut self, step: Step, scope: &Scope<'_>) {
        let place = self.place();
        match step {
            Step::Value(field, number, range) => {
                let index_of = self.upper_fields[field].and_then(|bound| self.latest[bound]);
                let reaches_count =
                    index_of.is_some_and(|count| self.parsed.values[count].number == range.max);
                let is_zero_based = !reaches_count && self.least[field] <= 0;
                self.parsed.values.push(Value {
                    field,
                    number,
                    simplest: range.nearest(0),
                    index_of,
                    is_zero_based,
                });
                self.latest[field] = Some(place.value);
            }
            Step::ListStart(id) => self.start_list(id, scope),
            Step::RowStart => {
                if let Some(&list) = self.open_lists.last() {
                    self.parsed.lists[list].rows.push(place);
                }
            }
            Step::ListEnd(_) => {
                if let Some(list) = self.open_lists.pop() {
                    self.parsed.lists[list].end = place;
                }
            }
            Step::LineEnd => {}
        }
    }

    fn start_list(&mut self, id: ListId, scope: &Scope<'_>) {
        let (list, start) = (&self.parsed.format.lists[id], self.place());
        let latest_values = |fields: Vec<FieldId>| {
            fields.into_iter().filter_map(|field| self.latest[field]).collect()
        };
        let row_counts = match &list.rows {
            Rows::Counted(count) => latest_values(count.expression.fields()),
            Rows::Until { .. } => Vec::new(),
        };
        let (vertex_counts, first_vertex) = match &list.graph {
            Some(graph) => (
                latest_values(graph.last.expression.fields()),
                scope.whole(&graph.first).unwrap_or(1),
            ),
            None => (Vec::new(), 1),
        };
        self.open_lists.push(start.list);
        self.parsed.lists.push(ParsedList {
            id,
            start,
            rows: Vec::new(),
            end: start,
            row_counts,
            vertex_counts,
            first_vertex,
        });
    }
}

/// `n` for `l: 1..n`, and also for `p[i in 2..n]: 1..i-1`.
fn upper_field(format: &InputFormat, field: &Field) -> Option<FieldId> {
    let id = *field.upper_bounds[0].expression.fields().first()?;
    let bound = &format.fields[id];
    match (&field.kind, &bound.kind) {
        (_, Kind::Counter) => upper_field(format, bound),
        (Kind::Integer | Kind::Counter, Kind::Integer | Kind::Length) => Some(id),
        _ => None,
    }
}

/// Each field's lower bound if all earlier fields are at theirs. For `l: 0..n-1, r: l..n-1` both are 0.
fn least_values(format: &InputFormat) -> Vec<i128> {
    let mut least = Vec::new();
    for field in &format.fields {
        least.push(field.lower_bounds[0].expression.with_values(&least).unwrap_or(1));
    }
    least
}
