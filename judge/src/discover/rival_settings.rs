//! A tuack package with an online judge's settings in its data, such as `data/problem.conf`.
//!
//! tuack's own settings are the ones that we read. But the contest was often run on the online judge,
//! and setters change only that file. So the two are compared, and any difference is a doubt.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::evidence::Evidence;
use super::packages;
use super::walk::Seen;
use crate::files::own_name;
use crate::formats::Format;
use crate::judging::Marks;
use crate::message::Message;
use crate::notice::{Notice, Subject};
use crate::problem::needs::needed_by;
use crate::problem::{Comparison, Mode, Task, WrittenFor};
use crate::text::shell_word;

/// The doubt, if `seen` is an online judge's settings that describe `task` in another way.
pub fn doubt(task: &Task, seen: &Seen<'_>, evidence: &Evidence<'_>) -> Result<Option<Notice>> {
    if task.description.written_for != WrittenFor::Tuack || task.origin.file.is_some() {
        return Ok(None);
    }
    let Some(format) = Format::of(seen.file)? else { return Ok(None) };
    let Some(reader) = format.reader else { return Ok(None) };
    let is_with_the_tests = seen.folder.path.canonicalize()? == task.data_folder();
    if !format.travels_with_tests() || !is_with_the_tests {
        return Ok(None);
    }
    let read = reader(evidence.settings(seen.file, seen.folder))
        .and_then(|reading| packages::open(reading, seen.folder, evidence));
    // Settings that we cannot read give nothing to compare, and still get their note as unread.
    let Some(other) = read.ok().and_then(|list| list.tasks.into_iter().next()) else {
        return Ok(None);
    };
    let differences = differences(task, &other);
    if differences.is_empty() {
        return Ok(None);
    }
    let (judge, folder) = (format.judge.to_owned(), shell_word(&seen.folder.path));
    let doubt = Subject::SettingsDisagree { judge, differences, folder };
    Ok(Some(doubt.about([&seen.file.shown]).of(&task.name)))
}

fn differences(here: &Task, there: &Task) -> Vec<Message> {
    let mut found = Vec::new();
    let (ours, theirs) = (limits_by_input(here), limits_by_input(there));
    let pairs: Vec<_> =
        ours.iter().filter_map(|(input, limits)| Some((limits, theirs.get(input)?))).collect();
    if let Some(((used, _), (other, _))) = pairs.iter().find(|(one, other)| one.0 != other.0) {
        found.push(message!(
            "a time limit of {other} ms instead of {used}",
            "时间限制是 {other} ms 而不是 {used} ms"
        ));
    }
    if let Some(((_, used), (_, other))) = pairs.iter().find(|(one, other)| one.1 != other.1) {
        found.push(message!(
            "a memory limit of {other} MiB instead of {used}",
            "内存限制是 {other} MiB 而不是 {used} MiB"
        ));
    }
    if !ours.keys().eq(theirs.keys()) {
        let (used, other) = (ours.len(), theirs.len());
        found.push(message!(
            "other tests ({other}, against {used} here)",
            "测试点不同（那里 {other} 个，这里 {used} 个）"
        ));
    } else if marks_by_inputs(here) != marks_by_inputs(there) {
        found.push(message!("other marks or subtasks", "分值或子任务不同"));
    }
    if kind_of_comparison(here) != kind_of_comparison(there) {
        found.push(message!(
            "a comparison by {} instead of {}",
            "比较方式是“{}”而不是“{}”",
            there.comparison,
            here.comparison
        ));
    }
    found
}

fn input_names(task: &Task) -> Vec<String> {
    task.test_files().iter().map(|test| own_name(&test.input)).collect()
}

/// Each input's time limit and memory limit.
fn limits_by_input(task: &Task) -> BTreeMap<String, (u64, u64)> {
    let inputs = input_names(task);
    let mut all = BTreeMap::new();
    for subtask in &task.subtasks {
        let limits = subtask.limits.over(task.limits);
        for id in &subtask.points {
            all.insert(inputs[*id as usize - 1].clone(), (limits.time_ms, limits.memory_mib));
        }
    }
    all
}

/// The marks for passing each set of inputs. A subtask that needs another is then the same as one that
/// lists the other's tests again, which is how tuack says it.
fn marks_by_inputs(task: &Task) -> BTreeMap<BTreeSet<String>, Marks> {
    let inputs = input_names(task);
    let mut all: BTreeMap<BTreeSet<String>, f64> = BTreeMap::new();
    for subtask in task.subtasks.iter().filter(|subtask| subtask.marks > 0.0) {
        let needed = needed_by(subtask, &task.subtasks);
        for unit in subtask.scoring_units() {
            let points = unit.iter().chain(needed.iter().flat_map(|other| &other.points));
            let names = points.map(|id| inputs[*id as usize - 1].clone()).collect();
            *all.entry(names).or_default() += subtask.marks_at_stake();
        }
    }
    all.into_iter().map(|(names, marks)| (names, Marks::round(marks))).collect()
}

#[derive(PartialEq)]
enum KindOfComparison {
    /// Comparisons of text differ only in whitespace, which is not worth a doubt.
    Text,
    Reals,
    Checker,
}

fn kind_of_comparison(task: &Task) -> KindOfComparison {
    match task.comparison {
        Comparison::BuiltIn(Mode::Reals(_)) => KindOfComparison::Reals,
        Comparison::BuiltIn(_) => KindOfComparison::Text,
        Comparison::Checker(_) => KindOfComparison::Checker,
    }
}
