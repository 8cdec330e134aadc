//! Telling contestants' folders from the wrappers and groups around them, by where sources lie.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;

use super::search::Search;
use crate::contest::store::is_store;
use crate::discover::class::ContestantId;
use crate::discover::class::remark::{Flaw, NearMatch};
use crate::files::read_file;
use crate::formats::{Node, is_day};
use crate::notice::{Notice, Subject};
use crate::text::decode;

const MAX_CONTESTANTS: usize = 20_000;
const MAX_DEPTH: usize = 5;
/// With any number after them, these name a place for files, and neither a person nor a group.
#[rustfmt::skip]
const PLACE_NAMES: [&str; 40] = [
    "source", "sources", "src", "code", "codes", "answer", "answers", "players", "contestants",
    "submissions", "programs", "day", "old", "new", "bak", "backup", "copy", "other", "others", "tmp",
    "temp", "v", "final", "debug", "desktop", "work", "new folder", "source_bak", "代码", "源代码", "程序",
    "源程序", "选手程序", "选手代码", "答案", "备份", "副本", "桌面", "新建文件夹", "提交",
];

/// One thing that a contestant handed in.
pub enum Handed<'a> {
    Folder(&'a Node),
    /// `NAME_TASK.cpp`, or `NAME.cpp` in a contest of one task, with the task's name.
    Source(&'a Node, String),
    /// Something that would have been theirs.
    Unusable(NearMatch),
}

impl Handed<'_> {
    pub fn item(&self) -> Option<&Node> {
        match self {
            Self::Folder(item) | Self::Source(item, _) => Some(item),
            Self::Unusable(_) => None,
        }
    }
}

#[derive(Default)]
pub struct Layout<'a> {
    pub contestants: BTreeMap<ContestantId, Vec<Handed<'a>>>,
    pub notices: Vec<Notice>,
}

pub fn read<'a>(search: &'a Search<'a>) -> Result<Layout<'a>> {
    let (found, passed_over, unopened) = Default::default();
    let mut scan = Scan { search, found, passed_over, unopened };
    scan.level(search.root, &[], false)?;
    // A wrapper that everyone shares is no group.
    let first = scan.found.first().map_or(&[][..], |(groups, ..)| groups);
    let is_wrapper = |&(at, name): &(usize, &String)| {
        scan.found.iter().all(|(groups, ..)| groups.get(at) == Some(name))
    };
    let wrappers = first.iter().enumerate().take_while(is_wrapper).count();
    let mut layout = Layout::default();
    for (subject, files) in
        [(Subject::PassedOver, scan.passed_over), (Subject::UnjudgedSources, scan.unopened)]
    {
        layout.notices.extend((!files.is_empty()).then(|| subject.about(files)));
    }
    for (groups, name, handed) in scan.found {
        let id = Some(name.trim()).filter(|id| !id.is_empty()).unwrap_or(&name).to_owned();
        layout
            .contestants
            .entry(ContestantId { id, group: groups[wrappers..].join("/") })
            .or_default()
            .push(handed);
    }
    Ok(layout)
}

struct Scan<'a> {
    search: &'a Search<'a>,
    /// Each with its groups and its owner's name.
    found: Vec<(Vec<String>, String, Handed<'a>)>,
    passed_over: Vec<&'a str>,
    /// Archives beside groups, which may be groups too.
    unopened: Vec<&'a str>,
}

/// What a folder holds.
#[derive(Clone, Copy)]
struct Contents {
    has_own_source: bool,
    /// How many folders further down have sources of their own.
    owners_below: usize,
}

