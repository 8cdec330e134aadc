//! Telling contestants' folders from the wrappers and groups around them, by where sources lie.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::search::{Search, is_archive};
use crate::contest::Who;
use crate::contest::remark::{Flaw, Miss};
use crate::contest::store::is_store;
use crate::files::{is_clutter, name_within, read_file};
use crate::formats::contest_files;
use crate::notice::{Notice, Subject};
use crate::text::{decode, decode_name};

const MOST_CONTESTANTS: usize = 20_000;
const MOST_DEPTH: usize = 5;
/// With any number after them, these name a place for files, and neither a person nor a group.
#[rustfmt::skip]
const PLACE_NAMES: [&str; 40] = [
    "source", "sources", "src", "code", "codes", "answer", "answers", "players", "contestants",
    "submissions", "programs", "day", "old", "new", "bak", "backup", "copy", "other", "others", "tmp",
    "temp", "v", "final", "debug", "desktop", "work", "new folder", "source_bak", "代码", "源代码", "程序",
    "源程序", "选手程序", "选手代码", "答案", "备份", "副本", "桌面", "新建文件夹", "提交",
];

/// One thing that a contestant handed in.
pub enum Handed {
    Folder(PathBuf),
    /// `NAME_TASK.cpp`, or `NAME.cpp` in a contest of one task, with the task's name.
    Source(PathBuf, String),
    /// Something that would have been theirs.
    Unusable(Miss),
}

impl Handed {
    pub fn path(&self) -> Option<&PathBuf> {
        match self {
            Self::Folder(path) | Self::Source(path, _) => Some(path),
            Self::Unusable(_) => None,
        }
    }
}

#[derive(Default)]
pub struct Layout {
    pub contestants: BTreeMap<Who, Vec<Handed>>,
    pub notices: Vec<Notice>,
}

pub fn read(search: &Search<'_>) -> Result<Layout> {
    let mut scan = Scan { search, found: Vec::new(), passed_over: Vec::new() };
    scan.level(search.root, &[], false)?;
    // A wrapper that everyone shares is no group.
    let first = scan.found.first().map_or(&[][..], |(groups, ..)| groups);
    let is_wrapper = |&(at, name): &(usize, &String)| {
        scan.found.iter().all(|(groups, ..)| groups.get(at) == Some(name))
    };
    let wrappers = first.iter().enumerate().take_while(is_wrapper).count();
    let mut layout = Layout::default();
    if !scan.passed_over.is_empty() {
        layout.notices.push(Subject::PassedOver.about(scan.passed_over));
    }
    for (groups, name, handed) in scan.found {
        let id = Some(name.trim()).filter(|id| !id.is_empty()).unwrap_or(&name).to_owned();
        layout
            .contestants
            .entry(Who { id, group: groups[wrappers..].join("/") })
            .or_default()
            .push(handed);
    }
    Ok(layout)
}

struct Scan<'a> {
    search: &'a Search<'a>,
    /// Each with its groups and its owner's name.
    found: Vec<(Vec<String>, String, Handed)>,
    passed_over: Vec<String>,
}

struct Child {
    path: PathBuf,
    name: String,
    /// A real folder, and not a link to one.
    is_folder: bool,
}

/// What a folder holds.
#[derive(Clone, Copy)]
struct Contents {
    has_own_source: bool,
    /// How many folders further down have sources of their own.
    owners_below: usize,
}

