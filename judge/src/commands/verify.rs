//! `judge verify`: every program in `submissions/` against what it declares.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{BAD, BOLD, Finish, GOOD, Jobs, print, progress, show, tell, worded};
use crate::discover::Entrants;
use crate::judging::{
    CheckedTests, Judge, JudgeOptions, Outcome, Outcomes, Scorecard, TestChoice, Verdict, schedule,
};
use crate::message::{Lang, Message};
use crate::problem::data::TestSet;
use crate::report::json;
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::words;
use crate::text::pad;
use crate::verify::declared::{self, Declared};
use crate::verify::inputs::invalid_points;
use crate::verify::margins::Margins;

const EXAMPLES: &str = "\
Examples:
  judge verify
  judge verify wrong/ hull.cpp --json";

/// Validate the inputs, and check every program in submissions/ against its declared result
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    /// Check only the programs whose path contains one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Print one JSON object instead of the matrix
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    data: DataChoice,
    #[command(flatten)]
    task: TaskChoice,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

/// One program's results, and each way in which they differ from what it declares.
#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    #[serde(flatten)]
    card: Scorecard,
    surprises: Vec<String>,
}

impl Verify {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let list = self.data.tasks(shared, Entrants::Unknown, self.options.limits())?;
        let (task, mut notices) = list.pick(self.task.task.as_deref(), None)?;
        tell_assumptions(&notices);
        let judge = Judge::alone(task, &self.options)?;
        let CheckedTests { tests, notices: found } = judge.open_tests(TestChoice::default())?;
        notices.extend(found);
        tests.digest()?;
        let invalid = self.jobs.run(|| invalid_points(&judge, &tests)).unwrap_or_else(|error| {
            let cause = Message::of(&error);
            tell(&message!(
                "warning: the inputs are not validated: {cause}",
                "注意：未能校验输入：{cause}"
            ));
            None
        });
        let validation = Message::lines(&validation(invalid.as_deref(), &tests));
        let programs = declared::read(&judge.task, &tests.subtasks, &self.filters)?;
        judge.compiler.precompile_for(
            programs.iter().map(|program| (&program.submission, judge.settings())),
        )?;
        let judged: Vec<Outcomes> = self.jobs.run(|| judge_all(&judge, &programs, &tests))?;
        let lang = if self.json { Lang::En } else { shared.lang.unwrap_or_default() };
        let (mut rows, mut margins) = (Vec::new(), Margins::default());
        for (program, outcomes) in programs.iter().zip(&judged) {
            let Declared { name, declaration, .. } = program;
            margins.add(name, declaration, &tests.subtasks, judge.rules.limits, outcomes);
            let card = Scorecard::new(&tests.subtasks, outcomes);
            let surprises = program.surprises(&tests.subtasks, &in_words(outcomes, lang));
            let surprises =
                surprises.iter().map(|surprise| surprise.text(lang).to_owned()).collect();
            let card = json::worded(&card, &[]);
            rows.push(Row { name, card, surprises });
        }
        if self.json {
            let invalid_points: Option<BTreeMap<u32, &str>> = invalid
                .as_ref()
                .map(|points| points.iter().map(|(id, said)| (*id, &*said.en)).collect());
            print(&serde_json::to_string_pretty(&serde_json::json!({
                "format": 1,
                "submissions": rows,
                "margins": margins,
                "invalid_points": invalid_points,
            }))?)?;
        } else {
            let mut parts =
                vec![matrix(&rows, &tests), Message::lines(&margins.lines()), validation];
            parts.retain(|part| !part.is_empty());
            show(&Message::lines(&parts))?;
        }
        for warning in margins.warnings() {
            tell(&warning);
        }
        tell_doubts(&notices);
        let is_valid = invalid.is_none_or(|points| points.is_empty());
        Ok(Finish::clean_if(is_valid && rows.iter().all(|row| row.surprises.is_empty())))
    }
}

fn judge_all(judge: &Judge, programs: &[Declared], tests: &TestSet) -> Result<Vec<Outcomes>> {
    let bar = progress(worded(&message!("verifying", "正在核对")), programs.len());
    programs
        .par_iter()
        .with_max_len(1)
        .map(|Declared { name, submission, .. }| {
            let outcomes = schedule::judge_in_parallel(judge, submission, tests)
                .and_then(schedule::Judged::all_outcomes)
                .with_context(|| name.clone())?;
            bar.inc(1);
            Ok(outcomes)
        })
        .collect()
}

/// What the validator found. `invalid` is `None` if the task has no validator.
fn validation(invalid: Option<&[(u32, Message)]>, tests: &TestSet) -> Vec<Message> {
    let Some(invalid) = invalid else { return Vec::new() };
    if invalid.is_empty() {
        return vec![match tests.points.len() {
            1 => message!("the validator accepts the only input", "唯一的输入通过了校验"),
            count => message!(
                "the validator accepts all {count} inputs",
                "全部 {count} 个输入都通过了校验"
            ),
        }];
    }
    let mut lines = Vec::new();
    for (id, objection) in invalid {
        lines.push(message!(
            "{BAD}point {id} is invalid:{BAD:#} {objection}",
            "{BAD}测试点 {id} 的输入不合法：{BAD:#}{objection}"
        ));
    }
    lines
}

/// Fills in each outcome's `detail`, which a surprise quotes.
fn in_words(outcomes: &Outcomes, lang: Lang) -> Outcomes {
    let detailed = |outcome: &Outcome| Outcome {
        detail: words::detail(outcome).text(lang).to_owned(),
        ..outcome.clone()
    };
    outcomes.iter().map(|(id, outcome)| (*id, detailed(outcome))).collect()
}

/// A row for each program and a column for each point, with any surprises below their row.
fn matrix(rows: &[Row<'_>], tests: &TestSet) -> Message {
    let width = rows.iter().map(|row| row.name.width()).max().unwrap_or(0);
    let ids: String = tests.points.iter().map(|point| format!("{:>4}", point.id)).collect();
    let mut lines = vec![message!(
        "{BOLD}{}{ids}  score{BOLD:#}",
        "{BOLD}{}{ids}   得分{BOLD:#}",
        pad("", width)
    )];
    for Row { name, card, surprises } in rows {
        let cells = card.points.iter().map(|point| {
            let (verdict, style) = (point.outcome.verdict, point.outcome.verdict.style());
            if verdict == Verdict::AC {
                "   .".to_owned()
            } else {
                format!("{style}{verdict:>4}{style:#}")
            }
        });
        lines.push(
            format!("{}{} {:>6}", pad(name, width), cells.collect::<String>(), card.score).into(),
        );
        lines.extend(surprises.iter().map(|surprise| {
            message!("  {BAD}surprise:{BAD:#} {surprise}", "  {BAD}与声明不符：{BAD:#}{surprise}")
        }));
    }
    let surprising = rows.iter().filter(|row| !row.surprises.is_empty()).count();
    let style = if surprising == 0 { GOOD } else { BAD };
    lines.push(message!(
        "\n{style}{} of {} as declared{style:#} (a dot is AC)",
        "\n{style}{} 份与声明相符，共 {} 份{style:#}（圆点表示 AC）",
        rows.len() - surprising,
        rows.len()
    ));
    Message::lines(&lines)
}
