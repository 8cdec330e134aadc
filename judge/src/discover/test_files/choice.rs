//! One task's tests in order, checked for gaps, and what became of every other file.

use std::sync::Arc;

use anyhow::Result;

use super::file_names::Side;
use super::narrowing::{Expected, Narrowing, narrow, numbers_run_on};
use super::series::{Pair, Series, Test};
use crate::discover::copies::{Contents, are_copies};
use crate::discover::roles::{Role, Roles};
use crate::discover::words::{KINDS, SAMPLES, has_only, mentions};
use crate::formats::Node;
use crate::notice::{Notice, Rejection, Subject};
use crate::problem::TestFiles;
use crate::problem::data::archive::Unpacked;

pub struct Chosen<'a> {
    /// In natural order, and never empty.
    pub pairs: Vec<Pair<'a>>,
    pub notices: Vec<Notice>,
    /// The files that do not score, in groups that share a reason.
    pub rejected: Vec<(Vec<&'a Node>, Rejection)>,
}

pub fn choose<'a>(all: &[Series<'a>], task: &str, expected: Expected) -> Result<Chosen<'a>> {
    ensure_some_tests(all)?;
    let lower_name = task.to_lowercase();
    let Narrowing { kept, rejected } = narrow(all, &lower_name, expected)?;
    let rejected = rejected.into_iter().map(|(series, reason)| (series.files().collect(), reason));
    let mut chosen =
        Chosen { pairs: Vec::new(), notices: Vec::new(), rejected: rejected.collect() };

    let mut tests = Vec::new();
    for series in &kept {
        let (within, surplus) = split_at_last_point(series, expected);
        chosen.reject_tests(&surplus);
        chosen.notices.extend(check_for_gap(series, &within, &kept, expected)?);
        tests.extend(within);
    }
    tests.sort_by_key(|test| &test.order);
    if let Expected::Exactly(count) = expected {
        chosen.reject_tests(&tests.split_off(count.min(tests.len())));
    }
    chosen.take(&tests)?;
    if expected != Expected::Samples && expected.count() != Some(tests.len()) {
        chosen.notices.extend(doubts_on_names(&kept, &lower_name));
    }
    for notice in &mut chosen.notices {
        notice.task = Some(task.to_owned());
    }
    Ok(chosen)
}

