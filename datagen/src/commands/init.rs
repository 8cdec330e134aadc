//! `datagen init`: a whole problem folder, from the files built into this program.

use std::path::PathBuf;

use anyhow::{Result, bail};
use route_judge::console::Finish;
use route_judge::{Problem, read_file, write_whole};

use super::generate::write_data;
use crate::route::edition::Edition;
use crate::route::spec::Spec;

const EXAMPLES: &str = "\
Examples:
  datagen init route && judge run --problem route route.cpp
  datagen init route-hard --edition p6302";

/// Write a new problem folder: data, statements, editorial, validator and submissions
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

impl Init {
    pub fn execute(self) -> Result<Finish> {
        let problem = Problem::parse(&self.folder, self.edition.problem_file().to_owned())?;
        let (files, data) = (self.edition.files(), problem.data_folder());
        let has_data = data
            .read_dir()
            .map_or(data.symlink_metadata().is_ok(), |mut entries| entries.next().is_some());
        // Our own files without data are a run that was interrupted.
        let mut taken = files
            .iter()
            .map(|(name, contents)| (self.folder.join(name), contents))
            .filter(|(path, contents)| {
                path.symlink_metadata().is_ok()
                    && !read_file(path, 1).is_ok_and(|found| found == **contents)
            });
        if let Some(path) = taken.next().map(|(path, _)| path).or(has_data.then(|| data.clone())) {
            bail!(
                "{} already exists, and init overwrites nothing; choose another folder",
                path.display()
            );
        }
        files
            .iter()
            .try_for_each(|(name, contents)| write_whole(&self.folder.join(name), contents))?;
        let spec = Spec::of(&problem)?;
        write_data(&spec, spec.seed, &data)?;
        Ok(Finish::Clean)
    }
}
