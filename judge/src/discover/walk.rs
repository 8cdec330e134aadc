//! One pass over a folder that the user gave. Each package goes to its reader, zips are opened, and
//! the files that are left over become bare tasks.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::evidence::Evidence;
use super::programs::is_checker_name;
use super::roles::{Role, Roles};
use super::task_list::TaskList;
use super::test_files::is_data_name;
use super::words::{apart_from, is_aside, split_last};
use super::{bare, packages};
use crate::files::{crc32, own_name, read_file, real_paths};
use crate::formats::{Format, Node, Reader, ensure_few_files};
use crate::message::Message;
use crate::problem::data::{MAX_FILE_MIB, archive};
use crate::text::shell_word;

/// A file that the walk came across.
#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub file: &'a Node,
    /// The folder that holds it.
    pub folder: &'a Node,
    pub place: Place<'a>,
}

#[derive(Clone, Copy)]
pub enum Place<'a> {
    /// No settings describe it.
    Bare,
    /// With a package's tests.
    WithTests,
    /// Directly in the folder of a package's settings.
    BesideSettings,
    /// Directly in this folder of a setter's own files, which is not looked into further.
    SetterFolder(&'a Node),
}

pub struct Walk<'a> {
    evidence: &'a Evidence<'a>,
    reads_packages: bool,
    /// Each with its settings file.
    packages: Vec<(&'a Node, TaskList)>,
    pub seen: Vec<Seen<'a>>,
    /// What was seen, by name, for telling whether a zip has been unpacked already.
    by_name: BTreeMap<&'a str, Vec<&'a Node>>,
    /// The roles of settings files and zips.
    pub roles: Roles,
}

