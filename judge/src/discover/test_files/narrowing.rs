//! Narrowing some series down to one task's tests.
//!
//! Each step rejects some series, and records why. A step that would reject all that are left is
//! skipped, so a task whose only tests are called `sample1` and `sample2` still has tests.

use std::collections::BTreeSet;

use anyhow::Result;

use super::series::Series;
use crate::discover::copies::Contents;
use crate::discover::words::{
    DATA, KINDS, SAMPLES, SPARES, has_only, is_data_folder, is_number, mentions, split_last, words,
};
use crate::message::Message;
use crate::notice::Rejection;

/// A series of more tests than this is not taken for samples merely because it is short.
pub const MAX_SAMPLES: usize = 5;

/// How many tests there should be.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    /// The problem's points. Any tests beyond them are left out.
    Exactly(usize),
    /// The problem's points, but any other number will do.
    Usually(usize),
    /// The files are already known to be this task's, and no settings give a number.
    Any,
    Samples,
}

impl Expected {
    pub fn count(self) -> Option<usize> {
        match self {
            Self::Exactly(count) | Self::Usually(count) => Some(count),
            Self::Any | Self::Samples => None,
        }
    }
}

pub struct Narrowing<'s, 'a> {
    pub kept: Vec<&'s Series<'a>>,
    pub rejected: Vec<(&'s Series<'a>, Rejection)>,
}

/// `task` is in lower case. At least one of the series must have tests.
pub fn narrow<'s, 'a>(
    all: &'s [Series<'a>],
    task: &str,
    expected: Expected,
) -> Result<Narrowing<'s, 'a>> {
    let mut series = Narrowing { kept: all.iter().collect(), rejected: Vec::new() };
    series.reject(Rejection::Scratch, |one, _| !one.has_tests());
    if expected != Expected::Samples {
        series.reject(Rejection::Sample, |one, _| {
            mentions(&one.folder, SAMPLES, task) || mentions(&one.pattern, SAMPLES, task)
        });
        series.reject(Rejection::Spare, |one, _| mentions(&one.folder, SPARES, task));
        series.reject(Rejection::Scratch, |one, _| one.is_scratch(task));
        series.reject(Rejection::FewBesideData, |one, all| {
            let is_a_kind =
                mentions(&one.folder, KINDS, task) || mentions(&one.pattern, KINDS, task);
            !is_a_kind && all.iter().any(|other| lies_beside_data_folder(one, other))
        });
        series.reject(Rejection::ShortSeries, |one, all| {
            all.iter().any(|other| is_short_beside(one, other, expected))
        });
        series.reject(Rejection::Zipped, |one, _| one.example().unpacked.is_some());
        series.reject(Rejection::OtherName, |one, _| !one.starts_with_task_name);
    }
    series.reject(Rejection::OtherFolder, |one, _| !one.is_in_folder_named(task));
    series.reject(Rejection::OtherFolder, |one, all| {
        all.iter().any(|other| depth(other) < depth(one))
    });
    if expected != Expected::Samples {
        series.settle_on_one_set(task, expected)?;
    }
    Ok(series)
}

impl<'s, 'a> Narrowing<'s, 'a> {
    /// `is_rejected` is given one series, and all that are still kept.
    fn reject(
        &mut self,
        reason: Rejection,
        is_rejected: impl Fn(&Series<'a>, &[&Series<'a>]) -> bool,
    ) {
        let (rejected, kept): (Vec<_>, Vec<_>) =
            self.kept.iter().partition(|series| is_rejected(series, &self.kept));
        if !kept.is_empty() {
            self.rejected.extend(rejected.into_iter().map(|series| (series, reason)));
            self.kept = kept;
        }
    }

    /// What is left must be one set of tests. Two equal claims are an error, and never a guess.
    fn settle_on_one_set(&mut self, task: &str, expected: Expected) -> Result<()> {
        if !are_one_set(&self.kept) {
            let first_folder = self.kept[0].folder.clone();
            let originals = self.kept.iter().filter(|series| series.folder == first_folder);
            let contents =
                Contents::of(originals.flat_map(|one| one.files()).map(|file| file.path.clone()));
            self.reject(Rejection::OtherFolder, |one, _| {
                one.folder != first_folder && one.files().all(|file| contents.include(&file.path))
            });
        }
        let examples: Vec<&String> =
            self.kept.iter().map(|series| &series.example().shown).collect();
        require!(
            are_one_set(&self.kept) && !self.may_hold_several_tasks(task, expected),
            "it holds several sets of tests ({}), and nothing tells which is {task}'s; give it a folder of its own",
            "其中有多组数据（{}），无法确定哪一组属于 {task}；请把它的数据单独放在同名的文件夹中",
            Message::list(&examples, 6)
        );
        // If just one series of a folder has as many tests as the problem has points, that is it.
        let is_whole = |series: &Series<'_>| Some(series.tests.len()) == expected.count();
        let is_one_folder = self.kept.iter().all(|series| series.folder == self.kept[0].folder);
        if is_one_folder && self.kept.iter().filter(|series| is_whole(series)).count() == 1 {
            self.reject(Rejection::Surplus, |one, _| !is_whole(one) || !one.is_numbered());
        }
        Ok(())
    }

    /// As with `path#` and `tree#`, when neither is the task's name and the count does not fit.
    fn may_hold_several_tasks(&self, task: &str, expected: Expected) -> bool {
        let total = self.kept.iter().map(|series| series.tests.len()).sum();
        if expected == Expected::Any || expected.count() == Some(total) {
            return false;
        }
        let mut other_names = BTreeSet::new();
        for series in &self.kept {
            let is_ours = series.starts_with_task_name || series.is_in_folder_named(task);
            if !is_ours && series.tests.len() > 1 && !has_only(&series.pattern, &[KINDS, DATA]) {
                other_names.insert(&series.pattern);
            }
        }
        other_names.len() > 1
    }
}

