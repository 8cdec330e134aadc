//! A source as a row of [`Word`]s, with its macros expanded and its types made alike.
//!
//! After this step, `#define rep(i, n) for (int i = 0; i < n; i++)` with `rep(k, m)` reads the same as
//! `for (long long k = 0; k < m; k++)`.

use std::collections::{HashMap, HashSet};

use super::vocabulary::{is_ignored, is_keyword, is_library_function, is_type};
use crate::compile::lexer::{Syntax, Token};

/// Stands for every type, and for every run of type words such as `unsigned long long`.
pub const TYPE: &str = "int";
/// Macros may double a text at each level, so their depth and their output are limited.
const MAX_MACRO_DEPTH: usize = 6;
const MAX_STEPS: usize = 400_000;
#[rustfmt::skip]
const OPERATORS: [&str; 22] = [
    "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "==", "!=", "<=", ">=", "&&", "||",
    "<<", ">>", "->", "::", ":=", "<>",
];

/// A token, or an operator of two signs.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub line: u32,
    /// Whether it is a name that the contestant chose.
    pub is_own: bool,
}

impl Word<'_> {
    /// A sign or a number on the same line.
    pub fn replaced_by(self, text: &'static str) -> Word<'static> {
        Word { text, line: self.line, is_own: false }
    }
}

struct Macro<'a> {
    /// `None` for a macro without brackets.
    parameters: Option<Vec<&'a str>>,
    body: Vec<Word<'a>>,
}

#[derive(Default)]
struct Expander<'a> {
    macros: HashMap<&'a str, Macro<'a>>,
    words: Vec<Word<'a>>,
    steps: usize,
}

pub fn words<'a>(tokens: &[Token<'a>], syntax: Syntax) -> Vec<Word<'a>> {
    let mut expander = Expander::default();
    for run in tokens.chunk_by(|one, next| {
        one.is_in_directive == next.is_in_directive
            && (!one.is_in_directive || one.line == next.line)
    }) {
        if run[0].is_in_directive {
            expander.define(run);
        } else {
            expander.expand(&with_operators(run), &mut Vec::new());
        }
    }
    let mut plain: Vec<Word<'a>> = Vec::new();
    // `open` is the first word of a statement that only introduces names.
    let (mut own_types, mut open) = (Vec::new(), None);
    for (index, word) in expander.words.iter().enumerate() {
        let next = expander.words.get(index + 1).map_or("", |next| next.text);
        if syntax == Syntax::C && ["typedef", "using", "import", "package"].contains(&word.text) {
            open = Some(word.text);
        }
        if let Some(keyword) = open {
            // `typedef long long ll;` and `using ll = long long;` make `ll` a type.
            if matches!((keyword, next), ("typedef", ";") | ("using", "=")) && word.text != "]" {
                own_types.push(word.text);
            }
            if [";", "{"].contains(&word.text) {
                open = None;
            }
            if word.text != "{" {
                continue;
            }
        }
        if is_type(word.text) || own_types.contains(&word.text) {
            if plain.last().is_none_or(|last| last.text != TYPE) {
                plain.push(word.replaced_by(TYPE));
            }
        } else if !is_ignored(word.text) {
            plain.push(*word);
        }
    }
    mark_own_names(&mut plain, syntax);
    plain
}

