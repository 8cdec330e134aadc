//! Which of a roster's rows holds the headings, and which columns hold the IDs and the names.
//!
//! Headings vary from school to school, so the IDs' column is chosen by evidence: it is the one that
//! matches the most contestants' folders.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result};

use super::headings::{ID_HEADINGS, NAME_HEADINGS, is_heading, plain};
use super::matching::Index;
use super::row::Row;
use crate::discover::class::ContestantId;
use crate::message::Message;
use crate::problem::contest_file::ContestKeys;

/// A title and a few lines of notes may stand above the headings.
pub const HEADING_ROWS: usize = 10;

/// The user's own choice of columns, each a heading or a number from 1.
#[derive(Clone, Default, clap::Args)]
pub struct ColumnChoice {
    /// The roster's column of IDs, by heading or number [default: the one that matches the entries]
    #[arg(long, value_name = "COLUMN")]
    id_column: Option<String>,
    /// The roster's column of names, by heading or number [default: found by its heading]
    #[arg(long, value_name = "COLUMN")]
    name_column: Option<String>,
}

impl ColumnChoice {
    pub fn is_given(&self) -> bool {
        self.id_column.is_some() || self.name_column.is_some()
    }

    /// This choice, with that of a contest's file where none is given.
    pub fn or(&self, keys: &ContestKeys) -> Self {
        Self {
            id_column: self.id_column.clone().or(keys.id_column.clone()),
            name_column: self.name_column.clone().or(keys.name_column.clone()),
        }
    }
}

/// How one sheet is read. Columns count from 0 here.
pub struct Columns<'a> {
    pub headings: Option<&'a Row>,
    /// The rows below the title and the headings.
    pub body: &'a [Row],
    pub id: usize,
    pub name: Option<usize>,
    /// How many contestants the IDs match.
    pub matched: usize,
}

/// How well a column does as the column of IDs. The fields are compared in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// A row counter such as 序号 matches numeric IDs by chance, so it is the last resort.
    is_plausible: bool,
    matches: usize,
    is_headed_as_ids: bool,
    exact_matches: usize,
    is_unlike_names: bool,
}

impl<'a> Columns<'a> {
    pub fn find(rows: &'a [Row], index: &Index<'_>, choice: &ColumnChoice) -> Result<Self> {
        let (headings, body) = split_headings(rows, index, choice);
        let mut columns = Self { headings, body, id: 0, name: None, matched: 0 };
        columns.id = match &choice.id_column {
            Some(wanted) => columns.named(wanted)?,
            None => columns.id_column(index)?,
        };
        columns.matched = columns.matches(index, columns.id);
        columns.name = match &choice.name_column {
            Some(wanted) => Some(columns.named(wanted)?),
            None => columns.name_column(),
        };
        Ok(columns)
    }

    /// The number of columns up to the last that holds anything.
    pub fn width(&self) -> usize {
        self.body
            .iter()
            .filter_map(|row| row.cells.iter().rposition(|cell| !cell.is_empty()))
            .max()
            .map_or(0, |last| last + 1)
    }

    /// A column as a message names it.
    pub fn label(&self, column: usize) -> Message {
        match self.heading(column) {
            "" => message!("column {}", "第 {} 列", column + 1),
            heading => message!("column {} ({heading})", "第 {} 列（{heading}）", column + 1),
        }
    }

    pub fn heading(&self, column: usize) -> &str {
        self.headings.map_or("", |row| row.cell(column))
    }

    /// Whether the column of IDs is headed as such, or as the user said.
    pub fn has_id_heading(&self, choice: &ColumnChoice) -> bool {
        let heading = self.heading(self.id);
        ID_HEADINGS.contains(&plain(heading).as_str()) || choice.names(heading)
    }

    /// The column that the user chose, by its number or its heading.
    fn named(&self, wanted: &str) -> Result<usize> {
        let by_heading =
            (0..self.width()).find(|&column| plain(self.heading(column)) == plain(wanted));
        let by_number =
            wanted.parse::<usize>().ok().filter(|number| (1..=self.width()).contains(number));
        by_number
            .map(|number| number - 1)
            .or(by_heading)
            .with_context(|| message!("it has no column {wanted}", "其中没有 {wanted} 这一列"))
    }

