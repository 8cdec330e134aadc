//! The judges that a problem can be written for.

use anyhow::Result;

use super::export::{Exported, Package};
use super::{dmoj, hydro, kattis, lemon, luogu};
use crate::message::Message;
use crate::problem::{Task, TaskKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Target {
    /// Hydro's test data, for a problem that exists there
    Hydro,
    /// A whole problem, for "Import From Hydro"
    HydroProblem,
    /// Luogu's test data
    Luogu,
    /// A DMOJ problem folder
    Dmoj,
    /// A contest folder for LemonLime
    Lemon,
    /// A scored package in the legacy Kattis format
    Kattis,
}

impl Target {
    /// Whether it is used unpacked, so that `--out` may name a folder.
    pub fn is_a_folder(self) -> bool {
        matches!(self, Self::Lemon | Self::Kattis)
    }

    pub fn holds_samples(self) -> bool {
        matches!(self, Self::HydroProblem | Self::Lemon | Self::Kattis)
    }

    pub fn holds_programs(self) -> bool {
        self == Self::Kattis
    }

    /// The complaint, if a zip of this size is more than the target accepts.
    pub fn excess_of_zip(self, bytes: usize) -> Option<Message> {
        match self {
            Self::Luogu => luogu::write::excess(bytes, 50, message!("packed", "压缩后")),
            _ => None,
        }
    }
}

pub fn export(target: Target, title: &str, tasks: &[Exported]) -> Result<Package> {
    let mut package = Package::default();
    for exported in tasks {
        let Task { name, kind, interactor, .. } = &exported.task;
        require!(
            !matches!(kind, TaskKind::Graded(_)),
            "{name} has a grader, and a task with one cannot be exported",
            "{name} 带有交互库，这类题目不能导出"
        );
        require!(
            !matches!(kind, TaskKind::AnswersOnly(_)),
            "{name} is an answers-only task, which cannot be exported",
            "{name} 是提交答案题，不能导出"
        );
        require!(
            interactor.is_none()
                || matches!(target, Target::Hydro | Target::HydroProblem | Target::Kattis),
            "{name} is interactive, and only the exports for Hydro and Kattis carry an interactor",
            "{name} 是交互题，只有导出到 Hydro 和 Kattis 才能带上交互器"
        );
        exported.remark_on_partly_met_needs(target == Target::Lemon, &mut package);
    }
    match target {
        Target::Hydro => hydro::write::add_data(only_task(tasks)?, &mut package)?,
        Target::HydroProblem => {
            for task in tasks {
                hydro::write::add_problem(task, &mut package)?;
            }
        }
        Target::Luogu => luogu::write::add(only_task(tasks)?, &mut package)?,
        Target::Dmoj => dmoj::write::add(only_task(tasks)?, &mut package)?,
        Target::Lemon => lemon::write::add(title, tasks, &mut package)?,
        Target::Kattis => kattis::add(only_task(tasks)?, &mut package)?,
    }
    Ok(package)
}

fn only_task(tasks: &[Exported]) -> Result<&Exported> {
    require!(
        tasks.len() == 1,
        "this target takes one task; choose it with --task",
        "这种格式只能包含一道题，请用 --task 选择"
    );
    Ok(&tasks[0])
}
