//! Finding a language's real tools, and the folders that they need to read.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

use crate::problem::language::Language;

pub const SYSTEM_PATH: &str = "/usr/local/bin:/usr/bin:/bin";
const INSTALL_FOLDERS: [&str; 6] = ["bin", "conf", "include", "lib", "lib64", "libexec"];
const SHIM_DEADLINE: Duration = Duration::from_secs(60);

#[derive(Debug, Default)]
pub struct Toolchain {
    /// Each command's first word, and the file that it stands for.
    pub tools: BTreeMap<String, PathBuf>,
    pub readable: Vec<PathBuf>,
    /// Changes when a tool is replaced.
    pub identity: String,
}

impl Toolchain {
    pub fn find(language: &Language) -> Result<Self> {
        let home = (!language.home.is_empty()).then(|| ask_home(&language.home)).transpose()?;
        let mut toolchain = Self::default();
        let words = [language.compile.first(), language.run.first()];
        for word in words.into_iter().flatten().filter(|word| !word.contains('{')) {
            let at_home =
                home.iter().map(|home| home.join("bin").join(word)).find(|tool| tool.is_file());
            toolchain.add(word, at_home.map_or_else(|| on_path(word), Ok)?)?;
        }
        toolchain.readable.extend(language.reads.iter().flat_map(|pattern| matching(pattern)));
        toolchain.readable.sort();
        toolchain.readable.dedup();
        Ok(toolchain)
    }

    fn add(&mut self, word: &str, tool: PathBuf) -> Result<()> {
        let real = tool.canonicalize()?;
        let about = real.metadata()?;
        self.identity += &format!(
            "{} {} {}.{};",
            real.display(),
            about.len(),
            about.mtime(),
            about.mtime_nsec()
        );
        if let Some(bin) =
            real.parent().filter(|bin| bin.ends_with("bin") && *bin != Path::new("/usr/bin"))
        {
            let folders = INSTALL_FOLDERS.iter().map(|name| bin.with_file_name(name));
            self.readable.extend(folders.filter(|folder| folder.is_dir()));
        }
        self.readable.push(real);
        // The link is what runs: some tools go by the name that they were called under.
        self.tools.insert(word.to_owned(), tool);
        Ok(())
    }

    /// The command with its tool's absolute path.
    pub fn resolve(&self, mut command: Vec<String>) -> Vec<String> {
        if let Some(tool) = command.first().and_then(|word| self.tools.get(word)) {
            command[0] = tool.to_string_lossy().into_owned();
        }
        command
    }

    /// A `PATH` on which the tools find their companions.
    pub fn search_path(&self) -> String {
        let own = self.tools.values().filter_map(|tool| tool.parent()?.to_str());
        own.chain([SYSTEM_PATH]).collect::<Vec<_>>().join(":")
    }
}

fn on_path(word: &str) -> Result<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_else(|| SYSTEM_PATH.into());
    let is_usable = |tool: &PathBuf| {
        // A compiler cache writes to the user's home, which a confined compiler may not.
        tool.metadata().is_ok_and(|about| about.is_file() && about.mode() & 0o111 != 0)
            && !tool.canonicalize().is_ok_and(|real| real.ends_with("ccache"))
    };
    let found = std::env::split_paths(&path).map(|folder| folder.join(word)).find(is_usable);
    Ok(std::path::absolute(
        found.with_context(|| format!("`{word}` is not installed, or not on PATH"))?,
    )?)
}

/// Runs unconfined, since a shim reads the user's settings; no submission has a say in it.
fn ask_home(command: &[String]) -> Result<PathBuf> {
    let mut child = Command::new(on_path(&command[0])?)
        .args(&command[1..])
        // Shims obey files in the current folder, which may be a stranger's.
        .current_dir("/")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()?;
    let Some(status) = child.wait_timeout(SHIM_DEADLINE)? else {
        child.kill()?;
        child.wait()?;
        bail!("`{}` did not answer", command.join(" "));
    };
    ensure!(status.success(), "`{}` failed with {status}", command.join(" "));
    let mut home = String::new();
    child.stdout.context("no pipe")?.read_to_string(&mut home)?;
    Ok(home.trim().into())
}

fn matching(pattern: &str) -> Vec<PathBuf> {
    let mut paths = match pattern.strip_suffix('*').and_then(|start| start.rsplit_once('/')) {
        Some((folder, start)) => (fs::read_dir(folder).into_iter().flatten().flatten())
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(start))
            .map(|entry| entry.path())
            .collect(),
        None => vec![PathBuf::from(pattern)],
    };
    paths.retain(|path| path.exists());
    paths
}
