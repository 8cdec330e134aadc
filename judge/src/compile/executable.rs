//! What an ELF executable says about itself.

use std::fs::File;
use std::path::Path;

use anyhow::Result;
use object::{Architecture, Object, ObjectKind, ObjectSegment, ReadCache};

const NATIVE: Architecture =
    if cfg!(target_arch = "aarch64") { Architecture::Aarch64 } else { Architecture::X86_64 };

/// Refuses an executable that cannot run on this machine, so that this does not count as an RE.
pub fn check(contents: &[u8]) -> Result<()> {
    let file = object::File::parse(contents)?;
    require!(
        file.architecture() == NATIVE,
        "it is built for {:?}, not {NATIVE:?}",
        "它是为 {:?} 编译的，而本机是 {NATIVE:?}",
        file.architecture()
    );
    require!(
        matches!(file.kind(), ObjectKind::Executable | ObjectKind::Dynamic),
        "it is not linked",
        "它还没有经过链接"
    );
    Ok(())
}

/// The memory that an executable's code and global arrays take at its start, whether or not they
/// are touched. It is 0 for any other file.
pub fn static_bytes(path: &Path) -> u64 {
    let Ok(file) = File::open(path).map(ReadCache::new) else { return 0 };
    let Ok(executable) = object::File::parse(&file) else { return 0 };
    executable.segments().map(|segment| segment.size()).fold(0, u64::saturating_add)
}
