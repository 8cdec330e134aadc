//! Hydro's `config.yaml`, alone or within a whole problem.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use crate::files::{own_name, read_start};
use crate::formats::foreign::{self, text};
use crate::formats::online::{self, Case, Draft, Rule, whole_shares};
use crate::formats::site::Site;
use crate::formats::task_list::TaskList;
use crate::notice::Instead;
use crate::problem::{
    CheckerSource, Comparison, Grader, Mode, OwnLimits, Protocol, TaskKind, WrittenFor, file_name,
    is_header,
};
use crate::text::decode;

const USUAL_LIMITS: OwnLimits = OwnLimits { time_ms: Some(1000), memory_mib: Some(256) };
const WITHOUT_BEARING: [&str; 4] = ["detail", "langs", "validator", "score"];

#[derive(Default, Deserialize)]
#[serde(default)]
struct Config {
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(rename = "subType")]
    sub_kind: Option<String>,
    time: Value,
    memory: Value,
    filename: Value,
    checker_type: Option<String>,
    checker: Value,
    interactor: Value,
    user_extra_files: Option<Vec<String>>,
    judge_extra_files: Option<Vec<String>>,
    subtasks: Option<Vec<Part>>,
    cases: Option<Vec<Part>>,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

/// A subtask, or a case.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
struct Part {
    id: Option<u64>,
    score: Option<f64>,
    time: Value,
    memory: Value,
    #[serde(rename = "type")]
    rule: Option<String>,
    #[serde(rename = "if")]
    needs: Option<Vec<u64>>,
    cases: Option<Vec<Part>>,
    input: Value,
    output: Value,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

pub fn data(site: Site<'_>) -> Result<TaskList> {
    online::read(site, |draft| fill(draft, draft.yaml()?))
}

/// `problem.yaml` has the title, and `testdata/` the rest.
pub fn problem(site: Site<'_>) -> Result<TaskList> {
    let config =
        ["yaml", "yml"].iter().find_map(|it| site.folder.at(&format!("testdata/config.{it}")));
    let path = &site.settings.path;
    let about: BTreeMap<String, Value> = foreign::parse_yaml(&foreign::read_text(path)?, path)?;
    online::read(Site { settings: config.unwrap_or(site.settings), ..site }, |draft| {
        draft.task.title = about.get("title").map(text).unwrap_or_default();
        draft.claimed.push(site.folder.path.join("additional_file"));
        draft.claimed.extend(config.map(|it| it.path.clone()));
        fill(draft, if config.is_some() { draft.yaml()? } else { Config::default() })
    })
}

fn fill(draft: &mut Draft<'_>, mut config: Config) -> Result<()> {
    let kind = config.kind.take().unwrap_or("default".to_owned());
    let limits = limits(draft, &config.time, &config.memory, USUAL_LIMITS)?;
    draft.set_limits(limits);
    let filename = text(&config.filename);
    match kind.as_str() {
        _ if config.others.get("multi_pass").is_some_and(|it| it.as_u64() > Some(1)) => {
            return Err(draft.unsupported("multi_pass"));
        }
        "interactive" => {
            draft.task.interactor = Some(source(draft, &config.interactor, Protocol::Testlib)?);
        }
        "default" if filename.is_empty() => {}
        "default" => draft.use_files(&format!("{filename}.in"), &format!("{filename}.out"))?,
        "submit_answer" if config.sub_kind.as_deref() == Some("multi") => {}
        _ => return Err(draft.unsupported(&format!("type: {kind}"))),
    }
    if kind != "interactive" {
        comparison(draft, &config)?;
    }
    extra_files(draft, &config)?;
    for key in config.others.keys().filter(|it| !WITHOUT_BEARING.contains(&it.as_str())) {
        draft.not_applied(key, Instead::Nothing);
    }
    let subtasks = match (config.cases, config.subtasks.unwrap_or_default()) {
        (Some(cases), _) if !cases.is_empty() => {
            vec![Part { cases: Some(cases), rule: Some("sum".to_owned()), ..Part::default() }]
        }
        (_, listed) if listed.iter().any(|it| it.cases.iter().flatten().next().is_some()) => listed,
        (_, listed) => found_by_name(draft, listed)?,
    };
    let ids = add_subtasks(draft, subtasks, limits)?;
    if kind == "submit_answer" {
        let name = |(test, id): (&crate::problem::TestFiles, u64)| {
            let name = match filename.as_str() {
                "" => decode(&read_start(&test.input, 256)?),
                pattern => pattern.replace('#', &id.to_string()),
            };
            Ok(vec![file_name(&name)?])
        };
        let names = draft.groups.tests.iter().zip(ids).map(name).collect::<Result<_>>()?;
        draft.task.kind = TaskKind::AnswersOnly(names);
    }
    Ok(())
}

fn limits(draft: &Draft<'_>, time: &Value, memory: &Value, outer: OwnLimits) -> Result<OwnLimits> {
    let read = |value: &Value, parse: fn(&str, f64) -> Result<u64, _>| {
        let given = Some(text(value)).filter(|it| !it.is_empty() && it != "0");
        given.map(|it| parse(&it, 1.0).map_err(|cause| draft.fault(&it, cause))).transpose()
    };
    Ok(OwnLimits {
        time_ms: read(time, foreign::time_ms)?.or(outer.time_ms),
        memory_mib: read(memory, foreign::memory_mib)?.or(outer.memory_mib),
    })
}

/// A name, or a table with one.
fn file_of(named: &Value) -> String {
    text(named.get("file").unwrap_or(named))
}

fn source(draft: &Draft<'_>, named: &Value, protocol: Protocol) -> Result<CheckerSource> {
    if named.is_null() {
        let cause =
            message!("it names no `checker` or `interactor`", "没有指定 `checker` 或 `interactor`");
        return Err(draft.fault("type", cause));
    }
    Ok(CheckerSource::new(draft.file(&file_of(named))?, protocol, WrittenFor::Hydro))
}

fn comparison(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    let Some(kind) = config.checker_type.as_deref() else { return Ok(()) };
    let name = file_of(&config.checker);
    if kind != "default" || name.is_empty() {
        draft.pass_over_other_checkers()?;
    }
    let checker = |protocol| source(draft, &config.checker, protocol).map(Comparison::Checker);
    draft.task.comparison = match kind {
        "default" => Comparison::BuiltIn(Mode::Lines),
        "strict" => Comparison::BuiltIn(Mode::ExactLines),
        "testlib" if !name.is_empty() && !name.contains('.') => {
            return draft.use_stock_checker(&name);
        }
        "testlib" => checker(Protocol::Testlib)?,
        "lemon" => checker(Protocol::Lemon)?,
        "syzoj" => checker(Protocol::Syzoj)?,
        "kattis" => checker(Protocol::Kattis)?,
        _ => return Err(draft.unsupported(&format!("checker_type: {kind}"))),
    };
    Ok(())
}

/// A `compile.sh` is never run. What it is there to link is linked in our own way.
fn extra_files(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    let of_users = config.user_extra_files.as_deref().unwrap_or_default();
    let (has_script, mut grader) =
        (of_users.iter().any(|it| it == "compile.sh"), Grader::default());
    for name in of_users {
        let is_source = [".cpp", ".cc"].iter().any(|it| name.ends_with(it));
        if is_header(name) || is_source && has_script {
            let path = draft.file(name)?;
            grader.add(own_name(&path), path);
        } else {
            draft.not_applied(
                name,
                if name == "compile.sh" { Instead::UsualFlags } else { Instead::Nothing },
            );
        }
    }
    if grader.files().next().is_some() {
        draft.task.link_with(grader);
    }
    for name in config.judge_extra_files.iter().flatten().filter(|it| !is_header(it)) {
        draft.not_applied(name, Instead::Nothing);
    }
    Ok(())
}

/// `X2-3.in` joins subtask 2, whose worst case decides. Any other test joins the sum of subtask 1.
fn found_by_name(draft: &Draft<'_>, listed: Vec<Part>) -> Result<Vec<Part>> {
    let mut subtasks: BTreeMap<u64, Part> =
        listed.into_iter().filter_map(|it| Some((it.id?, it))).collect();
    for pair in draft.pairs()? {
        let is_digit = |c: char| c.is_ascii_digit();
        let start = pair.input.stem().trim_end_matches(is_digit).strip_suffix(['-', '_']);
        let id: Option<u64> =
            start.and_then(|it| it[it.trim_end_matches(is_digit).len()..].parse().ok());
        let rule = Some(if id.is_some() { "min" } else { "sum" }.to_owned());
        let id = id.unwrap_or(1);
        let subtask = subtasks.entry(id).or_insert(Part { id: Some(id), rule, ..Part::default() });
        let (input, output) = (pair.input.name().into(), pair.answer.map(|it| it.name()).into());
        subtask.cases.get_or_insert_default().push(Part { input, output, ..Part::default() });
    }
    Ok(subtasks.into_values().collect())
}

/// As Hydro has them: by id where all have one, and with the marks that each comes to.
fn in_order(mut parts: Vec<Part>, marks: f64) -> Vec<(u64, f64, Part)> {
    if parts.iter().all(|it| it.id.is_some()) {
        parts.sort_by_key(|it| it.id);
    }
    let given: Vec<Option<f64>> = parts.iter().map(|it| it.score.filter(|it| *it != 0.0)).collect();
    let all = (1..).zip(whole_shares(marks, &given)).zip(parts);
    all.map(|((place, marks), part)| (part.id.unwrap_or(place), marks, part)).collect()
}

/// Returns each new point's id among its subtask's cases.
fn add_subtasks(
    draft: &mut Draft<'_>,
    subtasks: Vec<Part>,
    of_task: OwnLimits,
) -> Result<Vec<u64>> {
    // These run nothing there, so they fail only with what they need.
    let mut idle: BTreeMap<u64, Vec<String>> = BTreeMap::new();
    let mut ids = Vec::new();
    for (id, marks, mut subtask) in in_order(subtasks, 100.0) {
        let cases = in_order(subtask.cases.take().unwrap_or_default(), marks);
        let own_marks = cases.iter().filter_map(|(.., it)| it.score).filter(|it| *it != 0.0);
        let rule = match subtask.rule.as_deref().unwrap_or("min") {
            "sum" => Rule::Sum,
            "min" => Rule::Worst(own_marks.fold(marks, f64::min)),
            "max" => {
                if cases.len() > 1 {
                    draft.not_applied("type: max", Instead::WorstPoint);
                }
                Rule::Worst(marks)
            }
            other => {
                let cause = message!(
                    "a subtask's type is sum, min or max",
                    "子任务的 type 须是 sum、min 或 max"
                );
                return Err(draft.fault(other, cause));
            }
        };
        let needed = |id: &u64| idle.get(id).cloned().unwrap_or_else(|| vec![id.to_string()]);
        let needs: Vec<String> = subtask.needs.iter().flatten().flat_map(needed).collect();
        idle.extend((rule == Rule::Worst(0.0)).then(|| (id, needs.clone())));
        let group = draft.groups.add(id, rule, needs);
        let of_subtask = limits(draft, &subtask.time, &subtask.memory, of_task)?;
        for (id, marks, case) in cases {
            let limits = limits(draft, &case.time, &case.memory, of_subtask)?;
            let answer = Some(text(&case.output)).filter(|it| !it.is_empty() && it != "/dev/null");
            draft.add_case(group, &text(&case.input), answer.as_deref(), Case { marks, limits })?;
            ids.resize(draft.groups.tests.len(), id);
            for key in subtask.others.keys().chain(case.others.keys()) {
                draft.not_applied(key, Instead::Nothing);
            }
        }
    }
    Ok(ids)
}
