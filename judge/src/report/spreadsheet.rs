//! `ranking.csv`.

use anyhow::Result;

use super::table::RankingTable;
use super::words;
use crate::contest::ranking::Ranking;
use crate::message::Lang;
use crate::text::printable;

/// Excel needs the byte-order mark to read UTF-8, and would take a bare heading `1-2` for a date.
pub fn render(ranking: &Ranking, lang: Lang) -> Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    for row in RankingTable::new(ranking, lang, words::subtask_heading, spreadsheet_text).rows {
        writer.write_record(row)?;
    }
    Ok(writer.into_inner()?)
}

/// An apostrophe keeps a spreadsheet from running a formula, or from rewriting what it takes for a
/// date or a number: `3-14`, `007`, `1e5`.
fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let is_figure = text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| "0123456789-/.:eE%".contains(c));
    let survives =
        text.len() <= 11 && text.parse::<u64>().is_ok_and(|number| number.to_string() == text);
    if is_formula || is_figure && !survives { format!("'{text}") } else { text }
}
