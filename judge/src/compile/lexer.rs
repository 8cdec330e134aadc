//! The tokens of a source in C, C++ or Java, without its comments.

/// A name, a number, a literal with its quotes, or one sign.
pub struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
    pub is_in_directive: bool,
    /// Whether it stands under an `#if`, and so may not be compiled.
    pub is_conditional: bool,
}

pub fn tokens(source: &str) -> Vec<Token<'_>> {
    let (mut all, mut rest, mut line): (Vec<Token<'_>>, _, _) = (Vec::new(), source, 1);
    let (mut directive_line, mut open_conditions) = (0, 0usize);
    while let Some(first) = rest.chars().next() {
        let (text, after) = rest.split_at(length_of(rest, first));
        if text == "#" {
            directive_line = line;
        } else if all.last().is_some_and(|it| it.text == "#") && text.starts_with("if") {
            open_conditions += 1;
        } else if text == "endif" && directive_line == line {
            open_conditions = open_conditions.saturating_sub(1);
        }
        if !first.is_whitespace() && !text.starts_with("//") && !text.starts_with("/*") {
            all.push(Token {
                text,
                line,
                is_in_directive: directive_line == line,
                is_conditional: open_conditions > 0,
            });
        }
        (rest, line) = (after, line + text.matches('\n').count());
    }
    all
}

fn length_of(text: &str, first: char) -> usize {
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let through = |start: usize, end: &str| {
        text[start..].find(end).map_or(text.len(), |at| start + at + end.len())
    };
    let raw_mark = text.strip_prefix("R\"").and_then(|rest| Some(rest.split_once('(')?.0));
    match first {
        '/' if text.starts_with("//") => up_to(text, '\n'),
        '/' if text.starts_with("/*") => through(2, "*/"),
        '"' | '\'' => up_to(text, first),
        _ if let Some(mark) = raw_mark => through(2, &format!("){mark}\"")),
        // Digits may be set apart, as in 1'000.
        '0'..='9' => text.find(|c| !is_name_part(c) && c != '\'').unwrap_or(text.len()),
        _ if is_name_part(first) => text.find(|c| !is_name_part(c)).unwrap_or(text.len()),
        _ => first.len_utf8(),
    }
}

/// Through the next `end` that no backslash escapes, or else to the end of the line.
fn up_to(text: &str, end: char) -> usize {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        if (character == end || character == '\n') && !is_escaped {
            return at + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}

/// The source with each name replaced by what `change` makes of the name before it, the signs
/// between the two, and itself. Includes are left alone.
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
