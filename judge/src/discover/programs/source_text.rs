//! Questions about a setter's source. They are asked of its tokens, so no comment decides anything.

use std::path::Path;

use anyhow::Result;

use crate::compile::lexer::{Syntax, tokens_in, without_disabled_code};
use crate::files::{own_name, read_start};
use crate::text::decode;

const MAX_BYTES_READ: u64 = 1 << 20;

pub struct SourceText {
    /// Each token with its line.
    tokens: Vec<(String, usize)>,
}

impl SourceText {
    pub fn read(path: &Path) -> Result<Self> {
        require!(path.is_file(), "{} is not a plain file", "{} 不是普通文件", path.display());
        let text = decode(&read_start(path, MAX_BYTES_READ)?);
        // The bytes of a compiled program would match anything by chance.
        let text = if text.contains('\0') { "" } else { &text };
        Ok(Self::parse(text, Syntax::of_file(&own_name(path))))
    }

    pub fn parse(text: &str, syntax: Syntax) -> Self {
        let mut tokens = without_disabled_code(tokens_in(text, syntax));
        // Python's documentation strings are comments in all but name.
        tokens.retain(|token| !token.text.starts_with("\"\"\"") && !token.text.starts_with("'''"));
        // A pasted `testlib.h` has every sign of every kind of program. The setter's part is `main`.
        let has_pasted_testlib = tokens
            .windows(2)
            .any(|pair| [pair[0].text, pair[1].text] == ["void", "registerTestlibCmd"]);
        let start = tokens.iter().rposition(|token| token.text == "main");
        let own =
            if has_pasted_testlib { &tokens[start.unwrap_or(tokens.len())..] } else { &tokens[..] };
        Self { tokens: own.iter().map(|token| (token.text.to_owned(), token.line)).collect() }
    }

    fn text_at(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |(text, _)| text)
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().map(|(text, _)| text.as_str())
    }

    pub fn has_the_same_code_as(&self, other: &Self) -> bool {
        self.texts().eq(other.texts())
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    pub fn has_token(&self, wanted: &str) -> bool {
        self.texts().any(|text| text == wanted)
    }

    /// Whether one token is followed at once by the other.
    pub fn has_pair(&self, first: &str, second: &str) -> bool {
        self.tokens.windows(2).any(|pair| pair[0].0 == first && pair[1].0 == second)
    }

    pub fn calls(&self, function: &str) -> bool {
        self.has_pair(function, "(")
    }

    /// Whether a string literal contains `part`.
    pub fn has_in_a_string(&self, part: &str) -> bool {
        self.texts().any(|text| text.starts_with(['"', '\'']) && text.contains(part))
    }

    /// Whether a string literal is exactly `contents`.
    pub fn has_string(&self, contents: &str) -> bool {
        self.has_token(&format!("\"{contents}\"")) || self.has_token(&format!("'{contents}'"))
    }

    pub fn uses_argument(&self, number: u32) -> bool {
        !self.uses_of_argument(number).is_empty()
    }

    /// Whether it opens an argument as a file, where a generator would read a number from it.
    pub fn opens_argument(&self, number: u32) -> bool {
        self.uses_of_argument(number).into_iter().any(|index| {
            let line = self.tokens[index].1;
            let before = self.tokens[..index].iter().rev();
            let mut statement =
                before.take_while(|(text, own_line)| text != ";" && *own_line == line);
            statement.any(|(text, _)| {
                let word = text.to_lowercase();
                word == "init"
                    || ["open", "fstream", "assign"].iter().any(|part| word.contains(part))
            })
        })
    }

    /// Where it has `argv[2]`, or Pascal's `ParamStr(2)`.
    fn uses_of_argument(&self, number: u32) -> Vec<usize> {
        let (number, own_name) = (number.to_string(), self.name_of_arguments());
        let uses = (0..self.tokens.len()).filter(|&index| {
            let name = self.text_at(index);
            let is_arguments =
                ["argv", "args", own_name].contains(&name) || name.eq_ignore_ascii_case("paramstr");
            is_arguments
                && ["[", "("].contains(&self.text_at(index + 1))
                && self.text_at(index + 2) == number
        });
        uses.collect()
    }

    /// The `v` of `int main(int c, char **v)`.
    fn name_of_arguments(&self) -> &str {
        let parameters =
            self.texts().skip_while(|text| *text != "main").take_while(|text| *text != ")");
        let second = parameters.skip_while(|text| *text != ",");
        second.filter(|text| text.starts_with(char::is_alphabetic)).last().unwrap_or("argv")
    }
}
