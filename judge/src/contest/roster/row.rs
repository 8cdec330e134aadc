//! A roster's file as plain cells, whichever format it came in.

use anyhow::Result;
use serde::{Deserialize, Serialize};

pub const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 100;
/// Stands in a cell whose formula was saved without its result.
pub const UNSAVED_FORMULA: &str = "=?";

/// A workbook's sheet, or a whole text file.
#[derive(Default, Serialize, Deserialize)]
pub struct Sheet {
    /// Empty for a text file.
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<Row>,
}

/// A row that is not blank.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub line: usize,
    pub is_hidden: bool,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// How many cells are not empty.
    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// Collects the rows that are not blank, and stops as soon as there are too many.
pub fn counted(rows: impl Iterator<Item = Result<Row>>) -> Result<Vec<Row>> {
    let filled = rows.filter(|row| row.as_ref().map_or(true, |row| row.filled() > 0));
    let rows: Vec<Row> = filled.take(MAX_ROWS + 1).collect::<Result<_>>()?;
    require!(rows.len() <= MAX_ROWS, "it has over {MAX_ROWS} rows", "超过了 {MAX_ROWS} 行");
    Ok(rows)
}
