//! What this machine offers for confinement and measurement.
#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::mpsc;

use anyhow::{Context, Result, anyhow, ensure};
use rustix::process::{Resource, getrlimit};

use super::bpf::{Filter, Rule};
use super::job::Supervision;

/// The kernel's Landlock version.
pub fn landlock() -> Result<i64> {
    const ASK_VERSION: u32 = 1;
    let wanted = std::env::var("ROUTE_CONFINEMENT").unwrap_or_default();
    ensure!(wanted != "namespaces", "ROUTE_CONFINEMENT asks for namespaces");
    // SAFETY: with this flag the call reads no memory and creates nothing.
    let version =
        unsafe { libc::syscall(libc::SYS_landlock_create_ruleset, 0usize, 0usize, ASK_VERSION) };
    let error = io::Error::last_os_error();
    ensure!(
        version > 0,
        "this kernel has no Landlock, which needs Linux 5.13 with it enabled: {error}"
    );
    Ok(version)
}

/// Tries a listener on a thread that ends with it. Linux 5.4 grants one, but rejects its replies.
pub fn listener() -> Result<()> {
    let (sender, receiver) = mpsc::channel();
    let caller = std::thread::spawn(move || {
        let rules = BTreeMap::from([(libc::SYS_getppid, Rule::AskSupervisor)]);
        let filter = Filter::new(&rules, |_| Rule::Allow, &Rule::Allow, Supervision::Listener);
        let _ = rustix::thread::set_no_new_privs(true);
        let _ = sender.send(filter.install());
        // SAFETY: a plain query. It fails once the listener is closed, which rustix does not expect.
        unsafe { libc::getppid() };
    });
    let outcome = granted(receiver.recv()?).and_then(|granted| {
        super::listener::answer(&granted.context("no listener was granted")?, |_| Ok(()))
    });
    let _ = caller.join();
    outcome
}

fn granted<T>(outcome: io::Result<T>) -> Result<T> {
    outcome.map_err(|error| match error.raw_os_error() {
        Some(libc::EBUSY) => anyhow!(
            "another program already holds a seccomp listener on this session, and the kernel allows one. \
             WSL2 does so with mirrored networking: set networkingMode=nat in .wslconfig and run \
             `wsl --shutdown`. In a container, turn off its interception of system calls"
        ),
        _ => anyhow!("this kernel, or the container around us, allows no seccomp filter with a listener: {error}"),
    })
}

/// Whether programs can be watched, and given their whole memory limit.
pub fn measurement(memory_bytes: u64) -> Result<()> {
    ensure!(
        Path::new("/proc/thread-self/children").exists(),
        "cannot watch programs: /proc is missing, or the kernel lacks CONFIG_PROC_CHILDREN"
    );
    for (resource, flag) in [(Resource::Stack, 's'), (Resource::As, 'v'), (Resource::Data, 'd')] {
        ensure!(
            getrlimit(resource).maximum.is_none_or(|most| most > memory_bytes),
            "`ulimit -H{flag}` is below the problem's memory limit, so right programs would crash; \
             use a shell in which it was not lowered"
        );
    }
    Ok(())
}
