//! Changes to a C or C++ source that would each remove one kind of fault.
//!
//! If a program fails a point and passes it with a [`Patch`], then that kind of fault cost the
//! marks. The patches are crude, since a patch that does not compile only proves nothing.

use anyhow::Result;

use super::diagnoser::Diagnoser;
use super::finding::Fault;
use crate::compile::Program;
use crate::compile::lexer::{Token, tokens, with_words};

/// Keywords that are no type, so that `return a[5]` is not taken for a declaration.
const BEFORE_A_USE: [&str; 10] =
    ["return", "else", "do", "case", "delete", "sizeof", "and", "or", "xor", "not"];

#[derive(Clone, Copy, PartialEq)]
pub enum Patch {
    LargerArrays,
    WiderIntegers,
    NoOptimisation,
}

impl Patch {
    pub const ALL: [Self; 3] = [Self::LargerArrays, Self::WiderIntegers, Self::NoOptimisation];

    pub fn is_for(self, fault: &Fault) -> bool {
        match self {
            Self::LargerArrays => matches!(fault, Fault::OutOfBounds | Fault::InvalidAccess),
            Self::WiderIntegers => matches!(fault, Fault::SignedOverflow | Fault::Shift),
            Self::NoOptimisation => fault.is_wild() || *fault == Fault::Undefined,
        }
    }

    /// Builds the patched program. `None` if the patch changes nothing, or does not compile.
    pub fn build(self, diagnoser: &Diagnoser<'_>) -> Result<Option<Program>> {
        let source = diagnoser.submission.text();
        let is_dropped =
            |word: &String| self == Self::NoOptimisation && word.starts_with("-O") && word != "-O0";
        let text = match self {
            Self::LargerArrays => with_larger_arrays(source),
            Self::WiderIntegers => with_wider_integers(source),
            Self::NoOptimisation => source.to_owned(),
        };
        if text == source && !diagnoser.submission.language.compile.iter().any(is_dropped) {
            return Ok(None);
        }
        Ok(diagnoser
            .rebuild(&text, |language| language.compile.retain(|word| !is_dropped(word)))?
            .program)
    }
}

/// Turns `int x = 1 << n;` into `long long x = 1LL << n;`.
///
/// The literals must grow too, or the shift would stay narrow and `max(x, 0)` would not compile.
fn with_wider_integers(source: &str) -> String {
    let all = tokens(source);
    let literals = all.iter().filter(|token| is_integer_literal(source, token));
    let source = with_appended(source, literals.map(|token| (token, "LL")));
    let source = source.replace("int main", "signed main").replace("%d", "%lld");
    with_words(&source, |before, signs, word| {
        let is_qualified = ["long", "short"].contains(&before) && signs.trim().is_empty();
        (word == "int" && !is_qualified).then(|| "long long".to_owned())
    })
}

/// True for `12` and `0x1f`, and false for `2u` and for each part of `1.5` and `1e-9`.
fn is_integer_literal(source: &str, token: &Token<'_>) -> bool {
    let is_integer = match token.text.strip_prefix("0x") {
        Some(digits) => digits.bytes().all(|digit| digit.is_ascii_hexdigit()),
        None => token.text.bytes().all(|digit| digit.is_ascii_digit()),
    };
    let start = offset(source, token);
    let (before, after) = (&source[..start], &source[start + token.text.len()..]);
    let is_part_of_a_real = after.starts_with('.')
        || [".", "e-", "e+", "E-", "E+"].iter().any(|sign| before.ends_with(sign));
    is_integer && !is_part_of_a_real
}

/// Turns `int a[N];` into `int a[(N)*16+16];`.
///
/// The usual slip is a missing zero, so a list grows over tenfold. An array of several dimensions
/// grows less in each, or it would not fit in memory.
fn with_larger_arrays(source: &str) -> String {
    let mut all = tokens(source);
    all.retain(|token| !token.is_in_directive);
    let mut additions = Vec::new();
    for name in declared_names(&all) {
        let brackets = brackets_after(&all, name);
        let growth = match brackets.len() {
            1 => ")*16+16",
            2 => ")*3+2",
            _ => ")*2",
        };
        for (open, close) in brackets {
            let has_length = open + 1 < close;
            if has_length {
                additions.extend([(&all[open], "("), (&all[close - 1], growth)]);
            }
        }
    }
    additions.sort_by_key(|(token, _)| offset(source, token));
    with_appended(source, additions.into_iter())
}

