//! Waiting for a job's processes, and adding up what they used.
//!
//! The kernel's own sum leaves out a child that nobody waited for, so a program could hide time in
//! one. A [`UsageMeter`] therefore also notes each process's time whenever it sees it, and takes the
//! larger total.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, FromRawFd, OwnedFd};

use anyhow::Result;
use libc::c_int;
use rustix::process::{self, Pid, Signal};

use super::processes::{Process, ProcessSnapshot};
use super::supervisor::Supervisor;
use super::{Exit, tracer};

/// A limit, so that a storm of signals cannot keep the warden from checking the job's use.
const MAX_EVENTS_AT_ONCE: usize = 256;

/// Blocks these signals and no others.
pub fn block_signals(signals: &[c_int]) -> libc::sigset_t {
    let mut set = MaybeUninit::uninit();
    // SAFETY: `sigemptyset` initialises the set before anything reads it.
    unsafe {
        libc::sigemptyset(set.as_mut_ptr());
        for &signal in signals {
            libc::sigaddset(set.as_mut_ptr(), signal);
        }
        libc::sigprocmask(libc::SIG_SETMASK, set.as_ptr(), std::ptr::null_mut());
        set.assume_init()
    }
}

/// Readable when a child or a traced thread has stopped or ended.
pub struct ChildEvents(OwnedFd);

impl ChildEvents {
    pub fn open() -> io::Result<Self> {
        let set = block_signals(&[libc::SIGCHLD]);
        // SAFETY: the set outlives the call, and a result that is not negative is a new descriptor.
        match unsafe { libc::signalfd(-1, &set, libc::SFD_CLOEXEC | libc::SFD_NONBLOCK) } {
            ..0 => Err(io::Error::last_os_error()),
            // SAFETY: as above.
            descriptor => Ok(Self(unsafe { OwnedFd::from_raw_fd(descriptor) })),
        }
    }

    pub fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }

    pub fn clear(&self) {
        let _ = rustix::io::read(&self.0, &mut [0; size_of::<libc::signalfd_siginfo>()]);
    }
}

/// What one job has used so far.
pub struct UsageMeter {
    /// The job's first process, whose ID is also its process group's.
    leader: Pid,
    pub exit: Option<Exit>,
    pub peak_bytes: u64,
    pub met_file_limit: bool,
    /// The signals that ended any process but the leader while the job ran.
    pub children_killed_by: Vec<c_int>,
    /// Each process's own time when it was last seen. IDs are reused, so the key has its start too.
    seen_us: BTreeMap<(i32, u64), u64>,
    /// The kernel's sum for the warden's own children, which misses those that nobody waited for.
    waited_us: u64,
}

enum Event {
    Stopped(Pid),
    Ended(Pid),
    NoneYet,
    NoChildren,
}

impl UsageMeter {
    pub fn new(leader: Pid) -> Self {
        Self {
            leader,
            exit: None,
            peak_bytes: 0,
            met_file_limit: false,
            children_killed_by: Vec::new(),
            seen_us: BTreeMap::new(),
            waited_us: 0,
        }
    }

    pub fn cpu_us(&self) -> u64 {
        self.waited_us.max(self.seen_us.values().sum())
    }

    pub fn note_time_of(&mut self, process: &Process) {
        self.note_time(process.pid, if process.pid == self.leader { 0 } else { process.started });
    }

    fn note_time(&mut self, pid: Pid, started: u64) {
        self.seen_us.extend(own_cpu_us(pid).map(|time| ((pid.as_raw_pid(), started), time)));
    }

    /// Resumes the threads that tracing has stopped, and reaps the processes that have ended.
    ///
    /// Returns whether the leader has ended. It is not reaped yet, so its ID cannot pass to another
    /// process before the group is killed.
    pub fn attend(&mut self, supervisor: &mut Supervisor) -> Result<bool> {
        for _ in 0..MAX_EVENTS_AT_ONCE {
            match next_event(libc::WNOHANG) {
                Event::Ended(pid) if pid == self.leader => return Ok(true),
                Event::Ended(pid) => {
                    if let Some(Exit::Signal(signal)) = self.reap(pid) {
                        self.children_killed_by.push(signal);
                    }
                }
                Event::Stopped(pid) => self.resume(pid, supervisor)?,
                Event::NoneYet => break,
                Event::NoChildren => return Ok(true),
            }
        }
        Ok(false)
    }

