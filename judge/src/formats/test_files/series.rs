//! Sorting data files into series of tests, such as `sum1`, `sum2` and so on.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};

use super::names::{DataName, Side};
use crate::files::are_equal;
use crate::formats::listing::Node;
use crate::text::natural_key;

/// What lies beside an input under its name, and is no answer.
#[rustfmt::skip]
const NO_ANSWERS: [&str; 20] = [
    "cpp", "cc", "c", "pas", "py", "java", "sh", "bat", "exe", "o", "bak", "log", "zip", "md", "pdf",
    "png", "jpg", "desc", "hint", "yaml",
];

pub type Order = Vec<(usize, String)>;
pub type Named<'a> = (DataName, &'a Node);

/// Tests in one folder whose names differ only in their numbers.
pub struct Series<'a> {
    pub folder: String,
    /// What follows the task's name, or else the whole stem, with `#` for each number.
    pub pattern: String,
    pub bears_task_name: bool,
    pub tests: Vec<Test<'a>>,
}

pub struct Test<'a> {
    /// Where it stands among all tests.
    pub order: Order,
    /// Its number, if its name holds just one.
    pub number: Option<u64>,
    files: Vec<(Side, &'a Node)>,
}

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub input: &'a Node,
    pub answer: Option<&'a Node>,
}

impl Pair<'_> {
    pub fn ensure_answer(&self) -> Result<()> {
        let shown = &self.input.shown;
        require!(
            self.answer.is_some(),
            "{shown} has no .ans or .out file",
            "{shown} 没有对应的 .ans 或 .out 文件"
        );
        Ok(())
    }

    fn is_copy_of(&self, other: &Self) -> bool {
        let mut answers = self.answer.iter().zip(other.answer);
        are_equal(&self.input.path, &other.input.path)
            && answers.all(|(a, b)| are_equal(&a.path, &b.path))
    }
}

/// The files whose names say that they are test data.
pub fn named<'a>(files: &[&'a Node]) -> Vec<Named<'a>> {
    let parsed = files.iter().map(|&file| (DataName::parse(&file.shown), file));
    let (named, others): (Vec<_>, Vec<_>) = parsed.partition(|(name, _)| name.is_some());
    let mut named: Vec<Named<'a>> =
        named.into_iter().filter_map(|(name, file)| Some((name?, file))).collect();
    named.extend(unusual_answers(&named, others.into_iter().map(|(_, file)| file)));
    named
}

/// Where no input of a series has an answer, and each has one other file of its name, with one
/// ending for all, those are the answers.
fn unusual_answers<'a>(
    named: &[Named<'a>],
    others: impl Iterator<Item = &'a Node>,
) -> Vec<Named<'a>> {
    let key = |file: &'a Node| (file.place(), file.stem().to_lowercase());
    let mut namesakes: BTreeMap<_, Vec<&Node>> = BTreeMap::new();
    for file in others.filter(|it| it.name().contains('.')) {
        if !NO_ANSWERS.contains(&file.extension().as_str()) {
            namesakes.entry(key(file)).or_default().push(file);
        }
    }
    let mut series: BTreeMap<_, Vec<&Named<'a>>> = BTreeMap::new();
    for file @ (name, _) in named {
        series.entry((&name.folder, pattern_of(&name.stem).0)).or_default().push(file);
    }
    let answers = series.into_values().filter_map(|files| {
        let answer = |(name, input): &Named<'a>| match namesakes.get(&key(input))?[..] {
            [only] if name.side.is_input() => {
                Some((DataName { side: Side::Answer { rank: 2 }, ..name.clone() }, only))
            }
            _ => None,
        };
        let answers: Vec<Named<'a>> = files.into_iter().map(answer).collect::<Option<_>>()?;
        let endings: BTreeSet<String> = answers.iter().map(|(_, it)| it.extension()).collect();
        (endings.len() == 1).then_some(answers)
    });
    answers.flatten().collect()
}

