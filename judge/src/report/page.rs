//! `index.html`, the ranking as a page.
//!
//! A [`Page`] fills `templates/ranking.html`, with a [`TaskSummary`] for each task. The templates
//! escape every value, and their messages display in the language that the page is saved in.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::charts::{Bar, Statistics, pass_rates};
use super::verdicts::Verdicts;
use super::words;
use super::{earlier, figures, sources};
use crate::contest::plan::PlannedTask;
use crate::contest::ranking::{EntryResult, RankedContestant, Ranking, Status, max_score, ranks};
use crate::files::write_whole_with;
use crate::judging::{Marks, Verdict};
use crate::message::{Lang, Message, counted};
use crate::notice::Level;
use crate::problem::Subtask;

/// A browser stays quick with this many verdicts on a page. A larger contest keeps only its
/// ranking in `index.html`, and its verdicts in numbered parts.
const MAX_VERDICTS_A_PAGE: usize = 12_000;

#[derive(Template)]
#[template(path = "ranking.html")]
struct Page<'a> {
    lang: Lang,
    ranking: &'a Ranking,
    has_names: bool,
    has_groups: bool,
    days: &'a [&'a str],
    /// The page of each kept ranking, or its table if it has no page.
    earlier: &'a [String],
    statistics: &'a Statistics,
    tasks: &'a [TaskSummary<'a>],
    /// The contestants on this page, by their place in the ranking.
    shown: Range<usize>,
    is_part: bool,
    /// Where the verdicts are in parts, how many contestants each part holds.
    part_size: Option<usize>,
}

struct TaskSummary<'a> {
    task: &'a PlannedTask,
    max_score: Marks,
    statistics: Statistics,
    pass_rates: Vec<Bar>,
    /// Each contestant's rank in this task alone.
    ranks: Vec<Option<usize>>,
    /// Each point, and whether a subtask begins with it.
    columns: Vec<(u32, bool)>,
}

/// One contestant's result in one task.
struct Row<'a> {
    place: usize,
    rank: Option<usize>,
    contestant: &'a RankedContestant,
    entry: &'a EntryResult,
}

pub fn write(ranking: &Ranking, folder: &Path, lang: Lang) -> Result<()> {
    let judged = ranking
        .contestants
        .iter()
        .filter(|contestant| contestant.status == Status::Judged && !contestant.is_reference);
    let statistics = Statistics::of(judged.map(|contestant| contestant.score), ranking.max_score);
    let tasks: Vec<TaskSummary<'_>> =
        (0..ranking.tasks.len()).map(|task| TaskSummary::of(ranking, task)).collect();
    let count = ranking.contestants.len();
    let points: usize = tasks.iter().map(|task| task.pass_rates.len()).sum();
    let fitting = (MAX_VERDICTS_A_PAGE / points.max(1)).max(1);
    let index = Page {
        lang,
        ranking,
        has_names: ranking.has_names(),
        has_groups: ranking.has_groups(),
        days: &ranking.days(),
        earlier: &earlier_rankings(folder),
        statistics: &statistics,
        tasks: &tasks,
        shown: 0..count,
        is_part: false,
        part_size: (count > fitting).then_some(fitting),
    };
    let part_count = if count > fitting { count.div_ceil(fitting) } else { 0 };
    for number in 1..=part_count {
        let shown = (number - 1) * fitting..count.min(number * fitting);
        let part = Page { shown, is_part: true, part_size: None, ..index };
        part.save(&folder.join(part_name(number)))?;
    }
    // Parts of an earlier, larger ranking would show stale results.
    let mut stale = part_count + 1;
    while fs::remove_file(folder.join(part_name(stale))).is_ok() {
        stale += 1;
    }
    index.save(&folder.join("index.html"))
}

fn earlier_rankings(folder: &Path) -> Vec<String> {
    let mut links = Vec::new();
    for place in earlier::kept(folder) {
        let files = ["index.html", "marks.csv"].map(|name| format!("{place}/{name}"));
        links.extend(files.into_iter().find(|file| folder.join(file).is_file()));
    }
    links
}

fn part_name(number: usize) -> String {
    format!("verdicts/part-{number}.html")
}

