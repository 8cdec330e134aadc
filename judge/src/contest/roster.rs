//! The roster: `ID,name` lines, as a spreadsheet saves them.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::files::read_file;
use crate::text::decode;

#[rustfmt::skip]
const HEADINGS: [&str; 15] = [
    "id", "name", "contestant", "student", "number", "no", "no.",
    "编号", "考号", "学号", "准考证号", "选手", "选手编号", "姓名", "名字",
];

/// Each listed contestant's name, under the ID of their entry where they have one.
pub fn read(path: &Path, entered: &[&str]) -> Result<BTreeMap<String, String>> {
    let bytes = read_file(path, 8)?;
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    ensure!(!is_workbook, "{} is a workbook; save it as CSV", path.display());
    let rows = rows(&decode(&bytes)).with_context(|| path.display().to_string())?;

    let is_heading = |cell: &String| {
        HEADINGS.contains(&cell.to_lowercase().as_str()) && !entered.contains(&cell.as_str())
    };
    // A title may stand above the headings.
    let first = rows
        .iter()
        .take(3)
        .position(|(_, cells)| cells.iter().take(2).any(is_heading))
        .map_or(0, |at| at + 1);
    let mut by_loose_id: BTreeMap<String, Vec<&str>> = BTreeMap::new();
    entered.iter().for_each(|id| by_loose_id.entry(loose(id)).or_default().push(id));

    let mut names = BTreeMap::new();
    for (line, cells) in &rows[first..] {
        let place = format!("{}, line {line}", path.display());
        let (listed, name) = (cells[0].as_str(), cells.get(1).cloned().unwrap_or_default());
        ensure!(!listed.is_empty(), "{place}: the first column, the ID, is empty");
        let id = match by_loose_id.get(&loose(listed)).map(Vec::as_slice) {
            Some([only]) => only,
            _ => listed,
        };
        if names.insert(id.to_owned(), name).is_some() {
            bail!("{place}: {listed} is listed twice");
        }
    }
    Ok(names)
}

/// A spreadsheet drops an ID's leading zeros, and Windows ignores its letter case.
fn loose(id: &str) -> String {
    id.trim_start_matches('0').to_lowercase()
}

/// The rows that are not blank, with their line numbers.
fn rows(text: &str) -> Result<Vec<(u64, Vec<String>)>> {
    let text =
        if text.contains([',', ';', '\t']) { text.to_owned() } else { text.replace('，', ",") };
    let lines_with =
        |separator: &u8| text.lines().filter(|line| line.as_bytes().contains(separator)).count();
    let separator = [b';', b'\t', b','].into_iter().max_by_key(lines_with).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator).trim(csv::Trim::All);
    let mut rows = Vec::new();
    for record in reader.from_reader(text.as_bytes()).records() {
        let record = record?;
        let line = record.position().map_or(0, csv::Position::line);
        ensure!(
            !record.iter().take(2).any(|cell| cell.contains('\n')),
            "line {line}: a cell runs over several lines; is a quote left open?"
        );
        if record.iter().any(|cell| !cell.is_empty()) && !record[0].starts_with("sep=") {
            rows.push((line, record.iter().map(str::to_owned).collect()));
        }
    }
    Ok(rows)
}
