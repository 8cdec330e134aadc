//! Every version that a pupil has handed in.
//!
//! A [`Version`] is one file, whose name is its record: `server/uploads/S01/sum/3_1766660000_sum.cpp` is the
//! third for that task, with its time. The last version is also copied to the class's folder, as
//! `sources/S01/sum/sum.cpp`, and that copy is what `judge contest` judges.
//!
//! The two must agree after any crash. So a version is first written as `pending_3_…`, then copied, and then
//! renamed. Whatever is still pending at the next start is copied and renamed then.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result};

use super::state::{locked, sync_folder};
use crate::files::{children, own_name, read_file, sha256, write_whole};
use crate::problem::{SourcePlace, Task, TaskKind};

pub const MAX_UPLOAD_MIB: u64 = 32;
const PENDING: &str = "pending_";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Exam,
    Correction,
}

/// One pupil's work on one task.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct PupilTask {
    pub pupil: String,
    pub task: String,
    pub purpose: Purpose,
}

#[derive(Clone)]
pub struct Version {
    /// From 1.
    pub number: usize,
    pub time: i64,
    /// The name under which it is judged.
    pub file_name: String,
    pub bytes: u64,
    pub sha256: String,
    pub path: PathBuf,
}

pub struct Uploads {
    /// The folder `server`.
    folder: PathBuf,
    /// Each list of versions has its own lock, so that pupils do not wait for each other's writes.
    versions: Mutex<BTreeMap<PupilTask, Arc<Mutex<Vec<Version>>>>>,
}

impl Purpose {
    pub const ALL: [Self; 2] = [Self::Exam, Self::Correction];

    pub fn folder_name(self) -> &'static str {
        match self {
            Self::Exam => "uploads",
            Self::Correction => "corrections",
        }
    }
}

impl PupilTask {
    pub fn new(pupil: &str, task: &Task, purpose: Purpose) -> Self {
        Self { pupil: pupil.to_owned(), task: task.name.clone(), purpose }
    }
}

impl Version {
    /// `None` for a file that is not named as versions are.
    fn read(path: &Path) -> Result<Option<Self>> {
        let name = own_name(path);
        let parts: Vec<&str> = name.trim_start_matches(PENDING).splitn(3, '_').collect();
        let [number, time, file_name] = parts[..] else { return Ok(None) };
        let (Ok(number), Ok(time)) = (number.parse(), time.parse()) else { return Ok(None) };
        let contents = read_file(path, MAX_UPLOAD_MIB)?;
        Ok(Some(Self {
            number,
            time,
            file_name: file_name.to_owned(),
            bytes: contents.len() as u64,
            sha256: sha256(&contents),
            path: path.to_owned(),
        }))
    }

    fn is_pending(&self) -> bool {
        own_name(&self.path).starts_with(PENDING)
    }

    /// Gives the file its final name.
    fn settle(&mut self) -> Result<()> {
        let name = own_name(&self.path);
        let settled = self.path.with_file_name(name.trim_start_matches(PENDING));
        fs::rename(&self.path, &settled)?;
        self.path = settled;
        Ok(())
    }
}

impl Uploads {
    pub fn open(folder: &Path) -> Result<Self> {
        let mut all = BTreeMap::new();
        for purpose in Purpose::ALL {
            let root = folder.join(purpose.folder_name());
            fs::create_dir_all(&root)?;
            for pupil in subfolders(&root)? {
                for task in subfolders(&pupil)? {
                    let mut versions = Vec::new();
                    for path in children(&task)? {
                        versions.extend(Version::read(&path)?);
                    }
                    versions.sort_by_key(|version| version.number);
                    let pupil_task =
                        PupilTask { pupil: own_name(&pupil), task: own_name(&task), purpose };
                    all.insert(pupil_task, Arc::new(Mutex::new(versions)));
                }
            }
        }
        Ok(Self { folder: folder.to_owned(), versions: Mutex::new(all) })
    }

    /// The oldest first.
    pub fn versions(&self, pupil_task: &PupilTask) -> Vec<Version> {
        let known = locked(&self.versions).get(pupil_task).cloned();
        known.map(|versions| locked(&versions).clone()).unwrap_or_default()
    }

    /// Each pupil and task for which anything was handed in.
    pub fn pupil_tasks(&self) -> Vec<PupilTask> {
        let mut pupil_tasks: Vec<PupilTask> = locked(&self.versions).keys().cloned().collect();
        pupil_tasks.retain(|pupil_task| !self.versions(pupil_task).is_empty());
        pupil_tasks
    }

