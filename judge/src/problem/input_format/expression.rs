//! The arithmetic of bounds and conditions, such as `2*n - 1` and `u != v`.

use std::cmp::Ordering;

use super::FieldId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Whole(i128),
    Real(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Number(Number),
    /// The field's latest value.
    Field(FieldId),
    /// An earlier value of a field in a list: `a[l]`.
    Element(FieldId, Box<Expression>),
    Operation(Operator, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Min,
    Max,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub(super) left: Expression,
    pub(super) relation: Relation,
    pub(super) right: Expression,
    pub(super) text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// Gives a field's latest value, or with an index, an earlier one.
pub type Lookup<'a> = &'a dyn Fn(FieldId, Option<i128>) -> Option<Number>;

impl Number {
    pub fn as_real(self) -> f64 {
        match self {
            Self::Whole(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    pub fn as_whole(self) -> Option<i128> {
        match self {
            Self::Whole(value) => Some(value),
            Self::Real(_) => None,
        }
    }

    pub fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Whole(left), Self::Whole(right)) => Some(left.cmp(&right)),
            _ => self.as_real().partial_cmp(&other.as_real()),
        }
    }
}

impl Expression {
    pub(super) fn whole(value: i128) -> Self {
        Self::Number(Number::Whole(value))
    }

    pub(super) fn with(self, operator: Operator, right: Self) -> Self {
        Self::Operation(operator, Box::new(self), Box::new(right))
    }

    /// How many integers there are from `first` to `last`.
    pub(super) fn count_between(first: &Self, last: &Self) -> Self {
        if *first == Self::whole(1) {
            return last.clone();
        }
        last.clone().with(Operator::Subtract, first.clone()).with(Operator::Add, Self::whole(1))
    }

    /// `None` after an overflow, a division by zero, or an index that is out of range.
    pub(super) fn evaluate(&self, lookup: Lookup<'_>) -> Option<Number> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Field(id) => lookup(*id, None),
            Self::Element(id, index) => lookup(*id, Some(index.evaluate(lookup)?.as_whole()?)),
            Self::Operation(operator, left, right) => {
                match (left.evaluate(lookup)?, right.evaluate(lookup)?) {
                    (Number::Whole(left), Number::Whole(right)) => {
                        operator.on_integers(left, right).map(Number::Whole)
                    }
                    (left, right) => {
                        let value = operator.on_reals(left.as_real(), right.as_real());
                        value.is_finite().then_some(Number::Real(value))
                    }
                }
            }
        }
    }

    /// Its value, if it uses no field.
    pub(super) fn constant(&self) -> Option<Number> {
        self.evaluate(&|_, _| None)
    }

    /// Its value, given a whole number for each field.
    pub fn with_values(&self, values: &[i128]) -> Option<i128> {
        self.evaluate(&|id, _| values.get(id).copied().map(Number::Whole))?.as_whole()
    }

    /// The fields that it uses.
    pub fn fields(&self) -> Vec<FieldId> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Field(id) => vec![*id],
            Self::Element(id, index) => [vec![*id], index.fields()].concat(),
            Self::Operation(_, left, right) => [left.fields(), right.fields()].concat(),
        }
    }
}

impl Operator {
    fn on_integers(self, left: i128, right: i128) -> Option<i128> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div_euclid(right),
            Self::Remainder => left.checked_rem_euclid(right),
            Self::Power => left.checked_pow(right.try_into().ok()?),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
        }
    }

    fn on_reals(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left.rem_euclid(right),
            Self::Power => left.powf(right),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        }
    }
}

impl Condition {
    pub(super) fn holds(&self, lookup: Lookup<'_>) -> bool {
        let sides = self.left.evaluate(lookup).zip(self.right.evaluate(lookup));
        let Some(order) = sides.and_then(|(left, right)| left.compare(right)) else { return false };
        match self.relation {
            Relation::Less => order.is_lt(),
            Relation::AtMost => order.is_le(),
            Relation::Equal => order.is_eq(),
            Relation::Unequal => order.is_ne(),
            Relation::AtLeast => order.is_ge(),
            Relation::Greater => order.is_gt(),
        }
    }

    /// The last field that it uses, after which it can be checked.
    pub(super) fn last_field(&self) -> Option<FieldId> {
        self.left.fields().into_iter().chain(self.right.fields()).max()
    }
}
