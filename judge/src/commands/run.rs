//! `judge run`: one submission, as a live table or as JSON.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Serialize;

use crate::console::{Finish, note, print};
use crate::judging::explain::{ExplainOptions, Explanation, explain};
use crate::judging::{Judge, JudgeOptions, Rules, Scorecard, schedule};
use crate::problem::data::TestSet;
use crate::report::run_table::{print_explanations, print_point, print_total};
use crate::sandbox::Secret;
use crate::text::{decode_name, printable};

const JSON_FORMAT: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  judge run route.cpp
  judge run route.cpp --io file --std c++17 --points 18-20
  judge run route.cpp --explain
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
    explain: ExplainOptions,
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    explanations: Vec<Explanation>,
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
        let name = decode_name(self.submission.file_name().unwrap_or_default());
        if !self.json {
            print_total(&card, &build, &submission, &name)?;
        }
        let mut explanations = Vec::new();
        if self.explain.explain && !card.passed_everything() {
            note(&format!("looking for the cause, for up to {} s", self.explain.explain_seconds));
            let found = explain(&judge, &submission, &tests, &outcomes, self.explain);
            explanations.extend(found.into_iter().map(|it| it.in_file(&name)));
        }
        if self.json {
            let (compiler_message, rules) = (&build.message, &judge.rules);
            let json = Json {
                format: JSON_FORMAT,
                card: &card,
                language,
                compiler_message,
                rules,
                explanations,
            };
            print(&serde_json::to_string_pretty(&json)?)?;
        } else if !explanations.is_empty() {
            print_explanations(&explanations)?;
        } else if !card.passed_everything() {
            note("add --explain to look for the cause of the lost marks");
        }
        Ok(Finish::clean_if(card.passed_everything()))
    }
}
