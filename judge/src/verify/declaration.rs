//! The results that a program in `submissions/` declares for itself.
//!
//! A comment near the top reads `expect: 1-2=AC 3-4=WA|RE *=AC|TLE`, where `*` is every other
//! subtask. Each point must get AC or a listed verdict; where AC is not listed, one must fail.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow};
use clap::ValueEnum;

use crate::judging::{Outcome, Verdict};
use crate::message::Message;
use crate::problem::Subtask;

const MARKER: &str = "expect:";
const HEADER_LINES: usize = 10;

/// The verdicts allowed in each subtask, in the problem's order.
pub struct Declaration(Vec<Vec<Verdict>>);

impl Declaration {
    pub fn parse(source: &str, subtasks: &[Subtask]) -> Result<Self> {
        let mut header = (1..).zip(source.lines().take(HEADER_LINES));
        let (number, (_, list)) = header
            .find_map(|(number, line)| Some((number, line.split_once(MARKER)?)))
            .with_context(|| {
                message!(
                    "its first {HEADER_LINES} lines have no `{MARKER}` comment",
                    "前 {HEADER_LINES} 行中没有 `{MARKER}` 注释"
                )
            })?;
        Self::parse_list(list, subtasks)
            .with_context(|| message!("line {number}", "第 {number} 行"))
    }

    fn parse_list(list: &str, subtasks: &[Subtask]) -> Result<Self> {
        let mut declared: BTreeMap<&str, Vec<Verdict>> = BTreeMap::new();
        for item in list.split_whitespace() {
            let (name, verdicts) = item.split_once('=').with_context(|| {
                message!("{item:?} is not SUBTASK=VERDICT", "{item:?} 不是“子任务=结果”的形式")
            })?;
            require!(
                name == "*" || subtasks.iter().any(|subtask| subtask.name == name),
                "there is no subtask {name}",
                "没有子任务 {name}"
            );
            let parse = |word: &str| {
                Verdict::from_str(word, false).map_err(|_| {
                    anyhow!(message!("{word:?} is no verdict", "{word:?} 不是评测结果"))
                })
            };
            let verdicts = verdicts.split('|').map(parse).collect::<Result<_>>()?;
            require!(
                declared.insert(name, verdicts).is_none(),
                "subtask {name} is declared twice",
                "子任务 {name} 声明了两次"
            );
        }
        let allowed = subtasks.iter().map(|Subtask { name, .. }| {
            let verdicts = declared.get(name.as_str()).or(declared.get("*"));
            verdicts.cloned().with_context(|| {
                message!("nothing is declared for subtask {name}", "没有声明子任务 {name} 的结果")
            })
        });
        allowed.collect::<Result<_>>().map(Self)
    }

    /// A declaration that allows any verdict.
    pub fn open(subtasks: &[Subtask]) -> Self {
        Self(vec![Verdict::value_variants().to_vec(); subtasks.len()])
    }

    pub fn allowed(&self) -> &[Vec<Verdict>] {
        &self.0
    }

    pub fn allows_a_wrong_answer(&self) -> bool {
        self.0
            .iter()
            .flatten()
            .any(|verdict| matches!(verdict, Verdict::WA | Verdict::RE | Verdict::CE))
    }

    /// Whether some subtask is declared without AC.
    pub fn promises_a_failure(&self) -> bool {
        self.0.iter().any(|allowed| !allowed.contains(&Verdict::AC))
    }

    /// Each way in which the outcomes contradict it.
    pub fn surprises(
        &self,
        subtasks: &[Subtask],
        outcomes: &BTreeMap<u32, Outcome>,
    ) -> Vec<Message> {
        let mut surprises = Vec::new();
        for (subtask, allowed) in subtasks.iter().zip(&self.0) {
            let declared = allowed.iter().map(Verdict::to_string).collect::<Vec<_>>().join("|");
            let results = subtask.points.iter().map(|id| (id, &outcomes[id]));
            let failures: Vec<_> =
                results.filter(|(_, outcome)| outcome.verdict != Verdict::AC).collect();
            if failures.is_empty() && !allowed.contains(&Verdict::AC) {
                surprises.push(message!(
                    "subtask {} is declared {declared}, but passed",
                    "子任务 {} 声明为 {declared}，实际却通过了",
                    subtask.name
                ));
            }
            for (id, Outcome { verdict, detail, .. }) in failures {
                if !allowed.contains(verdict) {
                    surprises.push(message!(
                        "point {id} is declared {declared}, but got {verdict}: {detail}",
                        "测试点 {id} 声明为 {declared}，实际是 {verdict}：{detail}"
                    ));
                }
            }
        }
        surprises
    }
}
