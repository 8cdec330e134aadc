//! The roster: who should have taken part, and their names. No other column is ever shown, because a
//! roster may hold passwords and phone numbers.
//!
//! `table` reads the file into sheets of rows. `columns` finds the IDs and the names in each sheet,
//! with the help of `matching`. This file picks the sheets, skips the rows that list nobody, and
//! makes a [`RosterBuilder`].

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

use anyhow::{Context, Result};
pub use columns::ColumnChoice;
use columns::{Columns, has_digit};
use headings::is_label;
use matching::Index;
use row::{Row, Sheet, UNSAVED_FORMULA};

use crate::discover::class::ContestantId;
use crate::files::{own_name, read_file};
use crate::message::Message;
use crate::notice::{Notice, RosterReading, Subject};

/// One row of the roster.
#[derive(Clone)]
pub struct Listed {
    /// The ID as the roster spells it.
    pub id: String,
    pub name: String,
}

#[derive(Default)]
pub struct Roster {
    /// Everyone on it. Whoever handed something in is filed under their folder's name.
    pub listed: BTreeMap<ContestantId, Listed>,
    pub notices: Vec<Notice>,
}

/// Reads a roster. `entered` are the contestants who handed something in.
pub fn read(path: &Path, entered: &[&ContestantId], choice: &ColumnChoice) -> Result<Roster> {
    let shown = path.display().to_string();
    let tables = table::readings(&read_file(path, 8)?).context(shown.clone())?;
    let index = Index::new(entered.iter().copied());
    let mut used = if entered.is_empty() { headed(&tables, &index, choice) } else { Vec::new() };
    if used.is_empty() {
        used = chosen(&tables, &index, choice).context(shown.clone())?;
    }
    let mut roster = RosterBuilder { index, listed: BTreeMap::new(), subjects: Vec::new() };
    for (table, columns) in &used {
        let place = if table.name.is_empty() {
            shown.clone().into()
        } else {
            message!("{shown}, sheet {}", "{shown} 的工作表 {}", table.name)
        };
        let skipped = roster.add(&place, columns)?;
        roster.subjects.push(Subject::Roster(reading(table, columns, entered.len(), skipped)));
    }
    let examples: Vec<&str> =
        entered.iter().map(|contestant_id| contestant_id.id.as_str()).collect();
    require!(
        used[0].1.matched > 0 || entered.is_empty(),
        "{shown} matches nobody: it lists none of {}; is it this contest's roster?",
        "{shown} 与任何选手都对不上：其中没有 {}；它是这场比赛的名单吗？",
        Message::list(&examples, 3)
    );

    roster.subjects.extend(sheets_left_out(&tables, &used));
    let notices = roster.subjects.into_iter().map(|subject| subject.about([own_name(path)]));
    Ok(Roster { listed: roster.listed, notices: notices.collect() })
}

fn sheets_left_out(tables: &[Sheet], used: &[(&Sheet, Columns<'_>)]) -> Option<Subject> {
    let (mut sheets, mut hidden) = (Vec::new(), Vec::new());
    for table in tables {
        if used.iter().any(|(other, _)| other.name == table.name) {
            continue;
        }
        if table.is_hidden {
            hidden.push(table.name.clone());
        } else if !table.rows.is_empty() {
            sheets.push(table.name.clone());
        }
    }
    if sheets.is_empty() && hidden.is_empty() {
        return None;
    }
    Some(Subject::SheetsLeftOut { sheets, hidden })
}

/// The sheet that matches best, and each further one that lists only other contestants. So a
/// workbook with one sheet for each room is read whole, and last year's sheet is left out.
fn chosen<'a>(
    tables: &'a [Sheet],
    index: &Index<'_>,
    choice: &ColumnChoice,
) -> Result<Vec<(&'a Sheet, Columns<'a>)>> {
    let visible = tables.iter().filter(|table| !table.is_hidden);
    let mut found: Vec<_> =
        visible.map(|table| (table, Columns::find(&table.rows, index, choice))).collect();
    // If no sheet matches anybody, one with an error comes first, so that the user sees that error.
    found.sort_by_key(|(_, columns)| match columns {
        Ok(columns) if columns.matched > 0 => {
            (0, Reverse((columns.matched, columns.headings.is_some())))
        }
        Err(_) => (1, Reverse((0, false))),
        Ok(_) => (2, Reverse((0, false))),
    });
    let mut found = found.into_iter();
    let (table, best) = found.next().context(message!("it is empty", "文件是空的"))?;
    let mut used = vec![(table, best?)];
    let mut covered: BTreeSet<&ContestantId> = used[0].1.found(index);
    for (table, columns) in found.filter_map(|(table, columns)| Some((table, columns.ok()?))) {
        let own = columns.found(index);
        // A block beside a used one counts even if nobody in it came. A whole sheet of strangers is
        // probably another contest's.
        let is_beside = columns.headings.is_some()
            && used
                .iter()
                .any(|(earlier, other)| earlier.name == table.name && other.id < columns.id);
        if own.is_disjoint(&covered) && (!own.is_empty() || is_beside) {
            covered.extend(own);
            used.push((table, columns));
        }
    }
    Ok(used)
}

/// Before an exam there are no entries to match. Each sheet that has a heading for IDs counts then, unless it
/// repeats an earlier sheet's IDs.
fn headed<'a>(
    tables: &'a [Sheet],
    index: &Index<'_>,
    choice: &ColumnChoice,
) -> Vec<(&'a Sheet, Columns<'a>)> {
    let (mut used, mut covered) = (Vec::new(), BTreeSet::new());
    for table in tables.iter().filter(|table| !table.is_hidden) {
        let Ok(columns) = Columns::find(&table.rows, index, choice) else { continue };
        let cells = columns.body.iter().map(|row| row.cell(columns.id));
        let ids: BTreeSet<&str> = cells.filter(|cell| has_digit(cell)).collect();
        if columns.has_id_heading(choice) && ids.is_disjoint(&covered) {
            covered.extend(ids);
            used.push((table, columns));
        }
    }
    used
}

