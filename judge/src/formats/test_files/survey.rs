//! Deciding which of some series are a task's tests. The rest are left for others to name.

use std::collections::BTreeSet;
use std::sync::Arc;

use anyhow::Result;

use super::names::DataName;
use super::series::{Pair, Series, Test};
use super::vocabulary::{KINDS, PLACES, SAMPLES, SPARES, has_only, mentions, words};
use crate::formats::listing::Node;
use crate::message::Message;
use crate::notice::{Notice, Subject};
use crate::problem::data::archive::Unpacked;
use crate::problem::{Task, TestFiles};

/// How many tests there should be.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    /// The problem's points, and any beyond them are left out.
    Exactly(usize),
    /// The problem's points, but any other number will do.
    Usually(usize),
    Any,
    Samples,
}

impl Expected {
    fn count(self) -> Option<usize> {
        match self {
            Self::Exactly(count) | Self::Usually(count) => Some(count),
            Self::Any | Self::Samples => None,
        }
    }
}

pub struct Survey<'a> {
    /// Each test's input and answer, in natural order.
    pub pairs: Vec<Pair<'a>>,
    pub notices: Vec<Notice>,
}

impl Survey<'_> {
    pub fn tests(&self) -> Vec<TestFiles> {
        let files = |Pair { input, answer }: &Pair<'_>| TestFiles {
            input: input.path.clone(),
            answer: answer.map(|it| it.path.clone()),
        };
        self.pairs.iter().map(files).collect()
    }

    /// Only an interactive task can do without answers.
    pub fn suited_to(self, task: &Task) -> Result<Self> {
        self.pairs
            .iter()
            .filter(|_| task.interactor.is_none())
            .try_for_each(Pair::ensure_answer)?;
        Ok(self)
    }

    pub fn first(&self) -> &Node {
        self.pairs[0].input
    }

    /// The zips that its files came from.
    pub fn unpacked(&self) -> Vec<Arc<Unpacked>> {
        let mut zips: Vec<_> =
            self.pairs.iter().filter_map(|pair| pair.input.unpacked.clone()).collect();
        zips.dedup_by(|one, other| Arc::ptr_eq(one, other));
        zips
    }
}

pub fn survey<'a>(all: &[Series<'a>], task: &str, expected: Expected) -> Result<Survey<'a>> {
    let name = task.to_lowercase();
    let chosen = choose(all, &name, expected)?;
    let (mut tests, mut notices) = (Vec::new(), Vec::new());
    for series in &chosen {
        let kept = within_points(series, expected);
        // Numbers may run on from one series into the next.
        let runs_on = |gap: &u64| {
            let alike = chosen.iter().filter(|it| it.bears_task_name == series.bears_task_name);
            let others =
                alike.filter(|it| it.folder == series.folder || kept[0].number > Some(*gap));
            others.flat_map(|it| &it.tests).any(|test| test.number == Some(*gap))
        };
        if let Some(gap) =
            first_gap(&kept).filter(|it| expected != Expected::Samples && !runs_on(it))
        {
            let example = &series.example().shown;
            // Another setter's numbering may skip; with just the right number of tests, it is taken to.
            require!(
                chosen.len() == 1
                    && expected.count() == Some(kept.len())
                    && !series.bears_task_name,
                "test {gap} is missing from the series of {example}",
                "{example} 这组数据缺少第 {gap} 个测试点"
            );
            notices.push(Subject::NumberSkipped { number: gap }.about([example]));
        }
        tests.extend(kept);
    }
    tests.sort_by_key(|test| &test.order);
    if let Expected::Exactly(count) = expected {
        tests.truncate(count);
    }
    let pairs: Vec<Pair<'a>> = tests.iter().map(|test| test.pair()).collect::<Result<_>>()?;
    if let Some(answer) =
        pairs.iter().filter_map(|pair| pair.answer).find(|it| DataName::parse(&it.shown).is_none())
    {
        notices.push(Subject::AnswerEnding { ending: answer.extension() }.about([&answer.shown]));
    }
    if expected != Expected::Samples && expected.count() != Some(pairs.len()) {
        notices.extend(doubt_on(&chosen, &name));
    }
    Ok(Survey { pairs, notices: notices.into_iter().map(|notice| notice.of(task)).collect() })
}

