//! Telling copies by their contents. Names and sizes prove nothing: a corrected answer has both.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::files::{crc32, read_file};
use crate::problem::data::{MAX_FILE_MIB, with_plain_line_ends};

/// The contents of some files, which are read only if somebody asks.
#[derive(Default)]
pub struct Contents {
    paths: Vec<PathBuf>,
    digests: OnceCell<BTreeSet<(usize, u32)>>,
}

impl Contents {
    pub fn of(paths: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { paths: paths.into_iter().collect(), digests: OnceCell::new() }
    }

    /// Whether one of the files holds the same as `path`, apart from the kind of line end.
    pub fn include(&self, path: &Path) -> bool {
        let known = self
            .digests
            .get_or_init(|| self.paths.iter().filter_map(|path| digest(path)).collect());
        digest(path).is_some_and(|digest| known.contains(&digest))
    }
}

pub fn are_copies(one: &Path, other: &Path) -> bool {
    digest(one).is_some_and(|own| Some(own) == digest(other))
}

/// `None` if the file cannot be read. It is then nobody's copy, and so gets reported.
fn digest(path: &Path) -> Option<(usize, u32)> {
    let bytes = with_plain_line_ends(read_file(path, MAX_FILE_MIB).ok()?);
    Some((bytes.len(), crc32(&bytes)))
}
