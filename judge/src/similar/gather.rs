//! Finding what to compare: each contestant's source for each task, the code that everybody was given, and
//! the wrong outputs in stored results.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use super::pairs::Submitted;
use crate::contest::ranking::Ranking;
use crate::contest::store::is_store;
use crate::discover::class::remark::Remark;
use crate::discover::class::{Entries, Missing, Search, without_tasks};
use crate::discover::{TaskList, materials};
use crate::files::{own_name, read_file, real_paths};
use crate::formats::Node;
use crate::judging::Cause;
use crate::notice::{Level, Notice};
use crate::problem::language::Languages;
use crate::problem::{Limits, Task, TaskKind, is_header};
use crate::text::decode;

#[derive(Default)]
pub struct Gathered {
    pub sources: Vec<Submitted>,
    /// Contestants who have files for a task, none of which is plainly the source.
    pub unclear: Vec<(String, Remark)>,
    pub doubts: Vec<Notice>,
}

/// Finds the sources as `judge contest` would. Without a `list`, the tasks are the names that the sources have.
pub fn sources(class: &Node, list: Option<&TaskList>) -> Result<Gathered> {
    let (mut tasks, names) = match list {
        Some(list) => {
            (list.tasks.clone(), list.left_out.iter().map(|task| task.name.clone()).collect())
        }
        None => (Vec::new(), without_tasks::task_names(class)?),
    };
    let mut ours: Vec<PathBuf> = ["data", "down"].map(|name| class.path.join(name)).into();
    ours.extend(tasks.iter().map(|task| task.folder().to_owned()));
    for name in &names {
        tasks.push(Task::without_data(name, Limits::ASSUMED_TIME_MS, Limits::ASSUMED_MEMORY_MIB)?);
    }
    if tasks.is_empty() {
        return as_one_task(class, &real_paths(ours));
    }
    let entries = Entries::find(&Search {
        root: class,
        tasks: &tasks,
        left_out: Vec::new(),
        ours: real_paths(ours),
        is_results_folder: is_store,
        strict_names: false,
    })?;
    let mut gathered = Gathered { doubts: entries.notices, ..Gathered::default() };
    gathered.doubts.retain(|notice| notice.level() == Level::Doubt);
    tasks.retain(|task| !matches!(task.kind, TaskKind::AnswersOnly(_)));
    for (contestant_id, mut own) in entries.contestants {
        for Task { name: task, .. } in &tasks {
            let remark = match own.remove(task) {
                Some(Ok(source)) => {
                    gathered.sources.push(Submitted {
                        task: task.clone(),
                        contestant_id: contestant_id.clone(),
                        path: source.path,
                        shown: source.shown,
                        wrong_outputs: BTreeMap::new(),
                    });
                    continue;
                }
                None | Some(Err(Missing::NoSource(Remark::NoSourceFile))) => continue,
                Some(Err(Missing::NoSource(remark))) => remark,
                Some(Err(Missing::Unreadable(cause))) => Remark::Text(cause),
            };
            gathered.unclear.push((format!("{contestant_id} ({task})"), remark));
        }
    }
    Ok(gathered)
}

fn as_one_task(class: &Node, ours: &BTreeSet<PathBuf>) -> Result<Gathered> {
    let mut files = without_tasks::every_source(class)?;
    files.retain(|(_, file)| !ours.iter().any(|folder| file.path.starts_with(folder)));
    let sources = files.into_iter().map(|(contestant_id, file)| Submitted {
        task: "task".to_owned(),
        contestant_id,
        path: file.path.clone(),
        shown: file.shown.clone(),
        wrong_outputs: BTreeMap::new(),
    });
    Ok(Gathered { sources: sources.collect(), ..Gathered::default() })
}

/// The names and texts of the sources in these files and folders, and among the tasks' downloads.
pub fn given_code(places: &[PathBuf], tasks: &[Task]) -> Result<Vec<(String, String)>> {
    let mut paths = places.to_vec();
    for task in tasks {
        paths.extend(materials::download_folders(task));
        if let TaskKind::Graded(grader) = &task.kind {
            paths.extend(grader.headers.values().cloned());
        }
    }
    let mut given = Vec::new();
    for entry in paths.iter().flat_map(WalkDir::new) {
        let path = entry?.into_path();
        if path.is_file() && is_code(&path) {
            given.push((own_name(&path), decode(&read_file(&path, 2)?)));
        }
    }
    Ok(given)
}

fn is_code(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    Languages::is_source_extension(&extension) || is_header(&own_name(path))
}

pub fn add_wrong_outputs(sources: &mut [Submitted], ranking: &Ranking) {
    let mut cards = BTreeMap::new();
    for contestant in &ranking.contestants {
        for entry in &contestant.entries {
            cards.insert((&contestant.contestant_id, &entry.task.name), &entry.card);
        }
    }
    for Submitted { contestant_id, task, wrong_outputs, .. } in sources {
        let card = cards.get(&(&*contestant_id, &*task));
        for point in card.iter().flat_map(|card| &card.points) {
            // Anybody may print 0 or nothing, so only an output with no further cause counts.
            if let [Cause::Difference(difference)] = &point.outcome.causes[..]
                && difference.got.as_ref().is_none_or(|got| got.len() > 2)
                && !difference.fingerprint.is_empty()
            {
                wrong_outputs.insert(point.id, difference.fingerprint.clone());
            }
        }
    }
}
