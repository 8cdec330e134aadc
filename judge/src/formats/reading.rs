//! One pass over what the user gave: each package goes to its reader, and the rest is bare data.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::bare;
use super::listing::{Node, ensure_few};
use super::registry::{Format, Reader};
use super::setters_code::is_checkers_name;
use super::site::{Entrants, Hints, Site};
use super::task_list::TaskList;
use super::test_files::names::DataName;
use super::test_files::vocabulary::{apart_from, is_aside};
use crate::files::{RealPaths, own_name};
use crate::message::Message;
use crate::notice::{Notice, Subject};
use crate::problem::data::archive;
use crate::text::shell_word;

/// A file that was seen, and where.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub file: &'a Node,
    pub zone: Zone<'a>,
}

#[derive(Clone, Copy)]
pub enum Zone<'a> {
    /// No settings describe it.
    Bare,
    /// With a package's tests.
    Described,
    /// Directly in the folder of a package's settings.
    Top,
    /// In this folder of the setter's own, which is not looked into further.
    Workshop(&'a Node),
}

pub struct Reading<'a> {
    hints: &'a Hints<'a>,
    /// Each with the shown path of its settings.
    packages: Vec<(&'a str, TaskList)>,
    pub seen: Vec<Seen<'a>>,
    pub notices: Vec<Notice>,
}

impl<'a> Reading<'a> {
    pub fn new(hints: &'a Hints<'a>) -> Self {
        Self { hints, packages: Vec::new(), seen: Vec::new(), notices: Vec::new() }
    }

