//! From a submitted file to a program that can run.

mod cache;
mod compiler;
mod executable;
mod header;
mod java;
mod language;
mod submission;
mod toolchain;

use std::borrow::Borrow;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::Judge;
use crate::files::{fingerprint, sha256};
use crate::sandbox::Role;
use crate::text::printable_lines;
pub use cache::Cache;
use cache::Compiled;
use compiler::Compiler;
pub use language::{Language, Languages};
pub use submission::Submission;
pub use toolchain::Toolchain;

/// A submission that is ready to run.
pub struct Program {
    pub(crate) command: Vec<String>,
    pub(crate) readable: Vec<PathBuf>,
    pub(crate) search_path: String,
    pub(crate) role: Role,
    pub(crate) static_bytes: u64,
    pub(crate) out_of_memory: Vec<String>,
    pub(crate) named_files: Vec<String>,
}

/// What came of building a submission.
#[non_exhaustive]
pub struct Build {
    /// Absent after a compile error.
    pub program: Option<Program>,
    /// What the compiler said, safe to print.
    pub message: String,
    pub(crate) limit: Option<String>,
}

impl Judge {
    /// Reads a source file, a script or an executable.
    pub fn read_submission(&self, path: &Path) -> Result<Submission> {
        Submission::read(path, &self.languages, &self.rules.name)
    }

    /// Compiles a submission, or finds it in the cache. A missing or broken compiler is an error.
    pub fn build(&self, submission: &Submission) -> Result<Build> {
        let compiler = Compiler::new(self, &submission.language)?;
        let (folder, compiled) = self.compile(&compiler, submission)?;
        let message = printable_lines(&compiled.message);
        if !compiled.succeeded {
            return Ok(Build { program: None, message, limit: compiled.limit });
        }
        let executable = folder.join("program");
        let command = match submission.language.run.as_slice() {
            [] => vec![executable.to_string_lossy().into_owned()],
            run => compiler.command(run, submission, &folder),
        };
        let program = Program {
            command,
            readable: [compiler.toolchain.readable.as_slice(), &[folder]].concat(),
            search_path: compiler.toolchain.search_path(),
            role: submission.role,
            static_bytes: executable::static_bytes(&executable),
            out_of_memory: submission.language.out_of_memory.clone(),
            named_files: submission.named_files(),
        };
        Ok(Build { program: Some(program), message, limit: None })
    }

    /// A hash of everything that decides what a submission builds to.
    pub(crate) fn build_key(&self, submission: &Submission) -> Result<String> {
        let Submission { language, file_name, contents, .. } = submission;
        let compiler = Compiler::new(self, language)?;
        fingerprint(&(compiler.identity(submission)?, file_name, sha256(contents)))
    }

    /// Precompiles the header that these submissions open with, if enough of them need building.
    pub(crate) fn precompile_for(
        &self,
        submissions: impl Iterator<Item = impl Borrow<Submission>>,
    ) -> Result<()> {
        // The header costs about as much as three builds save.
        const WORTHWHILE: usize = 4;
        let would_gain = |submission: &Submission| {
            header::opens_with(&submission.contents, &submission.language.precompile)
                && self.build_key(submission).is_ok_and(|key| self.cache.get(&key).is_none())
        };
        match submissions.filter(|submission| would_gain(submission.borrow())).nth(WORTHWHILE - 1) {
            Some(user) => Compiler::new(self, &user.borrow().language)?.precompile(user.borrow()),
            None => Ok(()),
        }
    }

    fn compile(
        &self,
        compiler: &Compiler<'_>,
        submission: &Submission,
    ) -> Result<(PathBuf, Compiled)> {
        let key = self.build_key(submission)?;
        if let Some(build) = self.cache.get(&key) {
            return Ok(build);
        }
        self.cache.make(&key, |folder| {
            let compiled = compile_in(folder, compiler, submission)?;
            if !compiled.succeeded && compiled.limit.is_none() {
                self.ensure_compiler_works(compiler, &submission.language)?;
            }
            Ok(compiled)
        })
    }

    /// Keeps a full disk, a bad flag or half a toolchain from passing for the contestant's error.
    fn ensure_compiler_works(&self, compiler: &Compiler<'_>, language: &Language) -> Result<()> {
        if language.probe.is_empty() {
            return Ok(());
        }
        let folder = tempfile::tempdir_in(self.cache.folder.join("builds"))?;
        let probe = Submission::source(language, language.probe.clone(), &self.rules.name);
        let Compiled { succeeded, message, .. } = compile_in(folder.path(), compiler, &probe)?;
        ensure!(
            succeeded,
            "the {} compiler fails even on a right program:\n{message}",
            language.name
        );
        Ok(())
    }
}

fn compile_in(folder: &Path, compiler: &Compiler<'_>, submission: &Submission) -> Result<Compiled> {
    fs::write(folder.join(&submission.file_name), &submission.contents)
        .context("cannot copy the submission")?;
    let mut compiled = compiler.compile(folder, submission)?;
    // A confined linker may not set the mode itself.
    let is_there =
        fs::set_permissions(folder.join("program"), fs::Permissions::from_mode(0o755)).is_ok();
    if compiled.succeeded && submission.language.run.is_empty() && !is_there {
        compiled.succeeded = false;
        compiled.message += "\nThe compiler wrote no executable named `program`.";
    }
    Ok(compiled)
}
