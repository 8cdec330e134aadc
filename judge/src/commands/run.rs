//! `judge run`: one submission, as a live table or as JSON.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Serialize;

use crate::console::{BAD, BOLD, Finish, GOOD, MIDDLING, print};
use crate::judging::{Judge, JudgeOptions, Marks, Outcome, Rules, Scorecard, Verdict, schedule};
use crate::problem::data::TestSet;
use crate::problem::{Scoring, Subtask};
use crate::sandbox::Secret;
use crate::text::printable;

const JSON_FORMAT: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  judge run route.cpp
  judge run route.cpp --io file --std c++17 --points 18-20
  judge run route.py --samples
  judge run ./a.out --data downloads/route --json";

/// Judge one source file, script or executable
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// The file to judge; write ./-x.cpp for a name that starts with a dash
    submission: PathBuf,
    /// Print one JSON object instead of the table
    #[arg(long)]
    json: bool,
    /// Judge only these points, such as 1-4,9
    #[arg(long, value_name = "LIST")]
    points: Option<String>,
    #[command(flatten)]
    data: super::DataChoice,
    #[command(flatten)]
    task: super::TaskChoice,
    /// Try only the samples
    #[arg(long, conflicts_with = "data")]
    samples: bool,
    #[command(flatten)]
    options: JudgeOptions,
}

#[derive(Serialize)]
struct Json<'a> {
    format: u32,
    #[serde(flatten)]
    card: &'a Scorecard,
    language: &'a str,
    compiler_message: &'a str,
    rules: &'a Rules,
}

impl Run {
    pub fn execute(self, problems: &[PathBuf]) -> Result<Finish> {
        let task = self.task.pick(problems, Some(&self.submission))?;
        let judge = Judge::for_task(task, &self.options, self.options.compiler()?)?;
        let mut tests = match self.samples {
            true => TestSet::samples(&judge.task)?,
            false => self.data.tests(&judge.task)?,
        };
        self.points.iter().try_for_each(|list| tests.select(list))?;
        tests.order_by_subtask();
        judge.sandbox().keep_secret(&tests.folder, Secret::Data)?;
        let submission = judge.read_submission(&self.submission)?;
        let build = judge.build(&submission)?;
        judge.ensure_checker_builds().context("the program is not judged")?;
        let language = &build.language;

        let shows_points = !self.json && build.program.is_some();
        if shows_points {
            print(&printable(&format!(
                "{}: {language}, {}",
                judge.task.title,
                judge.rules.summary()
            )))?;
        }
        let mut outcomes = BTreeMap::new();
        schedule::judge_alone(&judge, &build, &tests, |id, outcome| {
            outcomes.insert(id, outcome);
            if shows_points { print_point(id, &tests, &outcomes) } else { Ok(()) }
        })?;

        let card = Scorecard::new(&tests.subtasks, &outcomes).labelled(&tests.labels);
        if self.json {
            let json = Json {
                format: JSON_FORMAT,
                card: &card,
                language,
                compiler_message: &build.message,
                rules: &judge.rules,
            };
            print(&serde_json::to_string_pretty(&json)?)?;
        } else {
            if build.program.is_none() {
                print(&format!("{BAD}CE{BAD:#}  compile error\n{}", build.message))?;
            }
            for subtask in
                card.subtasks.iter().filter(|it| !it.unmet_needs.is_empty() && shows_points)
            {
                print(&printable(&format!(
                    "subtask {} scores 0, as it needs full marks in {}",
                    subtask.name,
                    subtask.unmet_needs.join(", ")
                )))?;
            }
            print(&format!("\n{BOLD}total{BOLD:#}  {}", fraction(card.score, card.max_score)))?;
        }
        Ok(Finish::clean_if(card.passed_everything()))
    }
}

/// One row, with its subtask's heading before the first and its score after the last.
fn print_point(id: u32, tests: &TestSet, outcomes: &BTreeMap<u32, Outcome>) -> Result<()> {
    let Some(at) = tests.subtasks.iter().position(|subtask| subtask.points.contains(&id)) else {
        return Ok(());
    };
    let subtask = &tests.subtasks[at];
    // Where each point is a subtask of its own, headings would only repeat the rows.
    let is_grouped = tests.subtasks.iter().any(|it| {
        it.points.len() > 1 || it.name != it.points[0].to_string() || !it.limits.is_empty()
    });
    let Outcome { verdict, cpu_ms, memory_kib, detail, diff, share, .. } = &outcomes[&id];
    let mut lines = Vec::new();
    if is_grouped && subtask.points.first() == Some(&id) {
        lines.push(format!("{BOLD}subtask {}{BOLD:#}{}", printable(&subtask.name), terms(subtask)));
    }
    let (style, mib) = (verdict.style(), *memory_kib as f64 / 1024.0);
    let mut row =
        format!("  point {id:>2}  {style}{verdict:<3}{style:#} {cpu_ms:>5} ms {mib:>6.1} MiB  ");
    let label = tests.labels.get(&id).cloned().unwrap_or_default();
    row.extend((!label.file.is_empty()).then(|| format!("{}  ", label.file)));
    row.extend(share.map(|share| format!("{}% of its marks: ", Marks::round(100.0 * share))));
    row += detail;
    lines.push(row.trim_end().to_owned());
    if outcomes.values().filter(|outcome| outcome.verdict == Verdict::WA).count() == 1 {
        lines.extend(diff.lines().map(|line| format!("            {line}")));
    }
    if is_grouped && subtask.points.last() == Some(&id) {
        let scored = &Scorecard::new(&tests.subtasks[..=at], outcomes).subtasks[at];
        lines.push(format!("  score {}", fraction(scored.score, scored.max_score)));
    }
    print(&lines.join("\n"))
}

/// What is special about a subtask, in brackets.
fn terms(subtask: &Subtask) -> String {
    let mut terms = Vec::new();
    terms.extend((subtask.rule == Scoring::Min).then(|| "all or nothing".to_owned()));
    terms.extend(subtask.limits.time_ms.map(|limit| format!("{limit} ms")));
    terms.extend(subtask.limits.memory_mib.map(|limit| format!("{limit} MiB")));
    terms.extend(
        (!subtask.needs.is_empty()).then(|| format!("needs {}", subtask.needs.join(" and "))),
    );
    if terms.is_empty() { String::new() } else { printable(&format!(" ({})", terms.join(", "))) }
}

fn fraction(score: Marks, most: Marks) -> String {
    let style = match score {
        _ if score == most => GOOD,
        _ if score == Marks::default() => BAD,
        _ => MIDDLING,
    };
    format!("{style}{score}/{most}{style:#}")
}
