//! The ranking as rows of text: by subtask for one task, and by task for several.

use unicode_width::UnicodeWidthStr;

use crate::console::BOLD;
use crate::contest::ranking::{Ranking, Status};
use crate::text::pad;

pub struct Table {
    /// The headings, and then one row a contestant.
    pub rows: Vec<Vec<String>>,
    /// The columns after the rank that say who it is.
    naming_columns: usize,
}

impl Table {
    /// Users' text is passed through `as_text`.
    pub fn new(ranking: &Ranking, subtask_prefix: &str, as_text: fn(&str) -> String) -> Self {
        let (has_names, has_groups) = (ranking.has_names(), ranking.has_groups());
        let mut headings = vec!["rank".to_owned(), "contestant".to_owned()];
        headings.extend(has_names.then(|| "name".to_owned()));
        headings.extend(has_groups.then(|| "group".to_owned()));
        let naming_columns = headings.len() - 1;
        if ranking.has_one_task() {
            headings.extend(
                ranking.tasks[0]
                    .subtasks
                    .iter()
                    .map(|it| as_text(&format!("{subtask_prefix}{}", it.name))),
            );
        } else {
            headings.extend(ranking.tasks.iter().map(|task| as_text(&task.name)));
        }
        headings.extend(["total".to_owned(), "note".to_owned()]);
        let contestants = ranking.contestants.iter().map(|standing| {
            let mut row = vec![known(standing.status, standing.rank), as_text(&standing.who.id)];
            row.extend(has_names.then(|| as_text(&standing.name)));
            row.extend(has_groups.then(|| as_text(&standing.who.group)));
            if ranking.has_one_task() {
                row.extend(
                    standing.tasks[0]
                        .entry
                        .card
                        .subtasks
                        .iter()
                        .map(|it| known(standing.status, it.score)),
                );
            } else {
                row.extend(
                    standing
                        .tasks
                        .iter()
                        .map(|task| known(task.entry.status, task.entry.card.score)),
                );
            }
            row.extend([known(standing.status, standing.score), as_text(&standing.note)]);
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

/// Blank where the judge failed, since a zero would pass for a result.
pub fn known(status: Status, figure: impl ToString) -> String {
    if status == Status::NotJudged { String::new() } else { figure.to_string() }
}