    /// The tasks under `root`, or those of the one settings file that the user chose there.
    pub fn tasks(
        &mut self,
        root: &'a Node,
        chosen: Option<(&'a Node, Reader)>,
    ) -> Result<TaskList> {
        let start = self.seen.len();
        let settings = chosen.map_or_else(|| settings_of(root), |it| Ok(Some(it)))?;
        match settings {
            Some((settings, read)) => self.package(root, settings, read)?,
            None => self.gather(root, true)?,
        }
        let mut lists = self.distinct_packages();
        let described: Vec<String> = lists.iter().flat_map(TaskList::names).collect();
        let loose = self.seen[start..].iter().filter(|it| matches!(it.zone, Zone::Bare));
        let loose: Vec<&Node> = loose.map(|it| it.file).collect();
        lists.push(bare::read(root, &loose, &described, self.hints)?);
        let list = TaskList { is_one_package: settings.is_some(), ..TaskList::joined(lists)? };
        require!(
            list.names().next().is_some(),
            "{} has no problem.toml or other judge's settings, and no .in files with .ans or .out files",
            "{} 中没有 problem.toml 或其他评测系统的配置，也没有成对的 .in 与 .ans 或 .out 文件",
            root.path.display()
        );
        Ok(list)
    }

    /// Every file under `root`, whatever settings lie there.
    pub fn files(&mut self, root: &'a Node) -> Result<Vec<&'a Node>> {
        let start = self.seen.len();
        self.gather(root, false)?;
        Ok(self.seen[start..].iter().map(|it| it.file).collect())
    }

    /// Zips come last, since one that is unpacked beside itself need not be opened.
    fn gather(&mut self, root: &'a Node, reads_packages: bool) -> Result<()> {
        let mut next = self.seen.len();
        self.visit(root, reads_packages)?;
        while let Some(Seen { file, zone }) = self.seen.get(next).copied() {
            next += 1;
            if matches!(zone, Zone::Bare) && file.extension() == "zip" && !is_aside(file.name(), "")
            {
                match self.open(file) {
                    Ok(Some(folder)) => self.visit(folder, reads_packages)?,
                    Ok(None) => {}
                    Err(error) => {
                        let cause = Some(Message::of_cause(error.root_cause()));
                        self.notices.push(Subject::UnopenedArchive { cause }.about([&file.shown]));
                    }
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, folder: &'a Node, reads_packages: bool) -> Result<()> {
        if reads_packages && let Some((settings, read)) = settings_of(folder)? {
            // One broken package leaves the others to be judged.
            return self.package(folder, settings, read).or_else(|error| {
                let mut list = TaskList::default();
                list.add(&own_name(&folder.path), Err(error));
                self.packages.push((&settings.shown, list));
                Ok(())
            });
        }
        for child in folder.children()? {
            if !child.is_folder {
                self.see(child, Zone::Bare)?;
            } else if !self.holds_contestants(child) {
                self.visit(child, reads_packages)?;
            }
        }
        Ok(())
    }

    fn holds_contestants(&self, folder: &Node) -> bool {
        let Entrants::Class(class) = self.hints.entrants else { return false };
        let is_named =
            ["source", "src"].iter().any(|name| folder.name().eq_ignore_ascii_case(name));
        folder.path == class.path || is_named && folder.path.parent() == Some(&class.path)
    }

    fn see(&mut self, file: &'a Node, zone: Zone<'a>) -> Result<()> {
        self.seen.push(Seen { file, zone });
        ensure_few(self.seen.len(), file.path.parent().unwrap_or(&file.path))
    }

    /// A zip as a folder, if it holds anything new that may bear on marks.
    fn open(&self, zip: &'a Node) -> Result<Option<&'a Node>> {
        let beside = self.seen.iter().filter(|it| it.file.shown.starts_with(zip.place()));
        let sizes =
            beside.filter_map(|it| Some((it.file.name(), it.file.path.metadata().ok()?.len())));
        let unpacked: BTreeSet<(&str, u64)> = sizes.collect();
        let is_news = |entry: &archive::Entry| {
            let name = entry.name.rsplit('/').next().unwrap_or_default();
            let may_count = DataName::parse(&entry.name).is_some()
                || is_checkers_name(name)
                || name.to_lowercase().ends_with(".zip")
                || Format::is_named(name);
            may_count && !unpacked.contains(&(name, entry.size))
        };
        let has_news = archive::entries(&zip.path)?.iter().any(is_news);
        has_news.then(|| zip.opened(&self.hints.allowance)).transpose()
    }

    fn package(&mut self, folder: &'a Node, settings: &'a Node, read: Reader) -> Result<()> {
        let reworded =
            |text: &Message| folder.unpacked.as_ref().map_or(text.clone(), |zip| zip.reword(text));
        let mut list = read(Site { settings, folder, hints: self.hints })
            .map_err(|error| reworded(&Message::of(&error)))?;
        list.left_out.iter_mut().for_each(|task| task.cause = reworded(&task.cause));
        list.tasks.iter_mut().for_each(|task| task.unpacked.extend(folder.unpacked.clone()));
        list.claimed.push(settings.path.clone());
        let needed = list.tasks.iter().flat_map(|task| [task.data_folder(), task.folder.clone()]);
        let bounds = Bounds {
            claimed: canonical(list.claimed.iter().cloned()),
            workshops: canonical(list.workshops.iter().cloned()),
            needed: canonical(needed),
        };
        self.look_into(folder, &bounds)?;
        self.packages.push((&settings.shown, list));
        Ok(())
    }

    fn look_into(&mut self, folder: &'a Node, bounds: &Bounds) -> Result<()> {
        let is_workshop = folder.path.canonicalize().is_ok_and(|it| bounds.workshops.contains(&it));
        for child in folder.children()? {
            if !child.is_folder {
                self.see(child, if is_workshop { Zone::Top } else { Zone::Described })?;
                continue;
            }
            let real = child.path.canonicalize()?;
            if bounds.claimed.contains(&real) || self.holds_contestants(child) {
                continue;
            } else if !is_workshop || bounds.needed.iter().any(|it| it.starts_with(&real)) {
                self.look_into(child, bounds)?;
                continue;
            }
            let inner = match child.children() {
                Err(error) if is_checkers_name(child.name()) => return Err(error),
                inner => inner.unwrap_or_default(),
            };
            let mut files = inner.iter().filter(|it| !it.is_folder);
            files.try_for_each(|file| self.see(file, Zone::Workshop(child)))?;
        }
        Ok(())
    }

    /// A package in a folder such as `backup` gives way to another with the same tasks.
    fn distinct_packages(&mut self) -> Vec<TaskList> {
        let all = std::mem::take(&mut self.packages);
        let is_spare = |(shown, list): &(&str, TaskList)| {
            all.iter().any(|(other_shown, other)| {
                list.names().all(|name| other.names().any(|it| it == name))
                    && is_aside(apart_from(shown, other_shown), "")
                    && !is_aside(apart_from(other_shown, shown), "")
            })
        };
        let spare: Vec<bool> = all.iter().map(is_spare).collect();
        let mut lists = Vec::new();
        for ((shown, list), is_spare) in all.into_iter().zip(spare) {
            if is_spare {
                let folder = &shown[..shown.rfind('/').map_or(0, |at| at + 1)];
                self.seen.retain(|it| !it.file.shown.starts_with(folder));
                self.notices.push(Subject::SettingsPassedOver.about([shown]));
            } else {
                lists.push(list);
            }
        }
        lists
    }
}

/// Canonical folders of one package.
struct Bounds {
    claimed: BTreeSet<PathBuf>,
    workshops: BTreeSet<PathBuf>,
    /// Those that hold its tasks and their data.
    needed: BTreeSet<PathBuf>,
}

pub fn canonical(paths: impl Iterator<Item = impl AsRef<Path>>) -> BTreeSet<PathBuf> {
    let mut real = RealPaths::default();
    paths.filter_map(|path| real.of(path.as_ref())).collect()
}

fn settings_of(folder: &Node) -> Result<Option<(&Node, Reader)>> {
    let found = Format::describing(folder)?;
    let choices = found.iter().map(|(file, _)| format!("\n  --problem {}", shell_word(&file.path)));
    require!(
        found.len() < 2,
        "{} holds several .{} files; which is the contest? Add one of{}",
        "{} 中有多个 .{} 文件，不知道该用哪一个。请加上下面的一项：{}",
        folder.path.display(),
        found[0].0.extension(),
        choices.clone().collect::<String>()
    );
    Ok(found.first().copied())
}
