//! `judge export`: the problem as a package for another judge.

use std::path::PathBuf;

use anyhow::Result;

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{Finish, show, tell};
use crate::discover::{Entrants, LeftOut, TaskList, sample_files};
use crate::files::write_whole;
use crate::formats::export::Exported;
use crate::formats::{Target, export};
use crate::judging::{CheckedTests, Judge, JudgeOptions, TestChoice};
use crate::message::{Message, counted};
use crate::notice::Notice;
use crate::problem::data::TestSet;
use crate::problem::{Io, OwnLimits, Task};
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
        let list = self.data.tasks(shared, Entrants::Unknown, OwnLimits::default())?;
        let rules = JudgeOptions::default().or_rules_of(list.contest.as_ref())?;
        let (title, chosen, mut notices) = self.chosen(list)?;
        tell_assumptions(&notices);
        let mut tasks = Vec::new();
        for mut task in chosen {
            rules.apply_to(&mut task);
            tasks.push(self.exported(task, &mut notices)?);
        }
        let mut package = export(self.target, &title, &tasks)?;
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
        for remark in package.remarks.iter().chain(&package.excesses) {
            tell(remark);
        }
        let path = printable(&self.out.to_string_lossy());
        let points: usize = tasks.iter().map(|task| task.tests.points.len()).sum();
        let points = counted(points, "point");
        show(&message!(
            "wrote {path}: {points}, {:.1} MB",
            "已写入 {path}：{points} 个测试点，{:.1} MB",
            bytes as f64 / 1e6
        ))?;
        tell_doubts(&notices);
        Ok(Finish::clean_if(package.excesses.is_empty()))
    }

    /// The title, the tasks and their notices.
    fn chosen(&self, list: TaskList) -> Result<(String, Vec<Task>, Vec<Notice>)> {
        match (&self.task.task, list.left_out.first()) {
            (Some(name), _) => {
                let (task, notices) = list.pick(Some(name), None)?;
                Ok((task.title.clone(), vec![task], notices))
            }
            (None, Some(LeftOut { name, cause, .. })) => fail!(
                "cannot export task {name}: {cause}; choose another with --task",
                "无法导出题目 {name}：{cause}；可以用 --task 选择其他题目"
            ),
            (None, None) => {
                let notices = list.notices();
                Ok((list.title, list.tasks, notices))
            }
        }
    }

    fn exported(&self, mut task: Task, notices: &mut Vec<Notice>) -> Result<Exported> {
        task.io = match self.io.unwrap_or(task.io) {
            // No other judge offers files and the standard streams at once.
            Io::Auto => Io::Stdio,
            io => io,
        };
        let tests = checked_tests(&task, notices)?;
        let samples = if self.target.holds_samples() && task.samples.is_dir() {
            TestSet::samples(&task, sample_files(&task)?)?.points
        } else {
            Vec::new()
        };
        let mut exported = Exported { tests, samples, task, programs: Vec::new() };
        if self.target.holds_programs() {
            exported.programs = sorting::sorted(&exported)?;
        }
        Ok(exported)
    }
}

/// A failed check is only a warning here. The checker may need a header that only the other judge
/// has, and exporting needs neither a compiler nor a sandbox.
fn checked_tests(task: &Task, notices: &mut Vec<Notice>) -> Result<TestSet> {
    let unchecked = TestSet::of(task)?;
    let judge = Judge::alone(task.clone(), &JudgeOptions::default());
    match judge.and_then(|judge| judge.open_tests(TestChoice::default())) {
        Ok(CheckedTests { tests, notices: found }) => {
            notices.extend(found);
            Ok(tests)
        }
        Err(error) => {
            let (name, cause) = (&task.name, Message::of(&error));
            tell(&message!(
                "warning: task {name} could not be judged here: {cause}",
                "注意：题目 {name} 在本机无法评测：{cause}"
            ));
            Ok(unchecked)
        }
    }
}
