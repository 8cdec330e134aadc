//! Expressions such as `2*n - 1`, ranges, and what each name refers to.

use super::{Parsed, Parser, Token, examples, is_empty_range};
use crate::problem::input_format::expression::{Number, Operator};
use crate::problem::input_format::mistake::Mistake;
use crate::problem::input_format::{Bound, Expression, FieldId, Kind};

/// This also bounds the depth of recursion.
const MAX_OPERANDS: usize = 64;
const SUMS: [(&str, Operator); 2] = [("+", Operator::Add), ("-", Operator::Subtract)];
const PRODUCTS: [(&str, Operator); 3] =
    [("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)];

/// Whether the bare name of the array that was just declared may stand for each of its elements, as in
/// the condition `a % 2 == 1`.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Bound,
    Condition,
}

impl Parser<'_> {
    pub fn bound(&mut self) -> Parsed<Bound> {
        self.expression_in(Context::Bound)
    }

    pub fn expression_in(&mut self, context: Context) -> Parsed<Bound> {
        let offset = self.cursor.offset();
        self.operands_left = MAX_OPERANDS;
        let mut expression = self.sum(context)?;
        if expression.fields().is_empty() {
            let Some(number) = expression.constant() else {
                let cause =
                    message!("this is too large, or divides by zero", "这个数太大，或者除数为零");
                return Err(Mistake { offset, cause, example: examples::VALUE });
            };
            expression = Expression::Number(number);
        }
        Ok(Bound { expression, text: self.cursor.text_since(offset) })
    }

    pub fn whole_bound(&mut self) -> Parsed<Bound> {
        let offset = self.cursor.offset();
        let bound = self.bound()?;
        if self.is_real(&bound.expression) {
            let cause = message!("expected a whole number here", "这里应当是整数");
            return Err(Mistake { offset, cause, example: examples::ARRAY });
        }
        Ok(bound)
    }

    /// `min..max`, or one expression that is both ends.
    pub fn range(&mut self, end: fn(&mut Self) -> Parsed<Bound>) -> Parsed<(Bound, Bound)> {
        let offset = self.cursor.offset();
        let min = end(self)?;
        let max = if self.cursor.take("..") { end(self)? } else { min.clone() };
        if is_empty_range(&min, &max) {
            let cause = message!(
                "this range is empty; the lesser end comes first",
                "这个范围是空的；较小的一端应写在前面"
            );
            return Err(Mistake { offset, cause, example: examples::VALUE });
        }
        Ok((min, max))
    }

    pub fn is_real(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Number(number) => matches!(number, Number::Real(_)),
            Expression::Field(id) | Expression::Element(id, _) => {
                matches!(self.format.fields[*id].kind, Kind::Real { .. })
            }
            Expression::Operation(_, left, right) => self.is_real(left) || self.is_real(right),
        }
    }

    fn take_operator(&mut self, operators: &[(&str, Operator)]) -> Option<Operator> {
        operators.iter().find(|(sign, _)| self.cursor.take(sign)).map(|(_, operator)| *operator)
    }

    fn sum(&mut self, context: Context) -> Parsed<Expression> {
        let mut expression = self.product(context)?;
        while let Some(operator) = self.take_operator(&SUMS) {
            expression = expression.with(operator, self.product(context)?);
        }
        Ok(expression)
    }

    fn product(&mut self, context: Context) -> Parsed<Expression> {
        let mut expression = self.power(context)?;
        while let Some(operator) = self.take_operator(&PRODUCTS) {
            expression = expression.with(operator, self.power(context)?);
        }
        Ok(expression)
    }

    /// `-10^9` is `-(10^9)`, as in a statement.
    fn power(&mut self, context: Context) -> Parsed<Expression> {
        let Some(left) = self.operands_left.checked_sub(1) else {
            let cause = message!("this expression is too long", "这个式子太长了");
            return Err(self.cursor.mistake(cause, examples::VALUE));
        };
        self.operands_left = left;
        if self.cursor.take("-") {
            return Ok(Expression::whole(0).with(Operator::Subtract, self.power(context)?));
        }
        let base = self.operand(context)?;
        if self.cursor.take("^") {
            return Ok(base.with(Operator::Power, self.power(context)?));
        }
        Ok(base)
    }

    fn operand(&mut self, context: Context) -> Parsed<Expression> {
        if let Token::Number(number) = *self.cursor.peek() {
            self.cursor.advance();
            return Ok(Expression::Number(number));
        }
        if self.cursor.take("(") {
            let inner = self.sum(context)?;
            self.cursor.expect(")", examples::VALUE)?;
            return Ok(inner);
        }
        for (name, operator) in [("min", Operator::Min), ("max", Operator::Max)] {
            if self.cursor.sees_call(name) {
                return self.extreme(operator, context);
            }
        }
        if self.cursor.sees_call("len") {
            self.cursor.position += 2;
            let string = self.variable(context)?;
            self.cursor.expect(")", examples::STRING)?;
            return Ok(string);
        }
        if !matches!(self.cursor.peek(), Token::Name(_)) {
            let cause = message!("expected a number or a name here", "这里应当是一个数或名字");
            return Err(self.cursor.mistake(cause, examples::VALUE));
        }
        self.variable(context)
    }

    /// `min(a, b, ...)` or `max(a, b, ...)`.
    fn extreme(&mut self, operator: Operator, context: Context) -> Parsed<Expression> {
        self.cursor.position += 2;
        let mut expression = self.sum(context)?;
        while self.cursor.take(",") {
            expression = expression.with(operator, self.sum(context)?);
        }
        self.cursor.expect(")", "k: 1..min(n, 100)")?;
        Ok(expression)
    }

    /// `n` or `a[l]`.
    fn variable(&mut self, context: Context) -> Parsed<Expression> {
        let offset = self.cursor.offset();
        let id = self.known_name()?;
        let field = &self.format.fields[id];
        let (name, list) = (field.name.clone(), field.list);
        if list.is_some() && self.cursor.take("[") {
            let index = self.sum(context)?;
            self.cursor.expect("]", examples::ARRAY)?;
            self.format.fields[id].is_indexed = true;
            return Ok(Expression::Element(id, Box::new(index)));
        }
        let is_current =
            list.is_none() || self.format.lists_around(self.list).any(|open| Some(open) == list);
        let is_last_array = context == Context::Condition && id + 1 == self.format.fields.len();
        if !is_current && !is_last_array {
            let cause = message!(
                "{name} has many values; say which one, as in {name}[1]",
                "{name} 有多个值；请指明是哪一个，如 {name}[1]"
            );
            return Err(Mistake {
                offset,
                cause,
                example: "n: 1..9; a[n]: 1..9; i: 1..n, x: 1..a[i]",
            });
        }
        Ok(Expression::Field(id))
    }

    /// Takes the name of an earlier number or string.
    pub fn known_name(&mut self) -> Parsed<FieldId> {
        let offset = self.cursor.offset();
        let name = self.cursor.name(examples::VALUE)?;
        let found = self.named.iter().rev().copied().find(|id| {
            let field = &self.format.fields[*id];
            field.name == name && !matches!(field.kind, Kind::Letter(_))
        });
        let cause = match found {
            Some(id) if !matches!(self.format.fields[id].kind, Kind::Word(_)) => return Ok(id),
            Some(_) => message!("{name} is a word, not a number", "{name} 是单词，不是数"),
            None => message!(
                "{name} has no value yet; a name must get its range before it is used",
                "{name} 还没有值；须先写出它的范围，才能使用"
            ),
        };
        Err(Mistake { offset, cause, example: examples::ARRAY })
    }
}
