//! Lines, and the blocks of `repeat` and `one of`.

use super::{Parsed, Parser, Token, examples};
use crate::problem::input_format::mistake::Mistake;
use crate::problem::input_format::{Bound, Expression, Field, Item, Kind, ListId, Rows};

/// What may follow `repeat`, or stand in an array's brackets: `m`, or `i in 2..n`.
pub struct Count {
    pub rows: Bound,
    counter: Option<Field>,
}

impl Parser<'_> {
    /// Lines up to a `}` or the end of the text.
    pub fn lines(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        self.cursor.skip_breaks();
        while !self.cursor.ends_line(0) {
            let offset = self.cursor.offset();
            let line = self.line()?;
            if !line.is_empty() && items.last().is_some_and(|item| self.runs_to_the_end(item)) {
                let cause =
                    message!("nothing can follow the end of the input", "输入结束之后不能再有内容");
                return Err(Mistake { offset, cause, example: examples::UNTIL });
            }
            items.extend(line);
            self.cursor.skip_breaks();
        }
        if items.is_empty() {
            let cause = message!("expected at least one value", "至少要有一个值");
            return Err(self.cursor.mistake(cause, examples::REPEAT));
        }
        Ok(items)
    }

    fn runs_to_the_end(&self, item: &Item) -> bool {
        matches!(item, Item::List(id) if matches!(self.format.lists[*id].rows, Rows::Until { last_line: None, .. }))
    }

    fn line(&mut self) -> Parsed<Vec<Item>> {
        if let Some(position) = self.graph_on_this_line() {
            return self.graph_line(position);
        }
        let mut items = Vec::new();
        self.rest_of_line(&mut items)?;
        self.end_line(&mut items);
        Ok(items)
    }

    /// Whether the input's line is still open after these items.
    fn is_inside_line(&self, items: &[Item]) -> bool {
        match items.last() {
            Some(Item::Value(_)) => true,
            Some(Item::List(id)) => self.format.lists[*id].is_inline,
            Some(Item::Branches(..) | Item::LineEnd) | None => false,
        }
    }

    pub fn end_line(&self, items: &mut Vec<Item>) {
        if self.is_inside_line(items) {
            items.push(Item::LineEnd);
        }
    }

    /// Items with commas between them.
    pub fn rest_of_line(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        self.item(items)?;
        while self.cursor.take(",") {
            self.item(items)?;
        }
        if !self.cursor.ends_line(0) {
            let cause = message!(
                "expected `,` before another value on this line, or `;` before the next line",
                "同一行的值之间要用 `,` 隔开，两行之间要用 `;` 隔开"
            );
            return Err(self.cursor.mistake(cause, examples::REPEAT));
        }
        Ok(())
    }

    fn item(&mut self, items: &mut Vec<Item>) -> Parsed<()> {
        if self.sees_declaration() {
            items.extend(self.declaration()?);
        } else if self.cursor.sees(0, "repeat") {
            items.extend(self.repeat(self.is_inside_line(items))?);
        } else if self.cursor.sees(0, "one") && self.cursor.sees(1, "of") {
            items.extend(self.one_of()?);
        } else if self.cursor.sees_call("grid") {
            items.push(self.grid()?);
        } else if self.cursor.sees_call("sum") {
            self.sum_bound()?;
        } else if self.sees_graph(0) {
            items.extend(self.graph_fields()?);
        } else if let Some(word) = self.fixed_word()? {
            items.push(self.add_words("", vec![word]));
        } else {
            self.condition()?;
        }
        Ok(())
    }

    pub fn count(&mut self) -> Parsed<Count> {
        if !self.cursor.sees(1, "in") {
            return Ok(Count { rows: self.whole_bound()?, counter: None });
        }
        let name = self.cursor.name(examples::REPEAT)?;
        self.cursor.advance();
        let (first, last) = self.range(Self::whole_bound)?;
        let rows = Bound {
            expression: Expression::count_between(&first.expression, &last.expression),
            text: format!("{}..{}", first.text, last.text),
        };
        Ok(Count { rows, counter: Some(Field::new(&name, Kind::Counter, first, last)) })
    }

    pub fn open_counted(&mut self, count: Count, is_inline: bool, offset: usize) -> Parsed<ListId> {
        let list = self.open_list(Rows::Counted(count.rows), is_inline, offset)?;
        if let Some(counter) = count.counter {
            let id = self.format.fields.len();
            self.format.fields.push(Field { list: Some(list), ..counter });
            self.named.push(id);
            self.format.lists[list].counter = Some(id);
        }
        Ok(list)
    }

    /// After other values on its line, a `repeat` stays on that line.
    fn repeat(&mut self, is_inline: bool) -> Parsed<Vec<Item>> {
        let offset = self.cursor.offset();
        self.cursor.advance();
        let mut ahead =
            (0..).take_while(|at| !self.cursor.ends_line(*at) && !self.cursor.sees(*at, "{"));
        let list = if ahead.any(|at| self.cursor.sees(at, "until")) {
            let rows = self.until(is_inline)?;
            self.open_list(rows, false, offset)?
        } else {
            let count = self.count()?;
            self.open_counted(count, is_inline, offset)?
        };
        let body = self.block(is_inline)?;
        let mut items = vec![self.close_list(list, body)];
        if let Rows::Until { last_line: Some(words), .. } = self.format.lists[list].rows.clone() {
            for word in words {
                items.push(self.add_words("", vec![word]));
            }
        }
        Ok(items)
    }

    /// `until end` or `until "0 0"`, perhaps after a range for the number of rows.
    fn until(&mut self, is_inline: bool) -> Parsed<Rows> {
        let count =
            if self.cursor.sees(0, "until") { None } else { Some(self.range(Self::whole_bound)?) };
        self.cursor.expect("until", examples::UNTIL)?;
        let last_line = match self.cursor.peek() {
            Token::Name(name) if name == "end" && self.depth == 0 && !is_inline => None,
            Token::Text(line) if !line.trim().is_empty() && !is_inline => {
                Some(line.split_whitespace().map(str::to_owned).collect())
            }
            _ => {
                let cause = message!(
                    "`repeat until` starts a line, and takes the last line in quotes, or `end` if it is in no other block",
                    "`repeat until` 须写在行首，后面是加引号的结束行；不在其他块中时也可以是 `end`"
                );
                return Err(self.cursor.mistake(cause, examples::UNTIL));
            }
        };
        self.cursor.advance();
        Ok(Rows::Until { last_line, count })
    }

    fn block(&mut self, is_inline: bool) -> Parsed<Vec<Item>> {
        self.cursor.skip_breaks();
        self.cursor.expect("{", examples::REPEAT)?;
        let outer_start = std::mem::replace(&mut self.block_start, self.format.fields.len());
        let offset = self.cursor.offset();
        let mut items = self.lines()?;
        if is_inline {
            items.pop_if(|item| matches!(item, Item::LineEnd));
            if !(1..=items.len()).all(|end| self.is_inside_line(&items[..end])) {
                let cause = message!(
                    "after a comma, `repeat` stays on the same line, so it can hold only one; put `;` before it",
                    "逗号之后的 `repeat` 仍在同一行，所以其中只能有一行；请在它前面改用 `;`"
                );
                return Err(Mistake { offset, cause, example: examples::REPEAT });
            }
        }
        self.block_start = outer_start;
        self.cursor.expect("}", examples::REPEAT)?;
        Ok(items)
    }

    fn one_of(&mut self) -> Parsed<Vec<Item>> {
        self.cursor.position += 2;
        self.descend()?;
        self.cursor.skip_breaks();
        self.cursor.expect("{", examples::ONE_OF)?;
        // The field of the first word comes before the branches' fields. Its words are filled in below.
        let id = self.format.fields.len();
        let first_word = self.add_words("", vec![String::new()]);
        let (mut words, mut branches) = (Vec::new(), Vec::new());
        self.cursor.skip_breaks();
        while words.is_empty() || !self.cursor.take("}") {
            let offset = self.cursor.offset();
            match self.fixed_word()? {
                Some(word) if !words.contains(&word) => words.push(word),
                _ => {
                    let cause = message!(
                        "each line of `one of` starts with its own number or quoted word, and `}}` ends them",
                        "`one of` 中的每一行须以各不相同的数或加引号的单词开头，最后以 `}}` 结束"
                    );
                    return Err(Mistake { offset, cause, example: examples::ONE_OF });
                }
            }
            branches.push(self.branch(&first_word)?);
            self.cursor.skip_breaks();
        }
        self.depth -= 1;
        self.format.fields[id].upper_bounds = vec![Bound::number(words.len() as i128 - 1)];
        self.format.fields[id].kind = Kind::Word(words);
        Ok(vec![first_word, Item::Branches(id, branches)])
    }

    /// What follows the first word on one line of a `one of`. Its names mean nothing outside it.
    fn branch(&mut self, first_word: &Item) -> Parsed<Vec<Item>> {
        let outer_names = self.named.len();
        let outer_start = std::mem::replace(&mut self.block_start, self.format.fields.len());
        let mut items = vec![first_word.clone()];
        if self.cursor.take(",") {
            self.rest_of_line(&mut items)?;
        }
        self.end_line(&mut items);
        self.named.truncate(outer_names);
        self.block_start = outer_start;
        Ok(items.split_off(1))
    }
}
