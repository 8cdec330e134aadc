//! From what a reader understood to tasks: answering its questions, and opening each description.

use std::collections::BTreeSet;

use anyhow::{Context, Result, anyhow};

use super::bare::{letters, name_in_folder};
use super::evidence::Evidence;
use super::programs::{self, SetterProgram, identify};
use super::task_list::TaskList;
use super::test_files::{Chosen, Expected, choose, data_files, group};
use super::words::is_generic;
use crate::files::{own_name, read_start};
use crate::formats::reading::{
    Described, ListedTask, ProgramSearch, Question, TaskName, Unsupported,
};
use crate::formats::{Node, Reading};
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::data::has_usual_names;
use crate::problem::description::{CheckerKeys, FilePath};
use crate::problem::{Data, Protocol, Subtask, Task, WrittenFor, file_name, is_header};
use crate::text::decode;

/// `folder` is the one that the reading's settings describe.
pub fn open(reading: Reading<'_>, folder: &Node, evidence: &Evidence<'_>) -> Result<TaskList> {
    let Reading { title, tasks, claimed, earlier, .. } = reading;
    let mut list = TaskList { title, claimed, earlier, ..TaskList::default() };
    for ListedTask { name, described, own_paths } in tasks {
        let name = match name {
            TaskName::Stated(name) => name,
            TaskName::Suggested { names, site_id } => {
                choose_name(names, site_id, described.as_ref().ok(), folder, evidence)?
            }
        };
        if list.title.is_empty() {
            list.title.clone_from(&name);
        }
        // A mistake in a problem file of our own is the user's to correct before anything else.
        let is_our_own = described.as_ref().is_ok_and(|task| task.origin.file.is_some());
        match described
            .and_then(|described| add_task(&mut list, &name, described, folder, evidence))
        {
            Ok(()) => {}
            Err(error) if is_our_own => return Err(error),
            Err(error) => {
                list.claimed.extend(own_paths);
                list.leave_out(&name, &error);
            }
        }
    }
    for task in &mut list.left_out {
        task.cause = folder.reword(&task.cause);
    }
    Ok(list)
}

/// The first name that contestants' sources have, or else the first that means anything. The names
/// come from the settings, then from the zip, the folder, the site's ID and the folder above, and last from the tests.
fn choose_name(
    mut names: Vec<String>,
    site_id: Option<String>,
    described: Option<&Described<'_>>,
    folder: &Node,
    evidence: &Evidence<'_>,
) -> Result<String> {
    let stated_names = names.len();
    names.extend(
        folder.shown.rsplit('/').filter_map(|part| part.strip_suffix(".zip")).map(str::to_owned),
    );
    let own = own_name(&folder.path);
    // A site exports its problems in folders 1, 2, 3 and so on, inside one zip that names none of them.
    let is_export_number = site_id.is_some() && own.parse::<u32>().is_ok();
    if is_export_number {
        names.truncate(stated_names);
    } else {
        names.push(own.clone());
    }
    names.extend(site_id);
    if is_export_number {
        names.push(own);
    } else {
        names.extend(folder.path.parent().map(own_name));
    }
    if let Some(test) = described.and_then(|task| task.description.tests.first())
        && test.input.0.is_file()
    {
        let input = own_name(&test.input.0);
        let end =
            input.find(|sign: char| sign.is_ascii_digit() || sign == '.').unwrap_or(input.len());
        names.push(input[..end].trim_end_matches(['_', '-']).to_owned());
    }
    names.retain(|name| file_name(name).is_ok());

    let sources = evidence.sources();
    let handed_in = names.iter().find(|name| sources.has(&name.to_lowercase())).cloned();
    let mut inner_names = names.iter().map(|name| name_in_folder(&name.to_lowercase(), sources));
    let within_a_name = inner_names.find(|name| sources.has(name) && !is_generic(name));
    let telling = names.iter().find(|name| !is_generic(&name.to_lowercase())).cloned();
    let best = handed_in.or(within_a_name.map(|name| sources.spelling(&name))).or(telling);
    file_name(&best.unwrap_or_else(|| own_name(&folder.path)))
}

