//! `judge run`: one submission, as a live table or as JSON.

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::Serialize;

use super::choices::{DataChoice, Shared, TaskChoice};
use super::one_input;
use crate::console::{Finish, print, tell};
use crate::discover::{Entrants, sample_files};
use crate::explain::{Diagnosis, ExplainOptions, Finding, explain, quick_diagnosis};
use crate::judging::checks::{self, Results};
use crate::judging::source_rules::breaches;
use crate::judging::{
    CheckedTests, Judge, JudgeOptions, Rules, RunOptions, Scorecard, TestChoice, schedule,
};
use crate::notice::Notice;
use crate::problem::data::TestSet;
use crate::problem::{Problem, Task};
use crate::report::json::worded;
use crate::report::notices::{WordedNotice, for_json, tell_assumptions, tell_doubts};
use crate::report::run_table::{RunTable, print_cause, print_explanations};
use crate::report::words::{self, Explanation};
use crate::text::decode_name;

const JSON_FORMAT: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  judge run route.cpp
  judge run route.cpp --io file --std c++17 --points 18-20
  judge run route.cpp --explain
  judge run route.py --samples
  judge run sum.cpp --input mine.in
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
    data: DataChoice,
    #[command(flatten)]
    task: TaskChoice,
    /// Try only the samples
    #[arg(long, conflicts_with = "data")]
    samples: bool,
    /// Run it on this one input, which needs no answer, and show its output, time and memory
    #[arg(long, value_name = "FILE", conflicts_with_all = ["json", "points", "samples", "explain"])]
    input: Option<PathBuf>,
    /// Do not run points that can no longer earn marks
    #[arg(long)]
    skip_lost: bool,
    #[command(flatten)]
    explain: ExplainOptions,
    #[command(flatten)]
    options: JudgeOptions,
}

/// What `--json` prints. Its keys are released.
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
    notices: Vec<WordedNotice<'a>>,
}

impl Run {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        if let Some(input) = &self.input {
            return one_input::run(&self.judge_for_one_input(shared)?, &self.submission, input);
        }
        let (judge, tests, mut notices) = self.prepare(shared)?;
        let submission = judge.read_submission(&self.submission)?;
        let build = judge.build(&submission)?;
        let mut table = RunTable::new(&tests, &build);
        let shows_points = !self.json && build.program.is_some();
        if shows_points {
            table.print_heading(&judge)?;
        }
        let outcomes =
            schedule::judge_alone(&judge, &build, &tests, |id, outcomes, subtask_statuses| {
                if shows_points {
                    table.print_point(id, outcomes, subtask_statuses)
                } else {
                    Ok(())
                }
            })?;

        let card = Scorecard::new(&tests.subtasks, &outcomes).labelled(&tests.labels);
        let Task { name: task, limits, origin, .. } = &judge.task;
        let results =
            Results { task, limits: *limits, assumed: origin.assumed, cards: vec![&card] };
        notices.extend(checks::after_judging(&results));
        let name = decode_name(self.submission.file_name().unwrap_or_default());
        if !self.json {
            table.print_total(&card, &submission, &name)?;
        }
        let is_explained = self.explain.explain && !card.passed_everything();
        let findings = if is_explained {
            tell(&message!(
                "looking for the cause, for up to {} s",
                "正在分析失分原因，至多 {} 秒",
                self.explain.explain_seconds
            ));
            explain(&judge, &submission, &tests, &outcomes, self.explain.explain_seconds)
        } else {
            quick_diagnosis(&judge, &submission, &build, &tests, &outcomes)
        };
        let explanations = words::explanations(if is_explained { &findings } else { &[] }, &name);
        if self.json {
            let (language, compiler_message, rules) =
                (&build.language, &build.message, &judge.rules);
            let json = Json {
                format: JSON_FORMAT,
                card: &worded(&card, &findings),
                language,
                compiler_message,
                rules,
                explanations,
                notices: for_json(&notices),
            };
            print(&serde_json::to_string_pretty(&json)?)?;
        } else if is_explained {
            print_explanations(&explanations)?;
        } else if !card.passed_everything() {
            print_quick_causes(&findings)?;
        }
        for breach in breaches(&judge, &submission) {
            tell(&words::describe_breach(&breach));
        }
        tell_doubts(&notices);
        Ok(Finish::clean_if(card.passed_everything()))
    }

    /// The problem's rules hold if there is a problem, but its data is not needed.
    fn judge_for_one_input(&self, shared: &Shared) -> Result<Judge> {
        let is_named = !shared.problem.is_empty() || self.data.place().is_some();
        if !is_named && Problem::nearest_folder().is_none() {
            return Judge::alone(one_input::task_for(&self.submission)?, &self.options);
        }
        let list =
            self.data.tasks(shared, Entrants::One(&self.submission), self.options.limits())?;
        let (task, _) = list.pick(self.task.task.as_deref(), Some(&self.submission))?;
        Judge::alone(task, &self.options.or_rules_of(list.contest.as_ref())?)
    }

    /// Finds the task, builds its checker, and opens the tests that the user asked for.
    fn prepare(&self, shared: &Shared) -> Result<(Judge, TestSet, Vec<Notice>)> {
        let list =
            self.data.tasks(shared, Entrants::One(&self.submission), self.options.limits())?;
        let (task, mut notices) = list.pick(self.task.task.as_deref(), Some(&self.submission))?;
        tell_assumptions(&notices);
        let run_options = RunOptions { skips_lost: self.skip_lost, ..RunOptions::default() };
        let options = self.options.or_rules_of(list.contest.as_ref())?;
        let judge = Judge::for_task(task, &options, run_options, options.compiler()?)?;
        let samples = if self.samples { Some(sample_files(&judge.task)?) } else { None };
        let checked = judge.open_tests(TestChoice { samples, points: self.points.as_deref() });
        let CheckedTests { mut tests, notices: found } =
            checked.with_context(|| message!("the program is not judged", "程序未评测"))?;
        tests.order_by_subtask();
        tell_assumptions(&found);
        notices.extend(found);
        Ok((judge, tests, notices))
    }
}

/// Without `--explain`: prints the causes that no row of the table shows, and offers the search.
fn print_quick_causes(findings: &[Finding]) -> Result<()> {
    for finding in findings {
        if !matches!(finding.diagnosis, Diagnosis::Observed(_)) {
            print_cause(&words::describe_diagnosis(&finding.diagnosis))?;
        }
    }
    tell(&message!(
        "add --explain to look for the cause of the lost marks",
        "加上 --explain 可以分析失分的原因",
    ));
    Ok(())
}