/// A name such as `max` or `count` is the library's only where it is called, and the source does not define it.
fn mark_own_names(words: &mut [Word<'_>], syntax: Syntax) {
    let definitions = words
        .windows(2)
        .filter(|two| [TYPE, "def", "procedure", "function"].contains(&two[0].text));
    let defined: HashSet<&str> = definitions.map(|two| two[1].text).collect();
    for index in 0..words.len() {
        let text = words[index].text;
        let is_called = words.get(index + 1).is_some_and(|next| next.text == "(");
        let is_the_librarys = is_called && is_library_function(text) && !defined.contains(text)
            || index >= 2 && words[index - 2].text == "System";
        let is_a_name = text.starts_with(|sign: char| sign.is_alphabetic() || sign == '_');
        words[index].is_own =
            is_a_name && text != TYPE && !is_keyword(text, syntax) && !is_the_librarys;
    }
}

/// The lexer gives one sign at a time, so this joins `+` and `=` where nothing stands between them.
fn with_operators<'a>(tokens: &[Token<'a>]) -> Vec<Word<'a>> {
    let mut words = Vec::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let next = tokens.get(index + 1).filter(|next| token.touches(next));
        let operator = next.and_then(|next| {
            OPERATORS.iter().find(|operator| operator.strip_prefix(token.text) == Some(next.text))
        });
        words.push(Word {
            text: operator.unwrap_or(&token.text),
            line: token.line as u32,
            is_own: false,
        });
        index += if operator.is_some() { 2 } else { 1 };
    }
    words
}

/// The index of the bracket that closes the one at `open`, or else the length.
pub fn closing(words: &[Word<'_>], open: usize) -> usize {
    let mut depth = 0;
    for (index, word) in words.iter().enumerate().skip(open) {
        depth += depth_change(word.text);
        if depth <= 0 {
            return index;
        }
    }
    words.len()
}

pub fn depth_change(text: &str) -> i32 {
    match text {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// Splits at each `separator` that is in no brackets.
pub fn split_outside<'w, 'a>(words: &'w [Word<'a>], separator: &str) -> Vec<&'w [Word<'a>]> {
    let mut depth = 0;
    let parts = words.split(|word| {
        depth += depth_change(word.text);
        depth == 0 && word.text == separator
    });
    parts.collect()
}

impl<'a> Expander<'a> {
    fn define(&mut self, directive: &[Token<'a>]) {
        let [_, command, name, rest @ ..] = directive else { return };
        if command.text != "define" {
            return;
        }
        let mut body = with_operators(rest);
        let mut parameters = None;
        if rest.first().is_some_and(|first| first.text == "(" && name.touches(first)) {
            let end = closing(&body, 0).min(body.len() - 1);
            let names = body.drain(..=end).map(|word| word.text);
            parameters = Some(names.filter(|name| !["(", ",", ")"].contains(name)).collect());
        }
        body.retain(|word| word.text != "\\");
        self.macros.insert(name.text, Macro { parameters, body });
    }

    /// `open` are the macros that are being expanded. As in C, a macro is not expanded within itself.
    fn expand(&mut self, words: &[Word<'a>], open: &mut Vec<&'a str>) {
        let mut index = 0;
        while let Some(&word) = words.get(index) {
            self.steps += 1;
            let may_expand = open.len() < MAX_MACRO_DEPTH && self.steps < MAX_STEPS;
            let found = if may_expand { self.macros.get(word.text) } else { None };
            match found.and_then(|found| found.applied_to(&words[index..])) {
                Some((body, length)) if !open.contains(&word.text) => {
                    self.steps += body.len() + length;
                    open.push(word.text);
                    self.expand(&body, open);
                    open.pop();
                    index += length;
                }
                _ => {
                    self.words.push(word);
                    index += 1;
                }
            }
        }
    }
}

impl<'a> Macro<'a> {
    /// `call` starts with the macro's name. Returns what replaces it, and how many words that replaces.
    fn applied_to(&self, call: &[Word<'a>]) -> Option<(Vec<Word<'a>>, usize)> {
        let (mut arguments, mut length) = (Vec::new(), 1);
        if self.parameters.is_some() {
            call.get(1).filter(|word| word.text == "(")?;
            let end = closing(call, 1);
            (arguments, length) = (split_outside(&call[2..end], ","), end + 1);
        }
        let mut body = Vec::new();
        for word in &self.body {
            let place = self.parameters.iter().flatten().position(|name| *name == word.text);
            match place.and_then(|place| arguments.get(place)) {
                Some(argument) if body.len() < MAX_STEPS => body.extend_from_slice(argument),
                _ => body.push(Word { line: call[0].line, ..*word }),
            }
        }
        Some((body, length))
    }
}
