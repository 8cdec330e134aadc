//! From the paths on a command line to its tasks.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::evidence::{Entrants, Evidence};
use super::listed_contest;
use super::roles::Role;
use super::roots::{self, Roots};
use super::samples;
use super::source_names::is_named_after;
use super::task_list::TaskList;
use super::test_files::{Chosen, Expected, choose, data_files, group};
use super::unclaimed::{assign_roles, has_a_strangers_name};
use super::walk::{Seen, Walk, settings_of};
use super::words::{apart_from, has_word, is_generic};
use crate::files::name_within;
use crate::formats::{Format, Node, Reader, unreadable};
use crate::message::Message;
use crate::notice::{Notice, Rejection, Subject};
use crate::problem::data::archive::is_zip;
use crate::problem::{Data, FILE_NAME, OwnLimits, Subtask, Task};

/// What pupils call the programs that they write on the way to a solution.
const DRAFT_NAMES: [&str; 8] =
    ["main", "check", "checker", "baoli", "dp", "pai", "rand", "untitled"];

/// What the user gave.
#[derive(Clone, Copy, Default)]
pub struct Request<'a> {
    /// Each is a folder, a zip or a settings file.
    pub problems: &'a [PathBuf],
    /// Tests that replace the problems' own. If no problem is found, these are the tasks.
    pub data: Option<&'a Path>,
    pub entrants: Entrants<'a>,
    /// The limits on the command line.
    pub limits: OwnLimits,
}

/// A folder to read.
struct Root {
    folder: Node,
    /// The settings in it, if the user named that file.
    named_file: Option<PathBuf>,
}

impl<'a> Request<'a> {
    /// These problems as they are, with no other data and no other limits.
    pub fn new(problems: &'a [PathBuf], entrants: Entrants<'a>) -> Self {
        Self { problems, entrants, ..Self::default() }
    }

    pub fn find_tasks(self) -> Result<TaskList> {
        if !self.problems.is_empty() {
            let other_data = self.data.map(Path::to_owned);
            return self.read(Roots {
                tasks: self.problems.to_vec(),
                other_data,
                notices: Vec::new(),
            });
        }
        if let Some(roots) = roots::find(self.data, self.entrants)? {
            return self.read(roots);
        }
        if let Entrants::One(source) = self.entrants
            && let Some(list) = samples::task_beside(source, self.limits)?
        {
            return Ok(list);
        }
        fail!(
            "no {FILE_NAME} here or above; give the tests with --data DIR, or a problem's folder with --problem DIR",
            "当前及上级文件夹中没有 {FILE_NAME}；请用 --data 指定数据，或用 --problem 指定题目文件夹"
        )
    }

    /// A root with a `contest.toml` stands for the tasks that the file lists.
    fn read(mut self, mut roots: Roots) -> Result<TaskList> {
        let Some(contest) = listed_contest::expand(&mut roots)? else {
            return self.read_roots(roots);
        };
        let stated = contest.keys.limits();
        self.limits = OwnLimits {
            time_ms: self.limits.time_ms.or(stated.time_ms),
            memory_mib: self.limits.memory_mib.or(stated.memory_mib),
        };
        let mut list = self.read_roots(roots)?;
        listed_contest::apply(contest, &mut list)?;
        Ok(list)
    }

    fn read_roots(self, roots: Roots) -> Result<TaskList> {
        let paths: Vec<PathBuf> =
            roots.tasks.iter().map(|path| real_path(path)).collect::<Result<_>>()?;
        let other_data = roots.other_data.as_deref().map(real_path).transpose()?;
        let evidence = Evidence::new(
            self.entrants,
            self.limits,
            paths.iter().chain(&other_data).cloned().collect(),
        );
        let folders: Vec<Root> =
            paths.iter().map(|path| Root::open(path, &paths, &evidence)).collect::<Result<_>>()?;

        let mut list = TaskList { other_notices: roots.notices, ..TaskList::default() };
        let mut seen = Vec::new();
        let mut are_all_listed = true;
        for root in &folders {
            let settings = root.settings()?;
            are_all_listed &= settings.is_some();
            let (tasks, own_seen) = Walk::tasks(&root.folder, settings, &evidence)?;
            list.append(tasks)?;
            seen.extend(own_seen);
        }
        assign_roles(&mut list, &seen, &evidence, false)?;
        match other_data {
            Some(data) => replace_tests(&mut list, &data, &evidence)?,
            None if are_all_listed => {}
            None => list.other_notices.extend(handed_in_without_data(&list, &seen, &evidence)),
        }
        Ok(list)
    }
}

/// A settings file may be a link, and still describes the folder in which it was named.
fn real_path(path: &Path) -> Result<PathBuf> {
    let real = match path.file_name() {
        Some(name) if path.is_file() => {
            path.with_file_name(".").canonicalize().map(|folder| folder.join(name))
        }
        _ => path.canonicalize(),
    };
    Ok(real.map_err(|error| unreadable(path, &error))?)
}

impl Root {
    /// Among several roots, each is shown from the folder that holds them `all`.
    fn open(path: &Path, all: &[PathBuf], evidence: &Evidence<'_>) -> Result<Self> {
        let (folder, named_file) = match path.parent() {
            Some(parent) if path.is_file() && !is_zip(path) => (parent, Some(path.to_owned())),
            _ => (path, None),
        };
        let shared =
            folder.ancestors().find(|around| all.iter().all(|other| other.starts_with(around)));
        let shown = name_within(shared.unwrap_or(folder), folder);
        Ok(Self { folder: Node::root(folder, &shown, &evidence.budget)?, named_file })
    }

