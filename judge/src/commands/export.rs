//! `judge export`: the problem as a package for another judge.

use std::path::PathBuf;

use anyhow::Result;

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{Finish, show, tell};
use crate::files::write_whole;
use crate::formats::export::Exported;
use crate::formats::{Hints, LeftOut, Target, TaskList, export};
use crate::problem::data::TestSet;
use crate::problem::{Io, Task};
use crate::report::notices::{tell_assumptions, tell_doubts};
use crate::text::printable;
use crate::verify::sorting;

const EXAMPLES: &str = "\
Examples:
  judge export hydro-problem --out route-hydro.zip
  judge export lemon --io file --problem sum --problem route --out mock-exam
  judge export kattis --out route

Exit status 1: the package is written, but is more than the target holds.";

/// Write the data, limits and marks as a package for another judge
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The other judge
    target: Target,
    /// The zip to write; for lemon and kattis, a new folder unless the name ends in .zip
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Where programs read and write there [default: stdio, or as a Lemon file says]
    #[arg(long, value_enum)]
    io: Option<Io>,
    #[command(flatten)]
    data: DataChoice,
    #[command(flatten)]
    task: TaskChoice,
}

impl Export {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let list = self.chosen(self.data.tasks(&shared.problem, &Hints::default())?)?;
        tell_assumptions(&list.notices);
        let tasks: Vec<Exported> =
            list.tasks.iter().map(|task| self.exported(task.clone())).collect::<Result<_>>()?;
        let mut package = export(self.target, &list.title, &tasks)?;
        let is_zip =
            self.out.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip") || end == "kpp");
        let bytes = if is_zip || !self.target.is_a_folder() {
            let zip = package.zip()?;
            package.excesses.extend(self.target.excess_of_zip(zip.len()));
            write_whole(&self.out, &zip)?;
            zip.len()
        } else {
            package.write_folder(&self.out)?;
            package.unpacked_bytes()
        };
        package.remarks.iter().chain(&package.excesses).for_each(tell);
        let path = printable(&self.out.to_string_lossy());
        let points: usize = tasks.iter().map(|task| task.tests.points.len()).sum();
        show(&message!(
            "wrote {path}: {points} points, {:.1} MB",
            "已写入 {path}：{points} 个测试点，{:.1} MB",
            bytes as f64 / 1e6
        ))?;
        tell_doubts(&list.notices);
        Ok(Finish::clean_if(package.excesses.is_empty()))
    }

    fn chosen(&self, list: TaskList) -> Result<TaskList> {
        match (&self.task.task, list.left_out.first()) {
            (Some(name), _) => {
                let (task, notices) = list.pick(Some(name), None)?;
                let mut only = TaskList::titled(&task.title);
                (only.tasks, only.notices) = (vec![task], notices);
                Ok(only)
            }
            (None, Some(LeftOut { name, cause, .. })) => fail!(
                "cannot export task {name}: {cause}; choose another with --task",
                "无法导出题目 {name}：{cause}；可以用 --task 选择其他题目"
            ),
            (None, None) => Ok(list),
        }
    }

    fn exported(&self, mut task: Task) -> Result<Exported> {
        // No other judge offers both at once.
        task.io =
            Some(self.io.unwrap_or(task.io)).filter(|io| *io != Io::Auto).unwrap_or(Io::Stdio);
        let mut exported = Exported { tests: TestSet::of(&task)?, task, programs: Vec::new() };
        if self.target.holds_programs() {
            exported.programs = sorting::sorted(&exported)?;
        }
        Ok(exported)
    }
}
