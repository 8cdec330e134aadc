//! Finished builds, each in a folder that is named by a hash of all that went into it.
//!
//! ```text
//! builds/KEY/files/        the source and the executable
//! builds/KEY/outcome.json  the compiler's messages, and a hash of files/
//! ```
//!
//! A build whose files no longer match that hash is made again, so damage cannot change a mark.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::CompileLimit;
use crate::console::tell;
use crate::files::hexadecimal;

/// A build that has not been used for this long is removed.
const KEPT_UNUSED: Duration = Duration::from_secs(7 * 24 * 3600);
const RECORD: &str = "outcome.json";
const FILES: &str = "files";

/// How a compilation went.
#[derive(Default, Serialize, Deserialize)]
pub struct Compiled {
    pub succeeded: bool,
    pub message: String,
    pub cpu_ms: u64,
    #[serde(skip)]
    pub limit: Option<CompileLimit>,
    /// Whether the machine may have caused the failure. Such a failure is not cached.
    #[serde(skip)]
    pub may_be_bad_luck: bool,
}

#[derive(Serialize, Deserialize)]
struct Record {
    compiled: Compiled,
    files_sha256: String,
}

pub struct Cache {
    pub folder: PathBuf,
}

impl Cache {
    /// Uses the user's cache folder, or else `fallback`, which lasts for this run only.
    pub fn of_user(fallback: &Path) -> Result<Self> {
        if let Some(folder) = users_folder()
            && let Ok(cache) = Self::at(&folder)
        {
            return Ok(cache);
        }
        tell(&message!(
            "no cache folder can be written, so builds are not kept; set ROUTE_CACHE to one",
            "没有可写的缓存文件夹，编译结果不会保留；请用 ROUTE_CACHE 指定一个"
        ));
        Self::at(fallback)
    }

    pub fn at(folder: &Path) -> Result<Self> {
        fs::DirBuilder::new().recursive(true).mode(0o700).create(folder.join("builds"))?;
        rustix::fs::access(folder.join("builds"), rustix::fs::Access::WRITE_OK)?;
        Ok(Self { folder: folder.canonicalize()? })
    }

    /// The build's files and how it went, if it is there and undamaged.
    pub fn get(&self, key: &str) -> Option<(PathBuf, Compiled)> {
        let entry = self.entry(key);
        let Record { compiled, files_sha256 } =
            serde_json::from_slice(&fs::read(entry.join(RECORD)).ok()?).ok()?;
        if digest(&entry.join(FILES)).ok()? != files_sha256 {
            return None;
        }
        // Marks it as used. If that fails, it is only removed sooner.
        let _ = File::open(&entry).and_then(|folder| folder.set_modified(SystemTime::now()));
        Some((entry.join(FILES), compiled))
    }

    pub fn has(&self, key: &str) -> bool {
        self.entry(key).exists()
    }

    /// Makes the build in an empty folder, and moves it into place whole.
    pub fn make(
        &self,
        key: &str,
        make: impl FnOnce(&Path) -> Result<Compiled>,
    ) -> Result<(PathBuf, Compiled)> {
        self.forget_unused();
        let failure = || {
            message!(
                "cannot write to the build cache {}",
                "无法写入编译缓存 {}",
                self.folder.display()
            )
        };
        let draft = tempfile::tempdir_in(self.folder.join("builds")).with_context(failure)?;
        fs::create_dir(draft.path().join(FILES)).with_context(failure)?;
        let compiled = make(&draft.path().join(FILES))?;
        if compiled.may_be_bad_luck {
            return Ok((self.entry(key).join(FILES), compiled));
        }
        let files_sha256 = digest(&draft.path().join(FILES)).with_context(failure)?;
        let record = Record { compiled, files_sha256 };
        fs::write(draft.path().join(RECORD), serde_json::to_vec(&record)?).with_context(failure)?;
        // If another judge got there first, it built the same thing. A damaged build is replaced.
        if fs::rename(draft.path(), self.entry(key)).is_err() && self.get(key).is_none() {
            fs::remove_dir_all(self.entry(key)).with_context(failure)?;
            fs::rename(draft.path(), self.entry(key)).with_context(failure)?;
        }
        Ok((self.entry(key).join(FILES), record.compiled))
    }

    fn entry(&self, key: &str) -> PathBuf {
        self.folder.join("builds").join(key)
    }

    /// Removes old builds, once in each run. This is only tidying, so errors do not matter.
    fn forget_unused(&self) {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            for entry in fs::read_dir(self.folder.join("builds")).into_iter().flatten().flatten() {
                let name = entry.file_name();
                let is_ours = name.len() == 64 || name.to_string_lossy().starts_with(".tmp");
                let unused_for =
                    entry.metadata().ok().and_then(|about| about.modified().ok()?.elapsed().ok());
                if is_ours && unused_for > Some(KEPT_UNUSED) {
                    let _ = fs::remove_dir_all(entry.path());
                }
            }
        });
    }
}

fn users_folder() -> Option<PathBuf> {
    let variable =
        |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    variable("ROUTE_CACHE")
        .or_else(|| Some(variable("XDG_CACHE_HOME")?.join("route-judge")))
        .or_else(|| Some(variable("HOME")?.join(".cache/route-judge")))
}

/// A hash of the names, modes and contents of everything in a folder.
fn digest(folder: &Path) -> Result<String> {
    let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 256 << 10]);
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let entry = entry?;
        let about = entry.metadata()?;
        hasher.update(format!(
            "{:?} {:o}\n",
            entry.path().strip_prefix(folder)?,
            about.mode() & 0o700
        ));
        if about.is_file() {
            let mut file = File::open(entry.path())?;
            while let count @ 1.. = file.read(&mut buffer)? {
                hasher.update(&buffer[..count]);
            }
        }
    }
    Ok(hexadecimal(&hasher.finalize()))
}
