//! The results that a program in `submissions/` declares for itself.
//!
//! A comment near the top reads `expect:` and then any of these:
//!
//! | item | meaning |
//! |---|---|
//! | `30`, `<=30` | its total score, or a bound on that |
//! | `small=WA\|RE` | the verdicts of a subtask, by its name |
//! | `7=TLE`, `7-9=TLE` | the verdicts of some points, whatever their subtask declares |
//! | `*=AC\|TLE` | the verdicts of every other subtask |
//!
//! Each point must get AC or a listed verdict. Where AC is not listed, one of the points must fail.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow};
use clap::ValueEnum;

use super::expectation::Expectation;
use crate::judging::{Marks, Outcome, Outcomes, Scorecard, Verdict};
use crate::message::Message;
use crate::problem::{Subtask, list_points, parse_points};

const MARKER: &str = "expect:";
const HEADER_LINES: usize = 10;

pub struct Declaration {
    /// The verdicts allowed in each subtask, in the problem's order.
    by_subtask: Vec<Vec<Verdict>>,
    /// Points that are declared apart from their subtasks.
    by_points: Vec<(Vec<u32>, Vec<Verdict>)>,
    /// Conditions on the total score.
    scores: Vec<Expectation>,
    full_marks: Marks,
}

impl Declaration {
    pub fn is_in(source: &str) -> bool {
        source.lines().take(HEADER_LINES).any(|line| line.contains(MARKER))
    }

    pub fn parse(source: &str, subtasks: &[Subtask]) -> Result<Self> {
        let mut header = (1..).zip(source.lines().take(HEADER_LINES));
        let (number, (_, list)) = header
            .find_map(|(number, line)| Some((number, line.split_once(MARKER)?)))
            .with_context(|| {
                message!(
                    "its first {HEADER_LINES} lines have no `{MARKER}` comment, such as `// expect: 30` or `// expect: *=AC`",
                    "前 {HEADER_LINES} 行中没有 `{MARKER}` 注释，如 `// expect: 30` 或 `// expect: *=AC`"
                )
            })?;
        Self::parse_list(list, subtasks)
            .with_context(|| message!("line {number}", "第 {number} 行"))
    }

    fn parse_list(list: &str, subtasks: &[Subtask]) -> Result<Self> {
        let mut by_name: BTreeMap<String, Vec<Verdict>> = BTreeMap::new();
        let (mut by_points, mut scores) = (Vec::new(), Vec::new());
        for item in items(list) {
            let Some((name, verdicts)) = item.split_once('=').filter(|(name, _)| !is_sign(name))
            else {
                scores.push(Expectation::parse(&item).map_err(|_| {
                    message!(
                        "{item:?} is not SUBTASK=VERDICT, nor a score such as 30 or <=30",
                        "{item:?} 既不是“子任务=结果”的形式，也不是 30、<=30 这样的得分"
                    )
                })?);
                continue;
            };
            let verdicts = verdicts.split('|').map(parse_verdict).collect::<Result<_>>()?;
            if name == "*" || subtasks.iter().any(|subtask| subtask.name == name) {
                require!(
                    by_name.insert(name.to_owned(), verdicts).is_none(),
                    "subtask {name} is declared twice",
                    "子任务 {name} 声明了两次"
                );
            } else {
                by_points.push((points_named(name, subtasks)?, verdicts));
            }
        }
        // A list of subtasks alone must be whole, so that a new subtask is not forgotten.
        let may_leave_open = !scores.is_empty() || !by_points.is_empty();
        let mut declaration = Self { by_points, ..Self::of_scores(scores, subtasks) };
        for (Subtask { name, .. }, allowed) in subtasks.iter().zip(&mut declaration.by_subtask) {
            match by_name.get(name).or(by_name.get("*")) {
                Some(verdicts) => allowed.clone_from(verdicts),
                None if may_leave_open => {}
                None => {
                    fail!("nothing is declared for subtask {name}", "没有声明子任务 {name} 的结果")
                }
            }
        }
        Ok(declaration)
    }

    /// Allows any verdicts that give such a score.
    pub fn of_scores(scores: Vec<Expectation>, subtasks: &[Subtask]) -> Self {
        let full_marks = Marks::round(subtasks.iter().map(|subtask| subtask.marks).sum());
        let is_right = scores.iter().any(|score| score.needs_at_least(full_marks));
        let for_marks = if is_right { &[Verdict::AC] } else { Verdict::value_variants() };
        // A subtask that is worth nothing may be failed with full marks.
        let by_subtask = subtasks.iter().map(|subtask| {
            if subtask.marks > 0.0 { for_marks } else { Verdict::value_variants() }.to_vec()
        });
        Self { by_subtask: by_subtask.collect(), by_points: Vec::new(), scores, full_marks }
    }

