//! Luogu's test data with its `config.yml`.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;

use crate::files::read_start;
use crate::formats::foreign;
use crate::formats::online::{self, Case, Draft, Rule, whole_shares};
use crate::formats::setters_code::{Code, with_code};
use crate::formats::site::Site;
use crate::formats::task_list::TaskList;
use crate::notice::{Instead, Subject};
use crate::problem::{Grader, OwnLimits};

const MARKS: f64 = 100.0;
const LIBRARY: &str = "interactive_lib.cpp";
/// More subtasks than this are tried only as all sums and as all bundles.
const MAX_MIXED_SUBTASKS: usize = 16;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, rename_all = "camelCase", deny_unknown_fields)]
struct Entry {
    time_limit: Option<f64>,
    memory_limit: Option<f64>,
    score: Option<f64>,
    subtask_id: u32,
    #[serde(rename = "isPretest")]
    _is_pretest: bool,
}

pub fn data(site: Site<'_>) -> Result<TaskList> {
    online::read(site, |draft| fill(draft, draft.yaml()?))
}

fn fill(draft: &mut Draft<'_>, mut config: BTreeMap<String, Entry>) -> Result<()> {
    add_code(draft)?;
    let pairs = draft.pairs()?;
    let entries: Vec<Entry> = (pairs.iter())
        .map(|it| [Some(it.input), it.answer].map(|file| config.remove(file?.name())))
        .map(|[of_input, of_answer]| of_input.or(of_answer).unwrap_or_default())
        .collect();
    if let Some(name) = config.keys().next() {
        let cause = message!(
            "{name} is not the input or the answer of any test",
            "{name} 不是任何测试点的输入或答案"
        );
        return Err(draft.fault(name, cause));
    }
    let limits: Vec<OwnLimits> =
        entries.iter().map(|it| limits(draft, it)).collect::<Result<_>>()?;
    let for_all = |each: fn(&OwnLimits) -> Option<u64>| limits.iter().map(each).min().flatten();
    draft.set_limits(OwnLimits {
        time_ms: for_all(|it| it.time_ms),
        memory_mib: for_all(|it| it.memory_mib),
    });

    let marks = whole_shares(MARKS, &entries.iter().map(|it| it.score).collect::<Vec<_>>());
    let mut subtasks: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
    entries
        .iter()
        .zip(&marks)
        .for_each(|(it, &marks)| subtasks.entry(it.subtask_id).or_default().push(marks));
    let bundles = bundles(&subtasks);
    match &bundles {
        Some(ids) => draft.notice(Subject::RulesOnSite { bundles: ids.clone() }),
        None => draft.not_applied("subtaskId", Instead::EachPoint),
    }
    let mut places = BTreeMap::new();
    for (id, marks) in subtasks {
        let is_bundle = bundles.iter().flatten().any(|it| *it == id);
        places.insert(
            id,
            draft.groups.add(
                id,
                if is_bundle { Rule::Worst(marks[0]) } else { Rule::Sum },
                Vec::new(),
            ),
        );
    }
    for (at, pair) in pairs.iter().enumerate() {
        draft.add_pair(
            places[&entries[at].subtask_id],
            pair,
            Case { marks: marks[at], limits: limits[at] },
        )?;
    }
    Ok(())
}

fn limits(draft: &Draft<'_>, entry: &Entry) -> Result<OwnLimits> {
    let read = |given: Option<f64>, unit, parse: fn(&str, f64) -> Result<u64, _>| {
        let given = given.map(|it| it.to_string());
        given.map(|it| parse(&it, unit).map_err(|cause| draft.fault(&it, cause))).transpose()
    };
    Ok(OwnLimits {
        time_ms: read(entry.time_limit, 1.0, foreign::time_ms)?,
        memory_mib: read(entry.memory_limit, 1.0 / 1024.0, foreign::memory_mib)?,
    })
}

/// The rules are on the site. Each test of a bundle has all its marks, so the total tells which
/// are bundles, if just one choice makes it 100.
fn bundles(subtasks: &BTreeMap<u32, Vec<f64>>) -> Option<Vec<u32>> {
    let total: f64 = subtasks.values().flatten().sum();
    let is_even =
        |marks: &[f64]| marks.len() > 1 && marks.iter().all(|it| *it == marks[0] && *it > 0.0);
    let even: Vec<(&u32, &Vec<f64>)> = subtasks.iter().filter(|(_, it)| is_even(it)).collect();
    let choices: Vec<Vec<_>> = match even.len() {
        count @ ..=MAX_MIXED_SUBTASKS => (0..1u32 << count)
            .map(|set| (0..count).filter(|at| set >> at & 1 == 1).map(|at| even[at]).collect())
            .collect(),
        _ => vec![Vec::new(), even],
    };
    let mut fitting = choices.into_iter().filter(|choice| {
        let repeated: f64 = choice.iter().flat_map(|(_, marks)| &marks[1..]).sum();
        (total - repeated - MARKS).abs() < 1e-6
    });
    let only = fitting.next().filter(|_| fitting.next().is_none())?;
    Some(only.into_iter().map(|(id, _)| *id).collect())
}

/// `checker.cpp` may be an interactor, beside a library that is then often empty.
fn add_code(draft: &mut Draft<'_>) -> Result<()> {
    let files = draft.files()?;
    if let Some(file) = files.iter().find(|it| it.name() == "checker.cpp") {
        let found = Vec::from_iter(Code::of(file, &[])?.map(|code| (*file, code)));
        let (task, notices) = with_code(draft.task.clone(), &found)?;
        draft.task = task;
        draft.notices.extend(notices);
    }
    let Some(library) = files.iter().find(|it| it.name() == LIBRARY) else { return Ok(()) };
    draft.claimed.push(library.path.clone());
    if !read_start(&library.path, 1 << 20)?.trim_ascii().is_empty() {
        let mut grader = Grader::default();
        grader.add(LIBRARY.to_owned(), draft.file(LIBRARY)?);
        draft.task.link_with(grader);
    }
    Ok(())
}
