//! The system calls that a job may make. Whatever is not listed fails with an error.
//!
//! Left out on purpose: sockets, tracing, `chmod` and other changes of metadata (Landlock does not
//! cover them), `truncate` by name (nor does its first version), `setsid` and `setpgid` (so one
//! signal ends the whole job), memory that no resident set shows (`memfd_create`, System V), and
//! passing descriptors (`sendmsg`), which would hide a deleted file in a socket.

use std::collections::BTreeMap;

use libc::*;

use super::bpf::Rule::{self, Allow, AskSupervisor, Fail};
use super::bpf::{Filter, Test};
use super::job::Supervision;
use super::{Job, Purpose, Role};

#[rustfmt::skip]
const HARMLESS: &[c_long] = &[
    // Open files.
    SYS_read, SYS_readv, SYS_pread64, SYS_preadv, SYS_write, SYS_writev, SYS_pwrite64, SYS_pwritev,
    SYS_lseek, SYS_close, SYS_close_range, SYS_dup, SYS_dup3, SYS_pipe2, SYS_fstat, SYS_fstatfs,
    SYS_ftruncate, SYS_fsync, SYS_fdatasync, SYS_flock, SYS_getdents64, SYS_fchdir,
    SYS_sendto, SYS_recvfrom, SYS_recvmsg,
    SYS_ppoll, SYS_pselect6, SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_pwait, SYS_eventfd2,
    // Paths, which the isolation decides.
    SYS_newfstatat, SYS_statx, SYS_statfs, SYS_faccessat, SYS_faccessat2, SYS_readlinkat, SYS_getcwd,
    SYS_chdir, SYS_unlinkat, SYS_renameat, SYS_renameat2, SYS_linkat, SYS_umask, SYS_execve,
    // Its own memory, threads, children and signals.
    SYS_brk, SYS_munmap, SYS_mprotect, SYS_madvise, SYS_msync, SYS_mincore, SYS_membarrier,
    SYS_futex, SYS_set_robust_list, SYS_set_tid_address, SYS_rseq, SYS_sched_yield,
    SYS_exit, SYS_exit_group, SYS_wait4, SYS_waitid, SYS_restart_syscall,
    SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigpending, SYS_rt_sigsuspend,
    SYS_rt_sigtimedwait, SYS_sigaltstack, SYS_getrlimit,
    // Time and plain facts.
    SYS_clock_gettime, SYS_clock_getres, SYS_clock_nanosleep, SYS_nanosleep, SYS_gettimeofday,
    SYS_getitimer, SYS_timer_settime, SYS_timer_gettime,
    SYS_timer_delete, SYS_times, SYS_getrusage, SYS_getrandom, SYS_uname, SYS_sysinfo, SYS_getcpu,
    SYS_sched_getaffinity, SYS_getpid, SYS_getppid, SYS_gettid, SYS_getpgid, SYS_getsid, SYS_getuid,
    SYS_geteuid, SYS_getgid, SYS_getegid, SYS_getresuid, SYS_getresgid, SYS_getgroups,
];

#[cfg(target_arch = "x86_64")]
#[rustfmt::skip]
const HARMLESS_LEGACY: &[c_long] = &[
    SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_getdents, SYS_creat, SYS_rmdir,
    SYS_unlink, SYS_rename, SYS_link, SYS_dup2, SYS_pipe, SYS_poll, SYS_select, SYS_epoll_wait,
    SYS_arch_prctl, SYS_time, SYS_pause, SYS_getpgrp,
];

/// C libraries fall back from calls this new only when told that the kernel lacks them.
const FIRST_RECENT_CALL: c_long = 424;

/// All that a filter depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct Terms {
    is_confined: bool,
    supervision: Supervision,
    role: Role,
    purpose: Purpose,
    memory_bytes: u64,
    /// The descriptor on which the filter's listener is handed over.
    to_warden: c_int,
}

