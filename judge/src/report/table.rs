//! The ranking as rows of text: by subtask for one task, and by task for several.

use unicode_width::UnicodeWidthStr;

use super::figures::{marks, rank};
use super::words;
use crate::console::BOLD;
use crate::contest::ranking::{RankedContestant, Ranking};
use crate::message::{Lang, Message};
use crate::text::pad;

/// The terminal and the CSV file show the same table.
pub struct RankingTable {
    /// The headings, and then one row for each contestant.
    pub rows: Vec<Vec<String>>,
    /// How many columns after the rank name the contestant. They are aligned to the left.
    naming_columns: usize,
}

impl RankingTable {
    /// `escape` makes users' text safe for the place where the table goes.
    pub fn new(
        ranking: &Ranking,
        lang: Lang,
        subtask_heading: fn(&str) -> Message,
        escape: fn(&str) -> String,
    ) -> Self {
        let (has_names, has_groups) = (ranking.has_names(), ranking.has_groups());
        let mut headings = vec![message!("rank", "名次"), message!("contestant", "选手")];
        if has_names {
            headings.push(message!("name", "姓名"));
        }
        if has_groups {
            headings.push(message!("group", "分组"));
        }
        let naming_columns = headings.len() - 1;
        if ranking.has_one_task() {
            let subtasks = &ranking.tasks[0].subtasks;
            headings.extend(subtasks.iter().map(|subtask| subtask_heading(&subtask.name)));
        } else {
            headings.extend(ranking.tasks.iter().map(|task| task.name.as_str().into()));
        }
        headings.push(message!("total", "总分"));
        if ranking.has_corrections {
            headings.push(message!("corrected", "订正后"));
        }
        headings.push(message!("note", "备注"));

        let mut rows = vec![headings.iter().map(|heading| escape(heading.text(lang))).collect()];
        for contestant in &ranking.contestants {
            let mut row = vec![rank(&contestant.rank), escape(&contestant.contestant_id.id)];
            if has_names {
                row.push(escape(&contestant.name));
            }
            if has_groups {
                row.push(escape(&contestant.contestant_id.group));
            }
            row.extend(scores(ranking, contestant));
            row.push(marks(&contestant.status, &contestant.score));
            if ranking.has_corrections {
                row.push(marks(&contestant.status, &contestant.corrected_score()));
            }
            row.push(escape(words::contestant_note(ranking, contestant, |_| true).text(lang)));
            rows.push(row);
        }
        Self { rows, naming_columns }
    }

    /// The table for a terminal, with its columns lined up.
    pub fn aligned(&self) -> String {
        let widths: Vec<usize> = (0..self.rows[0].len())
            .map(|column| self.rows.iter().map(|row| row[column].width()).max().unwrap_or(0))
            .collect();
        let mut lines: Vec<String> = self.rows.iter().map(|row| self.line(row, &widths)).collect();
        lines[0] = format!("{BOLD}{}{BOLD:#}", lines[0]);
        lines.join("\n")
    }

    fn line(&self, row: &[String], widths: &[usize]) -> String {
        let mut cells = Vec::new();
        for (column, text) in row.iter().enumerate() {
            let is_note = column == row.len() - 1;
            cells.push(if is_note {
                text.clone()
            } else if (1..=self.naming_columns).contains(&column) {
                pad(text, widths[column])
            } else {
                " ".repeat(widths[column] - text.width()) + text
            });
        }
        cells.join("  ").trim_end().to_owned()
    }
}

/// A contestant's marks in each subtask of the one task, or in each of several tasks.
fn scores(ranking: &Ranking, contestant: &RankedContestant) -> Vec<String> {
    if ranking.has_one_task() {
        let subtasks = &contestant.entries[0].card.subtasks;
        subtasks.iter().map(|subtask| marks(&contestant.status, &subtask.score)).collect()
    } else {
        contestant.entries.iter().map(|entry| marks(&entry.status, &entry.score)).collect()
    }
}
