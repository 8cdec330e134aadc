//! The system calls that the filter hands to the supervisor.

use libc::c_long;

#[derive(Clone, Copy)]
pub enum Call {
    /// `mmap`, for shared memory or for more than the memory limit.
    Map,
    Remap,
    Signal,
    /// A timer will send a signal later.
    Timer,
    Clone,
    /// The file's name is in the argument at this index, and the flags are in the next.
    Open(usize),
    Write,
    #[cfg(target_arch = "x86_64")]
    Fork,
}

impl Call {
    pub fn of(number: c_long) -> Option<Self> {
        Some(match number {
            libc::SYS_mmap => Self::Map,
            libc::SYS_mremap => Self::Remap,
            libc::SYS_kill | libc::SYS_tkill | libc::SYS_tgkill => Self::Signal,
            libc::SYS_setitimer | libc::SYS_timer_create => Self::Timer,
            libc::SYS_clone => Self::Clone,
            libc::SYS_openat => Self::Open(1),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_open => Self::Open(0),
            libc::SYS_write | libc::SYS_writev => Self::Write,
            #[cfg(target_arch = "x86_64")]
            libc::SYS_alarm => Self::Timer,
            #[cfg(target_arch = "x86_64")]
            libc::SYS_fork | libc::SYS_vfork => Self::Fork,
            _ => return None,
        })
    }
}

/// One such call, waiting to be decided.
pub struct Request {
    pub caller: i32,
    pub number: c_long,
    pub arguments: [u64; 6],
}
