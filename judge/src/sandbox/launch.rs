//! Starting a job: everything that a child gives up between fork and exec.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, PipeReader};
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use landlock::{RulesetCreated, RulesetStatus};
use rustix::process::{self, Pid, Signal};
use rustix::thread::{CapabilitySet, CapabilitySets};

use super::bpf::Filter;
use super::handover::Handover;
use super::job::Confinement;
use super::paths::{SystemPaths, with_own_process};
use super::rlimits::{self, MOST_OPEN_FILES, Rlimits};
use super::{Job, Purpose, account, syscalls};

/// With this much room, a chatty program neither blocks on standard error nor pays to wake us.
const MESSAGE_PIPE_BYTES: usize = 1 << 20;

/// A started job. Its leader is also its process group.
pub struct Running {
    pub leader: Pid,
    pub started: Instant,
    pub messages: PipeReader,
    /// Where calls for the supervisor arrive; absent only when unconfined without seccomp.
    pub listener: Option<OwnedFd>,
}

pub struct Launcher {
    system: SystemPaths,
    roomy_stack_bytes: u64,
    can_restart_calls: bool,
    /// Most jobs need the same filter as the one before.
    last_filter: Option<(syscalls::Terms, Filter)>,
}

impl Launcher {
    pub fn new() -> Self {
        Self {
            system: SystemPaths::open(),
            roomy_stack_bytes: rlimits::roomy_stack_bytes(),
            can_restart_calls: super::tracer::can_restart_calls(),
            last_filter: None,
        }
    }

    pub fn launch(&mut self, job: &Job) -> Result<Running> {
        let (program, arguments) = job.command.split_first().context("the command is empty")?;
        let (messages, stderr) = io::pipe()?;
        let _ = rustix::pipe::fcntl_setpipe_size(&messages, MESSAGE_PIPE_BYTES);
        rustix::io::ioctl_fionbio(&messages, true)?;
        let stdin: Stdio = match &job.stdin {
            Some(path) => File::open(path).context("cannot open the input")?.into(),
            None => Stdio::null(),
        };
        let stdout: Stdio = match &job.stdout {
            Some(path) => File::create(path).context("cannot create the output")?.into(),
            None => stderr.try_clone()?.into(),
        };
        let (from_child, to_warden) = UnixStream::pair()?;
        // No job may open this many files, so the filter can let this one descriptor pass another.
        let to_warden = rustix::io::fcntl_dupfd_cloexec(&to_warden, MOST_OPEN_FILES as i32)
            .unwrap_or_else(|_| to_warden.into());
        let stack_bytes = match job.purpose {
            Purpose::Sanitizing { stack_bytes } => stack_bytes,
            _ => self.roomy_stack_bytes.max(job.quota.memory_bytes + (64 << 20)),
        };
        let terms = syscalls::Terms::of(job, to_warden.as_raw_fd());
        let mut restrictions = Restrictions {
            warden: process::getpid(),
            rlimits: Rlimits::of(job.quota, stack_bytes)?,
            ruleset: (job.confinement == Confinement::Full)
                .then(|| self.system.ruleset(job))
                .transpose()?,
            sees_itself: matches!(job.purpose, Purpose::Sanitizing { .. }),
            filter: (job.confinement != Confinement::Measured).then(|| self.filter(terms)),
            to_warden,
        };

        let mut command = Command::new(program);
        command.args(arguments).env_clear().envs(job.environment.iter().cloned());
        command.current_dir(&job.folder).stdin(stdin).stdout(stdout).stderr(stderr);
        // SAFETY: a warden has one thread, so no lock is held across the fork and the child may
        // even allocate.
        unsafe { command.pre_exec(move || restrictions.apply_or_report()) };
        let started = Instant::now();
        let spawned = command.spawn();
        let listener = match Handover::receive(&from_child) {
            Some(Handover::Failure(cause)) => bail!("cannot confine the program: {cause}"),
            Some(Handover::Listener(listener)) => Some(listener),
            None => None,
        };
        let child = spawned.with_context(|| format!("cannot start {program}"))?;
        Ok(Running { leader: Pid::from_child(&child), started, messages, listener })
    }

    fn filter(&mut self, terms: syscalls::Terms) -> Filter {
        self.last_filter.take_if(|(last, _)| *last != terms);
        let compile = || (terms, syscalls::filter(terms, self.can_restart_calls));
        self.last_filter.get_or_insert_with(compile).1.clone()
    }
}

/// Drops what the judge's own parent left to us, so that no job inherits it in turn.
pub fn shed_inheritance() {
    // SAFETY: this runs first in the warden, when nothing owns a descriptor above 2 and no signal
    // handler is relied on.
    unsafe {
        if libc::syscall(libc::SYS_close_range, 3, u32::MAX, 0) != 0 {
            (3..1024).for_each(|descriptor| _ = libc::close(descriptor));
        }
        for signal in (1..32).filter(|&signal| signal != libc::SIGPIPE) {
            libc::signal(signal, libc::SIG_DFL);
        }
    }
}

struct Restrictions {
    warden: Pid,
    rlimits: Rlimits,
    ruleset: Option<RulesetCreated>,
    sees_itself: bool,
    filter: Option<Filter>,
    to_warden: OwnedFd,
}

impl Restrictions {
    /// A failure here is the judge's, so it travels apart from anything the program can write.
    fn apply_or_report(&mut self) -> io::Result<()> {
        self.apply().map_err(|error| {
            let _ = Handover::Failure(format!("{error:#}")).send(&self.to_warden);
            io::ErrorKind::Other.into()
        })
    }

    fn apply(&mut self) -> Result<()> {
        process::setsid().context("setsid")?;
        process::set_parent_process_death_signal(Some(Signal::KILL))?;
        anyhow::ensure!(process::getppid() == Some(self.warden), "the warden died");
        self.rlimits.apply().context("setrlimit")?;
        account::block_signals(&[]);
        rustix::thread::set_no_new_privs(true).context("no_new_privs")?;

        if let Some(ruleset) = self.ruleset.take() {
            // With no capabilities, and no way to regain them, root is an ordinary user.
            let none = CapabilitySet::empty();
            let sets = CapabilitySets { effective: none, permitted: none, inheritable: none };
            rustix::thread::set_capabilities(None, sets).context("capset")?;
            let ruleset = if self.sees_itself { with_own_process(ruleset)? } else { ruleset };
            let status = ruleset.restrict_self().context("Landlock")?;
            anyhow::ensure!(status.ruleset != RulesetStatus::NotEnforced, "Landlock is off");
        }
        if let Some(filter) = &self.filter {
            Handover::Listener(filter.install().context("seccomp")?).send(&self.to_warden)?;
        }
        Ok(())
    }
}
