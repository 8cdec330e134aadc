//! A scratch folder, the release binaries, and a stopwatch.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Lab {
    scratch: TempDir,
    binaries: PathBuf,
}

/// Something to time.
pub type Trial<'a> = &'a dyn Fn() -> Result<()>;

pub fn checkout(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(name)
}

impl Lab {
    pub fn new() -> Result<Self> {
        let mut build = Command::new(env!("CARGO"));
        // What `cargo run` sets for this package would make build scripts run again.
        for (name, _) in std::env::vars_os() {
            if ["CARGO_PKG_", "CARGO_MANIFEST_"]
                .iter()
                .any(|it| name.to_string_lossy().starts_with(it))
            {
                build.env_remove(name);
            }
        }
        succeed(build.args(["build", "--release"]).current_dir(checkout("")))?;
        let this = std::env::current_exe()?;
        let target = this.ancestors().nth(3).context("no target folder")?;
        Ok(Self { scratch: tempfile::tempdir()?, binaries: target.join("release") })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, contents: &str) -> Result<PathBuf> {
        fs::create_dir_all(self.path(name).with_file_name(""))?;
        fs::write(self.path(name), contents)?;
        Ok(self.path(name))
    }

    pub fn binary(&self, name: &str) -> PathBuf {
        self.binaries.join(name)
    }

    /// A quiet command in the scratch folder.
    pub fn tool(&self, tool: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(tool.as_ref());
        command.args(arguments.split_whitespace()).current_dir(self.scratch.path());
        command.env("ROUTE_CACHE", self.path("cache")).env_remove("LD_LIBRARY_PATH");
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        command
    }

    /// `judge` or `datagen`, on the real problem.
    pub fn on_route(&self, name: &str, arguments: &str) -> Command {
        let mut command = self.tool(self.binary(name), arguments);
        command.arg("--problem").arg(checkout(""));
        command
    }

    pub fn compile(&self, name: &str, source: &str) -> Result<PathBuf> {
        self.write("source.cpp", source)?;
        succeed(&mut self.tool("g++", &format!("-O2 -std=c++14 -static source.cpp -o {name}")))?;
        Ok(self.path(name))
    }
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed with {status}");
    Ok(())
}

pub fn milliseconds(trial: Trial<'_>) -> Result<f64> {
    let started = Instant::now();
    trial()?;
    Ok(started.elapsed().as_secs_f64() * 1000.0)
}

/// The median milliseconds of each trial. They take turns, so that noise falls on all alike.
pub fn race<const N: usize>(rounds: usize, trials: [Trial<'_>; N]) -> Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (trial, times) in trials.iter().zip(&mut times) {
            times.push(milliseconds(trial)?);
        }
    }
    Ok(times.map(|mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    }))
}

/// A figure beside its target.
pub fn at_most(figure: f64, target: f64) -> String {
    format!("{figure:.2}{}", if figure <= target { "" } else { " MISSED" })
}

pub fn at_least(figure: f64, target: f64) -> String {
    format!("{figure:.2}{}", if figure >= target { "" } else { " MISSED" })
}
