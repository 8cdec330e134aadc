//! Tasks made of data alone. Everything else about them is a guess, and is said.

mod naming;

use std::collections::BTreeMap;

use anyhow::Result;

use super::foreign;
use super::homes::Homes;
use super::listing::Node;
use super::setters_code::{Code, Found, with_code};
use super::site::Hints;
use super::source_names::{SourceNames, is_named_after};
use super::task_list::TaskList;
use super::test_files::series::{self, Named, Series};
use super::test_files::survey::{Expected, Survey, is_scratch, survey};
use super::test_files::vocabulary::{apart_from, is_aside, is_generic, words};
use crate::files::own_name;
use crate::notice::{Notice, Subject};
use crate::problem::{Data, Limits, Scoring, Subtask, Task, file_name};

const TIME_MS: u64 = 1000;
const MEMORY_MIB: u64 = 512;
const MARKS: f64 = 100.0;

/// The tests that bear one name.
struct Candidate<'a> {
    /// In lower case.
    name: String,
    series: Vec<Series<'a>>,
}

/// `files` lie under `root`, and no settings describe them. `described` are the other tasks there.
pub fn read(
    root: &Node,
    files: &[&Node],
    described: &[String],
    hints: &Hints<'_>,
) -> Result<TaskList> {
    let (mut list, named) = (TaskList::default(), series::named(files));
    if named.is_empty() {
        return Ok(list);
    }
    let sources = hints.sources();
    list.notices.extend(naming::two_readings(&named, sources));
    let mut by_task = naming::by_task(named, sources);
    name_the_nameless(&mut by_task, root, described, sources, &mut list);
    by_task.retain(|name, _| !described.contains(name));
    let candidates = by_task
        .into_iter()
        .map(|(name, files)| Candidate { series: series::group(files, &name), name });
    let candidates = tasks_among(candidates.collect(), !described.is_empty(), sources);

    let surveys: Vec<(String, Result<Survey<'_>>)> = candidates
        .iter()
        .map(|it| {
            let name = sources.spelling(&it.spelling(root));
            let found = survey(&it.series, &name, Expected::Any);
            (name, found)
        })
        .collect();
    let homes = Homes::of(surveys.iter().zip(&candidates).map(|((name, found), candidate)| {
        let inputs = found.iter().flat_map(|it| &it.pairs).map(|pair| pair.input);
        let lost = candidate.files().filter(|_| found.is_err());
        (name.as_str(), inputs.chain(lost).collect())
    }));
    let code = code_by_task(files, &homes)?;
    for ((name, found), candidate) in surveys.into_iter().zip(&candidates) {
        let own_code = code.get(&name).map_or(&[][..], Vec::as_slice);
        let task = found.and_then(|found| {
            let task = with_code(task_of(&name, root, &found, hints)?, own_code)?;
            let found = found.suited_to(&task.0)?;
            Ok((task, found))
        });
        match task {
            Ok(((task, taken), found)) => {
                list.notices.push(assumptions(&task, &found).of(&name));
                if task.subtasks.len() > 1 {
                    list.notices
                        .push(Subject::SubtaskFolders { count: task.subtasks.len() }.of(&name));
                }
                if sources.is_class() && !candidate.is_surely_a_task(&candidates, sources) {
                    list.notices.push(Subject::NoSources.about([&found.first().shown]).of(&name));
                }
                list.notices.extend(found.notices.into_iter().chain(taken));
                list.tasks.push(task);
            }
            Err(error) => {
                let files = candidate.files().chain(own_code.iter().map(|(file, _)| *file));
                list.claimed.extend(files.map(|file| file.path.clone()));
                list.add(&name, Err(error));
            }
        }
    }
    list.title = list.tasks.iter().map(|task| task.name.as_str()).collect::<Vec<_>>().join(", ");
    Ok(list)
}

/// Tests under no name, or under one such as `T1`, go to the one name of sources that has no data.
fn name_the_nameless(
    by_task: &mut BTreeMap<String, Vec<Named<'_>>>,
    root: &Node,
    described: &[String],
    sources: &SourceNames,
    list: &mut TaskList,
) {
    let has_tests = |name: &str| {
        let mut files = by_task.get(name).into_iter().flatten();
        described.iter().any(|it| it == name)
            || files.any(|(_, it)| !is_aside(&it.shown, name) && has_number(it))
    };
    let mut lacking = sources.common();
    let others: Vec<&String> =
        by_task.keys().chain(described).filter(|it| !it.is_empty() && has_tests(it)).collect();
    lacking.retain(|name| !is_generic(name) && !is_named_after(name, &others));
    let sought = lacking.first().filter(|_| lacking.len() == 1).map(|name| (*name).to_owned());
    let is_placeholder = |name: &&String| {
        words(name).all(|word| word.len() == 1 || ["task", "problem", "prob"].contains(&word))
    };
    let unsought: Vec<String> =
        by_task.keys().filter(is_placeholder).filter(|it| !sources.has(it)).cloned().collect();
    let folder = root.path.iter().rev().map(|part| own_name(part.as_ref()).to_lowercase());
    let folder = folder.take(2).find(|name| !is_generic(name));
    let (old, new) = match (&unsought[..], sought) {
        ([only], Some(sought)) if !others.is_empty() && sources.count(&sought) > 1 => {
            let example = &by_task[only][0].1.shown;
            list.notices
                .push(Subject::NamedAfterSources.about([example]).of(&sources.spelling(&sought)));
            (only.clone(), sought)
        }
        (_, sought) => {
            let own = folder.clone().filter(|name| sources.has(name) || by_task.contains_key(name));
            // Samples may bear the name that the tests lack.
            let mut named = by_task.keys().filter(|name| !name.is_empty());
            let of_samples = named.next().filter(|_| named.next().is_none()).cloned();
            let name = own.or(sought.or(of_samples).filter(|_| others.is_empty())).or(folder);
            (String::new(), name.unwrap_or_else(|| own_name(&root.path).to_lowercase()))
        }
    };
    if let Some(files) = by_task.remove(&old) {
        by_task.entry(new).or_default().extend(files);
    }
}

fn has_number(file: &Node) -> bool {
    file.name().contains(|c: char| c.is_ascii_digit())
}

/// Samples, scratch files and inputs alone make a task only if it is handed in, or there is no other.
fn tasks_among<'a>(
    mut all: Vec<Candidate<'a>>,
    has_others: bool,
    sources: &SourceNames,
) -> Vec<Candidate<'a>> {
    all.retain(|it| it.series.iter().any(Series::has_tests));
    let examples: Vec<String> = all.iter().map(|it| it.series[0].example().shown.clone()).collect();
    let common = sources.common();
    let is_task = |it: &Candidate<'_>| {
        let is_proper = |series: &Series<'_>| {
            let shown = &series.example().shown;
            let own_part =
                examples.iter().map(|other| apart_from(shown, other)).max_by_key(|it| it.len());
            let has_own_folder = series.folder.split('/').any(|folder| folder == it.name);
            series.has_tests()
                && (series.is_paired() || !sources.is_class() || sources.has(&it.name))
                && (series.is_numbered() || has_own_folder && series.is_paired())
                && (!is_scratch(series, &it.name) || has_own_folder)
                && !is_aside(own_part.unwrap_or(shown), &it.name)
                && (!is_generic(&it.name) || has_own_folder || series.bears_task_name)
        };
        common.contains(it.name.as_str()) || it.series.iter().any(is_proper)
    };
    if has_others || all.iter().any(is_task) {
        all.retain(is_task);
    }
    all
}

