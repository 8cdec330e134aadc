//! Isolation by namespaces, for kernels without Landlock. It needs nothing newer than Linux 5.4.
//!
//! A warden becomes the first process of new user, PID, network and IPC namespaces. Each job then
//! gets a mount namespace whose root holds only what it may touch.
#![allow(unsafe_code)]

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, symlink};
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustix::fs::{StatVfsMountFlags, statvfs};
use rustix::io::Errno;
use rustix::mount::{self, MountFlags, MountPropagationFlags, UnmountFlags};
use rustix::process::{self, Pid, Signal};
use rustix::thread::{UnshareFlags, unshare_unsafe};

use super::Job;
use super::fork::fork;
use super::paths::{self, Access};

/// Forks, and returns the child's ID to the parent. The child is in the namespaces.
pub fn enter() -> Result<Option<Pid>> {
    let (user, group) = (process::geteuid().as_raw(), process::getegid().as_raw());
    let kinds =
        UnshareFlags::NEWUSER | UnshareFlags::NEWPID | UnshareFlags::NEWNET | UnshareFlags::NEWIPC;
    // SAFETY: the table of descriptors is not among them.
    unsafe { unshare_unsafe(kinds) }.context("no user namespace is granted")?;
    let maps = [
        ("setgroups", "deny".to_owned()),
        ("uid_map", format!("{user} {user} 1")),
        ("gid_map", format!("{group} {group} 1")),
    ];
    for (file, text) in maps {
        fs::write(format!("/proc/self/{file}"), text)
            .with_context(|| format!("cannot write {file}"))?;
    }
    if let Some(child) = fork()? {
        return Ok(Some(child));
    }
    process::set_parent_process_death_signal(Some(Signal::KILL))?;
    own_mounts()?;
    let flags = MountFlags::NOSUID | MountFlags::NODEV | MountFlags::NOEXEC;
    mount::mount("proc", "/proc", "proc", flags, None).context("cannot mount /proc")?;
    Ok(None)
}

fn own_mounts() -> Result<()> {
    // SAFETY: the table of descriptors stays as it is.
    unsafe { unshare_unsafe(UnshareFlags::NEWNS) }.context("no mount namespace is granted")?;
    mount::mount_change("/", MountPropagationFlags::PRIVATE | MountPropagationFlags::REC)
        .context("cannot make mounts private")
}

/// Confines the calling process. `root` is an empty folder to build on.
pub fn enclose(job: &Job, root: &Path) -> Result<()> {
    own_mounts()?;
    let mut view = View { root, mounts: mount_points()?, shown: Vec::new() };
    mount::mount("view", root, "tmpfs", MountFlags::NOSUID, c"mode=111")
        .context("cannot mount a root")?;
    // Runtimes find their own files through `/proc`, which shows only the job.
    let system = paths::of_every_job().chain([(Path::new("/proc"), Access::Read)]);
    let command = job.command.first().map(|tool| (Path::new(tool), Access::Read));
    for (path, access) in
        system.filter(|(path, _)| path.exists()).chain(paths::of(job)).chain(command)
    {
        view.show(path, access).with_context(|| format!("cannot show {}", path.display()))?;
    }
    // Through the warden's entry, a job could read the mounts of the whole system.
    mount::mount("hidden", root.join("proc/1"), "tmpfs", MountFlags::RDONLY, c"mode=0")
        .context("cannot hide the warden")?;
    for (name, target) in [("fd", ""), ("stdin", "/0"), ("stdout", "/1"), ("stderr", "/2")] {
        symlink(format!("/proc/self/fd{target}"), root.join("dev").join(name))?;
    }
    restrict(root, MountFlags::RDONLY)?;
    process::chdir(root)?;
    process::pivot_root(".", ".").context("cannot change the root")?;
    mount::unmount(".", UnmountFlags::DETACH).context("cannot let go of the old root")?;
    Ok(process::chdir(&job.folder)?)
}

