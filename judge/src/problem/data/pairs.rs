//! Pairing inputs with answers in a folder as people download it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use walkdir::WalkDir;

use crate::text::{decode_name, natural_key};

/// The input and the answer of each test, in natural order.
pub fn find(folder: &Path) -> Result<Vec<[PathBuf; 2]>> {
    let mut by_stem: BTreeMap<Vec<(usize, String)>, [Vec<PathBuf>; 2]> = BTreeMap::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name() {
        let entry = entry.with_context(|| format!("cannot list {}", folder.display()))?;
        let name = decode_name(entry.file_name()).to_lowercase();
        let (stem, side) = match name.rsplit_once('.') {
            _ if name.starts_with('.') => continue,
            Some((stem, "in")) => (stem, 0),
            Some((stem, "ans" | "out")) => (stem, 1),
            _ => continue,
        };
        by_stem.entry(natural_key(stem)).or_default()[side].push(entry.into_path());
    }
    ensure!(!by_stem.is_empty(), "{} has no .in files with .ans or .out files", folder.display());
    by_stem.into_values().map(|[inputs, answers]| pair(&inputs, &answers)).collect()
}

fn pair(inputs: &[PathBuf], answers: &[PathBuf]) -> Result<[PathBuf; 2]> {
    let is_ans =
        |path: &PathBuf| path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ans"));
    match (inputs, answers) {
        ([input], [answer]) => Ok([input.clone(), answer.clone()]),
        // Beside an `.ans`, an `.out` is what somebody's program printed.
        ([input], [one, other]) if is_ans(one) != is_ans(other) => {
            Ok([input.clone(), if is_ans(one) { one } else { other }.clone()])
        }
        ([one, other, ..], _) | (_, [one, other, ..]) => {
            bail!("{} and {} are the same test; remove one", one.display(), other.display())
        }
        ([input], []) => bail!("{} has no .ans or .out file", input.display()),
        ([], _) => bail!("{} has no .in file", answers[0].display()),
    }
}
