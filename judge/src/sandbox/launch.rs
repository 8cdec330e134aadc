//! Starting a job.
//!
//! The warden's [`Launcher`] forks. Before it executes the command, the [`Child`] gives up its files,
//! its capabilities and most system calls, in that order. It reports back over a socket.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::{self, PipeReader, Write};
use std::ops::Range;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use rustix::process::{self, Pid, Signal, WaitOptions};
use rustix::thread::{CapabilitySet, CapabilitySets};

use super::bpf::Filter;
use super::fork::fork;
use super::handover::Handover;
use super::job::{CannotStart, Isolation, Supervision};
use super::landlock::SystemPaths;
use super::own_pages::{self, OwnPages};
use super::rlimits::{self, MAX_OPEN_FILES, Rlimits};
use super::{Job, Purpose, disk, meter, namespaces, syscalls, tracer};

/// With a pipe this large, a program with much debug output is neither blocked nor slowed.
const MESSAGE_PIPE_BYTES: usize = 1 << 20;

/// A started job. Its leader is also its process group.
pub struct Running {
    pub leader: Pid,
    pub started: Instant,
    pub messages: PipeReader,
    /// It shares its position with the job's standard input, which shows whether the job read any.
    pub stdin: File,
    pub listener: Option<OwnedFd>,
    /// The free space on its disk just before it started.
    pub free_bytes: u64,
}

pub struct Launcher {
    system: SystemPaths,
    /// The folder in which a job in namespaces builds its root.
    view: PathBuf,
    roomy_stack_bytes: u64,
    can_restart_calls: bool,
    /// Most jobs need the same filter as the one before.
    last_filter: Option<(syscalls::Terms, Filter)>,
}

impl Launcher {
    pub fn new(scratch: &Path) -> Self {
        Self {
            system: SystemPaths::open(),
            view: scratch.join("view"),
            roomy_stack_bytes: rlimits::roomy_stack_bytes(),
            can_restart_calls: tracer::can_restart_calls(),
            last_filter: None,
        }
    }

    pub fn launch(&mut self, job: &Job) -> Result<Running> {
        let (program, arguments) = job.command.split_first().context("the command is empty")?;
        let (messages, stderr) = io::pipe()?;
        let _ = rustix::pipe::fcntl_setpipe_size(&messages, MESSAGE_PIPE_BYTES);
        rustix::io::ioctl_fionbio(&messages, true)?;
        let stdin = File::open(job.stdin.as_deref().unwrap_or("/dev/null".as_ref()))
            .context("cannot open the input")?;
        // Reopening `/proc/self/fd/0` would get around the read-only mount, so the file itself is made
        // read-only. No job may change a file's mode.
        if job.confinement.isolation == Some(Isolation::Namespaces)
            && !job.is_interactive
            && job.stdin.as_ref().is_some_and(|input| !input.starts_with(&job.folder))
        {
            stdin.set_permissions(PermissionsExt::from_mode(0o400))?;
        }
        let stdout: OwnedFd = match &job.stdout {
            Some(path) => File::create(path).context("cannot create the output")?.into(),
            None => stderr.try_clone()?.into(),
        };
        let streams = [stdin.try_clone()?.into(), stdout, stderr.into()];
        let (mut to_child, low) = UnixStream::pair()?;
        // The filter allows `sendmsg` on this one descriptor, to pass the listener. Its number is so
        // high that the job can never open a descriptor with the same number.
        let to_warden =
            rustix::io::fcntl_dupfd_cloexec(&low, MAX_OPEN_FILES as i32).unwrap_or(low.into());
        let stack_bytes = match job.purpose {
            Purpose::Sanitizing { stack_bytes } => stack_bytes,
            _ => self.roomy_stack_bytes.max(job.quota.memory_bytes + (64 << 20)),
        };
        let supervision = job.confinement.supervision;
        let terms = supervision
            .map(|supervision| syscalls::Terms::of(job, supervision, to_warden.as_raw_fd()));
        let mut command = Command::new(program);
        command.args(arguments).env_clear().envs(job.environment.iter().cloned());
        let child = Child {
            job,
            command,
            streams,
            warden: process::getpid(),
            rlimits: Rlimits::of(job.quota, stack_bytes)?,
            filter: terms.map(|terms| self.filter(terms)),
            to_warden,
            code: own_pages::notable_code(),
        };

        let (free_bytes, started) = (disk::free_bytes(&job.folder), Instant::now());
        let Some(leader) = fork()? else { child.become_job(self) };
        drop(child);
        let listener = wait_for_exec(job, leader, &mut to_child).inspect_err(|_| {
            let _ = process::kill_process(leader, Signal::KILL);
            let _ = process::waitpid(Some(leader), WaitOptions::empty());
        })?;
        Ok(Running { leader, started, messages, stdin, listener, free_bytes })
    }

