//! The judge's end of a warden: starting the process, and exchanging lines of JSON with it.

use std::io::{BufRead, BufReader, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::job::{Isolation, Reply};
use super::warden;

const LOST: &str = "lost the process that watches the program";

/// A private temporary folder, which goes when this is dropped, and also when the judge is killed.
#[derive(Debug)]
pub struct Scratch {
    /// A warden with no jobs, which removes the folder if the judge dies.
    _guardian: Warden,
    folder: TempDir,
}

impl Scratch {
    pub fn new() -> Result<Self> {
        let folder = private_folder()?;
        Ok(Self { _guardian: Warden::start(folder.path(), None)?, folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

pub fn private_folder() -> Result<TempDir> {
    let parent = std::path::absolute(std::env::temp_dir())?;
    let made = tempfile::Builder::new()
        .prefix("route-")
        .permissions(PermissionsExt::from_mode(0o700))
        .tempdir_in(&parent);
    made.with_context(|| {
        message!(
            "cannot make a folder in {}; set TMPDIR",
            "无法在 {} 中创建文件夹；请设置 TMPDIR",
            parent.display()
        )
    })
}

#[derive(Debug)]
pub struct Warden {
    process: Child,
    jobs: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Warden {
    pub fn start(scratch: &Path, isolation: Option<Isolation>) -> Result<Self> {
        let mut process = Command::new("/proc/self/exe")
            .arg0(warden::NAME)
            .arg(scratch)
            .args((isolation == Some(Isolation::Namespaces)).then_some(warden::IN_NAMESPACES))
            .env_clear()
            // Its own group keeps Ctrl-C from reaching it before it has cleaned up.
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start the process that watches programs")?;
        let (jobs, replies) =
            process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        Ok(Self { process, jobs, replies: BufReader::new(replies) })
    }

    pub fn send(&mut self, line: &str) -> Result<()> {
        self.jobs.write_all(format!("{line}\n").as_bytes()).context(LOST)
    }

    pub fn receive(&mut self) -> Result<Reply> {
        let mut line = String::new();
        ensure!(self.replies.read_line(&mut line).context(LOST)? > 0, "{LOST}: it ended");
        Ok(serde_json::from_str(&line)?)
    }

    /// The descriptor to poll for a reply, and whether a reply is in the buffer already.
    pub fn replies(&self) -> (BorrowedFd<'_>, bool) {
        (self.replies.get_ref().as_fd(), !self.replies.buffer().is_empty())
    }
}

impl Drop for Warden {
    /// A warden takes the end of its input to mean that the judge has died, and removes the scratch
    /// folder. So one that is no longer needed is killed instead.
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
