//! One page for each contestant, with nothing of anyone else's.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::figures;
use super::verdicts::Verdicts;
use super::words::Words;
use crate::console::tell;
use crate::contest::ranking::{EntryResult, Ranking, Standing};
use crate::contest::store::source_text;
use crate::files::write_whole_with;
use crate::text::printable_lines;

#[derive(Template)]
#[template(path = "handout.html")]
struct Handout<'a> {
    ranking: &'a Ranking,
    standing: &'a Standing,
    words: Words,
    tasks: Vec<Part<'a>>,
}

struct Part<'a> {
    entry: &'a EntryResult,
    verdicts: Verdicts<'a>,
    /// Empty where none is stored.
    source: String,
}

pub fn write(ranking: &Ranking, folder: &Path, words: Words) -> Result<()> {
    // Never the name of a ranking's own page, and distinct on a disk that ignores letter case.
    let mut taken = BTreeSet::from(["index".to_owned()]);
    for standing in &ranking.contestants {
        let tasks = standing.entries.iter().map(|entry| {
            let source = if entry.card.points.is_empty() {
                String::new()
            } else {
                source_text(&entry.record_path)?
            };
            Ok(Part {
                entry,
                verdicts: Verdicts::new(words, entry),
                source: printable_lines(&source),
            })
        });
        let handout = Handout { ranking, standing, words, tasks: tasks.collect::<Result<_>>()? };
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
    tell(&message!(
        "wrote {} handouts in {}",
        "已写入 {} 份成绩单，在 {} 中",
        ranking.contestants.len(),
        folder.display()
    ));

    Ok(())
}
