//! Running a program on points, and turning what was measured into verdicts and scores.

mod compare;
mod point;
mod score;
mod stage;
mod turnstile;
mod verdict;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use serde::{Deserialize, Serialize};

use crate::build::{Cache, Language, Languages, Toolchain};
use crate::problem::{Limits, Problem};
use crate::sandbox::{Sandbox, support, system_paths};
pub use score::{Marks, Scorecard};
pub use verdict::{Outcome, Verdict};

/// Where a program finds its input and leaves its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Io {
    /// Offer both; take the output file if the program wrote to it
    #[default]
    Auto,
    /// Standard input and output, as online judges do
    Stdio,
    /// NAME.in and NAME.out, as at the contest
    File,
}

impl Io {
    /// Whether `ONLINE_JUDGE` is defined.
    pub fn is_online(self) -> bool {
        self != Self::File
    }
}

/// The command-line options that decide how programs are built and run.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct JudgeOptions {
    /// Where programs read and write
    #[arg(long, value_enum, default_value_t)]
    io: Io,
    /// The C++ standard, such as c++17 [default: the problem's, or c++14]
    #[arg(long = "std", value_name = "STANDARD")]
    standard: Option<String>,
    /// Run programs unconfined, with all your rights: only for code that you trust
    #[arg(long)]
    no_sandbox: bool,
    /// Neither use nor keep cached builds
    #[arg(long)]
    no_cache: bool,
}

impl JudgeOptions {
    /// The same options, for builds that are not worth keeping.
    pub fn without_cache(self) -> Self {
        Self { no_cache: true, ..self }
    }
}

/// The conditions that a verdict is earned under.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    pub name: String,
    pub limits: Limits,
    pub io: Io,
    pub confined: bool,
}

impl Rules {
    fn input_name(&self) -> String {
        format!("{}.in", self.name)
    }

    fn output_name(&self) -> String {
        format!("{}.out", self.name)
    }
}

type Found = Result<Arc<Toolchain>, String>;

/// Builds and runs programs under one problem's rules, from any number of threads.
pub struct Judge {
    pub(crate) rules: Rules,
    pub(crate) languages: Languages,
    pub(crate) sandbox: Sandbox,
    pub(crate) cache: Cache,
    toolchains: Mutex<Vec<(Language, Found)>>,
    /// Folders that no program may be able to read.
    secrets: Vec<PathBuf>,
}

impl Judge {
    /// Fails, rather than judge less safely, where the kernel cannot confine a program.
    pub fn new(problem: &Problem, options: &JudgeOptions) -> Result<Self> {
        let confined = !options.no_sandbox;
        let sandbox = Sandbox::new()?;
        if confined {
            let advice = "pass --no-sandbox to run programs unconfined, if you trust them";
            (support::landlock().and(support::seccomp()))
                .map_err(|error| anyhow!("{error:#}; {advice}"))?;
        } else {
            crate::console::note("--no-sandbox: programs run unconfined, with all your rights");
        }
        support::measurement(problem.limits.memory_mib << 20)?;
        let mut languages = problem.languages.clone();
        if let Some(standard) = &options.standard {
            languages.set_cpp_standard(standard);
        }
        let rules =
            Rules { name: problem.name.clone(), limits: problem.limits, io: options.io, confined };
        let cache = if options.no_cache {
            Cache::at(&sandbox.fresh_path())
        } else {
            Cache::of_user(&sandbox.fresh_path())
        }?;
        let private = [problem.data_folder(), cache.folder.clone(), std::env::temp_dir()];
        let mut judge = Self {
            rules,
            languages,
            sandbox,
            cache,
            toolchains: Mutex::default(),
            secrets: Vec::new(),
        };
        private.iter().try_for_each(|folder| judge.keep_secret(folder))?;
        Ok(judge)
    }

    /// Refuses to go on if programs could read `folder`, now or with any toolchain used later.
    pub(crate) fn keep_secret(&mut self, folder: &Path) -> Result<()> {
        self.secrets.extend(folder.canonicalize().ok().filter(|_| self.rules.confined));
        system_paths().try_for_each(|readable| self.ensure_holds_no_secret(readable))
    }

    fn ensure_holds_no_secret(&self, readable: &Path) -> Result<()> {
        for secret in &self.secrets {
            let (inner, outer) = (secret.display(), readable.display());
            ensure!(
                !secret.starts_with(readable),
                "programs may read {outer}, so move {inner} out of it"
            );
        }
        Ok(())
    }

    pub(crate) fn toolchain(&self, language: &Language) -> Result<Arc<Toolchain>> {
        let mut known = self.toolchains.lock().unwrap_or_else(PoisonError::into_inner);
        let index = known.iter().position(|(other, _)| other == language).unwrap_or_else(|| {
            let found = Toolchain::find(language).and_then(|toolchain| {
                toolchain.readable.iter().try_for_each(|path| self.ensure_holds_no_secret(path))?;
                Ok(Arc::new(toolchain))
            });
            known.push((language.clone(), found.map_err(|error| format!("{error:#}"))));
            known.len() - 1
        });
        known[index]
            .1
            .clone()
            .map_err(|cause| anyhow!(cause))
            .with_context(|| format!("cannot judge {}", language.name))
    }
}

/// All the environment that a compiler or a program gets: nothing comes from the judge's own.
pub fn environment(search_path: &str, folder: &Path) -> Vec<(String, String)> {
    let folder = folder.to_string_lossy();
    let pairs =
        [("PATH", search_path), ("HOME", &folder), ("TMPDIR", &folder), ("LC_ALL", "C.UTF-8")];
    pairs.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect()
}
