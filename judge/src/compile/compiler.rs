//! Building submissions, through the cache.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};

use super::cache::{Cache, Compiled};
use super::invocation::Invocation;
use super::toolchain::Toolchain;
use super::{Build, Clues, Program, Settings, Submission, executable, header};
use crate::files::{fingerprint, sha256};
use crate::problem::language::Language;
use crate::sandbox::{Sandbox, Secret};
use crate::text::printable_lines;

type Found = Result<Arc<Toolchain>, String>;

/// Builds for any task, from any number of threads.
pub struct Compiler {
    pub sandbox: Sandbox,
    cache: Cache,
    toolchains: Mutex<Vec<(Language, Found)>>,
}

impl Compiler {
    pub fn new(sandbox: Sandbox, keeps_builds: bool) -> Result<Self> {
        let scratch = sandbox.fresh_path();
        let cache = if keeps_builds { Cache::of_user(&scratch) } else { Cache::at(&scratch) }?;
        sandbox.keep_secret(&cache.folder, Secret::Workplace)?;
        Ok(Self { sandbox, cache, toolchains: Mutex::default() })
    }

    pub fn cache_folder(&self) -> &Path {
        &self.cache.folder
    }

    pub fn toolchain(&self, language: &Language) -> Result<Arc<Toolchain>> {
        let mut known = self.toolchains.lock().unwrap_or_else(PoisonError::into_inner);
        let index = known.iter().position(|(other, _)| other == language).unwrap_or_else(|| {
            let found = Toolchain::find(language).and_then(|toolchain| {
                toolchain
                    .readable
                    .iter()
                    .try_for_each(|path| self.sandbox.secrets.ensure_none_in(path))?;
                Ok(Arc::new(toolchain))
            });
            known.push((language.clone(), found.map_err(|error| format!("{error:#}"))));
            known.len() - 1
        });
        let found = known[index].1.clone().map_err(|cause| anyhow!(cause));
        found.with_context(|| format!("cannot judge {}", language.name))
    }

    fn invocation<'a>(
        &'a self,
        language: &'a Language,
        settings: Settings,
    ) -> Result<Invocation<'a>> {
        let toolchain = self.toolchain(language)?;
        Ok(Invocation { sandbox: &self.sandbox, cache: &self.cache, language, toolchain, settings })
    }

    /// Compiles a submission, or finds it in the cache. A missing or broken compiler is an error.
    pub fn build(&self, submission: &Submission, settings: Settings) -> Result<Build> {
        let invocation = self.invocation(&submission.language, settings)?;
        let (folder, compiled) = self.compile(&invocation, submission)?;
        let message = printable_lines(&compiled.message);
        let language = submission.language.name.clone();
        if !compiled.succeeded {
            let other = submission
                .fallback
                .as_ref()
                .map(|other| self.build(other, settings))
                .transpose()?;
            let failure = Build { program: None, message, limit: compiled.limit, language };
            return Ok(other.filter(|other| other.program.is_some()).unwrap_or(failure));
        }
        let executable = folder.join("program");
        let command = match submission.language.run.as_slice() {
            [] => vec![executable.to_string_lossy().into_owned()],
            run => invocation.command(run, submission, &folder),
        };
        let program = Program {
            command,
            readable: [invocation.toolchain.readable.as_slice(), &[folder]].concat(),
            search_path: invocation.toolchain.search_path(),
            role: submission.role,
            static_bytes: executable::static_bytes(&executable),
            out_of_memory: submission.language.out_of_memory.clone(),
            thread_failure: submission.language.thread_failure.clone(),
            clues: Clues::of(submission, &executable),
        };
        Ok(Build { program: Some(program), message, limit: None, language })
    }

    /// A hash of everything that decides what a submission builds to.
    pub fn build_key(&self, submission: &Submission, settings: Settings) -> Result<String> {
        let Submission { language, file_name, contents, headers, fallback, .. } = submission;
        let invocation = self.invocation(language, settings)?;
        let fallback =
            fallback.as_ref().map(|other| self.build_key(other, settings)).transpose()?;
        fingerprint(&(
            invocation.identity(submission)?,
            file_name,
            sha256(contents),
            headers,
            fallback,
        ))
    }

    /// Precompiles the header that these submissions open with, if enough of them need building.
    pub fn precompile_for(
        &self,
        submissions: impl Iterator<Item = (impl Borrow<Submission>, Settings)>,
    ) -> Result<()> {
        // The header costs about as much as three builds save.
        const WORTHWHILE: usize = 4;
        let mut users: BTreeMap<String, usize> = BTreeMap::new();
        for (submission, settings) in submissions {
            let submission = submission.borrow();
            if header::opens_with(&submission.contents, &submission.language.precompile)
                && self
                    .build_key(submission, settings)
                    .is_ok_and(|key| self.cache.get(&key).is_none())
            {
                let invocation = self.invocation(&submission.language, settings)?;
                let count = users.entry(invocation.header_key(submission)?).or_default();
                *count += 1;
                if *count == WORTHWHILE {
                    invocation.precompile(submission)?;
                }
            }
        }
        Ok(())
    }

    fn compile(
        &self,
        invocation: &Invocation<'_>,
        submission: &Submission,
    ) -> Result<(PathBuf, Compiled)> {
        let key = self.build_key(submission, invocation.settings)?;
        if let Some(build) = self.cache.get(&key) {
            return Ok(build);
        }
        self.cache.make(&key, |folder| {
            let compiled = compile_in(folder, invocation, submission).map_err(|error| {
                match format!("{error:#}") {
                    cause if cause.starts_with("cannot start") => {
                        anyhow!("{cause}{}", invocation.advice())
                    }
                    _ => error,
                }
            })?;
            if !compiled.succeeded && compiled.limit.is_none() {
                self.ensure_compiler_works(invocation, &submission.language)?;
            }
            Ok(compiled)
        })
    }

    /// Keeps a full disk, a bad flag or half a toolchain from passing for the contestant's error.
    fn ensure_compiler_works(
        &self,
        invocation: &Invocation<'_>,
        language: &Language,
    ) -> Result<()> {
        if language.probe.is_empty() {
            return Ok(());
        }
        let folder = tempfile::tempdir_in(self.cache.folder.join("builds"))?;
        let probe = Submission::source(language, language.probe.clone(), "probe");
        let Compiled { succeeded, message, .. } = compile_in(folder.path(), invocation, &probe)?;
        ensure!(
            succeeded,
            "the {} compiler fails even on a right program:\n{message}{}",
            language.name,
            invocation.advice()
        );
        Ok(())
    }
}

fn compile_in(
    folder: &Path,
    invocation: &Invocation<'_>,
    submission: &Submission,
) -> Result<Compiled> {
    fs::write(folder.join(&submission.file_name), &submission.contents)
        .context("cannot copy the submission")?;
    for (name, text) in &submission.headers {
        fs::write(folder.join(name), text).context("cannot copy a header")?;
    }
    let mut compiled = invocation.compile(folder, submission)?;
    // A confined linker may not set the mode itself.
    let is_there =
        fs::set_permissions(folder.join("program"), fs::Permissions::from_mode(0o755)).is_ok();
    if compiled.succeeded && submission.language.run.is_empty() && !is_there {
        compiled.succeeded = false;
        compiled.message += "\nThe compiler wrote no executable named `program`.";
    }
    Ok(compiled)
}
