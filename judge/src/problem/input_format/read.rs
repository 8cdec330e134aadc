//! The validator: a [`Source`] that takes its values from a text.
//!
//! It is strict about what is on each line, so that a wrong count is reported where it shows. It does not
//! mind extra blanks, blank lines or CRLF, since no program that reads numbers can tell them apart.

use super::{FieldId, InputFormat, Kind, ListId, Rows, Scope, Source, Step};
use crate::message::Message;
use crate::text::excerpt;

/// More than any bound has, and few enough for an `i128`.
const MAX_DIGITS: usize = 36;

struct Reader<'a, F> {
    /// What has not been read.
    rest: &'a [u8],
    /// The line of the last word that was read.
    line: usize,
    /// Whether the format's current line has had a value. If not, the next word may be on any later line.
    is_inside_line: bool,
    observe: F,
}

impl InputFormat {
    /// Why an input is illegal, with the line, the value and the bound. `None` if it is legal.
    pub fn objection(&self, input: &[u8]) -> Option<Message> {
        self.read(input, |_, _| {}).err()
    }

    /// Validates an input, and tells `observe` of each step.
    pub fn read(&self, input: &[u8], observe: impl FnMut(Step, &Scope<'_>)) -> Result<(), Message> {
        let mut reader = Reader { rest: input, line: 1, is_inside_line: false, observe };
        let result = self.walk(&mut reader).and_then(|()| reader.finish());
        result.map_err(|cause| message!("line {}: {cause}", "第 {} 行：{cause}", reader.line))
    }
}

impl<'a, F> Reader<'a, F> {
    /// Moves to the next word, and returns it without taking it. It is empty if the line or the input ends.
    fn peek(&mut self) -> &'a [u8] {
        let may_skip =
            |byte: &&u8| byte.is_ascii_whitespace() && !(self.is_inside_line && **byte == b'\n');
        let (blanks, rest) = self.rest.split_at(self.rest.iter().take_while(may_skip).count());
        if !rest.is_empty() {
            self.line += blanks.iter().filter(|byte| **byte == b'\n').count();
        }
        self.rest = rest;
        &rest[..rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len())]
    }

    fn next_word(&mut self, id: FieldId, scope: &Scope<'_>) -> Result<&'a [u8], Message> {
        let word = self.peek();
        if word.is_empty() {
            let name = scope.name_of(id);
            return Err(if self.is_inside_line {
                message!("the line ends, but {name} is missing", "这一行已经结束，但还缺少 {name}")
            } else {
                message!("the input ends, but {name} is missing", "输入已经结束，但还缺少 {name}")
            });
        }
        self.is_inside_line = true;
        Ok(word)
    }

    fn letter(&mut self, id: FieldId, alphabet: &[u8], scope: &Scope<'_>) -> Result<i128, Message> {
        let index = alphabet.iter().position(|letter| self.rest.first() == Some(letter));
        let Some(index) = index else {
            fail!(
                "{} is \"{}\", but must be one of \"{}\"",
                "{} 是“{}”，但应当是“{}”之一",
                scope.name_of(id),
                excerpt(self.rest.get(..1).unwrap_or_default(), 1),
                String::from_utf8_lossy(alphabet)
            );
        };
        self.rest = &self.rest[1..];
        Ok(index as i128)
    }

    fn end_line(&mut self) -> Result<(), Message> {
        if self.is_inside_line {
            let extra = self.peek();
            require!(
                extra.is_empty(),
                "the line should end before \"{}\"",
                "这一行应当在“{}”之前结束",
                excerpt(extra, 30)
            );
        }
        self.is_inside_line = false;
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Message> {
        let extra = self.peek();
        require!(
            extra.is_empty(),
            "the input should end before \"{}\"",
            "输入应当在“{}”之前结束",
            excerpt(extra, 30)
        );
        Ok(())
    }
}

impl<F: FnMut(Step, &Scope<'_>)> Source for Reader<'_, F> {
    fn value(&mut self, id: FieldId, scope: &Scope<'_>) -> Result<i128, Message> {
        let kind = &scope.format.fields[id].kind;
        match kind {
            Kind::Letter(alphabet) => return self.letter(id, alphabet, scope),
            // An empty string leaves no word behind.
            Kind::Length if scope.range(id)?.max == 0 => return Ok(0),
            Kind::Length => return Ok(self.next_word(id, scope)?.len() as i128),
            _ => {}
        }
        let word = self.next_word(id, scope)?;
        self.rest = &self.rest[word.len()..];
        let value = match kind {
            Kind::Word(words) => {
                words.iter().position(|known| known.as_bytes() == word).map(|index| index as i128)
            }
            Kind::Real { decimals } => real_in_units(word, *decimals),
            _ => integer(word),
        };
        value.ok_or_else(|| {
            let (name, word, wanted) = (scope.name_of(id), excerpt(word, 30), expectation(kind));
            message!(
                "{name} is \"{word}\", but must be {wanted}",
                "{name} 是“{word}”，但应当是{wanted}"
            )
        })
    }

    fn has_row(&mut self, list: ListId, _: i128, scope: &Scope<'_>) -> bool {
        if self.peek().is_empty() {
            return false;
        }
        let Rows::Until { last_line: Some(last_line), .. } = &scope.format.lists[list].rows else {
            return true;
        };
        let line = self.rest.split(|byte| *byte == b'\n').next().unwrap_or_default();
        let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        !words.eq(last_line.iter().map(String::as_bytes))
    }

    fn follow(&mut self, step: Step, scope: &Scope<'_>) -> Result<(), Message> {
        if let Step::LineEnd = step {
            self.end_line()?;
        }
        (self.observe)(step, scope);
        Ok(())
    }
}

fn expectation(kind: &Kind) -> Message {
    match kind {
        Kind::Word(words) => {
            let words: Vec<Message> =
                words.iter().map(|word| format!("\"{word}\"").into()).collect();
            message!("{}", " {}", Message::joined(&words, " or ", " 或 "))
        }
        Kind::Real { decimals } => {
            message!(
                "a number with at most {decimals} decimals",
                "小数部分不超过 {decimals} 位的数"
            )
        }
        _ => message!("an integer", "整数"),
    }
}

/// Takes only the usual way to write one, so not `007`, `+7` or `-0`.
fn integer(word: &[u8]) -> Option<i128> {
    match word.strip_prefix(b"-") {
        Some(b"0") => None,
        Some(digits) => Some(-natural(digits)?),
        None => natural(word),
    }
}

fn natural(digits: &[u8]) -> Option<i128> {
    if digits.len() > 1 && digits[0] == b'0' { None } else { from_digits(digits) }
}

fn from_digits(digits: &[u8]) -> Option<i128> {
    if digits.is_empty() || digits.len() > MAX_DIGITS || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    Some(digits.iter().fold(0, |value, digit| 10 * value + i128::from(digit - b'0')))
}

/// `-1.5` with 3 decimals is -1500.
fn real_in_units(word: &[u8], decimals: u32) -> Option<i128> {
    let (sign, word) = word.strip_prefix(b"-").map_or((1, word), |rest| (-1, rest));
    let (whole, fraction) = match word.iter().position(|byte| *byte == b'.') {
        Some(dot) => (&word[..dot], &word[dot + 1..]),
        None => (word, &b"0"[..]),
    };
    let missing = decimals.checked_sub(fraction.len().try_into().ok()?)?;
    let whole = natural(whole)?.checked_mul(10_i128.pow(decimals))?;
    Some(sign * whole.checked_add(from_digits(fraction)? * 10_i128.pow(missing))?)
}
