//! Removing some elements of one [`Dimension`], and correcting all that refers to them.
//!
//! Take `n: 1..9; a[n]: 1..99; l: 1..n, r: l..n` and the input `4 / 10 20 30 40 / 3 4`. Without the second
//! element it is `3 / 10 30 40 / 2 3`: the count is lowered, the row is dropped, and the positions follow.

use std::collections::HashSet;
use std::ops::Range;

use route_judge::input_format::{Graph, Kind, Layout, Role};

use super::contraction::{Groups, survivors};
use super::parsed::{Dimension, Manner, Parsed, ParsedList};
use super::replay::Edit;

/// The positions that go, counted from 0.
struct Removed {
    range: Range<usize>,
    /// Those in the range that stay after all, in order.
    spared: Vec<usize>,
}

struct Removal<'a> {
    edit: Edit<'a>,
    dimension: &'a Dimension,
    removed: Removed,
    /// A removed vertex's group is led by the vertex that stands for it.
    groups: Groups,
}

impl Removed {
    fn contains(&self, position: usize) -> bool {
        self.range.contains(&position) && self.spared.binary_search(&position).is_err()
    }

    /// How many of the positions before this one go.
    fn before(&self, position: usize) -> usize {
        let end = position.clamp(self.range.start, self.range.end);
        end - self.range.start - self.spared.partition_point(|spared| *spared < end)
    }

    fn spare_where(&mut self, stays: impl Fn(usize) -> bool) {
        self.spared = self
            .range
            .clone()
            .filter(|position| stays(*position) || !self.contains(*position))
            .collect();
    }
}

impl Parsed<'_> {
    /// How many elements each cut has to choose from.
    pub fn cut_lengths(&self) -> Vec<usize> {
        self.dimensions.iter().map(|dimension| dimension.length).collect()
    }

    /// The input without these elements. `None` if that cannot be made legal.
    pub fn without(&self, cut: usize, piece: Range<usize>) -> Option<Vec<u8>> {
        let dimension = &self.dimensions[cut];
        let removed = Removed { range: piece, spared: Vec::new() };
        let mut removal =
            Removal { edit: Edit::new(self), dimension, removed, groups: Groups::default() };
        for &list in &dimension.lists {
            removal.prepare_graph(list);
        }
        let removed_count = removal.removed.before(usize::MAX) as i128;
        let is_below_the_bound = dimension.count.is_some_and(|count| {
            self.values[count].number - removed_count < self.values[count].simplest
        });
        if removed_count == 0 || is_below_the_bound {
            return None;
        }
        removal.apply();
        removal.edit.text()
    }

    fn graph_of(&self, list: &ParsedList) -> Option<&Graph> {
        self.format.lists[list.id].graph.as_ref()
    }

    /// The values in a row that name vertices of its graph.
    fn ends(&self, list: &ParsedList, row: usize) -> impl Iterator<Item = usize> {
        list.values_of_row(row)
            .filter(|value| matches!(self.field(*value).role, Role::From(_) | Role::To(_)))
    }

    /// The vertex that a value names. `None` for "no child".
    fn vertex(&self, list: &ParsedList, value: usize) -> Option<usize> {
        usize::try_from(self.values[value].number - list.first_vertex).ok()
    }

    fn edges(&self, list: &ParsedList) -> Vec<(usize, usize)> {
        let edge = |row: usize| {
            let mut vertices = self.ends(list, row).filter_map(|end| self.vertex(list, end));
            (vertices.next().unwrap_or(0), vertices.next().unwrap_or(0))
        };
        (0..list.rows.len()).map(edge).collect()
    }
}

impl<'a> Removal<'a> {
    fn parsed(&self) -> &'a Parsed<'a> {
        self.edit.parsed
    }

    /// Does what a tree or a graph needs besides the usual dropping and renumbering.
    fn prepare_graph(&mut self, index: usize) {
        let (parsed, Some(count)) = (self.parsed(), self.dimension.count) else { return };
        let list = &parsed.lists[index];
        let Some(graph) = parsed.graph_of(list) else { return self.follow_parents(list) };
        if !list.vertex_counts.contains(&count) {
            if graph.is_connected {
                self.spare_bridges(list);
            }
            return;
        }
        match graph.layout {
            Layout::Edges => self.contract_edges(index, graph),
            Layout::Parents => self.follow_parents(list),
            Layout::Children | Layout::ChildLists => self.splice_children(index),
        }
    }

