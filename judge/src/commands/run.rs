//! `judge run`: one submission, as a live table or as JSON.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;

use crate::console::{BAD, BOLD, Finish, GOOD, MIDDLING, print};
use crate::judging::{Judge, JudgeOptions, Marks, Outcome, Rules, Scorecard, Verdict, schedule};
use crate::problem::data::TestSet;
use crate::problem::{Problem, Scoring, Subtask};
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
    /// Use this folder of .in files with .ans or .out files
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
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
    pub fn execute(self, problem: &Problem) -> Result<Finish> {
        let judge = Judge::new(problem, &self.options)?;
        let mut tests = match self.samples {
            true => TestSet::samples(problem)?,
            false => super::tests_for(problem, self.data.as_deref())?,
        };
        self.points.iter().try_for_each(|list| tests.select(list))?;
        tests.order_by_subtask();
        judge.sandbox().keep_secret(&tests.folder)?;
        let submission = judge.read_submission(&self.submission)?;
        let build = judge.build(&submission)?;
        let language = &submission.language.name;

        let shows_points = !self.json && build.program.is_some();
        if shows_points {
            let (title, limits) = (printable(&problem.title), problem.limits);
            print(&format!(
                "{title}: {}, {} ms, {} MiB",
                printable(language),
                limits.time_ms,
                limits.memory_mib
            ))?;
        }
        let mut outcomes = BTreeMap::new();
        schedule::judge_alone(&judge, &build, &tests, |id, outcome| {
            outcomes.insert(id, outcome);
            if shows_points { print_point(id, &tests.subtasks, &outcomes) } else { Ok(()) }
        })?;

        let card = Scorecard::new(&tests.subtasks, &outcomes);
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
            print(&format!("\n{BOLD}total{BOLD:#}  {}", fraction(card.score, card.max_score)))?;
        }
        Ok(Finish::clean_if(card.passed_everything()))
    }
}

/// One row, with its subtask's heading before the first and its score after the last.
fn print_point(id: u32, subtasks: &[Subtask], outcomes: &BTreeMap<u32, Outcome>) -> Result<()> {
    let Some(subtask) = subtasks.iter().find(|subtask| subtask.points.contains(&id)) else {
        return Ok(());
    };
    let Outcome { verdict, cpu_ms, memory_kib, detail, diff, .. } = &outcomes[&id];
    let mut lines = Vec::new();
    if subtask.points.first() == Some(&id) {
        let rule = if subtask.rule == Scoring::Min { " (all or nothing)" } else { "" };
        lines.push(format!("{BOLD}subtask {}{BOLD:#}{rule}", printable(&subtask.name)));
    }
    let (style, mib) = (verdict.style(), *memory_kib as f64 / 1024.0);
    let row = format!(
        "  point {id:>2}  {style}{verdict:<3}{style:#} {cpu_ms:>5} ms {mib:>6.1} MiB  {detail}"
    );
    lines.push(row.trim_end().to_owned());
    if outcomes.values().filter(|outcome| outcome.verdict == Verdict::WA).count() == 1 {
        lines.extend(diff.lines().map(|line| format!("            {line}")));
    }
    if subtask.points.last() == Some(&id) {
        let card = Scorecard::new(std::slice::from_ref(subtask), outcomes);
        lines.push(format!("  score {}", fraction(card.score, card.max_score)));
    }
    print(&lines.join("\n"))
}

fn fraction(score: Marks, most: Marks) -> String {
    let style = match score {
        _ if score == most => GOOD,
        _ if score == Marks::default() => BAD,
        _ => MIDDLING,
    };
    format!("{style}{score}/{most}{style:#}")
}
