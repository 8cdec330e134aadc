//! Running an untrusted command under limits, and measuring it.
//!
//! The judge never starts a command itself. It hands a [`Job`] to a *warden*: a small copy of its
//! own executable that forks the command, watches it and reports its [`Usage`]. A child inherits its
//! parent's peak memory, so only a small parent can measure it; and a warden outlives a killed
//! judge just long enough to end the command and remove its files.
//!
//! | file | job |
//! |---|---|
//! | `client`, `warden`, `watch` | the judge's end; the warden's loop over jobs, and over one job's time |
//! | `launch`, `rlimits` | what a child gives up between fork and exec |
//! | `own_pages` | keeping the warden's size out of its peak memory |
//! | `paths` | which files it may touch |
//! | `landlock`, `namespaces` | the two kinds of *isolation* that hold it to those files |
//! | `syscalls`, `bpf` | which calls it may make (seccomp) |
//! | `supervisor`, `calls` | the few calls that the warden decides one by one |
//! | `listener`, `tracer` | the two ways in which those reach it |
//! | `meter` | what it and its children used in all |
//! | `processes`, `memory`, `disk` | what it is using right now |
//! | `interaction`, `waiting` | two jobs joined by pipes; whether one is waiting for the other |
//! | `fairness` | whether the machine may have made it fail |
//! | `file_events` | which files it tries, when that is asked |
//! | `secrets` | folders that must stay out of its reach |
//! | `support` | what this kernel offers |

mod bpf;
mod calls;
mod client;
mod disk;
mod fairness;
mod file_events;
mod fork;
mod handover;
mod interaction;
mod job;
mod landlock;
mod launch;
mod listener;
mod memory;
mod messages;
mod meter;
mod namespaces;
mod own_pages;
mod paths;
mod processes;
mod rlimits;
mod secrets;
mod supervisor;
pub mod support;
mod syscalls;
mod tracer;
mod waiting;
mod warden;
mod watch;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Result, anyhow, bail, ensure};
pub use client::Scratch;
use client::Warden;
pub use interaction::{FirstToEnd, Interaction};
pub use job::{CannotStart, Exit, FileEvent, Job, Purpose, Quota, Role, Stop, Usage};
use job::{Confinement, Isolation, JobError, Reply, Supervision};
pub use paths::is_system_path;
pub use secrets::Secret;
use secrets::Secrets;
use tempfile::TempDir;
pub use warden::serve_if_warden;

use crate::console::tell;

/// Runs jobs, from any number of threads, and owns the scratch folder that they work in.
pub struct Sandbox {
    confinement: Confinement,
    pub secrets: Secrets,
    /// The wardens that have no job. More are started when all are busy.
    idle: Mutex<Vec<Warden>>,
    scratch: TempDir,
    next_name: AtomicU64,
}

impl Sandbox {
    /// Fails, rather than run less safely, where the kernel cannot confine a program.
    pub fn new(confined: bool) -> Result<Self> {
        Self::made_by(if confined { Self::confined } else { Self::unconfined })
    }

    /// For programs whose output goes straight back to their authors. Landlock would let those ask for the
    /// size of any file, and namespaces do not.
    pub fn hiding_names() -> Result<Self> {
        Self::made_by(Self::in_namespaces)
    }

    fn made_by(make: fn() -> Result<Self>) -> Result<Self> {
        rlimits::lift_own();
        let sandbox = make()?;
        sandbox.keep_secret(&std::env::temp_dir(), Secret::Workplace)?;
        Ok(sandbox)
    }

    /// Landlock comes first, since some systems restrict user namespaces.
    fn confined() -> Result<Self> {
        let Err(first) = support::landlock().and_then(|_| support::listener()) else {
            return Self::with(Some(Isolation::Landlock), Some(Supervision::Listener));
        };
        Self::in_namespaces().map_err(|second| {
            anyhow!(message!(
                "programs cannot be confined here. With Landlock: {first:#}. With namespaces: {second:#}. As a last resort, --no-sandbox runs programs unconfined, if you trust them",
                "这台机器无法隔离程序。Landlock：{first:#}。命名空间：{second:#}。如果信任这些程序，可以用 --no-sandbox 不加隔离地运行"
            ))
        })
    }

    /// Confines with namespaces, after a trial in which the supervisor must allow one call and refuse
    /// another.
    pub fn in_namespaces() -> Result<Self> {
        Self::with(Some(Isolation::Namespaces), Some(Supervision::Tracing))?
            .after_trying("kill -0 $$ && ! kill -0 $PPID")
    }

    fn unconfined() -> Result<Self> {
        tell(&message!(
            "--no-sandbox: programs run unconfined, with all your rights",
            "--no-sandbox：程序不受隔离，拥有你的全部权限"
        ));
        let Err(cause) = support::listener() else {
            return Self::with(None, Some(Supervision::Listener));
        };
        Self::with(None, Some(Supervision::Tracing))?.after_trying("(true) && true").or_else(|_| {
            tell(&message!(
                "{cause:#}; so a refused allocation is RE, and short-lived children may go uncounted",
                "{cause:#}；因此申请内存被拒会记为 RE，短暂存在的子进程可能不被计入"
            ));
            Self::with(None, None)
        })
    }

    fn with(isolation: Option<Isolation>, supervision: Option<Supervision>) -> Result<Self> {
        let scratch = client::private_folder()?;
        Ok(Self {
            confinement: Confinement { isolation, supervision },
            secrets: Secrets::default(),
            // Started now, it is ready by the time of the first job.
            idle: Mutex::new(vec![Warden::start(scratch.path(), isolation)?]),
            scratch,
            next_name: AtomicU64::new(0),
        })
    }

    /// Fails unless a shell script succeeds in this sandbox.
    fn after_trying(self, script: &str) -> Result<Self> {
        let folder = tempfile::tempdir_in(self.scratch())?;
        let quota = Quota { cpu_ms: 5000, wall_ms: 60_000, memory_bytes: 64 << 20, file_bytes: 0 };
        let command = ["/bin/sh", "-c", script].map(str::to_owned).into();
        let usage = self.run(&self.job(command, "", folder.path(), quota))?;
        ensure!(usage.exit == Exit::Code(0), "a trial run failed: {}", usage.messages);
        Ok(self)
    }

    /// Refuses to go on if programs could read `folder`, now or with any toolchain used later.
    pub fn keep_secret(&self, folder: &Path, kind: Secret) -> Result<()> {
        if self.is_confined() { self.secrets.keep(folder, kind) } else { Ok(()) }
    }

    pub fn is_confined(&self) -> bool {
        self.isolation().is_some()
    }

    fn isolation(&self) -> Option<Isolation> {
        self.confinement.isolation
    }

    /// Whether the warden sees a job's calls, which `--explain` needs to watch its files.
    pub fn is_supervised(&self) -> bool {
        self.confinement.supervision.is_some()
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
            is_interactive: false,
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

    /// Runs a job to its end. An error means that the sandbox failed, and never the job.
    pub fn run(&self, job: &Job) -> Result<Usage> {
        let mut warden = self.hand_over(job)?;
        let Reply::Over(usage) = warden.receive()? else { bail!("a warden spoke out of turn") };
        self.idle().push(warden);
        usage.map(|usage| *usage).map_err(JobError::into_error)
    }

    fn hand_over(&self, job: &Job) -> Result<Warden> {
        let idle = self.idle().pop();
        let mut warden =
            idle.map_or_else(|| Warden::start(self.scratch.path(), self.isolation()), Ok)?;
        warden.send(&serde_json::to_string(job)?)?;
        Ok(warden)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Warden>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
