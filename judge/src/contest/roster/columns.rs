//! Which of a roster's columns hold the IDs and the names.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anyhow::{Context, Result};

use super::headings::{ID_HEADINGS, NAME_HEADINGS, is_heading, plain};
use super::matching::Index;
use super::row::Row;
use crate::discover::class::ContestantId;
use crate::message::Message;

/// A title and a few lines of notes may stand above the headings.
pub const HEADING_ROWS: usize = 10;

/// The user's own choice of columns, each a heading or a number from 1.
#[derive(Clone, Default, clap::Args)]
pub struct ColumnChoice {
    /// The roster's column of IDs, by heading or number [default: the one that matches the entries]
    #[arg(long, value_name = "COLUMN", requires = "roster")]
    id_column: Option<String>,
    /// The roster's column of names, by heading or number [default: found by its heading]
    #[arg(long, value_name = "COLUMN", requires = "roster")]
    name_column: Option<String>,
}

pub struct Columns<'a> {
    pub headings: Option<&'a Row>,
    /// The rows below the title and the headings.
    pub body: &'a [Row],
    pub id: usize,
    pub name: Option<usize>,
    /// How many contestants the IDs match.
    pub matched: usize,
}

impl<'a> Columns<'a> {
    pub fn find(rows: &'a [Row], index: &Index<'_>, choice: &ColumnChoice) -> Result<Self> {
        let (headings, body) = split_headings(rows, index, choice);
        let mut columns = Self { headings, body, id: 0, name: None, matched: 0 };
        columns.id = choice
            .id_column
            .as_ref()
            .map_or_else(|| columns.id_column(index), |wanted| columns.named(wanted))?;
        columns.matched = columns.matches(index, columns.id);
        columns.name = match &choice.name_column {
            Some(wanted) => Some(columns.named(wanted)?),
            None => columns.name_column(),
        };
        Ok(columns)
    }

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

    pub fn found<'b>(&self, index: &Index<'b>) -> BTreeSet<&'b ContestantId> {
        self.body.iter().flat_map(|row| index.find(row, self.id)).collect()
    }

    fn matches(&self, index: &Index<'_>, column: usize) -> usize {
        self.body.iter().flat_map(|row| index.find(row, column)).collect::<BTreeSet<_>>().len()
    }

    /// The column that matches most; its heading breaks a tie.
    fn id_column(&self, index: &Index<'_>) -> Result<usize> {
        let merit = |column: usize| {
            let heading = plain(self.heading(column));
            let is_secret = ["pass", "pwd", "密码"].iter().any(|word| heading.contains(word));
            let matches = if is_secret { 0 } else { self.matches(index, column) };
            let is_id = ID_HEADINGS.contains(&heading.as_str());
            let spelt_alike = self
                .body
                .iter()
                .filter(|row| index.find(row, column).iter().any(|who| who.id == row.cell(column)))
                .count();
            // A row counter matches numeric IDs by chance, so it must not beat a column headed as IDs.
            let is_counter = ["序号", "no", "rank"].contains(&heading.as_str());
            (
                matches > 0 && !is_counter,
                matches,
                is_id,
                spelt_alike,
                !self.looks_like_names(column),
            )
        };
        let mut ranked: Vec<_> =
            (0..self.width()).map(|column| (Reverse(merit(column)), column)).collect();
        ranked.sort();
        if let [(Reverse(best), one), (Reverse(next), other), ..] = ranked[..]
            && best == next
            && best.1 > 0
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

    /// By its heading; without headings, the only column that reads as people's names.
    fn name_column(&self) -> Option<usize> {
        let headed = |wanted: &&str| {
            (0..self.width()).find(|&column| plain(self.heading(column)) == *wanted)
        };
        if self.headings.is_some() {
            return NAME_HEADINGS.iter().find_map(headed);
        }
        let others: Vec<usize> = (0..self.width()).filter(|&column| column != self.id).collect();
        let is_password = |cell: &str| {
            cell.contains('@')
                || cell.is_ascii()
                    && !cell.contains(' ')
                    && cell.contains(|c: char| c.is_ascii_digit())
        };
        match others[..] {
            // Plain `ID,name` lines.
            [only] => (!self.mostly(only, is_password)).then_some(only),
            _ => match others
                .into_iter()
                .filter(|&column| self.looks_like_names(column))
                .collect::<Vec<_>>()[..]
            {
                [only] => Some(only),
                _ => None,
            },
        }
    }

    fn looks_like_names(&self, column: usize) -> bool {
        self.mostly(column, |cell| match cell.is_ascii() {
            true => {
                cell.contains(' ')
                    && cell.split(' ').all(|word| {
                        word.starts_with(char::is_uppercase)
                            && word.chars().all(char::is_alphabetic)
                    })
            }
            false => {
                (2..=4).contains(&cell.chars().count())
                    && !cell.ends_with(['中', '学', '校', '班', '级', '组', '场', '省', '市'])
                    && !cell.contains(|c: char| c.is_ascii_alphanumeric())
            }
        })
    }

    fn mostly(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        let cells = self.body.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        2 * cells.clone().filter(|cell| holds(cell)).count() > cells.count()
    }
}

fn split_headings<'a>(
    rows: &'a [Row],
    index: &Index<'_>,
    choice: &ColumnChoice,
) -> (Option<&'a Row>, &'a [Row]) {
    let chosen = [&choice.id_column, &choice.name_column]
        .into_iter()
        .flatten()
        .filter(|it| it.parse::<usize>().is_err());
    let is_known = |cell: &String| {
        (is_heading(cell) || chosen.clone().any(|it| plain(it) == plain(cell)))
            && !index.has_whole(cell)
    };
    let is_listed =
        |row: &Row| (0..row.cells.len()).any(|column| !index.find(row, column).is_empty());
    let above = rows.iter().take(HEADING_ROWS).take_while(|row| !is_listed(row)).count();
    let known = |at: &usize| rows[*at].cells.iter().filter(|cell| is_known(cell)).count();
    if let Some(at) = (0..above).filter(|at| known(at) > 0).max_by_key(known) {
        return (Some(&rows[at]), &rows[at + 1..]);
    }
    let is_title = |row: &&Row| {
        row.filled() == 1 && rows.iter().filter(|row| row.filled() > 1).count() * 2 >= rows.len()
    };
    let rows = &rows[rows[..above].iter().take_while(is_title).count()..];
    // Headings that we do not know still stand out, as the one row without a digit.
    let has_digit =
        |row: &Row| row.cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()));
    match rows {
        [first, body @ ..]
            if !is_listed(first) && !has_digit(first) && body.iter().all(has_digit) =>
        {
            (Some(first), body)
        }
        _ => (None, rows),
    }
}
