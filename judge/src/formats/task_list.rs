//! The tasks that one command works on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::message::Message;
use crate::notice::{Level, Notice, Subject};
use crate::problem::Task;
use crate::text::decode_name;

pub const MAX_TASKS: usize = 100;

#[derive(Default)]
pub struct TaskList {
    pub title: String,
    pub tasks: Vec<Task>,
    pub left_out: Vec<LeftOut>,
    pub notices: Vec<Notice>,
    /// Files and folders that a reader accounts for, beside those that its tasks use.
    pub(super) claimed: Vec<PathBuf>,
    /// Folders whose sub-folders are the setter's own, unless they hold a task's data.
    pub(super) workshops: Vec<PathBuf>,
    /// Whether each path that the user gave was a package, which lists its tasks.
    pub(super) is_one_package: bool,
    /// Whether the tasks' own tests were replaced.
    pub has_other_data: bool,
    /// By contestant and task.
    pub earlier: BTreeMap<(String, String), Earlier>,
}

/// What another judge made of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Earlier {
    pub score: f64,
    pub had_source: bool,
}

/// A task that cannot be judged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub name: String,
    pub cause: Message,
    /// Whether something is missing or wrong, as opposed to a kind of task that we do not judge.
    pub can_be_mended: bool,
}

impl LeftOut {
    pub fn broken(name: &str, error: &anyhow::Error) -> Self {
        Self { name: name.to_owned(), cause: Message::of(error), can_be_mended: true }
    }

    pub fn unsupported(name: &str, cause: Message) -> Self {
        Self { name: name.to_owned(), cause, can_be_mended: false }
    }
}

impl TaskList {
    pub fn titled(title: &str) -> Self {
        Self { title: title.to_owned(), ..Self::default() }
    }

    /// A task that cannot be made is left out, so that the others are still judged.
    pub fn add(&mut self, name: &str, task: Result<Task>) {
        match task {
            Ok(task) => self.tasks.push(task),
            Err(error) => self.left_out.push(LeftOut::broken(name, &error)),
        }
    }

    pub fn leave_out(&mut self, task: LeftOut) {
        self.tasks.retain(|it| it.name != task.name);
        self.notices.retain(|it| it.task.as_ref() != Some(&task.name));
        if self.left_out.iter().all(|it| it.name != task.name) {
            self.left_out.push(task);
        }
    }

    /// What its tasks and their sources are called, in lower case.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let judged = self.tasks.iter().flat_map(|task| [&task.name, &task.source_stem]);
        judged.chain(self.left_out.iter().map(|task| &task.name)).map(|name| name.to_lowercase())
    }

    pub fn joined(lists: Vec<Self>) -> Result<Self> {
        let titles = lists.iter().map(|list| list.title.as_str()).filter(|it| !it.is_empty());
        let mut all = Self::titled(&titles.collect::<Vec<_>>().join(", "));
        all.is_one_package = lists.iter().all(|list| list.is_one_package);
        for list in lists {
            all.tasks.extend(list.tasks);
            all.left_out.extend(list.left_out);
            all.claimed.extend(list.claimed);
            all.notices.extend(list.notices);
            all.earlier.extend(list.earlier);
        }
        require!(
            all.tasks.len() <= MAX_TASKS,
            "a contest may have up to {MAX_TASKS} tasks",
            "一场比赛至多有 {MAX_TASKS} 道题"
        );
        for (at, task) in all.tasks.iter().enumerate() {
            let is_twin = |other: &&Task| other.name.eq_ignore_ascii_case(&task.name);
            if let Some(twin) = all.tasks[..at].iter().find(is_twin) {
                let (one, other) = (twin.folder.display(), task.folder.display());
                fail!(
                    "{one} and {other} both hold a task named {}; give each once",
                    "{one} 和 {other} 中都有名为 {} 的题目；每道题只能给一次",
                    task.name
                );
            }
        }
        Ok(all)
    }

    /// The task of this name or title; without one, the only task, or that for which `source` is named.
    pub fn pick(self, wanted: Option<&str>, source: Option<&Path>) -> Result<(Task, Vec<Notice>)> {
        let task = self.find(wanted, source)?.clone();
        // What bears on the list of tasks is nothing to one who asks for a single one.
        let is_about_it = |notice: &Notice| match (&notice.task, &notice.subject) {
            (Some(name), _) => *name == task.name,
            (None, Subject::UnusedTests | Subject::UnopenedArchive { .. }) => self.tasks.len() == 1,
            (None, _) => notice.level() == Level::Doubt,
        };
        let notices = self.notices.iter().filter(|it| is_about_it(it)).cloned().collect();
        Ok((task, notices))
    }

    fn find(&self, wanted: Option<&str>, source: Option<&Path>) -> Result<&Task> {
        let stem = source.and_then(Path::file_stem).map(decode_name);
        let has_choice = self.tasks.len() + self.left_out.len() != 1;
        let wanted = wanted.or(stem.as_deref().filter(|_| has_choice));
        let is_wanted =
            |name: &str| wanted.map_or(!has_choice, |it| it.to_lowercase() == name.to_lowercase());
        if let Some(LeftOut { name, cause, .. }) =
            self.left_out.iter().find(|task| is_wanted(&task.name))
        {
            fail!("cannot judge task {name}: {cause}", "无法评测题目 {name}：{cause}");
        }
        let by_name = self.tasks.iter().find(|task| is_wanted(&task.name));
        by_name.or(self.tasks.iter().find(|task| is_wanted(&task.title))).with_context(|| {
            let names: Vec<&str> = self.tasks.iter().map(|task| task.name.as_str()).collect();
            message!("choose a task with --task: {}", "请用 --task 选择题目：{}", names.join(", "))
        })
    }
}
