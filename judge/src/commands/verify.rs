//! `judge verify`: every program in `submissions/` against what it declares.

use std::path::PathBuf;

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::console::{BAD, BOLD, Finish, GOOD, note, print, progress};
use crate::judging::declared::{self, Declared};
use crate::judging::margins::Margins;
use crate::judging::{Judge, JudgeOptions, Scorecard, Verdict, schedule};
use crate::problem::data::TestSet;
use crate::sandbox::Secret;
use crate::text::pad;

const EXAMPLES: &str = "\
Examples:
  judge verify
  judge verify wrong/ hull.cpp --json";

/// Check every program in submissions/ against its declared result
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
    data: super::DataChoice,
    #[command(flatten)]
    task: super::TaskChoice,
    #[command(flatten)]
    jobs: super::Jobs,
    #[command(flatten)]
    options: JudgeOptions,
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    #[serde(flatten)]
    card: Scorecard,
    surprises: Vec<String>,
}

impl Verify {
    pub fn execute(self, problems: &[PathBuf]) -> Result<Finish> {
        let task = self.task.pick(problems, None)?;
        let judge = Judge::for_task(task, &self.options, self.options.compiler()?)?;
        let tests = self.data.tests(&judge.task)?;
        judge.sandbox().keep_secret(&tests.folder, Secret::Data)?;
        tests.digest()?;
        let programs = declared::read(&judge.task, &tests.subtasks, &self.filters)?;
        judge.compiler.precompile_for(
            programs.iter().map(|program| (&program.submission, judge.settings())),
        )?;
        let judged: Vec<_> = self.jobs.run(|| {
            let bar = progress("verifying", programs.len());
            let judged =
                programs.par_iter().with_max_len(1).map(|Declared { name, submission, .. }| {
                    let (_, outcomes) = schedule::judge_in_crowd(&judge, submission, &tests)
                        .with_context(|| name.clone())?;
                    bar.inc(1);
                    Ok(outcomes)
                });
            judged.collect()
        })?;
        let (mut rows, mut margins) = (Vec::new(), Margins::default());
        for (Declared { name, declaration, .. }, outcomes) in programs.iter().zip(&judged) {
            margins.add(name, declaration, &tests.subtasks, judge.rules.limits, outcomes);
            let surprises = declaration.surprises(&tests.subtasks, outcomes);
            rows.push(Row { name, card: Scorecard::new(&tests.subtasks, outcomes), surprises });
        }
        print(&match self.json {
            true => serde_json::to_string_pretty(
                &serde_json::json!({ "format": 1, "submissions": rows, "margins": margins }),
            )?,
            false => [vec![matrix(&rows, &tests)], margins.lines()].concat().join("\n"),
        })?;
        margins.warnings().iter().for_each(|warning| note(warning));
        Ok(Finish::clean_if(rows.iter().all(|row| row.surprises.is_empty())))
    }
}

fn matrix(rows: &[Row<'_>], tests: &TestSet) -> String {
    let width = rows.iter().map(|row| row.name.width()).max().unwrap_or(0);
    let ids: String = tests.points.iter().map(|point| format!("{:>4}", point.id)).collect();
    let mut lines = vec![format!("{BOLD}{}{ids}  score{BOLD:#}", pad("", width))];
    for Row { name, card, surprises } in rows {
        let cells = card.points.iter().map(|point| {
            let (verdict, style) = (point.outcome.verdict, point.outcome.verdict.style());
            if verdict == Verdict::AC {
                "   .".to_owned()
            } else {
                format!("{style}{verdict:>4}{style:#}")
            }
        });
        lines.push(format!("{}{} {:>6}", pad(name, width), cells.collect::<String>(), card.score));
        lines
            .extend(surprises.iter().map(|surprise| format!("  {BAD}surprise:{BAD:#} {surprise}")));
    }
    let surprising = rows.iter().filter(|row| !row.surprises.is_empty()).count();
    let style = if surprising == 0 { GOOD } else { BAD };
    lines.push(format!(
        "\n{style}{} of {} as declared{style:#} (a dot is AC)",
        rows.len() - surprising,
        rows.len()
    ));
    lines.join("\n")
}