    /// The contestants that this sheet lists.
    pub fn found<'b>(&self, index: &Index<'b>) -> BTreeSet<&'b ContestantId> {
        self.body.iter().flat_map(|row| index.find(row, self.id)).collect()
    }

    fn matches(&self, index: &Index<'_>, column: usize) -> usize {
        self.body.iter().flat_map(|row| index.find(row, column)).collect::<BTreeSet<_>>().len()
    }

    /// The column with the greatest merit. Two that tie and disagree need the user's choice.
    fn id_column(&self, index: &Index<'_>) -> Result<usize> {
        let mut ranked: Vec<_> =
            (0..self.width()).map(|column| (Reverse(self.merit(index, column)), column)).collect();
        ranked.sort();
        if let [(Reverse(best), one), (Reverse(next), other), ..] = ranked[..]
            && best == next
            && best.matches > 0
        {
            require!(
                self.body.iter().all(|row| index.find(row, one) == index.find(row, other)),
                "{} and {} both match the entries; choose with --id-column",
                "{}和{}都能与提交对应；请用 --id-column 指定",
                self.label(one),
                self.label(other)
            );
        }
        Ok(ranked.first().map_or(0, |(_, column)| *column))
    }

    fn merit(&self, index: &Index<'_>, column: usize) -> Merit {
        let heading = plain(self.heading(column));
        // A first password is often the ID itself, and must never be shown.
        let is_secret = ["pass", "pwd", "密码"].iter().any(|word| heading.contains(word));
        let is_counter = ["序号", "no", "rank"].contains(&heading.as_str());
        let matches = if is_secret { 0 } else { self.matches(index, column) };
        let matches_exactly = |row: &&Row| {
            index.find(row, column).iter().any(|contestant_id| contestant_id.id == row.cell(column))
        };
        Merit {
            is_plausible: matches > 0 && !is_counter,
            matches,
            is_headed_as_ids: ID_HEADINGS.contains(&heading.as_str()),
            exact_matches: self.body.iter().filter(matches_exactly).count(),
            is_unlike_names: !self.mostly(column, looks_like_a_name),
        }
    }

    /// Found by its heading. Without headings, it is the only column that reads as people's names.
    fn name_column(&self) -> Option<usize> {
        if self.headings.is_some() {
            return NAME_HEADINGS.iter().find_map(|wanted| {
                (0..self.width()).find(|&column| plain(self.heading(column)) == *wanted)
            });
        }
        let mut others: Vec<usize> =
            (0..self.width()).filter(|&column| column != self.id).collect();
        if others.len() == 1 {
            // Plain `ID,name` lines, unless they are `ID,password`.
            others.retain(|&column| !self.mostly(column, looks_like_a_login));
        } else {
            others.retain(|&column| self.mostly(column, looks_like_a_name));
        }
        if others.len() == 1 { Some(others[0]) } else { None }
    }

    /// Whether over half of a column's filled cells pass a test.
    fn mostly(&self, column: usize, holds: fn(&str) -> bool) -> bool {
        let cells = self.body.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        2 * cells.clone().filter(|cell| holds(cell)).count() > cells.count()
    }
}

/// `Li Lei` or `张三`, but not a school or a class such as `一中` or `高一三班`.
fn looks_like_a_name(cell: &str) -> bool {
    if cell.is_ascii() {
        let is_capitalised = |word: &str| {
            word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphabetic)
        };
        return cell.contains(' ') && cell.split(' ').all(is_capitalised);
    }
    (2..=4).contains(&cell.chars().count())
        && !cell.ends_with(['中', '学', '校', '班', '级', '组', '场', '省', '市'])
        && !cell.contains(|sign: char| sign.is_ascii_alphanumeric())
}

/// An e-mail address, or a password such as `k3x9q`.
fn looks_like_a_login(cell: &str) -> bool {
    cell.contains('@') || cell.is_ascii() && !cell.contains(' ') && has_digit(cell)
}

pub fn has_digit(text: &str) -> bool {
    text.contains(|sign: char| sign.is_ascii_digit())
}

/// Splits a sheet into its row of headings, if it has one, and the rows below. Any title is dropped.
fn split_headings<'a>(
    rows: &'a [Row],
    index: &Index<'_>,
    choice: &ColumnChoice,
) -> (Option<&'a Row>, &'a [Row]) {
    let top = rows.iter().take(HEADING_ROWS).take_while(|row| !index.lists_somebody(row)).count();
    let known_headings = |&position: &usize| {
        let cells = rows[position].cells.iter();
        cells
            .filter(|cell| (is_heading(cell) || choice.names(cell)) && !index.has_whole(cell))
            .count()
    };
    if let Some(best) =
        (0..top).filter(|position| known_headings(position) > 0).max_by_key(known_headings)
    {
        return (Some(&rows[best]), &rows[best + 1..]);
    }

    // In a sheet of several columns, a row of one cell at the top is a title.
    let has_several_columns = 2 * rows.iter().filter(|row| row.filled() > 1).count() >= rows.len();
    let titles =
        rows[..top].iter().take_while(|row| has_several_columns && row.filled() == 1).count();
    let rows = &rows[titles..];
    // Headings that we do not know still stand out, as the one row without a digit.
    let is_numbered = |row: &Row| row.cells.iter().any(|cell| has_digit(cell));
    match rows {
        [first, body @ ..]
            if !index.lists_somebody(first)
                && !is_numbered(first)
                && body.iter().all(is_numbered) =>
        {
            (Some(first), body)
        }
        _ => (None, rows),
    }
}

impl ColumnChoice {
    /// Whether the user chose a column by this heading.
    fn names(&self, heading: &str) -> bool {
        let mut chosen = self.id_column.iter().chain(&self.name_column);
        chosen.any(|wanted| wanted.parse::<usize>().is_err() && plain(wanted) == plain(heading))
    }
}
