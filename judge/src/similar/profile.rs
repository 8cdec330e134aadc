//! What is compared of one source: a [`Profile`], which is a set of hashed [`Feature`]s.
//!
//! The *structure* survives a disguise. It has each clause's shape, which is the clause with its names
//! numbered (`a[i] += i` is `1[2] += 2`); each two clauses in a row; and each two clauses that use the
//! same variable in turn. The *surface* is what a copier may forget to change: names, comments, texts and
//! the style of its lines.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::clauses::{Clause, clauses, computes, without_unread_variables};
use super::dead_code::without_dead_code;
use super::vocabulary::{is_keyword, is_library_function, is_type};
use super::words::{Word, words};
use crate::compile::lexer::{Syntax, Token, tokens_and_comments, without_disabled_code};

/// With fewer clauses that compute, a program only prints samples or is as plain as A+B.
const MIN_COMPUTING_CLAUSES: usize = 3;
/// A long clause is also compared in pieces of this many words, so that one edit does not hide it.
const PIECE_WORDS: usize = 8;
const STYLE_TOKENS: usize = 4;
/// A clause of this many words counts in full. `i < n` is in every program.
const TELLING_WORDS: usize = 9;
/// A huge table of constants would otherwise take all the memory.
const MAX_PIECES_A_CLAUSE: usize = 40;
const MAX_FEATURES: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Structure,
    Name,
    Comment,
    Text,
    Style,
}

#[derive(Clone, Copy)]
pub struct Feature {
    pub hash: u64,
    pub kind: Kind,
    /// How much it would say if only two sources had it, from 0 to 1.
    pub worth: f32,
}

#[derive(Default)]
pub struct Profile {
    /// In the order of their hashes, and each once.
    pub features: Vec<Feature>,
    pub is_trivial: bool,
}

/// One clause, for showing which lines of two sources match.
pub struct Shape {
    pub hash: u64,
    pub words: usize,
    pub lines: (u32, u32),
}

