//! `judge export`: the problem as a package for another judge.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::choices::{DataChoice, Shared, TaskChoice};
use crate::console::{Finish, show, tell};
use crate::files::write_whole;
use crate::formats::export::Exported;
use crate::formats::{Sought, Target, export};
use crate::problem::Io;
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
    pub fn execute(mut self, shared: &Shared) -> Result<Finish> {
        let (title, tasks) = self.tasks(&shared.problem)?;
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
        package.remarks.iter().chain(&package.excesses).for_each(tell);
        let path = printable(&self.out.to_string_lossy());
        let points: usize = tasks.iter().map(|task| task.tests.points.len()).sum();
        show(&message!(
            "wrote {path}: {points} points, {:.1} MB",
            "已写入 {path}：{points} 个测试点，{:.1} MB",
            bytes as f64 / 1e6
        ))?;
        Ok(Finish::clean_if(package.excesses.is_empty()))
    }

    fn tasks(&mut self, problems: &[PathBuf]) -> Result<(String, Vec<Exported>)> {
        let list = self.data.tasks(Sought::default(), problems, ".".as_ref())?;
        let (title, tasks) = match (&self.task.task, list.left_out.first()) {
            (Some(name), _) => {
                list.pick(Some(name), None).map(|task| (task.title.clone(), vec![task]))?
            }
            (None, Some(task)) => bail!(
                "cannot export task {}: {}; choose another with --task",
                task.name,
                task.cause
            ),
            (None, None) => (list.title, list.tasks),
        };
        let exported = tasks.into_iter().map(|mut task| {
            // No other judge offers both at once.
            task.io =
                Some(self.io.unwrap_or(task.io)).filter(|io| *io != Io::Auto).unwrap_or(Io::Stdio);
            let mut exported =
                Exported { tests: self.data.tests(&task)?, task, programs: Vec::new() };
            if self.target.holds_programs() {
                exported.programs = sorting::sorted(&exported)?;
            }
            Ok(exported)
        });
        Ok((title, exported.collect::<Result<_>>()?))
    }
}
