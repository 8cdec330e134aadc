//! Finding what describes the tasks, and telling which format it is in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::{SourceNames, TaskList, bare, lemon, tuack};
use crate::files::{children, find_within, own_name};
use crate::message::Message;
use crate::problem::data::archive::{self, Unpacked};
use crate::problem::{FILE_NAME, OwnLimits, Problem};
use crate::text::shell_word;

/// What helps to make tasks of bare data.
#[derive(Clone, Copy)]
pub struct Sought<'a> {
    /// Asked only if it is needed.
    sources: &'a dyn Fn() -> SourceNames,
    limits: OwnLimits,
    /// Zips within zips are opened only so deep.
    zips_entered: u8,
}

impl Default for Sought<'_> {
    fn default() -> Self {
        Self::new(&SourceNames::default, OwnLimits::default())
    }
}

impl<'a> Sought<'a> {
    pub fn new(sources: &'a dyn Fn() -> SourceNames, limits: OwnLimits) -> Self {
        Self { sources, limits, zips_entered: 0 }
    }

    /// Opens each path. With none, takes the nearest problem file, or else what `fallback` holds,
    /// or else takes `data` and makes the tasks of that.
    pub fn open(
        self,
        paths: &[PathBuf],
        fallback: &Path,
        data: &mut Option<PathBuf>,
    ) -> Result<TaskList> {
        TaskList::joined(match paths {
            [] => vec![self.nearest(fallback, data)?],
            _ => paths.iter().map(|path| self.at(path)).collect::<Result<_>>()?,
        })
    }

    fn nearest(self, fallback: &Path, data: &mut Option<PathBuf>) -> Result<TaskList> {
        let files = contest_files(fallback);
        let has_own_file = fallback.join(FILE_NAME).exists();
        if let Some(folder) = Problem::nearest_folder() {
            let problem = Problem::find(Some(&folder))?;
            // A contest that has no such task is not meant for whatever problem lies around it.
            let lacks_it = |file: &PathBuf| {
                lemon::read(file)
                    .is_ok_and(|contest| contest.pick(Some(problem.name()), None).is_err())
            };
            if files.is_empty() || has_own_file || !files.iter().all(lacks_it) {
                return Ok(list_of(problem));
            }
        }
        if has_own_file || !files.is_empty() || tuack::is_package(fallback) {
            return self.at(fallback);
        }
        let inner_data = || find_within(&fallback.canonicalize().ok()?, fallback, "data").ok();
        let advice = "give the tests with --data DIR, or a problem's folder with --problem DIR";
        self.at(&data
            .take()
            .or_else(inner_data)
            .with_context(|| format!("no {FILE_NAME} here or above; {advice}"))?)
    }

    pub fn at(self, path: &Path) -> Result<TaskList> {
        if archive::is_zip(path) {
            return self.in_zip(path);
        } else if path.ends_with(FILE_NAME) || path.join(FILE_NAME).exists() {
            return Problem::find(Some(path)).map(list_of);
        } else if path.is_file() {
            return if tuack::is_file(path) {
                tuack::read(&path.with_file_name("."))
            } else {
                lemon::read(path)
            };
        }
        let inner = children(path).with_context(|| format!("cannot open {}", path.display()))?;
        let is_described =
            |folder: &&PathBuf| folder.join(FILE_NAME).exists() || tuack::is_package(folder);
        let described: Vec<&PathBuf> = inner.iter().filter(is_described).collect();
        match contest_files(path).as_slice() {
            [only] => lemon::read(only),
            several @ [_, ..] => {
                let choices =
                    several.iter().map(|file| format!("\n  --problem {}", shell_word(file)));
                bail!(
                    "{} holds several .cdf files; which is the contest? Add one of{}",
                    path.display(),
                    choices.collect::<String>()
                )
            }
            [] if tuack::is_package(path) => tuack::read(path),
            [] if !described.is_empty() => TaskList::joined(
                described.into_iter().map(|it| self.at(it)).collect::<Result<_>>()?,
            ),
            [] => self.bare(path, &inner),
        }
    }

    fn bare(self, folder: &Path, inner: &[PathBuf]) -> Result<TaskList> {
        let own = bare::read(folder, &(self.sources)(), self.limits)?;
        let mut lists = vec![own];
        lists.retain(|list| list.tasks.len() + list.left_out.len() > 0);
        if lists.is_empty() {
            lists = inner
                .iter()
                .filter(|it| archive::is_zip(it))
                .map(|it| self.in_zip(it))
                .collect::<Result<_>>()?;
        }
        ensure!(
            !lists.is_empty(),
            "{} has no {FILE_NAME}, .cdf or conf.yaml, and no .in files with .ans or .out files",
            folder.display()
        );
        TaskList::joined(lists)
    }

    fn in_zip(self, zip: &Path) -> Result<TaskList> {
        ensure!(
            self.zips_entered < 2,
            "{} lies too deep in other zips; unpack them first",
            zip.display()
        );
        let unpacked = Arc::new(Unpacked::of(zip, None, &Default::default())?);
        let inside = Self { zips_entered: self.zips_entered + 1, ..self };
        let mut list =
            inside.at(&unpacked.folder).map_err(|error| unpacked.reword(&Message::of(&error)))?;
        list.tasks.iter_mut().for_each(|task| _ = task.unpacked.get_or_insert(unpacked.clone()));
        list.left_out.iter_mut().for_each(|task| task.cause = unpacked.reword(&task.cause));
        Ok(list)
    }
}

fn list_of(problem: Problem) -> TaskList {
    TaskList { title: problem.task.title.clone(), tasks: vec![problem.task], ..TaskList::default() }
}

/// The Lemon contest files in a folder.
pub fn contest_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths = children(folder).unwrap_or_default();
    paths.retain(|path| own_name(path).to_lowercase().ends_with(".cdf") && path.is_file());
    paths
}