    fn filter(&mut self, terms: syscalls::Terms) -> Filter {
        self.last_filter.take_if(|(last, _)| *last != terms);
        let compile = || (terms, syscalls::filter(terms, self.can_restart_calls));
        self.last_filter.get_or_insert_with(compile).1.clone()
    }
}

/// Waits until the child has executed the job's command. Returns its listener, if it has one.
fn wait_for_exec(job: &Job, leader: Pid, to_child: &mut UnixStream) -> Result<Option<OwnedFd>> {
    if job.confinement.supervision == Some(Supervision::Tracing) {
        ensure!(tracer::follow(leader.as_raw_pid()), "tracing with ptrace is forbidden here");
        to_child.write_all(b"!")?;
    }
    let mut listener = None;
    while let Some(handover) = Handover::receive(to_child)? {
        match handover {
            Handover::Listener(received) => listener = Some(received),
            Handover::Failure(cause) => bail!(cause),
            Handover::ExecFailure(errno) => {
                return Err(CannotStart { command: job.command[0].clone(), errno }.into());
            }
        }
    }
    Ok(listener)
}

/// Closes the descriptors, and resets the signals, that the judge inherited from its own parent.
/// Otherwise a job would inherit them in turn.
pub fn shed_inheritance() {
    // SAFETY: this runs first in the warden, when nothing owns a descriptor above 2 and no signal
    // handler is relied on.
    unsafe {
        if libc::syscall(libc::SYS_close_range, 3, u32::MAX, 0) != 0 {
            for descriptor in open_descriptors() {
                if descriptor > 2 {
                    libc::close(descriptor);
                }
            }
        }
        for signal in (1..32).filter(|&signal| signal != libc::SIGPIPE) {
            libc::signal(signal, libc::SIG_DFL);
        }
    }
}

/// Linux before 5.9 has no call that closes them all, and a parent may have left any number open.
fn open_descriptors() -> Vec<i32> {
    let entries = fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
}

/// All that the forked child needs, prepared before the fork.
struct Child<'a> {
    job: &'a Job,
    command: Command,
    streams: [OwnedFd; 3],
    warden: Pid,
    rlimits: Rlimits,
    filter: Option<Filter>,
    to_warden: OwnedFd,
    /// The warden's code, if it is large enough to be worth dropping.
    code: Option<Range<usize>>,
}

impl Child<'_> {
    /// A failure here is the judge's own. It goes over the socket, because the program could fake
    /// anything on standard error or in the exit code.
    fn become_job(mut self, launcher: &Launcher) -> ! {
        let failure = match self.confine(launcher).context("cannot confine the program") {
            // `exec` returns only if it fails.
            Ok(()) => {
                Handover::ExecFailure(self.command.exec().raw_os_error().unwrap_or(libc::EINVAL))
            }
            Err(error) => Handover::Failure(format!("{error:#}")),
        };
        let _ = failure.send(&self.to_warden);
        // SAFETY: it ends this process without running what belongs to the warden.
        unsafe { libc::_exit(127) }
    }

    fn confine(&self, launcher: &Launcher) -> Result<()> {
        let job = self.job;
        process::setsid().context("setsid")?;
        process::set_parent_process_death_signal(Some(Signal::KILL))?;
        ensure!(process::getppid() == Some(self.warden), "the warden died");
        if job.confinement.supervision == Some(Supervision::Tracing) {
            rustix::io::read(&self.to_warden, &mut [0]).context("the warden does not follow")?;
        }
        let [stdin, stdout, stderr] = &self.streams;
        rustix::stdio::dup2_stdin(stdin)
            .and(rustix::stdio::dup2_stdout(stdout))
            .and(rustix::stdio::dup2_stderr(stderr))?;
        process::chdir(&job.folder)?;
        meter::block_signals(&[]);
        rustix::thread::set_no_new_privs(true).context("no_new_privs")?;
        let own_pages = self.code.clone().and_then(OwnPages::open);

        if let Some(isolation) = job.confinement.isolation {
            match isolation {
                Isolation::Landlock => launcher.system.enclose(job).context("Landlock")?,
                Isolation::Namespaces => {
                    fs::create_dir_all(&launcher.view)?;
                    namespaces::enclose(job, &launcher.view)?;
                }
            }
            // With no capabilities, and no way to regain them, root is an ordinary user.
            let none = CapabilitySet::empty();
            let sets = CapabilitySets { effective: none, permitted: none, inheritable: none };
            rustix::thread::set_capabilities(None, sets).context("capset")?;
        }
        if let Some(own_pages) = own_pages {
            own_pages.forget();
        }
        self.rlimits.apply().context("setrlimit")?;
        if let Some(filter) = &self.filter
            && let Some(listener) = filter.install().context("seccomp")?
        {
            Handover::Listener(listener).send(&self.to_warden)?;
        }
        Ok(())
    }
}
