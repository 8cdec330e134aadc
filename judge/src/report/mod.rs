//! Showing results: on the terminal, and as CSV, JSON and pages.
//!
//! Nothing here judges or scores. [`publish`] writes a [`Ranking`] in every form, [`run_table`] is
//! the live table of `judge run`, [`preview`] is `--dry-run`, and [`handouts`] are the pages for
//! pupils. [`words`] turns the stored causes and notices into text for all of them.

mod charts;
mod earlier;
pub mod figures;
pub mod file_list;
pub mod handouts;
pub mod json;
pub mod notices;
pub mod page;
pub mod paper;
pub mod preview;
pub mod run_table;
mod side_by_side;
pub mod similar;
pub mod single_run;
mod sources;
pub mod spreadsheet;
mod table;
mod verdicts;
pub mod verification;
pub mod words;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use table::RankingTable;

use crate::console::{language, print, show, tell};
use crate::contest::ranking::{EntryResult, Ranking, Status};
use crate::contest::store::source_text;
use crate::files::{write_whole, write_whole_with};
use crate::message::{Lang, Message, counted};
use crate::similar::is_trivial;
use crate::text::{by_cause, printable};

const MAX_CHANGES_SHOWN: usize = 100;

/// Writes `ranking.json`, `ranking.csv`, `index.html` and the sources. If that replaces another ranking,
/// it returns the folder in which that one is kept.
///
/// If the user chose no language, only the page follows the locale, because scripts read the rest.
pub fn write(ranking: &Ranking, folder: &Path, lang: Option<Lang>) -> Result<Option<PathBuf>> {
    let table = spreadsheet::render(ranking, lang.unwrap_or_default())?;
    let kept = earlier::keep_if_different(folder, &table)?;
    if ranking.hides_data {
        earlier::hide_data(folder)?;
    }
    write_whole_with(&folder.join("ranking.json"), |file| json::write(ranking, file))?;
    write_whole(&folder.join("ranking.csv"), &table)?;
    sources::write(ranking, folder)?;
    page::write(ranking, folder, lang.unwrap_or_else(Lang::of_locale))?;
    Ok(kept)
}

/// Writes the ranking's files, and prints it.
pub fn publish(ranking: &Ranking, folder: &Path, lang: Option<Lang>) -> Result<()> {
    let kept = write(ranking, folder, lang)?;
    let table = RankingTable::new(ranking, language(), |name| name.into(), printable);
    print(&table.aligned())?;
    if let Some(kept) = kept {
        tell(&message!(
            "the earlier ranking is kept in {}",
            "上一次的成绩已保存在 {}",
            kept.display()
        ));
    }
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

/// The marks that changed since the last ranking, if any did.
pub fn changes(ranking: &Ranking) -> Option<Message> {
    let all = ranking.changes.as_ref().filter(|changes| !changes.is_empty())?;
    let mut lines = vec![message!(
        "{} changed since the earlier ranking:",
        "与上一次相比，有 {} 项得分发生了变化：",
        counted(all.len(), "mark")
    )];
    lines.extend(all.iter().take(MAX_CHANGES_SHOWN).map(words::describe_change));
    if all.len() > MAX_CHANGES_SHOWN {
        lines.push(message!("index.html lists the rest", "其余的见 index.html"));
    }
    Some(Message::joined(&lines, "\n  ", "\n  "))
}

/// One line that names the contestants who handed in the same text, unless that text is trivial.
pub fn identical_sources(ranking: &Ranking) -> Result<Option<Message>> {
    let mut alike: BTreeMap<(&String, &String), (&EntryResult, Vec<String>)> = BTreeMap::new();
    for contestant in ranking.contestants.iter().filter(|contestant| !contestant.is_reference) {
        for entry in contestant.entries.iter().filter(|entry| !entry.source_sha256.is_empty()) {
            let key = (&entry.task.name, &entry.source_sha256);
            alike
                .entry(key)
                .or_insert((entry, Vec::new()))
                .1
                .push(contestant.contestant_id.to_string());
        }
    }
    let mut groups = Vec::new();
    for (entry, ids) in alike.into_values().filter(|(_, ids)| ids.len() > 1) {
        if !is_trivial(&source_text(&entry.record_path)?, &entry.source) {
            let (task, ids) = (&entry.task.name, Message::list(&ids, 4));
            groups.push(message!("{task} ({ids})", "{task}（{ids}）").map(printable));
        }
    }
    Ok((!groups.is_empty()).then(|| {
        message!(
            "identical sources: {}; `judge similar` shows these and others that are alike",
            "有完全相同的代码：{}；可以用 `judge similar` 查看，并查找其他相似的代码",
            Message::list(&groups, 5)
        )
    }))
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