fn ensure_some_tests(all: &[Series<'_>]) -> Result<()> {
    if all.iter().any(Series::has_tests) {
        return Ok(());
    }
    // If there is one input, its missing answer is the more helpful error.
    for test in all.iter().flat_map(|series| &series.tests).filter(|test| test.has_input()) {
        test.pair()?.ensure_answer()?;
    }
    fail!("it has no .in files with .ans or .out files", "其中没有成对的 .in 与 .ans 或 .out 文件")
}

impl<'a> Chosen<'a> {
    fn reject_tests(&mut self, tests: &[&Test<'a>]) {
        self.rejected
            .push((tests.iter().flat_map(|test| test.files()).collect(), Rejection::Surplus));
    }

    fn take(&mut self, tests: &[&Test<'a>]) -> Result<()> {
        let mut outranked = Vec::new();
        for test in tests {
            let pair = test.pair()?;
            let is_used = |file: &Node| {
                [Some(pair.input), pair.answer].iter().flatten().any(|own| own.path == file.path)
            };
            outranked.extend(test.files().filter(|file| !is_used(file)));
            self.pairs.push(pair);
        }
        let reason = if tests.iter().all(|test| has_two_answers(test)) {
            Rejection::RivalAnswer
        } else {
            Rejection::Scratch
        };
        self.rejected.push((outranked, reason));
        if let Some(answer) = tests.iter().find_map(|test| test.file_on(Side::UnusualAnswer)) {
            self.notices
                .push(Subject::AnswerEnding { ending: answer.extension() }.about([&answer.shown]));
        }
        Ok(())
    }

    pub fn first_input(&self) -> &'a Node {
        self.pairs[0].input
    }

    pub fn test_files(&self) -> Vec<TestFiles> {
        let files = self.pairs.iter().map(|pair| TestFiles {
            input: pair.input.path.clone(),
            answer: pair.answer.map(|answer| answer.path.clone()),
        });
        files.collect()
    }

    /// Only an interactive task can do without them.
    pub fn ensure_answers(&self) -> Result<()> {
        self.pairs.iter().try_for_each(Pair::ensure_answer)
    }

    /// The zips that its files came from.
    pub fn zips(&self) -> Vec<Arc<Unpacked>> {
        let mut zips: Vec<_> = self.files().filter_map(|file| file.unpacked.clone()).collect();
        zips.dedup_by(|one, other| Arc::ptr_eq(one, other));
        zips
    }

    fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.pairs.iter().flat_map(|pair| [pair.input].into_iter().chain(pair.answer))
    }

    pub fn record_roles(&self, task: &str, roles: &mut Roles) {
        for file in self.files() {
            roles.assign(file, Role::Test, Some(task));
        }
        let scored = Contents::of(self.files().map(|file| file.path.clone()));
        for (files, reason) in &self.rejected {
            // Copies are looked for only to spare the user a doubt, because that reads all the data.
            let are_copies =
                reason.is_doubtful() && files.iter().all(|file| scored.include(&file.path));
            let role = if are_copies { Role::Copy } else { Role::UnscoredTest(*reason) };
            for file in files {
                roles.assign(file, role.clone(), Some(task));
            }
        }
    }
}

/// If every test has an `.ans` and a different `.out`, one of the two sets is probably stale.
fn has_two_answers(test: &Test<'_>) -> bool {
    let (Some(answer), Some(output)) = (test.file_on(Side::Answer), test.file_on(Side::Output))
    else {
        return false;
    };
    output.path.metadata().is_ok_and(|file| file.len() > 0)
        && !are_copies(&answer.path, &output.path)
}

/// If a series has all the problem's points from 1 up, splits off the tests outside them.
fn split_at_last_point<'s, 'a>(
    series: &'s Series<'a>,
    expected: Expected,
) -> (Vec<&'s Test<'a>>, Vec<&'s Test<'a>>) {
    if let Expected::Exactly(count) = expected {
        let points = 1..=count as u64;
        let (within, surplus): (Vec<_>, Vec<_>) = series
            .tests
            .iter()
            .partition(|test| test.number.is_some_and(|number| points.contains(&number)));
        if within.len() == count {
            return (within, surplus);
        }
    }
    (series.tests.iter().collect(), Vec::new())
}

/// A missing test is an error, because the others would get its marks.
fn check_for_gap(
    series: &Series<'_>,
    tests: &[&Test<'_>],
    kept: &[&Series<'_>],
    expected: Expected,
) -> Result<Option<Notice>> {
    let Some(gap) = first_gap(tests) else { return Ok(None) };
    // The missing number may be in a neighbour: `small1`, `big2`, `small3`, or `1/1.in`, `2/2.in`.
    let starts_after_gap = tests[0].number > Some(gap);
    let is_in_a_neighbour = kept.iter().any(|other| {
        other.starts_with_task_name == series.starts_with_task_name
            && (other.folder == series.folder || starts_after_gap)
            && other.tests.iter().any(|test| test.number == Some(gap))
    });
    if is_in_a_neighbour || expected == Expected::Samples {
        return Ok(None);
    }
    // Another setter's numbering may skip. With just the right number of tests, it is taken to.
    let example = &series.example().shown;
    require!(
        kept.len() == 1 && expected.count() == Some(tests.len()) && !series.starts_with_task_name,
        "test {gap} is missing from the series of {example}",
        "{example} 这组数据缺少第 {gap} 个测试点"
    );
    Ok(Some(Subject::NumberSkipped { number: gap }.about([example])))
}

/// A series may start anywhere but at 2, because some setters count on from the previous task.
fn first_gap(tests: &[&Test<'_>]) -> Option<u64> {
    let numbers: Vec<u64> = tests.iter().filter_map(|test| test.number).collect();
    match numbers.windows(2).find(|pair| pair[1].saturating_sub(pair[0]) > 1) {
        Some(pair) => Some(pair[0] + 1),
        None if numbers.len() > 1 && numbers[0] == 2 => Some(1),
        None => None,
    }
}

/// Doubts about tests that score, though their names suggest that they should not.
fn doubts_on_names(kept: &[&Series<'_>], task: &str) -> Vec<Notice> {
    let is_sample = |series: &&Series<'_>| {
        mentions(&series.folder, SAMPLES, task) || mentions(&series.pattern, SAMPLES, task)
    };
    if kept.iter().all(is_sample) {
        return vec![Subject::OnlySamples.about([&kept[0].example().shown])];
    }
    let has_numbered = kept.iter().any(|series| series.is_numbered());
    let main =
        kept.iter().filter(|series| series.is_plain()).max_by_key(|series| series.tests.len());
    let (mut unnumbered, mut joined) = (Vec::new(), Vec::new());
    for series in kept {
        if has_numbered && !series.is_numbered() && !has_only(&series.pattern, &[KINDS]) {
            unnumbered.push(&series.example().shown);
        } else if let Some(main) = main
            && main.folder == series.folder
            && !std::ptr::eq(*main, *series)
            && !numbers_run_on(series, main)
        {
            joined.push(&series.example().shown);
        }
    }
    let doubts = [(Subject::OddTests, unnumbered), (Subject::JoinedSeries, joined)].into_iter();
    doubts
        .filter(|(_, files)| !files.is_empty())
        .map(|(subject, files)| subject.about(files))
        .collect()
}
