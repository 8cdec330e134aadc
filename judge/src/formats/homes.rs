//! Which task a file lies with.

use super::listing::Node;
use super::test_files::vocabulary::{apart_from, is_aside};

/// Words that may run into a task's name, as in `splitchk.cpp`.
const ROLES: [&str; 7] = ["checker", "check", "chk", "spj", "interactor", "grader", "judge"];

pub struct Homes(Vec<Home>);

struct Home {
    task: String,
    /// The outermost folder that holds its tests and no other task's, with a final `/`.
    folder: Option<String>,
    /// The path of its first test.
    example: String,
}

impl Homes {
    /// Each task comes with its tests.
    pub fn of<'a>(tasks: impl Iterator<Item = (&'a str, Vec<&'a Node>)>) -> Self {
        let tasks: Vec<(&str, Vec<&Node>)> = tasks.filter(|(_, tests)| !tests.is_empty()).collect();
        let homes = tasks.iter().map(|(task, tests)| {
            let example = tests[0].shown.clone();
            let others = tasks.iter().filter(|(other, _)| other != task).flat_map(|(_, it)| it);
            let ends = example.match_indices('/').map(|(at, _)| at + 1);
            let mut around = [0].into_iter().chain(ends).map(|end| &example[..end]);
            let folder =
                around.find(|folder| !others.clone().any(|it| it.shown.starts_with(folder)));
            Home { task: (*task).to_owned(), folder: folder.map(str::to_owned), example }
        });
        Self(homes.collect())
    }

    /// In lower case.
    pub fn names(&self) -> Vec<String> {
        self.0.iter().map(|home| home.task.to_lowercase()).collect()
    }

    /// The task in whose folder it lies, or else the one task that its path names.
    pub fn owner(&self, file: &Node) -> Option<&str> {
        let holds =
            |home: &&Home| home.folder.as_ref().is_some_and(|it| file.shown.starts_with(it));
        let is_named = |home: &&Home| {
            let path = apart_from(&file.shown, &home.example).to_lowercase();
            let path = path.rsplit_once('.').map_or(path.as_str(), |(path, _)| path);
            let folder = home.folder.iter().filter_map(|it| it.rsplit('/').nth(1));
            folder.chain([home.task.as_str()]).any(|name| has_word(path, &name.to_lowercase()))
        };
        let mut named = self.0.iter().filter(is_named);
        let only_named = named.next().filter(|_| named.next().is_none());
        self.0.iter().find(holds).or(only_named).map(|home| home.task.as_str())
    }

    /// The path of a task's first test.
    pub fn example(&self, task: &str) -> Option<&str> {
        self.0.iter().find(|home| home.task == task).map(|home| home.example.as_str())
    }

    /// Whether its path, from where it parts from the nearest tests', marks it as a sample or a spare.
    pub fn is_aside(&self, file: &Node) -> bool {
        let own_parts = self.0.iter().map(|home| apart_from(&file.shown, &home.example));
        let own_part = own_parts.min_by_key(|part| part.len()).unwrap_or(&file.shown);
        is_aside(own_part, &self.owner(file).unwrap_or_default().to_lowercase())
    }
}

fn has_word(path: &str, name: &str) -> bool {
    path.match_indices(name).any(|(at, _)| {
        let (before, after) = (&path[..at], &path[at + name.len()..]);
        (!before.ends_with(char::is_alphanumeric) || ROLES.iter().any(|it| before.ends_with(it)))
            && (!after.starts_with(char::is_alphanumeric)
                || ROLES.iter().any(|it| after.starts_with(it)))
    })
}
