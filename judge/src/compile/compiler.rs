//! The [`Compiler`]: building submissions through the cache.
//!
//! A compile error is the contestant's fault only if the compiler works. So after each failure, the
//! language's *probe*, a trivial right program, is compiled too. If that fails, it is an error.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use anyhow::{Context, Result, anyhow};

use super::cache::{Cache, Compiled};
use super::invocation::{Invocation, Precompiled};
use super::toolchain::Toolchain;
use super::{Build, Program, Settings, Submission, executable, header};
use crate::files::{fingerprint, sha256};
use crate::message::Message;
use crate::problem::language::Language;
use crate::sandbox::{CannotStart, Sandbox, Secret};
use crate::text::printable_lines;

/// Making a precompiled header costs about as much as it saves on three builds.
const BUILDS_FOR_A_HEADER: usize = 4;

type Found = Result<Arc<Toolchain>, Message>;

/// Builds for any task, from any number of threads.
pub struct Compiler {
    pub sandbox: Sandbox,
    cache: Cache,
    /// Each language's tools are looked for once, and a failure is remembered too.
    toolchains: Mutex<Vec<(Language, Found)>>,
    /// The precompiled headers that this run has made or checked, by their keys.
    headers: Mutex<BTreeMap<String, Precompiled>>,
}

impl Compiler {
    pub fn new(sandbox: Sandbox, keeps_builds: bool) -> Result<Self> {
        let scratch = sandbox.fresh_path();
        let cache = if keeps_builds { Cache::of_user(&scratch) } else { Cache::at(&scratch) }?;
        sandbox.keep_secret(&cache.folder, Secret::Workplace)?;
        Ok(Self { sandbox, cache, toolchains: Mutex::default(), headers: Mutex::default() })
    }

    pub fn cache_folder(&self) -> &Path {
        &self.cache.folder
    }

    pub fn toolchain(&self, language: &Language) -> Result<Arc<Toolchain>> {
        let mut known = self.toolchains.lock().unwrap_or_else(PoisonError::into_inner);
        let found = match known.iter().find(|(other, _)| other == language) {
            Some((_, found)) => found.clone(),
            None => {
                let found = self.find_toolchain(language).map_err(|error| Message::of(&error));
                known.push((language.clone(), found.clone()));
                found
            }
        };
        found.with_context(|| message!("cannot judge {}", "无法评测 {}", language.name))
    }

    /// The language's compiler with its version, such as `g++ 12.2.0`.
    pub fn version(&self, language: &Language) -> Result<String> {
        let toolchain = self.toolchain(language)?;
        if let Some(known) = toolchain.known_version.get() {
            return Ok(known.clone());
        }
        let version = toolchain.version(language, &self.sandbox)?;
        Ok(toolchain.known_version.get_or_init(|| version).clone())
    }

    fn find_toolchain(&self, language: &Language) -> Result<Arc<Toolchain>> {
        let mut toolchain = Toolchain::find(language)?;
        for path in &toolchain.readable {
            self.sandbox.secrets.ensure_none_in(path)?;
        }
        toolchain.ask_for_standard(language, &self.sandbox)?;
        Ok(Arc::new(toolchain))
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
        let mut build = self.build_as_read(submission, settings)?;
        // A source that was saved in GBK is also built from its original bytes.
        if !submission.saved.is_empty() {
            let unconverted =
                Submission { is_unconverted: true, fallback: None, ..submission.clone() };
            let other = self.build_as_read(&unconverted, settings)?;
            match &mut build.program {
                Some(program) => program.as_saved = other.program.map(Box::new),
                None if other.program.is_some() => return Ok(other),
                None => {}
            }
            build.may_be_bad_luck |= other.may_be_bad_luck;
        }
        Ok(build)
    }

    fn build_as_read(&self, submission: &Submission, settings: Settings) -> Result<Build> {
        let invocation = self.invocation(&submission.language, settings)?;
        let (folder, compiled) = self.compile(&invocation, submission)?;
        let message = printable_lines(&compiled.message);
        let language = submission.language.name.clone();
        if !compiled.succeeded {
            if let Some(fallback) = &submission.fallback {
                let other = self.build(fallback, settings)?;
                if other.program.is_some() {
                    return Ok(other);
                }
            }
            let Compiled { limit, may_be_bad_luck, .. } = compiled;
            return Ok(Build { program: None, message, limit, may_be_bad_luck, language });
        }
        let executable = folder.join("program");
        let command = match submission.language.run.as_slice() {
            [] => vec![executable.to_string_lossy().into_owned()],
            run => invocation.command(run, submission, &folder),
        };
        let code = if submission.language.run.is_empty() {
            executable.clone()
        } else {
            folder.join(&submission.file_name)
        };
        let uses_i64d = submission.text().contains("%I64")
            && memchr::memmem::find(&fs::read(&code)?, b"%I64").is_some();
        let program = Program {
            command,
            readable: [invocation.toolchain.readable.as_slice(), &[folder]].concat(),
            search_path: invocation.toolchain.search_path(),
            role: submission.role,
            static_bytes: executable::static_bytes(&executable),
            out_of_memory: submission.language.out_of_memory.clone(),
            thread_failure: submission.language.thread_failure.clone(),
            uses_i64d,
            code,
            input_spellings: OnceLock::new(),
            as_saved: None,
            answers: submission.answers.clone(),
        };
        Ok(Build { program: Some(program), message, limit: None, may_be_bad_luck: false, language })
    }

