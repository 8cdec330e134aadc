//! From a class's folder and a list of tasks to a contest that is ready to judge.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::run::ContestRun;
use super::store::is_store;
use super::task_run::TaskRun;
use crate::discover::class::{Entries, Search};
use crate::discover::{TaskList, is_day};
use crate::files::real_paths;
use crate::formats::Node;
use crate::judging::{Judge, JudgeOptions, RunOptions};
use crate::message::Message;
use crate::problem::Task;
use crate::sandbox::Secret;
use crate::text::decode_name;

pub struct Setup<'a> {
    /// The contestants' folder, whose path is canonical.
    pub class: &'a Node,
    /// What the user gave as tasks and data.
    pub given: Vec<&'a Path>,
    /// The results folder. A dry run has none.
    pub out: Option<&'a Path>,
    pub roster: Option<&'a Path>,
    pub options: &'a JudgeOptions,
    pub run_options: RunOptions,
}

impl Setup<'_> {
    /// Finds every entry, and checks every task. A task that fails a check is left out.
    pub fn prepare(&self, mut list: TaskList) -> Result<ContestRun> {
        ensure_any_task(&list)?;
        let compiler = self.options.compiler()?;
        compiler.sandbox.keep_secret(&self.class.path, Secret::Workplace)?;
        let entries = self.find_entries(&list, compiler.cache_folder())?;
        entries.report_to(&mut list);

        let mut tasks = Vec::new();
        for mut task in list.tasks.clone() {
            task.put_off_limits(&entries.places);
            task.day =
                entries.days.get(&task.name).cloned().or_else(|| day_in_path_of_tests(&task));
            let name = task.name.clone();
            let judge = Judge::for_task(task, self.options, self.run_options, compiler.clone())?;
            match TaskRun::new(judge) {
                Ok(task) => tasks.push(task),
                Err(error) => list.leave_out(&name, &error),
            }
        }
        ensure_any_task(&list)?;
        let digests: BTreeSet<&str> =
            tasks.iter().map(|task| task.planned.conditions.data_sha256.as_str()).collect();
        require!(
            !list.has_other_data || digests.len() == tasks.len(),
            "--data gives two tasks the same tests; name its files or folders after the tasks",
            "--data 给两道题提供了同样的数据；请按题目名给其中的文件或文件夹命名"
        );
        let mut notices = list.notices();
        notices.extend(tasks.iter().flat_map(|task| task.notices.clone()));
        let TaskList { title, contest, left_out, earlier, roles, .. } = list;
        Ok(ContestRun { title, contest, tasks, left_out, earlier, notices, roles, entries })
    }

    fn find_entries(&self, list: &TaskList, cache: &Path) -> Result<Entries> {
        let real_out = self.out.and_then(|out| out.canonicalize().ok());
        require!(
            real_out.as_ref() != Some(&self.class.path),
            "--out must not be the contestants' own folder",
            "--out 不能是选手文件夹本身"
        );
        // These may lie inside the class's folder, and are nobody's entry.
        let given =
            [Some(cache), self.out, self.roster].into_iter().flatten().chain(self.given.clone());
        let mut ours: BTreeSet<PathBuf> = given.map(Path::to_owned).collect();
        for task in &list.tasks {
            ours.extend([task.data_folder(), task.folder().to_owned()]);
            // A folder that gave the tests is no contestant's, even with a solution in it.
            ours.extend(task.test_files().iter().map(|test| test.input.with_file_name("")));
        }
        Entries::find(&Search {
            root: self.class,
            tasks: &list.tasks,
            left_out: list.left_out.iter().map(|task| task.name.as_str()).collect(),
            ours: real_paths(ours),
            is_results_folder: is_store,
            strict_names: !self.run_options.forgives_case,
        })
    }
}

/// `day1` for tests in `data/day1/sum/`.
fn day_in_path_of_tests(task: &Task) -> Option<String> {
    task.test_files().first()?.input.iter().rev().map(decode_name).find(|name| is_day(name))
}

fn ensure_any_task(list: &TaskList) -> Result<()> {
    let causes: Vec<Message> = list
        .left_out
        .iter()
        .map(|task| message!("task {}: {}", "题目 {}：{}", task.name, task.cause))
        .collect();
    require!(
        !list.tasks.is_empty(),
        "no task can be judged:\n{}",
        "没有可以评测的题目：\n{}",
        Message::lines(&causes)
    );
    Ok(())
}
