//! What a folder holds.
//!
//! A [`Node`] lists its children when it is first asked, and never again. So everyone who looks into
//! a folder sees the same files, and nobody pays for a part that nobody needs.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use anyhow::Result;

use crate::files::is_clutter;
use crate::message::Message;
use crate::problem::data::archive::{Unpacked, UnzipBudget};
use crate::problem::language::Languages;
use crate::text::decode_name;

const MAX_FILES: usize = 200_000;
const MAX_DEPTH: usize = 32;

/// A file or a folder.
pub struct Node {
    pub path: PathBuf,
    /// Its path as the user knows it: from the root of the listing, and through any zip.
    pub shown: String,
    name: String,
    /// Also true for a link to a folder, and for a zip that is listed as a folder.
    pub is_folder: bool,
    pub is_link: bool,
    /// The zip that it came from, whose unpacked files last as long as this does.
    pub unpacked: Option<Arc<Unpacked>>,
    zips_as_folders: Option<Arc<ZipsAsFolders>>,
    children: OnceLock<Result<Vec<Self>, Message>>,
    opened: OnceLock<Result<Box<Self>, Message>>,
}

/// Makes some zips pass for folders, as `ann.zip` does for `ann/` among contestants.
struct ZipsAsFolders {
    is_wanted: fn(&Path) -> bool,
    budget: UnzipBudget,
}

impl Node {
    /// A folder, or the contents of a zip.
    pub fn root(path: &Path, shown: &str, budget: &UnzipBudget) -> Result<Self> {
        let metadata = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        let root = Self::new(path.to_owned(), shown.to_owned(), metadata.is_dir());
        if root.is_folder { Ok(root) } else { root.unpack(budget) }
    }

    /// A root under its canonical path, in which each zip that `is_wanted` is listed as a folder.
    pub fn root_with_zips_as_folders(path: &Path, is_wanted: fn(&Path) -> bool) -> Result<Self> {
        let real = path.canonicalize().map_err(|error| unreadable(path, &error))?;
        let zips = ZipsAsFolders { is_wanted, budget: UnzipBudget::default() };
        let root = Self::root(&real, "", &zips.budget)?;
        Ok(Self { zips_as_folders: Some(Arc::new(zips)), ..root })
    }

    fn new(path: PathBuf, shown: String, is_folder: bool) -> Self {
        Self {
            name: shown.rsplit('/').next().unwrap_or("").to_owned(),
            path,
            shown,
            is_folder,
            is_link: false,
            unpacked: None,
            zips_as_folders: None,
            children: OnceLock::new(),
            opened: OnceLock::new(),
        }
    }

    /// This zip as a folder.
    pub fn opened(&self, budget: &UnzipBudget) -> Result<&Self> {
        let opened = self.opened.get_or_init(|| match self.unpack(budget) {
            Ok(folder) => Ok(Box::new(folder)),
            Err(error) => Err(Message::of(&error)),
        });
        opened.as_deref().map_err(|cause| cause.clone().into())
    }

    fn unpack(&self, budget: &UnzipBudget) -> Result<Self> {
        let unpacked = Unpacked::of(&self.path, self.unpacked.clone(), budget)?;
        let folder = Self::new(unpacked.folder.clone(), self.shown.clone(), true);
        let zips_as_folders = self.zips_as_folders.clone();
        Ok(Self { unpacked: Some(Arc::new(unpacked)), zips_as_folders, ..folder })
    }

    /// Rewrites a message so that it names the zip, and not the place where it was unpacked.
    pub fn reword(&self, text: &Message) -> Message {
        match &self.unpacked {
            Some(zip) => zip.reword(text),
            None => text.clone(),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a zip that passes for a folder. Its name is then without `.zip`.
    pub fn is_zipped_folder(&self) -> bool {
        self.is_folder && !self.shown.ends_with(&self.name)
    }

    /// In lower case, and empty if it has none.
    pub fn extension(&self) -> String {
        self.name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase())
    }

    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(self.name(), |(stem, _)| stem)
    }

    /// Whether it is a file in one of the built-in languages.
    pub fn is_source(&self) -> bool {
        !self.is_folder && Languages::is_source_extension(&self.extension())
    }

    pub fn is_archive(&self) -> bool {
        const EXTENSIONS: [&str; 8] = ["zip", "rar", "7z", "tar", "gz", "tgz", "xz", "bz2"];
        !self.is_folder && EXTENSIONS.contains(&self.extension().as_str())
    }

