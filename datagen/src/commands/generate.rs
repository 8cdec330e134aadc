//! `datagen generate`: all points, samples, answers and hashes.

use std::path::{Path, PathBuf};

use anyhow::Result;
use route_judge::Problem;
use route_judge::console::{Finish, print};

use super::shown;
use crate::folder;
use crate::route::dataset;
use crate::route::spec::Spec;

const EXAMPLES: &str = "\
Examples:
  datagen generate
  datagen generate --seed 7 --out mock-exam";

/// Write every point and sample, each validated and confirmed by two algorithms
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// Use this seed instead of the problem's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Where to write [default: the problem's data/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Generate {
    pub fn execute(self, problem: &Problem, spec: &Spec) -> Result<Finish> {
        write_data(
            spec,
            self.seed.unwrap_or(spec.seed),
            &self.out.unwrap_or_else(|| problem.data_folder()),
        )?;
        Ok(Finish::Clean)
    }
}

pub fn write_data(spec: &Spec, seed: u64, out: &Path) -> Result<()> {
    let files = dataset::files(spec, seed)?;
    folder::replace(out, &files)?;
    let megabytes = files.values().map(Vec::len).sum::<usize>() as f64 / 1e6;
    let (points, samples) = (spec.points.len(), spec.samples.len());
    print(&format!(
        "wrote {points} points and {samples} samples from seed {seed} to {} ({megabytes:.1} MB)",
        shown(out)
    ))
}
