//! Test data: which files make up each point, and reading them intact.

pub mod archive;
mod file;
pub mod names;
pub mod series;
mod sums;
pub mod survey;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use archive::Unpacked;
use file::Listing;
pub use file::{DataFile, with_plain_line_ends};
use serde::{Deserialize, Serialize};
pub use sums::Sums;
use survey::{Expected, survey};

use super::{Comparison, Data, OwnLimits, Subtask, Task, WrittenFor, needs, parse_points};
use crate::files::{name_within, sha256};
use crate::message::Message;
use crate::text::printable;

/// The points to judge, and how they are scored.
pub struct TestSet {
    pub folder: PathBuf,
    pub points: Vec<TestPoint>,
    pub subtasks: Vec<Subtask>,
    pub labels: Labels,
    /// For a point that must get the outcome of an earlier one, that point.
    pub twins: BTreeMap<u32, u32>,
    /// What the user should know about the choice of files and the scoring.
    pub remark: Option<String>,
    _unpacked: Option<Unpacked>,
}

pub struct TestPoint {
    pub id: u32,
    pub input: DataFile,
    pub answer: DataFile,
    pub limits: OwnLimits,
    pub marks_at_stake: f64,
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
        let mut set = Self::own_files(task)?;
        for (&id, aim) in &task.aims {
            let label = set.labels.entry(id).or_default();
            (label.aim, label.aim_zh) = (aim.en.clone(), aim.zh.clone());
        }
        Ok(set)
    }

    fn own_files(task: &Task) -> Result<Self> {
        let (folder, count) = (task.data_folder(), task.point_count());
        let usual =
            |id: usize| ["in", "ans"].map(|end| folder.join(format!("{}{id}.{end}", task.name)));
        let usual: Vec<[PathBuf; 2]> = (1..=count).map(usual).collect();
        let listing = Listing::of_task(task)?;
        let is_whole = usual.iter().flatten().all(|path| path.is_file());
        let is_listed = |path: &PathBuf| {
            listing.sums.as_ref().is_some_and(|sums| sums.of(&name_within(&folder, path)).is_some())
        };
        match &task.data {
            Data::Listed { pairs, .. } => Self::new(task, &listing, pairs.clone()),
            Data::Collected if !is_whole && !usual.iter().flatten().all(is_listed) => {
                let zip = folder.with_extension("zip");
                let place = if !folder.exists() && zip.is_file() { zip } else { folder };
                let set = Self::found(task, &place, Expected::Exactly(count))?;
                let found = set.points.len();
                ensure!(
                    found == count,
                    "{} has {found} tests and the problem has {count} points, so point {} is missing",
                    place.display(),
                    found + 1
                );
                Ok(set)
            }
            Data::Collected | Data::Generated => {
                let remark = survey::remark_on(&folder, &task.name, &usual);
                Ok(Self::new(task, &listing, usual)?.remarking(&folder, remark))
            }
        }
    }

    /// The task's samples, which weigh equally.
    pub fn samples(task: &Task) -> Result<Self> {
        let listing = Listing::of_task(task)?;
        let folder = listing.folder.join("samples");
        // A sample that has lost both its files must not pass unnoticed.
        for name in
            listing.sums.iter().flat_map(Sums::names).filter(|name| name.starts_with("samples/"))
        {
            listing.file(listing.folder.join(name))?;
        }
        let found = survey(&folder, &task.name, Expected::Samples)?;
        let mut set = Self::new(task, &listing, found.pairs)?.remarking(&folder, found.remark);
        set.label(task, &folder);
        Ok(set.weighed_equally("samples"))
    }

    /// Any folder or zip of inputs and answers.
    pub fn in_folder(task: &Task, place: &Path) -> Result<Self> {
        let wanted = task.point_count();
        let set = Self::found(task, place, Expected::Usually(wanted))?;
        let found = set.points.len();
        if found == wanted {
            return Ok(set);
        }
        let remark = format!(
            "it has {found} points and the problem has {wanted}, so subtasks do not apply and the points weigh equally"
        );
        Ok(set.weighed_equally("all").remarking(place, Some(remark)))
    }

    fn found(task: &Task, place: &Path, expected: Expected) -> Result<Self> {
        let in_folder = |folder: &Path, shown: &Path| {
            let found = survey(folder, &task.source_stem, expected)?;
            let set = Self::new(task, &Listing::of_folder(folder)?, found.pairs)?;
            Ok(Self { folder: place.to_owned(), ..set.remarking(shown, found.remark) })
        };
        let Some(zip) = zip_at(place, &task.source_stem) else {
            return in_folder(place, place);
        };
        let unpacked = Unpacked::of(&zip, None, &Default::default())?;
        let set = in_folder(&unpacked.folder, &zip)
            .map_err(|error| unpacked.reword(&Message::of(&error)))?;
        Ok(Self { _unpacked: Some(unpacked), ..set })
    }

    fn new(task: &Task, listing: &Listing, pairs: Vec<[PathBuf; 2]>) -> Result<Self> {
        let points = (1..).zip(pairs).map(|(id, [input, answer])| {
            let (input, answer) = (listing.file(input)?, listing.file(answer)?);
            Ok(TestPoint { id, input, answer, limits: OwnLimits::default(), marks_at_stake: 0.0 })
        });
        let mut set = Self {
            folder: listing.folder.clone(),
            points: points.collect::<Result<_>>()?,
            subtasks: Vec::new(),
            labels: Labels::new(),
            twins: BTreeMap::new(),
            remark: None,
            _unpacked: None,
        };
        set.label(task, &listing.folder);
        let mut set = set.scored_by(task.subtasks.clone());
        // A checker may be told what a point is worth, and answer differently.
        let minds_marks = matches!(&task.comparison, Comparison::Checker(it) if it.written_for != WrittenFor::Tuack);
        let mut firsts = BTreeMap::new();
        for TestPoint { id, input, answer, limits, .. } in
            set.points.iter().filter(|_| !minds_marks)
        {
            let first = *firsts
                .entry((&input.path, &answer.path, limits.time_ms, limits.memory_mib))
                .or_insert(*id);
            set.twins.extend((first != *id).then_some((*id, first)));
        }
        Ok(set)
    }

    fn label(&mut self, task: &Task, folder: &Path) {
        let unusual = self.points.iter().filter_map(|point| {
            let is_usual =
                point.input.path.ends_with(format!("{}{}.in", task.source_stem, point.id));
            (!is_usual).then(|| {
                (
                    point.id,
                    Label {
                        file: printable(&name_within(folder, &point.input.path)),
                        ..Label::default()
                    },
                )
            })
        });
        self.labels = unusual.collect();
    }

    fn scored_by(mut self, subtasks: Vec<Subtask>) -> Self {
        for subtask in &subtasks {
            for &id in &subtask.points {
                if let Some(point) = self.points.get_mut(id as usize - 1) {
                    (point.limits, point.marks_at_stake) =
                        (subtask.limits, subtask.marks_at_stake());
                }
            }
        }
        Self { subtasks, ..self }
    }

    fn remarking(mut self, place: &Path, remark: Option<String>) -> Self {
        if let Some(remark) = remark {
            let start = self
                .remark
                .map_or_else(|| format!("{}:", place.display()), |earlier| earlier + ";");
            self.remark = Some(format!("{start} {remark}"));
        }
        self
    }

    fn weighed_equally(self, name: &str) -> Self {
        let marks = self.subtasks.iter().map(|subtask| subtask.marks).sum();
        let all = Subtask::of_equal_points(name, self.points.len(), marks);
        self.scored_by(vec![all])
    }

    /// Keeps the points of a list such as `1-4,9`, and their share of the marks.
    pub fn select(&mut self, list: &str) -> Result<()> {
        let wanted = parse_points(list, self.points.len() as u32)
            .map_err(|cause| anyhow!("--points: {cause}"))?;
        let wanted = BTreeSet::from_iter(wanted);
        self.points.retain(|point| wanted.contains(&point.id));
        for subtask in &mut self.subtasks {
            let share = subtask.marks_a_point();
            subtask.points.retain(|id| wanted.contains(id));
            subtask.marks = share * subtask.points.len() as f64;
        }
        self.subtasks.retain(|subtask| !subtask.points.is_empty());
        Ok(())
    }

    /// Brings each subtask's points together, for a table that is printed as it goes.
    pub fn order_by_subtask(&mut self) {
        let place = |point: &TestPoint| {
            self.subtasks.iter().position(|subtask| subtask.points.contains(&point.id))
        };
        self.points.sort_by_cached_key(place);
    }

    /// The points in the order of [`needs::needed_first`].
    pub fn points_needed_first(&self) -> Vec<&TestPoint> {
        let by_id: BTreeMap<u32, &TestPoint> =
            self.points.iter().map(|point| (point.id, point)).collect();
        needs::needed_first(&self.subtasks)
            .into_iter()
            .flat_map(|subtask| &subtask.points)
            .map(|id| by_id[id])
            .collect()
    }

    /// Reads and checks everything, and returns one hash of it all.
    pub fn digest(&self) -> Result<String> {
        let files = self.points.iter().flat_map(|point| [&point.input, &point.answer]);
        let hashes: String = files.map(|file| Ok(sha256(&file.read()?))).collect::<Result<_>>()?;
        Ok(sha256(hashes.as_bytes()))
    }
}

/// The zip that `place` is, or the only one in a folder that has no tests of its own.
fn zip_at(place: &Path, task: &str) -> Option<PathBuf> {
    if place.is_file() {
        return Some(place.to_owned());
    }
    let mut zips = crate::files::children(place).ok()?;
    zips.retain(|path| archive::is_zip(path));
    let [only] = <[PathBuf; 1]>::try_from(zips).ok()?;
    let has_tests = series::list(place, task).ok()?.iter().any(|series| series.folder != "samples");
    (!has_tests).then_some(only)
}
