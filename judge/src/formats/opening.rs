//! From a command's paths to its tasks, with everything that was assumed or is in doubt.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::listing::{Node, unreadable};
use super::reading::{Reading, Seen};
use super::registry::{Format, Reader};
use super::site::{Entrants, Hints, Site};
use super::source_names::is_named_after;
use super::task_list::TaskList;
use super::test_files::series;
use super::test_files::survey::{Expected, survey};
use super::test_files::vocabulary::is_generic;
use super::{leftovers, samples};
use crate::files::name_within;
use crate::message::Message;
use crate::notice::{Notice, Subject};
use crate::problem::data::archive::is_zip;
use crate::problem::{Data, FILE_NAME, Problem, Subtask, Task};

/// What the user gave.
pub struct Given<'a> {
    pub problems: &'a [PathBuf],
    /// Tests instead of the problems' own, or the tasks themselves if no problem is found.
    pub data: Option<&'a Path>,
}

/// A folder to read, and the settings file in it if the user named that.
struct Root {
    folder: Node,
    file: Option<PathBuf>,
}

pub fn open(given: Given<'_>, hints: &Hints<'_>) -> Result<TaskList> {
    let (paths, data) = match given.problems {
        [] => match (nearest(given.data, hints)?, hints.entrants) {
            (Some(found), _) => found,
            (None, Entrants::One(source)) if let Some(list) = samples::beside(source, hints)? => {
                return Ok(list);
            }
            (None, _) => fail!(
                "no {FILE_NAME} here or above; give the tests with --data DIR, or a problem's folder with --problem DIR",
                "当前及上级文件夹中没有 {FILE_NAME}；请用 --data 指定数据，或用 --problem 指定题目文件夹"
            ),
        },
        paths => (paths.to_vec(), given.data),
    };
    let paths: Vec<PathBuf> = paths.iter().map(|path| real(path)).collect::<Result<_>>()?;
    let data = data.map(real).transpose()?;
    let _ = hints.roots.set(paths.iter().chain(&data).cloned().collect());
    let roots: Vec<Root> =
        paths.iter().map(|path| root(path, &paths, hints)).collect::<Result<_>>()?;
    let mut reading = Reading::new(hints);
    let lists = roots.iter().map(|root| reading.tasks(&root.folder, root.settings()?));
    let mut list = TaskList::joined(lists.collect::<Result<_>>()?)?;
    let Some(data) = data else {
        list.notices.append(&mut reading.notices);
        leftovers::account(&mut list, &reading.seen, hints, false)?;
        list.notices.extend(lacking_data(&list, &reading.seen, hints));
        return Ok(list);
    };
    leftovers::account(&mut list, &reading.seen, hints, false)?;
    list.notices.retain(|it| !matches!(it.subject, Subject::TestsLeftOut | Subject::UnusedTests));
    let (root, mut reading) = (hints.root(&data, "")?, Reading::new(hints));
    let files = reading.files(&root)?;
    for task in &mut list.tasks {
        list.notices.extend(replace_tests(task, &root, &files));
    }
    list.notices.append(&mut reading.notices);
    list.has_other_data = true;
    leftovers::account(&mut list, &reading.seen, hints, true)?;
    Ok(list)
}

fn real(path: &Path) -> Result<PathBuf> {
    // A problem file may be a link, and still describes the folder that it was named in.
    let real = match path.file_name().filter(|_| path.is_file()) {
        Some(name) => path.with_file_name(".").canonicalize().map(|folder| folder.join(name)),
        None => path.canonicalize(),
    };
    Ok(real.map_err(|error| unreadable(path, &error))?)
}

/// Among several, each is shown from the folder that holds them all.
fn root(path: &Path, all: &[PathBuf], hints: &Hints<'_>) -> Result<Root> {
    let file = (path.is_file() && !is_zip(path)).then(|| path.to_owned());
    let folder = file.as_ref().and(path.parent()).unwrap_or(path);
    let shared = folder.ancestors().find(|it| all.iter().all(|other| other.starts_with(it)));
    Ok(Root { folder: hints.root(folder, &name_within(shared.unwrap_or(folder), folder))?, file })
}

impl Root {
    fn settings(&self) -> Result<Option<(&Node, Reader)>> {
        let Some(path) = &self.file else { return Ok(None) };
        let file = self.folder.children()?.iter().find(|it| it.path == *path);
        let reader = file.map(Format::of).transpose()?.flatten().and_then(|format| format.reader);
        let found = file.zip(reader).with_context(|| {
            message!(
                "{} is neither a folder, a zip, nor settings that the judge reads",
                "{} 不是文件夹或 zip 压缩包，也不是评测器能读取的配置文件",
                path.display()
            )
        });
        found.map(Some)
    }
}