impl<'a> Scan<'a> {
    fn level(&mut self, folder: &'a Node, groups: &[String], is_lemons: bool) -> Result<()> {
        if let Some(source) = self.lemon_source(folder)? {
            return self.level(source, groups, true);
        }
        let mut children: Vec<&Node> = folder.children()?.iter().collect();
        require!(
            children.len() + self.found.len() <= MAX_CONTESTANTS,
            "{} has over {MAX_CONTESTANTS} entries",
            "{} 中的选手超过了 {MAX_CONTESTANTS} 人",
            folder.path.display()
        );
        children.retain(|child| !self.search.ours.contains(&child.path) && !is_store(child));
        let (folders, files): (Vec<&Node>, Vec<&Node>) =
            children.into_iter().partition(|child| child.is_folder);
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
        let is_source_folder = |child: &Node, it: &Contents| {
            !child.is_link
                && child.name().eq_ignore_ascii_case("source")
                && !it.has_own_source
                && !is_lemons
        };
        let has_groups = folders
            .iter()
            .zip(&contents)
            .any(|(child, it)| is_group(it) && !is_source_folder(child, it));
        // Beside groups alone, anything else is the organisers'.
        let has_contestants = owners > 0 || !has_groups;

        for (&child, contents) in folders.iter().zip(&contents) {
            let holds_ours = self.search.ours.iter().any(|ours| ours.starts_with(&child.path));
            if is_source_folder(child, contents) {
                self.level(child, groups, false)?;
            } else if is_group(contents) {
                self.level(child, &[groups, &[child.name().trim().to_owned()]].concat(), false)?;
            } else if contents.has_own_source || has_contestants && !holds_ours {
                // Beside `ann_sum.cpp` may lie `bob_sum.zip`.
                let owner = self.without_task(child.name()).filter(|_| child.is_zipped_folder());
                let owner = owner.map_or(child.name(), |(owner, _)| owner).to_owned();
                self.found.push((groups.to_vec(), owner, Handed::Folder(child)));
            } else if !holds_ours {
                // What cannot be read may be a whole room.
                child.files()?;
                self.passed_over.push(&child.shown);
            }
        }
        // Beside `ann_sum.cpp`, `ann_tree.cpp` is her source for a task that is not this contest's.
        let stems: Vec<&str> = files.iter().map(|file| file.stem()).collect();
        let task_namers: BTreeSet<&str> =
            stems.iter().filter_map(|stem| Some(self.without_task(stem)?.0)).collect();
        for (file, stem) in files.into_iter().zip(&stems) {
            let is_for_another_task = self.without_task(stem).is_none()
                && splits(stem).any(|(owner, _)| task_namers.contains(owner));
            let has_contestants = has_contestants && !is_for_another_task;
            let is_entry = |handed: &Handed<'_>| {
                !is_lemons || matches!(handed, Handed::Source(..)) && owners == 0
            };
            let is_unpacked = || folders.iter().any(|folder| folder.name() == file.stem());
            match self.loose_file(file).filter(|(_, handed)| has_contestants && is_entry(handed)) {
                Some((name, handed)) => self.found.push((groups.to_vec(), name, handed)),
                None if file.is_archive() && !is_lemons && !is_unpacked() => {
                    self.unopened.push(&file.shown)
                }
                None => self.passed_over.push(&file.shown),
            }
        }
        Ok(())
    }

    /// In a Lemon folder, nothing but `source/` is read.
    fn lemon_source(&self, folder: &'a Node) -> Result<Option<&'a Node>> {
        let is_lemons = folder.child("data")?.is_some_and(|data| data.is_folder)
            || folder.children()?.iter().any(|file| file.extension() == "cdf");
        let source = folder.child("source")?.filter(|it| is_lemons && it.is_folder && !it.is_link);
        Ok(source.filter(|source| {
            let contents = self.contents(source, 0);
            !contents.has_own_source || contents.owners_below > 0
        }))
    }

    fn contents(&self, folder: &Node, depth: usize) -> Contents {
        let mut contents = Contents { has_own_source: false, owners_below: 0 };
        for child in folder.children().unwrap_or_default() {
            if !child.is_folder || child.is_link {
                contents.has_own_source |= self.search.is_entry(child.stem(), &child.extension());
            } else if depth < MAX_DEPTH
                && !folder.is_link
                && !self.search.ours.contains(&child.path)
            {
                let inner = self.contents(child, depth + 1);
                let is_own_place = self.search.is_task_name(child.name())
                    || child.name().eq_ignore_ascii_case("source")
                    || is_day(child.name()) && inner.owners_below == 0
                    || child.is_zipped_folder()
                        && (child.name() == folder.name() || is_place_name(child.name()));
                let is_owner = inner.has_own_source
                    && !is_own_place
                    && !is_place_name(child.name())
                    && child.name() != folder.name();
                contents.has_own_source |= inner.has_own_source && is_own_place;
                contents.owners_below +=
                    if is_owner && inner.owners_below < 3 { 1 } else { inner.owners_below };
            }
        }
        contents
    }

    /// Whose a file outside any contestant's folder is, and what it is good for.
    fn loose_file(&self, file: &'a Node) -> Option<(String, Handed<'a>)> {
        let (path, name) = (&file.path, file.name());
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
            _ if file.is_archive() => Flaw::of_archive(path),
            _ if task.is_none() => return None,
            Some(at) if at == parts.len() - 1 && !name.ends_with('~') => {
                return Some((owner, Handed::Source(file, task?.to_owned())));
            }
            _ if !path.exists() => Flaw::BrokenLink,
            Some(_) => Flaw::Misnamed,
            None if looks_like_source(path) => Flaw::Misnamed,
            None => return None,
        };
        Some((owner, Handed::Unusable(NearMatch { file: file.shown.clone(), flaw })))
    }

    /// The two parts of `ann_sum` or `sum_ann`.
    fn without_task<'b>(&self, stem: &'b str) -> Option<(&'b str, &'b str)> {
        splits(stem).find(|(owner, task)| !owner.is_empty() && self.search.is_task_name(task))
    }
}

/// Each way to cut a name in two, in both orders.
fn splits(stem: &str) -> impl Iterator<Item = (&str, &str)> {
    let splits = stem.match_indices(['_', '-', ' ']).map(|(at, _)| (&stem[..at], &stem[at + 1..]));
    splits.clone().chain(splits.map(|(first, second)| (second, first)))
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
