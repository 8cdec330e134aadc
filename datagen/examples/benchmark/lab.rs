//! A scratch folder, the release binaries, and commands to run there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::Options;

pub struct Lab {
    scratch: TempDir,
    binaries: PathBuf,
    pub options: Options,
}

pub fn checkout(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(name)
}

impl Lab {
    pub fn new(options: Options) -> Result<Self> {
        let mut build = without_cargo_variables(Command::new(env!("CARGO")));
        succeed(build.args(["build", "--release"]).current_dir(checkout("")))?;
        let this = std::env::current_exe()?;
        let target = this.ancestors().nth(3).context("no target folder")?;
        Ok(Self { scratch: tempfile::tempdir()?, binaries: target.join("release"), options })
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

/// What `cargo run` sets for this package would make build scripts run again.
fn without_cargo_variables(mut command: Command) -> Command {
    let is_set_for_us =
        |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    for (name, _) in std::env::vars_os().filter(|(name, _)| is_set_for_us(&name.to_string_lossy()))
    {
        command.env_remove(name);
    }
    command
}

/// Runs a command to its end, and returns its own peak in MiB, sampled every 10 ms.
pub fn peak_mib_of(command: &mut Command) -> Result<f64> {
    let mut child = command.spawn()?;
    let mut peak_kib: f64 = 0.0;
    while child.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let figure =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
        peak_kib = figure.map_or(Ok(peak_kib), |figure| figure.trim().parse())?;
        std::thread::sleep(Duration::from_millis(10));
    }
    ensure!(child.wait()?.success(), "{command:?} failed");
    Ok(peak_kib / 1024.0)
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed with {status}");
    Ok(())
}