impl Terms {
    pub fn of(job: &Job, supervision: Supervision, to_warden: c_int) -> Self {
        let Job { confinement, role, purpose, .. } = *job;
        let is_confined = confinement.isolation.is_some();
        Self {
            is_confined,
            supervision,
            role,
            purpose,
            memory_bytes: job.quota.memory_bytes,
            to_warden,
        }
    }
}

/// The filter for a job. An unconfined job gets only the rules that measure it.
pub fn filter(terms: Terms, can_restart_calls: bool) -> Filter {
    let Terms { is_confined, supervision, role, purpose, memory_bytes, to_warden } = terms;
    // A signal cannot interrupt a call that waits for a tracer.
    let can_restart_calls = can_restart_calls || supervision == Supervision::Tracing;
    let fork = if role == Role::Script && !can_restart_calls { Allow } else { AskSupervisor };
    let mut rules = allocation_rules(memory_bytes);
    rules.extend([(SYS_setitimer, AskSupervisor), (SYS_timer_create, AskSupervisor)]);
    // A filter cannot see the flags of `clone3`, and C libraries fall back from it.
    rules.extend([(SYS_clone, fork.clone()), (SYS_clone3, Fail(ENOSYS))]);
    #[cfg(target_arch = "x86_64")]
    rules.extend([(SYS_alarm, AskSupervisor), (SYS_fork, fork.clone()), (SYS_vfork, fork.clone())]);
    let opening = if purpose == Purpose::WatchingFiles { AskSupervisor } else { Allow };
    let mut watched = Vec::new();
    if purpose == Purpose::WatchingFiles {
        // Standard output is descriptor 1, or -1 after `fclose`.
        let writing = Rule::when(0, Test::OneOf(vec![1, u32::MAX]), AskSupervisor, Allow);
        watched = vec![(SYS_write, writing.clone()), (SYS_writev, writing)];
    }
    if !is_confined {
        rules.insert(SYS_openat, opening);
        rules.extend(watched);
        return Filter::new(&rules, |_| Allow, &Allow, supervision);
    }
    rules.extend(HARMLESS.iter().map(|&call| (call, Allow)));
    rules.extend(guarded_rules(fork, opening, to_warden));
    rules.extend(watched);
    let nesting = if role == Role::Compiler { Allow } else { Fail(EACCES) };
    #[cfg(target_arch = "x86_64")]
    rules.insert(SYS_mkdir, nesting.clone());
    rules.insert(SYS_mkdirat, nesting);
    let unlisted = |call: c_long| Fail(if call < FIRST_RECENT_CALL { EPERM } else { ENOSYS });
    Filter::new(&rules, unlisted, &Fail(ENOSYS), supervision)
}

/// Sends two kinds of `mmap` to the supervisor: shared memory, which it notes, and one request for
/// more than the whole limit, which it refuses so that the crash can be called MLE.
///
/// Runtimes reserve far more than the limit for heaps and thread stacks, but not as plain writable
/// memory, so those requests pass. The arguments are: 1 length, 2 protection, 3 flags.
fn allocation_rules(limit: u64) -> BTreeMap<c_long, Rule> {
    // A growing array multiplies its capacity in place, and touches only what it holds.
    const GROWTH: u64 = 4;
    let is_reservation = Test::AnyBit((MAP_STACK | MAP_NORESERVE) as u32);
    let unless_reserved = Rule::when(3, is_reservation, Allow, AskSupervisor);
    let if_writable = Rule::when(2, Test::AnyBit(PROT_WRITE as u32), unless_reserved, Allow);
    let private = Rule::when(1, Test::Above(limit), if_writable, Allow);
    let anonymous = Rule::when(3, Test::AnyBit(MAP_SHARED as u32), AskSupervisor, private.clone());
    BTreeMap::from([
        (SYS_mmap, Rule::when(3, Test::AnyBit(MAP_ANONYMOUS as u32), anonymous, private)),
        (SYS_mremap, Rule::when(2, Test::Above(GROWTH * limit), AskSupervisor, Allow)),
    ])
}

