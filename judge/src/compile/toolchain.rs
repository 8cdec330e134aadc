//! Finding a language's real tools, and the folders that they need to read.
//!
//! What stands on `PATH` may be a shim, as under rustup or pyenv, which cannot work once confined.
//! So the real tool is found first, outside the sandbox, and only its own installation is made readable.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result};
use wait_timeout::ChildExt;

use crate::problem::language::Language;
use crate::sandbox::{Exit, Job, Quota, Role, Sandbox, Usage};

pub const SYSTEM_PATH: &str = "/usr/local/bin:/usr/bin:/bin";
const INSTALL_FOLDERS: [&str; 5] = ["bin", "include", "lib", "lib64", "libexec"];
const SHIM_DEADLINE: Duration = Duration::from_secs(60);

/// The tools of one language on this machine.
#[derive(Debug, Default)]
pub struct Toolchain {
    /// Each command's first word, and the file that it stands for.
    pub tools: BTreeMap<String, PathBuf>,
    pub readable: Vec<PathBuf>,
    /// Changes when a tool is replaced.
    pub identity: String,
    /// The language's standard, as this compiler spells it.
    pub standard: String,
    pub known_version: OnceLock<String>,
}

impl Toolchain {
    pub fn find(language: &Language) -> Result<Self> {
        let home = match language.home.as_slice() {
            [] => None,
            command => Some(PathBuf::from(ask(command)?)),
        };
        let mut toolchain = Self { standard: language.standard.clone(), ..Self::default() };
        let words = [language.compile.first(), language.run.first()];
        for word in words.into_iter().flatten().filter(|word| !word.contains('{')) {
            let at_home =
                home.iter().map(|home| home.join("bin").join(word)).find(|tool| tool.is_file());
            let real = toolchain.add(word, at_home.map_or_else(|| on_path(word), Ok)?)?;
            // A script names its own interpreter, and must not gain access to a folder by that.
            if !language.extensions.is_empty() {
                toolchain.readable.extend(installation(&real));
            }
        }
        toolchain.readable.extend(language.reads.iter().flat_map(|pattern| matching(pattern)));
        toolchain.readable.sort();
        toolchain.readable.dedup();
        Ok(toolchain)
    }

    /// A compiler that is older than a standard may know it by its draft's name, as g++ 9 knows
    /// `c++2a`. Where it takes neither, its own message will say so.
    pub fn ask_for_standard(&mut self, language: &Language, sandbox: &Sandbox) -> Result<()> {
        let is_gcc_like = language.compile.iter().any(|word| word == "-std={standard}");
        if is_gcc_like
            && let Some(draft) = draft_name(&self.standard)
            && !self.accepts(&self.standard, language, sandbox)?
            && self.accepts(&draft, language, sandbox)?
        {
            self.standard = draft;
        }
        Ok(())
    }

    fn accepts(&self, standard: &str, language: &Language, sandbox: &Sandbox) -> Result<bool> {
        let kind = if standard.contains("++") { "-xc++" } else { "-xc" };
        let options = [&format!("-std={standard}"), kind, "-E", "/dev/null"];
        Ok(self.run(&language.compile[0], &options, sandbox)?.exit == Exit::Code(0))
    }

    /// The language's first tool with its version, such as `g++ 12.2.0`.
    pub fn version(&self, language: &Language, sandbox: &Sandbox) -> Result<String> {
        let Some(tool) = language.compile.first().or(language.run.first()) else {
            return Ok(String::new());
        };
        let name = tool.rsplit('/').next().unwrap_or_default();
        if !self.tools.contains_key(tool) {
            return Ok(name.to_owned());
        }
        // Free Pascal has an option of its own.
        let option = if name == "fpc" { "-iV" } else { "--version" };
        let said = self.run(tool, &[option], sandbox)?.messages;
        let is_version = |word: &&str| {
            word.contains('.') && word.chars().all(|sign| sign.is_ascii_digit() || sign == '.')
        };
        Ok(match said.split_whitespace().find(is_version) {
            Some(version) => format!("{name} {version}"),
            None => name.to_owned(),
        })
    }

