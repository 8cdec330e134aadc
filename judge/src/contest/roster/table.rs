//! The tables in a roster's file, with their cells tidied.

use anyhow::{Context, Result};

use super::columns::HEADING_ROWS;
use super::headings::is_heading;
use super::row::{MAX_COLUMNS, Row, Sheet, counted};
use super::workbook;
use crate::text::decode;

/// Each way to read the file: a workbook's sheets, or text with and without spaces as separators.
/// Blocks that stand side by side are tables of their own.
pub fn readings(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut tables = if workbook::is_workbook(bytes) {
        workbook::read(bytes).context(message!(
            "this workbook cannot be read; save it as CSV",
            "无法读取这个表格文件；请另存为 CSV"
        ))?
    } else {
        let text = decode(bytes);
        require!(
            !text.trim_start().starts_with('<'),
            "it is a web page (HTML) or XML under a workbook's name; open it, and save it as .xlsx or CSV",
            "它其实是网页（HTML）或 XML，只是用了表格的扩展名；请打开后另存为 .xlsx 或 CSV"
        );
        text_readings(&text)?.into_iter().map(|rows| Sheet { rows, ..Sheet::default() }).collect()
    };
    for Sheet { rows, .. } in &mut tables {
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            // An apostrophe marks text for a spreadsheet, as in our own ranking.
            let bare = cell.trim_matches(is_padding).trim_start_matches('\'');
            *cell = whole_number(bare).unwrap_or_else(|| bare.to_owned());
        }
        rows.retain(|row| row.filled() > 0 && !row.cell(0).starts_with("sep="));
    }
    Ok(tables.into_iter().flat_map(blocks).collect())
}

/// Undoes what a spreadsheet did to a numeric ID: `20240101.0` and `2.0240101E+7` give `20240101`.
/// It is `None` for `2.02401E+7`, where digits may have been rounded away.
fn whole_number(cell: &str) -> Option<String> {
    let (mantissa, exponent) =
        cell.split_once("E+").or(cell.split_once("e+")).unwrap_or((cell, "0"));
    let (whole, fraction) = mantissa.split_once('.')?;
    let exponent: usize = exponent.parse().ok()?;
    let is_number = !whole.is_empty()
        && whole.chars().chain(fraction.chars()).all(|sign| sign.is_ascii_digit());
    // A rounded number has six digits in this form. A longer one has lost only its final zeros.
    let is_complete = fraction.len() >= exponent || fraction.len() > 5 && exponent < 15;
    if !is_number || !is_complete {
        return None;
    }
    let digits = format!("{fraction:0<width$}", width = exponent.min(15));
    let (kept, rest) = digits.split_at_checked(exponent)?;
    rest.bytes().all(|digit| digit == b'0').then(|| format!("{whole}{kept}"))
}

/// Splits a sheet that is laid out for printing, such as `考号 姓名 考号 姓名`, into its blocks.
fn blocks(table: Sheet) -> Vec<Sheet> {
    let Some(starts) = table.rows.iter().take(HEADING_ROWS).find_map(block_starts) else {
        return vec![table];
    };
    let ends = starts.iter().skip(1).copied().chain([MAX_COLUMNS]);
    let mut blocks = Vec::new();
    for (&start, end) in starts.iter().zip(ends) {
        let mut rows = table.rows.clone();
        for row in &mut rows {
            // Earlier cells are blanked and not removed, so that columns keep their numbers.
            row.cells.truncate(end);
            row.cells.iter_mut().take(start).for_each(String::clear);
        }
        rows.retain(|row| row.filled() > 0);
        blocks.push(Sheet { name: table.name.clone(), is_hidden: table.is_hidden, rows });
    }
    blocks
}

/// If a row repeats its first heading, the columns in which that stands.
fn block_starts(row: &Row) -> Option<Vec<usize>> {
    let first = row.cells.iter().find(|cell| !cell.is_empty())?;
    let starts: Vec<usize> =
        (0..row.cells.len()).filter(|&column| row.cells[column] == *first).collect();
    let are_blocks = starts.len() > 1 && is_heading(first) && row.filled() >= 2 * starts.len();
    are_blocks.then_some(starts)
}

fn is_padding(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

/// Reads text with its commonest separator. If most lines lack that, it is also read with spaces.
fn text_readings(text: &str) -> Result<Vec<Vec<Row>>> {
    let lines_with =
        |separator: &char| text.lines().filter(|line| line.contains(*separator)).count();
    let separator = ['，', ';', '\t', ','].into_iter().max_by_key(lines_with).unwrap_or(',');
    let mut readings = vec![match separator {
        '，' => delimited(&text.replace('，', ","), b',')?,
        _ => delimited(text, separator as u8)?,
    }];
    if 2 * lines_with(&separator) < text.lines().filter(|line| !line.trim().is_empty()).count() {
        readings.push(counted(
            (1..)
                .zip(text.lines())
                .map(|(line, text)| Ok(Row { line, is_hidden: false, cells: spaced(text) })),
        )?);
    }
    Ok(readings)
}

fn delimited(text: &str, separator: u8) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    let rows = reader.from_reader(text.as_bytes()).into_records().map(|record| {
        let record = record?;
        let line = record.position().map_or(0, csv::Position::line) as usize;
        // A quote that is never closed makes one cell of the rest of the file.
        let has_swallowed_rows = |cell: &str| cell.ends_with('\n') && text.ends_with(cell);
        require!(
            !record.iter().any(has_swallowed_rows),
            "line {line}: a cell runs over several lines; is a quote left open?",
            "第 {line} 行：有单元格跨了多行；是不是引号没有闭合？"
        );
        Ok(Row {
            line,
            is_hidden: false,
            cells: record.iter().take(MAX_COLUMNS).map(str::to_owned).collect(),
        })
    });
    counted(rows)
}

/// Splits at spaces, but not within a name such as `Li Lei` or `张 三`.
fn spaced(line: &str) -> Vec<String> {
    let is_name_part = |word: &str| {
        let is_latin = word.starts_with(char::is_uppercase)
            && word.chars().all(|c| c.is_alphabetic() || "-.'".contains(c));
        !is_heading(word) && (is_latin || !word.is_ascii() && word.chars().count() == 1)
    };
    let words: Vec<&str> = line.split_whitespace().take(MAX_COLUMNS).collect();
    words.chunk_by(|a, b| is_name_part(a) && is_name_part(b)).map(|parts| parts.join(" ")).collect()
}
