//! Conditions such as `u != v`, and bounds on sums.

use super::expressions::Context;
use super::{Parsed, Parser, examples};
use crate::problem::input_format::expression::{Operator, Relation};
use crate::problem::input_format::mistake::Mistake;
use crate::problem::input_format::{Condition, FieldId, Kind, ListId, Rows, SumBound};

const RELATIONS: [(&str, Relation); 7] = [
    ("<", Relation::Less),
    ("<=", Relation::AtMost),
    ("==", Relation::Equal),
    ("=", Relation::Equal),
    ("!=", Relation::Unequal),
    (">=", Relation::AtLeast),
    (">", Relation::Greater),
];

impl Parser<'_> {
    fn take_relation(&mut self) -> Option<Relation> {
        RELATIONS.into_iter().find(|(sign, _)| self.cursor.take(sign)).map(|(_, relation)| relation)
    }

    /// One comparison, or a chain such as `l <= k <= r`.
    pub fn condition(&mut self) -> Parsed<()> {
        let offset = self.cursor.offset();
        let mut left = self.expression_in(Context::Condition)?.expression;
        let mut links = Vec::new();
        while let Some(relation) = self.take_relation() {
            let right = self.expression_in(Context::Condition)?.expression;
            links.push((left, relation, right.clone()));
            left = right;
        }
        if links.is_empty() {
            let cause = message!(
                "expected `:` and a range, or a comparison",
                "这里应当是 `:` 和范围，或者比较符号"
            );
            return Err(self.cursor.mistake(cause, examples::CONDITION));
        }
        let text = self.cursor.text_since(offset);
        for (left, relation, right) in links {
            let condition = Condition { left, relation, right, text: text.clone() };
            // On a field of an outer block, the condition would hold even where this block is never entered.
            let owner = condition.last_field().filter(|id| {
                *id >= self.block_start && self.format.fields[*id].kind != Kind::Counter
            });
            let Some(owner) = owner else {
                let cause = message!(
                    "a condition must use a value of its own block; write it beside that value",
                    "条件中须用到同一层的值；请把它写在那个值的旁边"
                );
                return Err(Mistake { offset, cause, example: examples::CONDITION });
            };
            self.format.fields[owner].conditions.push(condition);
        }
        Ok(())
    }

    /// `sum(n) <= LIMIT` or `sum(a) == TOTAL`.
    pub fn sum_bound(&mut self) -> Parsed<()> {
        let offset = self.cursor.offset();
        let mistake = |cause| Mistake { offset, cause, example: examples::SUM };
        self.cursor.position += 2;
        let id = self.known_name()?;
        self.cursor.expect(")", examples::SUM)?;
        let is_exact = match self.take_relation() {
            Some(Relation::AtMost) => false,
            Some(Relation::Equal) => true,
            _ => {
                return Err(mistake(message!(
                    "a sum takes `<=` or `==`",
                    "总和只能用 `<=` 或 `==` 来限制"
                )));
            }
        };
        let is_real = matches!(self.format.fields[id].kind, Kind::Real { .. });
        let limit = if is_real { self.bound()? } else { self.whole_bound()? };

        let name = &self.format.fields[id].name;
        let Some(list) = self.summed_list(id) else {
            return Err(mistake(message!("{name} has only one value", "{name} 只有一个值")));
        };
        let is_inside = |other: &FieldId| {
            self.format.lists_around(self.format.fields[*other].list).any(|around| around == list)
        };
        if limit.expression.fields().iter().any(|other| *other >= id || is_inside(other)) {
            return Err(mistake(message!(
                "the bound on this sum may use only values that come before all of {name}",
                "总和的上限只能用到所有 {name} 之前的值"
            )));
        }
        if self.format.fields[id].sum.is_some() {
            return Err(mistake(message!(
                "the sum of {name} has a bound already",
                "{name} 的总和已经有限制了"
            )));
        }
        let sum = SumBound { limit, is_exact, list };
        self.imply_room_for_rows(id, &sum);
        self.format.fields[id].sum = Some(sum);
        Ok(())
    }

    /// The list over which `sum(x)` adds up: the outermost list of this block that holds `x`. If this block
    /// has only one `x`, as a test case has one `n`, it is the block's own list.
    fn summed_list(&self, id: FieldId) -> Option<ListId> {
        let own = self.format.fields[id].list;
        self.format.lists_around(own).take_while(|list| Some(*list) != self.list).last().or(own)
    }

    /// Under `n: 2..9` and `sum(n) <= 10`, there can be only 5 cases.
    fn imply_room_for_rows(&mut self, id: FieldId, sum: &SumBound) {
        let field = self.format.fields[id].clone();
        let Rows::Counted(rows) = self.format.lists[sum.list].rows.clone() else { return };
        if field.list != Some(sum.list) || !self.format.has_steady_range(id) {
            return;
        }
        let [least, most] = [&field.lower_bounds[0], &field.upper_bounds[0]].map(|bound| {
            rows.expression.clone().with(Operator::Multiply, bound.expression.clone())
        });
        self.imply(&least, &sum.limit.expression);
        if sum.is_exact {
            self.imply(&sum.limit.expression, &most);
        }
    }
}
