//! Naming the files that no reader claimed, where they may bear on marks.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::homes::Homes;
use super::listing::Node;
use super::polygon;
use super::reading::{Seen, Zone, canonical};
use super::registry::{Format, looks_like_settings};
use super::setters_code::{Code, SOURCE_ENDINGS};
use super::site::{Hints, Site};
use super::task_list::{LeftOut, TaskList};
use super::test_files::series::{self, Named, Series};
use super::test_files::survey::{is_data_folder, is_scratch};
use super::test_files::vocabulary::{KINDS, PLACES, apart_from, is_generic, mentions, words};
use crate::files::{RealPaths, read_file, sha256};
use crate::notice::{Notice, Subject};
use crate::problem::{Comparison, Data, Task, TaskKind};

/// A set of more tests than this is no set of samples.
const MAX_SAMPLES: usize = 5;

pub struct Leftovers<'a> {
    list: &'a TaskList,
    hints: &'a Hints<'a>,
    homes: Homes,
    unclaimed: Vec<Seen<'a>>,
    /// The files in use, by size.
    used: BTreeMap<u64, SameSize<'a>>,
    /// Whether the data was given for these tasks alone, and so may hold others'.
    is_shared: bool,
}

#[derive(Default)]
struct SameSize<'a> {
    paths: Vec<&'a Path>,
    /// Made only when another file has this size.
    digests: OnceCell<BTreeSet<String>>,
}