fn add_task(
    list: &mut TaskList,
    name: &str,
    mut described: Described<'_>,
    folder: &Node,
    evidence: &Evidence<'_>,
) -> Result<()> {
    name.clone_into(&mut described.description.name);
    described.origin.unpacked.extend(folder.unpacked.clone());
    match described.question.take() {
        Some(Question::WhichCheckerSource { program, candidates, if_none }) => {
            let source = only_checker_among(&candidates)?.context(if_none)?;
            if let Some(checker) = &mut described.description.checker {
                checker.source = FilePath(source.path.clone());
            }
            described.notices.push(Subject::CheckerSourceTaken { program }.about([&source.shown]));
        }
        Some(Question::WhichPrograms(search)) => find_programs(&mut described, search)?,
        Some(Question::IsCheckerTestlibs(file)) => {
            if let Some(checker) = &mut described.description.checker
                && is_plain_testlib_checker(file, folder)?
            {
                checker.protocol = Protocol::Testlib;
                let protocol = Protocol::Testlib.name().to_owned();
                described.notices.push(Subject::CheckerTaken { protocol }.about([&file.shown]));
            }
        }
        None => {}
    }
    if described.states_comparison {
        list.claimed.extend(checkers_beside_the_tests(folder)?.map(|file| file.path.clone()));
    }
    if let Some(settings) = described.finds_tests_by_name
        && let Some(doubt) = several_tasks_in_one(&described, evidence)
    {
        described.notices.push(doubt.about([&settings.shown]));
    }
    let mut task = Task::open(described.description, described.origin)?;
    list.other_notices.extend(described.notices.into_iter().map(|notice| notice.of(name)));
    if task.origin.file.is_some() {
        finish_own_task(&mut task, list, folder, evidence)?;
    }
    list.tasks.push(task);
    Ok(())
}

/// An online judge takes every numbered test in the folder, even if they are a whole contest's.
fn several_tasks_in_one(task: &Described<'_>, evidence: &Evidence<'_>) -> Option<Subject> {
    let inputs = task.description.tests.iter().map(|test| own_name(&test.input.0).to_lowercase());
    let mut names: BTreeSet<String> = inputs.map(|input| letters(&input).to_owned()).collect();
    names.retain(|name| !is_generic(name) && evidence.sources().has(name));
    (names.len() > 1).then(|| Subject::TestsOfSeveralTasks { names: names.into_iter().collect() })
}

/// Whether a checker is written for testlib, and its package has no fork of `testlib.h` that opens
/// SYZOJ's files instead of its arguments.
fn is_plain_testlib_checker(checker: &Node, package: &Node) -> Result<bool> {
    if identify(checker, &[])? != Some(SetterProgram::Checker(Some(Protocol::Testlib))) {
        return Ok(false);
    }
    for file in package.files()? {
        let is_code = file.path == checker.path || is_header(file.name());
        if is_code && decode(&read_start(&file.path, 1 << 20)?).contains("\"user_out\"") {
            return Ok(false);
        }
    }
    Ok(true)
}

fn checkers_among<'a>(files: &[&'a Node]) -> Result<Vec<&'a Node>> {
    let mut checkers = Vec::new();
    for &file in files {
        if matches!(identify(file, &[])?, Some(SetterProgram::Checker(_))) {
            checkers.push(file);
        }
    }
    Ok(checkers)
}

fn only_checker_among<'a>(files: &[&'a Node]) -> Result<Option<&'a Node>> {
    Ok(if let [only] = checkers_among(files)?[..] { Some(only) } else { None })
}

fn checkers_beside_the_tests(package: &Node) -> Result<impl Iterator<Item = &Node>> {
    let mut files = Vec::new();
    for folder in ["", "testdata", "data"].into_iter().filter_map(|name| package.at(name)) {
        files.extend(folder.children()?.iter().filter(|child| !child.is_folder));
    }
    Ok(checkers_among(&files)?.into_iter())
}