/// A source that has been taken apart.
pub struct Reading {
    pub profile: Profile,
    pub shapes: Vec<Shape>,
    /// The names, comments and texts, by their features' hashes.
    pub quotable: HashMap<u64, String>,
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Reading {
    pub fn of(source: &str, syntax: Syntax) -> Self {
        Self::new(source, syntax, false)
    }

    /// For a template that was handed out. Its functions are not called until a contestant calls them.
    pub fn with_unused_code(source: &str, syntax: Syntax) -> Self {
        Self::new(source, syntax, true)
    }

    fn new(source: &str, syntax: Syntax, keeps_unused_code: bool) -> Self {
        // Pascal takes no notice of letter case.
        let lowered = if syntax == Syntax::Pascal { &source.to_lowercase() } else { source };
        let (tokens, comments) = tokens_and_comments(lowered, syntax);
        let tokens = without_disabled_code(tokens);
        let words = words(&tokens, syntax);
        let clauses = if keeps_unused_code {
            clauses(&words, syntax)
        } else {
            without_unread_variables(clauses(&without_dead_code(words, lowered, syntax), syntax))
        };
        let is_trivial =
            clauses.iter().filter(|clause| computes(clause)).count() < MIN_COMPUTING_CLAUSES;

        let profile = Profile { features: Vec::new(), is_trivial };
        let mut reading = Self { profile, shapes: Vec::new(), quotable: HashMap::new() };
        reading.add_structure(&clauses);
        reading.add_surface(source, &clauses, &comments);
        reading.add_style(&tokens);
        let features = &mut reading.profile.features;
        features.sort_unstable_by_key(|feature| feature.hash);
        features.dedup_by_key(|feature| feature.hash);
        features.truncate(MAX_FEATURES);
        features.shrink_to_fit();
        reading
    }

    fn add(&mut self, kind: Kind, value: impl Hash, worth: f32) -> u64 {
        let hash = hash_of((kind, value));
        self.profile.features.push(Feature { hash, kind, worth });
        hash
    }

    fn add_structure(&mut self, clauses: &[Clause<'_>]) {
        // For each name: the last clause that had it, as its shape, its length and the name's number in it.
        let mut last_uses: HashMap<&str, (u64, usize, usize)> = HashMap::new();
        for clause in clauses {
            let (hash, names) = shape_of(clause);
            let words = clause.len();
            self.add(Kind::Structure, hash, worth_of(words));
            for piece in clause.windows(PIECE_WORDS).take(MAX_PIECES_A_CLAUSE) {
                self.add(Kind::Structure, (shape_of(piece).0, "piece"), 0.25);
            }
            if let Some(previous) = self.shapes.last() {
                let worth = worth_of(previous.words.min(words) + (previous.words + words) / 4);
                self.add(Kind::Structure, (previous.hash, hash), worth);
            }
            for (number, name) in names.iter().enumerate().take(MAX_PIECES_A_CLAUSE) {
                if let Some(earlier) = last_uses.insert(name, (hash, words, number)) {
                    let worth = 0.5 * worth_of(earlier.1.min(words) + (earlier.1 + words) / 4);
                    self.add(Kind::Structure, (earlier, hash, number), worth);
                }
            }
            let lines = clause.iter().map(|word| word.line);
            let lines = (lines.clone().min().unwrap_or(0), lines.max().unwrap_or(0));
            self.shapes.push(Shape { hash, words, lines });
        }
    }

    fn add_surface(&mut self, source: &str, clauses: &[Clause<'_>], comments: &[&str]) {
        for word in clauses.iter().flatten() {
            if word.is_own && word.text.len() > 1 {
                self.add_quotable(Kind::Name, word.text, (word.text.len() as f32 / 5.0).min(1.0));
            } else if word.text.starts_with(['"', '\'']) && !is_a_format(word.text) {
                self.add_quotable(Kind::Text, word.text, 1.0);
            }
        }
        for line in comments.iter().flat_map(|comment| comment.lines()) {
            let line =
                line.trim_matches(|sign: char| sign.is_whitespace() || "/*#{}()".contains(sign));
            if line.chars().filter(|sign| sign.is_alphabetic()).count() >= 4 {
                self.add_quotable(Kind::Comment, line, 1.0);
            }
        }
        for line in source.lines().map(str::trim).filter(|line| line.len() > 8) {
            self.add(Kind::Style, line, 0.5);
        }
    }

    /// Short runs of tokens without the names, and with the spaces between them. They show how the author
    /// declares variables and places braces, which the clauses leave out.
    fn add_style(&mut self, tokens: &[Token<'_>]) {
        let mut styled = Vec::new();
        for (token, next) in tokens.iter().zip(tokens.iter().skip(1)) {
            let is_a_name = token.text.starts_with(char::is_alphabetic)
                && !is_type(token.text)
                && !is_keyword(token.text, Syntax::C)
                && !is_library_function(token.text);
            let text = if is_a_name { "" } else { token.text };
            styled.push(hash_of((text, token.touches(next), token.line == next.line)));
        }
        for run in styled.windows(STYLE_TOKENS) {
            self.add(Kind::Style, run, 0.2);
        }
    }

    fn add_quotable(&mut self, kind: Kind, text: &str, worth: f32) {
        let hash = self.add(kind, text, worth);
        self.quotable.entry(hash).or_insert_with(|| text.to_owned());
    }
}

fn worth_of(words: usize) -> f32 {
    (words.min(TELLING_WORDS) as f32 / TELLING_WORDS as f32).powi(2)
}

/// `"%lld\n"` and `" "` say nothing of who wrote them.
fn is_a_format(text: &str) -> bool {
    text.contains('%')
        || text.replace("\\n", "").chars().filter(|sign| sign.is_alphanumeric()).count() < 3
}

/// The hash of some words with their own names numbered, and those names in order.
fn shape_of<'a>(words: &[Word<'a>]) -> (u64, Vec<&'a str>) {
    let (mut hasher, mut names) = (DefaultHasher::new(), Vec::new());
    for &Word { text, is_own, .. } in words {
        if is_own {
            let known = names.iter().position(|name| *name == text);
            hasher.write_usize(known.unwrap_or(names.len()));
            if known.is_none() && names.len() < MAX_PIECES_A_CLAUSE {
                names.push(text);
            }
        } else if text.starts_with('"') && is_a_format(text) {
            // `%d` becomes `%lld` when `int` becomes `long long`.
            text.matches('%').count().hash(&mut hasher);
        } else {
            text.trim_end_matches(['l', 'L']).hash(&mut hasher);
        }
    }
    (hasher.finish(), names)
}
