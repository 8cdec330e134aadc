//! Reading an Excel workbook.
//!
//! A small file can make the library ask for any amount of memory, and a damaged one can make it
//! panic. So [`read`] starts a second copy of this program under limits, which runs [`serve`] and
//! answers in JSON.

use std::io::{self, Cursor, Read, Write};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow};
use calamine::{Data, Reader, SheetVisible, Sheets};
use rustix::process::{Resource, Rlimit, setrlimit};
use zip::ZipArchive;

use super::row::{MAX_COLUMNS, MAX_ROWS, Row, Sheet, UNSAVED_FORMULA};
use super::xlsx::HiddenCells;
use crate::message::Message;

/// The subcommand under which the copy runs [`serve`].
pub const READER: &str = "read-workbook";
const MAX_UNPACKED_MIB: u64 = 64;
const MAX_CELLS: usize = 1_000_000;
const MAX_TEXT_MIB: usize = 32;
const MAX_MEMORY_MIB: u64 = 512;
const MAX_SECONDS: u64 = 30;
const ZIP: &[u8] = b"PK\x03\x04";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut command = Command::new("/proc/self/exe");
    let mut reader = command
        .arg(READER)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    reader.stdin.take().context("no pipe")?.write_all(bytes)?;
    let reply: Result<Vec<Sheet>, Message> =
        serde_json::from_slice(&reader.wait_with_output()?.stdout).map_err(|_| {
            anyhow!(message!(
                "it is damaged, or needs over {MAX_MEMORY_MIB} MiB to read",
                "文件已损坏，或读取它需要超过 {MAX_MEMORY_MIB} MiB 的内存"
            ))
        })?;
    reply.map_err(|cause| anyhow!(cause))
}

/// Reads a workbook from standard input, and prints its sheets.
pub fn serve() -> Result<()> {
    for (resource, most) in
        [(Resource::Data, MAX_MEMORY_MIB << 20), (Resource::Cpu, MAX_SECONDS), (Resource::Core, 0)]
    {
        // It fails only where the limit is lower already.
        let _ = setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) });
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let reply = sheets(&bytes).map_err(|error| Message::of(&error));
    Ok(io::stdout().write_all(&serde_json::to_vec(&reply)?)?)
}

/// Unpacks everything once to count it, since a zip's stated sizes may be false.
fn ensure_small_unpacked(bytes: &[u8]) -> Result<()> {
    let (mut zip, mut room) = (ZipArchive::new(Cursor::new(bytes))?, MAX_UNPACKED_MIB << 20);
    for index in 0..zip.len() {
        let size = io::copy(&mut zip.by_index(index)?.take(room + 1), &mut io::sink())?;
        room = room.checked_sub(size).with_context(|| {
            message!(
                "it unpacks to over {MAX_UNPACKED_MIB} MiB",
                "解压后超过了 {MAX_UNPACKED_MIB} MiB"
            )
        })?;
    }
    Ok(())
}

fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    if bytes.starts_with(ZIP) {
        ensure_small_unpacked(bytes)?;
    }
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let (mut tables, mut budget) = (Vec::new(), Budget::default());
    for sheet in workbook.sheets_metadata().to_vec() {
        let mut table = Sheet {
            is_hidden: sheet.visible != SheetVisible::Visible,
            name: sheet.name,
            rows: Vec::new(),
        };
        match &mut workbook {
            _ if table.is_hidden => {}
            // Cell by cell, since one stray cell in a far corner would make a grid of billions.
            Sheets::Xlsx(workbook) => {
                let Ok(mut cells) = workbook.worksheet_cells_reader(&table.name) else { continue };
                let mut found = Vec::new();
                while let Some(cell) = cells.next_cell()? {
                    budget.put(
                        &mut found,
                        cell.get_position(),
                        Data::from(cell.get_value().clone()).to_string(),
                    )?;
                }
                table.rows = as_seen(found, &HiddenCells::of(bytes, &table.name)?);
            }
            other => {
                let grid = other.worksheet_range(&table.name)?;
                let (top, left) = grid.start().unwrap_or_default();
                for (row, column, value) in grid.used_cells() {
                    budget.put(
                        &mut table.rows,
                        (top + row as u32, left + column as u32),
                        value.to_string(),
                    )?;
                }
            }
        }
        tables.push(table);
    }
    Ok(tables)
}

/// Applies what the user sees in Excel: hidden rows are marked, and hidden columns are emptied.
fn as_seen(mut rows: Vec<Row>, hidden_cells: &HiddenCells) -> Vec<Row> {
    for row in &mut rows {
        row.is_hidden = hidden_cells.rows.contains(&row.line);
        for &(_, column) in hidden_cells.formulas.range((row.line, 0)..(row.line, MAX_COLUMNS)) {
            if row.cell(column).is_empty() {
                set(row, column, UNSAVED_FORMULA.to_owned());
            }
        }
        let hidden = row
            .cells
            .iter_mut()
            .enumerate()
            .filter(|(column, _)| hidden_cells.columns.contains(column));
        hidden.for_each(|(_, cell)| cell.clear());
    }
    rows
}

fn set(row: &mut Row, column: usize, text: String) {
    row.cells.resize(row.cells.len().max(column + 1), String::new());
    row.cells[column] = text;
}

/// How much of each limit all sheets together have used.
#[derive(Default)]
struct Budget {
    rows: usize,
    cells: usize,
    text_bytes: usize,
}

impl Budget {
    /// Adds one cell. The cells must come row by row.
    fn put(&mut self, rows: &mut Vec<Row>, (row, column): (u32, u32), text: String) -> Result<()> {
        self.cells += 1;
        require!(
            self.cells <= MAX_CELLS,
            "it has over {MAX_CELLS} cells",
            "超过了 {MAX_CELLS} 个单元格"
        );
        let line = row as usize + 1;
        if text.is_empty() || column as usize >= MAX_COLUMNS {
            return Ok(());
        }
        if rows.last().is_none_or(|last| last.line != line) {
            rows.push(Row { line, ..Row::default() });
            self.rows += 1;
        }
        self.text_bytes += text.len();
        require!(self.rows <= MAX_ROWS, "it has over {MAX_ROWS} rows", "超过了 {MAX_ROWS} 行");
        require!(
            self.text_bytes <= MAX_TEXT_MIB << 20,
            "it has over {MAX_TEXT_MIB} MiB of text",
            "文字超过了 {MAX_TEXT_MIB} MiB"
        );
        if let Some(last) = rows.last_mut() {
            set(last, column as usize, text);
        }
        Ok(())
    }
}
