//! Letting a generator that was written on Windows run as it did there.
//!
//! Its `rand()` gave 15 bits, so pupils join two calls: `rand() << 15 | rand()`. With the 31 bits of Linux
//! that overflows, the input has negative numbers, and a right program seems to fail.

use crate::compile::lexer::{Token, tokens, with_words};
use crate::compile::{Submission, is_windows_header};

const NAMES: [&str; 4] = ["GetTickCount", "_timeb", "_ftime", "__int64"];

/// Whether the source uses something that only Windows has, or counts on a 15-bit `rand()`.
pub fn is_written_for_windows(submission: &Submission) -> bool {
    if !submission.language.is_c_family() {
        return false;
    }
    // What stands under `#ifdef _WIN32` does not count, since such a source knows both systems.
    let mut all = tokens(submission.text());
    all.retain(|token| !token.is_conditional);
    let has_header = |token: &Token<'_>| {
        token.text == "include"
            && submission.text().lines().nth(token.line - 1).is_some_and(includes_a_windows_header)
    };
    all.iter().any(|token| {
        NAMES.contains(&token.text) || token.text.contains("%I64") || has_header(token)
    }) || all.split(|token| token.text == ";").any(needs_a_small_rand)
}

fn includes_a_windows_header(line: &str) -> bool {
    let line = line.replace(' ', "").to_lowercase();
    let name =
        line.trim().strip_prefix("#include").and_then(|rest| rest.split(['<', '>', '"']).nth(1));
    name.is_some_and(is_windows_header)
}

/// Whether a statement would overflow, or leave its range, if `rand()` gave 31 bits.
fn needs_a_small_rand(statement: &[Token<'_>]) -> bool {
    let words: Vec<&str> = statement
        .iter()
        .map(|token| token.text)
        .filter(|word| !["(", ")"].contains(word))
        .collect();
    let is_number = |word: &str| word.starts_with(|sign: char| sign.is_ascii_digit());
    // `1LL * rand() * rand()` is right on both systems.
    let is_wide = words.iter().any(|word| {
        let word = word.to_lowercase();
        ["long", "double", "unsigned", "."].contains(&word.as_str())
            || word.ends_with("ll")
            || word.ends_with("64_t")
    });
    (0..words.len()).filter(|at| words[*at] == "rand").any(|at| match words[at + 1..] {
        ["<", "<", "15" | "16" | "45", ..] | ["/" | "*", "32767" | "32768", ..] => true,
        ["<", "<", shift, ..] => !is_wide && is_number(shift),
        ["*", ..] | ["+", "rand", ..] => !is_wide,
        _ => false,
    })
}

/// Replaces the Windows headers by our stand-in, and keeps every line's number. The 15-bit `rand()` comes
/// from the preloaded library.
pub fn adapt(submission: &mut Submission) {
    let mut text = format!("{}#line 1\n", include_str!("windows.h"));
    for line in submission.text().lines() {
        if !includes_a_windows_header(line) {
            text += &line.replace("%I64", "%ll");
        }
        text.push('\n');
    }
    submission.contents =
        with_words(&text, |_, _, word| (word == "RAND_MAX").then(|| "32767".to_owned())).into();
    submission.saved.remove(&submission.file_name);
    if let Some(fallback) = &mut submission.fallback {
        adapt(fallback);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_arithmetic_that_counts_on_15_bits_is_taken_for_windows() {
        for (statement, is_windows) in [
            ("return (rand() << 15 | rand()) % n", true),
            ("x = ((long long)rand()<<45) + (rand()<<30)", true),
            ("x = rand() * rand() % n", true),
            ("x = (rand() + rand()) % n", true),
            ("x = rand() / 32768.0", true),
            ("x = rand() % n * 2", false),
            ("x = 1LL * rand() * rand() % n", false),
            ("x = (ll)rand() << 31 | rand()", false),
            ("x = rand() * 1.0 / RAND_MAX", false),
            ("cout << rand() << endl", false),
            ("x = (rand() & 32767) << 15", false),
        ] {
            assert_eq!(needs_a_small_rand(&tokens(statement)), is_windows, "{statement}");
        }
    }
}