    /// When this returns, the version is on the disk, and so is its copy in `class` if it is for the exam.
    pub fn add(
        &self,
        pupil_task: &PupilTask,
        task: &Task,
        (file_name, contents): (&str, &[u8]),
        time: i64,
        class: &Path,
    ) -> Result<()> {
        let versions = locked(&self.versions).entry(pupil_task.clone()).or_default().clone();
        let mut versions = locked(&versions);
        let number = versions.last().map_or(1, |last| last.number + 1);
        let folder = self
            .folder
            .join(pupil_task.purpose.folder_name())
            .join(&pupil_task.pupil)
            .join(&pupil_task.task);
        let path = folder.join(format!("{PENDING}{number}_{time}_{file_name}"));
        let write = || {
            write_whole(&path, contents)?;
            sync_up_to(&folder, &self.folder)?;
            if pupil_task.purpose == Purpose::Exam {
                write_whole(&place_in(class, pupil_task, task).join(file_name), contents)?;
            }
            anyhow::Ok(())
        };
        if let Err(error) = write() {
            // It is not acknowledged, so it must not turn up after a restart.
            let _ = fs::remove_file(&path);
            return Err(error);
        }
        let (bytes, sha256) = (contents.len() as u64, sha256(contents));
        versions.push(Version { number, time, file_name: file_name.into(), bytes, sha256, path });
        finish(&mut versions, pupil_task, task, class)
    }

    /// Completes an upload that a crash interrupted.
    pub fn recover(&self, pupil_task: &PupilTask, task: &Task, class: &Path) -> Result<()> {
        let Some(versions) = locked(&self.versions).get(pupil_task).cloned() else { return Ok(()) };
        let mut versions = locked(&versions);
        let Some(last) = versions.last().filter(|last| last.is_pending()) else { return Ok(()) };
        if pupil_task.purpose == Purpose::Exam {
            let copy = place_in(class, pupil_task, task).join(&last.file_name);
            write_whole(&copy, &read_file(&last.path, MAX_UPLOAD_MIB)?)?;
        }
        finish(&mut versions, pupil_task, task, class)
    }
}

/// The versions that count: the last one, or for a task of several files the last of each.
pub fn current<'a>(versions: &'a [Version], task: &Task) -> Vec<&'a Version> {
    let mut current: Vec<&Version> = Vec::new();
    for version in versions.iter().rev() {
        let is_another_file = current.iter().all(|later| later.file_name != version.file_name);
        if current.is_empty() || is_another_file && !named_files(task).is_empty() {
            current.push(version);
        }
    }
    current
}

/// For a task of several files, the names that each may have. It is empty for a task of one source.
pub fn named_files(task: &Task) -> Vec<Vec<String>> {
    match &task.kind {
        TaskKind::Program => Vec::new(),
        TaskKind::Graded(grader) => grader.parts.iter().map(|part| vec![part.clone()]).collect(),
        TaskKind::AnswersOnly(names) => names.clone(),
    }
}

/// The steps after the last version has been copied to the class's folder.
fn finish(
    versions: &mut [Version],
    pupil_task: &PupilTask,
    task: &Task,
    class: &Path,
) -> Result<()> {
    if pupil_task.purpose == Purpose::Exam {
        let folder = place_in(class, pupil_task, task);
        let current = current(versions, task);
        // Left beside a later `sum.cpp`, an earlier `sum.c` would be the one that is judged.
        for version in versions.iter() {
            let copy = folder.join(&version.file_name);
            if current.iter().all(|kept| kept.file_name != version.file_name) && copy.exists() {
                fs::remove_file(&copy)
                    .with_context(|| message!("cannot remove {}", "无法删除 {}", copy.display()))?;
            }
        }
        sync_up_to(&folder, &class.with_file_name(""))?;
    }
    versions.last_mut().map_or(Ok(()), Version::settle)
}

fn place_in(class: &Path, pupil_task: &PupilTask, task: &Task) -> PathBuf {
    let own = class.join(&pupil_task.pupil);
    if task.source_place == SourcePlace::Flat { own } else { own.join(&task.source_stem) }
}

/// Syncs `folder` and those above it, which may be new too. `known` is on the disk already.
fn sync_up_to(folder: &Path, known: &Path) -> Result<()> {
    folder.ancestors().take_while(|around| *around != known).try_for_each(sync_folder)
}

fn subfolders(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(children(folder)?.into_iter().filter(|path| path.is_dir()).collect())
}
