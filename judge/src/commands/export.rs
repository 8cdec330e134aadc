//! `judge export`: the problem as a zip for an online judge.

use std::path::PathBuf;

use anyhow::Result;

use crate::console::{Finish, note, print};
use crate::export::{Target, export};
use crate::files::write_whole;

use crate::problem::data::TestSet;
use crate::problem::{Io, TaskList};
use crate::text::printable;

const EXAMPLES: &str = "\
Examples:
  judge export luogu --out route-luogu.zip
  judge export hydro --io file --out route-hydro.zip

Exit status 1: the zip is written, but is more than the target holds.";

/// Write a zip of the data, limits and marks for an online judge
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The online judge
    target: Target,
    /// The zip to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Where programs read and write there; `auto` is standard input and output
    #[arg(long, value_enum, default_value = "stdio")]
    io: Io,
}

impl Export {
    pub fn execute(self, problems: &[PathBuf]) -> Result<Finish> {
        let problem = &TaskList::open(problems, ".".as_ref())?.pick(None, None)?;
        let tests = TestSet::of(problem)?;
        let package = export(self.target, problem, &tests, self.io)?;
        write_whole(&self.out, &package.zip)?;
        package.remarks.iter().chain(&package.excesses).for_each(|remark| note(remark));
        let (path, points) = (printable(&self.out.to_string_lossy()), tests.points.len());
        print(&format!("wrote {path}: {points} points, {:.1} MB", package.zip.len() as f64 / 1e6))?;
        Ok(Finish::clean_if(package.excesses.is_empty()))
    }
}
