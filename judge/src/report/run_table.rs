//! The table of `judge run`, which is printed as the points are judged.

use std::collections::BTreeSet;

use anyhow::Result;

use super::side_by_side;
use super::words::{self, Explanation};
use crate::compile::{Build, Submission, telling_warnings};
use crate::console::{BAD, BOLD, GOOD, MIDDLING, print, show};
use crate::judging::{
    Judge, Marks, Outcome, Outcomes, Scorecard, SubtaskStatuses, Verdict, earned_by_points,
};
use crate::message::Message;
use crate::problem::Subtask;
use crate::problem::data::TestSet;
use crate::text::{pad, printable};

const MAX_WARNINGS: usize = 6;

/// Rows are grouped by subtask, and a point that is in two subtasks has two rows but runs once. So
/// the table keeps its place, and after each point prints every row that is now known.
pub struct RunTable<'a> {
    tests: &'a TestSet,
    build: &'a Build,
    is_grouped: bool,
    /// The subtask of the next row, by its index.
    next_subtask: usize,
    /// The index of the next row within that subtask.
    next_row: usize,
    /// The points that have been judged or skipped.
    settled: BTreeSet<u32>,
    /// Only the first wrong answer is shown beside the right one.
    has_shown_a_difference: bool,
}

impl<'a> RunTable<'a> {
    pub fn new(tests: &'a TestSet, build: &'a Build) -> Self {
        Self {
            tests,
            build,
            is_grouped: Subtask::are_groups(&tests.subtasks),
            next_subtask: 0,
            next_row: 0,
            settled: BTreeSet::new(),
            has_shown_a_difference: false,
        }
    }

    pub fn print_heading(&self, judge: &Judge) -> Result<()> {
        let (title, language) = (&judge.task.title, &self.build.language);
        let rules = words::describe_rules(&judge.rules);
        show(
            &message!("{title}: {language}, {rules}", "{title}：{language}，{rules}")
                .map(printable),
        )
    }

    /// Prints the rows that are known now that point `id` is. Each subtask has its heading before
    /// its first row, and its score after its last.
    pub fn print_point(
        &mut self,
        id: u32,
        outcomes: &Outcomes,
        subtask_statuses: &SubtaskStatuses<'_>,
    ) -> Result<()> {
        let mut lines = Vec::new();
        self.settled.insert(id);
        while let Some(subtask) = self.tests.subtasks.get(self.next_subtask)
            && let Some(&id) = self.settled.get(&subtask.points[self.next_row])
        {
            if self.is_grouped && self.next_row == 0 {
                let name = words::subtask_heading(&subtask.name).map(printable);
                let terms = words::subtask_terms(subtask).map(printable);
                lines.push(message!("{BOLD}{name}{BOLD:#}{terms}", "{BOLD}{name}{BOLD:#}{terms}"));
            }
            self.add_row(id, outcomes.get(&id), &mut lines);
            self.next_row += 1;
            if self.next_row == subtask.points.len() {
                if self.is_grouped {
                    let is_blocked = !subtask_statuses.unmet_needs(self.next_subtask).is_empty();
                    let earned = earned_by_points(subtask, outcomes, is_blocked).iter().sum();
                    let score = fraction(Marks::round(earned), Marks::round(subtask.marks));
                    lines.push(message!("  score {score}", "  得分 {score}"));
                }
                self.next_subtask += 1;
                self.next_row = 0;
            }
        }
        show(&Message::lines(&lines))
    }

    fn add_row(&mut self, id: u32, outcome: Option<&Outcome>, lines: &mut Vec<Message>) {
        let result = match outcome {
            Some(outcome) => self.result(id, outcome),
            None => message!("skipped", "已跳过"),
        };
        lines.push(message!("  point {id:>2}  {result}", "  测试点 {id:>2}  {result}"));
        if let Some(outcome) = outcome
            && outcome.verdict == Verdict::WA
            && !self.has_shown_a_difference
        {
            self.has_shown_a_difference = true;
            let difference = side_by_side::of_outcome(outcome);
            if !difference.is_empty() {
                lines.push(indented(&difference, 12));
            }
        }
    }

