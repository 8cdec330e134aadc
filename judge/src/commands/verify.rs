//! `judge verify`: every program in `submissions/` against what it declares.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{
    BAD, BOLD, Finish, GOOD, Jobs, language, print, progress, show, tell, worded,
};
use crate::discover::{Entrants, Request, TaskList};
use crate::judging::tools::Validator;
use crate::judging::{
    CheckedTests, Judge, JudgeOptions, Outcome, Outcomes, Scorecard, TestChoice, Verdict, schedule,
};
use crate::message::{Lang, Message};
use crate::notice::Notice;
use crate::problem::data::TestSet;
use crate::problem::{ContestFile, Task};
use crate::report::json;
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::report::words;
use crate::text::{pad, printable};
use crate::verify::catches::{self, Catches};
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

/// One program's results, and each way in which they differ from what it declares.
#[derive(Serialize)]
struct Row {
    name: String,
    #[serde(flatten)]
    card: Scorecard,
    surprises: Vec<String>,
}

/// All that is found about one task. It is also the JSON.
#[derive(Serialize)]
struct Findings {
    format: u32,
    name: String,
    submissions: Vec<Row>,
    margins: Margins,
    suggested_time_ms: Option<u64>,
    /// `None` if the inputs were not validated.
    #[serde(serialize_with = "in_english")]
    invalid_points: Option<Vec<(u32, Message)>>,
    coverage: Option<Coverage>,
    catches: Catches,
    passed_over: Vec<String>,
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

impl Row {
    fn new(program: &Declared, tests: &TestSet, outcomes: &Outcomes, lang: Lang) -> Self {
        let surprises = program.declaration.surprises(&tests.subtasks, &in_words(outcomes, lang));
        Self {
            name: program.name.clone(),
            card: json::worded(&Scorecard::new(&tests.subtasks, outcomes), &[]),
            surprises: surprises.iter().map(|surprise| surprise.text(lang).to_owned()).collect(),
        }
    }
}

impl Findings {
    fn is_clean(&self) -> bool {
        self.invalid_points.as_ref().is_none_or(Vec::is_empty)
            && self.submissions.iter().all(|row| row.surprises.is_empty())
    }

    fn text(&self, tests: &TestSet, limit_ms: u64) -> Message {
        let mut of_data = validation(self.invalid_points.as_deref(), tests);
        of_data.extend(self.coverage.iter().flat_map(Coverage::lines));
        let mut paragraphs = Vec::new();
        if !self.submissions.is_empty() {
            paragraphs.push(matrix(&self.submissions, tests));
        }
        for lines in [catches::lines(&self.catches), self.margins.lines(limit_ms), of_data] {
            if !lines.is_empty() {
                paragraphs.push(Message::lines(&lines));
            }
        }
        Message::joined(&paragraphs, "\n\n", "\n\n")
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

fn in_english<S: Serializer>(
    points: &Option<Vec<(u32, Message)>>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let by_point: Option<BTreeMap<u32, &str>> =
        points.as_ref().map(|points| points.iter().map(|(id, said)| (*id, &*said.en)).collect());
    by_point.serialize(serializer)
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
fn matrix(rows: &[Row], tests: &TestSet) -> Message {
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
