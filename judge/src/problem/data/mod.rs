//! Test data: which files make up each point, and reading them intact.
//!
//! A [`TestSet`] has a [`TestPoint`] for each point, and the subtasks that score them. A point's input
//! and answer are each a [`DataFile`].

pub mod archive;
mod file;

mod sums;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use file::DataFolder;
pub use file::{DataFile, EMPTY_FILE, MAX_FILE_MIB, Tidying, with_plain_line_ends};
use serde::{Deserialize, Serialize};
pub use sums::Sums;

use super::{CheckerSource, Data, OwnLimits, Subtask, Task, TestFiles, needs, parse_points};
use crate::files::{name_within, own_name, sha256};
use crate::text::printable;

/// The points to judge, and how they are scored.
pub struct TestSet {
    pub points: Vec<TestPoint>,
    pub subtasks: Vec<Subtask>,
    pub labels: Labels,
    /// For a point that has the same files and limits as an earlier one, that point. It need not run.
    pub duplicates: BTreeMap<u32, u32>,
}

pub struct TestPoint {
    pub id: u32,
    pub input: DataFile,
    pub answer: Option<DataFile>,
    /// Where its subtask departs from the task's limits.
    pub limits: OwnLimits,
    /// The marks that failing it costs: its own share, or all of an all-or-nothing subtask.
    pub marks_at_stake: f64,
}

impl TestPoint {
    /// The answer is empty if the point has none.
    pub fn read_answer(&self) -> Result<Vec<u8>> {
        self.answer.as_ref().map_or(Ok(Vec::new()), DataFile::read)
    }
}

pub type Labels = BTreeMap<u32, Label>;

/// What reports say about a point, whoever is judged on it. It is safe to print.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Label {
    /// The input's name, unless that is the usual one.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub file: String,
    /// What the setter says that it is aimed at.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub aim: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub aim_zh: String,
}

impl TestSet {
    /// The task's own points.
    pub fn of(task: &Task) -> Result<Self> {
        if let Data::Unclear { cause, .. } = &task.data {
            return Err(cause.clone().into());
        }
        let mut set = Self::new(task, &DataFolder::of_task(task)?, task.test_files())?;
        for (&id, aim) in &task.aims {
            let label = set.labels.entry(id).or_default();
            (label.aim, label.aim_zh) = (aim.en.clone(), aim.zh.clone());
        }
        Ok(set)
    }

    /// The task's samples, which weigh equally.
    pub fn samples(task: &Task, files: Vec<TestFiles>) -> Result<Self> {
        let listing = DataFolder::of_task(task)?;
        // A sample that has lost both its files must not pass unnoticed.
        for name in
            listing.sums.iter().flat_map(Sums::names).filter(|name| name.starts_with("samples/"))
        {
            listing.file(listing.folder.join(name))?;
        }
        let mut set = Self::new(task, &listing, files)?;
        set.label(task, &task.samples);
        let marks = task.subtasks.iter().map(|subtask| subtask.marks).sum();
        let all = Subtask::of_equal_points("samples", set.points.len(), marks);
        Ok(set.scored_by(vec![all]))
    }

    fn new(task: &Task, listing: &DataFolder, tests: Vec<TestFiles>) -> Result<Self> {
        let points = (1..).zip(tests).map(|(id, TestFiles { input, answer })| {
            let (input, answer) =
                (listing.file(input)?, answer.map(|answer| listing.file(answer)).transpose()?);
            Ok(TestPoint { id, input, answer, limits: OwnLimits::default(), marks_at_stake: 0.0 })
        });
        let mut set = Self {
            points: points.collect::<Result<_>>()?,
            subtasks: Vec::new(),
            labels: Labels::new(),
            duplicates: BTreeMap::new(),
        };
        set.label(task, &listing.folder);
        let mut set = set.scored_by(task.subtasks.clone());
        // A checker that is told what a point is worth may mark the same output differently.
        if !task.checker_and_interactor().any(CheckerSource::depends_on_marks) {
            set.duplicates = duplicates_among(&set.points);
        }
        Ok(set)
    }

