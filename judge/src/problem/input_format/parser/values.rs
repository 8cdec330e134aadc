//! Declarations: `n: 1..9`, `a[n]: distinct 1..1e9`, `s: string(n, "a-z")` and the like.

use super::{Parsed, Parser, Token, examples};
use crate::problem::input_format::expression::Number;
use crate::problem::input_format::mistake::Mistake;
use crate::problem::input_format::{Bound, Expression, Field, Item, Kind, Rows};

const DEFAULT_DECIMALS: u32 = 6;
const MAX_DECIMALS: i128 = 15;

impl Parser<'_> {
    /// Whether the next item has the form `a: `, `a, b: ` or `a[...]: `.
    pub fn sees_declaration(&self) -> bool {
        let cursor = &self.cursor;
        let is_name = |at: usize| matches!(cursor.ahead(at), Token::Name(_));
        let mut at = 0;
        while is_name(at) && cursor.sees(at + 1, ",") {
            at += 2;
        }
        if !is_name(at) {
            return false;
        }
        let mut open_brackets = 0;
        while !cursor.ends_line(at + 1) && (open_brackets > 0 || cursor.sees(at + 1, "[")) {
            at += 1;
            open_brackets += i32::from(cursor.sees(at, "[")) - i32::from(cursor.sees(at, "]"));
        }
        // An unclosed bracket is reported best by the code that reads an array.
        cursor.sees(at + 1, ":") || open_brackets > 0
    }

    pub fn declaration(&mut self) -> Parsed<Vec<Item>> {
        let offset = self.cursor.offset();
        let mut names = vec![self.cursor.name(examples::VALUE)?];
        while self.cursor.take(",") {
            names.push(self.cursor.name(examples::VALUE)?);
        }
        if names.len() == 1 && self.cursor.sees(0, "[") {
            return Ok(vec![self.array(&names[0], offset)?]);
        }
        self.cursor.expect(":", examples::VALUE)?;
        // In `n, m: 1..9`, the description is read once for each name.
        let description = self.cursor.position;
        let mut items = Vec::new();
        for name in names {
            self.cursor.position = description;
            items.extend(self.value(&name)?);
        }
        Ok(items)
    }

    /// `[n]: ...` is one line. `[n][m]: ...` is `n` lines.
    fn array(&mut self, name: &str, offset: usize) -> Parsed<Item> {
        self.cursor.expect("[", examples::ARRAY)?;
        let count = self.count()?;
        self.cursor.expect("]", examples::ARRAY)?;
        let has_lines = self.cursor.sees(0, "[");
        let list = self.open_counted(count, !has_lines, offset)?;
        let mut items;
        if has_lines {
            items = vec![self.array(name, offset)?];
            self.end_line(&mut items);
        } else {
            self.cursor.expect(":", examples::ARRAY)?;
            items = self.value(name)?;
        }
        Ok(self.close_list(list, items))
    }

    /// What follows the colon.
    fn value(&mut self, name: &str) -> Parsed<Vec<Item>> {
        if self.cursor.sees_call("string") {
            self.cursor.position += 2;
            let length = self.range(Self::whole_bound)?;
            self.cursor.expect(",", examples::STRING)?;
            let items = self.string(name, length)?;
            self.cursor.expect(")", examples::STRING)?;
            return Ok(items);
        }
        if matches!(self.cursor.peek(), Token::Text(_))
            || self.cursor.sees(1, "|")
            || self.cursor.sees(2, "|")
        {
            return Ok(vec![self.words(name)?]);
        }
        let field = self.number(name)?;
        let id = self.add_field(field);
        let field = self.format.fields[id].clone();
        if field.is_distinct
            && self.format.has_steady_range(id)
            && field.kind == Kind::Integer
            && let Some(Rows::Counted(rows)) =
                field.list.map(|list| self.format.lists[list].rows.clone())
        {
            let (min, max) = (&field.lower_bounds[0].expression, &field.upper_bounds[0].expression);
            self.imply(&rows.expression, &Expression::count_between(min, max));
        }
        Ok(vec![Item::Value(id)])
    }

    fn number(&mut self, name: &str) -> Parsed<Field> {
        let offset = self.cursor.offset();
        let (mut is_distinct, mut is_sorted) = (false, false);
        loop {
            if self.cursor.take("distinct") {
                is_distinct = true;
            } else if self.cursor.take("sorted") {
                is_sorted = true;
            } else {
                break;
            }
        }
        let is_permutation = self.cursor.take("permutation");
        let rows = self.list.map(|list| self.format.lists[list].rows.clone());
        let field = match rows {
            Some(Rows::Counted(rows)) if is_permutation => {
                Field::new(name, Kind::Integer, Bound::number(1), rows)
            }
            _ if is_permutation || rows.is_none() && (is_distinct || is_sorted) => {
                let cause = message!(
                    "this describes several values, so it needs an array or a `repeat` with a count",
                    "这是对多个值的描述，须用在数组或有次数的 `repeat` 中"
                );
                return Err(Mistake {
                    offset,
                    cause,
                    example: "n: 1..9; p[n]: permutation; a[n]: distinct 1..100",
                });
            }
            _ => self.bounded_number(name)?,
        };
        Ok(Field { is_distinct: is_distinct || is_permutation, is_sorted, ..field })
    }

    /// `1..n`, `0.0..1.0`, `real(0..1)` or `real(0..1, 3)`.
    fn bounded_number(&mut self, name: &str) -> Parsed<Field> {
        if !self.cursor.sees_call("real") {
            let (min, max) = self.range(Self::bound)?;
            let is_real = self.is_real(&min.expression) || self.is_real(&max.expression);
            let kind =
                if is_real { Kind::Real { decimals: DEFAULT_DECIMALS } } else { Kind::Integer };
            return Ok(Field::new(name, kind, min, max));
        }
        self.cursor.position += 2;
        let (min, max) = self.range(Self::bound)?;
        let mut decimals = DEFAULT_DECIMALS;
        if self.cursor.take(",") {
            let Token::Number(Number::Whole(given @ 1..=MAX_DECIMALS)) = *self.cursor.peek() else {
                let cause = message!(
                    "expected the number of decimals, from 1 to {MAX_DECIMALS}",
                    "这里应当是小数位数，从 1 到 {MAX_DECIMALS}"
                );
                return Err(self.cursor.mistake(cause, examples::REAL));
            };
            decimals = given as u32;
            self.cursor.advance();
        }
        self.cursor.expect(")", examples::REAL)?;
        Ok(Field::new(name, Kind::Real { decimals }, min, max))
    }

    /// `"add" | "remove"` or `-1 | 1`.
    fn words(&mut self, name: &str) -> Parsed<Item> {
        let mut words = Vec::new();
        loop {
            let Some(word) = self.fixed_word()? else {
                let cause = message!(
                    "expected a number or a word in quotes; `|` separates the choices",
                    "这里应当是一个数或加引号的单词；各个选项之间用 `|` 隔开"
                );
                return Err(self.cursor.mistake(cause, examples::WORDS));
            };
            words.push(word);
            if !self.cursor.take("|") {
                return Ok(self.add_words(name, words));
            }
        }
    }

    /// Takes a word in quotes or a plain integer, if that is all of the next item or choice.
    pub fn fixed_word(&mut self) -> Parsed<Option<String>> {
        let (word, length) = match (self.cursor.peek(), self.cursor.ahead(1)) {
            (Token::Text(word), _) => (word.clone(), 1),
            (Token::Number(Number::Whole(number)), _) => (number.to_string(), 1),
            (Token::Sign("-"), Token::Number(Number::Whole(number))) => ((-number).to_string(), 2),
            _ => return Ok(None),
        };
        let cursor = &mut self.cursor;
        if !cursor.ends_line(length) && !cursor.sees(length, ",") && !cursor.sees(length, "|") {
            return Ok(None);
        }
        if word.is_empty() || word.contains(|sign: char| sign.is_whitespace() || sign.is_control())
        {
            let cause =
                message!("a word cannot be empty or hold a space", "单词不能为空，也不能含有空格");
            return Err(cursor.mistake(cause, examples::WORDS));
        }
        cursor.position += length;
        Ok(Some(word))
    }

    pub fn add_words(&mut self, name: &str, words: Vec<String>) -> Item {
        let last = Bound::number(words.len() as i128 - 1);
        Item::Value(self.add_field(Field::new(name, Kind::Word(words), Bound::number(0), last)))
    }

    /// Takes the alphabet, and makes a string of it: its length, and then a list of letters.
    fn string(&mut self, name: &str, (min, max): (Bound, Bound)) -> Parsed<Vec<Item>> {
        let offset = self.cursor.offset();
        let alphabet = self.alphabet()?;
        let is_fixed = min.expression == max.expression;
        if !is_fixed && min.expression.constant().is_some_and(|min| min.as_real() < 1.0) {
            let cause = message!(
                "an empty string cannot be seen in an input, so the length starts at 1, or is an earlier value",
                "输入中看不出空串，所以长度须从 1 开始，或者是前面读入的值"
            );
            return Err(Mistake { offset, cause, example: examples::STRING });
        }
        let length = self.add_field(Field::new(name, Kind::Length, min, max.clone()));
        // With `string(n, ...)` the count is `n` itself, so that a shrinker cuts the two together.
        let rows = if is_fixed {
            max
        } else {
            Bound { expression: Expression::Field(length), text: name.to_owned() }
        };
        let list = self.open_list(Rows::Counted(rows), true, offset)?;
        let last = Bound::number(alphabet.len() as i128 - 1);
        let letter =
            self.add_field(Field::new(name, Kind::Letter(alphabet), Bound::number(0), last));
        Ok(vec![Item::Value(length), self.close_list(list, vec![Item::Value(letter)])])
    }

    /// `"a-z0-9_"`. A `-` at either end stands for itself.
    fn alphabet(&mut self) -> Parsed<Vec<u8>> {
        let written = match self.cursor.peek() {
            Token::Text(text)
                if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_graphic()) =>
            {
                text.clone()
            }
            _ => {
                let cause = message!(
                    "expected the letters in quotes: ASCII, and no space",
                    "这里应当是加引号的字符集：只能是 ASCII 字符，且不含空格"
                );
                return Err(self.cursor.mistake(cause, examples::STRING));
            }
        };
        self.cursor.advance();
        let (mut alphabet, mut rest) = (Vec::new(), written.as_bytes());
        while let [first, after_first @ ..] = rest {
            let last;
            (last, rest) = match after_first {
                [b'-', last, after @ ..] if first <= last => (last, after),
                _ => (first, after_first),
            };
            for letter in *first..=*last {
                if !alphabet.contains(&letter) {
                    alphabet.push(letter);
                }
            }
        }
        Ok(alphabet)
    }

    /// `grid(n, m, ".#")` is `n` lines, each a string of `m` letters.
    pub fn grid(&mut self) -> Parsed<Item> {
        let offset = self.cursor.offset();
        self.cursor.position += 2;
        let rows = self.whole_bound()?;
        self.cursor.expect(",", examples::GRID)?;
        let columns = self.whole_bound()?;
        self.cursor.expect(",", examples::GRID)?;
        let list = self.open_list(Rows::Counted(rows), false, offset)?;
        let mut items = self.string("row", (columns.clone(), columns))?;
        items.push(Item::LineEnd);
        self.cursor.expect(")", examples::GRID)?;
        Ok(self.close_list(list, items))
    }
}
