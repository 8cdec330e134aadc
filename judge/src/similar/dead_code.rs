//! Removing functions that nothing calls, and blocks that never run. Adding those is a cheap disguise, and
//! an unused template is no evidence.

use std::collections::HashMap;
use std::ops::Range;

use super::words::{TYPE, Word, closing, depth_change};
use crate::compile::lexer::Syntax;

/// A dead function may be the only caller of another. Longer chains are rare.
const ROUNDS: usize = 4;

struct Function<'a> {
    name: Word<'a>,
    words: Range<usize>,
}

pub fn without_dead_code<'a>(
    mut words: Vec<Word<'a>>,
    source: &str,
    syntax: Syntax,
) -> Vec<Word<'a>> {
    words = without(&words, blocks_that_never_run(&words));
    for _ in 0..ROUNDS {
        let functions = match syntax {
            Syntax::C => functions_in_braces(&words),
            Syntax::Pascal => functions_in_pascal(&words),
            Syntax::Script => functions_by_indentation(&words, source),
        };
        let mut uses: HashMap<&str, usize> = HashMap::new();
        for word in &words {
            *uses.entry(word.text).or_default() += 1;
        }
        let is_dead = |function: &&Function<'_>| {
            let own =
                words[function.words.clone()].iter().filter(|word| word.text == function.name.text);
            function.name.is_own && own.count() == uses[function.name.text]
        };
        let dead: Vec<Range<usize>> =
            functions.iter().filter(is_dead).map(|function| function.words.clone()).collect();
        if dead.is_empty() {
            break;
        }
        words = without(&words, dead);
    }
    words
}

/// The ranges are in order, and do not overlap.
fn without<'a>(words: &[Word<'a>], ranges: Vec<Range<usize>>) -> Vec<Word<'a>> {
    let (mut kept, mut copied) = (Vec::new(), 0);
    for range in ranges {
        kept.extend_from_slice(&words[copied..range.start]);
        copied = range.end;
    }
    kept.extend_from_slice(&words[copied..]);
    kept
}

/// `if (0) { .. }` and `while (false) ..;`
fn blocks_that_never_run(words: &[Word<'_>]) -> Vec<Range<usize>> {
    let (mut blocks, mut start) = (Vec::new(), 0);
    while let Some(head) = words.get(start..start + 5) {
        let texts = [0, 1, 2, 3, 4].map(|at| head[at].text);
        let end = match texts {
            ["if" | "while", "(", "0" | "false", ")", "{"] => closing(words, start + 4),
            ["if", "(", "0" | "false", ")", _] => {
                start + words[start..].iter().take_while(|word| word.text != ";").count()
            }
            _ => start,
        };
        if end > start {
            blocks.push(start..words.len().min(end + 1));
        }
        start = end + 1;
    }
    blocks
}

/// A function starts with a type and its name. This also finds the methods of a class.
fn functions_in_braces<'a>(words: &[Word<'a>]) -> Vec<Function<'a>> {
    let (mut functions, mut start) = (Vec::new(), 0);
    while let Some([kind, name, open]) = words.get(start..start + 3) {
        if open.text == "(" && (kind.text == TYPE || kind.is_own) {
            let body = closing(words, start + 2) + 1;
            if words.get(body).is_some_and(|word| word.text == "{") {
                let end = words.len().min(closing(words, body) + 1);
                functions.push(Function { name: *name, words: start..end });
                start = end;
            } else {
                start = body;
            }
        } else {
            start += 1;
        }
    }
    functions
}

fn functions_in_pascal<'a>(words: &[Word<'a>]) -> Vec<Function<'a>> {
    let (mut functions, mut open) = (Vec::new(), None);
    let mut depth = 0;
    for (index, word) in words.iter().enumerate() {
        match word.text {
            "procedure" | "function" => (open, depth) = (Some(index), 0),
            "begin" | "case" => depth += 1,
            "end" => {
                depth -= 1;
                if depth == 0
                    && let Some(start) = open.take()
                {
                    functions.push(Function { name: words[start + 1], words: start..index + 1 });
                }
            }
            _ => {}
        }
    }
    functions
}

/// Python's functions at the left margin. Each ends where the next line at the margin starts.
fn functions_by_indentation<'a>(words: &[Word<'a>], source: &str) -> Vec<Function<'a>> {
    let is_indented: Vec<bool> = source.lines().map(|line| line.starts_with([' ', '\t'])).collect();
    let (mut starts, mut depth) = (Vec::new(), 0);
    for (index, word) in words.iter().enumerate() {
        let starts_a_line = index == 0 || words[index - 1].line != word.line;
        if starts_a_line && depth == 0 && is_indented.get(word.line as usize - 1) == Some(&false) {
            starts.push(index);
        }
        depth += depth_change(word.text);
    }
    starts.push(words.len());
    let functions =
        starts.windows(2).filter(|ends| words[ends[0]].text == "def" && ends[1] > ends[0] + 1);
    functions.map(|ends| Function { name: words[ends[0] + 1], words: ends[0]..ends[1] }).collect()
}