    /// The shown path of the folder that holds it.
    pub fn shown_folder(&self) -> &str {
        self.shown.rsplit_once('/').map_or("", |(folder, _)| folder)
    }

    /// Sorted, and without hidden files and other clutter. A file has none.
    pub fn children(&self) -> Result<&[Self]> {
        if !self.is_folder {
            return Ok(&[]);
        }
        let listed = self.children.get_or_init(|| self.list().map_err(|error| Message::of(&error)));
        listed.as_deref().map_err(|cause| cause.clone().into())
    }

    /// The child of this name, in any letter case. An exact match comes first.
    pub fn child(&self, name: &str) -> Result<Option<&Self>> {
        let alike = self.children()?.iter().filter(|child| child.name.eq_ignore_ascii_case(name));
        Ok(alike.max_by_key(|child| child.name == name))
    }

    /// What lies at a path below it, if that can be reached.
    pub fn at(&self, path: &str) -> Option<&Self> {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        names.try_fold(self, |folder, name| folder.child(name).ok()?)
    }

    /// Every file below it.
    pub fn files(&self) -> Result<Vec<&Self>> {
        let mut files = Vec::new();
        let mut waiting = vec![self];
        while let Some(node) = waiting.pop() {
            if node.is_folder {
                waiting.extend(node.children()?.iter().rev());
            } else {
                files.push(node);
                ensure_few_files(files.len(), &self.path)?;
            }
        }
        Ok(files)
    }

    fn list(&self) -> Result<Vec<Self>> {
        if let Some(zips) = &self.zips_as_folders
            && self.is_zipped_folder()
        {
            let children = self.unpack(&zips.budget)?.list()?;
            // Zipping the folder `ann` makes an `ann.zip` that holds `ann/` again.
            return match &children[..] {
                [only] if only.is_folder && only.name.eq_ignore_ascii_case(&self.name) => {
                    only.list()
                }
                _ => Ok(children),
            };
        }
        if self.is_link_to_an_ancestor() {
            return Ok(Vec::new());
        }
        require!(
            self.shown.matches('/').count() < MAX_DEPTH,
            "{} lies over {MAX_DEPTH} folders deep",
            "{} 的层级超过了 {MAX_DEPTH} 层",
            self.path.display()
        );
        let mut children = Vec::new();
        for entry in fs::read_dir(&self.path).map_err(|error| unreadable(&self.path, &error))? {
            let child = entry.and_then(|entry| self.child_for(&entry));
            children.extend(child.map_err(|error| unreadable(&self.path, &error))?);
            ensure_few_files(children.len(), &self.path)?;
        }
        children.sort_by(|one, other| one.path.cmp(&other.path));
        Ok(children)
    }

    /// Such a link holds nothing new, and following it would never end.
    fn is_link_to_an_ancestor(&self) -> bool {
        if !self.is_link {
            return false;
        }
        let Ok(target) = self.path.canonicalize() else { return false };
        let mut ancestors = self.path.ancestors().skip(1);
        ancestors.any(|ancestor| ancestor.canonicalize().is_ok_and(|real| real == target))
    }

    /// `None` for clutter.
    fn child_for(&self, entry: &fs::DirEntry) -> io::Result<Option<Self>> {
        let name = decode_name(&entry.file_name());
        if is_clutter(&name) {
            return Ok(None);
        }
        let (kind, path) = (entry.file_type()?, entry.path());
        let is_folder = kind.is_dir() || kind.is_symlink() && path.is_dir();
        let shown = if self.shown.is_empty() { name } else { format!("{}/{name}", self.shown) };
        let mut child = Self {
            is_link: kind.is_symlink(),
            unpacked: self.unpacked.clone(),
            zips_as_folders: self.zips_as_folders.clone(),
            ..Self::new(path, shown, is_folder)
        };
        if let Some(zips) = &self.zips_as_folders
            && kind.is_file()
            && child.extension() == "zip"
            && (zips.is_wanted)(&child.path)
        {
            child.name = child.stem().to_owned();
            child.is_folder = true;
        }
        Ok(Some(child))
    }
}

pub fn ensure_few_files(count: usize, folder: &Path) -> Result<()> {
    require!(
        count <= MAX_FILES,
        "{} holds over {MAX_FILES} files",
        "{} 中的文件超过了 {MAX_FILES} 个",
        folder.display()
    );
    Ok(())
}

pub fn unreadable(path: &Path, error: &io::Error) -> Message {
    message!("{} cannot be read: {}", "无法读取 {}：{}", path.display(), Message::of_cause(error))
}
