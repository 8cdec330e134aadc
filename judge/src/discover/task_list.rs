//! The tasks that one command works on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::roles::Roles;
use crate::formats::reading::{Earlier, MAX_TASKS, Unsupported};
use crate::message::Message;
use crate::notice::{Level, Notice, Subject};
use crate::problem::{ContestFile, Task};
use crate::text::decode_name;

#[derive(Default)]
pub struct TaskList {
    pub title: String,
    /// The `contest.toml` that lists the tasks, if there is one.
    pub contest: Option<ContestFile>,
    pub tasks: Vec<Task>,
    pub left_out: Vec<LeftOut>,
    /// The notices that do not come from `roles`. [`Self::notices`] gives both.
    pub(super) other_notices: Vec<Notice>,
    pub roles: Roles,
    /// Files and folders that are accounted for, though no task uses them.
    pub(super) claimed: Vec<PathBuf>,
    /// Whether `--data` replaced the tasks' own tests.
    pub has_other_data: bool,
    /// The scores that another judge stored, by contestant and task.
    pub earlier: BTreeMap<(String, String), Earlier>,
}

/// A task that cannot be judged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    pub name: String,
    pub cause: Message,
    /// Whether something is missing or wrong, as opposed to a kind of task that we do not judge.
    #[serde(rename = "can_be_mended")]
    pub is_broken: bool,
}

impl TaskList {
    pub fn notices(&self) -> Vec<Notice> {
        let mut notices = [self.other_notices.clone(), self.roles.notices()].concat();
        // Once a task is left out, its cause says all that matters.
        notices.retain(|notice| {
            self.left_out.iter().all(|task| notice.task.as_ref() != Some(&task.name))
        });
        notices
    }

    /// Fails if any task is left out, for a command that needs them all.
    pub fn ensure_whole(&self) -> Result<()> {
        match self.left_out.first() {
            Some(LeftOut { name, cause, .. }) => {
                fail!("task {name}: {cause}", "题目 {name}：{cause}")
            }
            None => Ok(()),
        }
    }

    /// Leaves one task out, so that the others are still judged.
    pub fn leave_out(&mut self, name: &str, error: &anyhow::Error) {
        self.tasks.retain(|task| task.name != name);
        if self.left_out.iter().all(|task| task.name != name) {
            let is_broken = !error.is::<Unsupported>();
            self.left_out.push(LeftOut {
                name: name.to_owned(),
                cause: Message::of(error),
                is_broken,
            });
        }
    }

    /// What its tasks and their sources are called, in lower case.
    pub(super) fn names(&self) -> Vec<String> {
        let judged = self.tasks.iter().flat_map(|task| [&task.name, &task.source_stem]);
        let left_out = self.left_out.iter().map(|task| &task.name);
        judged.chain(left_out).map(|name| name.to_lowercase()).collect()
    }

    pub(super) fn append(&mut self, other: Self) -> Result<()> {
        for task in &other.tasks {
            let name = &task.name;
            if let Some(earlier) = self.tasks.iter().find(|own| own.name.eq_ignore_ascii_case(name))
            {
                let (one, other) = (earlier.folder().display(), task.folder().display());
                fail!(
                    "{one} and {other} both hold a task named {name}; give each once",
                    "{one} 和 {other} 中都有名为 {name} 的题目；每道题只能给一次"
                );
            }
        }
        if !self.title.is_empty() && !other.title.is_empty() {
            self.title += ", ";
        }
        self.title += &other.title;
        self.tasks.extend(other.tasks);
        self.left_out.extend(other.left_out);
        self.other_notices.extend(other.other_notices);
        self.roles.merge(other.roles);
        self.claimed.extend(other.claimed);
        self.earlier.extend(other.earlier);
        require!(
            self.tasks.len() <= MAX_TASKS,
            "a contest may have up to {MAX_TASKS} tasks",
            "一场比赛至多有 {MAX_TASKS} 道题"
        );
        Ok(())
    }

    /// One task with its notices: the task of this name or title, or else the only task, or else the
    /// task that `source` is named after.
    pub fn pick(&self, wanted: Option<&str>, source: Option<&Path>) -> Result<(Task, Vec<Notice>)> {
        let task = self.find(wanted, source)?.clone();
        // The user asked for one task, so drop the notices about other tasks. Unused data that is
        // nobody's can be this task's only if there is no other.
        let mut notices = self.notices();
        notices.retain(|notice| match (&notice.task, &notice.subject) {
            (Some(name), _) => *name == task.name,
            (None, Subject::UnusedTests { .. } | Subject::UnopenedArchive { .. }) => {
                self.tasks.len() == 1
            }
            (None, _) => notice.level() == Level::Doubt,
        });
        Ok((task, notices))
    }

    fn find(&self, wanted: Option<&str>, source: Option<&Path>) -> Result<&Task> {
        let has_one_task = self.tasks.len() + self.left_out.len() == 1;
        let wanted = match wanted {
            Some(name) => Some(name.to_lowercase()),
            None if has_one_task => None,
            None => source.and_then(Path::file_stem).map(|stem| decode_name(stem).to_lowercase()),
        };
        let is_wanted = |name: &str| match &wanted {
            Some(wanted) => *wanted == name.to_lowercase(),
            None => has_one_task,
        };
        if let Some(LeftOut { name, cause, .. }) =
            self.left_out.iter().find(|task| is_wanted(&task.name))
        {
            fail!("cannot judge task {name}: {cause}", "无法评测题目 {name}：{cause}");
        }
        let by_name = self.tasks.iter().find(|task| is_wanted(&task.name));
        if let Some(task) = by_name.or(self.tasks.iter().find(|task| is_wanted(&task.title))) {
            return Ok(task);
        }
        let names: Vec<&str> = self.tasks.iter().map(|task| task.name.as_str()).collect();
        fail!("choose a task with --task: {}", "请用 --task 选择题目：{}", names.join(", "))
    }
}
