//! Hydro's `config.yaml`, alone or within a whole problem.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use serde::Deserialize;
use serde_json::Value;

use crate::files::{own_name, read_start};
use crate::formats::foreign::{self, text};
use crate::formats::online::{self, CaseTerms, Draft, Rule, ensure_few_needs, whole_shares};
use crate::formats::reading::{Reading, SettingsFile};
use crate::message::Message;
use crate::notice::{Instead, Subject};
use crate::problem::data::EMPTY_FILE;
use crate::problem::description::CheckerKeys;
use crate::problem::{Mode, OwnLimits, Protocol, WrittenFor, file_name, is_header};
use crate::text::decode;

const DEFAULT_LIMITS: OwnLimits = OwnLimits { time_ms: Some(1000), memory_mib: Some(256) };
/// These keys change no mark.
const HARMLESS_KEYS: [&str; 4] = ["detail", "langs", "validator", "score"];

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
    subtasks: Option<Vec<Section>>,
    cases: Option<Vec<Section>>,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

/// A subtask or a case. Hydro gives them mostly the same keys.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
struct Section {
    #[serde(deserialize_with = "foreign::lenient_number")]
    id: Option<u64>,
    #[serde(deserialize_with = "foreign::lenient_number")]
    score: Option<f64>,
    time: Value,
    memory: Value,
    #[serde(rename = "type")]
    rule: Option<String>,
    #[serde(rename = "if")]
    needs: Option<Vec<Value>>,
    cases: Option<Vec<Section>>,
    input: Value,
    output: Value,
    #[serde(flatten)]
    others: BTreeMap<String, Value>,
}

/// Test data with its `config.yaml`.
pub fn data(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    online::read(settings, WrittenFor::Hydro, |draft| fill(draft, draft.yaml()?))
}

/// A whole problem: `problem.yaml` has the title, and `testdata/` has the rest.
pub fn problem(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    let (folder, path) = (settings.folder, &settings.file.path);
    let about: BTreeMap<String, Value> = foreign::parse_yaml(&foreign::read_text(path)?, path)?;
    let config = folder.at("testdata/config.yaml").or_else(|| folder.at("testdata/config.yml"));
    online::read(
        SettingsFile { file: config.unwrap_or(settings.file), ..settings },
        WrittenFor::Hydro,
        |draft| {
            // Hydro's export names each folder by the problem's number, and shows it as P1 if it has no `pid`.
            let pid = about.get("pid").map(text).filter(|pid| !pid.is_empty());
            let number = own_name(&folder.path).parse::<u32>().ok();
            draft.site_id = pid.or(number.map(|number| format!("P{number}")));
            draft.description.title =
                about.get("title").map(text).filter(|title| !title.is_empty());
            draft.claimed.push(folder.path.join("additional_file"));
            match config {
                Some(file) => {
                    draft.claimed.push(file.path.clone());
                    fill(draft, draft.yaml()?)
                }
                None => fill(draft, Config::default()),
            }
        },
    )
}

fn fill(draft: &mut Draft<'_>, config: Config) -> Result<()> {
    let kind = config.kind.as_deref().unwrap_or("default");
    let limits = limits(draft, &config.time, &config.memory, DEFAULT_LIMITS)?;
    draft.set_limits(limits);
    if config.others.get("multi_pass").is_some_and(|passes| passes.as_u64() > Some(1)) {
        return Err(draft.unsupported("multi_pass"));
    }
    let filename = text(&config.filename);
    match kind {
        "interactive" => {
            let interactor = program(draft, &config.interactor, Protocol::Testlib)?;
            draft.description.interactor = Some(interactor);
        }
        "default" if filename.is_empty() => {}
        "default" => draft.use_files(&format!("{filename}.in"), &format!("{filename}.out"))?,
        "submit_answer" if config.sub_kind.as_deref() == Some("multi") => {}
        _ => return Err(draft.unsupported(&format!("type: {kind}"))),
    }
    if kind != "interactive" {
        set_comparison(draft, &config)?;
    }
    if draft.programs_mention(&["ok score(", "_ok, \"score(", "_ok,\"score("])? {
        draft.notice(Subject::ScoreAfterOk);
    }
    add_extra_files(draft, &config)?;
    for key in config.others.keys().filter(|key| !HARMLESS_KEYS.contains(&key.as_str())) {
        draft.not_applied(key, Instead::Nothing);
    }
    let subtasks = subtasks(draft, &config)?;
    let case_ids = add_subtasks(draft, subtasks, limits)?;
    if kind == "submit_answer" {
        let names = answer_names(draft, &filename, &case_ids)?;
        draft.take_answers_only(names);
    }
    Ok(())
}

/// Each answer is handed in under `pattern` with its case's id, or under the name in its input file.
fn answer_names(draft: &Draft<'_>, pattern: &str, case_ids: &[u64]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for (test, id) in draft.groups.tests.iter().zip(case_ids) {
        let name = match pattern {
            "" => decode(&read_start(&test.input.0, 256)?),
            _ => draft.filled_pattern(pattern, &id.to_string())?,
        };
        names.push(file_name(&name)?);
    }
    Ok(names)
}

