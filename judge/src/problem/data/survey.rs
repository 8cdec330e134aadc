//! Deciding which of a folder's files are a task's tests.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::series::{self, Series, Test};
use crate::files::name_within;
use crate::message::Message;

pub const SAMPLE_WORDS: [&str; 9] =
    ["sample", "samples", "example", "examples", "ex", "down", "样例", "大样例", "下发"];
/// Words that tell kinds of test apart. Any other may be the name of another task.
#[rustfmt::skip]
pub const KIND_WORDS: [&str; 24] = [
    "tiny", "small", "mid", "medium", "big", "large", "huge", "min", "max", "rand", "random", "easy",
    "hard", "hack", "extra", "edge", "corner", "special", "sub", "subtask", "group", "test", "data", "case",
];

/// How many tests the folder should hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    /// The problem's points, and any beyond them are left out.
    Exactly(usize),
    /// The problem's points, but any other number will do.
    Usually(usize),
    Samples,
}

pub struct Survey {
    /// Each test's input and answer, in natural order.
    pub pairs: Vec<[PathBuf; 2]>,
    /// What was understood and what was left out, if anything is worth saying.
    pub remark: Option<String>,
}

pub fn survey(root: &Path, task: &str, expected: Expected) -> Result<Survey> {
    survey_of(&series::list(root, task)?, root, task, expected)
}

pub fn survey_of(all: &[Series], root: &Path, task: &str, expected: Expected) -> Result<Survey> {
    let mut tests: Vec<&Test> = Vec::new();
    let mut gaps = Vec::new();
    let chosen = choose(root, task, all, expected)?;
    for series in &chosen {
        let kept = within_points(series, expected);
        let is_whole = chosen.len() == 1
            && [Expected::Exactly(kept.len()), Expected::Usually(kept.len())].contains(&expected);
        // Numbers may run on from one series into the next.
        let gap = first_gap(&kept).filter(|_| expected != Expected::Samples).filter(|gap| {
            !chosen.iter().any(|other| {
                other.bears_task_name == series.bears_task_name
                    && other.folder == series.folder
                    && other.tests.iter().any(|test| test.number == Some(*gap))
            })
        });
        if let Some(gap) = gap {
            let cause =
                format!("test {gap} is missing from the series of {}", series.example(root));
            // Another setter's numbering may skip; with just the right number of tests, it is taken to.
            ensure!(is_whole && !series.bears_task_name, "{}: {cause}", root.display());
            gaps.push(cause);
        }
        tests.extend(kept);
    }
    tests.sort_by_key(|test| &test.order);
    if let Expected::Exactly(count) = expected {
        tests.truncate(count);
    }
    let pairs: Vec<[PathBuf; 2]> = tests.iter().map(|test| test.pair()).collect::<Result<_>>()?;
    Ok(Survey { remark: remark(root, all, &pairs, gaps), pairs })
}

/// The remark on a folder whose tests are known beforehand.
pub fn remark_on(root: &Path, task: &str, pairs: &[[PathBuf; 2]]) -> Option<String> {
    remark(root, &series::list(root, task).ok()?, pairs, Vec::new())
}

fn remark(
    root: &Path,
    all: &[Series],
    pairs: &[[PathBuf; 2]],
    mut findings: Vec<String>,
) -> Option<String> {
    let used: BTreeSet<&PathBuf> = pairs.iter().flatten().collect();
    let tests =
        all.iter().filter(|series| series.folder != "samples").flat_map(|series| &series.tests);
    let unused = tests.flat_map(Test::paths).filter(|path| !used.contains(path));
    let unused: Vec<String> = unused.map(|path| name_within(root, path)).collect();
    findings
        .extend((!unused.is_empty()).then(|| format!("left out: {}", Message::list(&unused, 10))));
    let [first, last] = [pairs.first()?, pairs.last()?].map(|[input, _]| name_within(root, input));
    (!findings.is_empty())
        .then(|| format!("the tests are {first} to {last}; {}", findings.join("; ")))
}

