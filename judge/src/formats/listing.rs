//! What a folder holds. Each folder is listed when it is first asked for, and never again, so all
//! who look into it see the same files, and nobody pays for a part that nobody needs.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};
use std::{fs, io};

use anyhow::{Result, anyhow};

use crate::files::is_clutter;
use crate::message::Message;
use crate::problem::data::archive::{self, Allowance, Unpacked, is_zip};
use crate::problem::language::Languages;
use crate::text::decode_name;

const MAX_ITEMS: usize = 200_000;
const MAX_DEPTH: usize = 32;

/// A file or a folder.
pub struct Node {
    pub path: PathBuf,
    /// Its path from the inventory's root, and through any zip, as text.
    pub shown: String,
    name: String,
    /// It may be a link to one, or among contestants a zip of sources.
    pub is_folder: bool,
    pub is_link: bool,
    /// Keeps the files of the zip that it lies in.
    pub unpacked: Option<Arc<Unpacked>>,
    /// Among contestants, what their zips may still unpack to.
    class_allowance: Option<Arc<Allowance>>,
    children: OnceLock<Result<Vec<Self>, Message>>,
    opened: OnceLock<Result<Box<Self>, Message>>,
}

impl Node {
    /// A folder, or the contents of a zip.
    pub fn root(path: &Path, shown: &str, allowance: &Allowance) -> Result<Self> {
        let about = fs::metadata(path).map_err(|error| unreadable(path, &error))?;
        let root = Self::new(path.to_owned(), shown.to_owned(), about.is_dir(), false);
        if root.is_folder { Ok(root) } else { root.unpack(allowance) }
    }

    /// The contestants' folder or zip, under its canonical path.
    pub fn class(path: &Path) -> Result<Self> {
        let real = path.canonicalize().map_err(|error| unreadable(path, &error))?;
        let allowance = Arc::new(Allowance::default());
        Ok(Self { class_allowance: Some(allowance.clone()), ..Self::root(&real, "", &allowance)? })
    }

    fn new(path: PathBuf, shown: String, is_folder: bool, is_link: bool) -> Self {
        let (unpacked, class_allowance, children, opened) = Default::default();
        let name = shown.rsplit('/').next().unwrap_or_default().to_owned();
        Self { path, shown, name, class_allowance, is_folder, is_link, unpacked, children, opened }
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
        let class_allowance = self.class_allowance.clone();
        Ok(Self { unpacked: Some(Arc::new(unpacked)), class_allowance, ..folder })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is a contestant's zip, which passes for a folder of its stem's name.
    pub fn is_zipped_folder(&self) -> bool {
        self.is_folder && !self.shown.ends_with(&self.name)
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
        if let Some(allowance) = self.class_allowance.as_ref().filter(|_| self.is_zipped_folder()) {
            let children = self.unpack(allowance)?.list()?;
            // Zipping a folder puts that folder inside.
            return match &children[..] {
                [only] if only.is_folder && only.name.eq_ignore_ascii_case(&self.name) => {
                    only.list()
                }
                _ => Ok(children),
            };
        }
        let failed = |error: io::Error| unreadable(&self.path, &error);
        let is_above = |real: PathBuf| {
            self.path.ancestors().skip(1).any(|it| it.canonicalize().is_ok_and(|it| it == real))
        };
        // A link back up holds nothing new.
        if self.is_link && self.path.canonicalize().is_ok_and(is_above) {
            return Ok(Vec::new());
        }
        require!(
            self.shown.matches('/').count() < MAX_DEPTH,
            "{} lies over {MAX_DEPTH} folders deep",
            "{} 的层级超过了 {MAX_DEPTH} 层",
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
            let mut child = Self::new(path, shown, is_folder, kind.is_symlink());
            (child.unpacked, child.class_allowance) =
                (self.unpacked.clone(), self.class_allowance.clone());
            if self.class_allowance.is_some() && kind.is_file() && holds_entries(&child.path) {
                (child.name, child.is_folder) = (child.stem().to_owned(), true);
            }
            children.push(child);
            ensure_few(children.len(), &self.path)?;
        }
        children.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(children)
    }
}

/// Whether a zip holds sources or answers, and not only samples.
fn holds_entries(zip: &Path) -> bool {
    static LANGUAGES: LazyLock<Languages> = LazyLock::new(Languages::built_in);
    let entries = if is_zip(zip) { archive::entries(zip).unwrap_or_default() } else { Vec::new() };
    let endings = entries.iter().filter_map(|it| Some(it.name.rsplit_once('.')?.1.to_lowercase()));
    let has = |wanted: &str| endings.clone().any(|ending| ending == wanted);
    endings.clone().any(|it| LANGUAGES.for_extension(&it).is_some())
        || has("zip")
        || has("out") && !has("in")
}

pub fn ensure_few(count: usize, folder: &Path) -> Result<()> {
    require!(
        count <= MAX_ITEMS,
        "{} holds over {MAX_ITEMS} files",
        "{} 中的文件超过了 {MAX_ITEMS} 个",
        folder.display()
    );
    Ok(())
}

pub fn unreadable(path: &Path, error: &io::Error) -> Message {
    message!("{} cannot be read: {}", "无法读取 {}：{}", path.display(), Message::of_cause(error))
}
