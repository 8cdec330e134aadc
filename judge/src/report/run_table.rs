//! The table of `judge run`, which is printed as the points are judged.

use std::collections::BTreeSet;

use anyhow::Result;

use super::side_by_side;
use super::words::{Explanation, Words, say};
use crate::compile::{Build, Submission, telling_warnings};
use crate::console::{BAD, BOLD, GOOD, MIDDLING, print};
use crate::judging::{
    Judge, Marks, Outcome, Outcomes, Prospects, Scorecard, Verdict, earned_by_points,
};
use crate::message::Lang;
use crate::problem::Subtask;
use crate::problem::data::TestSet;
use crate::text::{pad, printable};

const MAX_WARNINGS: usize = 6;

pub struct RunTable<'a> {
    words: Words,
    tests: &'a TestSet,
    build: &'a Build,
    is_grouped: bool,
    /// The places of the next row's subtask, and of its point in that.
    next: (usize, usize),
    /// The points whose turn has come.
    settled: BTreeSet<u32>,
    has_shown_a_difference: bool,
}

impl<'a> RunTable<'a> {
    pub fn new(words: Words, tests: &'a TestSet, build: &'a Build) -> Self {
        let (next, settled, has_shown_a_difference) = Default::default();
        let is_grouped = Subtask::are_groups(&tests.subtasks);
        Self { words, tests, build, is_grouped, next, settled, has_shown_a_difference }
    }

    pub fn print_heading(&self, judge: &Judge) -> Result<()> {
        let (title, language) = (&judge.task.title, &self.build.language);
        print(&printable(&say!(
            self.words,
            "{title}: {language}, {}",
            "{title}：{language}，{}",
            self.words.rules(&judge.rules)
        )))
    }

    /// The rows that this point settles, since it may be in several subtasks. Each subtask has its
    /// heading before its first row and its score after its last.
    pub fn print_point(
        &mut self,
        id: u32,
        outcomes: &Outcomes,
        prospects: &Prospects<'_>,
    ) -> Result<()> {
        let (words, mut lines) = (self.words, Vec::new());
        self.settled.insert(id);
        while let (at, row) = self.next
            && let Some(subtask) = self.tests.subtasks.get(at)
            && let Some(&id) = self.settled.get(&subtask.points[row])
        {
            if self.is_grouped && row == 0 {
                let [name, terms] = [words.subtask(&subtask.name), words.subtask_terms(subtask)]
                    .map(|it| printable(&it));
                lines.push(format!("{BOLD}{name}{BOLD:#}{terms}"));
            }
            let outcome = outcomes.get(&id);
            let result =
                outcome.map_or(words.skipped().to_owned(), |outcome| self.result(id, outcome));
            lines.push(say!(words, "  point {id:>2}  {result}", "  测试点 {id:>2}  {result}"));
            if let Some(wrong) =
                outcome.filter(|it| it.verdict == Verdict::WA && !self.has_shown_a_difference)
            {
                self.has_shown_a_difference = true;
                lines.extend(
                    side_by_side::of_outcome(words, wrong)
                        .lines()
                        .map(|line| format!("            {line}")),
                );
            }
            self.next = if row + 1 < subtask.points.len() { (at, row + 1) } else { (at + 1, 0) };
            if self.is_grouped && self.next.1 == 0 {
                let earned =
                    earned_by_points(subtask, outcomes, !prospects.unmet_needs(at).is_empty());
                let score =
                    fraction(Marks::round(earned.iter().sum()), Marks::round(subtask.marks));
                lines.push(say!(words, "  score {score}", "  得分 {score}"));
            }
        }
        print(&lines.join("\n"))
    }

    fn result(&self, id: u32, outcome: &Outcome) -> String {
        let (words, Outcome { verdict, cpu_ms, memory_kib, share, .. }) = (self.words, outcome);
        let (style, mib) = (verdict.style(), *memory_kib as f64 / 1024.0);
        let name = match words.lang {
            Lang::En => format!("{verdict:<3}"),
            Lang::Zh => format!("{verdict:<3} {}", pad(words.verdict(*verdict), 10)),
        };
        let mut row = format!("{style}{name}{style:#} {cpu_ms:>5} ms {mib:>6.1} MiB  ");
        let label = self.tests.labels.get(&id).cloned().unwrap_or_default();
        row.extend((!label.file.is_empty()).then(|| format!("{}  ", label.file)));
        row.extend(share.map(|share| {
            say!(words, "{}% of its marks: ", "得到 {}% 的分数：", Marks::round(100.0 * share))
        }));
        row += &words.detail(outcome);
        row.extend(
            words.aim(&label).filter(|_| *verdict != Verdict::AC).map(|aim| format!("  [{aim}]")),
        );
        row.trim_end().to_owned()
    }

    /// Everything after the last row. `name` is the source's own.
    pub fn print_total(&self, card: &Scorecard, submission: &Submission, name: &str) -> Result<()> {
        let (words, message) = (self.words, &self.build.message);
        if self.build.program.is_none() {
            print(&format!("{BAD}CE{BAD:#}  {}\n{message}", words.verdict(Verdict::CE)))?;
        } else if !card.passed_everything() {
            card.subtasks
                .iter()
                .filter_map(|it| words.unmet_needs(it))
                .try_for_each(|line| print(&printable(&line)))?;
            let warnings = telling_warnings(message).take(MAX_WARNINGS);
            let warnings: String = warnings
                .map(|line| {
                    format!("\n  {}", line.replacen(&submission.file_name, &printable(name), 1))
                })
                .collect();
            if !warnings.is_empty() {
                print(&format!(
                    "\n{BOLD}{}{BOLD:#}{warnings}",
                    words.pick("the compiler warned", "编译器警告")
                ))?;
            }
        }
        print(&format!(
            "\n{BOLD}{}{BOLD:#}  {}",
            words.pick("total", "总分"),
            fraction(card.score, card.max_score)
        ))
    }

    /// A cause that no row shows.
    pub fn print_cause(&self, cause: &str) -> Result<()> {
        print(&format!(
            "\n{BOLD}{}{BOLD:#}  {}",
            self.words.pick("cause", "原因"),
            printable(cause)
        ))
    }

    pub fn print_explanations(&self, explanations: &[Explanation]) -> Result<()> {
        let mut lines = Vec::new();
        for (heading, explanations) in self.words.sections(explanations) {
            lines.push(format!("\n{BOLD}{heading}{BOLD:#}"));
            for explanation in explanations {
                lines.push(format!("  {}", self.words.headline(explanation)));
                lines.extend(explanation.source_line.iter().map(|line| format!("    | {line}")));
                for (caption, text) in self.words.exhibits(explanation) {
                    lines.push(format!("    {caption}"));
                    lines.extend(text.lines().map(|line| format!("      {line}")));
                }
            }
        }
        print(&lines.join("\n"))
    }
}

fn fraction(score: Marks, most: Marks) -> String {
    let style = match score {
        _ if score == most => GOOD,
        _ if score == Marks::default() => BAD,
        _ => MIDDLING,
    };
    format!("{style}{score}/{most}{style:#}")
}
