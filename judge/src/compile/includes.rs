//! Gathering the headers that a checker includes from its own folders.
//!
//! They are copied into the build, so that the compiler needs no way into the data, and so that a
//! changed header is a new build.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::Submission;
use super::submission::has_foreign_bytes_in_code;
use crate::files::{find_within, own_name, read_file};
use crate::problem::{CheckerSource, Protocol, is_header};
use crate::text::decode;

const TESTLIB: &str = "testlib.h";
const MAX_HEADERS: usize = 64;
const MAX_HEADER_MIB: u64 = 2;

/// Where a user puts `testlib.h` once, for every package.
pub fn users_testlib() -> Option<PathBuf> {
    let set =
        |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let settings = set("XDG_CONFIG_HOME").or_else(|| Some(set("HOME")?.join(".config")))?;
    Some(settings.join("route").join(TESTLIB))
}

/// Adds to `submission` every header that it includes, directly or not, and returns their canonical
/// paths. No header outside `boundary` is taken.
pub fn gather(
    submission: &mut Submission,
    checker: &CheckerSource,
    boundary: &Path,
) -> Result<Vec<PathBuf>> {
    let mut found = Found { checker, boundary: boundary.canonicalize()?, paths: Vec::new() };
    let text = found.rewrite(submission.text(), &checker.path);
    for saved in submission.saved.values_mut() {
        *saved = encoding_rs::GB18030.encode(&text).0.into();
    }
    submission.contents = text.into();
    // Each header may add more paths, so this goes on until every path has been read.
    while let Some(path) = found.paths.get(submission.headers.len()).cloned() {
        require!(
            found.paths.len() <= MAX_HEADERS,
            "it includes over {MAX_HEADERS} headers",
            "它包含的头文件超过了 {MAX_HEADERS} 个"
        );
        let (bytes, name) =
            (read_file(&path, MAX_HEADER_MIB)?, copy_name(submission.headers.len(), &path));
        let text = found.rewrite(&decode(&bytes), &path);
        if has_foreign_bytes_in_code(&bytes, &text) {
            submission.saved.insert(name.clone(), encoding_rs::GB18030.encode(&text).0.into());
        }
        submission.headers.insert(name, text);
    }
    Ok(found.paths)
}

/// The source with its gathered headers pasted in, each once, for a judge that takes only one file.
/// The header called `provided` stays an `#include`, because that judge supplies it.
pub fn pasted(submission: &Submission, provided: Option<&str>) -> String {
    let mut waiting: Vec<&str> = submission.text().lines().rev().collect();
    let mut unused: BTreeMap<&String, &String> = submission.headers.iter().collect();
    let mut text = String::new();
    while let Some(line) = waiting.pop() {
        match included(line).and_then(|(name, _)| submission.headers.get_key_value(name)) {
            Some((name, _))
                if let Some(provided) = provided
                    && name.to_lowercase().ends_with(&format!("-{provided}")) =>
            {
                text += &format!("#include \"{provided}\"\n");
            }
            Some((name, _)) => waiting
                .extend(unused.remove(name).into_iter().flat_map(|header| header.lines().rev())),
            None if line.trim() == "#pragma once" => {}
            None => text.extend([line, "\n"]),
        }
    }
    text
}

/// The headers that have been found so far.
struct Found<'a> {
    checker: &'a CheckerSource,
    boundary: PathBuf,
    paths: Vec<PathBuf>,
}

impl Found<'_> {
    /// Only headers, and sources beside the checker, may be included. What the compiler and the checker
    /// print reaches contestants, so a contestant's source, the roster or a test must never get in.
    fn may_take(&self, real: &Path) -> bool {
        let is_beside = || {
            self.checker.path.with_file_name(".").canonicalize().ok().as_deref() == real.parent()
        };
        let is_own_code = || own_name(real).ends_with(".cpp") && is_beside();
        real.is_file()
            && (is_header(&own_name(real)) || is_own_code())
            && !self.checker.off_limits.iter().any(|place| real.starts_with(place))
    }

    /// Online judges supply `testlib.h`, so their packages lack it. `name` may also be that of LemonLime's
    /// fork, `testlib_for_lemons.h`.
    fn shared_testlib(&self, name: &str) -> Option<PathBuf> {
        if let Ok(path) = find_within(&self.boundary, &self.boundary, &format!("files/{name}"))
            && let Ok(real) = path.canonicalize()
            && self.may_take(&real)
        {
            return Some(real);
        }
        let mut places = Vec::from_iter(users_testlib().map(|path| path.with_file_name(name)));
        for folder in ["/usr/local/include", "/usr/include", "/usr/include/testlib"] {
            places.push(Path::new(folder).join(name));
        }
        let mut found = places.iter().filter_map(|path| path.canonicalize().ok());
        found.find(|path| self.may_take(path) && self.suits_the_protocol(path))
    }

    /// The ordinary `testlib.h` would misread the arguments that a Lemon checker gets.
    fn suits_the_protocol(&self, testlib: &Path) -> bool {
        self.checker.protocol != Protocol::Lemon
            || read_file(testlib, MAX_HEADER_MIB)
                .is_ok_and(|bytes| decode(&bytes).contains("registerLemonChecker"))
    }

    /// Looks for a header beside `includer`, and up to two folders above it.
    fn find(&self, name: &str, includer: &Path) -> Option<PathBuf> {
        for folder in includer.ancestors().skip(1).take(3) {
            if let Ok(path) = find_within(&self.boundary, folder, name)
                && let Ok(real) = path.canonicalize()
                && self.may_take(&real)
            {
                return Some(real);
            }
        }
        let is_testlib = name.starts_with("testlib") && !name.contains(['/', '\\']);
        if is_testlib { self.shared_testlib(name) } else { None }
    }

    /// Turns `#include "../lib/util.h"` into `#include "0-util.h"`, the name of the header's copy.
    fn rewrite(&mut self, text: &str, includer: &Path) -> String {
        let mut rewritten = String::new();
        for line in text.lines() {
            if let Some((name, rest)) = included(line)
                && let Some(path) = self.find(name, includer)
            {
                let index = self.paths.iter().position(|known| *known == path);
                let copy = copy_name(index.unwrap_or(self.paths.len()), &path);
                if index.is_none() {
                    self.paths.push(path);
                }
                rewritten += &format!("#include \"{copy}\"{rest}\n");
            } else {
                rewritten += &format!("{line}\n");
            }
        }
        rewritten
    }
}

/// The name in an `#include`, and the rest of the line. A standard header such as `<set>` has no dot.
fn included(line: &str) -> Option<(&str, &str)> {
    let directive = line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?;
    let (name, rest) = directive.trim_start().strip_prefix(['"', '<'])?.split_once(['"', '>'])?;
    name.contains('.').then_some((name, rest))
}

fn copy_name(index: usize, path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    format!("{index}-{}", name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_"))
}
