//! Tasks that are made of data alone. Everything else about them is assumed, and a notice says so.
//!
//! `naming` sorts the data files by task, with help from `stems`, `folder_names` and `unnamed`.
//! `candidates` drops the names that are no tasks. Each task then gets its tests and its programs.

mod candidates;
mod folder_names;
mod naming;
mod stems;
mod unnamed;

use std::collections::BTreeMap;

use anyhow::Result;
use candidates::Candidate;
pub use folder_names::name_in_folder;
pub use stems::letters;
use unnamed::{ByTask, Unnamed};

use super::evidence::Evidence;
use super::programs::{self, Found, identify};
use super::task_folders::TaskFolders;
use super::task_list::TaskList;
use super::test_files::{Chosen, Expected, choose, data_files};
use crate::formats::reading::Described;
use crate::formats::{Node, ensure_few_points};
use crate::notice::{Notice, Subject};
use crate::problem::description::{SubtaskKeys, TestKeys};
use crate::problem::{Assumed, Description, Limits, Origin, OwnLimits, Scoring, Task, file_name};

const FULL_MARKS: f64 = 100.0;

/// `files` lie under `root`, and no settings describe them. `described` are the other tasks there.
pub fn read(
    root: &Node,
    files: &[&Node],
    described: &[String],
    evidence: &Evidence<'_>,
) -> Result<TaskList> {
    let mut list = TaskList::default();
    let candidates = find_candidates(root, files, described, evidence, &mut list.other_notices);
    if candidates.is_empty() {
        return Ok(TaskList::default());
    }
    let sources = evidence.sources();
    let names: Vec<String> =
        candidates.iter().map(|task| sources.spelling(&task.spelling(root))).collect();
    let choices: Vec<Result<Chosen<'_>>> = candidates
        .iter()
        .zip(&names)
        .map(|(task, name)| choose(&task.series, name, Expected::Any))
        .collect();

    let mut tests_by_task = Vec::new();
    for ((candidate, name), chosen) in candidates.iter().zip(&names).zip(&choices) {
        let tests = match chosen {
            Ok(chosen) => chosen.pairs.iter().map(|pair| pair.input).collect(),
            Err(_) => candidate.files().collect(),
        };
        tests_by_task.push((name.as_str(), tests));
    }
    let root_is_shared = evidence.class().is_some_and(|class| class.path == root.path);
    let programs = programs_by_task(files, &TaskFolders::of(&tests_by_task, root_is_shared))?;

    for ((candidate, name), chosen) in candidates.iter().zip(&names).zip(choices) {
        let own_programs = programs.get(name).map_or(&[][..], Vec::as_slice);
        let added = chosen.and_then(|chosen| {
            add_task(&mut list, name, root, &chosen, own_programs, evidence.limits)
        });
        if let Err(error) = added {
            let own_files = candidate.files().chain(own_programs.iter().map(|(file, _)| *file));
            list.claimed.extend(own_files.map(|file| file.path.clone()));
            list.leave_out(name, &error);
        } else if sources.is_class() && !candidate.is_plausible(&candidates, sources) {
            let example = &candidate.series[0].example().shown;
            list.other_notices.push(Subject::NoSources.about([example]).of(name));
        }
    }
    list.title = list.tasks.iter().map(|task| task.name.as_str()).collect::<Vec<_>>().join(", ");
    Ok(list)
}

fn find_candidates<'a>(
    root: &'a Node,
    files: &[&'a Node],
    described: &[String],
    evidence: &Evidence<'_>,
    notices: &mut Vec<Notice>,
) -> Vec<Candidate<'a>> {
    let data = data_files(files);
    if data.is_empty() {
        return Vec::new();
    }
    let whole_paths: Vec<String> =
        data.iter().map(|file| format!("{}/{}", file.folder, file.stem)).collect();
    let sources = &evidence.sources().learning_from(&whole_paths);
    let paths: Vec<_> =
        data.iter().map(|file| (file.folder.as_str(), file.stem.as_str())).collect();
    let naming = naming::name_tasks(&paths, sources);
    for (index, first, second) in naming.ambiguous {
        notices.push(Subject::TwoReadings { first, second }.about([&data[index].node.shown]));
    }
    let mut by_task = ByTask::new();
    for (task, file) in naming.tasks.into_iter().zip(data) {
        by_task.entry(task).or_default().push(file);
    }
    notices.extend(Unnamed { root, files, described, sources }.rename(&mut by_task));
    by_task.retain(|name, _| !described.contains(name));
    candidates::tasks_among(by_task, !described.is_empty(), sources)
}