/// The indexes of the tokens that seem to declare a name: `a` and `b` in `int a[9], b[9] = {c[0]};`.
fn declared_names(all: &[Token<'_>]) -> Vec<usize> {
    let is_name = |token: &Token<'_>| {
        token.text.starts_with(|sign: char| sign.is_alphabetic() || sign == '_')
    };
    let mut names = Vec::new();
    let mut depth = 0;
    let mut is_in_declaration = false;
    let mut is_in_value = false;
    for index in 1..all.len() {
        let (previous, token) = (&all[index - 1], &all[index]);
        match token.text {
            "{" | "(" => (depth, is_in_declaration) = (depth + 1, false),
            "}" | ")" => (depth, is_in_declaration) = (depth - 1, false),
            ";" => (is_in_declaration, is_in_value) = (false, false),
            "=" => is_in_value = true,
            "," => is_in_value = false,
            _ if is_name(token) => {
                let follows_a_type = is_name(previous) && !BEFORE_A_USE.contains(&previous.text);
                is_in_declaration |= follows_a_type;
                let continues_a_list = is_in_declaration && previous.text == ",";
                // Outside all functions, a name that is not in a value can only be declared.
                if follows_a_type || !is_in_value && (depth == 0 || continues_a_list) {
                    names.push(index);
                }
            }
            _ => {}
        }
    }
    names
}

/// The indexes of each `[` and its `]` that follow a name.
fn brackets_after(all: &[Token<'_>], name: usize) -> Vec<(usize, usize)> {
    let mut brackets = Vec::new();
    let mut open = name + 1;
    while all.get(open).is_some_and(|token| token.text == "[")
        && let Some(length) = all[open..].iter().position(|token| token.text == "]")
    {
        brackets.push((open, open + length));
        open += length + 1;
    }
    brackets
}

/// Where in `source` a token starts. The token must be a slice of it.
fn offset(source: &str, token: &Token<'_>) -> usize {
    token.text.as_ptr().addr() - source.as_ptr().addr()
}

/// Puts each addition right after its token. The tokens must be in the source's order.
fn with_appended<'a>(
    source: &str,
    additions: impl Iterator<Item = (&'a Token<'a>, &'a str)>,
) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (token, addition) in additions {
        let end = offset(source, token) + token.text.len();
        text.extend([&source[copied..end], addition]);
        copied = end;
    }
    text + &source[copied..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn arrays_grow_where_they_are_declared_and_nowhere_else() {
        let marked = "vector<int> g[<N+1>]; struct E { int to[<2>]; } e[<M>]; int f[{9}][{9}], d[] = {1}, x = d[0];
            int main() { char s[<5>], t[<5>]; int y = s[1], z; if (y > t[0]) s[2] = max(s[0], t[1]); else t[3]++; return s[4]; }";
        let with = |marks: [&str; 4]| {
            ["[<", ">]", "[{", "}]"]
                .iter()
                .zip(marks)
                .fold(marked.to_owned(), |text, (sign, mark)| text.replace(sign, mark))
        };
        let larger = super::with_larger_arrays(&with(["[", "]", "[", "]"]));
        assert_eq!(larger, with(["[(", ")*16+16]", "[(", ")*3+2]"]));
    }

    #[test]
    fn whole_numbers_widen_and_real_ones_stay() {
        assert_eq!(
            super::with_wider_integers(
                r#"int main() { long int a1 = 1 << 0x1f; printf("%d 5", 1.5 + 1e-9 + 2u); }"#
            ),
            r#"signed main() { long int a1 = 1LL << 0x1fLL; printf("%lld 5", 1.5 + 1e-9 + 2u); }"#
        );
    }
}