fn doubt_on(chosen: &[&Series<'_>], task: &str) -> Option<Notice> {
    if chosen.iter().all(|series| mentions(&series.wording(), SAMPLES, task)) {
        return Some(Subject::OnlySamples.about([&chosen[0].example().shown]));
    }
    let is_odd = |it: &&&Series<'_>| !it.is_numbered() && !has_only(&it.pattern, &[KINDS]);
    let odd: Vec<&String> = chosen.iter().filter(is_odd).map(|it| &it.example().shown).collect();
    let has_numbered = chosen.iter().any(|series| series.is_numbered());
    (has_numbered && !odd.is_empty()).then(|| Subject::OddTests.about(odd))
}

/// Narrows the series down step by step. A step that would leave none is skipped.
fn choose<'s, 'a>(
    all: &'s [Series<'a>],
    task: &str,
    expected: Expected,
) -> Result<Vec<&'s Series<'a>>> {
    let mut chosen: Vec<&Series<'a>> = all.iter().filter(|series| series.has_tests()).collect();
    if chosen.is_empty() {
        let mut lone_inputs = all.iter().flat_map(|it| &it.tests).filter(|test| test.has_input());
        lone_inputs.try_for_each(|test| test.pair()?.ensure_answer())?;
        fail!(
            "it has no .in files with .ans or .out files",
            "其中没有成对的 .in 与 .ans 或 .out 文件"
        );
    }
    if expected != Expected::Samples {
        narrow(&mut chosen, |series| !mentions(&series.wording(), SAMPLES, task));
        narrow(&mut chosen, |series| !mentions(&series.folder, SPARES, task));
        narrow(&mut chosen, |series| !is_scratch(series, task));
        narrow(&mut chosen, |series| series.example().unpacked.is_none());
        let rivals = chosen.clone();
        narrow(&mut chosen, |series| !rivals.iter().any(|other| lies_beside(series, other)));
        narrow(&mut chosen, |series| series.bears_task_name);
    }
    let is_in_own_folder = |series: &Series<'_>| series.folder.split('/').any(|it| it == task);
    narrow(&mut chosen, is_in_own_folder);
    let depth = |series: &Series<'_>| series.folder.split_terminator('/').count();
    let shallowest = chosen.iter().map(|series| depth(series)).min();
    narrow(&mut chosen, |series| Some(depth(series)) == shallowest);
    if expected == Expected::Samples {
        return Ok(chosen);
    }
    if !are_one_set(&chosen) {
        let first = chosen[0];
        let originals: Vec<_> =
            chosen.iter().filter(|it| it.folder == first.folder).copied().collect();
        chosen.retain(|it| {
            it.folder == first.folder || !originals.iter().any(|own| it.is_copy_of(own))
        });
    }
    let total: usize = chosen.iter().map(|series| series.tests.len()).sum();
    let strangers = chosen.iter().filter(|series| {
        let is_telling = !has_only(&series.pattern, &[KINDS, PLACES]);
        is_telling && series.tests.len() > 1 && !series.bears_task_name && !is_in_own_folder(series)
    });
    let strangers: BTreeSet<&str> = strangers.map(|series| series.pattern.as_str()).collect();
    let are_ours =
        strangers.len() < 2 || expected == Expected::Any || expected.count() == Some(total);
    let examples: Vec<&String> = chosen.iter().map(|series| &series.example().shown).collect();
    require!(
        are_ours && are_one_set(&chosen),
        "it holds several sets of tests ({}), and nothing tells which is {task}'s; give it a folder of its own",
        "其中有多组数据（{}），无法确定哪一组属于 {task}；请把它的数据单独放在同名的文件夹中",
        Message::list(&examples, 6)
    );
    let is_whole = |series: &Series<'_>| Some(series.tests.len()) == expected.count();
    if chosen.iter().all(|it| it.folder == chosen[0].folder)
        && chosen.iter().filter(|series| is_whole(series)).count() == 1
    {
        narrow(&mut chosen, |series| is_whole(series) && series.is_numbered());
    }
    Ok(chosen)
}

