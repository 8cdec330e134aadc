//! Forking a warden.
#![allow(unsafe_code)]

use std::io;

use rustix::process::Pid;

/// Returns the child's ID to the parent, and `None` to the child. Only a warden may call it.
pub fn fork() -> io::Result<Option<Pid>> {
    // SAFETY: a warden has one thread, so no lock is held across the fork and the child may even
    // allocate.
    match unsafe { libc::fork() } {
        ..0 => Err(io::Error::last_os_error()),
        child => Ok(Pid::from_raw(child)),
    }
}