/// With no `--problem`: the nearest problem file, or the contest's own settings, or the data.
/// Also returns the data, if that did not become the tasks.
fn nearest<'a>(
    data: Option<&'a Path>,
    hints: &Hints<'_>,
) -> Result<Option<(Vec<PathBuf>, Option<&'a Path>)>> {
    let here;
    let mut folder = match hints.entrants {
        Entrants::Class(class) => class,
        _ => {
            here = hints.root(".".as_ref(), "")?;
            &here
        }
    };
    while let [wrapper] = folder.children().unwrap_or_default()
        && wrapper.is_folder
        && !["data", "source"].contains(&wrapper.name().to_lowercase().as_str())
        && matches!(hints.entrants, Entrants::Class(_))
    {
        folder = wrapper;
    }
    let own = Format::describing(folder).unwrap_or_default();
    if let Some(around) = Problem::nearest_folder() {
        // A contest that has no such task is not meant for whatever problem lies around it.
        let name = Problem::find(Some(&around))?.name().to_lowercase();
        let lacks_it = |&(settings, read): &(&Node, Reader)| {
            settings.name() != FILE_NAME
                && read(Site { settings, folder, hints })
                    .is_ok_and(|it| it.names().all(|it| it != name))
        };
        if own.is_empty() || !own.iter().all(lacks_it) {
            return Ok(Some((vec![around], data)));
        }
    }
    if !own.is_empty() {
        return Ok(Some((vec![folder.path.clone()], data)));
    }
    let inner_data = folder.child("data")?.map(|it| it.path.as_path());
    Ok(data.or(inner_data).map(|tasks| (vec![tasks.to_owned()], None)))
}

fn replace_tests(task: &mut Task, root: &Node, files: &[&Node]) -> Vec<Notice> {
    let (folder, wanted) = (root.path.clone(), task.point_count());
    let all = series::group(series::named(files), &task.source_stem);
    let surveyed = survey(&all, &task.source_stem, Expected::Usually(wanted))
        .and_then(|it| it.suited_to(task));
    let mut found = match surveyed.with_context(|| root.place_for_user()) {
        Ok(found) => found,
        Err(error) => {
            task.data = Data::Unclear { folder, cause: Message::of(&error) };
            return Vec::new();
        }
    };
    let count = found.pairs.len();
    if count != wanted {
        let marks = task.subtasks.iter().map(|subtask| subtask.marks).sum();
        task.subtasks = vec![Subtask::of_equal_points("all", count, marks)];
        found.notices.push(Subject::EqualWeights { found: count, wanted }.into());
    }
    task.unpacked.extend(found.unpacked());
    let folder = found.first().unpacked.as_ref().map_or(folder, |zip| zip.folder.clone());
    (task.data, task.aims) = (Data::Listed { folder, tests: found.tests() }, Default::default());
    found.notices.into_iter().map(|notice| notice.of(&task.name)).collect()
}

/// Where the tasks were looked for and not listed, a name that many hand in should be among them.
fn lacking_data(list: &TaskList, seen: &[Seen<'_>], hints: &Hints<'_>) -> Option<Notice> {
    const DRAFTS: [&str; 8] =
        ["main", "check", "checker", "baoli", "dp", "pai", "rand", "untitled"];
    if list.is_one_package {
        return None;
    }
    let (sources, tasks) = (hints.sources(), list.names().collect::<Vec<_>>());
    let folders = seen.iter().flat_map(|it| it.file.place().split('/')).map(str::to_lowercase);
    let mut names: Vec<String> = folders.filter(|name| sources.has(name)).collect();
    names
        .extend(sources.common().into_iter().filter(|it| sources.count(it) > 1).map(str::to_owned));
    let is_draft = |name: &str| {
        is_named_after(name, &tasks)
            || is_generic(name)
            || DRAFTS.contains(&name)
            || name.starts_with("未命名")
    };
    let is_home = |name: &str| {
        let inputs = list.tasks.iter().filter_map(|task| task.test_files().into_iter().next());
        inputs.into_iter().any(|test| test.input.iter().any(|it| it.eq_ignore_ascii_case(name)))
    };
    names.retain(|name| !is_draft(name) && (sources.count(name) > 1 || !is_home(name)));
    names.sort();
    names.dedup();
    (sources.is_class() && !names.is_empty()).then(|| Subject::NoData { names }.into())
}