fn narrow<'a>(chosen: &mut Vec<&Series<'a>>, is_kept: impl Fn(&Series<'a>) -> bool) {
    if chosen.iter().any(|series| is_kept(series)) {
        chosen.retain(|series| is_kept(series));
    }
}

/// What is left from running a program by hand: `sum.in`, `c.in`, `tmp1.in`.
pub fn is_scratch(series: &Series<'_>, task: &str) -> bool {
    let Series { pattern, .. } = series;
    let is_vague = pattern.len() < 3 || has_only(pattern, &[PLACES]);
    mentions(pattern, SPARES, task) || is_vague && !series.is_numbered()
}

/// Whether a few tests lie near a folder such as `data` that holds more, as samples do.
fn lies_beside(few: &Series<'_>, many: &Series<'_>) -> bool {
    let (parent, own) = many.folder.rsplit_once('/').unwrap_or(("", &many.folder));
    let is_near =
        parent.is_empty() || format!("{}/", few.folder).starts_with(&format!("{parent}/"));
    let is_same_tasks = many.bears_task_name || has_only(&many.pattern, &[PLACES]);
    is_data_folder(own)
        && is_same_tasks
        && is_near
        && !few.folder.rsplit('/').next().is_some_and(is_data_folder)
        && few.tests.len() < many.tests.len()
}

pub fn is_data_folder(name: &str) -> bool {
    words(name).next().is_some() && has_only(name, &[PLACES]) && !name.starts_with("day")
}

/// In one folder, or in neighbouring ones that are named as subtasks are.
fn are_one_set(chosen: &[&Series<'_>]) -> bool {
    let folders: BTreeSet<(&str, &str)> =
        chosen.iter().map(|it| it.folder.rsplit_once('/').unwrap_or(("", &it.folder))).collect();
    let parents: BTreeSet<&str> = folders.iter().map(|(parent, _)| *parent).collect();
    let is_part = |name: &str| {
        let is_numbered = name.ends_with(|c: char| c.is_ascii_digit()) && !name.starts_with("day");
        has_only(name, &[KINDS]) || is_numbered && has_only(name, &[KINDS, PLACES])
    };
    folders.len() == 1 || parents.len() == 1 && folders.iter().all(|(_, name)| is_part(name))
}

/// Of a series that runs past the problem's points, those from 1 to the last point.
fn within_points<'s, 'a>(series: &'s Series<'a>, expected: Expected) -> Vec<&'s Test<'a>> {
    let all = series.tests.iter();
    let Expected::Exactly(count) = expected else { return all.collect() };
    let is_point =
        |test: &&Test<'_>| test.number.is_some_and(|number| (1..=count as u64).contains(&number));
    let points: Vec<&Test<'a>> = all.clone().filter(is_point).collect();
    if points.len() == count { points } else { all.collect() }
}

/// A series starts at 0 or 1, or wherever a count that goes on from another task's does.
fn first_gap(tests: &[&Test<'_>]) -> Option<u64> {
    let numbers: Vec<u64> = tests.iter().filter_map(|test| test.number).collect();
    let inner =
        numbers.windows(2).find(|pair| pair[1] - pair[0].min(pair[1]) > 1).map(|pair| pair[0] + 1);
    inner.or((numbers.len() > 1 && numbers[0] == 2).then_some(1))
}