    /// Edges are being removed. Keeps those without which the graph would come apart.
    fn spare_bridges(&mut self, list: &ParsedList) {
        let edges = self.parsed().edges(list);
        let mut rows: Vec<usize> = (0..edges.len()).collect();
        rows.sort_by_key(|row| self.removed.contains(*row));
        let mut groups = Groups::default();
        let needed: HashSet<usize> =
            rows.into_iter().filter(|row| groups.join(edges[*row].0, edges[*row].1)).collect();
        self.removed.spare_where(|row| needed.contains(&row));
    }

    /// In a list of parents, a removed vertex's children go to its parent. Besides `parents(n)`, any array
    /// such as `p[i in 2..n]: 1..i-1` is taken for one.
    fn follow_parents(&mut self, list: &ParsedList) {
        let parsed = self.parsed();
        let is_parent = |value: &usize| {
            let field = parsed.field(*value);
            let has_counter = || {
                field.bounded_by().any(|bound| parsed.format.fields[bound].kind == Kind::Counter)
            };
            parsed.values[*value].index_of == self.dimension.count
                && (field.role != Role::None || has_counter())
        };
        if list.rows.is_empty() || !list.values_of_row(0).any(|value| is_parent(&value)) {
            return;
        }
        let parents: Vec<(usize, usize)> = (0..list.rows.len())
            .filter_map(|row| Some((row, list.values_of_row(row).find(is_parent)?)))
            .collect();
        self.removed.spare_where(|vertex| vertex == 0);
        for (row, value) in parents {
            let child = self.position_of_row(list, row);
            if self.removed.contains(child)
                && let Some(parent) = self.position_named_by(value)
            {
                self.groups.join(child, parent);
            }
        }
    }

    fn contract_edges(&mut self, index: usize, graph: &Graph) {
        let (parsed, list) = (self.parsed(), &self.parsed().lists[index]);
        let is_rooted = graph.is_tree && graph.is_directed;
        if is_rooted {
            self.removed.spare_where(|vertex| vertex == 0);
        }
        let edges = parsed.edges(list);
        let removed = &self.removed;
        let mut gone: Vec<bool> = Vec::new();
        for &(from, to) in &edges {
            gone.push(match self.dimension.manner {
                Manner::DropEdges => removed.contains(from) || removed.contains(to),
                _ if is_rooted => removed.contains(to) && self.groups.join(to, from),
                _ => self.groups.absorb((from, to), |vertex| removed.contains(vertex)),
            });
        }
        // Other edges may have become loops or repeats, or have lost all their vertices.
        let mut seen = HashSet::new();
        for (&(from, to), is_gone) in edges.iter().zip(&mut gone) {
            let (one, other) = (self.groups.leader(from), self.groups.leader(to));
            let edge =
                if graph.is_directed { (one, other) } else { (one.min(other), one.max(other)) };
            *is_gone = *is_gone
                || removed.contains(one)
                || one == other && from != to
                || graph.is_simple && !seen.insert(edge);
        }
        self.edit.dropped.extend((0..gone.len()).filter(|row| gone[*row]).map(|row| (index, row)));

        // If the edges have a count of their own, it loses the same positions.
        if let [count] = list.row_counts[..]
            && Some(count) != self.dimension.count
        {
            let lists = (0..parsed.lists.len())
                .filter(|other| parsed.lists[*other].row_counts.contains(&count));
            let of_edges = Dimension {
                count: Some(count),
                length: gone.len(),
                lists: lists.collect(),
                manner: Manner::Renumber,
            };
            let spared = (0..gone.len()).filter(|row| !gone[*row]).collect();
            let edit = Edit {
                parsed,
                numbers: std::mem::take(&mut self.edit.numbers),
                dropped: std::mem::take(&mut self.edit.dropped),
            };
            let mut removal = Removal {
                edit,
                dimension: &of_edges,
                removed: Removed { range: 0..gone.len(), spared },
                groups: Groups::default(),
            };
            removal.apply();
            (self.edit.numbers, self.edit.dropped) = (removal.edit.numbers, removal.edit.dropped);
        }
    }

