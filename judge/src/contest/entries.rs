//! Finding each contestant's program in the folder layouts that coaches have.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::{DirEntry, WalkDir};

use crate::problem::language::Languages;
use crate::text::{decode, decode_name};

const MOST_CONTESTANTS: usize = 20_000;
const MOST_FILES_EACH: usize = 2_000;
const MOST_NAMED: usize = 4;
const ARCHIVES: [&str; 5] = ["zip", "rar", "7z", "tar", "gz"];

/// What was found for one contestant. Names are relative to the contest's folder.
#[derive(Default)]
pub struct Entry {
    candidates: Vec<(String, PathBuf)>,
    near_misses: Vec<String>,
}

impl Entry {
    /// The one source and its name, or why there is none.
    pub fn source(&self) -> Result<&(String, PathBuf), String> {
        let list = |names: Vec<&str>| {
            let more = if names.len() > MOST_NAMED { ", ..." } else { "" };
            names[..names.len().min(MOST_NAMED)].join(", ") + more
        };
        match self.candidates.as_slice() {
            [only] => Ok(only),
            [] if self.near_misses.is_empty() => Err("no source file".to_owned()),
            [] => Err(format!(
                "no usable source: {}",
                list(self.near_misses.iter().map(String::as_str).collect())
            )),
            several => Err(format!(
                "several candidates: {}",
                list(several.iter().map(|(name, _)| name.as_str()).collect())
            )),
        }
    }
}

#[derive(Default)]
pub struct Entries {
    pub by_id: BTreeMap<String, Entry>,
    /// Loose files that seem to be nobody's entry.
    pub passed_over: Vec<String>,
}

pub struct Search<'a> {
    /// Canonical, like `ours`.
    pub root: &'a Path,
    pub problem: &'a str,
    pub languages: &'a Languages,
    /// The results, the roster and the data, which may lie inside the contest's folder.
    pub ours: &'a [PathBuf],
}

