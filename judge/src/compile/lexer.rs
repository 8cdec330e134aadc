//! Splitting a source into tokens, without its comments. Everything that reads code does so here.

/// How a language writes comments and strings.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    /// C, C++, Java and Rust.
    C,
    Pascal,
    /// Python, and the shells, whose comments also start with `#`.
    Script,
}

/// A name, a number, a literal with its quotes, or one sign.
pub struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
    /// Whether it is on a line such as `#define`.
    pub is_in_directive: bool,
    /// Whether it stands under an `#if`, and so may not be compiled.
    pub is_conditional: bool,
}

impl Token<'_> {
    /// Whether `next` follows with no space, as the `=` of `+=` does. Both must be from one source.
    pub fn touches(&self, next: &Self) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }
}

impl Syntax {
    pub fn of_file(name: &str) -> Self {
        match name.rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase().as_str() {
            "pas" | "pp" => Self::Pascal,
            "" | "py" | "sh" | "bat" | "cmd" | "pl" | "rb" => Self::Script,
            _ => Self::C,
        }
    }

    /// The length of the comment that `text` starts with, if it starts with one.
    fn comment_length(self, text: &str) -> Option<usize> {
        let line_length = || text.find('\n').unwrap_or(text.len());
        match self {
            // In C, a backslash carries a comment on to the next line.
            Self::C if text.starts_with("//") => Some(through_unescaped(text, '\n')),
            Self::C if text.starts_with("/*") => Some(through(text, 2, "*/")),
            Self::Pascal if text.starts_with("//") => Some(line_length()),
            Self::Pascal if text.starts_with("(*") => Some(through(text, 2, "*)")),
            Self::Pascal if text.starts_with('{') => Some(through(text, 1, "}")),
            Self::Script if text.starts_with('#') => Some(line_length()),
            _ => None,
        }
    }

    /// The length of the token that `text` starts with. `first` is its first character.
    fn token_length(self, text: &str, first: char) -> usize {
        if self == Self::C
            && let Some((mark, _)) = text.strip_prefix("R\"").and_then(|rest| rest.split_once('('))
        {
            return through(text, 2, &format!("){mark}\""));
        }
        match (first, self) {
            ('"' | '\'', Self::Script) if text.starts_with(&first.to_string().repeat(3)) => {
                through(text, 3, &text[..3])
            }
            ('\'', Self::Pascal) => text[1..].find(['\'', '\n']).map_or(text.len(), |at| at + 2),
            ('"' | '\'', _) => through_unescaped(text, first),
            // C++ may set digits apart, as in 1'000.
            ('0'..='9', Self::C) => {
                text.find(|sign| !is_name_part(sign) && sign != '\'').unwrap_or(text.len())
            }
            _ if is_name_part(first) => text.find(|sign| !is_name_part(sign)).unwrap_or(text.len()),
            _ => first.len_utf8(),
        }
    }
}

/// The tokens of a source in C, C++ or Java.
pub fn tokens(source: &str) -> Vec<Token<'_>> {
    tokens_in(source, Syntax::C)
}

pub fn tokens_in(source: &str, syntax: Syntax) -> Vec<Token<'_>> {
    tokens_and_comments(source, syntax).0
}

pub fn tokens_and_comments(source: &str, syntax: Syntax) -> (Vec<Token<'_>>, Vec<&str>) {
    let (mut all, mut comments): (Vec<Token<'_>>, Vec<&str>) = (Vec::new(), Vec::new());
    let (mut rest, mut line) = (source, 1);
    let (mut directive_line, mut open_conditions) = (0, 0usize);
    while let Some(first) = rest.chars().next() {
        let comment_length = syntax.comment_length(rest);
        let (text, after) =
            rest.split_at(comment_length.unwrap_or_else(|| syntax.token_length(rest, first)));
        if comment_length.is_some() {
            comments.push(text);
        } else if !first.is_whitespace() {
            let follows_hash = all.last().is_some_and(|last| last.text == "#");
            if text == "#" && syntax == Syntax::C {
                directive_line = line;
            } else if follows_hash && text.starts_with("if") {
                open_conditions += 1;
            } else if follows_hash && text == "endif" {
                open_conditions = open_conditions.saturating_sub(1);
            }
            all.push(Token {
                text,
                line,
                is_in_directive: directive_line == line,
                is_conditional: open_conditions > 0,
            });
        }
        rest = after;
        line += text.matches('\n').count();
    }
    (all, comments)
}

/// A source in C, C++ or Java with a space in place of each comment. Every line keeps its number.
pub fn without_comments(source: &str) -> String {
    let (mut code, mut rest) = (String::new(), source);
    while let Some(first) = rest.chars().next() {
        let comment_length = Syntax::C.comment_length(rest);
        let (text, after) =
            rest.split_at(comment_length.unwrap_or_else(|| Syntax::C.token_length(rest, first)));
        if comment_length.is_some() {
            code.push(' ');
            code.extend(text.matches('\n'));
        } else {
            code += text;
        }
        rest = after;
    }
    code
}

/// Drops what stands under `#if 0`, which is how C comments out code that has comments in it.
pub fn without_disabled_code(tokens: Vec<Token<'_>>) -> Vec<Token<'_>> {
    let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let mut kept = Vec::new();
    // How many `#if` are open, counting from the `#if 0`.
    let mut depth = 0;
    for (index, token) in tokens.into_iter().enumerate() {
        match (&texts[index..], depth) {
            (["#", "if", "0", ..], 0) => depth = 1,
            (["#", "if" | "ifdef" | "ifndef", ..], 1..) => depth += 1,
            (["#", "endif", ..], 1..) | (["#", "else" | "elif", ..], 1) => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            kept.push(token);
        }
    }
    kept
}

fn is_name_part(sign: char) -> bool {
    sign.is_alphanumeric() || sign == '_' || sign == '$'
}

/// The length up to and including the first `end` from `start` on, or else the whole length.
fn through(text: &str, start: usize, end: &str) -> usize {
    text[start..].find(end).map_or(text.len(), |at| start + at + end.len())
}

/// The length up to and including the next `end` or line end that no backslash escapes.
fn through_unescaped(text: &str, end: char) -> usize {
    let mut is_escaped = false;
    for (at, sign) in text.char_indices().skip(1) {
        if (sign == end || sign == '\n') && !is_escaped {
            return at + 1;
        }
        is_escaped = sign == '\\' && !is_escaped;
    }
    text.len()
}

/// Replaces words in a source. Lines with `#include` are left alone.
///
/// `change` gets the word before, the signs between, and the word itself. For `end` in `v.end()`
/// these are `v`, `.` and `end`. It returns the replacement, or `None` to keep the word.
pub fn with_words(source: &str, change: impl Fn(&str, &str, &str) -> Option<String>) -> String {
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_';
    let mut changed = String::new();
    for line in source.split_inclusive('\n') {
        let (mut rest, mut before) = (line, "");
        while !line.trim_start().starts_with("#include")
            && let Some(start) = rest.find(is_name_part)
        {
            let end = rest[start..]
                .find(|c| !is_name_part(c))
                .map_or(rest.len(), |length| start + length);
            let (signs, word) = (&rest[..start], &rest[start..end]);
            changed.extend([signs, change(before, signs, word).as_deref().unwrap_or(word)]);
            (rest, before) = (&rest[end..], word);
        }
        changed += rest;
    }
    changed
}