impl<'a> TaskSummary<'a> {
    fn of(ranking: &'a Ranking, index: usize) -> Self {
        let task = &ranking.tasks[index];
        let entries = ranking.contestants.iter().map(|contestant| {
            Some(&contestant.entries[index]).filter(|entry| contestant.counts(entry.status))
        });
        let judged = entries.clone().flatten().filter(|entry| entry.status == Status::Judged);
        let statistics = Statistics::of(judged.clone().map(|entry| entry.score), max_score(task));
        let judged: Vec<_> = judged.map(|entry| &entry.card).collect();
        let is_grouped = Subtask::are_groups(&task.subtasks);
        let (mut columns, mut seen) = (Vec::new(), BTreeSet::new());
        for subtask in &task.subtasks {
            for &id in &subtask.points {
                if seen.insert(id) {
                    columns.push((id, is_grouped && id == subtask.points[0]));
                }
            }
        }
        Self {
            task,
            max_score: max_score(task),
            statistics,
            pass_rates: pass_rates(columns.len(), &judged),
            ranks: ranks(entries.map(|entry| entry.map(|entry| entry.score)).collect()),
            columns,
        }
    }
}

impl Page<'_> {
    fn save(&self, path: &Path) -> Result<()> {
        write_whole_with(path, |file| Ok(self.lang.applied(|| self.write_into(file))?))
    }

    fn contestants(&self) -> impl Iterator<Item = (usize, &RankedContestant)> {
        self.shown.clone().map(|place| (place, &self.ranking.contestants[place]))
    }

    fn rows(&self, task: &usize) -> Vec<Row<'_>> {
        let rows = self.contestants().map(|(place, contestant)| Row {
            place,
            rank: self.tasks[*task].ranks[place],
            contestant,
            entry: &contestant.entries[*task],
        });
        let mut rows: Vec<Row<'_>> = rows.collect();
        rows.sort_by_key(|row| (row.rank.is_none(), row.rank));
        rows
    }

    fn notices(&self, level: Level) -> Vec<Message> {
        let notices = self.ranking.notices().iter().filter(|notice| notice.level() == level);
        notices.map(words::describe_notice).collect()
    }

    fn contestant_count(&self) -> usize {
        self.ranking.contestants.iter().filter(|contestant| !contestant.is_reference).count()
    }

    fn notes(&self, contestant: &RankedContestant) -> Message {
        words::contestant_note(self.ranking, contestant, |entry| !figures::is_plain_dash(entry))
    }

    fn note(&self, row: &Row<'_>) -> Message {
        if self.ranking.has_one_task() {
            self.notes(row.contestant)
        } else if figures::is_plain_dash(row.entry) {
            Message::default()
        } else {
            words::entry_note(row.entry)
        }
    }

    fn source_link(&self, entry: &EntryResult) -> Option<String> {
        let up = if self.is_part { "../" } else { "" };
        sources::link(entry).map(|link| format!("{up}{link}"))
    }

    /// Those who lost marks in a task, and have not yet handed in a correction with full marks.
    fn not_corrected(&self, task: &usize) -> Vec<String> {
        let mut names = Vec::new();
        for contestant in self.ranking.contestants.iter().filter(|own| !own.is_reference) {
            let entry = &contestant.entries[*task];
            if entry.corrected_score() < entry.card.max_score {
                let name = format!("{} {}", contestant.contestant_id, contestant.name);
                names.push(match entry.correction {
                    Some(best) => format!("{} ({best})", name.trim_end()),
                    None => name.trim_end().to_owned(),
                });
            }
        }
        names
    }

    /// What the short codes in the grid of verdicts mean.
    fn legend(&self) -> Message {
        let mut items = Vec::new();
        for &code in <Verdict as clap::ValueEnum>::value_variants() {
            items.push(words::verdict_name(code).map(|name| format!("{code} {name}")));
        }
        let mut entries =
            self.ranking.contestants.iter().flat_map(|contestant| &contestant.entries);
        if entries.any(|entry| !entry.card.skipped.is_empty()) {
            items.push(message!("a dot is a skipped point", "圆点表示已跳过"));
        }
        Message::joined(&items, " · ", " · ")
    }

    /// Keeps the IDs of one task's elements apart from another's.
    fn suffix(&self, task: &usize) -> String {
        if self.ranking.has_one_task() { String::new() } else { format!("-task-{}", task + 1) }
    }

    fn link(&self, place: &usize, task: &usize) -> String {
        let page = self.part_size.map_or(String::new(), |size| part_name(place / size + 1));
        format!("{page}#contestant-{}{}", place + 1, self.suffix(task))
    }
}

/// The class that colours a score.
fn shade(score: &Marks, max_score: &Marks) -> &'static str {
    if score == max_score {
        "full"
    } else if *score == Marks::default() {
        "none"
    } else {
        "part"
    }
}
