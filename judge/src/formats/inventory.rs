//! What a folder holds. Each folder is listed when it is first asked for, and never again, so all
//! who look into it see the same files, and nobody pays for a part that nobody needs.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use anyhow::{Result, anyhow};

use crate::files::is_clutter;
use crate::message::Message;
use crate::problem::data::archive::{Allowance, Unpacked};
use crate::text::decode_name;

const MOST_ITEMS: usize = 200_000;
const MOST_DEPTH: usize = 32;

/// A file or a folder.
pub struct Item {
    pub path: PathBuf,
    /// Its path from the inventory's root, and through any zip, as text.
    pub shown: String,
    /// It may be a link to one.
    pub is_folder: bool,
    pub is_link: bool,
    /// Keeps the files of the zip that it lies in.
    pub unpacked: Option<Arc<Unpacked>>,
    children: OnceLock<Result<Vec<Self>, Message>>,
    opened: OnceLock<Result<Box<Self>, Message>>,
}

impl Item {
    /// A folder, or the contents of a zip.
    pub fn root(path: &Path, shown: &str, allowance: &Allowance) -> Result<Self> {
        let about = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        let root = Self::new(path.to_owned(), shown.to_owned(), about.is_dir(), false);
        if root.is_folder { Ok(root) } else { root.unpack(allowance) }
    }

    /// The contestants' folder or zip, under its canonical path.
    pub fn class(path: &Path) -> Result<Self> {
        let real = path.canonicalize().map_err(|error| unreadable(path, &error))?;
        Self::root(&real, "", &Allowance::default())
    }

    fn new(path: PathBuf, shown: String, is_folder: bool, is_link: bool) -> Self {
        let (unpacked, children, opened) = Default::default();
        Self { path, shown, is_folder, is_link, unpacked, children, opened }
    }

    /// This zip as a folder.
    pub fn opened(&self, allowance: &Allowance) -> Result<&Self> {
        let open = || self.unpack(allowance).map(Box::new).map_err(|error| Message::of(&error));
        self.opened.get_or_init(open).as_deref().map_err(|cause| anyhow!(cause.clone()))
    }

    /// Its path, through any zip that it came from.
    pub fn place_for_user(&self) -> Message {
        let path = self.path.display().to_string().into();
        self.unpacked.iter().fold(path, |path, zip| zip.reword(&path))
    }

    fn unpack(&self, allowance: &Allowance) -> Result<Self> {
        let unpacked = Unpacked::of(&self.path, self.unpacked.clone(), allowance)?;
        let folder = Self::new(unpacked.folder.clone(), self.shown.clone(), true, false);
        Ok(Self { unpacked: Some(Arc::new(unpacked)), ..folder })
    }

    pub fn name(&self) -> &str {
        self.shown.rsplit('/').next().unwrap_or_default()
    }

    /// In lower case.
    pub fn extension(&self) -> String {
        self.name().rsplit_once('.').unwrap_or_default().1.to_lowercase()
    }

    pub fn stem(&self) -> &str {
        self.name().rsplit_once('.').map_or(self.name(), |(stem, _)| stem)
    }

    pub fn is_archive(&self) -> bool {
        const ENDINGS: [&str; 8] = ["zip", "rar", "7z", "tar", "gz", "tgz", "xz", "bz2"];
        !self.is_folder && ENDINGS.contains(&self.extension().as_str())
    }

    /// Its path from a folder that it lies in.
    pub fn shown_within(&self, folder: &Self) -> &str {
        self.shown.strip_prefix(&folder.shown).unwrap_or(&self.shown).trim_start_matches('/')
    }

    /// The shown path of its folder.
    pub fn place(&self) -> &str {
        self.shown.rsplit_once('/').unwrap_or_default().0
    }

    /// In order, and without clutter. A file has none.
    pub fn children(&self) -> Result<&[Self]> {
        let listed = self.children.get_or_init(|| match self.is_folder {
            true => self.list().map_err(|error| Message::of(&error)),
            false => Ok(Vec::new()),
        });
        listed.as_deref().map_err(|cause| anyhow!(cause.clone()))
    }

    /// The child of this name, in any letter case.
    pub fn child(&self, name: &str) -> Result<Option<&Self>> {
        let alike = self.children()?.iter().filter(|it| it.name().eq_ignore_ascii_case(name));
        Ok(alike.max_by_key(|it| it.name() == name))
    }

    /// What lies at a path below it, if that can be reached.
    pub fn at(&self, path: &str) -> Option<&Self> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self, |folder, name| folder.child(name).ok()?)
    }

    /// Every file below it.
    pub fn files(&self) -> Result<Vec<&Self>> {
        let (mut files, mut waiting) = (Vec::new(), vec![self]);
        while let Some(item) = waiting.pop() {
            waiting.extend(item.children()?.iter().rev());
            files.extend((!item.is_folder).then_some(item));
            ensure_few(files.len(), &self.path)?;
        }
        Ok(files)
    }

    fn list(&self) -> Result<Vec<Self>> {
        let failed = |error: io::Error| unreadable(&self.path, &error);
        let is_above = |real: PathBuf| {
            self.path.ancestors().skip(1).any(|it| it.canonicalize().is_ok_and(|it| it == real))
        };
        // A link back up holds nothing new.
        if self.is_link && self.path.canonicalize().is_ok_and(is_above) {
            return Ok(Vec::new());
        }
        require!(
            self.shown.matches('/').count() < MOST_DEPTH,
            "{} lies over {MOST_DEPTH} folders deep",
            "{} 的层级超过了 {MOST_DEPTH} 层",
            self.path.display()
        );
        let mut children = Vec::new();
        for entry in fs::read_dir(&self.path).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let name = decode_name(&entry.file_name());
            if is_clutter(&name) {
                continue;
            }
            let (kind, path) = (entry.file_type().map_err(failed)?, entry.path());
            let is_folder = kind.is_dir() || kind.is_symlink() && path.is_dir();
            let shown = if self.shown.is_empty() { name } else { format!("{}/{name}", self.shown) };
            let child = Self::new(path, shown, is_folder, kind.is_symlink());
            children.push(Self { unpacked: self.unpacked.clone(), ..child });
            ensure_few(children.len(), &self.path)?;
        }
        children.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(children)
    }
}

pub fn ensure_few(count: usize, folder: &Path) -> Result<()> {
    require!(
        count <= MOST_ITEMS,
        "{} holds over {MOST_ITEMS} files",
        "{} 中的文件超过了 {MOST_ITEMS} 个",
        folder.display()
    );
    Ok(())
}

pub fn unreadable(path: &Path, error: &io::Error) -> Message {
    message!("{} cannot be read: {}", "无法读取 {}：{}", path.display(), Message::of_cause(error))
}
