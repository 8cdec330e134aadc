//! Checkers and graders that lie beside the data, where no file names them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::files::{children, own_name, read_file};
use crate::problem::{Grader, Protocol, is_header};
use crate::text::decode;

pub const CHECKER_EXTENSIONS: [&str; 6] = ["cpp", "cc", "cxx", "c", "pas", "py"];

fn plain_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    children(folder).into_iter().flatten().filter(|path| path.is_file() && !path.is_symlink())
}

/// The sources in a folder that are named or written as checkers are, each with the convention
/// that its text shows.
pub fn checkers_in(folder: &Path) -> Vec<(PathBuf, Option<Protocol>)> {
    let sources = plain_files(folder).filter_map(|path| {
        let name = own_name(&path).to_lowercase();
        let (stem, _) =
            name.rsplit_once('.').filter(|(_, end)| CHECKER_EXTENSIONS.contains(end))?;
        let text = decode(&read_file(&path, 1).ok()?);
        let protocol = match () {
            _ if text.contains("registerLemonChecker") || text.contains("argv[5]") => {
                Some(Protocol::Lemon)
            }
            _ if text.contains("registerTestlibCmd") => Some(Protocol::Testlib),
            _ => None,
        };
        let is_named = ["chk", "check", "spj"].iter().any(|word| stem.contains(word));
        let is_validator = stem.contains("val") || text.contains("registerValidation");
        (protocol.is_some() || is_named && !is_validator).then_some((path, protocol))
    });
    sources.collect()
}

/// `grader.cpp`, with the headers beside it.
pub fn grader_in(folder: &Path) -> Option<Grader> {
    let files = plain_files(folder).map(|path| (own_name(&path), path));
    let files: BTreeMap<String, PathBuf> =
        files.filter(|(name, _)| name == "grader.cpp" || is_header(name)).collect();
    files.contains_key("grader.cpp").then_some(Grader { files, parts: Vec::new() })
}
