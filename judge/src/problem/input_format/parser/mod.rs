//! From the text of a format to its fields and lists, by recursive descent.
//!
//! This file has the [`Parser`] and what it remembers. Each other file adds the methods for one part of
//! the language: `lines`, `values`, `graphs`, `conditions` and `expressions`.

mod conditions;
mod expressions;
mod graphs;
mod lines;
mod tokens;
mod values;

use tokens::{Cursor, Token};

use super::expression::Relation;
use super::mistake::Mistake;
use super::{
    Bound, Condition, Expression, Field, FieldId, InputFormat, Item, Kind, List, ListId, Rows,
};
use crate::message::Message;

const MAX_BYTES: usize = 16 << 10;
const MAX_DEPTH: usize = 16;

type Parsed<T> = Result<T, Mistake>;

/// One of these follows each error.
mod examples {
    pub const VALUE: &str = "n: 1..1000, m: 1..2*n";
    pub const ARRAY: &str = "n: 1..1000; a[n]: -1e9..1e9";
    pub const REPEAT: &str = "n: 1..1000, m: 1..1000; repeat m { l: 1..n, r: l..n }";
    pub const UNTIL: &str = "repeat until end { a: 1..100, b: 1..100 }";
    pub const ONE_OF: &str = "repeat q { one of { 1, x: 1..n; 2, l: 1..n, r: l..n } }";
    pub const WORDS: &str = "op: \"add\" | \"remove\"";
    pub const STRING: &str = "s: string(1..1000, \"a-z\")";
    pub const GRID: &str = "n: 1..50, m: 1..50; grid(n, m, \".#\")";
    pub const REAL: &str = "x: real(0..100, 3)";
    pub const TREE: &str = "n: 2..1000; tree(n), w: 1..1e9";
    pub const GRAPH: &str = "n: 2..1000, m: 1..2000; graph(n, m, simple, connected)";
    pub const CONDITION: &str = "n: 1..1000, m: 1..1000, n * m <= 1e5";
    pub const SUM: &str = "T: 1..100; repeat T { n: 1..1e5 }; sum(n) <= 1e5";
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    format: InputFormat,
    /// The fields that a name may refer to here. Of several with one name, the last is meant.
    named: Vec<FieldId>,
    /// The innermost list that is open.
    list: Option<ListId>,
    /// The fields before this one belong to a block around the current one.
    block_start: FieldId,
    depth: usize,
    /// How many more operands the current expression may have.
    operands_left: usize,
}

impl InputFormat {
    /// The error quotes the faulty line, with a caret under the place and an example.
    pub fn parse(text: &str) -> Result<Self, Message> {
        require!(
            text.len() <= MAX_BYTES,
            "the format is over the limit of {} KiB",
            "输入格式超过了 {} KiB 的上限",
            MAX_BYTES >> 10
        );
        let format = Self { text: text.to_owned(), ..Self::default() };
        Parser::new(text, format)
            .and_then(Parser::whole_format)
            .map_err(|mistake| mistake.shown_in(text))
    }
}

/// Parses one more bound for a field. It may use the names before that field.
pub fn extra_bound(format: &InputFormat, id: FieldId, text: &str) -> Result<Bound, Message> {
    let parse = |mut parser: Parser<'_>| {
        (parser.named, parser.list) = ((0..id).collect(), format.fields[id].list);
        let is_real = matches!(format.fields[id].kind, Kind::Real { .. });
        let bound = if is_real { parser.bound()? } else { parser.whole_bound()? };
        parser.expect_end()?;
        Ok(bound)
    };
    Parser::new(text, format.clone()).and_then(parse).map_err(|mistake| mistake.shown_in(text))
}

/// Whether both ends are constants, and in the wrong order.
pub fn is_empty_range(min: &Bound, max: &Bound) -> bool {
    let ends = min.expression.constant().zip(max.expression.constant());
    ends.and_then(|(min, max)| min.compare(max)).is_some_and(|order| order.is_gt())
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, format: InputFormat) -> Parsed<Self> {
        Ok(Self {
            cursor: Cursor::new(text)?,
            format,
            named: Vec::new(),
            list: None,
            block_start: 0,
            depth: 0,
            operands_left: 0,
        })
    }

    fn whole_format(mut self) -> Parsed<InputFormat> {
        self.format.items = self.lines()?;
        self.expect_end()?;
        Ok(self.format)
    }

    fn expect_end(&self) -> Parsed<()> {
        if *self.cursor.peek() == Token::End {
            return Ok(());
        }
        let cause = message!("expected nothing more here", "这里不应再有内容");
        Err(self.cursor.mistake(cause, examples::REPEAT))
    }

    /// Adds a field to the open list.
    fn add_field(&mut self, field: Field) -> FieldId {
        let id = self.format.fields.len();
        self.imply(&field.lower_bounds[0].expression, &field.upper_bounds[0].expression);
        if !matches!(field.kind, Kind::Letter(_)) {
            self.named.push(id);
        }
        self.format.fields.push(Field { list: self.list, ..field });
        id
    }

    /// Starts a list inside the open one. `offset` is where the text that asks for it begins.
    fn open_list(&mut self, rows: Rows, is_inline: bool, offset: usize) -> Parsed<ListId> {
        self.descend()?;
        if let Rows::Counted(count) = &rows {
            self.imply(&Expression::whole(0), &count.expression);
        }
        let id = self.format.lists.len();
        self.format.lists.push(List {
            rows,
            parent: self.list,
            counter: None,
            graph: None,
            is_inline,
            items: Vec::new(),
            offset,
        });
        self.list = Some(id);
        Ok(id)
    }

    fn close_list(&mut self, id: ListId, items: Vec<Item>) -> Item {
        self.format.lists[id].items = items;
        self.list = self.format.lists[id].parent;
        self.depth -= 1;
        Item::List(id)
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let cause = message!(
                "at most {MAX_DEPTH} blocks may lie inside each other",
                "最多只能嵌套 {MAX_DEPTH} 层"
            );
            return Err(self.cursor.mistake(cause, examples::REPEAT));
        }
        Ok(())
    }

    /// Notes that something later needs `less <= more`, on the last field that can see to it.
    fn imply(&mut self, less: &Expression, more: &Expression) {
        let (left, right) = (less.clone(), more.clone());
        let condition = Condition { left, relation: Relation::AtMost, right, text: String::new() };
        if let Some(id) = condition.last_field() {
            self.format.fields[id].implied.push(condition);
        }
    }
}