impl Scan<'_> {
    fn level(&mut self, folder: &Path, groups: &[String], is_lemons: bool) -> Result<()> {
        let mut children =
            children(folder).with_context(|| format!("cannot list {}", folder.display()))?;
        if let Some(source) = self.lemon_source(folder, &children) {
            return self.level(&source, groups, true);
        }
        children.retain(|child| !self.search.ours.contains(&child.path) && !is_store(&child.path));
        ensure!(
            children.len() + self.found.len() <= MOST_CONTESTANTS,
            "{} has over {MOST_CONTESTANTS} entries",
            folder.display()
        );
        let (folders, files): (Vec<Child>, Vec<Child>) =
            children.into_iter().partition(|child| child.path.is_dir());
        let contents: Vec<Contents> =
            folders.iter().map(|child| self.contents(child, groups.len())).collect();

        // A stray source in a wrapper does not make it a contestant, nor a pupil's drafts a group.
        let is_crowd = |it: &&Contents| it.owners_below >= if it.has_own_source { 3 } else { 2 };
        let owners = contents.iter().filter(|it| it.has_own_source && !is_crowd(it)).count();
        let crowds = contents.iter().filter(is_crowd).count();
        let is_group = |it: &Contents| match it.has_own_source {
            _ if is_lemons && owners > 0 => false,
            true => is_crowd(&it) && owners <= crowds,
            false => is_crowd(&it) || it.owners_below == 1 && owners <= crowds,
        };
        let is_source_folder = |child: &Child, it: &Contents| {
            child.is_folder
                && child.name.eq_ignore_ascii_case("source")
                && !it.has_own_source
                && !is_lemons
        };
        let has_groups = folders
            .iter()
            .zip(&contents)
            .any(|(child, it)| is_group(it) && !is_source_folder(child, it));
        // Beside groups alone, anything else is the organisers'.
        let has_contestants = owners > 0 || !has_groups;

        for (child, contents) in folders.into_iter().zip(&contents) {
            let holds_ours = self.search.ours.iter().any(|ours| ours.starts_with(&child.path));
            if is_source_folder(&child, contents) {
                self.level(&child.path, groups, false)?;
            } else if is_group(contents) {
                self.level(
                    &child.path,
                    &[groups, &[child.name.trim().to_owned()]].concat(),
                    false,
                )?;
            } else if contents.has_own_source || has_contestants && !holds_ours {
                self.found.push((groups.to_vec(), child.name, Handed::Folder(child.path)));
            } else if !holds_ours {
                self.passed_over.push(name_within(self.search.root, &child.path));
            }
        }
        // Beside `ann_sum.cpp`, `ann_tree.cpp` is her source for a task that is not this contest's.
        let stem = |file: &Child| file.name.rsplit_once('.').unwrap_or_default().0.to_owned();
        let stems: Vec<String> = files.iter().map(stem).collect();
        let task_namers: BTreeSet<&str> =
            stems.iter().filter_map(|stem| Some(self.without_task(stem)?.0)).collect();
        for (file, stem) in files.into_iter().zip(&stems) {
            let is_for_another_task = self.without_task(stem).is_none()
                && splits(stem).any(|(owner, _)| task_namers.contains(owner));
            let has_contestants = has_contestants && !is_for_another_task;
            let is_entry =
                |handed: &Handed| !is_lemons || matches!(handed, Handed::Source(..)) && owners == 0;
            match self.loose_file(&file).filter(|(_, handed)| has_contestants && is_entry(handed)) {
                Some((name, handed)) => self.found.push((groups.to_vec(), name, handed)),
                None => self.passed_over.push(name_within(self.search.root, &file.path)),
            }
        }
        Ok(())
    }

    /// In a Lemon folder, nothing but `source/` is read.
    fn lemon_source(&self, folder: &Path, children: &[Child]) -> Option<PathBuf> {
        let named = |name: &str| {
            children
                .iter()
                .find(|child| child.name.eq_ignore_ascii_case(name) && child.path.is_dir())
        };
        let source = named("source").filter(|source| source.is_folder)?;
        let is_lemons = named("data").is_some() || !contest_files(folder).is_empty();
        let contents = || self.contents(source, 0);
        (is_lemons && (!contents().has_own_source || contents().owners_below > 0))
            .then(|| source.path.clone())
    }

    fn contents(&self, folder: &Child, depth: usize) -> Contents {
        let mut contents = Contents { has_own_source: false, owners_below: 0 };
        for child in children(&folder.path).unwrap_or_default() {
            if !child.is_folder {
                contents.has_own_source |= child
                    .name
                    .rsplit_once('.')
                    .is_some_and(|(stem, extension)| self.search.is_entry(stem, extension));
            } else if depth < MOST_DEPTH
                && folder.is_folder
                && !self.search.ours.contains(&child.path)
            {
                let inner = self.contents(&child, depth + 1);
                let is_own_place = self.search.is_task_name(&child.name)
                    || child.name.eq_ignore_ascii_case("source");
                let is_owner = inner.has_own_source
                    && !is_own_place
                    && !is_place_name(&child.name)
                    && child.name != folder.name;
                contents.has_own_source |= inner.has_own_source && is_own_place;
                contents.owners_below +=
                    if is_owner && inner.owners_below < 3 { 1 } else { inner.owners_below };
            }
        }
        contents
    }

    /// Whose a file outside any contestant's folder is, and what it is good for.
    fn loose_file(&self, Child { path, name, .. }: &Child) -> Option<(String, Handed)> {
        let parts: Vec<&str> = name.trim_end_matches('~').split('.').collect();
        let language_at = (1..parts.len()).rfind(|&at| self.search.is_source_extension(parts[at]));
        let owner = parts[..language_at.unwrap_or(parts.len().max(2) - 1)].join(".");
        let has_one_task = self.search.tasks.len() + self.search.other_tasks.len() == 1;
        let whole = owner;
        let (owner, task) =
            match self.without_task(&whole).filter(|_| !self.search.is_task_name(&whole)) {
                Some((owner, task)) => (owner.to_owned(), Some(task)),
                None => (
                    whole.clone(),
                    has_one_task.then_some(self.search.tasks[0].source_stem.as_str()),
                ),
            };
        let flaw = match language_at {
            _ if self.search.is_task_name(&owner) => return None,
            _ if is_archive(parts[parts.len() - 1]) => Flaw::StillPacked,
            _ if task.is_none() => return None,
            Some(at) if at == parts.len() - 1 && !name.ends_with('~') => {
                return Some((owner, Handed::Source(path.clone(), task?.to_owned())));
            }
            _ if !path.exists() => Flaw::BrokenLink,
            Some(_) => Flaw::Misnamed,
            None if looks_like_source(path) => Flaw::Misnamed,
            None => return None,
        };
        Some((owner, Handed::Unusable(Miss { file: name_within(self.search.root, path), flaw })))
    }

    /// The two parts of `ann_sum` or `sum_ann`.
    fn without_task<'a>(&self, stem: &'a str) -> Option<(&'a str, &'a str)> {
        splits(stem).find(|(owner, task)| !owner.is_empty() && self.search.is_task_name(task))
    }
}

/// Each way to cut a name in two, in both orders.
fn splits(stem: &str) -> impl Iterator<Item = (&str, &str)> {
    let splits = stem.match_indices(['_', '-', ' ']).map(|(at, _)| (&stem[..at], &stem[at + 1..]));
    splits.clone().chain(splits.map(|(first, second)| (second, first)))
}

fn children(folder: &Path) -> std::io::Result<Vec<Child>> {
    let mut children = Vec::new();
    for entry in fs::read_dir(folder)?.take(MOST_CONTESTANTS + 1) {
        let entry = entry?;
        let name = decode_name(&entry.file_name());
        if !is_clutter(&name) {
            children.push(Child {
                name,
                is_folder: entry.file_type()?.is_dir(),
                path: entry.path(),
            });
        }
    }
    children.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(children)
}

fn is_place_name(name: &str) -> bool {
    let word = name.trim_end_matches(|c: char| c.is_ascii_digit() || " _-()".contains(c));
    PLACE_NAMES.contains(&word.to_lowercase().as_str())
}

fn looks_like_source(path: &Path) -> bool {
    !path.is_symlink()
        && read_file(path, 1)
            .is_ok_and(|bytes| decode(&bytes).lines().any(|line| line.starts_with("#include")))
}
