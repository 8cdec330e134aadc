//! Keeping a ranking that is about to be replaced, in `earlier/1`, `earlier/2` and so on.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::files::{read_file, remove_folder, write_whole};

const FOLDER: &str = "earlier";
const MAX_MIB: u64 = 1024;

/// The folders of the kept rankings, from the results folder on, the oldest first.
pub fn kept(folder: &Path) -> Vec<String> {
    let names = (1..).map(|number: u32| format!("{FOLDER}/{number}"));
    names.take_while(|name| folder.join(name).is_dir()).collect()
}

/// Keeps the ranking in `folder` if its table is not `new_csv`. Returns where it is kept.
pub fn keep_if_different(folder: &Path, new_csv: &[u8]) -> Result<Option<PathBuf>> {
    let table = folder.join("ranking.csv");
    if !table.is_file() {
        return Ok(None);
    }
    let old_csv = read_file(&table, MAX_MIB)?;
    let earlier = kept(folder);
    // A run that was killed just after this step has kept it already.
    let is_kept = earlier.last().is_some_and(|last| {
        fs::read(folder.join(last).join("ranking.csv")).is_ok_and(|known| known == old_csv)
    });
    if old_csv == new_csv || is_kept {
        return Ok(None);
    }
    let place = folder.join(format!("{FOLDER}/{}", earlier.len() + 1));
    let parts = (1..).map(|number: u32| format!("verdicts/part-{number}.html"));
    let parts = parts.take_while(|name| folder.join(name).is_file());
    for name in parts.chain(["index.html", "ranking.json"].map(str::to_owned)) {
        if folder.join(&name).is_file() {
            let text =
                String::from_utf8_lossy(&read_file(&folder.join(&name), MAX_MIB)?).into_owned();
            // The sources and the earlier rankings are now two folders further up.
            write_whole(
                &place.join(name),
                text.replace("data-beside href=\"", "data-beside href=\"../../").as_bytes(),
            )?;
        }
    }
    write_whole(&place.join("ranking.csv"), &old_csv)?;
    Ok(Some(place))
}

/// Under `--hide-data` the whole folder may be published, and an earlier page or note may quote a test.
/// So each kept ranking is cut down to `marks.csv`, which is its table without the notes.
pub fn hide_data(folder: &Path) -> Result<()> {
    for place in kept(folder).iter().map(|name| folder.join(name)) {
        let table = place.join("ranking.csv");
        if table.is_file() {
            write_whole(&place.join("marks.csv"), &without_notes(&read_file(&table, MAX_MIB)?)?)?;
        }
        remove_folder(&place.join("verdicts"))?;
        for name in ["index.html", "ranking.json", "ranking.csv"] {
            if place.join(name).exists() {
                fs::remove_file(place.join(name))?;
            }
        }
    }
    Ok(())
}

fn without_notes(table: &[u8]) -> Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .flexible(true)
        .from_writer("\u{feff}".as_bytes().to_vec());
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(table);
    for row in reader.into_byte_records() {
        let mut row = row?;
        row.truncate(row.len().saturating_sub(1));
        writer.write_byte_record(&row)?;
    }
    Ok(writer.into_inner()?)
}
