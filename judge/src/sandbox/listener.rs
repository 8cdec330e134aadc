//! Receiving a job's supervised calls through a seccomp listener, and answering them.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};

use anyhow::{Context, Result};
use libc::{c_int, seccomp_notif, seccomp_notif_resp};

use super::calls::Request;

/// Answers one waiting call. A caller that has died meanwhile needs no answer.
pub fn answer(listener: &OwnedFd, decide: impl FnOnce(Request) -> Result<(), c_int>) -> Result<()> {
    let listener = listener.as_raw_fd();
    // SAFETY: the structure is plain integers, and the kernel wants it zeroed.
    let mut call: seccomp_notif = unsafe { std::mem::zeroed() };
    // SAFETY: this request writes exactly one such structure.
    if unsafe { libc::ioctl(listener, libc::SECCOMP_IOCTL_NOTIF_RECV, &mut call) } != 0 {
        return unless_gone().context("the kernel does not pass on a call");
    }
    let request =
        Request { caller: call.pid as i32, number: call.data.nr.into(), arguments: call.data.args };
    let (error, flags) = match decide(request) {
        Ok(()) => (0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32),
        Err(errno) => (-errno, 0),
    };
    let mut reply = seccomp_notif_resp { id: call.id, val: 0, error, flags };
    // SAFETY: this request reads exactly one such structure.
    if unsafe { libc::ioctl(listener, libc::SECCOMP_IOCTL_NOTIF_SEND, &mut reply) } != 0 {
        return unless_gone()
            .context("the kernel rejects a listener's reply, as it does before Linux 5.5");
    }
    Ok(())
}

fn unless_gone() -> io::Result<()> {
    let error = io::Error::last_os_error();
    if error.raw_os_error() == Some(libc::ENOENT) { Ok(()) } else { Err(error) }
}
