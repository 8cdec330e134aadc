//! Running an untrusted command under limits, and measuring it.
//!
//! The judge never starts a command itself. It hands a [`Job`] to a *warden*: a small copy of its
//! own executable that forks the command, watches it and reports its [`Usage`]. A child inherits its
//! parent's peak memory, so only a small parent can measure it; and a warden outlives a killed
//! judge just long enough to end the command and remove its files.
//!
//! | file | job |
//! |---|---|
//! | `warden`, `watch` | the warden's loop over jobs, and over one job's time |
//! | `launch`, `rlimits` | what a child gives up between fork and exec |
//! | `paths` | which files it may touch (Landlock) |
//! | `syscalls`, `bpf` | which calls it may make (seccomp) |
//! | `supervisor` | the few calls that the warden decides one by one |
//! | `tracer`, `account` | following its children, and what they used in all |
//! | `processes`, `memory`, `disk` | what it is using right now |
//! | `file_events` | which files it tries, when that is asked |
//! | `secrets` | folders that must stay out of its reach |
//! | `support` | what this kernel offers |

mod account;
mod bpf;
mod disk;
mod file_events;
mod handover;
mod job;
mod launch;
mod memory;
mod messages;
mod paths;
mod processes;
mod rlimits;
mod secrets;
mod supervisor;
pub mod support;
mod syscalls;
mod tracer;
mod warden;
mod watch;

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use tempfile::TempDir;

use crate::console::note;
use job::Confinement;
pub use job::{Exit, FileEvent, Job, Purpose, Quota, Role, Stop, Usage};
pub use paths::is_system_path;
pub use secrets::Secret;
use secrets::Secrets;
pub use warden::serve_if_warden;

/// Runs jobs, from any number of threads, and owns the scratch folder that they work in.
pub struct Sandbox {
    confinement: Confinement,
    pub secrets: Secrets,
    idle: Mutex<Vec<Warden>>,
    scratch: TempDir,
    next_name: AtomicU64,
}

impl Sandbox {
    /// Fails, rather than run less safely, where the kernel cannot confine a program.
    pub fn new(confined: bool) -> Result<Self> {
        rlimits::lift_own();
        let parent = std::path::absolute(std::env::temp_dir())?;
        let scratch = tempfile::Builder::new()
            .prefix("route-")
            .permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700))
            .tempdir_in(&parent)
            .with_context(|| format!("cannot make a folder in {}; set TMPDIR", parent.display()))?;
        // Started now, it is ready by the time that the first job is.
        let first = Warden::start(scratch.path())?;
        let confinement = if confined {
            let advice =
                "as a last resort, --no-sandbox runs programs unconfined, if you trust them";
            support::landlock()
                .and(support::seccomp())
                .map_err(|error| anyhow!("{error:#}; {advice}"))?;
            Confinement::Full
        } else {
            note("--no-sandbox: programs run unconfined, with all your rights");
            let failure = support::seccomp().err();
            failure.map_or(Confinement::Supervised, |error| {
                note(&format!("{error:#}; so a refused allocation is RE, and short-lived children may go uncounted"));
                Confinement::Measured
            })
        };
        let sandbox = Self {
            confinement,
            secrets: Secrets::default(),
            idle: Mutex::new(vec![first]),
            scratch,
            next_name: AtomicU64::new(0),
        };
        sandbox.keep_secret(&parent, Secret::Workplace)?;
        Ok(sandbox)
    }

    /// Refuses to go on if programs could read `folder`, now or with any toolchain used later.
    pub fn keep_secret(&self, folder: &Path, kind: Secret) -> Result<()> {
        if self.is_confined() { self.secrets.keep(folder, kind) } else { Ok(()) }
    }

    pub fn is_confined(&self) -> bool {
        self.confinement == Confinement::Full
    }

    pub fn is_supervised(&self) -> bool {
        self.confinement != Confinement::Measured
    }

    /// A program's job, with no input, nothing further to read, and its output among its messages.
    pub fn job(&self, command: Vec<String>, search_path: &str, folder: &Path, quota: Quota) -> Job {
        Job {
            command,
            environment: job::environment(search_path, folder),
            folder: folder.to_owned(),
            readable: Vec::new(),
            stdin: None,
            stdout: None,
            role: Role::Program,
            confinement: self.confinement,
            quota,
            purpose: Purpose::Judging,
        }
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// A path in the scratch folder that nothing has used.
    pub fn fresh_path(&self) -> PathBuf {
        self.scratch.path().join(self.next_name.fetch_add(1, Ordering::Relaxed).to_string())
    }

    pub fn run(&self, job: &Job) -> Result<Usage> {
        let idle = self.idle().pop();
        let mut warden = idle.map_or_else(|| Warden::start(self.scratch.path()), Ok)?;
        let usage = warden.run(job).context("lost the process that watches the program")?;
        self.idle().push(warden);
        usage.map_err(|cause| anyhow!(cause))
    }

    /// Fails when the scratch disk is so full that a program's writes may have failed.
    pub fn ensure_room(&self) -> Result<()> {
        let disk = rustix::fs::statvfs(self.scratch.path())?;
        let is_full = disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < 1 << 20;
        ensure!(!is_full, "the disk of {} is full", self.scratch.path().display());
        Ok(())
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Warden>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Warden {
    process: Child,
    jobs: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Warden {
    fn start(scratch: &Path) -> Result<Self> {
        let mut process = Command::new("/proc/self/exe")
            .arg0(warden::NAME)
            .arg(scratch)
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

    fn run(&mut self, job: &Job) -> Result<Result<Usage, String>> {
        let mut line = serde_json::to_string(job)? + "\n";
        self.jobs.write_all(line.as_bytes())?;
        line.clear();
        ensure!(self.replies.read_line(&mut line)? > 0, "it ended");
        Ok(serde_json::from_str(&line)?)
    }
}

impl Drop for Warden {
    /// A warden takes the end of its input for the judge's death, so an idle one is killed instead.
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