    fn settings(&self) -> Result<Option<(&Node, Reader)>> {
        let Some(path) = &self.named_file else { return settings_of(&self.folder) };
        if let Some(file) = self.folder.children()?.iter().find(|child| child.path == *path)
            && let Some(reader) = Format::of(file)?.and_then(|format| format.reader)
        {
            return Ok(Some((file, reader)));
        }
        fail!(
            "{} is neither a folder, a zip, nor settings that the judge reads",
            "{} 不是文件夹或 zip 压缩包，也不是评测器能读取的配置文件",
            path.display()
        )
    }
}

/// Gives each task its tests from the folder or zip of `--data`.
fn replace_tests(list: &mut TaskList, data: &Path, evidence: &Evidence<'_>) -> Result<()> {
    list.roles.retain(|row| !matches!(row.role, Role::Test | Role::UnscoredTest(_)));
    list.claimed.clear();
    let root = Node::root(data, "", &evidence.budget)?;
    let walk = Walk::files_only(&root, evidence)?;
    let files: Vec<&Node> = walk.seen.iter().map(|seen| seen.file).collect();
    let (data, names) = (data_files(&files), list.names());
    for task in &mut list.tasks {
        let all = group(data.clone(), Some(&task.source_stem));
        let chosen = choose(&all, &task.source_stem, Expected::Usually(task.point_count()))
            .and_then(|chosen| {
                if task.interactor.is_some() {
                    Ok(chosen)
                } else {
                    chosen.ensure_answers().map(|()| chosen)
                }
            });
        match chosen.with_context(|| root.reword(&root.path.display().to_string().into())) {
            Ok(mut chosen) => {
                pardon_other_tasks(&mut chosen, task, &names, evidence);
                chosen.record_roles(&task.name, &mut list.roles);
                let name = task.name.clone();
                list.other_notices.extend(
                    use_tests(task, chosen, &root).into_iter().map(|notice| notice.of(&name)),
                );
            }
            Err(error) => {
                list.claimed.push(root.path.clone());
                task.data = Data::Unclear { folder: root.path.clone(), cause: Message::of(&error) };
            }
        }
    }
    list.has_other_data = true;
    list.roles.merge(walk.roles);
    assign_roles(list, &walk.seen, evidence, true)
}

/// `--data` may hold a whole contest's tests. Those of other tasks are no reason for a doubt.
fn pardon_other_tasks(
    chosen: &mut Chosen<'_>,
    task: &Task,
    task_names: &[String],
    evidence: &Evidence<'_>,
) {
    let (first_input, own_name) = (&chosen.first_input().shown, task.source_stem.to_lowercase());
    for (files, reason) in &mut chosen.rejected {
        let Some(file) = files.first() else { continue };
        let own_part = apart_from(&file.shown, first_input).to_lowercase();
        let spaced = own_part.replace(|sign: char| sign.is_ascii_digit(), " ");
        let mut others = task_names.iter().filter(|name| **name != own_name);
        let is_a_listed_tasks =
            others.any(|name| has_word(&own_part, name) || has_word(&spaced, name));
        let is_a_strangers = has_a_strangers_name(&own_part, |word| {
            word == own_name || evidence.sources().has(word)
        });
        let may_be_ours =
            !matches!(reason, Rejection::OtherName | Rejection::OtherFolder | Rejection::Zipped);
        if reason.is_doubtful() && (is_a_listed_tasks || is_a_strangers && !may_be_ours) {
            *reason = Rejection::OtherTask;
        }
    }
}

/// With another number of tests than the task has points, its subtasks cannot apply.
fn use_tests(task: &mut Task, chosen: Chosen<'_>, root: &Node) -> Vec<Notice> {
    let folder =
        chosen.first_input().unpacked.as_ref().map_or(&root.path, |zip| &zip.folder).clone();
    task.data = Data::Listed { folder, tests: chosen.test_files() };
    task.origin.unpacked.extend(chosen.zips());
    task.aims.clear();
    let (found, wanted) = (chosen.pairs.len(), task.point_count());
    let mut notices = chosen.notices;
    if found != wanted {
        task.subtasks = vec![Subtask::of_equal_points("all", found, task.max_score())];
        notices.push(Subject::EqualWeights { found, wanted }.into());
    }
    notices
}

/// When the tasks had to be looked for, a name that many hand in should be among them. So should
/// the name of any folder in the data that somebody hands in.
fn handed_in_without_data(
    list: &TaskList,
    seen: &[Seen<'_>],
    evidence: &Evidence<'_>,
) -> Option<Notice> {
    evidence.class()?;
    let (sources, tasks) = (evidence.sources(), list.names());
    let folders = seen.iter().flat_map(|seen| seen.file.shown_folder().split('/'));
    let mut names: BTreeSet<String> =
        folders.map(str::to_lowercase).filter(|name| sources.has(name)).collect();
    names.extend(sources.common().filter(|name| sources.count(name) > 1).map(str::to_owned));

    // One pupil's `T1.cpp` is a draft, if `T1/` holds the tests of a task with a real name.
    let tests = list.roles.rows().filter(|row| row.role == Role::Test);
    let test_folders: BTreeSet<String> =
        tests.flat_map(|row| row.shown.split('/')).map(str::to_lowercase).collect();
    names.retain(|name| {
        let is_draft = tasks.iter().any(|task| is_named_after(name, task))
            || is_generic(name)
            || DRAFT_NAMES.contains(&name.as_str())
            || name.starts_with("未命名")
            || sources.count(name) == 1 && test_folders.contains(name);
        !is_draft
    });
    (!names.is_empty()).then(|| Subject::NoData { names: names.into_iter().collect() }.into())
}
