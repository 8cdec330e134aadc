//! A ranking on the terminal, and as CSV, JSON and a page; and the words for causes.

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
use table::Table;
use words::{Words, both, say};

use crate::console::{print, tell};
use crate::contest::ranking::{Ranking, Status};
use crate::files::{write_whole, write_whole_with};
use crate::message::{Lang, Message};
use crate::text::{by_cause, printable};

/// Without a language, only the page follows the locale: scripts read the rest.
pub fn publish(ranking: &Ranking, folder: &Path, lang: Option<Lang>) -> Result<()> {
    let words = Words::from(lang.unwrap_or_default());
    write_whole_with(&folder.join("ranking.json"), |file| json::write(ranking, file))?;
    write_whole(&folder.join("ranking.csv"), &spreadsheet::render(ranking, words)?)?;
    page::write(ranking, folder, lang.unwrap_or_else(Lang::of_locale).into())?;
    print(&Table::new(ranking, words, str::to_owned, printable).aligned())?;
    if let Some(comparison) = beside_earlier_scores(ranking, words) {
        print(&format!("\n{comparison}"))?;
    }
    if let Some(task) =
        ranking.tasks.iter().find(|task| !task.conditions.rules.overrides.is_empty())
    {
        tell(&message!(
            "judged with {}",
            "评测参数：{}",
            task.conditions.rules.overrides.join(" ")
        ));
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
    let entries = ranking.contestants.iter().flat_map(|standing| {
        standing.entries.iter().filter(|entry| entry.status == Status::NotJudged).map(|entry| {
            let which = if ranking.has_one_task() {
                String::new()
            } else {
                format!(" ({})", entry.task.name)
            };
            (both(|words| words.note(entry)), format!("{}{which}", standing.who))
        })
    });
    by_cause(entries)
        .map(|(cause, entries)| message!("{entries}: {cause}", "{entries}：{cause}"))
        .collect()
}

/// The entries whose score is not the one that the contest file holds, if it holds any.
fn beside_earlier_scores(ranking: &Ranking, words: Words) -> Option<String> {
    let (mut compared, mut lines) = (0, Vec::new());
    for standing in &ranking.contestants {
        for entry in standing.entries.iter().filter(|entry| entry.status != Status::NotJudged) {
            let Some(earlier) = entry.earlier_score() else { continue };
            compared += 1;
            let (who, name, score) = (&standing.who, &entry.task.name, entry.card.score);
            if earlier != score {
                let had_source = entry.earlier.is_some_and(|it| it.had_source);
                let reason = if had_source {
                    ""
                } else {
                    words.pick(", which found no source", "（Lemon 没有找到源文件）")
                };
                lines.push(printable(&say!(
                    words,
                    "{who}, {name}: {score} here, {earlier} in Lemon{reason}",
                    "{who}，{name}：本次 {score} 分，Lemon {earlier} 分{reason}"
                )));
            }
        }
    }
    let (differing, agreeing) = (lines.len(), compared - lines.len());
    let mut heading = say!(
        words,
        "{agreeing} of {compared} entries agree with the scores that Lemon stored",
        "{compared} 份提交中有 {agreeing} 份与 Lemon 保存的成绩相同"
    );
    heading.extend(
        (differing > 0).then(|| say!(words, "; {differing} differ:", "，{differing} 份不同：")),
    );
    lines.insert(0, heading);
    (compared > 0).then(|| lines.join("\n  "))
}
