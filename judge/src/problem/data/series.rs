//! Sorting a folder's data files into series of tests, such as `sum1`, `sum2` and so on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use walkdir::WalkDir;

use super::names::{DataName, Side};
use crate::files::{is_clutter, name_within};
use crate::text::{decode_name, natural_key};

const MOST_DEPTH: usize = 5;
const MOST_ENTRIES: usize = 200_000;

pub type Order = Vec<(usize, String)>;

/// Tests in one folder whose names differ only in their numbers.
pub struct Series {
    pub folder: String,
    /// What follows the task's name, or else the whole stem, with `#` for each number.
    pub pattern: String,
    pub bears_task_name: bool,
    pub tests: Vec<Test>,
}

#[derive(Default)]
pub struct Test {
    /// Where it stands among all tests.
    pub order: Order,
    /// Its number, if its name holds just one.
    pub number: Option<u64>,
    files: Vec<(Side, PathBuf)>,
}

pub type Named = (DataName, PathBuf);

/// Every file under `root` whose name says that it is test data.
pub fn files(root: &Path) -> Result<Vec<Named>> {
    std::fs::read_dir(root).with_context(|| format!("cannot list {}", root.display()))?;
    let walk =
        WalkDir::new(root).min_depth(1).max_depth(MOST_DEPTH).sort_by_file_name().into_iter();
    let entries = walk.filter_entry(|entry| !is_clutter(&decode_name(entry.file_name())));
    let mut files = Vec::new();
    for (count, entry) in entries.flatten().enumerate() {
        ensure!(count < MOST_ENTRIES, "{} holds over {MOST_ENTRIES} files", root.display());
        let name = DataName::parse(&name_within(root, entry.path()))
            .filter(|_| !entry.file_type().is_dir());
        files.extend(name.map(|name| (name, entry.into_path())));
    }
    Ok(files)
}

pub fn list(root: &Path, task: &str) -> Result<Vec<Series>> {
    Ok(group(files(root)?, task))
}

pub fn group(files: Vec<Named>, task: &str) -> Vec<Series> {
    let task = task.to_lowercase();
    let mut found: BTreeMap<(String, bool, String), BTreeMap<Order, Test>> = BTreeMap::new();
    for (DataName { folder, stem, side }, path) in files {
        let after_task = stem.trim_start_matches('_').strip_prefix(&task);
        let after_task =
            after_task.filter(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic()));
        let (pattern, number) = pattern_of(after_task.unwrap_or(&stem));
        let order = natural_key(&format!("{folder}/{stem}"));
        let tests = found.entry((folder, after_task.is_some(), pattern)).or_default();
        let test = tests.entry(order.clone()).or_insert(Test { order, number, files: Vec::new() });
        test.files.push((side, path));
    }
    let series = found.into_iter().map(|((folder, bears_task_name, pattern), tests)| Series {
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

impl Series {
    pub fn is_numbered(&self) -> bool {
        self.pattern.contains('#')
    }

    /// The name of its first file, to show.
    pub fn example(&self, root: &Path) -> String {
        let first = self.tests.iter().flat_map(|test| &test.files).min_by_key(|(side, _)| side);
        first.map_or(String::new(), |(_, path)| name_within(root, path))
    }
}

impl Test {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().map(|(_, path)| path)
    }

    pub fn has_input(&self) -> bool {
        self.files.iter().any(|(side, _)| *side == Side::Input)
    }

    pub fn is_paired(&self) -> bool {
        self.has_input() && self.files.iter().any(|(side, _)| *side != Side::Input)
    }

    pub fn pair(&self) -> Result<[PathBuf; 2]> {
        let shown = self.files[0].1.display();
        Ok([
            self.surest(true)?.with_context(|| format!("{shown} has no .in file"))?,
            self.surest(false)?.with_context(|| format!("{shown} has no .ans or .out file"))?,
        ])
    }

    fn surest(&self, wants_input: bool) -> Result<Option<PathBuf>> {
        let files = self.files.iter().filter(|(side, _)| (*side == Side::Input) == wants_input);
        let mut ranked: Vec<_> =
            files.map(|(side, path)| ((path.iter().count(), side), path)).collect();
        ranked.sort();
        if let [(best, one), (next, other), ..] = ranked[..]
            && best == next
        {
            bail!("{} and {} are the same test; remove one", one.display(), other.display());
        }
        Ok(ranked.first().map(|(_, path)| path.to_path_buf()))
    }
}