fn depth(series: &Series<'_>) -> usize {
    series.folder.split_terminator('/').count()
}

/// Whether `few` lies near a folder such as `data` that holds more tests, as a statement's samples do.
fn lies_beside_data_folder(few: &Series<'_>, many: &Series<'_>) -> bool {
    let (parent, name) = split_last(&many.folder);
    let is_near =
        parent.is_empty() || format!("{}/", few.folder).starts_with(&format!("{parent}/"));
    is_near
        && is_data_folder(name)
        && !is_data_folder(split_last(&few.folder).1)
        && (many.starts_with_task_name || many.is_plain())
        && few.tests.len() < many.tests.len()
}

/// Whether `short` is probably samples beside the `full` series, whatever it is called.
///
/// | beside `1` to `10` | short? |
/// |---|---|
/// | `xx1`, `xx2` | yes |
/// | `xx11`, `xx12` | no, because the numbers run on |
/// | `big1`, `big2`, or `3a`, `3b` | no, because these are kinds of test |
/// | `subtask1/1`, beside `subtask2/1` to `subtask2/10` | no, because these are parts of one set |
fn is_short_beside(short: &Series<'_>, full: &Series<'_>, expected: Expected) -> bool {
    let (count, full_count) = (short.tests.len(), full.tests.len());
    let is_far_shorter = count <= MAX_SAMPLES && count < full_count && 2 * count <= full_count + 1;
    if !is_far_shorter || !full.is_plain() || !full.is_paired() || expected.count() == Some(count) {
        return false;
    }
    if short.folder != full.folder {
        // Where a folder holds several tasks' tests, the long series may be another task's.
        return expected == Expected::Any && !are_one_set(&[short, full]);
    }
    let is_another_edition =
        short.example().unpacked.is_some() != full.example().unpacked.is_some();
    is_another_edition || !is_kind_of_test(short) && !numbers_run_on(short, full)
}

/// `big#`, `sum_hack#` or `#a`.
pub fn is_kind_of_test(series: &Series<'_>) -> bool {
    let pattern = &series.pattern;
    let has_one_letter_after = pattern.strip_prefix('#').is_some_and(|rest| rest.len() == 1);
    has_one_letter_after || words(pattern).next().is_some() && has_only(pattern, &[KINDS])
}

/// Whether the two series share one numbering, as `1` to `8` and `big9` to `big10` do.
pub fn numbers_run_on(one: &Series<'_>, other: &Series<'_>) -> bool {
    let numbers: BTreeSet<Option<u64>> = other.tests.iter().map(|test| test.number).collect();
    // A sample is often numbered 0.
    one.tests.iter().all(|test| test.number > Some(0) && !numbers.contains(&test.number))
}

/// Whether the series lie in one folder, or in neighbouring folders that are named as subtasks are.
fn are_one_set(all: &[&Series<'_>]) -> bool {
    let folders: BTreeSet<(&str, &str)> =
        all.iter().map(|series| split_last(&series.folder)).collect();
    let parents: BTreeSet<&str> = folders.iter().map(|(parent, _)| *parent).collect();
    folders.len() == 1
        || parents.len() == 1 && folders.iter().all(|(_, name)| is_subtask_folder(name))
}

/// `2`, `subtask2`, `test2` or `small`.
fn is_subtask_folder(name: &str) -> bool {
    let ends_in_a_number = name.get(name.len().saturating_sub(1)..).is_some_and(is_number);
    let is_numbered_data =
        ends_in_a_number && !name.starts_with("day") && has_only(name, &[KINDS, DATA]);
    is_numbered_data || !name.is_empty() && has_only(name, &[KINDS])
}
