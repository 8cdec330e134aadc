//! Isolation by Landlock, which lets any user restrict a process's files from Linux 5.13 on.

use anyhow::{Context, Result, ensure};
use landlock::{
    ABI, Access as _, AccessFs, BitFlags, PathBeneath, PathFd, Ruleset, RulesetAttr,
    RulesetCreatedAttr, RulesetStatus, make_bitflags,
};

use super::paths::{self, Access};
use super::{Job, Purpose, Role};

const READ: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | ReadDir | Execute});
const REWRITE: BitFlags<AccessFs> = make_bitflags!(AccessFs::{ReadFile | WriteFile | Truncate});
/// Only plain files may be made. A link, a pipe or a socket could mislead or block the judge when it
/// reads the output.
const WORK: BitFlags<AccessFs> =
    make_bitflags!(AccessFs::{ReadFile | WriteFile | Truncate | ReadDir | MakeReg | RemoveFile});
/// A compiler may also make folders.
const NEST: BitFlags<AccessFs> = make_bitflags!(AccessFs::{MakeDir | RemoveDir | Refer});

/// The system's paths, opened once for all of a warden's jobs.
pub struct SystemPaths(Vec<(PathFd, Access)>);

impl SystemPaths {
    pub fn open() -> Self {
        Self(
            paths::of_every_job()
                .filter_map(|(path, access)| Some((PathFd::new(path).ok()?, access)))
                .collect(),
        )
    }

    /// Confines the calling process. What an older Landlock cannot forbid, the seccomp filter does.
    pub fn enclose(&self, job: &Job) -> Result<()> {
        let rights = |access: Access| match access {
            Access::Read => READ,
            Access::Rewrite => REWRITE,
            Access::Work if job.role == Role::Compiler => WORK | NEST,
            Access::Work => WORK,
        };
        let mut ruleset =
            Ruleset::default().handle_access(AccessFs::from_all(ABI::V3))?.create()?;
        for (path, access) in &self.0 {
            ruleset = ruleset.add_rule(PathBeneath::new(path, rights(*access)))?;
        }
        let sees_itself = matches!(job.purpose, Purpose::Sanitizing { .. });
        let own_process = sees_itself.then_some(("/proc/self".as_ref(), Access::Read));
        for (path, access) in paths::of(job).chain(own_process) {
            let opened =
                PathFd::new(path).with_context(|| format!("cannot open {}", path.display()))?;
            ruleset = ruleset.add_rule(PathBeneath::new(opened, rights(access)))?;
        }
        ensure!(ruleset.restrict_self()?.ruleset != RulesetStatus::NotEnforced, "it is off");
        Ok(())
    }
}
