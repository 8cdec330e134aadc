//! `datagen check`: is the data what the generator makes?

use std::path::PathBuf;

use anyhow::Result;
use route_judge::Problem;
use route_judge::console::{Finish, note, print};

use super::shown;
use crate::folder;
use crate::route::dataset;
use crate::route::spec::Spec;

const EXAMPLES: &str = "\
Examples:
  datagen check
  datagen check --seed 7 --data mock-exam";

/// Check that the data is valid and byte for byte what the generator makes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// The seed that it was generated with [default: the problem's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The folder to check [default: the problem's data/]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl Check {
    pub fn execute(self, problem: &Problem, spec: &Spec) -> Result<Finish> {
        let (seed, data) =
            (self.seed.unwrap_or(spec.seed), self.data.unwrap_or_else(|| problem.data_folder()));
        let files = dataset::files(spec, seed)?;
        let differing = folder::differing(&data, &files);
        for path in differing.iter().map(|name| data.join(name)) {
            print(&format!(
                "{} {}",
                shown(&path),
                if path.exists() { "differs" } else { "is missing" }
            ))?;
        }
        if differing.is_empty() {
            print(&format!(
                "{}: all {} files are valid, and are what seed {seed} makes",
                shown(&data),
                files.len()
            ))?;
        } else {
            note(&format!(
                "this is not what seed {seed} makes; pass its --seed, or mend it with `datagen generate`"
            ));
        }
        Ok(Finish::clean_if(differing.is_empty()))
    }
}
