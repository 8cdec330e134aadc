//! Matching a roster's cells with the names of contestants' folders.

use std::collections::BTreeMap;

use super::row::Row;
use crate::discover::class::ContestantId;

pub struct Index<'a> {
    whole: BTreeMap<String, Vec<&'a ContestantId>>,
    /// Each start and end of a folder's name, with the rest of it: `S01 张三` is an ID and a name.
    parts: BTreeMap<String, Vec<(&'a ContestantId, &'a str)>>,
}

impl<'a> Index<'a> {
    pub fn new(contestants: impl Iterator<Item = &'a ContestantId>) -> Self {
        let mut index = Self { whole: BTreeMap::new(), parts: BTreeMap::new() };
        for who in contestants {
            index.whole.entry(loose(&who.id)).or_default().push(who);
            for (before, (at, after)) in who.id.chars().zip(who.id.char_indices().skip(1)) {
                if !is_separator(before)
                    && (is_separator(after) || before.is_ascii() != after.is_ascii())
                {
                    let [start, end] =
                        [&who.id[..at], &who.id[at..]].map(|part| part.trim_matches(is_separator));
                    index.parts.entry(loose(start)).or_default().push((who, end));
                    index.parts.entry(loose(end)).or_default().push((who, start));
                }
            }
        }
        index
    }

    pub fn has_whole(&self, cell: &str) -> bool {
        !cell.is_empty() && self.whole.contains_key(&loose(cell))
    }

    /// Whom a row may stand for, if its ID is in `column`.
    pub fn find(&self, row: &Row, column: usize) -> Vec<&'a ContestantId> {
        let (cell, key) = (row.cell(column), loose(row.cell(column)));
        if cell.is_empty() {
            return Vec::new();
        }
        let is_in_row = |text: &str| {
            row.cells.iter().any(|cell| !cell.is_empty() && loose(cell) == loose(text))
        };
        let mut found = self.whole.get(&key).cloned().unwrap_or_default();
        if found.is_empty() {
            // What is left must be a name: `1` does not stand for `GD-0001`.
            let is_name = |rest: &str| {
                is_in_row(rest)
                    || rest.chars().all(|c| !c.is_ascii() || c == ' ')
                    || cell.contains(|c: char| c.is_ascii_digit())
                        && cell.parse::<u64>().is_err()
                        && !rest.contains(|c: char| c.is_ascii_digit())
            };
            found.extend(
                self.parts
                    .get(&key)
                    .into_iter()
                    .flatten()
                    .filter(|(_, rest)| is_name(rest))
                    .map(|(who, _)| *who),
            );
            found.dedup();
        }
        let tie_breaks: [&dyn Fn(&ContestantId) -> bool; 2] =
            [&|who| who.group.split('/').any(is_in_row) || is_in_row(&who.group), &|who| {
                who.id == cell
            }];
        for holds in tie_breaks {
            if found.iter().any(|who| holds(who)) {
                found.retain(|who| holds(who));
            }
        }
        found
    }
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || "-_+.,()[]（）【】—".contains(character)
}

/// A spreadsheet drops an ID's leading zeros, Windows ignores its letter case, and names get padded.
fn loose(id: &str) -> String {
    id.trim_start_matches('0').to_lowercase().split_whitespace().collect()
}