    /// Asks one of the tools a question. It is confined, because a problem file may name the tool.
    fn run(&self, tool: &str, options: &[&str], sandbox: &Sandbox) -> Result<Usage> {
        let folder = tempfile::tempdir_in(sandbox.scratch())?;
        let quota =
            Quota { cpu_ms: 30_000, wall_ms: 60_000, memory_bytes: 1 << 30, file_bytes: 1 << 20 };
        let command =
            self.resolve([tool].iter().chain(options).map(|&word| word.to_owned()).collect());
        let job = sandbox.job(command, &self.search_path(), folder.path(), quota);
        sandbox.run(&Job { readable: self.readable.clone(), role: Role::Compiler, ..job })
    }

    /// Records the tool that `word` stands for. Returns its canonical path.
    fn add(&mut self, word: &str, tool: PathBuf) -> Result<PathBuf> {
        let real = tool.canonicalize()?;
        let about = real.metadata()?;
        self.identity += &format!(
            "{} {} {}.{};",
            real.display(),
            about.len(),
            about.mtime(),
            about.mtime_nsec()
        );
        self.readable.push(real.clone());
        // The link is what runs: some tools go by the name that they were called under.
        self.tools.insert(word.to_owned(), tool);
        Ok(real)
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

/// `c++2a` for `c++20`.
fn draft_name(standard: &str) -> Option<String> {
    const DRAFTS: [(&str, &str); 4] =
        [("++20", "++2a"), ("++23", "++2b"), ("++26", "++2c"), ("23", "2x")];
    DRAFTS.iter().find_map(|(year, draft)| Some(format!("{}{draft}", standard.strip_suffix(year)?)))
}

/// The folders that were installed with a tool: `/opt/gcc/lib` and so on for `/opt/gcc/bin/g++`.
/// A tool in `~/bin` has none, because the folders beside that are the user's own.
fn installation(tool: &Path) -> Vec<PathBuf> {
    let home = std::env::home_dir().and_then(|home| home.canonicalize().ok());
    let prefix = tool.parent().filter(|bin| bin.ends_with("bin")).and_then(Path::parent);
    let Some(prefix) =
        prefix.filter(|prefix| *prefix != Path::new("/usr") && Some(*prefix) != home.as_deref())
    else {
        return Vec::new();
    };
    let is_jdk = prefix.join("release").is_file();
    let names = INSTALL_FOLDERS.into_iter().chain(is_jdk.then_some("conf"));
    names.map(|name| prefix.join(name)).filter(|folder| folder.is_dir()).collect()
}

fn on_path(word: &str) -> Result<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_else(|| SYSTEM_PATH.into());
    let is_usable = |tool: &PathBuf| {
        // A compiler cache writes to the user's home, which a confined compiler may not.
        tool.metadata().is_ok_and(|about| about.is_file() && about.mode() & 0o111 != 0)
            && !tool.canonicalize().is_ok_and(|real| real.ends_with("ccache"))
    };
    let found = std::env::split_paths(&path).map(|folder| folder.join(word)).find(is_usable);
    Ok(std::path::absolute(found.with_context(|| {
        message!("`{word}` is not installed, or not on PATH", "没有安装 `{word}`，或它不在 PATH 中")
    })?)?)
}

/// Asks a tool on `PATH` about itself, such as where its real installation is. This runs unconfined,
/// because a shim reads the user's settings. No submission has any say in the command.
pub fn ask(command: &[String]) -> Result<String> {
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
        fail!("`{}` did not answer", "`{}` 没有响应", command.join(" "));
    };
    require!(
        status.success(),
        "`{}` failed with {status}",
        "`{}` 运行失败（{status}）",
        command.join(" ")
    );
    let mut answer = String::new();
    child.stdout.context("no pipe")?.read_to_string(&mut answer)?;
    Ok(answer.trim().to_owned())
}

/// The paths that exist and match a pattern, which may end in `*`.
fn matching(pattern: &str) -> Vec<PathBuf> {
    let paths = match pattern.strip_suffix('*').and_then(|start| start.rsplit_once('/')) {
        Some((folder, start)) => (fs::read_dir(folder).into_iter().flatten().flatten())
            .filter(|entry| entry.file_name().to_string_lossy().starts_with(start))
            .map(|entry| entry.path())
            .collect(),
        None => vec![PathBuf::from(pattern)],
    };
    // Links stay as they are, since a tool finds its files by those names.
    paths
        .iter()
        .filter(|path| path.exists())
        .filter_map(|path| std::path::absolute(path).ok())
        .collect()
}