impl<'a> Candidate<'a> {
    fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.series.iter().flat_map(Series::files)
    }

    /// Its name as the data spells it.
    fn spelling(&self, root: &Node) -> String {
        let path = format!("{}/{}", root.path.display(), self.series[0].example().shown);
        let is_lower = path.rsplit('/').take(2).any(|part| part.starts_with(&self.name));
        let at = path.to_ascii_lowercase().rfind(&self.name).filter(|_| !is_lower);
        at.map_or(&self.name[..], |at| &path[at..at + self.name.len()]).to_owned()
    }

    /// Nobody may have solved a task whose folder lies beside one that is handed in, and is laid out alike.
    fn is_surely_a_task(&self, all: &[Self], sources: &SourceNames) -> bool {
        let shelf = |it: &Self| {
            it.series.iter().find_map(|series| {
                let parts: Vec<&str> = series.folder.split('/').collect();
                let above = parts[..parts.iter().position(|part| *part == it.name)?].join("/");
                Some((above, series.pattern.clone()))
            })
        };
        let is_neighbour = |other: &Self| sources.has(&other.name) && shelf(other) == shelf(self);
        sources.has(&self.name) || shelf(self).is_some() && all.iter().any(is_neighbour)
    }
}

/// For a task whose files give none.
pub fn usual_limits() -> Limits {
    Limits::new(TIME_MS, MEMORY_MIB)
}

