//! The ranking as rows of text: by subtask for one task, and by task for several.

use unicode_width::UnicodeWidthStr;

use super::figures::{marks, rank};
use super::words::{Words, say};
use crate::console::BOLD;
use crate::contest::ranking::Ranking;
use crate::text::pad;

pub struct Table {
    /// The headings, and then one row a contestant.
    pub rows: Vec<Vec<String>>,
    /// The columns after the rank that say who it is.
    naming_columns: usize,
}

impl Table {
    /// Users' text is passed through `as_text`.
    pub fn new(
        ranking: &Ranking,
        words: Words,
        subtask_heading: impl Fn(&str) -> String,
        as_text: fn(&str) -> String,
    ) -> Self {
        let (has_names, has_groups) = (ranking.has_names(), ranking.has_groups());
        let mut headings = vec![say!(words, "rank", "名次"), say!(words, "contestant", "选手")];
        headings.extend(has_names.then(|| say!(words, "name", "姓名")));
        headings.extend(has_groups.then(|| say!(words, "group", "分组")));
        let naming_columns = headings.len() - 1;
        if ranking.has_one_task() {
            headings.extend(
                ranking.tasks[0].subtasks.iter().map(|it| as_text(&subtask_heading(&it.name))),
            );
        } else {
            headings.extend(ranking.tasks.iter().map(|task| as_text(&task.name)));
        }
        headings.extend([say!(words, "total", "总分"), say!(words, "note", "备注")]);
        let contestants = ranking.contestants.iter().map(|standing| {
            let mut row = vec![rank(&standing.rank), as_text(&standing.who.id)];
            row.extend(has_names.then(|| as_text(&standing.name)));
            row.extend(has_groups.then(|| as_text(&standing.who.group)));
            if ranking.has_one_task() {
                row.extend(
                    standing.entries[0]
                        .card
                        .subtasks
                        .iter()
                        .map(|it| marks(&standing.status, &it.score)),
                );
            } else {
                row.extend(
                    standing.entries.iter().map(|entry| marks(&entry.status, &entry.card.score)),
                );
            }
            row.extend([
                marks(&standing.status, &standing.score),
                as_text(&words.notes(ranking, standing, |_| true)),
            ]);
            row
        });
        Self { rows: [headings].into_iter().chain(contestants).collect(), naming_columns }
    }

    pub fn aligned(&self) -> String {
        let columns = self.rows[0].len();
        let widths: Vec<usize> = (0..columns)
            .map(|at| self.rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
            .collect();
        let cell = |(at, text): (usize, &String)| match at {
            _ if at == columns - 1 => text.clone(),
            _ if (1..=self.naming_columns).contains(&at) => pad(text, widths[at]),
            _ => " ".repeat(widths[at] - text.width()) + text,
        };
        let line = |row: &Vec<String>| {
            row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned()
        };
        let mut lines: Vec<String> = self.rows.iter().map(line).collect();
        lines[0] = format!("{BOLD}{}{BOLD:#}", lines[0]);
        lines.join("\n")
    }
}