    /// A hash of everything that decides what a submission builds to.
    pub fn build_key(&self, submission: &Submission, settings: Settings) -> Result<String> {
        let Submission {
            language,
            file_name,
            contents,
            saved,
            headers,
            parts,
            grader,
            fallback,
            ..
        } = submission;
        let invocation = self.invocation(language, settings)?;
        let fallback =
            fallback.as_ref().map(|other| self.build_key(other, settings)).transpose()?;
        fingerprint(&(
            invocation.identity(submission)?,
            file_name,
            sha256(contents),
            (saved, submission.is_unconverted),
            (headers, parts, grader),
            fallback,
        ))
    }

    /// Precompiles `bits/stdc++.h` if enough of these submissions open with it and need building.
    /// A header that is in the cache already is worth using for even one.
    pub fn precompile_for(
        &self,
        submissions: impl Iterator<Item = (impl Borrow<Submission>, Settings)>,
    ) -> Result<()> {
        let mut users: BTreeMap<String, usize> = BTreeMap::new();
        let mut tried = BTreeSet::new();
        for (submission, settings) in submissions {
            let submission = submission.borrow();
            if !header::opens_with(&submission.contents, &submission.language.precompile)
                || !self.build_key(submission, settings).is_ok_and(|key| !self.cache.has(&key))
            {
                continue;
            }
            let invocation = self.invocation(&submission.language, settings)?;
            let key = invocation.header_key(submission)?;
            let count = users.entry(key.clone()).or_default();
            *count += 1;
            let is_worthwhile = *count >= BUILDS_FOR_A_HEADER || self.cache.has(&key);
            if is_worthwhile
                && !self.headers().contains_key(&key)
                && tried.insert(key.clone())
                && let Some(header) = invocation.precompile(submission)
            {
                self.headers().insert(key, header);
            }
        }
        Ok(())
    }

    /// The same for a submission that is the first of many, as in an exam that is still running.
    pub fn precompile_for_many_like(
        &self,
        submission: &Submission,
        settings: Settings,
    ) -> Result<()> {
        self.precompile_for(std::iter::repeat_n((submission, settings), BUILDS_FOR_A_HEADER))
    }

    fn headers(&self) -> MutexGuard<'_, BTreeMap<String, Precompiled>> {
        self.headers.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails if a right program in this language would not compile.
    pub fn ensure_works(&self, language: &Language, settings: Settings) -> Result<()> {
        if !language.probe.is_empty() {
            self.build(&Submission::source(language, language.probe.clone(), "probe"), settings)?;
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
        let mut header = None;
        if header::opens_with(&submission.contents, &submission.language.precompile) {
            header = self.headers().get(&invocation.header_key(submission)?).cloned();
        }
        self.cache.make(&key, |folder| {
            let compiled =
                compile_in(folder, invocation, submission, header.as_ref()).map_err(|error| {
                    match error.downcast_ref::<CannotStart>() {
                        Some(cause) => {
                            anyhow!(message!("{cause}{}", "{cause}{}", invocation.advice()))
                        }
                        None => error,
                    }
                })?;
            if !compiled.succeeded && compiled.limit.is_none() {
                self.ensure_compiler_works(invocation, &submission.language)?;
            }
            Ok(compiled)
        })
    }

    /// Compiles the probe. Without this, a full disk, a bad flag or half a toolchain would pass for
    /// the contestant's compile error.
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
        let Compiled { succeeded, message, .. } =
            compile_in(folder.path(), invocation, &probe, None)?;
        require!(
            succeeded,
            "the {} compiler fails even on a right program:\n{message}{}",
            "{} 的编译器连正确的程序也无法编译：\n{message}{}",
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
    header: Option<&Precompiled>,
) -> Result<Compiled> {
    let mut compiled = invocation.compile(folder, submission, header)?;
    // A confined linker is not allowed to make its output executable.
    let is_there =
        fs::set_permissions(folder.join("program"), fs::Permissions::from_mode(0o755)).is_ok();
    if compiled.succeeded
        && submission.language.run.is_empty()
        && submission.answers.is_none()
        && !is_there
    {
        compiled.succeeded = false;
        compiled.message += "\nThe compiler wrote no executable named `program`.";
    }
    Ok(compiled)
}