/// Narrows the series down step by step. A step that would leave none is skipped.
fn choose<'a>(
    root: &Path,
    task: &str,
    all: &'a [Series],
    expected: Expected,
) -> Result<Vec<&'a Series>> {
    let has_tests = |series: &&Series| {
        series.tests.iter().any(Test::is_paired)
            || series.tests.iter().filter(|test| test.has_input()).count() > 1
    };
    let mut chosen: Vec<&Series> = all.iter().filter(has_tests).collect();
    if chosen.is_empty() {
        let mut lone_inputs =
            all.iter().flat_map(|series| &series.tests).filter(|test| test.has_input());
        lone_inputs.try_for_each(|test| test.pair().map(drop))?;
        bail!("{} has no .in files with .ans or .out files", root.display());
    }
    let task_folder = task.to_lowercase();
    if expected != Expected::Samples {
        narrow(&mut chosen, |series| !is_sample(series, &task_folder));
        narrow(&mut chosen, |series| !series.pattern.is_empty());
        narrow(&mut chosen, |series| series.bears_task_name);
    }
    narrow(&mut chosen, |series| series.folder.split('/').any(|folder| folder == task_folder));
    let depth = |series: &Series| series.folder.split_terminator('/').count();
    let shallowest = chosen.iter().map(|series| depth(series)).min();
    narrow(&mut chosen, |series| Some(depth(series)) == shallowest);
    let (Expected::Exactly(points) | Expected::Usually(points)) = expected else {
        return Ok(chosen);
    };

    let total: usize = chosen.iter().map(|series| series.tests.len()).sum();
    let has_other_word = |text: &str| words(text).any(|word| !KIND_WORDS.contains(&word));
    let folders: BTreeSet<&str> = chosen.iter().map(|series| series.folder.as_str()).collect();
    let spans_tasks = folders.len() > 1
        && !folders.iter().all(|folder| {
            let own = folder.rsplit('/').next().unwrap_or_default();
            words(own).next().is_some() && !has_other_word(own)
        });
    let strangers: BTreeSet<&str> = chosen
        .iter()
        .filter(|series| {
            !series.bears_task_name && series.tests.len() > 1 && has_other_word(&series.pattern)
        })
        .map(|series| series.pattern.as_str())
        .collect();
    if spans_tasks || strangers.len() > 1 && total != points {
        let examples: Vec<String> = chosen.iter().map(|series| series.example(root)).collect();
        bail!(
            "{} holds several sets of tests ({}), and nothing tells which is {task}'s; give it a folder of its own",
            root.display(),
            Message::list(&examples, 6)
        );
    }
    if folders.len() == 1
        && chosen.iter().filter(|series| series.tests.len() == points).count() == 1
    {
        narrow(&mut chosen, |series| series.tests.len() == points && series.is_numbered());
    }
    Ok(chosen)
}

fn narrow(chosen: &mut Vec<&Series>, is_kept: impl Fn(&Series) -> bool) {
    if chosen.iter().any(|series| is_kept(series)) {
        chosen.retain(|series| is_kept(series));
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

fn is_sample(series: &Series, task: &str) -> bool {
    words(&series.folder)
        .chain(words(&series.pattern))
        .any(|word| word != task && SAMPLE_WORDS.contains(&word))
}

/// Of a series that runs past the problem's points, those from 1 to the last point.
fn within_points(series: &Series, expected: Expected) -> Vec<&Test> {
    let all = series.tests.iter();
    let Expected::Exactly(count) = expected else { return all.collect() };
    let is_point =
        |test: &&Test| test.number.is_some_and(|number| (1..=count as u64).contains(&number));
    let points: Vec<&Test> = all.clone().filter(is_point).collect();
    if points.len() == count { points } else { all.collect() }
}

/// A series starts at 0 or 1, or wherever a count that goes on from another task's does.
fn first_gap(tests: &[&Test]) -> Option<u64> {
    let numbers: Vec<u64> = tests.iter().filter_map(|test| test.number).collect();
    let inner =
        numbers.windows(2).find(|pair| pair[1] - pair[0].min(pair[1]) > 1).map(|pair| pair[0] + 1);
    inner.or((numbers.len() > 1 && numbers[0] == 2).then_some(1))
}