pub fn task_of(name: &str, root: &Node, found: &Survey<'_>, hints: &Hints<'_>) -> Result<Task> {
    let (tests, first) = (found.tests(), found.first());
    foreign::ensure_few_points(tests.len())?;
    let folder = first.unpacked.as_ref().map_or(&root.path, |zip| &zip.folder);
    let limits = hints.limits.over(usual_limits()).with_room_for(&tests);
    let data = Data::Listed { folder: folder.clone(), tests };
    Ok(Task {
        assumed: hints.assumed(),
        unpacked: found.unpacked(),
        ..Task::new(&file_name(name)?, folder, limits, subtasks(found), data)
    })
}

/// One for each folder, if those hold several tests. All points weigh the same.
fn subtasks(Survey { pairs, .. }: &Survey<'_>) -> Vec<Subtask> {
    let numbered: Vec<(u32, &str)> =
        (1..).zip(pairs.iter().map(|pair| pair.input.place())).collect();
    let folders: Vec<&[(u32, &str)]> = numbered.chunk_by(|(_, a), (_, b)| a == b).collect();
    if folders.len() == 1 || folders.len() == pairs.len() {
        return vec![Subtask::of_equal_points("all", pairs.len(), MARKS)];
    }
    let subtasks = (1..).zip(folders).map(|(number, points): (u32, _)| {
        let marks = MARKS * points.len() as f64 / pairs.len() as f64;
        Subtask::new(
            number.to_string(),
            points.iter().map(|(id, _)| *id).collect(),
            marks,
            Scoring::Sum,
        )
    });
    subtasks.collect()
}

pub fn assumptions(task: &Task, Survey { pairs, .. }: &Survey<'_>) -> Notice {
    let Limits { time_ms, memory_mib, .. } = task.limits;
    let compares_lines = task.checker().is_none() && task.interactor.is_none();
    let mut ends = vec![&pairs[0].input.shown, &pairs[pairs.len() - 1].input.shown];
    ends.dedup();
    Subject::BareTask { points: pairs.len(), marks: MARKS, time_ms, memory_mib, compares_lines }
        .about(ends)
}

/// What lies among samples or spare files is nobody's.
fn code_by_task<'a>(files: &[&'a Node], homes: &Homes) -> Result<BTreeMap<String, Vec<Found<'a>>>> {
    let mut found: BTreeMap<String, Vec<Found<'a>>> = BTreeMap::new();
    for &file in files {
        if let Some(task) = homes.owner(file).filter(|_| !homes.is_aside(file))
            && let Some(code) = Code::of(file, &homes.names())?
        {
            found.entry(task.to_owned()).or_default().push((file, code));
        }
    }
    Ok(found)
}
