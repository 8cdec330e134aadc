//! Noting which files a job tries. This reads the job's memory, so nothing may be decided by it.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::FileEvent;
use super::paths::system_paths;

const LONGEST_NAME: usize = 256;

/// `None` for what a runtime opens for itself.
pub fn opening(caller: i32, name_address: u64, flags: i32) -> Option<FileEvent> {
    let mut bytes = [0; LONGEST_NAME];
    let length =
        File::open(format!("/proc/{caller}/mem")).ok()?.read_at(&mut bytes, name_address).ok()?;
    let name = bytes[..length].split(|&byte| byte == 0).next()?;
    let name = crate::text::decode_name(std::os::unix::ffi::OsStrExt::from_bytes(name));
    let is_systems = ["/proc", "/sys", "/etc", "/dev", "/usr"]
        .map(Path::new)
        .into_iter()
        .chain(system_paths())
        .any(|system| Path::new(&name).starts_with(system));
    (!is_systems && flags & libc::O_DIRECTORY == 0).then(|| FileEvent::Opened {
        existed: Path::new(&format!("/proc/{caller}/cwd")).join(&name).exists(),
        to_write: flags & libc::O_ACCMODE == libc::O_WRONLY || flags & libc::O_CREAT != 0,
        name,
    })
}

pub fn writing(caller: i32, descriptor: i32) -> Option<FileEvent> {
    let is_closed = std::fs::read_link(format!("/proc/{caller}/fd/{descriptor}"))
        .is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound);
    is_closed.then_some(FileEvent::WroteToClosedStdout)
}
