//! Luogu's test data with its `config.yml`.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;

use crate::files::read_start;
use crate::formats::foreign;
use crate::formats::online::{self, CaseTerms, Draft, NamedTest, Rule, whole_shares};
use crate::formats::reading::{ProgramSearch, Question, Reading, SettingsFile};
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::{OwnLimits, WrittenFor};

const FULL_MARKS: f64 = 100.0;
const LIBRARY: &str = "interactive_lib.cpp";
/// With more subtasks than this, only "all of them" and "none of them" are tried as all-or-nothing.
const MAX_MIXED_SUBTASKS: usize = 16;
const MAX_CHOICES_SHOWN: usize = 6;

/// What `config.yml` says of one test.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct TestSettings {
    time_limit: Option<f64>,
    memory_limit: Option<f64>,
    score: Option<f64>,
    subtask_id: u32,
    #[serde(rename = "isPretest")]
    _is_pretest: bool,
}

pub fn data(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    online::read(settings, WrittenFor::Luogu, |draft| fill(draft, draft.yaml()?))
}

fn fill(draft: &mut Draft<'_>, config: BTreeMap<String, TestSettings>) -> Result<()> {
    add_programs(draft)?;
    let mut tests = draft.named_tests()?;
    // An interactive task may have no answers at all.
    if tests.iter().any(|test| test.answer.is_some()) {
        tests.retain(|test| test.answer.is_some() || config.contains_key(test.input.name()));
    }
    let settings = settings_of_each(draft, &tests, config)?;
    let limits: Vec<OwnLimits> =
        settings.iter().map(|test| limits(draft, test)).collect::<Result<_>>()?;
    // `None` sorts first, so one test without a limit leaves the task's limit to the site.
    draft.set_limits(OwnLimits {
        time_ms: limits.iter().map(|own| own.time_ms).min().flatten(),
        memory_mib: limits.iter().map(|own| own.memory_mib).min().flatten(),
    });

    let scores: Vec<Option<f64>> = settings.iter().map(|test| test.score).collect();
    let marks = whole_shares(FULL_MARKS, &scores);
    let mut subtasks: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
    for (test, &marks) in settings.iter().zip(&marks) {
        subtasks.entry(test.subtask_id).or_default().push(marks);
    }
    let groups = add_groups(draft, &subtasks);
    for (index, test) in tests.iter().enumerate() {
        let input = draft.name_of(test.input);
        let answer = test.answer.map(|answer| draft.name_of(answer));
        let terms = CaseTerms { marks: marks[index], limits: limits[index] };
        draft.add_test(groups[&settings[index].subtask_id], &input, answer.as_deref(), terms)?;
    }
    Ok(())
}

/// A test's settings may stand under the name of its input, or of its answer.
fn settings_of_each(
    draft: &Draft<'_>,
    tests: &[NamedTest<'_>],
    mut config: BTreeMap<String, TestSettings>,
) -> Result<Vec<TestSettings>> {
    let mut settings = Vec::new();
    for test in tests {
        let of_input = config.remove(test.input.name());
        let of_answer = test.answer.and_then(|answer| config.remove(answer.name()));
        settings.push(of_input.or(of_answer).unwrap_or_default());
    }
    if let Some(name) = config.keys().next() {
        let cause = message!(
            "{name} is not the input or the answer of any test",
            "{name} 不是任何测试点的输入或答案"
        );
        return Err(draft.error_near(name, cause));
    }
    Ok(settings)
}

/// Luogu counts time in ms, and memory in KiB.
fn limits(draft: &Draft<'_>, test: &TestSettings) -> Result<OwnLimits> {
    Ok(OwnLimits {
        time_ms: limit(draft, test.time_limit, |text| foreign::time_ms(text, 1.0))?,
        memory_mib: limit(draft, test.memory_limit, |text| {
            foreign::memory_mib(text, 1.0 / 1024.0)
        })?,
    })
}

fn limit(
    draft: &Draft<'_>,
    given: Option<f64>,
    parse: fn(&str) -> Result<u64, Message>,
) -> Result<Option<u64>> {
    let Some(text) = given.map(|number| number.to_string()) else { return Ok(None) };
    parse(&text).map(Some).map_err(|cause| draft.error_near(&text, cause))
}

/// `subtasks` has the marks of each test, by subtask. Returns each subtask's group.
fn add_groups(draft: &mut Draft<'_>, subtasks: &BTreeMap<u32, Vec<f64>>) -> BTreeMap<u32, usize> {
    let mut choices = choices_that_make_100(subtasks);
    let all_or_nothing = if let [only] = &choices[..] { only.clone() } else { Vec::new() };
    if choices.len() == 1 {
        draft.notice(Subject::RulesOnSite { bundles: all_or_nothing.clone() });
    } else {
        choices.truncate(MAX_CHOICES_SHOWN);
        draft.notice(Subject::RulesUnknown { total: subtasks.values().flatten().sum(), choices });
    }
    let mut groups = BTreeMap::new();
    for (&id, marks) in subtasks {
        let rule = if all_or_nothing.contains(&id) { Rule::Worst(marks[0]) } else { Rule::Sum };
        groups.insert(id, draft.groups.add(id, rule, &[]));
    }
    groups
}

/// Luogu keeps the scoring rules on its site, but the marks can give them away.
///
/// Each test of an all-or-nothing subtask carries the whole subtask's marks. With `[40, 40]` and
/// `[20, 20, 20]`, the total is 100 only if the first is all-or-nothing and the second is a sum.
/// Returns each choice of all-or-nothing subtasks that makes 100.
fn choices_that_make_100(subtasks: &BTreeMap<u32, Vec<f64>>) -> Vec<Vec<u32>> {
    // Each subtask that could be one, with the marks that the total would lose by it.
    let mut candidates: Vec<(u32, f64)> = Vec::new();
    for (&id, marks) in subtasks {
        if marks.len() > 1 && marks[0] > 0.0 && marks.iter().all(|other| *other == marks[0]) {
            candidates.push((id, marks[1..].iter().sum()));
        }
    }
    let mut choices = vec![Vec::new()];
    if candidates.len() > MAX_MIXED_SUBTASKS {
        choices.push(candidates);
    } else {
        for candidate in candidates {
            let with_it = choices.iter().map(|choice| [&choice[..], &[candidate]].concat());
            choices.extend(with_it.collect::<Vec<_>>());
        }
    }
    let excess = subtasks.values().flatten().sum::<f64>() - FULL_MARKS;
    choices
        .retain(|choice| (choice.iter().map(|(_, lost)| lost).sum::<f64>() - excess).abs() < 1e-6);
    choices.iter().map(|choice| choice.iter().map(|(id, _)| *id).collect()).collect()
}

/// `checker.cpp` may be a checker or an interactor. Beside an interactor, the library is often empty.
fn add_programs(draft: &mut Draft<'_>) -> Result<()> {
    let files = draft.files()?;
    if let Some(&checker) = files.iter().find(|file| file.name() == "checker.cpp") {
        let search = ProgramSearch { files: vec![checker], ..ProgramSearch::default() };
        draft.question = Some(Question::WhichPrograms(search));
    }
    if let Some(library) = files.iter().find(|file| file.name() == LIBRARY) {
        draft.claimed.push(library.path.clone());
        if !read_start(&library.path, 1 << 20)?.trim_ascii().is_empty() {
            let path = draft.file(LIBRARY)?;
            draft.description.add_to_grader(LIBRARY, path);
        }
    }
    Ok(())
}
