//! One page for each contestant, with nothing of anyone else's.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::figures;
use super::verdicts::Verdicts;
use super::words;
use crate::console::tell;
use crate::contest::ranking::{EntryResult, RankedContestant, Ranking};
use crate::contest::store::source_text;
use crate::files::write_whole_with;
use crate::message::{Lang, counted};
use crate::text::printable_lines;

#[derive(Template)]
#[template(path = "handout.html")]
struct Handout<'a> {
    ranking: &'a Ranking,
    contestant: &'a RankedContestant,
    tasks: Vec<TaskSection<'a>>,
}

struct TaskSection<'a> {
    entry: &'a EntryResult,
    verdicts: Verdicts<'a>,
    /// Empty where none is stored.
    source: String,
}

/// Writes `ID.html` into `folder` for each contestant.
pub fn write(ranking: &Ranking, folder: &Path, lang: Lang) -> Result<()> {
    // The folder may hold the ranking too, so its page's name is taken from the start.
    let mut taken = BTreeSet::from(["index".to_owned()]);
    for contestant in &ranking.contestants {
        let tasks = contestant.entries.iter().map(task_section).collect::<Result<_>>()?;
        let handout = Handout { ranking, contestant, tasks };
        let stem = unused_stem(&contestant.contestant_id.to_string(), &mut taken);
        write_whole_with(&folder.join(format!("{stem}.html")), |file| {
            Ok(lang.applied(|| handout.write_into(file))?)
        })?;
    }
    tell(&message!(
        "wrote {} in {}",
        "已写入 {} 份成绩单，在 {} 中",
        counted(ranking.contestants.len(), "handout"),
        folder.display()
    ));

    Ok(())
}

fn task_section(entry: &EntryResult) -> Result<TaskSection<'_>> {
    let source =
        if entry.card.points.is_empty() { String::new() } else { source_text(&entry.record_path)? };
    Ok(TaskSection { entry, verdicts: Verdicts::new(entry), source: printable_lines(&source) })
}

/// A safe file name for an ID: `room/S01` becomes `room_S01`, or `room_S01-2` if that is taken.
/// Names are compared in lower case, because Windows would take `s01` and `S01` for one file.
fn unused_stem(id: &str, taken: &mut BTreeSet<String>) -> String {
    let safe = |sign: char| if sign.is_alphanumeric() || sign == '-' { sign } else { '_' };
    let base: String = id.chars().take(50).map(safe).collect();
    let mut stem = base.clone();
    let mut count = 1;
    while !taken.insert(stem.to_lowercase()) {
        count += 1;
        stem = format!("{base}-{count}");
    }
    stem
}
