//! Sorting data files into tests, and tests into series.

use std::collections::BTreeMap;

use anyhow::{Context, Result};

use super::file_names::{DataFile, Side, pattern_of};
use crate::discover::words::{DATA, SPARES, has_only, mentions};
use crate::formats::Node;
use crate::text::natural_key;

/// Tests in one folder whose names differ only in their numbers.
pub struct Series<'a> {
    /// In lower case, like `pattern`.
    pub folder: String,
    /// The stem with `#` for each number, and without the task's name if it starts with that.
    pub pattern: String,
    pub starts_with_task_name: bool,
    pub tests: Vec<Test<'a>>,
}

pub struct Test<'a> {
    /// Sorts it among all tests.
    pub order: Vec<(usize, String)>,
    /// Its number, if its name has just one.
    pub number: Option<u64>,
    files: Vec<(Side, &'a Node)>,
}

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub input: &'a Node,
    pub answer: Option<&'a Node>,
}

/// `task` is the name that some of the files may start with.
pub fn group<'a>(files: Vec<DataFile<'a>>, task: Option<&str>) -> Vec<Series<'a>> {
    let task = task.map(str::to_lowercase);
    let mut found: BTreeMap<_, BTreeMap<_, Test<'a>>> = BTreeMap::new();
    for DataFile { node, folder, stem, side } in files {
        let after_task =
            task.as_ref().and_then(|task| stem.trim_start_matches('_').strip_prefix(task));
        let after_task =
            after_task.filter(|rest| !rest.starts_with(|sign: char| sign.is_ascii_alphabetic()));
        let rest = after_task.unwrap_or(&stem);
        let order = natural_key(&format!("{folder}/{stem}"));
        let test = Test { order: order.clone(), number: only_number(rest), files: Vec::new() };
        // `sum.zip` may hold another edition of the folder `sum` beside it.
        let key = (folder, node.unpacked.is_some(), after_task.is_some(), pattern_of(rest));
        found.entry(key).or_default().entry(order).or_insert(test).files.push((side, node));
    }
    let series = found.into_iter().map(|((folder, _, starts_with_task_name, pattern), tests)| {
        Series { folder, pattern, starts_with_task_name, tests: tests.into_values().collect() }
    });
    series.collect()
}

fn only_number(stem: &str) -> Option<u64> {
    let mut numbers = stem.split(|sign: char| !sign.is_ascii_digit()).filter(|run| !run.is_empty());
    match (numbers.next(), numbers.next()) {
        (Some(only), None) => only.parse().ok(),
        _ => None,
    }
}

impl<'a> Series<'a> {
    pub fn is_numbered(&self) -> bool {
        self.pattern.contains('#')
    }

    pub fn is_paired(&self) -> bool {
        self.tests.iter().any(Test::is_paired)
    }

    /// One input alone, or answers alone, are no tests. Several inputs may be an interactive task's.
    pub fn has_tests(&self) -> bool {
        self.is_paired() || self.tests.iter().filter(|test| test.has_input()).count() > 1
    }

    /// Whether it is what running a program by hand leaves: `sum.in`, `c.in`, `test.in` or `tmp1.in`.
    pub fn is_scratch(&self, task: &str) -> bool {
        let is_vague = self.pattern.len() < 3 || has_only(&self.pattern, &[DATA]);
        mentions(&self.pattern, SPARES, task) || is_vague && !self.is_numbered()
    }

    /// Whether its names have nothing but numbers to tell them apart: `3`, `sum3` or `data3`.
    pub fn is_plain(&self) -> bool {
        self.is_numbered() && has_only(&self.pattern, &[DATA])
    }

    pub fn is_in_folder_named(&self, name: &str) -> bool {
        self.folder.split('/').any(|part| part == name)
    }

    pub fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.tests.iter().flat_map(Test::files)
    }

    /// Its first input, or else its first file.
    pub fn example(&self) -> &'a Node {
        let files = self.tests.iter().flat_map(|test| &test.files);
        files.min_by_key(|(side, _)| side).expect("a series is made of files").1
    }
}

impl<'a> Test<'a> {
    pub fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.files.iter().map(|(_, file)| *file)
    }

    pub fn has_input(&self) -> bool {
        self.files.iter().any(|(side, _)| side.is_input())
    }

    pub fn is_paired(&self) -> bool {
        self.has_input() && self.files.iter().any(|(side, _)| !side.is_input())
    }

    pub fn file_on(&self, side: Side) -> Option<&'a Node> {
        self.files.iter().find(|(own, _)| *own == side).map(|(_, file)| *file)
    }

    pub fn pair(&self) -> Result<Pair<'a>> {
        let shown = &self.files[0].1.shown;
        let input = self
            .best_file(true)?
            .with_context(|| message!("{shown} has no .in file", "{shown} 没有对应的 .in 文件"))?;
        Ok(Pair { input, answer: self.best_file(false)? })
    }

    /// The shallowest file on one side, and of those the one with the surest name.
    fn best_file(&self, wants_input: bool) -> Result<Option<&'a Node>> {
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
}
