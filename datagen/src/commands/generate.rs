//! `datagen generate`: all points, samples, answers and hashes.

use std::path::PathBuf;

use anyhow::Result;
use route_judge::Problem;
use route_judge::console::Finish;

use super::data::DataOptions;

const EXAMPLES: &str = "\
Examples:
  datagen generate
  datagen generate --seed 7 --out mock-exam";

/// Write every point and sample, once all of them are validated and answered
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// Use this seed instead of the problem's
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Where to write [default: the problem's data/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    data_options: DataOptions,
}

impl Generate {
    pub fn execute(self, problem: &Problem) -> Result<Finish> {
        let out = self.out.unwrap_or_else(|| problem.data_folder());
        self.data_options.data(problem, self.seed)?.write(&out)?;
        Ok(Finish::Clean)
    }
}
