//! Starting a job: everything that a child gives up between fork and exec.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, IoSlice, IoSliceMut, PipeReader};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, anyhow};
use landlock::{RulesetCreated, RulesetStatus};
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags, recvmsg, sendmsg,
};
use rustix::process::{self, Pid, Resource, Rlimit, Signal};
use rustix::thread::{CapabilitySet, CapabilitySets};

use super::bpf::Filter;
use super::paths::SystemPaths;
use super::{Job, Quota, syscalls};

/// With this much room, a chatty program neither blocks on standard error nor pays to wake us.
const MESSAGE_PIPE_BYTES: usize = 1 << 20;
const MOST_OPEN_FILES: u64 = 256;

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
}

impl Launcher {
    pub fn new() -> Self {
        Self { system: SystemPaths::open() }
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
        let mut restrictions = Restrictions {
            warden: process::getpid(),
            quota: job.quota,
            ruleset: job.confined.then(|| self.system.ruleset(job)).transpose()?,
            filter: syscalls::filter(job),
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
        let (complaint, listener) = receive(&from_child);
        match spawned {
            Ok(child) => {
                Ok(Running { leader: Pid::from_child(&child), started, messages, listener })
            }
            Err(_) if complaint.len() > 1 => {
                Err(anyhow!("cannot confine the program: {complaint}"))
            }
            Err(error) => Err(anyhow!("cannot start {program}: {error}")),
        }
    }
}

/// Drops what the judge's own parent left to us, so that no job inherits it in turn.
pub fn shed_inheritance() {
    // SAFETY: this runs first in the warden, when nothing owns a descriptor above 2 and no signal
    // handler is relied on; the set is initialised by `sigemptyset` before use.
    unsafe {
        if libc::syscall(libc::SYS_close_range, 3, u32::MAX, 0) != 0 {
            (3..1024).for_each(|descriptor| _ = libc::close(descriptor));
        }
        for signal in (1..32).filter(|&signal| signal != libc::SIGPIPE) {
            libc::signal(signal, libc::SIG_DFL);
        }
        let mut none = MaybeUninit::uninit();
        libc::sigemptyset(none.as_mut_ptr());
        libc::sigprocmask(libc::SIG_SETMASK, none.as_ptr(), std::ptr::null_mut());
    }
}

struct Restrictions {
    warden: Pid,
    quota: Quota,
    ruleset: Option<RulesetCreated>,
    filter: Filter,
    to_warden: UnixStream,
}

impl Restrictions {
    /// A failure here is the judge's, so it travels apart from anything the program can write.
    fn apply_or_report(&mut self) -> io::Result<()> {
        self.apply().map_err(|error| {
            let _ = send(&self.to_warden, &format!("{error:#}"), None);
            io::ErrorKind::Other.into()
        })
    }

    fn apply(&mut self) -> Result<()> {
        process::setsid().context("setsid")?;
        process::set_parent_process_death_signal(Some(Signal::KILL))?;
        anyhow::ensure!(process::getppid() == Some(self.warden), "the warden died");
        set_limits(self.quota).context("setrlimit")?;
        rustix::thread::set_no_new_privs(true).context("no_new_privs")?;

        let is_confined = self.ruleset.is_some();
        if let Some(ruleset) = self.ruleset.take() {
            // With no capabilities, and no way to regain them, root is an ordinary user.
            let none = CapabilitySet::empty();
            let sets = CapabilitySets { effective: none, permitted: none, inheritable: none };
            rustix::thread::set_capabilities(None, sets).context("capset")?;
            let status = ruleset.restrict_self().context("Landlock")?;
            anyhow::ensure!(status.ruleset != RulesetStatus::NotEnforced, "Landlock is off");
        }
        match self.filter.install() {
            Ok(listener) => send(&self.to_warden, ".", Some(&listener)),
            Err(error) if is_confined => Err(error).context("seccomp"),
            Err(_) => Ok(()),
        }
    }
}

/// Memory has no rlimit: address space is not use, and the warden watches the resident set.
fn set_limits(quota: Quota) -> io::Result<()> {
    let cpu_backstop = quota.cpu_ms.div_ceil(1000) + 2;
    for (resource, wanted) in [
        // Endless recursion then meets the memory limit, whatever the size of its frames.
        (Resource::Stack, None),
        (Resource::As, None),
        (Resource::Data, None),
        (Resource::Core, Some(0)),
        (Resource::Cpu, Some(cpu_backstop)),
        (Resource::Fsize, Some(quota.file_bytes)),
        (Resource::Nofile, Some(MOST_OPEN_FILES)),
    ] {
        let limit = wanted.into_iter().chain(process::getrlimit(resource).maximum).min();
        process::setrlimit(resource, Rlimit { current: limit, maximum: limit })?;
    }
    Ok(())
}

fn send(socket: &UnixStream, text: &str, listener: Option<&OwnedFd>) -> Result<()> {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
    let mut control = SendAncillaryBuffer::new(&mut space);
    let descriptor = listener.map(AsFd::as_fd);
    if descriptor.is_some() {
        control.push(SendAncillaryMessage::ScmRights(descriptor.as_slice()));
    }
    sendmsg(socket, &[IoSlice::new(text.as_bytes())], &mut control, SendFlags::empty())?;
    Ok(())
}

fn receive(socket: &UnixStream) -> (String, Option<OwnedFd>) {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
    let mut control = RecvAncillaryBuffer::new(&mut space);
    let mut text = [0; 512];
    let flags = RecvFlags::DONTWAIT | RecvFlags::CMSG_CLOEXEC;
    let received = recvmsg(socket, &mut [IoSliceMut::new(&mut text)], &mut control, flags);
    let listener = control.drain().find_map(|message| match message {
        RecvAncillaryMessage::ScmRights(mut descriptors) => descriptors.next(),
        _ => None,
    });
    let length = received.map_or(0, |message| message.bytes);
    (String::from_utf8_lossy(&text[..length]).into_owned(), listener)
}