    /// Labels each point whose input is not called `sum3.in` with its path from `folder`.
    fn label(&mut self, task: &Task, folder: &Path) {
        self.labels.clear();
        for point in &self.points {
            let path = &point.input.path;
            if path.ends_with(format!("{}{}.in", task.source_stem, point.id)) {
                continue;
            }
            let name =
                if path.starts_with(folder) { name_within(folder, path) } else { own_name(path) };
            self.labels.insert(point.id, Label { file: printable(&name), ..Label::default() });
        }
    }

    /// Gives each point the limits and the marks of its subtasks.
    fn scored_by(mut self, subtasks: Vec<Subtask>) -> Self {
        self.points.iter_mut().for_each(|point| point.marks_at_stake = 0.0);
        for subtask in &subtasks {
            for &id in &subtask.points {
                if let Some(point) = self.points.get_mut(id as usize - 1) {
                    point.limits = subtask.limits;
                    point.marks_at_stake = point.marks_at_stake.max(subtask.marks_at_stake());
                }
            }
        }
        Self { subtasks, ..self }
    }

    /// Keeps the points of a list such as `1-4,9`, and their share of the marks.
    pub fn select(&mut self, list: &str) -> Result<()> {
        let wanted = parse_points(list, self.points.len() as u32).context("--points")?;
        let wanted = BTreeSet::from_iter(wanted);
        self.points.retain(|point| wanted.contains(&point.id));
        for subtask in &mut self.subtasks {
            let share = subtask.marks_per_point();
            subtask.points.retain(|id| wanted.contains(id));
            subtask.marks = share * subtask.points.len() as f64;
        }
        self.subtasks.retain(|subtask| !subtask.points.is_empty());
        Ok(())
    }

    /// Brings each subtask's points together, for a table that is printed as it goes.
    pub fn order_by_subtask(&mut self) {
        let places: BTreeMap<u32, usize> =
            needs::points_once(&self.subtasks).into_iter().zip(0..).collect();
        self.points.sort_by_key(|point| places.get(&point.id));
    }

    /// The points in the order of [`needs::needed_first`].
    pub fn points_needed_first(&self) -> Vec<&TestPoint> {
        let by_id: BTreeMap<u32, &TestPoint> =
            self.points.iter().map(|point| (point.id, point)).collect();
        needs::points_once(needs::needed_first(&self.subtasks)).iter().map(|id| by_id[id]).collect()
    }

    /// Reads and checks everything, and returns one hash of it all.
    pub fn digest(&self) -> Result<String> {
        Ok(sha256(self.hashes()?.concat().as_bytes()))
    }

    /// For each point, the hash of its input followed by that of its answer.
    pub fn hashes(&self) -> Result<Vec<String>> {
        let points = self.points.iter();
        points
            .map(|point| Ok(sha256(&point.input.read()?) + &sha256(&point.read_answer()?)))
            .collect()
    }
}

fn duplicates_among(points: &[TestPoint]) -> BTreeMap<u32, u32> {
    let (mut firsts, mut duplicates) = (BTreeMap::new(), BTreeMap::new());
    for TestPoint { id, input, answer, limits, .. } in points {
        let answer = answer.as_ref().map(|answer| &answer.path);
        let test = (&input.path, answer, limits.time_ms, limits.memory_mib);
        let first = *firsts.entry(test).or_insert(*id);
        if first != *id {
            duplicates.insert(*id, first);
        }
    }
    duplicates
}

/// Whether a problem's tests are named as usual, or are listed so in `SHA256SUMS`.
pub fn has_usual_names(task: &Task) -> Result<bool> {
    if matches!(task.data, Data::Generated) {
        return Ok(true);
    }
    let DataFolder { folder, sums, .. } = DataFolder::of_task(task)?;
    let is_listed =
        |path: &PathBuf| sums.iter().any(|sums| sums.of(&name_within(&folder, path)).is_some());
    let files = task.test_files().into_iter().flat_map(TestFiles::paths);
    // Where answers are optional, they may still lie under another ending.
    let hides_answers =
        |test: &TestFiles| test.answer.is_none() && test.input.with_extension("out").exists();
    if task.test_files().iter().any(hides_answers) {
        return Ok(false);
    }
    Ok(files.clone().all(|path| path.is_file()) || files.into_iter().all(|path| is_listed(&path)))
}
