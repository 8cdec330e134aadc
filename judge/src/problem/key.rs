//! Saying where in a description something is wrong.
//!
//! A check knows the [`Key`] of the value that it rejects, and returns a [`Mistake`]. If the
//! description came from a `problem.toml`, that file turns the key into a line.

use std::fmt;

use crate::message::Message;

/// The way to one value, such as `subtask`, then the second table, then `points`.
#[derive(Clone, Debug)]
pub struct Key(pub(super) Vec<Step>);

#[derive(Clone, Debug)]
pub enum Step {
    Field(String),
    Item(usize),
}

/// A value that cannot be right, and why.
#[derive(Debug)]
pub struct Mistake {
    pub key: Key,
    pub cause: Message,
}

impl Key {
    /// A key at the top of the file.
    pub fn top(name: &str) -> Self {
        Self(vec![Step::Field(name.to_owned())])
    }

    /// A key within this table.
    pub fn field(&self, name: &str) -> Self {
        self.then(Step::Field(name.to_owned()))
    }

    /// An item of this list, counting from 0.
    pub fn item(&self, index: usize) -> Self {
        self.then(Step::Item(index))
    }

    fn then(&self, step: Step) -> Self {
        Self([&self.0[..], &[step]].concat())
    }

    pub(super) fn mistake(&self, cause: Message) -> Mistake {
        Mistake { key: self.clone(), cause }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(out)
    }
}

impl std::error::Error for Mistake {}