/// A limit that is missing or 0 is that of the `outer` level.
fn limits(draft: &Draft<'_>, time: &Value, memory: &Value, outer: OwnLimits) -> Result<OwnLimits> {
    // A bare number is milliseconds, but a fraction in quotes, such as '1.5', is seconds.
    let is_seconds =
        time.as_str().is_some_and(|text| text.parse::<f64>().is_ok_and(|n| n.fract() != 0.0));
    let unit_ms = if is_seconds { 1000.0 } else { 1.0 };
    Ok(OwnLimits {
        time_ms: limit(draft, time, |text| foreign::time_ms(text, unit_ms))?.or(outer.time_ms),
        memory_mib: limit(draft, memory, |text| foreign::memory_mib(text, 1.0))?
            .or(outer.memory_mib),
    })
}

fn limit(
    draft: &Draft<'_>,
    value: &Value,
    parse: impl Fn(&str) -> Result<u64, Message>,
) -> Result<Option<u64>> {
    let written = text(value);
    if written.is_empty() || written == "0" {
        return Ok(None);
    }
    parse(&written).map(Some).map_err(|cause| draft.error_near(&written, cause))
}

/// A program is given by its file's name, or as `{ file: NAME }`.
fn file_of(named: &Value) -> String {
    text(named.get("file").unwrap_or(named))
}

fn program(draft: &Draft<'_>, named: &Value, protocol: Protocol) -> Result<CheckerKeys> {
    if named.is_null() {
        let cause =
            message!("it names no `checker` or `interactor`", "没有指定 `checker` 或 `interactor`");
        return Err(draft.error_near("type", cause));
    }
    draft.program(&file_of(named), protocol)
}

fn set_comparison(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    let Some(kind) = config.checker_type.as_deref() else { return Ok(()) };
    let name = file_of(&config.checker);
    // A setter who names a checker and leaves its type at `default` has probably slipped.
    draft.states_comparison = kind != "default" || name.is_empty();
    let protocol = match kind {
        "default" | "strict" => {
            let mode = if kind == "strict" { Mode::ExactLines } else { draft.rules().comparison };
            draft.description.set_comparison(mode);
            return Ok(());
        }
        "testlib" if !name.is_empty() && !name.contains('.') => {
            return draft.use_stock_checker(&name);
        }
        "testlib" => Protocol::Testlib,
        "lemon" => Protocol::Lemon,
        "syzoj" => Protocol::Syzoj,
        "kattis" => Protocol::Kattis,
        _ => return Err(draft.unsupported(&format!("checker_type: {kind}"))),
    };
    let checker = program(draft, &config.checker, protocol)?;
    draft.description.set_checker(checker);
    Ok(())
}

/// A `compile.sh` is never run. The sources that it is there to link are linked as our graders are.
fn add_extra_files(draft: &mut Draft<'_>, config: &Config) -> Result<()> {
    let user_files = config.user_extra_files.as_deref().unwrap_or_default();
    let has_script = user_files.iter().any(|name| name == "compile.sh");
    for name in user_files {
        let is_cpp = name.ends_with(".cpp") || name.ends_with(".cc");
        if name == "compile.sh" {
            draft.not_applied(name, Instead::UsualFlags);
        } else if is_cpp && has_script {
            let path = draft.file(name)?;
            draft.description.add_to_grader(&own_name(&path), path);
        } else if is_cpp || is_header(name) {
            let path = draft.file(name)?;
            draft.add_extra_file(&own_name(&path), path);
        } else {
            draft.not_applied(name, Instead::Nothing);
        }
    }
    for name in config.judge_extra_files.iter().flatten().filter(|name| !is_header(name)) {
        draft.not_applied(name, Instead::Nothing);
    }
    Ok(())
}

/// The cases are listed at the top, or listed in subtasks, or else found by their names.
fn subtasks(draft: &mut Draft<'_>, config: &Config) -> Result<Vec<Section>> {
    if config.cases.as_ref().is_some_and(|cases| !cases.is_empty()) {
        let (cases, rule) = (config.cases.clone(), Some("sum".to_owned()));
        return Ok(vec![Section { cases, rule, ..Section::default() }]);
    }
    let listed = config.subtasks.clone().unwrap_or_default();
    if listed.iter().any(|subtask| subtask.cases.as_ref().is_some_and(|cases| !cases.is_empty())) {
        return Ok(listed);
    }
    found_by_name(draft, listed)
}

/// `X2-3.in` joins subtask 2, whose worst case decides. Any other test joins the sum of subtask 1.
fn found_by_name(draft: &mut Draft<'_>, listed: Vec<Section>) -> Result<Vec<Section>> {
    let mut subtasks: BTreeMap<u64, Section> = BTreeMap::new();
    for subtask in listed {
        match subtask.id {
            Some(id) => _ = subtasks.insert(id, subtask),
            // Hydro drops it too. But other judges write such subtasks, with a count in `n_cases`.
            None => draft.not_applied("subtasks", Instead::NoCasesNamed),
        }
    }
    for test in draft.named_tests()? {
        if test.answer.is_none() && draft.description.interactor.is_none() {
            continue;
        }
        let (id, rule) = match test.subtask {
            Some(id) => (id, "min"),
            None => (1, "sum"),
        };
        let new = Section { id: Some(id), rule: Some(rule.to_owned()), ..Section::default() };
        subtasks.entry(id).or_insert(new).cases.get_or_insert_default().push(Section {
            id: test.number,
            input: draft.name_of(test.input).into(),
            output: test.answer.map(|answer| draft.name_of(answer)).into(),
            ..Section::default()
        });
    }
    Ok(subtasks.into_values().collect())
}