    fn splice_children(&mut self, index: usize) {
        let (parsed, list) = (self.parsed(), &self.parsed().lists[index]);
        let children_of =
            |row| parsed.ends(list, row).filter_map(|end| parsed.vertex(list, end)).collect();
        let children: Vec<Vec<usize>> = (0..list.rows.len()).map(children_of).collect();
        let survivors = survivors(&children, 0, |vertex| self.removed.contains(vertex));
        self.removed.spare_where(|vertex| survivors.get(vertex) == Some(&Some(vertex)));
        for (vertex, survivor) in survivors.iter().enumerate() {
            if let Some(survivor) = *survivor {
                self.groups.join(vertex, survivor);
            }
        }
        let has_lost_child =
            |end: usize| parsed.vertex(list, end).is_some_and(|child| survivors[child].is_none());
        for end in (0..list.rows.len()).flat_map(|row| parsed.ends(list, row)) {
            if has_lost_child(end) {
                self.edit.numbers[end] = list.first_vertex - 1;
            }
        }
        // Where a vertex lists its children, a lost child shortens that list.
        for inner in index + 1..list.end.list {
            let ParsedList { rows, row_counts, .. } = &parsed.lists[inner];
            for (row, place) in rows.iter().enumerate() {
                if matches!(parsed.field(place.value).role, Role::To(_))
                    && has_lost_child(place.value)
                {
                    self.edit.dropped.insert((inner, row));
                    self.edit.numbers[row_counts[0]] -= 1;
                }
            }
        }
    }

    fn apply(&mut self) {
        let parsed = self.parsed();
        for &index in &self.dimension.lists {
            let list = &parsed.lists[index];
            let is_contracted = parsed
                .graph_of(list)
                .is_some_and(|graph| graph.layout == Layout::Edges)
                && self.dimension.count.is_some_and(|count| list.vertex_counts.contains(&count));
            for row in 0..list.rows.len() {
                if !is_contracted && self.removed.contains(self.position_of_row(list, row)) {
                    self.edit.dropped.insert((index, row));
                }
            }
        }
        let Some(count) = self.dimension.count else { return };
        self.edit.numbers[count] -= self.removed.before(usize::MAX) as i128;
        if self.dimension.manner != Manner::KeepNumbers {
            self.renumber(count);
        }
        for &index in &self.dimension.lists {
            self.rank_permutations(index);
        }
    }

    /// The element that a row belongs to. A list that is one short, as one of parents is, has no row for
    /// the first element. A list of `2 * n` has two rows for each.
    fn position_of_row(&self, list: &ParsedList, row: usize) -> usize {
        let (length, rows) = (self.dimension.length, list.rows.len());
        if length.abs_diff(rows) <= 1 {
            row + length.saturating_sub(rows)
        } else {
            row * length / rows
        }
    }

    fn position_named_by(&self, value: usize) -> Option<usize> {
        let first = i128::from(!self.parsed().values[value].is_zero_based);
        usize::try_from(self.edit.numbers[value] - first).ok()
    }

    fn renumber(&mut self, count: usize) {
        let (parsed, format) = (self.parsed(), self.parsed().format);
        let fields = 0..format.fields.len();
        // A count that is bounded by this one has lists of its own, which would be left too long.
        let is_count: Vec<bool> = fields.clone().map(|id| format.is_count(id)).collect();
        let starts_interval: Vec<bool> = fields
            .map(|id| {
                format
                    .fields
                    .iter()
                    .any(|field| field.lower_bounds[0].expression.fields().contains(&id))
            })
            .collect();
        for (index, value) in parsed.values.iter().enumerate() {
            if value.index_of != Some(count) || is_count[value.field] {
                continue;
            }
            let Some(old) = self.position_named_by(index) else { continue };
            let position = self.groups.leader(old);
            // This is the new position of the next element that stays.
            let mut new = position - self.removed.before(position);
            if self.removed.contains(position) && !starts_interval[value.field] {
                new = new.saturating_sub(1);
            }
            self.edit.numbers[index] += new as i128 - old as i128;
        }
    }

    /// What is left of a permutation keeps its order: `3 1 4 2` without the 1 becomes `2 3 1`.
    fn rank_permutations(&mut self, index: usize) {
        let (parsed, list) = (self.parsed(), &self.parsed().lists[index]);
        for (id, field) in parsed.format.fields.iter().enumerate() {
            if !field.is_distinct || field.list != Some(list.id) {
                continue;
            }
            let kept_rows =
                (0..list.rows.len()).filter(|row| !self.edit.dropped.contains(&(index, *row)));
            let mut column: Vec<usize> =
                kept_rows.flat_map(|row| list.values_of_row(row)).collect();
            column.retain(|value| {
                parsed.values[*value].field == id
                    && parsed.values[*value].index_of == self.dimension.count
            });
            column.sort_by_key(|value| parsed.values[*value].number);
            for (rank, value) in column.into_iter().enumerate() {
                self.edit.numbers[value] = parsed.values[value].simplest + rank as i128;
            }
        }
    }
}
