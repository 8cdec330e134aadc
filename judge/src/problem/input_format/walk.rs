//! Going through a format from start to end, and enforcing its rules on the values of a [`Source`].

use super::graph::GraphCheck;
use super::scope::{Progress, Range};
use super::{FieldId, InputFormat, Item, ListId, Role, Rows, Scope};
use crate::message::Message;

/// Where the values of an input come from.
pub trait Source {
    fn value(&mut self, field: FieldId, scope: &Scope<'_>) -> Result<i128, Message>;

    /// Whether a list that has no count gets one more row, after `done` of them.
    fn has_row(&mut self, list: ListId, done: i128, scope: &Scope<'_>) -> bool;

    /// Hears of each step once it is known to be legal.
    fn follow(&mut self, step: Step, scope: &Scope<'_>) -> Result<(), Message>;
}

#[derive(Clone, Copy)]
pub enum Step {
    /// A value, and the range that it had to lie in.
    Value(FieldId, i128, Range),
    ListStart(ListId),
    RowStart,
    ListEnd(ListId),
    LineEnd,
}

struct Walk<'a, S> {
    format: &'a InputFormat,
    source: &'a mut S,
    scope: Scope<'a>,
    /// The graph that is being read. No graph lies inside another.
    graph: Option<GraphCheck<'a>>,
    edge_start: i128,
}

impl InputFormat {
    pub(super) fn walk(&self, source: &mut impl Source) -> Result<(), Message> {
        Walk { format: self, source, scope: Scope::new(self), graph: None, edge_start: 0 }
            .items(&self.items)
    }
}

impl<S: Source> Walk<'_, S> {
    fn items(&mut self, items: &[Item]) -> Result<(), Message> {
        for item in items {
            match item {
                Item::Value(id) => self.value(*id)?,
                Item::List(id) => self.list(*id)?,
                Item::Branches(id, branches) => {
                    self.items(&branches[self.scope.latest(*id) as usize])?
                }
                Item::LineEnd => self.source.follow(Step::LineEnd, &self.scope)?,
            }
        }
        Ok(())
    }

    fn value(&mut self, id: FieldId) -> Result<(), Message> {
        let range = self.scope.range(id)?;
        let value = self.source.value(id, &self.scope)?;
        if !range.contains(value) {
            return Err(self.broken_bound(id, value, range));
        }
        self.check_rules(id, value)?;
        self.scope.assign(id, value);
        match (self.format.fields[id].role, &mut self.graph) {
            (Role::From(_), _) => self.edge_start = value,
            (Role::To(list), Some(graph)) => {
                graph.add_end(self.scope.progress(list).row, self.edge_start, value)?
            }
            _ => {}
        }
        self.source.follow(Step::Value(id, value, range), &self.scope)
    }

    /// `r is 7, but must be at most n = 5`.
    fn broken_bound(&self, id: FieldId, value: i128, range: Range) -> Message {
        let (field, scope) = (&self.format.fields[id], &self.scope);
        let (bounds, limit) = if value < range.min {
            (&field.lower_bounds, range.min)
        } else {
            (&field.upper_bounds, range.max)
        };
        let tightest = bounds.iter().find(|bound| scope.in_units(bound, &field.kind) == Ok(limit));
        let bound = scope.quoted(tightest.unwrap_or(&bounds[0]), id);
        let (name, shown) = (scope.name_of(id), field.shown(value));
        if range.min == range.max {
            message!(
                "{name} is {shown}, but must be {bound}",
                "{name} 是 {shown}，但应当等于 {bound}"
            )
        } else if value < range.min {
            message!(
                "{name} is {shown}, but must be at least {bound}",
                "{name} 是 {shown}，但不能小于 {bound}"
            )
        } else {
            message!(
                "{name} is {shown}, but must be at most {bound}",
                "{name} 是 {shown}，但不能大于 {bound}"
            )
        }
    }

    fn check_rules(&self, id: FieldId, value: i128) -> Result<(), Message> {
        let (field, scope) = (&self.format.fields[id], &self.scope);
        require!(
            !scope.is_used(id, value),
            "{} is {} again, but the values must be distinct",
            "{} 又是 {}，但这些值应当互不相同",
            scope.name_of(id),
            field.shown(value)
        );
        if let Some(previous) = scope.sorted_after(id) {
            require!(
                previous <= value,
                "{} is {}, after {}, but the values must be sorted",
                "{} 是 {}，前一个是 {}，但这些值应当从小到大排列",
                scope.name_of(id),
                field.shown(value),
                field.shown(previous)
            );
        }
        for condition in &field.conditions {
            require!(
                scope.holds(condition, &[(id, value)]),
                "{} is {}, which breaks the condition {}",
                "{} 是 {}，不满足条件 {}",
                scope.name_of(id),
                field.shown(value),
                condition.text
            );
        }
        Ok(())
    }

    fn list(&mut self, id: ListId) -> Result<(), Message> {
        let list = &self.format.lists[id];
        let rows = self.row_count(&list.rows)?;
        let first_index = match list.counter {
            Some(counter) => self.scope.range(counter)?.min,
            None => 1,
        };
        self.scope.start_list(id, Progress { row: 0, rows, first_index });
        if let Some(graph) = &list.graph {
            let (first, last) = (self.scope.whole(&graph.first)?, self.scope.whole(&graph.last)?);
            self.graph = Some(GraphCheck::new(graph, first, last)?);
        }
        self.source.follow(Step::ListStart(id), &self.scope)?;

        let mut done = 0;
        while rows.map_or_else(|| self.source.has_row(id, done, &self.scope), |rows| done < rows) {
            self.scope.start_row(id, done);
            self.source.follow(Step::RowStart, &self.scope)?;
            self.items(&list.items)?;
            done += 1;
        }

        self.check_open_count(&list.rows, done)?;
        self.check_sums(id)?;
        if list.graph.is_some()
            && let Some(graph) = self.graph.take()
        {
            graph.finish()?;
        }
        self.source.follow(Step::ListEnd(id), &self.scope)
    }

    fn row_count(&self, rows: &Rows) -> Result<Option<i128>, Message> {
        let Rows::Counted(bound) = rows else { return Ok(None) };
        let count = self.scope.whole(bound)?;
        require!(count >= 0, "the count {} is {count}", "个数 {} 是 {count}", bound.text);
        Ok(Some(count))
    }

    fn check_open_count(&self, rows: &Rows, done: i128) -> Result<(), Message> {
        let range = match rows {
            Rows::Counted(_) => return Ok(()),
            Rows::Until { count: None, .. } => {
                require!(done > 0, "the repeated part is missing", "缺少需要重复的部分");
                return Ok(());
            }
            Rows::Until { count: Some((min, max)), .. } => {
                Range { min: self.scope.whole(min)?, max: self.scope.whole(max)? }
            }
        };
        let Range { min, max } = range;
        require!(
            range.contains(done),
            "the number of repeats is {done}, but must be from {min} to {max}",
            "重复了 {done} 次，但应当是 {min} 到 {max} 次"
        );
        Ok(())
    }

    fn check_sums(&self, list: ListId) -> Result<(), Message> {
        for (id, field) in self.format.fields.iter().enumerate() {
            let Some(sum) = field.sum.as_ref().filter(|sum| sum.list == list) else { continue };
            let (total, limit) =
                (self.scope.total(id), self.scope.in_units(&sum.limit, &field.kind)?);
            if total > limit || sum.is_exact && total < limit {
                let (name, total) = (&field.name, field.shown(total));
                let bound = self.scope.quoted(&sum.limit, id);
                return Err(if sum.is_exact {
                    message!(
                        "the sum of {name} is {total}, but must be {bound}",
                        "{name} 的总和是 {total}，但应当等于 {bound}"
                    )
                } else {
                    message!(
                        "the sum of {name} is {total}, but must be at most {bound}",
                        "{name} 的总和是 {total}，但不能大于 {bound}"
                    )
                });
            }
        }
        Ok(())
    }
}