/// A subtask or a case, with the id and the marks that Hydro gives it.
struct Numbered {
    id: u64,
    marks: f64,
    section: Section,
}

/// Sorts by id if all have one, and shares out what is left of `marks` among those with no score.
fn numbered(mut sections: Vec<Section>, marks: f64) -> Vec<Numbered> {
    if sections.iter().all(|section| section.id.is_some()) {
        sections.sort_by_key(|section| section.id);
    }
    let scores: Vec<Option<f64>> = sections.iter().map(Section::own_score).collect();
    let all = (1..).zip(whole_shares(marks, &scores)).zip(sections);
    all.map(|((place, marks), section)| Numbered {
        id: section.id.unwrap_or(place),
        marks,
        section,
    })
    .collect()
}

impl Section {
    /// Hydro takes a score of 0 for no score.
    fn own_score(&self) -> Option<f64> {
        self.score.filter(|score| *score != 0.0)
    }
}

/// Returns each point's id among the cases of its subtask.
fn add_subtasks(
    draft: &mut Draft<'_>,
    subtasks: Vec<Section>,
    task_limits: OwnLimits,
) -> Result<Vec<u64>> {
    // Hydro runs nothing in a `min` subtask that is worth 0, so depending on such a subtask means
    // depending only on what it depends on.
    let mut needs_of_unrun: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    let mut need_count = 0;
    let mut case_ids = Vec::new();
    let subtasks = numbered(subtasks, 100.0);
    let known_ids: BTreeSet<String> =
        subtasks.iter().map(|subtask| subtask.id.to_string()).collect();
    for Numbered { id, marks, section: mut subtask } in subtasks {
        let cases = numbered(subtask.cases.take().unwrap_or_default(), marks);
        let rule = rule(draft, &subtask, marks, &cases)?;
        let mut needs = BTreeSet::new();
        // Hydro ignores an id that no subtask has.
        for needed in subtask.needs.iter().flatten().map(text).filter(|id| known_ids.contains(id)) {
            let inherited = needs_of_unrun.get(&needed).cloned().unwrap_or_else(|| [needed].into());
            need_count += inherited.len();
            ensure_few_needs(need_count)
                .map_err(|error| draft.error_near("if", Message::of(&error)))?;
            needs.extend(inherited);
        }
        let group = draft.groups.add(id, rule, &Vec::from_iter(needs.iter().cloned()));
        if rule == Rule::Worst(0.0) {
            needs_of_unrun.insert(id.to_string(), needs);
        }
        for key in subtask.others.keys() {
            draft.not_applied(key, Instead::Nothing);
        }
        let subtask_limits = limits(draft, &subtask.time, &subtask.memory, task_limits)?;
        for Numbered { id, marks, section: case } in cases {
            let limits = limits(draft, &case.time, &case.memory, subtask_limits)?;
            add_case(draft, group, &case, CaseTerms { marks, limits })?;
            case_ids.resize(draft.groups.tests.len(), id);
        }
    }
    Ok(case_ids)
}

/// In Hydro, an input or an output that is not given is an empty file.
fn add_case(draft: &mut Draft<'_>, group: usize, case: &Section, terms: CaseTerms) -> Result<()> {
    for key in case.others.keys() {
        draft.not_applied(key, Instead::Nothing);
    }
    let [input, output] = [&case.input, &case.output].map(|name| match text(name) {
        name if name.is_empty() => EMPTY_FILE.to_owned(),
        name => name,
    });
    // Without a checker, an empty answer would fail every right program, so it is a mistake.
    let has_answer = output != EMPTY_FILE || draft.description.checker.is_some();
    draft.add_test(group, &input, has_answer.then_some(&output), terms)
}

fn rule(draft: &mut Draft<'_>, subtask: &Section, marks: f64, cases: &[Numbered]) -> Result<Rule> {
    match subtask.rule.as_deref().unwrap_or("min") {
        "sum" => Ok(Rule::Sum),
        "min" => {
            let own_scores = cases.iter().filter_map(|case| case.section.own_score());
            Ok(Rule::Worst(own_scores.fold(marks, f64::min)))
        }
        "max" => {
            if cases.len() > 1 {
                draft.not_applied("type: max", Instead::WorstPoint);
            }
            Ok(Rule::Worst(marks))
        }
        other => {
            let cause = message!(
                "a subtask's type is sum, min or max",
                "子任务的 type 须是 sum、min 或 max"
            );
            Err(draft.error_near(other, cause))
        }
    }
}