    /// Kills whatever is left of the job, and waits for all of it.
    pub fn end_all(&mut self, supervisor: &mut Supervisor) {
        let _ = process::kill_process_group(self.leader, Signal::KILL);
        // Only the first wait blocks. It gives the signal time to work.
        let mut flags = 0;
        loop {
            match next_event(std::mem::replace(&mut flags, libc::WNOHANG)) {
                Event::Ended(pid) => _ = self.reap(pid),
                Event::Stopped(pid) => _ = self.resume(pid, supervisor),
                Event::NoneYet => {
                    // An unconfined process may have left the group.
                    for pid in ProcessSnapshot::take().iter().flat_map(ProcessSnapshot::pids) {
                        let _ = process::kill_process(pid, Signal::KILL);
                    }
                    std::thread::sleep(std::time::Duration::from_micros(200));
                }
                Event::NoChildren => return,
            }
        }
    }

    fn resume(&mut self, thread: Pid, supervisor: &mut Supervisor) -> Result<()> {
        if let Some(stop) = wait(libc::P_PID, thread.as_raw_pid(), libc::WSTOPPED | libc::WNOHANG) {
            // SAFETY: the kernel filled in a child's status.
            let status = unsafe { stop.si_status() };
            if status >> 8 == libc::PTRACE_EVENT_SECCOMP {
                tracer::answer(thread.as_raw_pid(), |request| supervisor.decide(request))?;
            }
            self.met_file_limit |=
                tracer::resume(thread.as_raw_pid(), status << 8 | 0x7f) == Some(libc::SIGXFSZ);
        }
        Ok(())
    }

    fn reap(&mut self, pid: Pid) -> Option<Exit> {
        // A traced grandchild goes on to its own parent, whose sum will include it. It must not be
        // counted twice.
        let mut is_own_child = pid == self.leader;
        if is_own_child {
            self.note_time(pid, 0);
        } else if own_cpu_us(pid).is_some()
            && let Some(process) = Process::read(pid)
        {
            self.note_time_of(&process);
            is_own_child = process.parent == process::getpid().as_raw_pid();
        }
        let mut status = 0;
        // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            (libc::wait4(pid.as_raw_pid(), &mut status, libc::__WALL, &mut usage) > 0)
                .then_some(usage)?
        };
        let times =
            [usage.ru_utime, usage.ru_stime].map(|t| (t.tv_sec * 1_000_000 + t.tv_usec) as u64);
        self.waited_us += if is_own_child { times.iter().sum() } else { 0 };
        self.peak_bytes = self.peak_bytes.max((usage.ru_maxrss as u64) << 10);
        let exit = if libc::WIFEXITED(status) {
            Exit::Code(libc::WEXITSTATUS(status))
        } else {
            Exit::Signal(libc::WTERMSIG(status))
        };
        if pid == self.leader {
            self.exit.get_or_insert(exit);
        }
        Some(exit)
    }
}

/// Looks at the next event without taking it.
fn next_event(flags: c_int) -> Event {
    let Some(event) = wait(libc::P_ALL, 0, libc::WEXITED | libc::WNOWAIT | flags) else {
        let has_children = io::Error::last_os_error().raw_os_error() != Some(libc::ECHILD);
        return if has_children { Event::NoneYet } else { Event::NoChildren };
    };
    // SAFETY: the kernel filled in a child's ID, or left it 0.
    match Pid::from_raw(unsafe { event.si_pid() }) {
        None => Event::NoneYet,
        Some(pid) if event.si_code == libc::CLD_TRAPPED => Event::Stopped(pid),
        Some(pid) => Event::Ended(pid),
    }
}

fn wait(kind: libc::idtype_t, id: i32, flags: c_int) -> Option<libc::siginfo_t> {
    // SAFETY: the structure is plain integers, and the pointer is to a live local.
    unsafe {
        let mut event: libc::siginfo_t = std::mem::zeroed();
        (libc::waitid(kind, id as libc::id_t, &mut event, flags | libc::__WALL) == 0)
            .then_some(event)
    }
}

/// The CPU time of all a process's threads, without its children. `None` if `pid` is only a thread.
fn own_cpu_us(pid: Pid) -> Option<u64> {
    let (mut clock, mut time) = (0, libc::timespec { tv_sec: 0, tv_nsec: 0 });
    // SAFETY: both pointers are to live locals.
    let has_clock = unsafe {
        libc::clock_getcpuclockid(pid.as_raw_pid(), &mut clock) == 0
            && libc::clock_gettime(clock, &mut time) == 0
    };
    has_clock.then(|| (time.tv_sec * 1_000_000 + time.tv_nsec / 1000) as u64)
}
