//! `SHA256SUMS`, the list of a data folder's files. `sha256sum --check` reads it too.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path};

use anyhow::{Context, Result};

use super::MAX_FILE_MIB;
use crate::files::{read_file, sha256};
use crate::text::decode;

const FORMAT: &str = "1";
const FORMAT_PREFIX: &str = "# data format ";

/// The SHA-256 of each file in a data folder, by relative path. It displays as the file.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sums(BTreeMap<String, String>);

impl Sums {
    /// The list's name within a data folder.
    pub const FILE_NAME: &str = "SHA256SUMS";

    /// The list in `folder`, if it has one.
    pub(crate) fn load(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(Self::FILE_NAME);
        if !path.exists() {
            return Ok(None);
        }
        let mut sums = Self::default();
        for (index, line) in decode(&read_file(&path, 4)?).lines().enumerate() {
            sums.add_line(line).with_context(|| {
                message!("{}, line {}", "{} 第 {} 行", path.display(), index + 1)
            })?;
        }
        Ok(Some(sums))
    }

    /// The files that a generator left in `folder`, as far as its list can still be read, or `None`
    /// if no generator wrote the list. A later format or an unreadable file is an error.
    pub fn generated_names(folder: &Path) -> Result<Option<Vec<String>>> {
        Ok(Self::of_generator(folder)?.map(|sums| sums.0.into_keys().collect()))
    }

    /// Those of the [generated files](Self::generated_names) that now have other contents.
    #[doc(hidden)]
    pub fn edited_names(folder: &Path) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for (name, hash) in Self::of_generator(folder)?.unwrap_or_default().0 {
            let path = folder.join(&name);
            // A file that is too large to read cannot be the one that was generated.
            if path.is_file()
                && !read_file(&path, MAX_FILE_MIB).is_ok_and(|bytes| sha256(&bytes) == hash)
            {
                names.push(name);
            }
        }
        Ok(names)
    }

    fn of_generator(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(Self::FILE_NAME);
        if !path.exists() {
            return Ok(None);
        }
        let text = decode(&read_file(&path, 4)?);
        let Some(header) = text.lines().next().filter(|line| line.starts_with(FORMAT_PREFIX))
        else {
            return Ok(None);
        };
        let mut sums = Self::default();
        sums.add_line(header).with_context(|| path.display().to_string())?;
        for line in text.lines() {
            // A damaged line only leaves its file unclaimed.
            let _ = sums.add_line(line);
        }
        Ok(Some(sums))
    }

    /// Lists a file with these contents.
    pub fn add(&mut self, name: &str, contents: &[u8]) {
        self.0.insert(name.to_owned(), sha256(contents));
    }

    /// The listed paths, none of which leads out of the folder.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub(crate) fn of(&self, name: &str) -> Option<&String> {
        self.0.get(name)
    }

    /// Reads `HASH  NAME`, a comment, or the line that gives the format.
    fn add_line(&mut self, line: &str) -> Result<()> {
        if let Some(format) = line.strip_prefix(FORMAT_PREFIX) {
            require!(
                format == FORMAT,
                "data format {format} needs a later release; this one reads {FORMAT}",
                "数据格式 {format} 需要更新的评测器；当前版本只支持 {FORMAT}"
            );
        } else if !line.starts_with('#') && !line.trim().is_empty() {
            let (hash, name) = line.split_once(' ').unwrap_or((line, ""));
            let name = name.trim_start_matches([' ', '*']).trim_start_matches("./");
            let is_hash = hash.len() == 64 && hash.bytes().all(|byte| byte.is_ascii_hexdigit());
            let stays_inside =
                Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
            require!(
                is_hash && stays_inside && !name.is_empty(),
                "expected a SHA-256 and a file in this folder",
                "这一行应是 SHA-256 值和本文件夹中的文件名"
            );
            self.0.insert(name.to_owned(), hash.to_ascii_lowercase());
        }
        Ok(())
    }
}

impl fmt::Display for Sums {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{FORMAT_PREFIX}{FORMAT}")?;
        self.0.iter().try_for_each(|(name, hash)| writeln!(out, "{hash}  {name}"))
    }
}
