//! The files that a job may touch, under either kind of isolation.

use std::path::Path;

use super::Job;

/// Not all of `/usr`: people keep their own work in `/usr/src` and `/usr/local`.
const SYSTEM: &[&str] = &[
    "/bin",
    "/lib",
    "/lib64",
    "/usr/bin",
    "/usr/include",
    "/usr/lib",
    "/usr/lib64",
    "/usr/libexec",
    "/usr/local/bin",
    "/usr/local/include",
    "/usr/local/lib",
    "/etc/alternatives",
    "/etc/ld.so.cache",
    "/dev/random",
    "/dev/urandom",
    "/dev/zero",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    /// Read and write one file that exists already.
    Rewrite,
    /// Make, change and remove files, but run none.
    Work,
}

/// What every job may read.
pub fn system_paths<'a>() -> impl Iterator<Item = &'a Path> {
    SYSTEM.iter().map(Path::new)
}

/// Whether every job may read this file, once its links are followed.
pub fn is_system_path(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| system_paths().any(|system| real.starts_with(system)))
}

/// The paths that all jobs share. Some may not exist on this system.
pub fn of_every_job<'a>() -> impl Iterator<Item = (&'a Path, Access)> {
    system_paths()
        .map(|path| (path, Access::Read))
        .chain([(Path::new("/dev/null"), Access::Rewrite)])
}

/// One job's own paths. They include its streams, so that it can reopen `/dev/stdin` and `/dev/stdout`.
pub fn of(job: &Job) -> impl Iterator<Item = (&Path, Access)> {
    let readable = job.readable.iter().chain(&job.stdin).map(|path| (path.as_path(), Access::Read));
    let output = job.stdout.iter().map(|path| (path.as_path(), Access::Rewrite));
    readable.chain(output).chain([(job.folder.as_path(), Access::Work)])
}
