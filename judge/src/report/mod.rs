//! A ranking on the terminal, and as CSV, JSON and a page.

mod page;

use std::path::Path;

use anyhow::Result;
use unicode_width::UnicodeWidthStr;

use crate::console::{BOLD, note, print};
use crate::contest::ranking::{Ranking, Status};
use crate::files::write_whole;
use crate::text::{pad, printable};

pub fn publish(ranking: &Ranking, folder: &Path) -> Result<()> {
    write_whole(&folder.join("ranking.json"), &serde_json::to_vec_pretty(ranking)?)?;
    write_whole(&folder.join("ranking.csv"), &spreadsheet(ranking)?)?;
    write_whole(&folder.join("index.html"), page::render(ranking)?.as_bytes())?;
    print(&table(ranking))?;
    note(&format!("wrote index.html, ranking.csv and ranking.json in {}", folder.display()));
    Ok(())
}

/// The headings and then one row a contestant, with users' text passed through `as_text`.
fn rows(ranking: &Ranking, heading_prefix: &str, as_text: fn(&str) -> String) -> Vec<Vec<String>> {
    let has_names = ranking.has_names();
    let mut headings = vec!["rank".to_owned(), "contestant".to_owned()];
    headings.extend(has_names.then(|| "name".to_owned()));
    headings.extend(
        ranking
            .subtasks
            .iter()
            .map(|subtask| as_text(&format!("{heading_prefix}{}", subtask.name))),
    );
    headings.extend(["total".to_owned(), "note".to_owned()]);
    let contestants = ranking.contestants.iter().map(|standing| {
        // A zero would pass for a result.
        let known = |figure: String| {
            if standing.status == Status::NotJudged { String::new() } else { figure }
        };
        let mut row = vec![known(standing.rank.to_string()), as_text(&standing.id)];
        row.extend(has_names.then(|| as_text(&standing.name)));
        row.extend(standing.card.subtasks.iter().map(|subtask| known(subtask.score.to_string())));
        row.extend([known(standing.card.score.to_string()), as_text(&standing.note)]);
        row
    });
    [headings].into_iter().chain(contestants).collect()
}

fn table(ranking: &Ranking) -> String {
    let rows = rows(ranking, "", printable);
    let columns = rows[0].len();
    let widths: Vec<usize> =
        (0..columns).map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0)).collect();
    let is_text = |at: usize| at == 1 || at == columns - 1 || rows[0][at] == "name";
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).enumerate();
        let cells =
            cells.map(
                |(at, (cell, &width))| {
                    if is_text(at) { pad(cell, width) } else { format!("{cell:>width$}") }
                },
            );
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    lines[0] = format!("{BOLD}{}{BOLD:#}", lines[0]);
    lines.join("\n")
}

/// Excel needs the byte-order mark to read UTF-8, and would take a bare heading `1-2` for a date.
fn spreadsheet(ranking: &Ranking) -> Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer("\u{feff}".as_bytes().to_vec());
    rows(ranking, "subtask ", spreadsheet_text)
        .iter()
        .try_for_each(|row| writer.write_record(row))?;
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
