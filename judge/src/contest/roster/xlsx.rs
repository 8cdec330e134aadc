//! The hidden rows, hidden columns and formulas of an `.xlsx` sheet. The workbook library does not
//! report these, so they are read from the XML.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufReader, Cursor};

use anyhow::Result;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::row::MAX_COLUMNS;

/// Lines count from 1, and columns from 0.
#[derive(Default)]
pub struct HiddenCells {
    pub rows: BTreeSet<usize>,
    pub columns: BTreeSet<usize>,
    /// The line and column of each formula whose result is not text.
    pub formulas: BTreeSet<(usize, usize)>,
}

type Attributes = BTreeMap<String, String>;

impl HiddenCells {
    pub fn of(workbook: &[u8], sheet: &str) -> Result<Self> {
        let mut hidden_cells = Self::default();
        let id = lookup(workbook, "xl/workbook.xml", ("name", sheet), "id")?;
        let target = lookup(workbook, "xl/_rels/workbook.xml.rels", ("Id", &id), "Target")?;
        let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        let mut cell = (0, 0);
        walk(workbook, &part, |tag, attributes| {
            let number = |key: &str| {
                attributes.get(key).and_then(|text| text.parse::<usize>().ok()).unwrap_or(1)
            };
            let is_hidden =
                attributes.get("hidden").is_some_and(|flag| flag == "1" || flag == "true");
            match tag {
                "col" if is_hidden => hidden_cells
                    .columns
                    .extend(number("min").saturating_sub(1)..number("max").min(MAX_COLUMNS)),
                "row" if is_hidden => _ = hidden_cells.rows.insert(number("r")),
                "c" => {
                    cell = attributes
                        .get("r")
                        .and_then(|reference| position(reference))
                        .unwrap_or_default()
                }
                "f" => _ = hidden_cells.formulas.insert(cell),
                _ => {}
            }
            // A formula's result may rightly be empty text.
            if tag == "c" && attributes.get("t").is_some_and(|kind| kind == "str") {
                cell = (0, 0);
            }
        })?;
        Ok(hidden_cells)
    }
}

/// The line and column of `B7`.
fn position(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| !c.is_ascii_uppercase())?);
    let column = letters
        .bytes()
        .take(3)
        .fold(0, |number, letter| 26 * number + usize::from(letter - b'A') + 1);
    Some((digits.parse().ok()?, column.checked_sub(1)?))
}

/// Finds the element whose attribute `key` has `value`, and returns its attribute `wanted`. The
/// result is empty if there is no such element.
fn lookup(workbook: &[u8], part: &str, (key, value): (&str, &str), wanted: &str) -> Result<String> {
    let mut found = String::new();
    walk(workbook, part, |_, attributes| {
        if attributes.get(key).is_some_and(|text| text == value)
            && let Some(own) = attributes.get(wanted)
        {
            found.clone_from(own);
        }
    })?;
    Ok(found)
}

/// Visits each element of one of the workbook's parts, if it has that part.
fn walk(workbook: &[u8], part: &str, mut visit: impl FnMut(&str, &Attributes)) -> Result<()> {
    let mut zip = ZipArchive::new(Cursor::new(workbook))?;
    let Ok(file) = zip.by_name(part) else { return Ok(()) };
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(file)), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) | Event::Empty(element) => {
                let attributes = element.attributes().flatten().filter_map(|attribute| {
                    let value = quick_xml::escape::unescape(&attribute.value).ok()?.into_owned();
                    Some((attribute.key.local_name().as_ref().to_owned(), value))
                });
                visit(element.local_name().as_ref(), &attributes.collect());
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}
