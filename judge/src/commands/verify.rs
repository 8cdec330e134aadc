//! `judge verify`: every program in `submissions/` against what it declares.

use anyhow::{Context, Result};
use rayon::prelude::*;

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{BOLD, Finish, Jobs, language, print, progress, show, tell, worded};
use crate::discover::{Entrants, Request, TaskList};
use crate::judging::tools::Validator;
use crate::judging::{CheckedTests, Judge, JudgeOptions, Outcomes, TestChoice, schedule};
use crate::message::{Lang, Message};
use crate::notice::Notice;
use crate::problem::data::TestSet;
use crate::problem::{ContestFile, Task};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::verification::{Findings, Row};
use crate::text::printable;
use crate::verify::catches;
use crate::verify::coverage::Coverage;
use crate::verify::declared::{self, Declared, Programs};
use crate::verify::inputs::invalid_points;
use crate::verify::margins::Margins;

const EXAMPLES: &str = "\
Examples:
  judge verify
  judge verify wrong/ hull.cpp --json";

/// Say whether the data is good: is it valid, does it reach its bounds, and do the programs in
/// submissions/ get what they declare?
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

impl Verify {
    pub fn execute(mut self, shared: &Shared) -> Result<Finish> {
        let mut problems = shared.problem.clone();
        // `judge verify exam` names a contest, as `judge contest exam` does.
        if let ([only], []) = (&self.filters[..], &problems[..])
            && let Some(folder) = ContestFile::folder_named_by(only.as_ref())
        {
            problems.push(folder);
            self.filters.clear();
        }
        let (data, limits) = (self.data.place(), self.options.limits());
        let list = Request { problems: &problems, data, entrants: Entrants::Unknown, limits }
            .find_tasks()?;
        self.options = self.options.or_limits_of(list.contest.as_ref())?;
        if self.task.task.is_none() && list.tasks.len() + list.left_out.len() > 1 {
            return self.verify_all(&list);
        }
        let (task, notices) = list.pick(self.task.task.as_deref(), None)?;
        let findings = self.verify(task, notices, true)?;
        if self.json {
            print(&serde_json::to_string_pretty(&findings)?)?;
        }
        Ok(Finish::clean_if(findings.is_clean()))
    }

    fn verify_all(&self, list: &TaskList) -> Result<Finish> {
        list.ensure_whole()?;
        let mut all = Vec::new();
        for Task { name, .. } in &list.tasks {
            if !self.json {
                let gap = if all.is_empty() { "" } else { "\n" };
                let shown = printable(name);
                show(&message!(
                    "{gap}{BOLD}task {shown}{BOLD:#}",
                    "{gap}{BOLD}题目 {shown}{BOLD:#}"
                ))?;
            }
            let (task, notices) = list.pick(Some(name), None)?;
            let findings = self.verify(task, notices, false);
            all.push(findings.with_context(|| message!("task {name}", "题目 {name}"))?);
        }
        require!(
            all.iter().any(|found| !found.submissions.is_empty() || found.invalid_points.is_some()),
            "found nothing to check: no task has a validator, or programs with declared results",
            "没有可以核对的内容：各题都没有输入校验，也没有声明了结果的程序"
        );
        if self.json {
            print(&serde_json::to_string_pretty(
                &serde_json::json!({ "format": 1, "tasks": all }),
            )?)?;
        }
        Ok(Finish::clean_if(all.iter().all(Findings::is_clean)))
    }

    /// Checks one task, and prints the result unless JSON is wanted.
    fn verify(&self, task: Task, mut notices: Vec<Notice>, is_alone: bool) -> Result<Findings> {
        tell_assumptions(&notices);
        let mut judge = Judge::alone(task, &self.options)?;
        judge.run_options.measures_slow_runs = true;
        let CheckedTests { tests, notices: found } = judge.open_tests(TestChoice::default())?;
        notices.extend(found);
        tests.digest()?;
        let invalid_points = self.jobs.run(|| validate(&judge, &tests)).unwrap_or_else(|error| {
            let cause = Message::of(&error);
            warn(&message!("the inputs are not validated: {cause}", "未能校验输入：{cause}"));
            None
        });
        let coverage = self.jobs.run(|| Coverage::of(&judge.task, &tests))?;

        let programs = declared::read(&judge.task, &tests.subtasks, &self.filters)?;
        for (name, cause) in &programs.passed_over {
            warn(&message!("{name} is passed over: {cause}", "已跳过 {name}：{cause}"));
        }
        // With an input format, there is something to say even before any program is written.
        match programs.ensure_some(&judge.task) {
            Err(error) if !is_alone || coverage.is_some() && self.filters.is_empty() => {
                warn(&Message::of(&error))
            }
            result => result?,
        }
        let Programs { declared: programs, passed_over } = programs;
        judge.compiler.precompile_for(
            programs.iter().map(|program| (&program.submission, judge.settings())),
        )?;
        let judged: Vec<Outcomes> = self.jobs.run(|| judge_all(&judge, &programs, &tests))?;

        let lang = if self.json { Lang::En } else { language() };
        let (mut submissions, mut margins) = (Vec::new(), Margins::default());
        for (program, outcomes) in programs.iter().zip(&judged) {
            margins.add(program, &judge.task, outcomes);
            submissions.push(Row::new(program, &tests, outcomes, lang));
        }
        let limit_ms = judge.rules.limits.time_ms;
        let findings = Findings {
            format: 1,
            name: judge.task.name.clone(),
            submissions,
            suggested_time_ms: margins.suggested_ms(limit_ms),
            margins,
            invalid_points,
            coverage,
            catches: catches::of(&programs, &judged),
            passed_over: passed_over.into_iter().map(|(name, _)| name).collect(),
        };
        if !self.json {
            show(&findings.text(&tests, limit_ms))?;
        }
        for warning in findings.margins.warnings() {
            tell(&warning);
        }
        tell_doubts(&notices);
        Ok(findings)
    }
}

fn warn(warning: &Message) {
    tell(&message!("warning: {warning}", "注意：{warning}"));
}

/// The invalid points, or `None` if the task has no validator.
fn validate(judge: &Judge, tests: &TestSet) -> Result<Option<Vec<(u32, Message)>>> {
    let Some(validator) = Validator::of_task(judge)? else { return Ok(None) };
    if let Some(warning) = validator.warning_if_lax() {
        warn(&warning);
    }
    invalid_points(&validator, tests).map(Some)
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