pub fn group<'a>(files: Vec<Named<'a>>, task: &str) -> Vec<Series<'a>> {
    let task = task.to_lowercase();
    let mut found: BTreeMap<_, BTreeMap<Order, Test<'a>>> = BTreeMap::new();
    for (DataName { folder, stem, side }, file) in files {
        let after_task = stem.trim_start_matches('_').strip_prefix(&task);
        let after_task =
            after_task.filter(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic()));
        let (pattern, number) = pattern_of(after_task.unwrap_or(&stem));
        let order = natural_key(&format!("{folder}/{stem}"));
        // A zip may hold another edition of the folder beside it.
        let key = (folder, file.unpacked.is_some(), after_task.is_some(), pattern);
        let test = Test { order: order.clone(), number, files: Vec::new() };
        found.entry(key).or_default().entry(order).or_insert(test).files.push((side, file));
    }
    let series = found.into_iter().map(|((folder, _, bears_task_name, pattern), tests)| Series {
        folder,
        pattern,
        bears_task_name,
        tests: tests.into_values().collect(),
    });
    series.collect()
}

fn pattern_of(stem: &str) -> (String, Option<u64>) {
    let (mut pattern, mut numbers) = (String::new(), Vec::new());
    let characters: Vec<char> = stem.chars().collect();
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            pattern.push('#');
            numbers.push(run.iter().collect::<String>().parse().ok());
        } else {
            pattern.extend(run);
        }
    }
    (pattern, if let [only] = numbers[..] { only } else { None })
}

impl<'a> Series<'a> {
    pub fn is_numbered(&self) -> bool {
        self.pattern.contains('#')
    }

    pub fn is_paired(&self) -> bool {
        self.tests.iter().any(Test::is_paired)
    }

    /// A lone input, or answers alone, are scratch files.
    pub fn has_tests(&self) -> bool {
        self.is_paired() || self.tests.iter().filter(|test| test.has_input()).count() > 1
    }

    pub fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.tests.iter().flat_map(|test| &test.files).map(|(_, file)| *file)
    }

    /// Its first input, or else its first file.
    pub fn example(&self) -> &'a Node {
        let files = self.tests.iter().flat_map(|test| &test.files);
        files.min_by_key(|(side, _)| side).expect("a series is made of files").1
    }

    /// Its folder and its pattern, for the words in them.
    pub fn wording(&self) -> String {
        format!("{}/{}", self.folder, self.pattern)
    }

    pub fn is_copy_of(&self, other: &Self) -> bool {
        let is_same = |(one, other): (&Test<'_>, &Test<'_>)| match (one.pair(), other.pair()) {
            (Ok(one), Ok(other)) => one.is_copy_of(&other),
            _ => false,
        };
        self.tests.len() == other.tests.len() && self.tests.iter().zip(&other.tests).all(is_same)
    }
}

impl<'a> Test<'a> {
    pub fn has_input(&self) -> bool {
        self.files.iter().any(|(side, _)| side.is_input())
    }

    pub fn is_paired(&self) -> bool {
        self.has_input() && self.files.iter().any(|(side, _)| !side.is_input())
    }

    pub fn pair(&self) -> Result<Pair<'a>> {
        let shown = &self.files[0].1.shown;
        let input = self
            .surest(true)?
            .with_context(|| message!("{shown} has no .in file", "{shown} 没有对应的 .in 文件"))?;
        Ok(Pair { input, answer: self.surest(false)? })
    }

    fn surest(&self, wants_input: bool) -> Result<Option<&'a Node>> {
        let files = self.files.iter().filter(|(side, _)| side.is_input() == wants_input);
        let mut ranked: Vec<_> =
            files.map(|(side, file)| ((file.shown.matches('/').count(), side), *file)).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        if let [(best, one), (next, other), ..] = ranked[..]
            && best == next
        {
            let [one, other] = [&one.shown, &other.shown];
            fail!(
                "{one} and {other} are the same test; remove one",
                "{one} 和 {other} 是同一个测试点，请删去一个"
            );
        }
        Ok(ranked.first().map(|(_, file)| *file))
    }
}
