//! What the judge asks of a warden, and what it hears back.
//!
//! The judge sends a [`Job`]: a command, its files, and the [`Quota`] at which to stop it. The warden's
//! [`Reply`] has the [`Usage`]: how the command ended, and what it used. Both travel as lines of JSON.

use std::io::Write;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::message::Message;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// The executable's absolute path, then its arguments.
    pub command: Vec<String>,
    /// The whole environment.
    pub environment: Vec<(String, String)>,
    /// The working folder, and the only place where it may write.
    pub folder: PathBuf,
    /// What it may read besides its folder and the system's programs and libraries.
    pub readable: Vec<PathBuf>,
    /// Without a file, standard input is empty.
    pub stdin: Option<PathBuf>,
    /// A file to create. Without one, standard output joins standard error.
    pub stdout: Option<PathBuf>,
    /// Whether its streams are pipes to another job.
    pub is_interactive: bool,
    pub role: Role,
    pub confinement: Confinement,
    pub quota: Quota,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    Judging,
    /// Notes each file that the job opens, and what it says to an interactor. This slows it down.
    WatchingFiles,
    /// A sanitizer must read its own entry in `/proc`. It also needs a finite stack, since it can
    /// report endless recursion only when the stack overflows.
    Sanitizing {
        stack_bytes: u64,
    },
}

/// The lines that the judge may send a warden during an interactive job.
pub const ASK_IF_WAITING: &str = "?";
pub const CANCEL: &str = "!";

/// A line from a warden. The first two kinds come only for an interactive job.
#[derive(Serialize, Deserialize)]
pub enum Reply {
    Started,
    /// `None` unless the job is waiting for its pipes.
    Waiting(Option<super::waiting::Wait>),
    Over(Result<Box<Usage>, JobError>),
}

/// Why a warden could not do its job.
#[derive(Serialize, Deserialize)]
pub enum JobError {
    CannotStart(CannotStart),
    Other(Message),
}

/// The command itself could not be executed, as when its loader is out of the sandbox's reach.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CannotStart {
    pub(super) command: String,
    pub(super) errno: i32,
}

impl std::fmt::Display for CannotStart {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let command = &self.command;
        let cause = Message::of_cause(&std::io::Error::from_raw_os_error(self.errno));
        message!("cannot start {command}: {cause}", "无法启动 {command}：{cause}").fmt(out)
    }
}

impl std::error::Error for CannotStart {}

impl JobError {
    pub fn of(error: anyhow::Error) -> Self {
        match error.downcast() {
            Ok(cannot_start) => Self::CannotStart(cannot_start),
            Err(other) => Self::Other(Message::of(&other)),
        }
    }

    pub fn into_error(self) -> anyhow::Error {
        match self {
            Self::CannotStart(cause) => cause.into(),
            Self::Other(cause) => cause.into(),
        }
    }
}

/// Something that a watched job did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileEvent {
    Opened { name: String, to_write: bool, existed: bool },
    WroteToClosedStdout,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Confinement {
    /// `None` under `--no-sandbox`.
    pub isolation: Option<Isolation>,
    /// `None` if the kernel allows no filter. The job is then only measured.
    pub supervision: Option<Supervision>,
}

/// What keeps a job from files that are not its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Isolation {
    Landlock,
    Namespaces,
}

/// How the calls that the filter cannot decide reach the supervisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Supervision {
    Listener,
    Tracing,
}

/// What kind of command a job runs. They are confined a little differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// It may also make folders, and is stopped if it prints endless messages.
    Compiler,
    Program,
    /// A shell gives up if a signal interrupts its `fork`. So its forks skip the supervisor on a
    /// machine where a supervised call cannot be restarted.
    Script,
}

/// The use at which a job is stopped.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Quota {
    pub cpu_ms: u64,
    pub wall_ms: u64,
    pub memory_bytes: u64,
    /// For one file; all files together may hold twice this.
    pub file_bytes: u64,
}

/// Measured facts about one finished job, with all its threads and child processes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Usage {
    pub exit: Exit,
    /// Why the warden stopped it, unless it ended by itself.
    pub stop: Option<Stop>,
    pub cpu_us: u64,
    pub wall_us: u64,
    pub peak_bytes: u64,
    /// The size of the last allocation that was refused.
    pub refused_bytes: Option<u64>,
    /// How far its stack was seen to reach, touched or not.
    pub stack_bytes: u64,
    /// Whether any of its processes met the limit on a file's size.
    pub met_file_limit: bool,
    /// Whether it had children that the warden could not trace.
    pub has_unseen_children: bool,
    /// Whether it took anything from standard input by plain reads.
    pub has_read_stdin: bool,
    /// The least free space seen on its disk, from before its start until after its end.
    pub min_free_bytes: u64,
    /// Empty unless its files were watched.
    pub file_events: Vec<FileEvent>,
    /// The end of what it wrote to standard output, if it was watched.
    pub said: Vec<u8>,
    /// The start and the end of standard error.
    pub messages: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Exit {
    Code(i32),
    Signal(i32),
}

impl std::fmt::Display for Exit {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match *self {
            Self::Code(code) => return write!(out, "exit code {code}"),
            Self::Signal(libc::SIGSEGV) => "SIGSEGV",
            Self::Signal(libc::SIGABRT) => "SIGABRT",
            Self::Signal(libc::SIGFPE) => "SIGFPE",
            Self::Signal(libc::SIGILL) => "SIGILL",
            Self::Signal(libc::SIGBUS) => "SIGBUS",
            Self::Signal(libc::SIGTRAP) => "SIGTRAP",
            Self::Signal(libc::SIGKILL) => "SIGKILL",
            Self::Signal(libc::SIGTERM) => "SIGTERM",
            Self::Signal(libc::SIGALRM) => "SIGALRM",
            Self::Signal(libc::SIGPIPE) => "SIGPIPE",
            Self::Signal(signal) => return write!(out, "signal {signal}"),
        })
    }
}

/// Why the warden ended a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stop {
    Cpu,
    Wall,
    Memory,
    Output,
    Processes,
    /// The other side of an interaction had decided the verdict.
    Cancelled,
}

impl Reply {
    pub(super) fn send(&self) -> anyhow::Result<()> {
        Ok(std::io::stdout().write_all((serde_json::to_string(self)? + "\n").as_bytes())?)
    }
}

/// All the environment that a compiler or a program gets: nothing comes from the judge's own.
pub(super) fn environment(search_path: &str, folder: &Path) -> Vec<(String, String)> {
    let folder = folder.to_string_lossy();
    let pairs =
        [("PATH", search_path), ("HOME", &folder), ("TMPDIR", &folder), ("LC_ALL", "C.UTF-8")];
    pairs.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect()
}
