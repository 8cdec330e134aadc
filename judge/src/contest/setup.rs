//! From a class's folder and a list of tasks to a contest that is ready to judge.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::entries::{Entries, Search};
use super::run::ContestRun;
use super::task_run::TaskRun;
use crate::formats::{LeftOut, Node, TaskList, is_day};
use crate::judging::{Judge, JudgeOptions, RunOptions};
use crate::message::Message;
use crate::problem::data::TestSet;
use crate::sandbox::Secret;
use crate::text::decode_name;

pub struct Setup<'a> {
    /// The contestants' folder, whose path is canonical.
    pub class: &'a Node,
    /// What the user gave as tasks and data.
    pub given: Vec<&'a Path>,
    pub out: Option<&'a Path>,
    pub roster: Option<&'a Path>,
    pub options: &'a JudgeOptions,
    pub run_options: RunOptions,
}

impl Setup<'_> {
    /// A task that fails a check joins those that are left out.
    pub fn prepare(&self, mut list: TaskList) -> Result<ContestRun> {
        ensure_any(list.tasks.len(), &list)?;
        let compiler = self.options.compiler()?;
        compiler.sandbox.keep_secret(&self.class.path, Secret::Workplace)?;
        let entries = self.find_entries(&list, compiler.cache_folder())?;
        let mut tasks = Vec::new();
        for mut task in list.tasks.clone() {
            task.checker_and_interactor_mut()
                .for_each(|source| source.off_limits.extend(entries.places.clone()));
            let name = task.name.clone();
            let of_its_data = || day_of(&task.test_files().first()?.input);
            task.day = entries.days.get(&name).cloned().or_else(of_its_data);
            let judge = Judge::for_task(task, self.options, self.run_options, compiler.clone())?;
            match TestSet::of(&judge.task).and_then(|tests| TaskRun::new(judge, tests)) {
                Ok(task) => tasks.push(task),
                Err(error) => list.leave_out(LeftOut::broken(&name, &error)),
            }
        }
        ensure_any(tasks.len(), &list)?;
        let digests: BTreeSet<&str> =
            tasks.iter().map(|task| task.planned.conditions.data_sha256.as_str()).collect();
        require!(
            !list.has_other_data || digests.len() == tasks.len(),
            "--data gives two tasks the same tests; name its files or folders after the tasks",
            "--data 给两道题提供了同样的数据；请按题目名给其中的文件或文件夹命名"
        );
        let TaskList { title, left_out, earlier, mut notices, .. } = list;
        notices.extend(tasks.iter().flat_map(|task| task.notices.clone()));
        notices.extend(entries.notices.iter().cloned());
        Ok(ContestRun { title, tasks, left_out, earlier, notices, entries })
    }

    fn find_entries(&self, list: &TaskList, cache: &Path) -> Result<Entries> {
        let is_root = |out: &Path| out.canonicalize().is_ok_and(|out| out == self.class.path);
        require!(
            !self.out.is_some_and(is_root),
            "--out must not be the contestants' own folder",
            "--out 不能是选手文件夹本身"
        );
        let of_tasks = list.tasks.iter().flat_map(|task| [task.data_folder(), task.folder.clone()]);
        let given =
            [Some(cache), self.out, self.roster].into_iter().flatten().chain(self.given.clone());
        let ours = of_tasks.chain(given.map(Path::to_owned));
        let ours: Vec<PathBuf> = ours.filter_map(|path| path.canonicalize().ok()).collect();
        Entries::find(&Search {
            root: self.class,
            tasks: list.tasks.iter().collect(),
            other_tasks: list.left_out.iter().map(|task| task.name.as_str()).collect(),
            ours: &ours,
            strict_names: !self.run_options.forgives_case,
        })
    }
}

fn day_of(input: &Path) -> Option<String> {
    input.iter().rev().map(decode_name).find(|name| is_day(name))
}

fn ensure_any(tasks_in_order: usize, list: &TaskList) -> Result<()> {
    let causes = list
        .left_out
        .iter()
        .map(|task| message!("\ntask {}: {}", "\n题目 {}：{}", task.name, task.cause));
    require!(
        tasks_in_order > 0,
        "no task can be judged:{}",
        "没有可以评测的题目：{}",
        Message::joined(&causes.clone().collect::<Vec<_>>(), "", "")
    );
    Ok(())
}