/// The root that a job will see, while it is being built.
struct View<'a> {
    root: &'a Path,
    /// The mount points of the whole system.
    mounts: Vec<PathBuf>,
    shown: Vec<PathBuf>,
}

impl View<'_> {
    /// Mounts a file or a folder at its own path in the view.
    fn show(&mut self, path: &Path, access: Access) -> Result<()> {
        let real = self.follow(path, 0)?;
        if self.is_shown(&real) {
            return Ok(());
        }
        let place = self.place_for(&real)?;
        if real.is_dir() { make_folder(&place) } else { fs::write(&place, "") }?;
        mount::mount_bind_recursive(&real, &place)?;
        let flags = match access {
            Access::Read => MountFlags::RDONLY,
            Access::Rewrite | Access::Work => MountFlags::NOEXEC,
        };
        restrict(&place, flags)?;
        for inner in self.mounts.iter().filter_map(|mount| mount.strip_prefix(&real).ok()) {
            // Another mount may cover it, and then nobody can reach it.
            match restrict(&place.join(inner), flags) {
                Err(Errno::INVAL | Errno::NOENT | Errno::NOTDIR | Errno::ACCESS) => {}
                outcome => outcome?,
            }
        }
        self.shown.push(real);
        Ok(())
    }

    /// The real path, with each link on the way made again in the view.
    fn follow(&self, path: &Path, links: usize) -> Result<PathBuf> {
        const MAX_LINKS: usize = 40;
        ensure!(links < MAX_LINKS, "it has too many links");
        let mut real = PathBuf::new();
        for part in path.components() {
            if part == Component::ParentDir {
                real.pop();
                continue;
            }
            real.push(part);
            if let Ok(target) = fs::read_link(&real) {
                if !self.is_shown(&real) && !self.place_for(&real)?.is_symlink() {
                    symlink(&target, self.place_for(&real)?)?;
                }
                real = self.follow(&real.with_file_name(target), links + 1)?;
            }
        }
        Ok(real)
    }

    fn is_shown(&self, real: &Path) -> bool {
        self.shown.iter().any(|shown| real.starts_with(shown))
    }

    fn place_for(&self, real: &Path) -> Result<PathBuf> {
        let place = self.root.join(real.strip_prefix("/")?);
        make_folder(&place.with_file_name(""))?;
        Ok(place)
    }
}

/// Makes a folder that a job can pass through, but cannot list.
fn make_folder(path: &Path) -> std::io::Result<()> {
    fs::DirBuilder::new().recursive(true).mode(0o111).create(path)
}

/// Adds flags to a mount. The kernel refuses that unless the inherited flags are asked for again.
fn restrict(mount_point: &Path, more: MountFlags) -> Result<(), Errno> {
    let inherited = StatVfsMountFlags::RDONLY
        | StatVfsMountFlags::NOSUID
        | StatVfsMountFlags::NODEV
        | StatVfsMountFlags::NOEXEC;
    // These four have the same values in both calls. Without a flag for times, those stay too.
    let kept =
        MountFlags::from_bits_retain((statvfs(mount_point)?.f_flag & inherited).bits() as u32);
    mount::mount_remount(mount_point, MountFlags::BIND | kept | more, "")
}

fn mount_points() -> Result<Vec<PathBuf>> {
    let table = fs::read("/proc/self/mountinfo")?;
    let fields = table
        .split(|&byte| byte == b'\n')
        .filter_map(|line| line.split(|&byte| byte == b' ').nth(4));
    // A space or a backslash in a name is written as a backslash and three octal digits.
    let unescaped = |field: &[u8]| {
        let mut pieces = field.split(|&byte| byte == b'\\');
        let mut name = pieces.next().unwrap_or_default().to_vec();
        for (digits, rest) in pieces.filter_map(|piece| piece.split_at_checked(3)) {
            name.push(digits.iter().fold(0, |byte, digit| byte << 3 | digit & 7));
            name.extend(rest);
        }
        PathBuf::from(OsStr::from_bytes(&name))
    };
    Ok(fields.map(unescaped).collect())
}