/// Adds the notices, and leaves out each task whose interactor is not used.
pub fn account(
    list: &mut TaskList,
    seen: &[Seen<'_>],
    hints: &Hints<'_>,
    is_shared: bool,
) -> Result<()> {
    let leftovers = Leftovers::new(list, seen, hints, is_shared);
    let mut notices = leftovers.tests();
    for seen in &leftovers.unclaimed {
        notices.extend(
            leftovers.settings(seen)?.or(leftovers.code(seen.file)?).or(leftovers.archive(seen)),
        );
    }
    for notice in notices {
        let is_alike =
            |it: &&mut Notice| (&it.subject, &it.task) == (&notice.subject, &notice.task);
        if let (Subject::UnusedInteractor, Some(task)) = (&notice.subject, &notice.task) {
            let file = &notice.files[0];
            let cause = message!(
                "{file} looks like its interactor, and is not used; name it as `interactor` in problem.toml, or move it away",
                "{file} 像是它的交互器，但没有使用；请在 problem.toml 中用 `interactor` 指定它，或把它移走"
            );
            list.leave_out(LeftOut::unsupported(task, cause));
        } else if let Some(earlier) = list.notices.iter_mut().find(is_alike) {
            earlier.files.extend(notice.files);
        } else {
            list.notices.push(notice);
        }
    }
    Ok(())
}

impl<'a> Leftovers<'a> {
    fn new(list: &'a TaskList, seen: &[Seen<'a>], hints: &'a Hints<'a>, is_shared: bool) -> Self {
        let mut by_path: BTreeMap<PathBuf, Vec<Seen<'a>>> = BTreeMap::new();
        let mut real_paths = RealPaths::default();
        for &it in seen {
            let real = real_paths.of(&it.file.path).unwrap_or_else(|| it.file.path.clone());
            by_path.entry(real).or_default().push(it);
        }
        let items = |paths: BTreeSet<PathBuf>| -> Vec<&'a Node> {
            paths.iter().filter_map(|path| Some(by_path.get(path)?[0].file)).collect()
        };
        let homes = Homes::of(list.tasks.iter().map(|task| {
            (task.name.as_str(), items(canonical(task.test_files().iter().map(|test| &test.input))))
        }));
        let in_use = canonical(list.tasks.iter().flat_map(Task::files));
        let mut used: BTreeMap<u64, SameSize<'a>> = BTreeMap::new();
        for file in items(in_use.clone()) {
            used.entry(size(file)).or_default().paths.push(&file.path);
        }
        // Where a task's tests cannot be told, its error says so.
        let unclear = list.tasks.iter().filter(|task| matches!(task.data, Data::Unclear { .. }));
        let claimed = canonical(list.claimed.iter().cloned().chain(unclear.map(Task::data_folder)));
        let is_claimed =
            |path: &Path| in_use.contains(path) || path.ancestors().any(|it| claimed.contains(it));
        let unclaimed = by_path.iter().filter(|(path, _)| !is_claimed(path)).map(|(_, all)| all[0]);
        Self { list, hints, homes, unclaimed: unclaimed.collect(), used, is_shared }
    }

    fn task_of(&self, file: &Node) -> Option<&'a Task> {
        let name = self.homes.owner(file)?;
        self.list.tasks.iter().find(|task| task.name == name)
    }

    fn notice(&self, subject: Subject, file: &Node) -> Notice {
        Notice { task: self.homes.owner(file).map(str::to_owned), ..subject.about([&file.shown]) }
    }

    fn is_copy(&self, file: &Node) -> bool {
        let digest = |path: &Path| read_file(path, 256).ok().map(|bytes| sha256(&bytes));
        self.used.get(&size(file)).is_some_and(|SameSize { paths, digests }| {
            let all = digests.get_or_init(|| paths.iter().filter_map(|it| digest(it)).collect());
            digest(&file.path).is_some_and(|it| all.contains(&it))
        })
    }

    /// Whether it lies under a name that nobody here has, in data that may hold other tasks.
    fn is_other_tasks(&self, file: &Node) -> bool {
        let own_part = self.homes.owner(file).and_then(|task| self.homes.example(task));
        let own_part = apart_from(&file.shown, own_part.unwrap_or_default()).to_lowercase();
        let first = own_part.split(['/', '.']).next().unwrap_or_default();
        let is_known =
            |word: &str| self.hints.sources().has(word) || self.list.names().any(|it| it == word);
        self.is_shared && !is_generic(first) && !words(first).any(is_known)
    }

    fn tests(&self) -> Vec<Notice> {
        let files: Vec<&Node> = self.unclaimed.iter().map(|it| it.file).collect();
        let mut by_task: BTreeMap<Option<&str>, Vec<Named<'_>>> = BTreeMap::new();
        for named in series::named(&files) {
            by_task.entry(self.homes.owner(named.1)).or_default().push(named);
        }
        let in_workshop =
            self.unclaimed.iter().filter(|it| matches!(it.zone, Zone::Top | Zone::Workshop(_)));
        let in_workshop: BTreeSet<&Path> = in_workshop.map(|it| it.file.path.as_path()).collect();
        let mut notices = Vec::new();
        for (task, files) in by_task {
            for series in series::group(files, task.unwrap_or("\0")) {
                let is_in_workshop = in_workshop.contains(series.example().path.as_path());
                let subject =
                    match self.may_count(&series) && (series.is_numbered() || !is_in_workshop) {
                        true if series.files().all(|file| self.is_copy(file)) => continue,
                        true => Subject::UnusedTests,
                        false if is_in_workshop => continue,
                        false => Subject::TestsLeftOut,
                    };
                let files = series.files().map(|file| &file.shown);
                notices.push(Notice { task: task.map(str::to_owned), ..subject.about(files) });
            }
        }
        notices
    }

    fn may_count(&self, series: &Series<'_>) -> bool {
        let (file, task) = (series.example(), self.task_of(series.example()));
        let name = task.map_or(String::new(), |task| task.name.to_lowercase());
        let is_data = |path: &str| path.to_lowercase().rsplit('/').skip(1).any(is_data_folder);
        // A few tests outside the folder such as `data` that holds the task's many.
        let are_samples = task.zip(task.and_then(|it| self.homes.example(&it.name))).is_some_and(
            |(task, own)| {
                let (own, other) = (apart_from(own, &file.shown), apart_from(&file.shown, own));
                let is_few =
                    series.tests.len() <= MAX_SAMPLES && series.tests.len() < task.point_count();
                let is_named = self.hints.sources().has(&series.pattern.replace('#', ""));
                is_few
                    && is_data(own)
                    && !is_data(other)
                    && !is_named
                    && !mentions(&other.to_lowercase(), KINDS, &name)
            },
        );
        // `sum.in` is what a program was last tried on.
        let stem = file.stem().to_lowercase();
        let is_tried = self.hints.sources().has(&stem) || self.list.names().any(|it| it == stem);
        series.has_tests()
            && (series.is_numbered() || !is_tried)
            && !is_scratch(series, &name)
            && !self.homes.is_aside(file)
            && !self.is_other_tasks(file)
            && !are_samples
    }

    fn settings(&self, Seen { file, zone }: &Seen<'_>) -> Result<Option<Notice>> {
        let format = Format::of(file)?;
        if format.is_none() && (!looks_like_settings(file) || matches!(zone, Zone::Workshop(_))) {
            return Ok(None);
        }
        let unread = Subject::UnreadSettings { judge: format.map(|it| it.judge.to_owned()) };
        Ok(Some(match (zone, format.and_then(|it| it.reader)) {
            // Another package, which matters if its tasks are handed in.
            (Zone::Workshop(folder), Some(read)) => {
                let other =
                    read(Site { settings: file, folder, hints: self.hints }).unwrap_or_default();
                let is_missed = |name: String| {
                    self.hints.sources().has(&name) && self.list.names().all(|it| it != name)
                };
                let subject =
                    if other.names().any(is_missed) { unread } else { Subject::SettingsPassedOver };
                subject.about([&file.shown])
            }
            _ if self.homes.is_aside(file)
                || self.is_in_other_tasks_folder(file)
                || polygon::lists_a_contest(file) =>
            {
                Subject::SettingsPassedOver.about([&file.shown])
            }
            // The settings that are read were made for these very tests.
            (Zone::Described | Zone::Top | Zone::Workshop(_), _)
                if format.is_none_or(Format::travels_with_tests) =>
            {
                self.notice(Subject::SettingsPassedOver, file)
            }
            _ => self.notice(unread, file),
        }))
    }

    fn is_in_other_tasks_folder(&self, file: &Node) -> bool {
        let own = self.homes.owner(file).and_then(|task| self.homes.example(task));
        let own_part = apart_from(&file.shown, own.unwrap_or_default());
        let folder = own_part.split_once('/').map(|(folder, _)| folder);
        folder.is_some_and(|it| !super::setters_code::is_checkers_name(it))
            && self.is_other_tasks(file)
    }

    fn code(&self, file: &Node) -> Result<Option<Notice>> {
        let Some(code) = Code::of(file, &self.homes.names())? else { return Ok(None) };
        let task = self.task_of(file);
        let is_source = SOURCE_ENDINGS.contains(&file.extension().as_str());
        let (subject, has_one) = match code {
            Code::Checker(_) | Code::ArbiterChecker => (
                Subject::UnusedChecker,
                task.is_some_and(|it| matches!(it.comparison, Comparison::Checker(_))),
            ),
            Code::Interactor { .. } => {
                (Subject::UnusedInteractor, task.is_some_and(|it| it.interactor.is_some()))
            }
            Code::Grader => (
                Subject::UnusedGrader,
                task.is_some_and(|it| matches!(it.kind, TaskKind::Graded(_))),
            ),
        };
        let is_aside = self.homes.is_aside(file);
        // Beside the one in use lie its compiled form, its copies, and the one that is handed out.
        let is_spare =
            has_one && (!is_source || is_aside || code == Code::Grader) || self.is_copy(file);
        Ok(match () {
            _ if is_spare || self.is_in_other_tasks_folder(file) => None,
            _ if (is_aside || has_one) && subject == Subject::UnusedInteractor => {
                Some(subject.about([&file.shown]))
            }
            _ => Some(self.notice(subject, file)),
        })
    }

    /// One that is not a zip, where its name or its place says that it holds data.
    fn archive(&self, Seen { file, zone }: &Seen<'_>) -> Option<Notice> {
        let stem = file.name().split('.').next()?.to_lowercase();
        let folder = file.place().rsplit('/').next()?.to_lowercase();
        let is_lacking =
            |name: &str| self.hints.sources().has(name) && self.list.names().all(|it| it != name);
        let is_beside_tests = self.homes.owner(file).is_some() && self.list.tasks.len() > 1;
        let is_data = mentions(&stem, PLACES, "") && !is_beside_tests
            || is_lacking(&stem)
            || is_lacking(&folder);
        let is_unopened =
            matches!(zone, Zone::Bare) && file.is_archive() && file.extension() != "zip";
        (is_unopened && is_data && !self.homes.is_aside(file))
            .then(|| Subject::UnopenedArchive { cause: None }.about([&file.shown]))
    }
}

fn size(file: &Node) -> u64 {
    file.path.metadata().map_or(0, |about| about.len())
}