fn find_programs(task: &mut Described<'_>, search: ProgramSearch<'_>) -> Result<()> {
    let names = [task.description.name.to_lowercase()];
    let mut found = Vec::new();
    for file in search.files {
        found.extend(identify(file, &names)?.map(|program| (file, program)));
    }
    if let Some(file) = search.known_checker {
        found.retain(|(_, program)| !matches!(program, SetterProgram::Checker(_)));
        let protocol = match identify(file, &names)? {
            Some(SetterProgram::Checker(Some(Protocol::Testlib))) => Protocol::Testlib,
            _ => Protocol::Lemon,
        };
        task.description.set_checker(CheckerKeys::new(file.path.clone(), protocol, WrittenFor::Us));
    }
    programs::attach(task, &found)?;

    let description = &task.description;
    if let (None, Some(cause)) = (&description.checker, search.if_no_checker) {
        return Err(cause.into());
    }
    match search.if_not_interactive {
        Some(cause) if description.interactor.is_none() && description.grader.is_none() => {
            Err(anyhow!(Unsupported(cause)))
        }
        _ => Ok(()),
    }
}

/// A problem file need not list its tests, and people put them in `data` under any names.
fn finish_own_task(
    task: &mut Task,
    list: &mut TaskList,
    folder: &Node,
    evidence: &Evidence<'_>,
) -> Result<()> {
    list.claimed.push(task.samples.clone());
    let points = Subtask::shared_points(&task.subtasks);
    if !points.is_empty() {
        list.other_notices
            .push(Subject::SharedPoints { points, marks: task.max_score() }.of(&task.name));
    }
    if !matches!(task.data, Data::Collected) || has_usual_names(task)? {
        return Ok(());
    }
    let data_folder = task.data_folder();
    match collected_tests(task, folder, evidence) {
        Ok(chosen) => {
            let folder = match &chosen.first_input().unpacked {
                Some(zip) if !chosen.first_input().path.starts_with(&data_folder) => {
                    zip.folder.clone()
                }
                _ => data_folder,
            };
            task.data = Data::Listed { folder, tests: chosen.test_files() };
            task.origin.unpacked.extend(chosen.zips());
            chosen.record_roles(&task.name, &mut list.roles);
            list.other_notices.extend(chosen.notices);
        }
        Err(error) => {
            list.claimed.push(data_folder.clone());
            task.data = Data::Unclear { folder: data_folder, cause: Message::of(&error) };
        }
    }
    Ok(())
}

/// The tests in `data`, in its only zip, or in `data.zip`.
fn collected_tests<'a>(
    task: &Task,
    folder: &'a Node,
    evidence: &Evidence<'_>,
) -> Result<Chosen<'a>> {
    let place = folder.child("data")?.or(folder.child("data.zip")?);
    let place = place
        .with_context(|| message!("{} is missing", "缺少 {}", task.data_folder().display()))?;
    let mut files = place.files()?;
    files.retain(|file| !file.path.starts_with(&task.samples));
    let mut data = data_files(&files);
    files.retain(|file| file.extension() == "zip");
    if let ([zip], []) = (&files[..], &data[..]) {
        data = data_files(&zip.opened(&evidence.budget)?.files()?);
    }
    let (count, shown) = (task.point_count(), place.path.display());
    let all = group(data, Some(&task.source_stem));
    let chosen = choose(&all, &task.name, Expected::Exactly(count)).context(shown.to_string())?;
    if task.interactor.is_none() {
        chosen.ensure_answers().context(shown.to_string())?;
    }
    let tests = chosen.pairs.len();
    require!(
        tests == count,
        "{shown} has {tests} tests and the problem has {count} points, so point {} is missing",
        "{shown} 中有 {tests} 组数据，而题目有 {count} 个测试点，缺少测试点 {}",
        tests + 1
    );
    Ok(chosen)
}
