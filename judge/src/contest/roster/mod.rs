//! The roster: who should have taken part, and their names. No other column is ever shown.

mod columns;
mod matching;
mod table;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::entries::Who;
use crate::console::note;
use crate::files::read_file;
use crate::text::brief_list;
pub use columns::ColumnChoice;
use columns::Columns;
use matching::Index;

#[derive(Clone)]
pub struct Listed {
    /// The ID as the roster spells it.
    pub id: String,
    pub name: String,
}

/// Everyone listed, under the name of their entry where they have one.
pub fn read(path: &Path, entered: &[&Who], choice: &ColumnChoice) -> Result<BTreeMap<Who, Listed>> {
    let shown = path.display().to_string();
    let readings = table::readings(read_file(path, 8)?).context(shown.clone())?;
    let index = Index::new(entered.iter().copied());
    let found = readings.iter().rev().map(|rows| Columns::find(rows, &index, choice));
    let best = found.max_by_key(|found| {
        found
            .as_ref()
            .ok()
            .filter(|it| it.matched > 0)
            .map_or((found.is_err().into(), false), |it| (2 * it.matched, it.headings.is_some()))
    });
    let columns = best.context("it is empty").flatten().context(shown.clone())?;
    let (mut roster, mut skipped) = (BTreeMap::new(), Vec::new());
    for row in columns.body {
        let place = format!("{shown}, line {}", row.line);
        let (id, name) = (row.cell(columns.id), columns.name.map_or("", |column| row.cell(column)));
        let repeats_headings = columns.headings.is_some_and(|headings| headings.cells == row.cells);
        if repeats_headings || id.is_empty() && (name.is_empty() || columns.matched == 0) {
            skipped.push(format!("line {}", row.line));
            continue;
        }
        ensure!(!id.is_empty(), "{place}: the ID in {} is empty", columns.label(columns.id));
        ensure!(
            !id.contains('\n'),
            "{place}: a cell runs over several lines; is a quote left open?"
        );
        if [id, name]
            .iter()
            .any(|text| text.contains(char::REPLACEMENT_CHARACTER) || text.contains("锟斤拷"))
        {
            note(&format!(
                "warning: {place}: some characters could not be decoded; save the roster as UTF-8"
            ));
        }
        let who = match index.find(row, columns.id)[..] {
            [] => Who { id: id.to_owned(), group: String::new() },
            [only] => only.clone(),
            [one, other, ..] => bail!(
                "{place}: {id} may be {one} or {other}; add a column with the group, or rename a folder"
            ),
        };
        let listed = Listed { id: id.to_owned(), name: name.to_owned() };
        ensure!(roster.insert(who, listed).is_none(), "{place}: {id} is listed twice");
    }
    let examples: Vec<&str> = entered.iter().map(|who| who.id.as_str()).collect();
    ensure!(
        columns.matched > 0,
        "{shown} matches nobody: it lists none of {}; is it this contest's roster?",
        brief_list(&examples, 3)
    );

    note(&format!("{shown}: {}", understanding(&columns, entered.len(), skipped)));
    Ok(roster)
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
    let left_out: Vec<String> =
        unused.map(|column| columns.label(column)).chain(skipped_lines).collect();
    let left_out =
        (!left_out.is_empty()).then(|| format!("; left out: {}", brief_list(&left_out, 8)));
    format!("{ids}; {names}{}", left_out.unwrap_or_default())
}
