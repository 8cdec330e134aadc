//! Changes to a C or C++ program that would mend one kind of fault. If the program then passes,
//! that fault cost the marks.

use anyhow::Result;

use super::finding::Fault;
use super::inquiry::Inquiry;
use crate::compile::Program;
use crate::compile::lexer::{Token, tokens, with_words};

/// Words after which a name is used, and not declared.
const BEFORE_A_USE: [&str; 10] =
    ["return", "else", "do", "case", "delete", "sizeof", "and", "or", "xor", "not"];

#[derive(Clone, Copy, PartialEq)]
pub enum Mend {
    LargerArrays,
    WiderIntegers,
    NoOptimisation,
}

impl Mend {
    pub const ALL: [Self; 3] = [Self::LargerArrays, Self::WiderIntegers, Self::NoOptimisation];

    pub fn is_for(self, fault: &Fault) -> bool {
        match self {
            Self::LargerArrays => matches!(fault, Fault::OutOfBounds | Fault::InvalidAccess),
            Self::WiderIntegers => matches!(fault, Fault::SignedOverflow | Fault::Shift),
            Self::NoOptimisation => fault.is_wild() || *fault == Fault::Undefined,
        }
    }

    /// `None` if it changes nothing, or if the result does not compile.
    pub fn build(self, inquiry: &Inquiry<'_>) -> Result<Option<Program>> {
        let source = inquiry.submission.text();
        let is_dropped =
            |word: &String| self == Self::NoOptimisation && word.starts_with("-O") && word != "-O0";
        let text = match self {
            Self::LargerArrays => with_larger_arrays(source),
            Self::WiderIntegers => with_wider_integers(source),
            Self::NoOptimisation => source.to_owned(),
        };
        if text == source && !inquiry.submission.language.compile.iter().any(is_dropped) {
            return Ok(None);
        }
        Ok(inquiry
            .rebuild(&text, |language| language.compile.retain(|word| !is_dropped(word)))?
            .program)
    }
}

/// Its literals grow too, or `1 << n` would stay narrow and `max(x, 0)` would not compile.
fn with_wider_integers(source: &str) -> String {
    let all = tokens(source);
    let is_whole = |at: &usize| {
        let (text, start) = (all[*at].text, offset(source, &all[*at]));
        let digits =
            text.strip_prefix("0x").filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
        let is_real = source[start + text.len()..].starts_with('.')
            || [".", "e-", "e+", "E-", "E+"].iter().any(|it| source[..start].ends_with(it));
        (digits.is_some() || text.bytes().all(|it| it.is_ascii_digit())) && !is_real
    };
    let source = with_appended(source, (0..all.len()).filter(is_whole).map(|at| (&all[at], "LL")));
    let source = source.replace("int main", "signed main").replace("%d", "%lld");
    with_words(&source, |before, signs, word| {
        let is_qualified = ["long", "short"].contains(&before) && signs.trim().is_empty();
        (word == "int" && !is_qualified).then(|| "long long".to_owned())
    })
}

/// A list may lack a digit of its length. A table cannot grow so much in every direction.
fn with_larger_arrays(source: &str) -> String {
    let all: Vec<Token<'_>> = tokens(source).into_iter().filter(|it| !it.is_in_directive).collect();
    let is_name = |at: usize| all[at].text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    let (mut appended, mut depth, mut is_declaration, mut is_value) = (Vec::new(), 0, false, false);
    for at in 1..all.len() {
        let follows_a_type = is_name(at - 1) && !BEFORE_A_USE.contains(&all[at - 1].text);
        match all[at].text {
            "{" | "(" => (depth, is_declaration) = (depth + 1, false),
            "}" | ")" => (depth, is_declaration) = (depth - 1, false),
            ";" => (is_declaration, is_value) = (false, false),
            "=" | "," => is_value = all[at].text == "=",
            _ if is_name(at) => {
                is_declaration |= follows_a_type;
                if follows_a_type
                    || !is_value && (depth == 0 || is_declaration && all[at - 1].text == ",")
                {
                    let lengths = lengths_after(&all, at);
                    let growth =
                        [")*16+16", ")*3+2"].get(lengths.len().saturating_sub(1)).unwrap_or(&")*2");
                    let given = lengths.into_iter().filter(|(open, close)| open + 1 < *close);
                    appended.extend(
                        given.flat_map(|(open, close)| {
                            [(&all[open], "("), (&all[close - 1], *growth)]
                        }),
                    );
                }
            }
            _ => {}
        }
    }
    appended.sort_by_key(|(token, _)| offset(source, token));
    with_appended(source, appended.into_iter())
}

/// The places of each `[` and `]` that follow a name.
fn lengths_after(all: &[Token<'_>], name: usize) -> Vec<(usize, usize)> {
    let pair = |open: usize| {
        let length = all
            .get(open)
            .filter(|it| it.text == "[")
            .and(all[open..].iter().position(|it| it.text == "]"))?;
        Some((open, open + length))
    };
    std::iter::successors(pair(name + 1), |(_, close)| pair(close + 1)).collect()
}

fn offset(source: &str, token: &Token<'_>) -> usize {
    token.text.as_ptr().addr() - source.as_ptr().addr()
}

/// The tokens must be in order.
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
