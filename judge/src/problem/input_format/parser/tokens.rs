//! Splitting a format's text into tokens, and a [`Cursor`] that goes through them.

use super::Parsed;
use crate::message::Message;
use crate::problem::input_format::expression::Number;
use crate::problem::input_format::mistake::Mistake;

/// The longer signs come first, so that `<=` is not read as `<` and `=`.
const SIGNS: [&str; 23] = [
    "..", "<=", ">=", "==", "!=", "<", ">", "=", ":", ",", "(", ")", "[", "]", "{", "}", "+", "-",
    "*", "/", "%", "^", "|",
];
/// What a Chinese keyboard or a pasted statement has in place of our signs.
const LOOKALIKES: [(char, &str); 15] = [
    ('，', ","),
    ('：', ":"),
    ('（', "("),
    ('）', ")"),
    ('【', "["),
    ('】', "]"),
    ('｛', "{"),
    ('｝', "}"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('×', "*"),
    ('−', "-"),
    ('～', ".."),
    ('~', ".."),
];
const QUOTES: [(char, char); 3] = [('"', '"'), ('\'', '\''), ('“', '”')];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Number),
    Name(String),
    /// What stood between quotes.
    Text(String),
    Sign(&'static str),
    /// A line break or a `;`.
    Break,
    End,
}

pub struct Cursor<'a> {
    text: &'a str,
    /// Each token with its bytes in the text. The last is [`Token::End`].
    tokens: Vec<(Token, std::ops::Range<usize>)>,
    pub position: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut tokens = Vec::new();
        let mut start = 0;
        while let Some(first) = text[start..].chars().next() {
            let rest = &text[start..];
            if first == '#' {
                start += rest.find('\n').unwrap_or(rest.len());
            } else if first.is_whitespace() && first != '\n' || first == '\u{feff}' {
                start += first.len_utf8();
            } else {
                let (token, length) = token_at_start(rest, first).map_err(|cause| Mistake {
                    offset: start,
                    cause,
                    example: super::examples::VALUE,
                })?;
                tokens.push((token, start..start + length));
                start += length;
            }
        }
        tokens.push((Token::End, text.len()..text.len()));
        Ok(Self { text, tokens, position: 0 })
    }

    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> &Token {
        self.tokens.get(self.position + distance).map_or(&Token::End, |(token, _)| token)
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    /// Whether the token at this distance is the sign or the name `wanted`.
    pub fn sees(&self, distance: usize, wanted: &str) -> bool {
        match self.ahead(distance) {
            Token::Sign(sign) => *sign == wanted,
            Token::Name(name) => name == wanted,
            _ => false,
        }
    }

    /// Whether the next tokens are `name(`.
    pub fn sees_call(&self, name: &str) -> bool {
        self.sees(0, name) && self.sees(1, "(")
    }

    /// Takes the next token if it is the sign or the name `wanted`.
    pub fn take(&mut self, wanted: &str) -> bool {
        let is_there = self.sees(0, wanted);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect(&mut self, wanted: &str, example: &'static str) -> Parsed<()> {
        if self.take(wanted) {
            return Ok(());
        }
        Err(self.mistake(message!("expected `{wanted}` here", "这里应当是 `{wanted}`"), example))
    }

    pub fn name(&mut self, example: &'static str) -> Parsed<String> {
        let Token::Name(name) = self.peek().clone() else {
            return Err(
                self.mistake(message!("expected a name here", "这里应当是一个名字"), example)
            );
        };
        self.advance();
        Ok(name)
    }

    /// Whether the token at this distance ends a line of the format.
    pub fn ends_line(&self, distance: usize) -> bool {
        matches!(self.ahead(distance), Token::Break | Token::End | Token::Sign("}"))
    }

    pub fn skip_breaks(&mut self) {
        while *self.peek() == Token::Break {
            self.advance();
        }
    }

    /// Where the next token starts.
    pub fn offset(&self) -> usize {
        self.tokens[self.position].1.start
    }

    /// The text from `offset` to the end of the last token that was taken.
    pub fn text_since(&self, offset: usize) -> String {
        self.text[offset..self.tokens[self.position - 1].1.end].to_owned()
    }

    /// A mistake at the next token.
    pub fn mistake(&self, cause: Message, example: &'static str) -> Mistake {
        Mistake { offset: self.offset(), cause, example }
    }
}

/// The token that `text` starts with, and its length in bytes.
fn token_at_start(text: &str, first: char) -> Result<(Token, usize), Message> {
    if matches!(first, '\n' | ';' | '；') {
        return Ok((Token::Break, first.len_utf8()));
    }
    if first.is_ascii_digit() {
        return number_at_start(text);
    }
    if first.is_alphabetic() || first == '_' {
        let length =
            text.find(|sign: char| !sign.is_alphanumeric() && sign != '_').unwrap_or(text.len());
        return Ok((Token::Name(text[..length].to_owned()), length));
    }
    if let Some(&(open, close)) = QUOTES.iter().find(|(open, _)| *open == first) {
        let line = text[open.len_utf8()..].lines().next().unwrap_or("");
        let Some((inside, _)) = line.split_once(close) else {
            fail!("this quote is never closed", "这个引号没有配对");
        };
        return Ok((
            Token::Text(inside.to_owned()),
            open.len_utf8() + inside.len() + close.len_utf8(),
        ));
    }
    if let Some(sign) = SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        return Ok((Token::Sign(sign), sign.len()));
    }
    match LOOKALIKES.into_iter().find(|(lookalike, _)| *lookalike == first) {
        Some((_, sign)) => Ok((Token::Sign(sign), first.len_utf8())),
        None => fail!("this sign has no meaning in a format", "输入格式中不能使用这个符号"),
    }
}

/// `200_000`, `2e5` and `2.5e5` are whole, as they are in a statement. `1.0` and `1e-3` are real.
fn number_at_start(text: &str) -> Result<(Token, usize), Message> {
    let digits_from = |start: usize| {
        let rest = &text[start..];
        start + rest.find(|sign: char| !sign.is_ascii_digit() && sign != '_').unwrap_or(rest.len())
    };
    // Skips one of these marks and the digits after it. The dots of `1..9` have no digit between them.
    let skip = |end: usize, marks: &[&str]| {
        let has_digit_after = |mark: &&&str| {
            let rest = text[end..].strip_prefix(**mark);
            rest.is_some_and(|rest| rest.starts_with(|sign: char| sign.is_ascii_digit()))
        };
        marks.iter().find(has_digit_after).map_or(end, |mark| digits_from(end + mark.len()))
    };
    let end = skip(skip(digits_from(0), &["."]), &["e", "E", "e-", "E-", "e+", "E+"]);
    let written = text[..end].replace('_', "").to_lowercase();

    let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    let zeros = exponent.parse::<i32>().map_or(i64::MAX, |exponent| i64::from(exponent) - decimals);
    let number = if zeros < 0 {
        written.parse().ok().filter(|value: &f64| value.is_finite()).map(Number::Real)
    } else {
        let scale = u32::try_from(zeros).ok().and_then(|zeros| 10_i128.checked_pow(zeros));
        let digits = mantissa.replace('.', "").parse::<i128>().ok();
        digits.zip(scale).and_then(|(digits, scale)| digits.checked_mul(scale)).map(Number::Whole)
    };
    match number {
        Some(number) if number.as_real() <= 1e27 => Ok((Token::Number(number), end)),
        _ => fail!(
            "a number may be at most 1e27; describe a longer one as a string of digits",
            "数不能超过 1e27；更长的数请写成由数字组成的字符串"
        ),
    }
}
