//! Deciding the calls that a filter cannot decide alone.
//!
//! Each decision rests on numbers in registers, never on the caller's memory, which another thread
//! could change after we looked.
#![allow(unsafe_code)]

use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};

use libc::{c_int, c_long, seccomp_notif, seccomp_notif_resp};
use rustix::process::{self, Pid, Resource, Rlimit};

use super::processes::{self, Census, MOST_TASKS};

pub struct Supervisor {
    listener: OwnedFd,
    leader: Pid,
    memory_bytes: u64,
    /// No fewer than the live threads and processes; recounted when it reaches the cap.
    tasks: usize,
    pub refused_bytes: Option<u64>,
}

impl Supervisor {
    pub fn new(listener: OwnedFd, leader: Pid, memory_bytes: u64) -> Self {
        Self { listener, leader, memory_bytes, tasks: 1, refused_bytes: None }
    }

    pub fn listener(&self) -> BorrowedFd<'_> {
        self.listener.as_fd()
    }

    /// Answers one waiting call. A caller that has died meanwhile needs no answer.
    pub fn answer(&mut self) {
        let listener = self.listener.as_raw_fd();
        // SAFETY: the structure is plain integers, the kernel wants it zeroed, and this request
        // writes exactly one.
        let call = unsafe {
            let mut call: seccomp_notif = std::mem::zeroed();
            if libc::ioctl(listener, libc::SECCOMP_IOCTL_NOTIF_RECV, &mut call) != 0 {
                return;
            }
            call
        };
        let (error, flags) = match self.decide(&call) {
            Ok(()) => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
            Err(errno) => (-errno, 0),
        };
        let mut reply = seccomp_notif_resp { id: call.id, val: 0, error, flags };
        // SAFETY: this request reads exactly one such structure.
        unsafe { libc::ioctl(listener, libc::SECCOMP_IOCTL_NOTIF_SEND, &mut reply) };
    }

    fn decide(&mut self, call: &seccomp_notif) -> Result<(), c_int> {
        let arguments = call.data.args;
        match c_long::from(call.data.nr) {
            libc::SYS_mmap => self.refuse_memory(call.pid, arguments[1]),
            libc::SYS_mremap => self.refuse_memory(call.pid, arguments[2]),
            libc::SYS_kill | libc::SYS_tkill | libc::SYS_tgkill => self.signal(arguments[0] as i32),
            _ => self.fork(),
        }
    }

    fn refuse_memory(&mut self, caller: u32, bytes: u64) -> Result<(), c_int> {
        self.refused_bytes = Some(bytes);
        // `malloc` tries `brk` next, and no filter can tell how much that asks for.
        if let Some(caller) = Pid::from_raw(caller as i32) {
            let most = Some(processes::data_bytes(caller) + self.memory_bytes);
            let _ = process::prlimit(
                Some(caller),
                Resource::Data,
                Rlimit { current: most, maximum: most },
            );
        }
        Err(libc::ENOMEM)
    }

    fn signal(&self, target: i32) -> Result<(), c_int> {
        let is_own = match target {
            0 => true,
            ..0 => target == -self.leader.as_raw_pid(),
            // SAFETY: a plain query. Unlike rustix's, it copes with a kernel thread's group of 0.
            _ => (unsafe { libc::getpgid(target) }) == self.leader.as_raw_pid(),
        };
        if is_own { Ok(()) } else { Err(libc::EPERM) }
    }

    fn fork(&mut self) -> Result<(), c_int> {
        if self.tasks >= MOST_TASKS {
            self.tasks = Census::take().tasks();
        }
        if self.tasks >= MOST_TASKS {
            return Err(libc::EAGAIN);
        }
        self.tasks += 1;
        Ok(())
    }
}
