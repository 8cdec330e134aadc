//! Deciding the calls that a filter cannot decide alone.
//!
//! Each decision rests on numbers in registers, never on the caller's memory, which another thread
//! could change after we looked.
#![allow(unsafe_code)]

use libc::c_int;
use rustix::process::{self, Pid, Resource, Rlimit};

use super::calls::{Call, Request};
use super::processes::{self, MAX_TASKS, ProcessSnapshot};
use super::{FileEvent, file_events, tracer};

/// What the supervisor has learnt about a job.
#[derive(Default)]
pub struct Findings {
    pub refused_bytes: Option<u64>,
    /// The size of each piece of shared memory that it was given, in rising order.
    pub shared_requests: Vec<u64>,
    pub file_events: Vec<FileEvent>,
    pub said: Vec<u8>,
    pub has_forked: bool,
    pub is_traced: bool,
    /// Whether it sent a signal or set a timer, so that it may have killed itself.
    pub may_have_signalled: bool,
}

pub struct Supervisor {
    leader: Pid,
    memory_bytes: u64,
    /// At least the number of live threads and processes. They are counted anew when this reaches the cap.
    tasks: usize,
    pub findings: Findings,
}

impl Supervisor {
    pub fn new(leader: Pid, memory_bytes: u64, is_traced: bool) -> Self {
        Self {
            leader,
            memory_bytes,
            tasks: 1,
            findings: Findings { is_traced, ..Findings::default() },
        }
    }

    /// Lets the call go on, or gives the error that it fails with.
    pub fn decide(&mut self, Request { caller, number, arguments }: Request) -> Result<(), c_int> {
        match Call::of(number).ok_or(libc::ENOSYS)? {
            Call::Map if arguments[1] <= self.memory_bytes => self.share_memory(arguments[1]),
            Call::Map => self.refuse_memory(caller, arguments[1]),
            Call::Remap => self.refuse_memory(caller, arguments[2]),
            Call::Signal => {
                self.findings.may_have_signalled = true;
                self.signal(arguments[0] as i32)
            }
            Call::Timer => {
                self.findings.may_have_signalled = true;
                self.findings.is_traced |= tracer::follow(caller);
                Ok(())
            }
            Call::Clone if arguments[0] as c_int & libc::CLONE_THREAD != 0 => self.add_task(),
            Call::Open(at) => {
                self.note(file_events::opening(caller, arguments[at], arguments[at + 1] as i32))
            }
            Call::Write => {
                if arguments[0] == 1 {
                    file_events::add_written(&mut self.findings.said, caller, number, arguments);
                }
                self.note(file_events::writing(caller, arguments[0] as i32))
            }
            Call::Clone => self.fork(caller),
            #[cfg(target_arch = "x86_64")]
            Call::Fork => self.fork(caller),
        }
    }

    fn note(&mut self, event: Option<FileEvent>) -> Result<(), c_int> {
        const MAX_EVENTS: usize = 500;
        let events = &mut self.findings.file_events;
        if let Some(event) = event
            && events.len() < MAX_EVENTS
            && !events.contains(&event)
        {
            events.push(event);
        }
        Ok(())
    }

    fn share_memory(&mut self, bytes: u64) -> Result<(), c_int> {
        let requests = &mut self.findings.shared_requests;
        requests.insert(requests.partition_point(|&other| other <= bytes), bytes);
        Ok(())
    }

    fn fork(&mut self, caller: i32) -> Result<(), c_int> {
        self.findings.has_forked = true;
        self.findings.is_traced |= tracer::follow(caller);
        self.add_task()
    }

    fn refuse_memory(&mut self, caller: i32, bytes: u64) -> Result<(), c_int> {
        self.findings.refused_bytes = Some(bytes);
        // `malloc` tries `brk` next, and a filter cannot tell how much that asks for. An rlimit makes
        // it fail too.
        if let Some(caller) = Pid::from_raw(caller)
            && let Ok(held) = processes::data_bytes(caller)
        {
            let most = Some(held + self.memory_bytes);
            let _ = process::prlimit(
                Some(caller),
                Resource::Data,
                Rlimit { current: most, maximum: most },
            );
        }
        Err(libc::ENOMEM)
    }

    /// A job may signal only its own processes.
    fn signal(&self, target: i32) -> Result<(), c_int> {
        let is_own = match target {
            0 => true,
            ..0 => target == -self.leader.as_raw_pid(),
            // SAFETY: a plain query. Unlike rustix's, it copes with a kernel thread's group of 0.
            _ => (unsafe { libc::getpgid(target) }) == self.leader.as_raw_pid(),
        };
        if is_own { Ok(()) } else { Err(libc::EPERM) }
    }

    fn add_task(&mut self) -> Result<(), c_int> {
        if self.tasks >= MAX_TASKS
            && let Ok(snapshot) = ProcessSnapshot::take()
        {
            self.tasks = snapshot.tasks();
        }
        if self.tasks >= MAX_TASKS {
            return Err(libc::EAGAIN);
        }
        self.tasks += 1;
        Ok(())
    }
}
