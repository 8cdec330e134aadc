//! Matching a roster's cells with the names of contestants' folders.
//!
//! The two seldom agree exactly. A spreadsheet turns `007` into `7`, and a folder may be called
//! `S01 张三` where the roster has the ID and the name in two cells.

use std::collections::BTreeMap;

use super::row::Row;
use crate::discover::class::ContestantId;

/// The contestants, by each text that a roster may call them.
pub struct Index<'a> {
    whole: BTreeMap<String, Vec<&'a ContestantId>>,
    /// The two halves of each folder's name, each with the other half: `S01` with `张三`, and `张三`
    /// with `S01`.
    parts: BTreeMap<String, Vec<(&'a ContestantId, &'a str)>>,
}

impl<'a> Index<'a> {
    pub fn new(contestants: impl Iterator<Item = &'a ContestantId>) -> Self {
        let mut index = Self { whole: BTreeMap::new(), parts: BTreeMap::new() };
        for contestant_id in contestants {
            index.whole.entry(loose(&contestant_id.id)).or_default().push(contestant_id);
            // A name may be cut at a separator, or where ASCII meets Chinese.
            for (before, (at, after)) in
                contestant_id.id.chars().zip(contestant_id.id.char_indices().skip(1))
            {
                if !is_separator(before)
                    && (is_separator(after) || before.is_ascii() != after.is_ascii())
                {
                    let [start, end] = [&contestant_id.id[..at], &contestant_id.id[at..]]
                        .map(|part| part.trim_matches(is_separator));
                    index.parts.entry(loose(start)).or_default().push((contestant_id, end));
                    index.parts.entry(loose(end)).or_default().push((contestant_id, start));
                }
            }
        }
        index
    }

    pub fn has_whole(&self, cell: &str) -> bool {
        !cell.is_empty() && self.whole.contains_key(&loose(cell))
    }

    /// Whether any cell of a row is a contestant's ID.
    pub fn lists_somebody(&self, row: &Row) -> bool {
        (0..row.cells.len()).any(|column| !self.find(row, column).is_empty())
    }

    /// The contestants that a row may stand for, if its ID is in `column`.
    pub fn find(&self, row: &Row, column: usize) -> Vec<&'a ContestantId> {
        let cell = row.cell(column);
        if cell.is_empty() {
            return Vec::new();
        }
        let key = loose(cell);
        let mut found = self.whole.get(&key).cloned().unwrap_or_default();
        if found.is_empty() {
            for &(contestant_id, rest) in self.parts.get(&key).into_iter().flatten() {
                if is_a_name_beside_the_id(rest, cell, row) {
                    found.push(contestant_id);
                }
            }
            found.dedup();
        }
        // Two rooms may each have an S01. Prefer the one whose room is in the row.
        prefer(&mut found, |contestant_id| {
            is_in_row(&contestant_id.group, row)
                || contestant_id.group.split('/').any(|part| is_in_row(part, row))
        });
        prefer(&mut found, |contestant_id| contestant_id.id == cell);
        found
    }
}

/// Whether the `rest` of a folder's name is a person's name, so that `id` alone identifies it.
/// `S01` stands for `S01 张三`, but `1` does not stand for `GD-0001`.
fn is_a_name_beside_the_id(rest: &str, id: &str, row: &Row) -> bool {
    let is_chinese = rest.chars().all(|sign| !sign.is_ascii() || sign == ' ');
    let has_digit = |text: &str| text.contains(|sign: char| sign.is_ascii_digit());
    let is_lettered_id = has_digit(id) && id.parse::<u64>().is_err();
    is_in_row(rest, row) || is_chinese || is_lettered_id && !has_digit(rest)
}

fn is_in_row(text: &str, row: &Row) -> bool {
    row.cells.iter().any(|cell| !cell.is_empty() && loose(cell) == loose(text))
}

/// Keeps only the candidates that pass a test, unless none does.
fn prefer(candidates: &mut Vec<&ContestantId>, test: impl Fn(&ContestantId) -> bool) {
    if candidates.iter().any(|candidate| test(candidate)) {
        candidates.retain(|candidate| test(candidate));
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || "-_+.,()[]（）【】—".contains(character)
}

/// The form in which IDs are compared. A spreadsheet drops leading zeros, Windows ignores letter
/// case, and people pad two-character names with spaces.
fn loose(id: &str) -> String {
    id.trim_start_matches('0').to_lowercase().split_whitespace().collect()
}
