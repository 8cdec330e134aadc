//! `datagen init`: a whole problem folder, from the problem files built into this program.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use route_judge::console::Finish;
use route_judge::{Problem, read_file, write_whole};

use super::generate::write_data;
use crate::spec::Spec;

const EXAMPLES: &str = "\
Examples:
  datagen init route && judge run --problem route route.cpp
  datagen init route-hard --edition p6302";

/// Write a new problem folder, data included
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Init {
    /// The folder to make, which must hold no problem.toml or data yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Which bounds to use
    #[arg(long, value_enum, default_value = "p5468")]
    edition: Edition,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Edition {
    /// The contest's
    P5468,
    /// The strengthened edition's
    P6302,
}

impl Init {
    pub fn execute(self) -> Result<Finish> {
        let text = match self.edition {
            Edition::P5468 => include_str!("../../editions/p5468.toml"),
            Edition::P6302 => include_str!("../../editions/p6302.toml"),
        };
        let problem = Problem::parse(&self.folder, text.to_owned())?;
        let (file, data) = (self.folder.join("problem.toml"), problem.data_folder());
        let has_data = data
            .read_dir()
            .map_or(data.symlink_metadata().is_ok(), |mut entries| entries.next().is_some());
        // Our own file without data is a run that was interrupted.
        let has_file = file.symlink_metadata().is_ok()
            && !read_file(&file, 1).is_ok_and(|found| found == text.as_bytes());
        for (path, is_taken) in [(&file, has_file), (&data, has_data)] {
            ensure!(
                !is_taken,
                "{} already exists, and init overwrites nothing; choose another folder",
                path.display()
            );
        }
        write_whole(&file, text.as_bytes())?;
        let spec = Spec::of(&problem)?;
        write_data(&spec, spec.seed, &data)?;
        Ok(Finish::Clean)
    }
}
