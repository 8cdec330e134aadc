//! Finding the tasks that a `contest.toml` lists.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;

use super::roots::Roots;
use super::task_list::TaskList;
use crate::files::{children, name_within, real_paths};
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::{ContestFile, FILE_NAME, Key};
use crate::text::printable;

/// Replaces a contest's folder among the roots by its tasks, and returns its file.
pub fn expand(roots: &mut Roots) -> Result<Option<ContestFile>> {
    let mut contest: Option<ContestFile> = None;
    for path in std::mem::take(&mut roots.tasks) {
        let Some(file) = ContestFile::at(&path)? else {
            roots.tasks.push(path);
            continue;
        };
        roots.tasks.extend(file.task_paths()?);
        let unlisted = unlisted_problems(&file)?;
        if !unlisted.is_empty() {
            roots.notices.push(Subject::UnlistedTasks.about(unlisted));
        }
        // With two contests, such as two days, nothing says whose rules should hold.
        if let Some(first) = &contest {
            let has_rules = first.keys.has_rules() || file.keys.has_rules();
            require!(
                !has_rules,
                "{} and {} each have a contest.toml; list all their tasks in one",
                "{} 和 {} 中都有 contest.toml；请把所有题目写在同一个文件中",
                first.folder().display(),
                path.display()
            );
        }
        contest.get_or_insert(file);
    }
    Ok(contest)
}

/// Problem folders that lie beside the listed ones. A coach who copies a task in may forget the list.
fn unlisted_problems(contest: &ContestFile) -> Result<Vec<String>> {
    let (home, listed) = (contest.folder().canonicalize()?, real_paths(contest.task_paths()?));
    let parents = listed.iter().filter_map(|path| path.parent());
    let mut unlisted = BTreeSet::<PathBuf>::new();
    for parent in parents.filter(|parent| parent.starts_with(&home)) {
        let problems = children(parent)?.into_iter().filter(|path| path.join(FILE_NAME).is_file());
        unlisted.extend(problems.filter(|path| {
            path.canonicalize().is_ok_and(|real| !listed.iter().any(|task| task.starts_with(&real)))
        }));
    }
    Ok(unlisted.iter().map(|path| name_within(&home, path)).collect())
}

/// Gives the list the contest's title and order.
pub fn apply(contest: ContestFile, list: &mut TaskList) -> Result<()> {
    if let Some(title) = &contest.keys.title {
        list.title = printable(title.trim());
    }
    let judged = list.tasks.iter().map(|task| &task.name);
    let names: Vec<&String> = judged.chain(list.left_out.iter().map(|task| &task.name)).collect();
    let order = &contest.keys.order;
    for (index, wanted) in order.iter().enumerate() {
        if !names.iter().any(|name| name.eq_ignore_ascii_case(wanted)) {
            let cause = message!(
                "there is no task {wanted:?}, only {}",
                "没有题目 {wanted:?}，只有 {}",
                Message::list(&names, 20)
            );
            return Err(contest.error_at(&Key::top("order").item(index), &cause));
        }
    }
    list.tasks.sort_by_key(|task| {
        order.iter().position(|name| name.eq_ignore_ascii_case(&task.name)).unwrap_or(usize::MAX)
    });
    list.contest = Some(contest);
    Ok(())
}
