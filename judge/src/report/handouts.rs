//! One page for each contestant, with nothing of anyone else's.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::table::known;
use crate::console::note;
use crate::contest::ranking::{Ranking, Standing, Status};
use crate::contest::store::source_text;
use crate::files::write_whole_with;
use crate::text::printable_lines;

#[derive(Template)]
#[template(path = "handout.html")]
struct Handout<'a> {
    ranking: &'a Ranking,
    standing: &'a Standing,
    /// For each task; empty where none is stored.
    sources: Vec<String>,
}

pub fn write(ranking: &Ranking, folder: &Path) -> Result<()> {
    // Never the name of a ranking's own page, and distinct on a disk that ignores letter case.
    let mut taken = BTreeSet::from(["index".to_owned()]);
    for standing in &ranking.contestants {
        let sources = standing.tasks.iter().map(|task| match task.entry.status {
            Status::Judged => {
                source_text(&task.entry.record_path).map(|text| printable_lines(&text))
            }
            _ => Ok(String::new()),
        });
        let handout = Handout { ranking, standing, sources: sources.collect::<Result<_>>()? };
        let who = standing.who.to_string();
        let stem: String = who
            .chars()
            .take(50)
            .map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' })
            .collect();
        let mut names =
            [stem.clone()].into_iter().chain((2..).map(|count: u32| format!("{stem}-{count}")));
        let name = names.find(|name| taken.insert(name.to_lowercase())).unwrap_or(stem.clone());
        write_whole_with(&folder.join(format!("{name}.html")), |file| {
            Ok(handout.write_into(file)?)
        })?;
    }
    note(&format!("wrote {} handouts in {}", ranking.contestants.len(), folder.display()));
    Ok(())
}