    /// The verdicts allowed in each subtask. `None` if that is not all there is to know.
    pub fn by_subtask(&self) -> Option<&[Vec<Verdict>]> {
        self.by_points.is_empty().then_some(&self.by_subtask)
    }

    fn all_verdict_lists(&self) -> impl Iterator<Item = &Vec<Verdict>> {
        self.by_subtask.iter().chain(self.by_points.iter().map(|(_, allowed)| allowed))
    }

    /// Whether it is declared to be right, though perhaps too slow or too large on some machines.
    pub fn is_right(&self) -> bool {
        let is_wrong =
            |verdict: &Verdict| matches!(verdict, Verdict::WA | Verdict::RE | Verdict::CE);
        let needs_full_marks =
            self.scores.iter().any(|score| score.needs_at_least(self.full_marks));
        !self.promises_a_failure()
            && (needs_full_marks || !self.all_verdict_lists().flatten().any(is_wrong))
    }

    /// Whether a program that passes every point would contradict it.
    pub fn promises_a_failure(&self) -> bool {
        self.promises_a_lower_score()
            || self.all_verdict_lists().any(|allowed| !allowed.contains(&Verdict::AC))
    }

    pub fn promises_a_lower_score(&self) -> bool {
        self.scores.iter().any(|score| score.surprise(self.full_marks).is_some())
    }

    /// Each subtask and each list of points, with its name and the verdicts that it may get.
    pub fn groups<'a>(
        &'a self,
        subtasks: &'a [Subtask],
    ) -> Vec<(Message, &'a [u32], &'a [Verdict])> {
        let mut groups = Vec::new();
        for (Subtask { name, points, .. }, allowed) in subtasks.iter().zip(&self.by_subtask) {
            groups.push((message!("subtask {name}", "子任务 {name}"), &points[..], &allowed[..]));
        }
        for (points, allowed) in &self.by_points {
            let name = message!("point {}", "测试点 {}", list_points(points));
            groups.push((name, &points[..], &allowed[..]));
        }
        groups
    }

    /// Each way in which the outcomes contradict it.
    pub fn surprises(&self, subtasks: &[Subtask], outcomes: &Outcomes) -> Vec<Message> {
        let mut surprises = Vec::new();
        for (index, (name, points, allowed)) in self.groups(subtasks).into_iter().enumerate() {
            let declared = allowed.iter().map(Verdict::to_string).collect::<Vec<_>>().join("|");
            let failed: Vec<&u32> =
                points.iter().filter(|id| outcomes[id].verdict != Verdict::AC).collect();
            if failed.is_empty() && !allowed.contains(&Verdict::AC) {
                surprises.push(message!(
                    "{name} is declared {declared}, but passed",
                    "{name} 声明为 {declared}，实际却通过了"
                ));
            }
            for id in failed {
                let Outcome { verdict, detail, .. } = &outcomes[id];
                let is_declared_apart = index < subtasks.len()
                    && self.by_points.iter().any(|(points, _)| points.contains(id));
                if !allowed.contains(verdict) && !is_declared_apart {
                    surprises.push(message!(
                        "point {id} is declared {declared}, but got {verdict}: {detail}",
                        "测试点 {id} 声明为 {declared}，实际是 {verdict}：{detail}"
                    ));
                }
            }
        }
        let score = Scorecard::new(subtasks, outcomes).score;
        surprises.extend(self.scores.iter().filter_map(|declared| declared.surprise(score)));
        surprises
    }
}

/// The words of a list. `<= 30` is one item, and the end of a comment such as `*/` is none.
fn items(list: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for word in list.split_whitespace().take_while(|word| !["*/", "*)", "}"].contains(word)) {
        match items.last_mut() {
            Some(last) if is_sign(last) => *last += word,
            _ => items.push(word.to_owned()),
        }
    }
    items
}

fn is_sign(text: &str) -> bool {
    text.chars().all(|sign| "<>=!".contains(sign))
}

fn parse_verdict(word: &str) -> Result<Verdict> {
    Verdict::from_str(word, false)
        .map_err(|_| anyhow!(message!("{word:?} is no verdict", "{word:?} 不是评测结果")))
}

/// Reads `7-9`. `#7` is point 7 even where a subtask is called `7`.
fn points_named(name: &str, subtasks: &[Subtask]) -> Result<Vec<u32>> {
    let list = name.trim_start_matches('#');
    require!(
        list.starts_with(|sign: char| sign.is_ascii_digit()),
        "there is no subtask {name}",
        "没有子任务 {name}"
    );
    Ok(parse_points(list, Subtask::point_count(subtasks) as u32)?)
}