/// A program among samples or spare files belongs to no task.
fn programs_by_task<'a>(
    files: &[&'a Node],
    folders: &TaskFolders,
) -> Result<BTreeMap<String, Vec<Found<'a>>>> {
    let task_names = folders.task_names();
    let mut found: BTreeMap<String, Vec<Found<'a>>> = BTreeMap::new();
    for &file in files.iter().filter(|file| file.is_source()) {
        if let Some(task) = folders.owner(file)
            && !folders.is_aside(file)
            && let Some(program) = identify(file, &task_names)?
        {
            found.entry(task.to_owned()).or_default().push((file, program));
        }
    }
    Ok(found)
}

/// Adds a task with these tests, and assumes whatever else a task needs.
pub fn add_task(
    list: &mut TaskList,
    name: &str,
    root: &Node,
    chosen: &Chosen<'_>,
    own_programs: &[Found<'_>],
    given_limits: OwnLimits,
) -> Result<()> {
    let mut described = describe(name, root, chosen, given_limits)?;
    programs::attach(&mut described, own_programs)?;
    if described.description.interactor.is_none() {
        chosen.ensure_answers()?;
    }
    let task = Task::open(described.description, described.origin)?;
    let mut notices = vec![assumptions(&task, chosen)];
    if task.subtasks.len() > 1 {
        notices.push(Subject::SubtaskFolders { count: task.subtasks.len() }.into());
    }
    notices.extend(chosen.notices.iter().cloned().chain(described.notices));
    list.other_notices.extend(notices.into_iter().map(|notice| notice.of(name)));
    chosen.record_roles(name, &mut list.roles);
    list.tasks.push(task);
    Ok(())
}

fn describe<'a>(
    name: &str,
    root: &Node,
    chosen: &Chosen<'_>,
    given: OwnLimits,
) -> Result<Described<'a>> {
    ensure_few_points(chosen.pairs.len())?;
    let time_ms = given.time_ms.unwrap_or(Limits::ASSUMED_TIME_MS);
    let memory_mib = given.memory_mib.unwrap_or(Limits::ASSUMED_MEMORY_MIB);
    let mut description = Description {
        tests: chosen
            .test_files()
            .into_iter()
            .map(|test| TestKeys::new(test.input, test.answer))
            .collect(),
        subtask: subtasks(chosen),
        ..Description::new(&file_name(name)?, time_ms, memory_mib)
    };
    description.make_room_for_answers();
    let folder = chosen.first_input().unpacked.as_ref().map_or(&root.path, |zip| &zip.folder);
    let origin = Origin {
        data_folder: Some(folder.clone()),
        assumed: Assumed {
            time: given.time_ms.is_none(),
            memory: given.memory_mib.is_none(),
            comparison: true,
        },
        unpacked: chosen.zips(),
        ..Origin::in_folder(folder)
    };
    Ok(Described::new(description, origin))
}

/// One subtask for each folder, if the folders hold several tests. All points weigh the same.
fn subtasks(chosen: &Chosen<'_>) -> Vec<SubtaskKeys> {
    let count = chosen.pairs.len();
    let points: Vec<(u32, &str)> =
        (1..).zip(chosen.pairs.iter().map(|pair| pair.input.shown_folder())).collect();
    let folders: Vec<&[(u32, &str)]> = points.chunk_by(|one, other| one.1 == other.1).collect();
    if folders.len() == 1 || folders.len() == count {
        return vec![SubtaskKeys::of_equal_points(count, FULL_MARKS)];
    }
    let subtasks = (1..).zip(folders).map(|(number, points): (u32, _)| {
        let ids: Vec<u32> = points.iter().map(|(id, _)| *id).collect();
        SubtaskKeys::new(number, &ids, FULL_MARKS * ids.len() as f64 / count as f64, Scoring::Sum)
    });
    subtasks.collect()
}

fn assumptions(task: &Task, chosen: &Chosen<'_>) -> Notice {
    let Limits { time_ms, memory_mib, .. } = task.limits;
    let compares_lines = task.checker_and_interactor().next().is_none();
    let points = chosen.pairs.len();
    let mut first_and_last =
        vec![&chosen.first_input().shown, &chosen.pairs[points - 1].input.shown];
    first_and_last.dedup();
    Subject::BareTask { points, marks: FULL_MARKS, time_ms, memory_mib, compares_lines }
        .about(first_and_last)
}
