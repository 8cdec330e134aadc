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

use anyhow::{Context, Result};
pub use columns::ColumnChoice;
use columns::Columns;
use headings::is_label;
use matching::Index;
use row::{Row, Table, UNSAVED_FORMULA};

use crate::discover::class::ContestantId;
use crate::files::{own_name, read_file};
use crate::message::Message;
use crate::notice::{Notice, RosterReading, Subject};

#[derive(Clone)]
pub struct Listed {
    /// The ID as the roster spells it.
    pub id: String,
    pub name: String,
}

#[derive(Default)]
pub struct Roll {
    /// Everyone, under the name of their entry where they have one.
    pub listed: BTreeMap<ContestantId, Listed>,
    pub notices: Vec<Notice>,
}

pub fn read(path: &Path, entered: &[&ContestantId], choice: &ColumnChoice) -> Result<Roll> {
    let shown = path.display().to_string();
    let tables = table::readings(&read_file(path, 8)?).context(shown.clone())?;
    let index = Index::new(entered.iter().copied());
    let used = chosen(&tables, &index, choice).context(shown.clone())?;
    let mut roster = Roster { index, listed: BTreeMap::new(), subjects: Vec::new() };
    for (table, columns) in &used {
        let place = if table.name.is_empty() {
            shown.clone().into()
        } else {
            message!("{shown}, sheet {}", "{shown} 的工作表 {}", table.name)
        };
        let skipped = roster.add(&place, columns)?;
        roster.subjects.push(Subject::Roster(reading(table, columns, entered.len(), skipped)));
    }
    let examples: Vec<&str> = entered.iter().map(|who| who.id.as_str()).collect();
    require!(
        used[0].1.matched > 0,
        "{shown} matches nobody: it lists none of {}; is it this contest's roster?",
        "{shown} 与任何选手都对不上：其中没有 {}；它是这场比赛的名单吗？",
        Message::list(&examples, 3)
    );

    let is_unused = |table: &&Table| {
        (table.is_hidden || !table.rows.is_empty())
            && used.iter().all(|(it, _)| it.name != table.name)
    };
    let [sheets, hidden]: [Vec<String>; 2] = [false, true].map(|is_hidden| {
        let unused = tables.iter().filter(is_unused).filter(|it| it.is_hidden == is_hidden);
        unused.map(|table| table.name.clone()).collect()
    });
    if sheets.len() + hidden.len() > 0 {
        roster.subjects.push(Subject::SheetsLeftOut { sheets, hidden });
    }
    let notices = roster.subjects.into_iter().map(|subject| subject.about([own_name(path)]));
    Ok(Roll { listed: roster.listed, notices: notices.collect() })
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
    let (table, best) = found.next().context(message!("it is empty", "文件是空的"))?;
    let mut used = vec![(table, best?)];
    let mut covered: BTreeSet<&ContestantId> = used[0].1.found(index);
    for (table, columns) in found.filter_map(|(table, columns)| Some((table, columns.ok()?))) {
        let own = columns.found(index);
        // Nobody in a block may have come, but a whole sheet of strangers is another contest's.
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

struct Roster<'a> {
    index: Index<'a>,
    listed: BTreeMap<ContestantId, Listed>,
    subjects: Vec<Subject>,
}

impl Roster<'_> {
    /// Returns the lines that list nobody.
    fn add(&mut self, place: &Message, columns: &Columns<'_>) -> Result<Vec<usize>> {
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
                skipped.push(row.line);
                continue;
            }
            let place = message!("{place}, line {}", "{place} 第 {} 行", row.line);
            check_cells(&place, id, name, columns)?;
            if is_garbled(id) || is_garbled(name) {
                self.subjects.push(Subject::GarbledRoster { line: row.line });
            }
            let who = match found[..] {
                [] => ContestantId { id: id.to_owned(), group: String::new() },
                [only] => only.clone(),
                [one, other, ..] => fail!(
                    "{place}: {id} may be {one} or {other}; add a column with the group, or rename a folder",
                    "{place}：{id} 可能是 {one}，也可能是 {other}；请加一列分组，或给文件夹改名"
                ),
            };
            let listed = Listed { id: id.to_owned(), name: name.to_owned() };
            require!(
                self.listed.insert(who, listed).is_none(),
                "{place}: {id} is listed twice",
                "{place}：{id} 出现了两次"
            );
        }
        Ok(skipped)
    }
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

fn is_garbled(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER) || text.contains("锟斤拷")
}

fn reading(
    table: &Table,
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
