//! What a program's text and its compiler's warnings suggest about a failure.

use std::path::Path;

use super::Submission;

/// Warnings about code that does not do what it seems to.
#[rustfmt::skip]
const TELLING_WARNINGS: [&str; 14] = [
    "return-type", "format=", "uninitialized", "maybe-uninitialized", "array-bounds", "overflow",
    "aggressive-loop-optimizations", "div-by-zero", "shift-count-overflow", "stringop-overflow",
    "format-overflow", "return-local-addr", "implicit-function-declaration", "builtin-declaration-mismatch",
];

#[derive(Default)]
pub struct Clues {
    /// The whole names of data files that it quotes. Empty if it seems to build any name at run time.
    pub named_files: Vec<String>,
    /// Whether its source shows no sign of opening a file.
    pub opens_nothing: bool,
    pub uses_i64d: bool,
}

impl Clues {
    pub fn of(submission: &Submission, executable: &Path) -> Self {
        let code =
            submission.text().lines().map(|line| line.split("//").next().unwrap_or_default());
        let quoted = code
            .clone()
            .filter(|line| !line.trim_start().starts_with('#'))
            .flat_map(|line| line.split(['"', '\'']).skip(1).step_by(2));
        let is_data = |name: &&str| {
            [".in", ".out", ".ans", ".txt"].iter().any(|end| name.to_lowercase().ends_with(end))
        };
        let mut names: Vec<&str> = quoted.filter(is_data).take(8).collect();
        if names
            .iter()
            .any(|name| name.starts_with('.') && !name.contains('/') || name.contains(['%', '{']))
        {
            names.clear();
        }
        // What a comment or an `#ifdef` hides is not in the executable.
        let built = std::cell::LazyCell::new(|| std::fs::read(executable).ok());
        let is_live = |text: &str| {
            built
                .as_ref()
                .is_none_or(|bytes| memchr::memmem::find(bytes, text.as_bytes()).is_some())
        };
        let openers = ["open", "fstream", "assign", "File"];
        Self {
            named_files: names
                .into_iter()
                .filter(|name| is_live(name))
                .map(str::to_owned)
                .collect(),
            opens_nothing: !submission.text().is_empty()
                && !code.into_iter().any(|line| openers.iter().any(|word| line.contains(word))),
            uses_i64d: submission.text().contains("%I64") && is_live("%I64"),
        }
    }
}

/// The first line of each warning that may bear on a failure.
pub fn telling_warnings(message: &str) -> impl Iterator<Item = &str> {
    message.lines().filter(|line| {
        let tag = line.rsplit_once(" [-W").filter(|(text, _)| text.contains(": warning: "));
        tag.is_some_and(|(_, tag)| TELLING_WARNINGS.iter().any(|name| tag.starts_with(name)))
    })
}
