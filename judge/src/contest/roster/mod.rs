//! The roster: who should have taken part, and their names. No other column is ever shown.

mod columns;
mod headings;
mod matching;
mod row;
mod table;
pub mod workbook;
mod xlsx;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
pub use columns::ColumnChoice;
use columns::Columns;
use headings::is_label;
use matching::Index;
use row::{Row, Table, UNSAVED_FORMULA};

use super::Who;
use crate::console::note;
use crate::files::read_file;
use crate::message::Message;

#[derive(Clone)]
pub struct Listed {
    /// The ID as the roster spells it.
    pub id: String,
    pub name: String,
}

/// Everyone listed, under the name of their entry where they have one.
pub fn read(path: &Path, entered: &[&Who], choice: &ColumnChoice) -> Result<BTreeMap<Who, Listed>> {
    let shown = path.display().to_string();
    let tables = table::readings(&read_file(path, 8)?).context(shown.clone())?;
    let index = Index::new(entered.iter().copied());
    let used = chosen(&tables, &index, choice).context(shown.clone())?;
    let mut roster = Roster { index, listed: BTreeMap::new() };
    let mut remarks = Vec::new();
    for (table, columns) in &used {
        let place = if table.name.is_empty() {
            shown.clone()
        } else {
            format!("{shown}, sheet {}", table.name)
        };
        let skipped = roster.add(&place, columns)?;
        remarks.push(format!("{place}: {}", understanding(columns, entered.len(), skipped)));
    }
    let examples: Vec<&str> = entered.iter().map(|who| who.id.as_str()).collect();
    ensure!(
        used[0].1.matched > 0,
        "{shown} matches nobody: it lists none of {}; is it this contest's roster?",
        Message::list(&examples, 3)
    );

    let is_unused = |table: &&Table| {
        (table.is_hidden || !table.rows.is_empty())
            && used.iter().all(|(it, _)| it.name != table.name)
    };
    let unused = tables
        .iter()
        .filter(is_unused)
        .map(|it| format!("{}{}", it.name, if it.is_hidden { " (hidden)" } else { "" }));
    let unused: Vec<String> = unused.collect();
    remarks.extend(
        (!unused.is_empty())
            .then(|| format!("{shown}: sheets left out: {}", Message::list(&unused, 8))),
    );
    remarks.iter().for_each(|remark| note(remark));
    Ok(roster.listed)
}

/// The table that matches best, and each further one that lists only other contestants.
fn chosen<'a>(
    tables: &'a [Table],
    index: &Index<'_>,
    choice: &ColumnChoice,
) -> Result<Vec<(&'a Table, Columns<'a>)>> {
    let visible = tables.iter().filter(|table| !table.is_hidden);
    let mut found: Vec<_> =
        visible.map(|table| (table, Columns::find(&table.rows, index, choice))).collect();
    found.sort_by_key(|(_, columns)| {
        let matching = columns.as_ref().ok().filter(|it| it.matched > 0);
        Reverse(
            matching.map_or((columns.is_err().into(), false), |it| {
                (2 * it.matched, it.headings.is_some())
            }),
        )
    });
    let mut found = found.into_iter();
    let (table, best) = found.next().context("it is empty")?;
    let mut used = vec![(table, best?)];
    let mut covered: BTreeSet<&Who> = used[0].1.found(index);
    for (table, columns) in found.filter_map(|(table, columns)| Some((table, columns.ok()?))) {
        let own = columns.found(index);
        // Nobody in a block may have come, but a whole sheet of strangers is another contest's.
        let is_beside = columns.headings.is_some()
            && used.iter().any(|(it, other)| it.name == table.name && other.id < columns.id);
        if own.is_disjoint(&covered) && (!own.is_empty() || is_beside) {
            covered.extend(own);
            used.push((table, columns));
        }
    }
    Ok(used)
}

struct Roster<'a> {
    index: Index<'a>,
    listed: BTreeMap<Who, Listed>,
}