impl<'a> Walk<'a> {
    /// The tasks under `root`. If the folder has `settings` of its own, they alone say what those are.
    pub fn tasks(
        root: &'a Node,
        settings: Option<(&'a Node, Reader)>,
        evidence: &'a Evidence<'a>,
    ) -> Result<(TaskList, Vec<Seen<'a>>)> {
        let mut walk = Self::new(evidence, true);
        match settings {
            Some((file, reader)) => walk.read_package(root, file, reader)?,
            None => walk.visit_with_zips(root)?,
        }
        let mut list = walk.join_packages()?;
        let bare = walk.seen.iter().filter(|seen| matches!(seen.place, Place::Bare));
        let bare: Vec<&Node> = bare.map(|seen| seen.file).collect();
        list.append(bare::read(root, &bare, &list.names(), evidence)?)?;
        list.roles.merge(walk.roles);
        require!(
            !list.names().is_empty(),
            "{} has no problem.toml or other judge's settings, and no .in files with .ans or .out files",
            "{} 中没有 problem.toml 或其他评测系统的配置，也没有成对的 .in 与 .ans 或 .out 文件",
            root.path.display()
        );
        Ok((list, walk.seen))
    }

    /// Sees every file under `root`, and reads no settings.
    pub fn files_only(root: &'a Node, evidence: &'a Evidence<'a>) -> Result<Self> {
        let mut walk = Self::new(evidence, false);
        walk.visit_with_zips(root)?;
        Ok(walk)
    }

    fn new(evidence: &'a Evidence<'a>, reads_packages: bool) -> Self {
        let (packages, seen, by_name) = (Vec::new(), Vec::new(), BTreeMap::new());
        Self { evidence, reads_packages, packages, seen, by_name, roles: Roles::default() }
    }

    /// Zips come last, because a zip that is unpacked beside itself need not be opened.
    fn visit_with_zips(&mut self, root: &'a Node) -> Result<()> {
        self.visit(root)?;
        let mut next = 0;
        while let Some(Seen { file, place, .. }) = self.seen.get(next).copied() {
            next += 1;
            if !matches!(place, Place::Bare)
                || file.extension() != "zip"
                || is_aside(file.name(), "")
            {
                continue;
            }
            match self.open_if_new(file) {
                Ok(Some(folder)) => self.visit(folder)?,
                Ok(None) => {}
                Err(error) => {
                    let cause = Some(Message::of_cause(error.root_cause()));
                    self.roles.assign(file, Role::UnopenedArchive { cause }, None);
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, folder: &'a Node) -> Result<()> {
        if self.reads_packages
            && let Some((file, reader)) = settings_of(folder)?
        {
            // One broken package leaves the others to be judged.
            if let Err(error) = self.read_package(folder, file, reader) {
                let mut list = TaskList::default();
                list.leave_out(&own_name(&folder.path), &error);
                self.packages.push((file, list));
            }
            return Ok(());
        }
        for child in folder.children()? {
            if !child.is_folder {
                self.see(child, folder, Place::Bare)?;
            } else if !self.holds_contestants(child) {
                self.visit(child)?;
            }
        }
        Ok(())
    }

    fn holds_contestants(&self, folder: &Node) -> bool {
        let Some(class) = self.evidence.class() else { return false };
        let is_named_so = ["source", "src"].contains(&folder.name().to_lowercase().as_str());
        folder.path == class.path || is_named_so && folder.path.parent() == Some(&class.path)
    }

    fn see(&mut self, file: &'a Node, folder: &'a Node, place: Place<'a>) -> Result<()> {
        self.seen.push(Seen { file, folder, place });
        self.by_name.entry(file.name()).or_default().push(file);
        ensure_few_files(self.seen.len(), file.path.parent().unwrap_or(&file.path))
    }

    /// Opens a zip if it holds anything that may bear on marks, and that has not been seen.
    fn open_if_new(&mut self, zip: &'a Node) -> Result<Option<&'a Node>> {
        let mut entries = archive::entries(&zip.path)?;
        entries.retain(|entry| {
            let name = split_last(&entry.name).1;
            let is_zip = name.to_lowercase().ends_with(".zip");
            is_zip || is_data_name(&entry.name) || is_checker_name(name) || Format::is_named(name)
        });
        if entries.is_empty() {
            return Ok(None);
        }
        if self.has_seen_all(&entries, zip) {
            self.roles.assign(zip, Role::Copy, None);
            return Ok(None);
        }
        let folder = zip.opened(&self.evidence.budget)?;
        self.roles.assign(zip, Role::OpenedZip, None);
        Ok(Some(folder))
    }

    /// Whether each entry has a file of its name and contents near the zip. The files of other zips
    /// do not count, so that two tasks are both found even if their data is the same.
    fn has_seen_all(&self, entries: &[archive::ZipEntry], zip: &Node) -> bool {
        let zip_depth = zip.shown.matches(".zip/").count();
        entries.iter().all(|entry| {
            let namesakes = self.by_name.get(split_last(&entry.name).1).into_iter().flatten();
            let mut nearby = namesakes.filter(|file| {
                file.shown.starts_with(zip.shown_folder())
                    && file.shown.matches(".zip/").count() == zip_depth
            });
            nearby.any(|file| has_contents_of(&file.path, entry))
        })
    }

    fn read_package(&mut self, folder: &'a Node, file: &'a Node, reader: Reader) -> Result<()> {
        let read = reader(self.evidence.settings(file, folder)).and_then(|reading| {
            let setter_folders = real_paths(&reading.setter_folders);
            Ok((packages::open(reading, folder, self.evidence)?, setter_folders))
        });
        let (mut list, setter_folders) =
            read.map_err(|error| folder.reword(&Message::of(&error)))?;
        list.roles.assign(file, Role::Settings, None);
        let needed =
            list.tasks.iter().flat_map(|task| [task.data_folder(), task.folder().to_owned()]);
        let bounds = Bounds {
            claimed: real_paths(&list.claimed),
            setter_folders,
            needed: real_paths(needed),
        };
        self.look_into_package(folder, &bounds)?;
        self.packages.push((file, list));
        Ok(())
    }

    /// Sees the files that may have been meant for the package, and that its settings may have missed.
    fn look_into_package(&mut self, folder: &'a Node, bounds: &Bounds) -> Result<()> {
        let is_setters = bounds.setter_folders.contains(&folder.path.canonicalize()?);
        for child in folder.children()? {
            if !child.is_folder {
                self.see(
                    child,
                    folder,
                    if is_setters { Place::BesideSettings } else { Place::WithTests },
                )?;
                continue;
            }
            let real = child.path.canonicalize()?;
            if bounds.claimed.contains(&real) || self.holds_contestants(child) {
                continue;
            }
            if !is_setters || bounds.needed.iter().any(|needed| needed.starts_with(&real)) {
                self.look_into_package(child, bounds)?;
                continue;
            }
            // A setter's folder that cannot be read matters only if it may hold the checker.
            let inner = match child.children() {
                Ok(inner) => inner,
                Err(error) if is_checker_name(child.name()) => return Err(error),
                Err(_) => &[],
            };
            for file in inner.iter().filter(|file| !file.is_folder) {
                self.see(file, child, Place::SetterFolder(child))?;
            }
        }
        Ok(())
    }

    /// A package in a folder such as `backup` gives way to another that has the same tasks.
    fn join_packages(&mut self) -> Result<TaskList> {
        let all = std::mem::take(&mut self.packages);
        let names: Vec<(&str, Vec<String>)> =
            all.iter().map(|(file, list)| (&*file.shown, list.names())).collect();
        let mut joined = TaskList::default();
        for ((file, list), (shown, own_names)) in all.into_iter().zip(&names) {
            let is_spare = names.iter().any(|(other_shown, other_names)| {
                own_names.iter().all(|name| other_names.contains(name))
                    && is_aside(apart_from(shown, other_shown), "")
                    && !is_aside(apart_from(other_shown, shown), "")
            });
            if is_spare {
                let folder = format!("{}/", file.shown_folder());
                self.seen.retain(|seen| !seen.file.shown.starts_with(&folder));
                self.roles.assign(file, Role::SettingsPassedOver, None);
            } else {
                joined.append(list)?;
            }
        }
        Ok(joined)
    }
}

/// The folders of one package, as canonical paths.
struct Bounds {
    claimed: BTreeSet<PathBuf>,
    setter_folders: BTreeSet<PathBuf>,
    /// Those that hold its tasks and their data.
    needed: BTreeSet<PathBuf>,
}

fn has_contents_of(path: &Path, entry: &archive::ZipEntry) -> bool {
    path.metadata().is_ok_and(|file| file.len() == entry.size)
        && read_file(path, MAX_FILE_MIB).is_ok_and(|bytes| crc32(&bytes) == entry.crc)
}

/// The settings that describe a folder, if it has any that we read.
pub fn settings_of(folder: &Node) -> Result<Option<(&Node, Reader)>> {
    let found = Format::describing(folder)?;
    let choices: String =
        found.iter().map(|(file, _)| format!("\n  --problem {}", shell_word(&file.path))).collect();
    require!(
        found.len() < 2,
        "{} holds several .{} files; which is the contest? Add one of{choices}",
        "{} 中有多个 .{} 文件，不知道该用哪一个。请加上下面的一项：{choices}",
        folder.path.display(),
        found[0].0.extension()
    );
    Ok(found.first().copied())
}