/// The calls that are allowed only with certain arguments.
fn guarded_rules(fork: Rule, opening: Rule, to_warden: c_int) -> Vec<(c_long, Rule)> {
    let only = |argument: u32, values: &[c_int], errno: c_int| -> Rule {
        let values = values.iter().map(|&value| value as u32).collect();
        Rule::when(argument, Test::OneOf(values), Allow, Fail(errno))
    };
    // Before its third version, Landlock lets a read-only open truncate a file.
    let open = |flags: u32| -> Rule {
        let writes =
            Rule::when(flags, Test::AnyBit(O_WRONLY as u32), opening.clone(), Fail(EACCES));
        let if_also_read =
            Rule::when(flags, Test::AnyBit(O_WRONLY as u32), Fail(EACCES), opening.clone());
        let truncating = Rule::when(flags, Test::AnyBit(O_RDWR as u32), if_also_read, writes);
        Rule::when(flags, Test::AnyBit(O_TRUNC as u32), truncating, opening.clone())
    };
    let namespaces = CLONE_NEWNS | CLONE_NEWCGROUP | CLONE_NEWUTS | CLONE_NEWIPC | CLONE_NEWUSER;
    let escapes = Test::AnyBit(
        (namespaces | CLONE_NEWPID | CLONE_NEWNET | CLONE_PARENT | CLONE_UNTRACED) as u32,
    );
    // A thread with descriptors of its own could hide a deleted file.
    let thread = Rule::when(0, Test::AnyBit(CLONE_FILES as u32), fork.clone(), Fail(EPERM));
    let clone = Rule::when(0, Test::AnyBit(CLONE_THREAD as u32), thread, fork);
    // A lower core limit would send a dump to the system's handler, and a lower one on time would
    // look like a kill from outside.
    let set_limit = |resource: u32| {
        let fixed = [RLIMIT_CORE, RLIMIT_CPU].into_iter().map(|limit| limit as _).collect();
        Rule::when(resource, Test::OneOf(fixed), Fail(EPERM), Allow)
    };
    let own_limit = Rule::when(2, Test::Above(0), set_limit(1), Allow);
    let queries =
        [TCGETS, TIOCGWINSZ, FIONREAD, FIONBIO, FIOCLEX, FIONCLEX].map(|code| code as c_int);
    // Not F_SETOWN or F_SETLEASE, which signal or stall other processes.
    let controls =
        [F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_GETLK, F_SETLK, F_SETLKW];
    // Only connected pairs: a datagram socket (types 2 and 3) could still send to any address.
    let connected =
        Rule::when(1, Test::AnyBit(SOCK_DGRAM as u32), Fail(EPERM), only(0, &[AF_UNIX], EPERM));

    let mut rules = vec![
        (SYS_openat, open(2)),
        (SYS_clone, Rule::when(0, escapes, Fail(EPERM), clone)),
        (SYS_sendmsg, only(0, &[to_warden], EPERM)),
        (SYS_setrlimit, set_limit(0)),
        (SYS_kill, AskSupervisor),
        (SYS_tkill, AskSupervisor),
        (SYS_tgkill, AskSupervisor),
        (SYS_ioctl, only(1, &queries, ENOTTY)),
        (SYS_fcntl, only(1, &controls, EINVAL)),
        (SYS_prctl, only(0, &[PR_SET_NAME, PR_GET_NAME], EINVAL)),
        (SYS_prlimit64, Rule::when(0, Test::OneOf(vec![0]), own_limit, Fail(EPERM))),
        (SYS_socketpair, connected),
    ];
    #[cfg(target_arch = "x86_64")]
    {
        rules.extend(HARMLESS_LEGACY.iter().map(|&call| (call, Allow)));
        rules.push((SYS_open, open(1)));
    }
    rules
}