impl Roster<'_> {
    /// Returns the lines that list nobody.
    fn add(&mut self, place: &str, columns: &Columns<'_>) -> Result<Vec<String>> {
        let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
        let matching =
            columns.body.iter().filter(|row| !self.index.find(row, columns.id).is_empty());
        let are_ids_numbered =
            columns.matched > 0 && matching.into_iter().all(|row| has_digit(row.cell(columns.id)));
        let (hidden, visible): (Vec<&Row>, Vec<&Row>) =
            columns.body.iter().partition(|row| row.is_hidden);
        let mut skipped = Vec::new();
        for row in visible.into_iter().chain(hidden) {
            let (id, name) =
                (row.cell(columns.id), columns.name.map_or("", |column| row.cell(column)));
            let found = self.index.find(row, columns.id);
            let is_nobody = match found[..] {
                // A filter may hide someone who did take part.
                [who] => row.is_hidden && self.listed.contains_key(who),
                [] if id.is_empty() => {
                    row.is_hidden
                        || name.is_empty()
                        || is_label(name)
                        || is_label(row.cell(0))
                        || columns.matched == 0
                }
                [] => {
                    let is_unlike =
                        are_ids_numbered && !has_digit(id) && (!id.is_ascii() || name.is_empty());
                    row.is_hidden
                        || is_unlike && id != UNSAVED_FORMULA
                        || is_label(id)
                        || columns.headings.is_some_and(|it| it.cells == row.cells)
                }
                _ => false,
            };
            if is_nobody {
                skipped.push(format!("line {}", row.line));
                continue;
            }
            let place = format!("{place}, line {}", row.line);
            check_cells(&place, id, name, columns)?;
            let who = match found[..] {
                [] => Who { id: id.to_owned(), group: String::new() },
                [only] => only.clone(),
                [one, other, ..] => bail!(
                    "{place}: {id} may be {one} or {other}; add a column with the group, or rename a folder"
                ),
            };
            let listed = Listed { id: id.to_owned(), name: name.to_owned() };
            ensure!(self.listed.insert(who, listed).is_none(), "{place}: {id} is listed twice");
        }
        Ok(skipped)
    }
}

fn check_cells(place: &str, id: &str, name: &str, columns: &Columns<'_>) -> Result<()> {
    ensure!(!id.is_empty(), "{place}: the ID in {} is empty", columns.label(columns.id));
    ensure!(!id.contains('\n'), "{place}: a cell runs over several lines; is a quote left open?");
    ensure!(
        ![id, name].contains(&UNSAVED_FORMULA),
        "{place}: a formula was saved without its value; open the workbook and save it again"
    );
    ensure!(
        !(id.contains("E+") && id.parse::<f64>().is_ok()),
        "{place}: a spreadsheet has rounded the ID to {id}; format that column as text, and enter the IDs again"
    );
    if [id, name]
        .iter()
        .any(|text| text.contains(char::REPLACEMENT_CHARACTER) || text.contains("锟斤拷"))
    {
        note(&format!(
            "warning: {place}: some characters could not be decoded; save the roster as UTF-8"
        ));
    }
    Ok(())
}

fn understanding(columns: &Columns<'_>, entries: usize, skipped_lines: Vec<String>) -> String {
    let ids = format!(
        "IDs from {} match {} of {entries} entries",
        columns.label(columns.id),
        columns.matched
    );
    let names = columns
        .name
        .map_or("no column is known to hold names, so give --name-column".to_owned(), |column| {
            format!("names from {}", columns.label(column))
        });
    let unused =
        (0..columns.width()).filter(|&column| column != columns.id && Some(column) != columns.name);
    let unused =
        unused.filter(|&column| columns.body.iter().any(|row| !row.cell(column).is_empty()));
    let left_out: Vec<String> =
        unused.map(|column| columns.label(column)).chain(skipped_lines).collect();
    let left_out =
        (!left_out.is_empty()).then(|| format!("; left out: {}", Message::list(&left_out, 8)));
    format!("{ids}; {names}{}", left_out.unwrap_or_default())
}