    /// `WA      3 ms    1.2 MiB  line 1: expected "3", got "4"  [aimed at: overflow]`
    fn result(&self, id: u32, outcome: &Outcome) -> Message {
        let Outcome { verdict, cpu_ms, memory_kib, share, .. } = outcome;
        let (style, mib) = (verdict.style(), *memory_kib as f64 / 1024.0);
        let name = words::verdict_name(*verdict).map(|name| pad(name, 10));
        let mut parts = vec![
            message!("{style}{verdict:<3}{style:#}", "{style}{verdict:<3} {name}{style:#}"),
            format!(" {cpu_ms:>5} ms {mib:>6.1} MiB  ").into(),
        ];
        let label = self.tests.labels.get(&id).cloned().unwrap_or_default();
        if !label.file.is_empty() {
            parts.push(format!("{}  ", label.file).into());
        }
        if let Some(share) = share {
            let percent = Marks::round(100.0 * share);
            parts.push(message!("{percent}% of its marks: ", "得到 {percent}% 的分数："));
        }
        parts.push(words::detail(outcome));
        if *verdict != Verdict::AC
            && let Some(aim) = words::describe_aim(&label)
        {
            parts.push(message!("  [{aim}]", "  [{aim}]"));
        }
        Message::joined(&parts, "", "").map(|row| row.trim_end().to_owned())
    }

    /// Everything after the last row. `name` is the source's file name as the user knows it.
    pub fn print_total(&self, card: &Scorecard, submission: &Submission, name: &str) -> Result<()> {
        if self.build.program.is_none() {
            show(&message!("{BAD}CE{BAD:#}  compile error", "{BAD}CE{BAD:#}  编译错误"))?;
            print(&self.build.message)?;
        } else if !card.passed_everything() {
            for unmet in card.subtasks.iter().filter_map(words::describe_unmet_needs) {
                show(&unmet.map(printable))?;
            }
            self.print_warnings(&submission.file_name, &printable(name))?;
        }
        let total = fraction(card.score, card.max_score);
        show(&message!("\n{BOLD}total{BOLD:#}  {total}", "\n{BOLD}总分{BOLD:#}  {total}"))
    }

    /// The compiler saw the source as `compiled_name`, which means nothing to the user.
    fn print_warnings(&self, compiled_name: &str, name: &str) -> Result<()> {
        let warnings: Vec<_> = telling_warnings(&self.build.message).take(MAX_WARNINGS).collect();
        if !warnings.is_empty() {
            show(&message!("\n{BOLD}the compiler warned{BOLD:#}", "\n{BOLD}编译器警告{BOLD:#}"))?;
        }
        for warning in warnings {
            print(&format!("  {}", warning.replacen(compiled_name, name, 1)))?;
        }
        Ok(())
    }
}

/// Prints a cause that no row shows.
pub fn print_cause(cause: &Message) -> Result<()> {
    let cause = cause.map(printable);
    show(&message!("\n{BOLD}cause{BOLD:#}  {cause}", "\n{BOLD}原因{BOLD:#}  {cause}"))
}

/// Prints what `--explain` found.
pub fn print_explanations(explanations: &[Explanation]) -> Result<()> {
    let mut lines = Vec::new();
    for (heading, explanations) in words::sections(explanations) {
        lines.push(heading.map(|heading| format!("\n{BOLD}{heading}{BOLD:#}")));
        for explanation in explanations {
            lines.push(indented(&explanation.headline(), 2));
            if let Some(line) = &explanation.source_line {
                lines.push(format!("    | {line}").into());
            }
            for (caption, text) in explanation.exhibits() {
                lines.extend([indented(&caption, 4), indented(&text, 6)]);
            }
        }
    }
    show(&Message::lines(&lines))
}

fn indented(text: &Message, spaces: usize) -> Message {
    let indent = " ".repeat(spaces);
    text.map(|text| {
        text.lines().map(|line| format!("{indent}{line}")).collect::<Vec<_>>().join("\n")
    })
}

/// `40/100`, in a colour for full marks, some or none.
fn fraction(score: Marks, max_score: Marks) -> String {
    let style = if score == max_score {
        GOOD
    } else if score == Marks::default() {
        BAD
    } else {
        MIDDLING
    };
    format!("{style}{score}/{max_score}{style:#}")
}
