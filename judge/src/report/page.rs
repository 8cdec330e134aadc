//! `index.html`. The templates escape every value.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use askama::Template;

use super::charts::{Bar, Statistics, pass_rates};
use super::figures;
use super::verdicts::Verdicts;
use super::words::Words;
use crate::contest::plan::PlannedTask;
use crate::contest::ranking::{EntryResult, Ranking, Standing, Status, max_score, ranks};
use crate::files::write_whole_with;
use crate::judging::{Marks, Verdict};
use crate::notice::Level;
use crate::problem::Subtask;

/// A browser stays quick with this many verdicts on a page. A larger contest keeps only its
/// ranking in `index.html`, and its verdicts in numbered parts.
const MAX_VERDICTS_A_PAGE: usize = 12_000;

#[derive(Template)]
#[template(path = "ranking.html")]
struct Page<'a> {
    words: Words,
    ranking: &'a Ranking,
    has_names: bool,
    has_groups: bool,
    days: &'a [&'a str],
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
    standing: &'a Standing,
    entry: &'a EntryResult,
}

pub fn write(ranking: &Ranking, folder: &Path, words: Words) -> Result<()> {
    let judged =
        ranking.contestants.iter().filter(|it| it.status == Status::Judged && !it.is_reference);
    let statistics = Statistics::of(judged.map(|standing| standing.score), ranking.max_score);
    let tasks: Vec<TaskSummary<'_>> =
        (0..ranking.tasks.len()).map(|task| TaskSummary::of(ranking, task)).collect();
    let count = ranking.contestants.len();
    let points: usize = tasks.iter().map(|task| task.pass_rates.len()).sum();
    let fitting = (MAX_VERDICTS_A_PAGE / points.max(1)).max(1);
    let index = Page {
        words,
        ranking,
        has_names: ranking.has_names(),
        has_groups: ranking.has_groups(),
        days: &ranking.days(),
        statistics: &statistics,
        tasks: &tasks,
        shown: 0..count,
        is_part: false,
        part_size: (count > fitting).then_some(fitting),
    };
    let mut parts = 0;
    for first in (0..count).step_by(fitting).filter(|_| count > fitting) {
        parts += 1;
        let part = Page {
            shown: first..count.min(first + fitting),
            is_part: true,
            part_size: None,
            ..index
        };
        part.save(&folder.join(part_name(parts)))?;
    }
    // Parts of an earlier, larger ranking would show stale results.
    (parts + 1..).map(|stale| fs::remove_file(folder.join(part_name(stale)))).find(Result::is_err);
    index.save(&folder.join("index.html"))
}

fn part_name(number: usize) -> String {
    format!("verdicts/part-{number}.html")
}

impl<'a> TaskSummary<'a> {
    fn of(ranking: &'a Ranking, index: usize) -> Self {
        let task = &ranking.tasks[index];
        let entries = ranking.contestants.iter().map(|standing| {
            Some(&standing.entries[index]).filter(|entry| standing.counts(entry.status))
        });
        let judged = entries.clone().flatten().filter(|entry| entry.status == Status::Judged);
        let judged: Vec<_> = judged.map(|entry| &entry.card).collect();
        let is_grouped = Subtask::are_groups(&task.subtasks);
        let columns = task
            .subtasks
            .iter()
            .flat_map(|it| it.points.iter().map(|id| (*id, is_grouped && *id == it.points[0])));
        let mut seen = BTreeSet::new();
        let columns: Vec<(u32, bool)> = columns.filter(|(id, _)| seen.insert(*id)).collect();
        Self {
            task,
            max_score: max_score(task),
            statistics: Statistics::of(judged.iter().map(|card| card.score), max_score(task)),
            pass_rates: pass_rates(columns.len(), &judged),
            ranks: ranks(entries.map(|entry| entry.map(|entry| entry.card.score)).collect()),
            columns,
        }
    }
}

impl Page<'_> {
    fn save(&self, path: &Path) -> Result<()> {
        write_whole_with(path, |file| Ok(self.write_into(file)?))
    }

    fn standings(&self) -> impl Iterator<Item = (usize, &Standing)> {
        self.shown.clone().map(|place| (place, &self.ranking.contestants[place]))
    }

    fn rows(&self, task: &usize) -> Vec<Row<'_>> {
        let rows = self.standings().map(|(place, standing)| Row {
            place,
            rank: self.tasks[*task].ranks[place],
            standing,
            entry: &standing.entries[*task],
        });
        let mut rows: Vec<Row<'_>> = rows.collect();
        rows.sort_by_key(|row| (row.rank.is_none(), row.rank));
        rows
    }

    fn notices(&self, level: Level) -> Vec<String> {
        let notices = self.ranking.notices().iter().filter(|it| it.level() == level);
        notices.map(|notice| self.words.notice(notice)).collect()
    }

    fn contestant_count(&self) -> usize {
        self.ranking.contestants.iter().filter(|standing| !standing.is_reference).count()
    }

    fn notes(&self, standing: &Standing) -> String {
        self.words.notes(self.ranking, standing, |entry| !figures::is_plain_dash(entry))
    }

    fn note(&self, row: &Row<'_>) -> String {
        match () {
            _ if self.ranking.has_one_task() => self.notes(row.standing),
            _ if figures::is_plain_dash(row.entry) => String::new(),
            _ => self.words.note(row.entry),
        }
    }

    fn legend(&self) -> String {
        let verdicts = <Verdict as clap::ValueEnum>::value_variants().iter();
        let mut all: Vec<String> =
            verdicts.map(|it| format!("{it} {}", self.words.verdict(*it))).collect();
        let mut entries = self.ranking.contestants.iter().flat_map(|standing| &standing.entries);
        if entries.any(|entry| !entry.card.skipped.is_empty()) {
            all.push(self.words.pick("a dot is a skipped point", "圆点表示已跳过").to_owned());
        }
        all.join(" · ")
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
fn shade(score: &Marks, most: &Marks) -> &'static str {
    match score {
        _ if score == most => "full",
        _ if *score == Marks::default() => "none",
        _ => "part",
    }
}
