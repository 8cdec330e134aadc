//! The input format: a few lines that describe a task's input, as its statement does.
//!
//! ```text
//! n: 1..1000, m: 1..1000
//! a[n]: 1..1e9
//! repeat m { l: 1..n, r: l..n }
//! ```
//!
//! `parser` reduces the whole language to two things. A [`Field`] is a named value with a range, such
//! as `n` or `l`. A [`List`] repeats some items. So an array is a list of one field, a string is a list
//! of letters, and a graph is a list of edges. Every value is held as an integer: see [`Kind`].
//!
//! `walk` goes through a format, asks a [`Source`] for each value, and enforces every rule. The
//! validator in `read` is a source that takes its values from a text. `datagen` has two more, which
//! make values up or take them from an edited input. So the three cannot disagree on what is legal.

#![allow(missing_docs, reason = "only datagen shares it")]

mod expression;
mod graph;
mod largest;
mod mistake;
mod narrow;
mod parser;
mod read;
mod scope;
mod walk;
mod write;

pub use expression::{Condition, Expression};
pub use graph::{Graph, Layout};
pub use scope::{Range, Scope};
pub use walk::{Source, Step};

/// An index into [`InputFormat::fields`]. Fields are numbered in the order of the text.
pub type FieldId = usize;
/// An index into [`InputFormat::lists`].
pub type ListId = usize;

#[derive(Clone, Debug, Default)]
pub struct InputFormat {
    /// As the user wrote it.
    text: String,
    pub fields: Vec<Field>,
    pub lists: Vec<List>,
    items: Vec<Item>,
}

#[derive(Clone, Debug)]
enum Item {
    Value(FieldId),
    List(ListId),
    /// The rest of each line of a `one of`. The field is the lines' first word, which chooses one.
    Branches(FieldId, Vec<Vec<Item>>),
    LineEnd,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub kind: Kind,
    /// The value is at least each of these. The first is the format's own, and `constraints` add more.
    pub lower_bounds: Vec<Bound>,
    pub upper_bounds: Vec<Bound>,
    /// The innermost list that holds it.
    pub list: Option<ListId>,
    /// These two compare it with its earlier values in that list.
    pub is_distinct: bool,
    pub is_sorted: bool,
    pub sum: Option<SumBound>,
    /// The conditions of which it is the last name, so that they can be checked once it is read.
    pub conditions: Vec<Condition>,
    /// Conditions that later fields need of it. For example `r: l+1..n` needs `l < n`. They only help a
    /// generator to avoid dead ends.
    pub implied: Vec<Condition>,
    pub role: Role,
    /// Whether a bound refers to its earlier values, as in `a[l]`.
    is_indexed: bool,
}

/// What a field's integer stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Integer,
    /// A real number, in units of its last decimal. With 2 decimals, 1.5 is held as 150.
    Real {
        decimals: u32,
    },
    /// An index into the words. A fixed word is a choice of one.
    Word(Vec<String>),
    /// The length of the string that follows. It is not written in the input.
    Length,
    /// An index into the alphabet.
    Letter(Vec<u8>),
    /// The `i` of `repeat i in 2..n`. It is not written in the input.
    Counter,
}

/// A field's part in the graph of a list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    None,
    /// The first end of an edge.
    From(ListId),
    /// The second end of an edge, or the parent or a child of the row's own vertex.
    To(ListId),
    ChildCount(ListId),
}

/// An expression with its text, which errors quote.
#[derive(Clone, Debug)]
pub struct Bound {
    pub expression: Expression,
    pub text: String,
}

/// `sum(n) <= 2e5`, or `sum(a) == m`.
#[derive(Clone, Debug)]
pub struct SumBound {
    pub limit: Bound,
    pub is_exact: bool,
    /// The values are added up over one run of this list.
    pub list: ListId,
}

#[derive(Clone, Debug)]
pub struct List {
    pub rows: Rows,
    pub parent: Option<ListId>,
    pub counter: Option<FieldId>,
    pub graph: Option<Graph>,
    /// Whether all its rows are on one line, as an array's are.
    is_inline: bool,
    items: Vec<Item>,
    /// Where it starts in the format's text.
    offset: usize,
}

#[derive(Clone, Debug)]
pub enum Rows {
    Counted(Bound),
    /// Up to the end of the input, or up to a line of these words.
    Until {
        last_line: Option<Vec<String>>,
        count: Option<(Bound, Bound)>,
    },
}

impl Field {
    fn new(name: &str, kind: Kind, min: Bound, max: Bound) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            lower_bounds: vec![min],
            upper_bounds: vec![max],
            list: None,
            is_distinct: false,
            is_sorted: false,
            sum: None,
            conditions: Vec::new(),
            implied: Vec::new(),
            role: Role::None,
            is_indexed: false,
        }
    }

    /// A value as the input has it.
    pub fn shown(&self, value: i128) -> String {
        match &self.kind {
            Kind::Real { decimals } => {
                let (unit, width) = (10_u128.pow(*decimals), *decimals as usize);
                let sign = if value < 0 { "-" } else { "" };
                let size = value.unsigned_abs();
                format!("{sign}{}.{:0width$}", size / unit, size % unit)
            }
            Kind::Word(words) => words[value as usize].clone(),
            Kind::Letter(alphabet) => char::from(alphabet[value as usize]).to_string(),
            Kind::Integer | Kind::Length | Kind::Counter => value.to_string(),
        }
    }

    /// The fields that its bounds use.
    pub fn bounded_by(&self) -> impl Iterator<Item = FieldId> {
        let bounds = self.lower_bounds.iter().chain(&self.upper_bounds);
        bounds.flat_map(|bound| bound.expression.fields())
    }
}

impl Bound {
    fn number(value: i128) -> Self {
        Self { expression: Expression::whole(value), text: value.to_string() }
    }
}

impl List {
    /// The fields that decide how many rows or vertices it has.
    pub fn sized_by(&self) -> Vec<FieldId> {
        let mut fields = match &self.rows {
            Rows::Counted(count) => count.expression.fields(),
            Rows::Until { .. } => Vec::new(),
        };
        if let Some(graph) = &self.graph {
            fields.extend(graph.last.expression.fields());
        }
        fields
    }
}

impl InputFormat {
    /// The list and those around it, from the inside out.
    pub fn lists_around(&self, innermost: Option<ListId>) -> impl Iterator<Item = ListId> {
        std::iter::successors(innermost, |list| self.lists[*list].parent)
    }

    /// Whether a field has the same range in every row of its list. `l: 1..n` does, and `r: l..n` does not.
    pub fn has_steady_range(&self, id: FieldId) -> bool {
        let field = &self.fields[id];
        field.list.is_some()
            && field.bounded_by().all(|other| self.fields[other].list != field.list)
    }

    /// Whether the amount of input depends on this field, as it does on `n` in `a[n]`.
    pub fn is_count(&self, id: FieldId) -> bool {
        self.lists.iter().any(|list| list.sized_by().contains(&id))
    }
}

#[cfg(test)]
mod tests;
