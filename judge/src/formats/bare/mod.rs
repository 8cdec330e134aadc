//! Tasks made of data alone. Everything else about them is a guess, and is said.

mod naming;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::setters_code::{checkers_in, grader_in};
use super::{SourceNames, TaskList};
use crate::files::{find_within, name_within, own_name};
use crate::message::Message;
use crate::problem::data::series::{self, Series, Test};
use crate::problem::data::survey::{Expected, survey_of};
use crate::problem::{
    CheckerSource, Comparison, Data, Limits, MOST_POINTS, OwnLimits, Subtask, Task, WrittenFor,
    file_name,
};

const TIME_MS: u64 = 1000;
const MEMORY_MIB: u64 = 512;
const MARKS: f64 = 100.0;

/// The list is empty if the folder holds no tests.
pub fn read(folder: &Path, sources: &SourceNames, limits: OwnLimits) -> Result<TaskList> {
    let root = &folder.canonicalize()?;
    let mut found: Vec<(String, Vec<Series>)> = Vec::new();
    for (name, files) in naming::by_task(series::files(root)?, sources) {
        let name = match name.as_str() {
            "" => sources
                .common()
                .first()
                .copied()
                .filter(|_| sources.common().len() == 1)
                .map_or_else(|| own_name(root), str::to_owned),
            _ => sources.spelling(&spelt_as_in(&name_within(root, &files[0].1), name)),
        };
        let series = series::group(files, &name);
        if series.iter().flat_map(|series| &series.tests).any(Test::is_paired) {
            found.push((name, series));
        }
    }
    let mut list = TaskList::default();
    let is_handed_in = |name: &str| sources.has(&name.to_lowercase());
    if found.iter().any(|(name, _)| is_handed_in(name)) {
        let unused = found
            .extract_if(.., |(name, series)| !is_handed_in(name) && !has_own_folder(name, series));
        list.guesses.extend(unused.map(|(name, _)| {
            format!("the tests of {name} are passed over, as no source has that name")
        }));
        let lacking: Vec<&str> = sources
            .common()
            .into_iter()
            .filter(|stem| found.iter().all(|(name, _)| name.to_lowercase() != *stem))
            .collect();
        list.guesses.extend((!lacking.is_empty()).then(|| {
            format!(
                "warning: there is no data for the sources named {}",
                Message::list(&lacking, 8)
            )
        }));
    }
    let bare = Bare {
        root,
        shown: folder,
        limits: limits.over(Limits::new(TIME_MS, MEMORY_MIB)),
        is_alone: found.len() == 1,
    };
    for (name, series) in &found {
        let task = bare.task(name, series, &mut list.guesses);
        list.add(name, task);
    }
    list.title = found.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ");
    list.guesses.extend(unread_settings(root, &list.tasks));
    Ok(list)
}

/// Such data is a task even if nobody solved it.
fn has_own_folder(name: &str, series: &[Series]) -> bool {
    series.iter().any(|series| series.folder == name.to_lowercase())
}

fn spelt_as_in(path: &str, name: String) -> String {
    let at = path.to_ascii_lowercase().rfind(&name).filter(|_| !path.contains(&name));
    at.map_or(name.clone(), |at| path[at..at + name.len()].to_owned())
}

fn unread_settings(root: &Path, tasks: &[Task]) -> Option<String> {
    let has = |path: &str| find_within(root, root, path).is_ok();
    let judge = match () {
        _ if has("dataconf.xml") => "Cena's dataconf.xml is",
        _ if tasks.iter().any(|task| has(&format!("{}/.prb", task.name))) => {
            "CCR-Plus's .prb files are"
        }
        _ => return None,
    };
    Some(format!("{judge} not read, so the limits, marks and checkers set there do not apply"))
}

struct Bare<'a> {
    root: &'a Path,
    shown: &'a Path,
    limits: Limits,
    /// Whether the folder holds only one task.
    is_alone: bool,
}

impl Bare<'_> {
    fn task(&self, name: &str, series: &[Series], guesses: &mut Vec<String>) -> Result<Task> {
        let survey = survey_of(series, self.root, name, Expected::Usually(0))?;
        let (pairs, count) = (survey.pairs.clone(), survey.pairs.len());
        ensure!(count <= MOST_POINTS as usize, "it has over {MOST_POINTS} points");
        let [first, last] = [0, count - 1].map(|at| name_within(self.root, &pairs[at][0]));
        let own_folders = self.own_folders(name, &pairs[0][0]);
        let limits = self.limits.with_room_for(&pairs);
        let subtasks = vec![Subtask::of_equal_points("all", count, MARKS)];
        let mut task = Task::new(
            &file_name(name)?,
            self.root,
            limits,
            subtasks,
            Data::Listed { folder: self.root.to_owned(), pairs },
        );

        let mut checkers: Vec<_> =
            own_folders.iter().flat_map(|folder| checkers_in(folder)).collect();
        if own_folders.is_empty() {
            checkers = checkers_in(self.root);
            checkers
                .retain(|(path, _)| own_name(path).split(['_', '-', '.']).any(|word| word == name));
        }
        let shown = |path: &Path| name_within(self.root, path);
        let mut comparison = "outputs are compared by lines".to_owned();
        for (path, protocol) in checkers {
            match (protocol, &task.comparison) {
                (Some(_), Comparison::Checker(other)) => bail!("{} and {} both look like its checker; remove one", shown(&other.path), shown(&path)),
                (Some(protocol), _) => {
                    task.comparison = Comparison::Checker(CheckerSource::new(path.clone(), protocol, WrittenFor::Us));
                    comparison = format!("{} is taken for {}", shown(&path), task.comparison);
                }
                (None, _) => guesses.push(format!("warning: {} may be a checker of {name}, but is not used; `judge init` makes a problem file in which to name it", shown(&path))),
            }
        }
        if let Some(grader) = own_folders.iter().find_map(|folder| grader_in(folder)) {
            task = task.linked_with(grader);
            comparison += ", and sources are linked with grader.cpp";
        }
        guesses.push(format!(
            "task {name}, assumed: {count} points of equal weight ({first} to {last}), {MARKS} marks, {} ms, {} MiB; {comparison}",
            limits.time_ms, limits.memory_mib
        ));
        guesses.extend(survey.remark.map(|remark| format!("{}: {remark}", self.shown.display())));
        Ok(task)
    }

    /// The folders around an input that hold no other task's files.
    fn own_folders(&self, name: &str, input: &Path) -> Vec<PathBuf> {
        let around: Vec<&Path> =
            input.ancestors().skip(1).take_while(|it| it.starts_with(self.root)).collect();
        let named = around.iter().position(|folder| own_name(folder).eq_ignore_ascii_case(name));
        let count = if self.is_alone {
            around.len()
        } else {
            named.map_or(usize::from(around.len() > 1), |at| at + 1)
        };
        around[..count].iter().map(|folder| folder.to_path_buf()).collect()
    }
}
