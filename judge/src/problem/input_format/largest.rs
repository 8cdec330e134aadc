//! How large an input a format asks for, worked out without making one.
//!
//! Each field takes its greatest legal value, and one row of a list stands for all its rows.

use super::graph::MAX_VERTICES;
use super::mistake::Mistake;
use super::scope::Progress;
use super::{FieldId, InputFormat, Item, Kind, ListId, Rows, Scope};
use crate::message::Message;
use crate::problem::data::MAX_FILE_MIB;

const MIB: f64 = (1 << 20) as f64;

impl InputFormat {
    /// Refuses a format whose largest input would be over the limit on a data file.
    pub fn ensure_within_limits(&self) -> Result<(), Message> {
        match bytes_of(&self.items, &mut Scope::new(self)) {
            Ok(_) => Ok(()),
            Err(mistake) => Err(mistake.shown_in(&self.text)),
        }
    }

    /// Each field's greatest value in such an input.
    pub fn greatest_values(&self) -> Vec<i128> {
        let mut scope = Scope::new(self);
        // A format that is too large is reported elsewhere. The values so far are still of use.
        let _ = bytes_of(&self.items, &mut scope);
        (0..self.fields.len()).map(|id| scope.latest(id)).collect()
    }
}

fn bytes_of(items: &[Item], scope: &mut Scope<'_>) -> Result<f64, Mistake> {
    let mut bytes = 0.0;
    for item in items {
        bytes += match item {
            Item::LineEnd => 0.0,
            Item::Value(id) => bytes_of_value(*id, scope),
            Item::List(id) => bytes_of_list(*id, bytes, scope)?,
            Item::Branches(_, branches) => {
                let mut longest = 0.0;
                for branch in branches {
                    longest = bytes_of(branch, scope)?.max(longest);
                }
                longest
            }
        };
    }
    Ok(bytes)
}

fn bytes_of_value(id: FieldId, scope: &mut Scope<'_>) -> f64 {
    // Under a bound on their sum, the rows share it equally.
    let wanted = match scope.sum_left(id) {
        Ok(Some((left, _))) => left / rows_in_sum(id, scope).max(1),
        _ => i128::MAX,
    };
    // A bound that cannot be worked out is reported when an input meets it.
    let value = scope.nearest_legal(id, wanted, true).unwrap_or(0);
    scope.assign(id, value);
    let field = &scope.format.fields[id];
    match &field.kind {
        Kind::Length | Kind::Letter(_) => 1.0,
        Kind::Word(words) => (words[0].len() + 1) as f64,
        _ => (field.shown(value).len() + 1) as f64,
    }
}

fn rows_in_sum(id: FieldId, scope: &Scope<'_>) -> i128 {
    let field = &scope.format.fields[id];
    let mut rows: i128 = 1;
    for list in scope.format.lists_around(field.list) {
        rows = rows.saturating_mul(scope.progress(list).rows.unwrap_or(1));
        if field.sum.as_ref().is_some_and(|sum| sum.list == list) {
            break;
        }
    }
    rows
}

/// `before` is how many bytes come before the list in its block.
fn bytes_of_list(id: ListId, before: f64, scope: &mut Scope<'_>) -> Result<f64, Mistake> {
    let list = &scope.format.lists[id];
    let rows = match &list.rows {
        Rows::Counted(count) | Rows::Until { count: Some((_, count)), .. } => {
            scope.whole(count).unwrap_or(i128::MAX).max(0)
        }
        Rows::Until { count: None, .. } => 1,
    };
    let first_index = list.counter.and_then(|id| scope.range(id).ok()).map_or(1, |range| range.min);
    scope.start_list(id, Progress { row: 0, rows: Some(rows), first_index });
    // The middle row is the average one where rows grow, as in a triangle of numbers.
    scope.start_row(id, rows / 2);
    let bytes = rows as f64 * bytes_of(&list.items, scope)?.max(1.0);

    let vertices = list.graph.as_ref().filter(|graph| graph.needs_all_vertices());
    let vertices = vertices.map_or(0, |graph| scope.whole(&graph.last).unwrap_or(0));
    let mib = (before + bytes) / MIB;
    let cause = if mib > MAX_FILE_MIB as f64 {
        message!(
            "this makes an input of up to {mib:.0} MiB, over the limit of {MAX_FILE_MIB} MiB; lower a bound, or give the statement's bound on a sum or a product",
            "这样的输入最大有 {mib:.0} MiB，超过了 {MAX_FILE_MIB} MiB 的上限；请减小范围，或写上题目对总和、乘积的限制"
        )
    } else if vertices > MAX_VERTICES {
        message!(
            "this graph has up to {vertices} vertices, over the limit of {MAX_VERTICES}",
            "这个图最多有 {vertices} 个点，超过了 {MAX_VERTICES} 个的上限"
        )
    } else {
        return Ok(bytes);
    };
    let example = "T: 1..1e4; repeat T { n: 1..2e5; a[n]: 1..1e9 }; sum(n) <= 2e5";
    Err(Mistake { offset: list.offset, cause, example })
}
