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
    require!(
        wanted != "namespaces",
        "ROUTE_CONFINEMENT asks for namespaces",
        "ROUTE_CONFINEMENT 指定使用命名空间"
    );
    // SAFETY: with this flag the call reads no memory and creates nothing.
    let version =
        unsafe { libc::syscall(libc::SYS_landlock_create_ruleset, 0usize, 0usize, ASK_VERSION) };
    let error = io::Error::last_os_error();
    require!(
        version > 0,
        "this kernel has no Landlock, which needs Linux 5.13 with it enabled: {error}",
        "内核没有 Landlock（需要 Linux 5.13 并启用它）：{error}"
    );
    Ok(version)
}

/// Whether a seccomp listener works here. It is tried for real on a thread of its own, because
/// Linux 5.4 grants one and then rejects its replies.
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
        Some(libc::EBUSY) => anyhow!(message!(
            "another program already holds a seccomp listener on this session, and the kernel allows one. \
             WSL2 does so with mirrored networking: set networkingMode=nat in .wslconfig and run \
             `wsl --shutdown`. In a container, turn off its interception of system calls",
            "另一个程序已占用了本会话的 seccomp 监听，而内核只允许一个。WSL2 的镜像网络模式就会这样：请在 .wslconfig 中设置 networkingMode=nat，再运行 `wsl --shutdown`。在容器中，请关闭它对系统调用的拦截"
        )),
        _ => anyhow!(message!(
            "this kernel, or the container around us, allows no seccomp filter with a listener: {error}",
            "内核或所在的容器不允许带监听的 seccomp 过滤器：{error}"
        )),
    })
}

/// Whether programs can be watched, and given their whole memory limit.
pub fn measurement(memory_bytes: u64) -> Result<()> {
    ensure!(
        Path::new("/proc/thread-self/children").exists(),
        "cannot watch programs: /proc is missing, or the kernel lacks CONFIG_PROC_CHILDREN"
    );
    for (resource, flag) in [(Resource::Stack, 's'), (Resource::As, 'v'), (Resource::Data, 'd')] {
        require!(
            getrlimit(resource).maximum.is_none_or(|most| most > memory_bytes),
            "`ulimit -H{flag}` is below the problem's memory limit, so right programs would crash; \
             use a shell in which it was not lowered",
            "`ulimit -H{flag}` 低于题目的内存限制，正确的程序也会崩溃；请换一个没有调低它的终端"
        );
    }
    Ok(())
}
