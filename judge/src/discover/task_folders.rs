//! Which task a file belongs with, going by where it lies.

use std::collections::{BTreeMap, BTreeSet};

use super::words::{apart_from, has_word, is_aside};
use crate::formats::Node;

/// Words that people run into a task's name, as in `splitchk.cpp`.
const PROGRAM_WORDS: [&str; 7] =
    ["checker", "check", "chk", "spj", "interactor", "grader", "judge"];

pub struct TaskFolders(Vec<TaskFolder>);

struct TaskFolder {
    task: String,
    /// The outermost folder that holds its tests and no other task's, with a final `/`. It is empty
    /// for the only task, and `None` where tasks share a folder.
    folder: Option<String>,
    first_test: String,
}

impl TaskFolders {
    /// Each task comes with its tests. If `root_is_shared`, contestants have folders there too, so
    /// no task may own all of it.
    pub fn of(tasks: &[(&str, Vec<&Node>)], root_is_shared: bool) -> Self {
        let mut users: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
        for (task, tests) in tasks {
            for folder in tests.iter().flat_map(|test| folders_around(&test.shown)) {
                users.entry(folder).or_default().insert(task);
            }
        }
        let mut all = Vec::new();
        for (task, tests) in tasks {
            let Some(first) = tests.first() else { continue };
            let mut around = folders_around(&first.shown).skip(usize::from(root_is_shared));
            let folder = around.find(|folder| users[folder].len() == 1).map(str::to_owned);
            all.push(TaskFolder {
                task: (*task).to_owned(),
                folder,
                first_test: first.shown.clone(),
            });
        }
        Self(all)
    }

    /// In lower case.
    pub fn task_names(&self) -> Vec<String> {
        self.0.iter().map(|own| own.task.to_lowercase()).collect()
    }

    /// The task in whose folder the file lies, or else the one task that its path names.
    pub fn owner(&self, file: &Node) -> Option<&str> {
        self.find(file).map(|own| own.task.as_str())
    }

    fn find(&self, file: &Node) -> Option<&TaskFolder> {
        if let Some(own) = self.0.iter().find(|own| own.holds(file)) {
            return Some(own);
        }
        let named: Vec<&TaskFolder> = self.0.iter().filter(|own| own.is_named_by(file)).collect();
        if let [only] = named[..] { Some(only) } else { None }
    }

    /// The path of the first test of the file's task.
    pub fn first_test_beside(&self, file: &Node) -> Option<&str> {
        self.find(file).map(|own| own.first_test.as_str())
    }

    /// The file's path from where it parts from the nearest tests. Only that part describes it.
    pub fn own_part<'a>(&self, file: &'a Node) -> &'a str {
        let parts = self.0.iter().map(|own| apart_from(&file.shown, &own.first_test));
        parts.min_by_key(|part| part.len()).unwrap_or(&file.shown)
    }

    /// Whether its path marks it as a sample or a spare.
    pub fn is_aside(&self, file: &Node) -> bool {
        is_aside(self.own_part(file), &self.owner(file).unwrap_or("").to_lowercase())
    }
}

impl TaskFolder {
    fn holds(&self, file: &Node) -> bool {
        self.folder.as_ref().is_some_and(|folder| file.shown.starts_with(folder))
    }

    /// As `spj/sum.cpp` and `sumchk.cpp` name `sum`. The name of the task's folder counts too.
    fn is_named_by(&self, file: &Node) -> bool {
        let path = apart_from(&file.shown, &self.first_test).to_lowercase();
        let path = path.rsplit_once('.').map_or(path.as_str(), |(path, _)| path);
        let folder_name = self.folder.as_ref().and_then(|folder| folder.rsplit('/').nth(1));
        let names = folder_name.into_iter().chain([self.task.as_str()]).map(str::to_lowercase);
        names.filter(|name| path.contains(name)).any(|name| {
            let joined = PROGRAM_WORDS
                .iter()
                .flat_map(|word| [format!("{name}{word}"), format!("{word}{name}")]);
            has_word(path, &name) || joined.into_iter().any(|both| has_word(path, &both))
        })
    }
}

/// For `a/b/1.in`: the root, which is empty, then `a/` and `a/b/`.
fn folders_around(path: &str) -> impl Iterator<Item = &str> {
    let ends = path.match_indices('/').map(|(at, _)| at + 1);
    [0].into_iter().chain(ends).map(|end| &path[..end])
}