impl Search<'_> {
    pub fn run(&self) -> Result<Entries> {
        let mut entries = Entries::default();
        self.scan(self.root, &mut entries)?;
        Ok(entries)
    }

    fn scan(&self, folder: &Path, entries: &mut Entries) -> Result<()> {
        let listing = WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name();
        let items: Vec<DirEntry> = listing
            .into_iter()
            .collect::<Result<_, _>>()
            .with_context(|| format!("cannot list {}", folder.display()))?;
        ensure!(
            items.len() <= MOST_CONTESTANTS,
            "{} has over {MOST_CONTESTANTS} entries",
            folder.display()
        );
        let is_lemon = folder == self.root && items.iter().any(|item| self.is_source_folder(item));
        for item in &items {
            let (path, name) = (item.path(), decode_name(item.file_name()));
            if is_clutter(&name) || self.ours.iter().any(|ours| ours == path) {
                continue;
            }
            if is_lemon && self.is_source_folder(item) {
                self.scan(path, entries)?;
            } else if path.is_dir() {
                let mut found = Entry::default();
                self.search_folder(path, &mut found);
                // LemonLime keeps its own `data` and `result` folders beside `source`.
                let is_lemons = is_lemon
                    && ["data", "result"].contains(&name.as_str())
                    && found.candidates.is_empty();
                let holds_ours = found.candidates.is_empty()
                    && self.ours.iter().any(|ours| ours.starts_with(path));
                if !is_lemons && !holds_ours && !super::store::is_store(path) {
                    let entry = entries.by_id.entry(name).or_default();
                    entry.candidates.extend(found.candidates);
                    entry.near_misses.extend(found.near_misses);
                }
            } else {
                self.loose_file(item, &name, entries);
            }
        }
        Ok(())
    }

    /// LemonLime's `source/`, as opposed to a contestant of that name.
    fn is_source_folder(&self, item: &DirEntry) -> bool {
        let is_own_program = |entry: fs::DirEntry| {
            Path::new(&entry.file_name())
                .file_stem()
                .is_some_and(|stem| stem.eq_ignore_ascii_case(self.problem))
        };
        item.file_type().is_dir()
            && item.file_name().eq_ignore_ascii_case("source")
            && !fs::read_dir(item.path()).into_iter().flatten().flatten().any(is_own_program)
    }

    fn loose_file(&self, item: &DirEntry, name: &str, entries: &mut Entries) {
        let parts: Vec<&str> = name.trim_end_matches('~').split('.').collect();
        let language_at =
            (1..parts.len()).rfind(|&at| self.languages.for_extension(parts[at]).is_some());
        let id = parts[..language_at.unwrap_or(parts.len().max(2) - 1)].join(".");
        let is_archive = ARCHIVES.contains(&parts[parts.len() - 1].to_lowercase().as_str());
        let shown = self.shown(item.path());
        if language_at == Some(parts.len() - 1) && !name.ends_with('~') {
            self.offer(item.path(), self.root, entries.by_id.entry(id).or_default());
        } else if is_archive {
            entries
                .by_id
                .entry(id)
                .or_default()
                .near_misses
                .push(format!("{shown} is still packed"));
        } else if item.path_is_symlink() && !item.path().exists() {
            entries
                .by_id
                .entry(id)
                .or_default()
                .near_misses
                .push(format!("{shown} is a broken link"));
        } else if language_at.is_some()
            || item.file_type().is_file() && looks_like_source(item.path())
        {
            entries.by_id.entry(id).or_default().near_misses.push(format!("{shown} is misnamed"));
        } else {
            entries.passed_over.push(shown);
        }
    }

    fn search_folder(&self, folder: &Path, entry: &mut Entry) {
        let Some(real) = folder.canonicalize().ok().filter(|real| real.starts_with(self.root))
        else {
            return entry
                .near_misses
                .push(format!("{} is a link that leads out of the folder", self.shown(folder)));
        };
        let walk = WalkDir::new(folder).min_depth(1).max_depth(4).sort_by_file_name().into_iter();
        for item in walk
            .filter_entry(|item| !is_clutter(&decode_name(item.file_name())))
            .take(MOST_FILES_EACH)
        {
            match item {
                Ok(item) if item.file_type().is_dir() => {}
                Ok(item) => self.file_in_folder(item.path(), folder, &real, entry),
                Err(error) => entry
                    .near_misses
                    .push(format!("{} cannot be read", self.shown(error.path().unwrap_or(folder)))),
            }
        }
    }

    fn file_in_folder(&self, path: &Path, folder: &Path, real_folder: &Path, entry: &mut Entry) {
        let problem = self.problem.to_lowercase();
        let inner = path.strip_prefix(folder).unwrap_or(path).to_string_lossy().to_lowercase();
        let (place, name) = inner.rsplit_once('/').unwrap_or(("", &inner));
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
        let is_source = self.languages.for_extension(extension).is_some();
        let is_in_place = ["", &problem, "source", &format!("source/{problem}")].contains(&place);
        let fault = match (is_source, stem == problem) {
            (true, true) if is_in_place => return self.offer(path, real_folder, entry),
            (true, true) => "is in the wrong folder",
            (true, false) => "is misnamed",
            (false, _) if path.is_dir() => "is a link to a folder",
            (false, _) if ARCHIVES.contains(&extension) => "is still packed",
            (false, _)
                if name.starts_with(&problem) && !["in", "out", "ans"].contains(&extension) =>
            {
                "is not a source file"
            }
            (false, _) => return,
        };
        entry.near_misses.push(format!("{} {fault}", self.shown(path)));
    }

    /// Takes a rightly named file, unless it is a link to something outside `boundary`.
    fn offer(&self, path: &Path, boundary: &Path, entry: &mut Entry) {
        let shown = self.shown(path);
        match path.canonicalize() {
            Ok(real)
                if entry
                    .candidates
                    .iter()
                    .any(|(_, other)| other.canonicalize().is_ok_and(|other| other == real)) => {}
            Ok(real) if real.starts_with(boundary) => {
                entry.candidates.push((shown, path.to_owned()))
            }
            Ok(_) => {
                entry.near_misses.push(format!("{shown} is a link that leads out of the folder"))
            }
            Err(_) => entry.near_misses.push(format!("{shown} is a broken link")),
        }
    }

    fn shown(&self, path: &Path) -> String {
        let parts: Vec<String> =
            path.strip_prefix(self.root).unwrap_or(path).iter().map(decode_name).collect();
        parts.join("/")
    }
}

fn is_clutter(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || name.starts_with('#') && name.ends_with('#')
        || ["__macosx", "__pycache__", "thumbs.db", "desktop.ini", "$recycle.bin"]
            .contains(&name.to_lowercase().as_str())
}

fn looks_like_source(path: &Path) -> bool {
    crate::files::read_file(path, 1)
        .is_ok_and(|bytes| decode(&bytes).lines().any(|line| line.starts_with("#include")))
}
