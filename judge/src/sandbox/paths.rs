//! The files that a job may touch, as a Landlock ruleset.

use std::path::Path;

use anyhow::{Context, Result};
use landlock::{
    ABI, Access, AccessFs, BitFlags, PathBeneath, PathFd, Ruleset, RulesetAttr, RulesetCreated,
    RulesetCreatedAttr, make_bitflags,
};

use super::{Job, Role};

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
    "/etc/ld.so.cache",
    "/dev/random",
    "/dev/urandom",
    "/dev/zero",
];

const READ: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | ReadDir | Execute});
const REWRITE: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | WriteFile | Truncate});
/// Plain files only: no link, pipe or socket can be left for the judge to trip on.
const WORK: BitFlags<AccessFs> =
    make_bitflags!(AccessFs::{ReadFile | WriteFile | Truncate | ReadDir | MakeReg | RemoveFile});
const NEST: BitFlags<AccessFs> = make_bitflags!(AccessFs::{MakeDir | RemoveDir | Refer});

/// What every job may read.
pub fn system_paths() -> impl Iterator<Item = &'static Path> {
    SYSTEM.iter().map(Path::new)
}

/// Whether every job may read this file, once its links are followed.
pub fn is_system_path(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|real| system_paths().any(|system| real.starts_with(system)))
}

/// The system's paths, opened once for all of a warden's jobs.
pub struct SystemPaths(Vec<(PathFd, BitFlags<AccessFs>)>);

impl SystemPaths {
    pub fn open() -> Self {
        let wanted =
            system_paths().map(|path| (path, READ)).chain([(Path::new("/dev/null"), REWRITE)]);
        Self(wanted.filter_map(|(path, access)| Some((PathFd::new(path).ok()?, access))).collect())
    }

    /// Rights that an older Landlock lacks are closed by the seccomp filter instead.
    pub fn ruleset(&self, job: &Job) -> Result<RulesetCreated> {
        let mut ruleset =
            Ruleset::default().handle_access(AccessFs::from_all(ABI::V3))?.create()?;
        for (path, access) in &self.0 {
            ruleset = ruleset.add_rule(PathBeneath::new(path, *access))?;
        }
        let in_folder = if job.role == Role::Compiler { WORK | NEST } else { WORK };
        // The streams have rules so that `/dev/stdin` and `/dev/stdout` can be reopened.
        let readable = job.readable.iter().chain(&job.stdin).map(|path| (path, READ));
        let writable =
            job.stdout.iter().map(|path| (path, REWRITE)).chain([(&job.folder, in_folder)]);
        for (path, access) in readable.chain(writable) {
            let opened =
                PathFd::new(path).with_context(|| format!("cannot open {}", path.display()))?;
            ruleset = ruleset.add_rule(PathBeneath::new(opened, access))?;
        }
        Ok(ruleset)
    }
}

/// Adds the calling process's own folder in `/proc`, which exists only once it is forked.
pub fn with_own_process(ruleset: RulesetCreated) -> Result<RulesetCreated> {
    Ok(ruleset.add_rule(PathBeneath::new(PathFd::new("/proc/self")?, READ))?)
}
