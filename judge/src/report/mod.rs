//! Showing results: on the terminal, and as CSV, JSON and pages.
//!
//! Nothing here judges or scores. [`publish`] writes a [`Ranking`] in every form, [`run_table`] is
//! the live table of `judge run`, [`preview`] is `--dry-run`, and [`handouts`] are the pages for
//! pupils. [`words`] turns the stored causes and notices into text for all of them.

mod charts;
mod figures;
pub mod file_list;
pub mod handouts;
pub mod json;
pub mod notices;
mod page;
pub mod preview;
pub mod run_table;
mod side_by_side;
mod spreadsheet;
mod table;
mod verdicts;
pub mod words;

use std::path::Path;

use anyhow::Result;
use table::RankingTable;

use crate::console::{print, show, tell};
use crate::contest::ranking::{Ranking, Status};
use crate::files::{write_whole, write_whole_with};
use crate::message::{Lang, Message, counted};
use crate::text::{by_cause, printable};

/// Writes `ranking.json`, `ranking.csv` and `index.html`, and prints the ranking.
///
/// If the user chose no language, only the page follows the locale, because scripts read the rest.
pub fn publish(ranking: &Ranking, folder: &Path, lang: Option<Lang>) -> Result<()> {
    let table_lang = lang.unwrap_or_default();
    write_whole_with(&folder.join("ranking.json"), |file| json::write(ranking, file))?;
    write_whole(&folder.join("ranking.csv"), &spreadsheet::render(ranking, table_lang)?)?;
    page::write(ranking, folder, lang.unwrap_or_else(Lang::of_locale))?;
    print(&RankingTable::new(ranking, table_lang, |name| name.into(), printable).aligned())?;
    if let Some(comparison) = beside_earlier_scores(ranking) {
        print("")?;
        show(&comparison)?;
    }
    let mut overrides = ranking.tasks.iter().map(|task| &task.conditions.rules.overrides);
    if let Some(options) = overrides.find(|options| !options.is_empty()) {
        tell(&message!("judged with {}", "评测参数：{}", options.join(" ")));
    }
    for task in &ranking.left_out {
        let (name, cause) = (&task.name, task.cause.map(printable));
        tell(&message!(
            "task {name} is not judged, and not in the total: {cause}",
            "题目 {name} 未评测，不计入总分：{cause}"
        ));
    }
    tell(&message!(
        "wrote index.html, ranking.csv and ranking.json in {}",
        "已在 {} 中写入 index.html、ranking.csv 和 ranking.json",
        folder.display()
    ));
    Ok(())
}

/// One line for each cause, with the entries that it kept from being judged.
pub fn failures(ranking: &Ranking) -> Vec<Message> {
    let entries = ranking.contestants.iter().flat_map(|contestant| {
        contestant.entries.iter().filter(|entry| entry.status == Status::NotJudged).map(|entry| {
            let which = if ranking.has_one_task() {
                String::new()
            } else {
                format!(" ({})", entry.task.name)
            };
            (words::entry_note(entry), format!("{}{which}", contestant.contestant_id))
        })
    });
    by_cause(entries)
        .map(|(cause, entries)| message!("{entries}: {cause}", "{entries}：{cause}"))
        .collect()
}

/// Compares our scores with those in a Lemon contest file, if it holds any.
fn beside_earlier_scores(ranking: &Ranking) -> Option<Message> {
    let mut compared = 0;
    let mut differences = Vec::new();
    for contestant in &ranking.contestants {
        for entry in contestant.entries.iter().filter(|entry| entry.status != Status::NotJudged) {
            let Some(earlier) = entry.earlier_score() else { continue };
            compared += 1;
            let (contestant_id, name, score) =
                (&contestant.contestant_id, &entry.task.name, entry.card.score);
            if earlier == score {
                continue;
            }
            let reason = if entry.earlier.is_some_and(|earlier| earlier.had_source) {
                Message::default()
            } else {
                message!(", which found no source", "（Lemon 没有找到源文件）")
            };
            let line = message!(
                "{contestant_id}, {name}: {score} here, {earlier} in Lemon{reason}",
                "{contestant_id}，{name}：本次 {score} 分，Lemon {earlier} 分{reason}"
            );
            differences.push(line.map(printable));
        }
    }
    if compared == 0 {
        return None;
    }
    let differing = differences.len();
    let (agreeing, compared) = (compared - differing, counted(compared, "entry"));
    let agreement = message!(
        "{agreeing} of {compared} agree with the scores that Lemon stored",
        "{compared} 份提交中有 {agreeing} 份与 Lemon 保存的成绩相同"
    );
    let differences = Message::joined(&differences, "\n  ", "\n  ");
    Some(match differing {
        0 => agreement,
        1 => message!(
            "{agreement}; 1 differs:\n  {differences}",
            "{agreement}，1 份不同：\n  {differences}"
        ),
        _ => message!(
            "{agreement}; {differing} differ:\n  {differences}",
            "{agreement}，{differing} 份不同：\n  {differences}"
        ),
    })
}
