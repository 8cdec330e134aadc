//! The cells of a roster, from text or from a workbook.

use std::io::Cursor;
use std::panic;

use anyhow::{Context, Result, anyhow, ensure};
use calamine::{Data, Reader, Sheets};

use crate::text::decode;

const MOST_UNPACKED_MIB: u128 = 64;
const MOST_ROWS: usize = 100_000;
const MOST_COLUMNS: usize = 100;

/// A row that is not blank.
pub struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// Each way to read the file: a workbook's sheets, or text with and without spaces as separators.
pub fn readings(bytes: Vec<u8>) -> Result<Vec<Vec<Row>>> {
    let is_zip = bytes.starts_with(b"PK\x03\x04");
    let mut tables = if is_zip || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        without_panics(|| sheets(bytes, is_zip))
            .context("this workbook cannot be read; save it as CSV")?
    } else {
        text_readings(&decode(&bytes))?
    };
    for rows in &mut tables {
        ensure!(rows.len() <= MOST_ROWS, "it has over {MOST_ROWS} rows");
        for row in rows.iter_mut() {
            row.cells.truncate(MOST_COLUMNS);
            // An apostrophe marks text for a spreadsheet, as in our own ranking.
            let cleaned =
                |cell: &String| cell.trim_matches(is_padding).trim_start_matches('\'').to_owned();
            row.cells = row.cells.iter().map(cleaned).collect();
        }
        rows.retain(|row| row.filled() > 0 && !row.cell(0).starts_with("sep="));
    }
    Ok(tables)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn text_readings(text: &str) -> Result<Vec<Vec<Row>>> {
    let lines_with =
        |separator: &char| text.lines().filter(|line| line.contains(*separator)).count();
    let separator = ['，', ';', '\t', ','].into_iter().max_by_key(lines_with).unwrap_or(',');
    let mut readings = vec![match separator {
        '，' => delimited(&text.replace('，', ","), b',')?,
        _ => delimited(text, separator as u8)?,
    }];
    if 2 * lines_with(&separator) < text.lines().filter(|line| !line.trim().is_empty()).count() {
        readings.push(
            (1..).zip(text.lines()).map(|(line, text)| Row { line, cells: spaced(text) }).collect(),
        );
    }
    Ok(readings)
}

fn delimited(text: &str, separator: u8) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    let rows = reader.from_reader(text.as_bytes()).into_records().map(|record| {
        let record = record?;
        let line = record.position().map_or(0, csv::Position::line) as usize;
        let has_swallowed_rows = |cell: &str| cell.ends_with('\n') && text.ends_with(cell);
        ensure!(
            !record.iter().any(has_swallowed_rows),
            "line {line}: a cell runs over several lines; is a quote left open?"
        );
        Ok(Row { line, cells: record.iter().map(str::to_owned).collect() })
    });
    rows.collect()
}

/// Splits at spaces, but not within a name such as `Li Lei` or `张 三`.
fn spaced(line: &str) -> Vec<String> {
    let is_name_part = |word: &str| {
        let is_latin = word.starts_with(char::is_uppercase)
            && word.chars().all(|c| c.is_alphabetic() || "-.'".contains(c));
        !super::columns::is_heading(word)
            && (is_latin || !word.is_ascii() && word.chars().count() == 1)
    };
    let words: Vec<&str> = line.split_whitespace().collect();
    words.chunk_by(|a, b| is_name_part(a) && is_name_part(b)).map(|parts| parts.join(" ")).collect()
}

fn sheets(bytes: Vec<u8>, is_zip: bool) -> Result<Vec<Vec<Row>>> {
    if is_zip {
        let size = zip::ZipArchive::new(Cursor::new(&bytes))?.decompressed_size();
        ensure!(
            size.unwrap_or(0) <= MOST_UNPACKED_MIB << 20,
            "it unpacks to over {MOST_UNPACKED_MIB} MiB"
        );
    }
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let names = workbook.sheet_names();
    let sheets = names.iter().map(|name| {
        let mut rows: Vec<Row> = Vec::new();
        let mut put = |(row, column): (usize, usize), value: &Data| {
            if rows.last().is_none_or(|last| last.line != row + 1) {
                rows.push(Row { line: row + 1, cells: Vec::new() });
            }
            if let Some(Row { cells, .. }) = rows.last_mut().filter(|_| column < MOST_COLUMNS) {
                cells.resize(cells.len().max(column + 1), String::new());
                cells[column] = value.to_string();
            }
        };
        // Cell by cell, since one stray cell in a far corner would make a grid of billions.
        if let Sheets::Xlsx(workbook) = &mut workbook {
            let Ok(mut cells) = workbook.worksheet_cells_reader(name) else { return Ok(rows) };
            while let Some(cell) = cells.next_cell()? {
                let ((row, column), value) =
                    (cell.get_position(), Data::from(cell.get_value().clone()));
                if value != Data::Empty {
                    put((row as usize, column as usize), &value);
                }
            }
        } else {
            let grid = workbook.worksheet_range(name)?;
            let (top, left) =
                grid.start().map_or((0, 0), |(top, left)| (top as usize, left as usize));
            grid.used_cells()
                .for_each(|(row, column, value)| put((top + row, left + column), value));
        }
        Ok(rows)
    });
    sheets.collect()
}

/// The workbook reader may panic on a damaged file. This runs before any other thread starts.
fn without_panics<T>(read: impl FnOnce() -> Result<T> + panic::UnwindSafe) -> Result<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(read);
    panic::set_hook(hook);
    outcome.map_err(|_| anyhow!("it is damaged"))?
}
