//! Running a setter's Python program as the setter's own shell would.
//!
//! A contestant's Python sees only the standard library. A generator often needs a package such as
//! CYaRon, which may be in a virtual environment or in the user's home. So a setter's program is started
//! by `launcher.py`, and may read the folders from which the `python3` on `PATH` imports.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::compile::{Submission, ask};
use crate::problem::language::Languages;
use crate::sandbox::Job;

const PRINT_FOLDERS: &str = "import sys; print(*sys.path, sep='\\n')";

/// The folders that hold the user's Python packages.
pub struct Packages(Vec<PathBuf>);

impl Packages {
    /// Makes the launcher start this program. `None` if it is not in Python, or if the problem has
    /// its own way to run Python.
    pub fn offer_to(submission: &mut Submission) -> Result<Option<Self>> {
        let built_in = Languages::built_in();
        let usual_run = built_in.for_extension("py").map(|python| &python.run);
        let run = &mut submission.language.run;
        if usual_run != Some(run) {
            return Ok(None);
        }
        let listed = ask(&[&run[0], "-c", PRINT_FOLDERS].map(str::to_owned))?;
        let source_at = run.len() - 1;
        run.splice(source_at..source_at, ["-c", include_str!("launcher.py")].map(str::to_owned));
        // The question is asked in the root folder, so `PYTHONPATH=.` would name the whole disk.
        let folders = listed
            .lines()
            .map(Path::new)
            .filter(|folder| folder.is_absolute() && folder.parent().is_some() && folder.exists());
        Ok(Some(Self(folders.map(Path::to_owned).collect())))
    }

    pub fn open_to(&self, job: &mut Job) {
        let names: Vec<_> = self.0.iter().map(|folder| folder.to_string_lossy()).collect();
        job.environment.push(("PACKAGES".to_owned(), names.join("\n")));
        job.readable.extend_from_slice(&self.0);
    }
}
