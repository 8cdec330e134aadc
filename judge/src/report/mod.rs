//! A ranking on the terminal, and as CSV, JSON and a page.

mod charts;
pub mod handouts;
mod json;
mod page;
pub mod run_table;
mod spreadsheet;
mod table;

use std::path::Path;

use anyhow::Result;

use crate::console::{note, print};
use crate::contest::ranking::{Ranking, Status};
use crate::files::{write_whole, write_whole_with};
use crate::text::printable;
use table::Table;

pub fn publish(ranking: &Ranking, folder: &Path) -> Result<()> {
    write_whole_with(&folder.join("ranking.json"), |file| json::write(ranking, file))?;
    write_whole(&folder.join("ranking.csv"), &spreadsheet::render(ranking)?)?;
    page::write(ranking, folder)?;
    print(&Table::new(ranking, "", printable).aligned())?;
    if let Some(comparison) = beside_earlier_scores(ranking) {
        print(&format!("\n{comparison}"))?;
    }
    if let Some(task) =
        ranking.tasks.iter().find(|task| !task.conditions.rules.overrides.is_empty())
    {
        note(&format!("judged with {}", task.conditions.rules.overrides.join(" ")));
    }
    for task in &ranking.left_out {
        note(&printable(&format!(
            "task {} is not judged, and not in the total: {}",
            task.name, task.cause
        )));
    }
    note(&format!("wrote index.html, ranking.csv and ranking.json in {}", folder.display()));
    Ok(())
}

/// The entries whose score is not the one that the contest file holds, if it holds any.
fn beside_earlier_scores(ranking: &Ranking) -> Option<String> {
    let (mut compared, mut lines) = (0, String::new());
    for standing in &ranking.contestants {
        for task in standing.tasks.iter().filter(|task| task.entry.status != Status::NotJudged) {
            let Some(earlier) = task.entry.earlier_score else { continue };
            compared += 1;
            if earlier != task.entry.card.score {
                let line = format!(
                    "{}, {}: {} here, {earlier} in Lemon",
                    standing.who, task.name, task.entry.card.score
                );
                lines += &format!("\n  {}", printable(&line));
            }
        }
    }
    let differing = lines.matches('\n').count();
    let others = if differing > 0 { format!("; {differing} differ:") } else { String::new() };
    (compared > 0).then(|| {
        format!(
            "{} of {compared} entries agree with the scores that Lemon stored{others}{lines}",
            compared - differing
        )
    })
}