/// A roster while its sheets are being added.
struct RosterBuilder<'a> {
    index: Index<'a>,
    listed: BTreeMap<ContestantId, Listed>,
    subjects: Vec<Subject>,
}

impl RosterBuilder<'_> {
    /// Adds the people on one sheet. Returns the lines that list nobody.
    fn add(&mut self, place: &Message, columns: &Columns<'_>) -> Result<Vec<usize>> {
        let mut matching =
            columns.body.iter().filter(|row| !self.index.find(row, columns.id).is_empty());
        let are_ids_numbered =
            columns.matched > 0 && matching.all(|row| has_digit(row.cell(columns.id)));
        let (hidden, visible): (Vec<&Row>, Vec<&Row>) =
            columns.body.iter().partition(|row| row.is_hidden);
        let mut skipped = Vec::new();
        for row in visible.into_iter().chain(hidden) {
            let (id, name) = (row.cell(columns.id), name_in(row, columns));
            let found = self.index.find(row, columns.id);
            let is_nobody = match found[..] {
                [] => row.is_hidden || is_no_absentee(row, columns, are_ids_numbered),
                // A filter may hide someone who did take part, so a hidden row counts once.
                [contestant_id] => row.is_hidden && self.listed.contains_key(contestant_id),
                _ => false,
            };
            if is_nobody {
                skipped.push(row.line);
                continue;
            }
            let place = message!("{place}, line {}", "{place} 第 {} 行", row.line);
            check_cells(&place, id, name, columns)?;
            if is_garbled(id) || is_garbled(name) {
                self.subjects.push(Subject::GarbledRoster { line: row.line });
            }
            let contestant_id = match found[..] {
                [] => ContestantId { id: id.to_owned(), group: String::new() },
                [only] => only.clone(),
                [one, other, ..] => fail!(
                    "{place}: {id} may be {one} or {other}; add a column with the group, or rename a folder",
                    "{place}：{id} 可能是 {one}，也可能是 {other}；请加一列分组，或给文件夹改名"
                ),
            };
            let listed = Listed { id: id.to_owned(), name: name.to_owned() };
            require!(
                self.listed.insert(contestant_id, listed).is_none(),
                "{place}: {id} is listed twice",
                "{place}：{id} 出现了两次"
            );
        }
        Ok(skipped)
    }
}

fn name_in<'a>(row: &'a Row, columns: &Columns<'_>) -> &'a str {
    columns.name.map_or("", |column| row.cell(column))
}

/// A row that matches no contestant is an absentee, unless it is a total, a signature or the
/// headings repeated for a second page.
fn is_no_absentee(row: &Row, columns: &Columns<'_>, are_ids_numbered: bool) -> bool {
    let (id, name) = (row.cell(columns.id), name_in(row, columns));
    if id.is_empty() {
        return name.is_empty() || is_label(name) || is_label(row.cell(0)) || columns.matched == 0;
    }
    let is_unlike_the_ids =
        are_ids_numbered && !has_digit(id) && (!id.is_ascii() || name.is_empty());
    let repeats_headings = columns.headings.is_some_and(|headings| headings.cells == row.cells);
    is_unlike_the_ids && id != UNSAVED_FORMULA || is_label(id) || repeats_headings
}

fn check_cells(place: &Message, id: &str, name: &str, columns: &Columns<'_>) -> Result<()> {
    require!(
        !id.is_empty(),
        "{place}: the ID in {} is empty",
        "{place}：{}中的编号是空的",
        columns.label(columns.id)
    );
    require!(
        !id.contains('\n'),
        "{place}: a cell runs over several lines; is a quote left open?",
        "{place}：有单元格跨了多行；是不是引号没有闭合？"
    );
    require!(
        ![id, name].contains(&UNSAVED_FORMULA),
        "{place}: a formula was saved without its value; open the workbook and save it again",
        "{place}：公式保存时没有带上计算结果；请打开表格重新保存"
    );
    require!(
        !(id.contains("E+") && id.parse::<f64>().is_ok()),
        "{place}: a spreadsheet has rounded the ID to {id}; format that column as text, and enter the IDs again",
        "{place}：编号被表格软件舍入成了 {id}；请把这一列设为文本格式，再重新输入编号"
    );
    Ok(())
}

/// 锟斤拷 is what the replacement character becomes when UTF-8 is read as GBK.
fn is_garbled(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER) || text.contains("锟斤拷")
}

/// What was understood of a sheet, for the notice.
fn reading(
    table: &Sheet,
    columns: &Columns<'_>,
    entries: usize,
    unused_lines: Vec<usize>,
) -> RosterReading {
    let headed = |column: usize| (column + 1, columns.heading(column).to_owned());
    let unused = (0..columns.width())
        .filter(|&column| column != columns.id && Some(column) != columns.name)
        .filter(|&column| columns.body.iter().any(|row| !row.cell(column).is_empty()));
    RosterReading {
        sheet: table.name.clone(),
        id_column: headed(columns.id),
        name_column: columns.name.map(headed),
        matched: columns.matched,
        entries,
        unused_columns: unused.map(|column| column + 1).collect(),
        unused_lines,
    }
}
