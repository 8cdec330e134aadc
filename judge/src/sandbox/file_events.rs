//! Noting which files a job tries to open, for `--explain`.
//!
//! The names are read from the job's memory, which another of its threads could change meanwhile. So
//! nothing about confinement may depend on them.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::FileEvent;
use super::paths::system_paths;

const LONGEST_NAME: usize = 256;

/// The event for a call of `open`. It is `None` for the system's files, which a runtime opens for itself.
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

/// The event for a write to a standard output that has been closed.
pub fn writing(caller: i32, descriptor: i32) -> Option<FileEvent> {
    let is_closed = std::fs::read_link(format!("/proc/{caller}/fd/{descriptor}"))
        .is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound);
    is_closed.then_some(FileEvent::WroteToClosedStdout)
}

/// Adds the bytes of a `write` or a `writev` to `said`, and keeps only the end of that.
pub fn add_written(
    said: &mut Vec<u8>,
    caller: i32,
    call: libc::c_long,
    [_, address, count, ..]: [u64; 6],
) {
    const KEPT_BYTES: u64 = 2 << 10;
    let Ok(memory) = File::open(format!("/proc/{caller}/mem")) else { return };
    let word = |address: u64| {
        let mut bytes = [0; 8];
        memory.read_exact_at(&mut bytes, address).map_or(0, |()| u64::from_ne_bytes(bytes))
    };
    // `writev` takes a list of pieces, each an address and a length.
    let piece = |at: u64| [0, 8].map(|offset| word(address.wrapping_add(16 * at + offset)));
    let pieces = if call == libc::SYS_writev {
        (0..count.min(8)).map(piece).collect()
    } else {
        vec![[address, count]]
    };
    for [start, length] in pieces {
        let mut bytes = vec![0; length.min(KEPT_BYTES) as usize];
        let end = start.wrapping_add(length - bytes.len() as u64);
        said.extend(memory.read_exact_at(&mut bytes, end).map_or(Vec::new(), |()| bytes));
    }
    said.drain(..said.len().saturating_sub(KEPT_BYTES as usize));
}
