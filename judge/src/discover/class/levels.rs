//! Telling contestants' folders from the wrappers and groups around them.
//!
//! Each level is read from the top. A folder there is a contestant or a group, whichever gives the
//! more complete table of contestants by tasks. [`kind`] has the cases.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::contestant_id::{ContestantId, id_shape};
use super::loose_files::{LooseFiles, loose_owners, owner_and_task, owner_of_loose_source};
use super::search::Search;
use super::submitted::Submission;
use super::tree::{CROWD, Folder, Tree, lemon_source};
use crate::discover::roles::{Role, Roles};
use crate::discover::words::{SPARES, is_group, is_label, mentions};
use crate::formats::Node;
use crate::notice::{Notice, Subject};

const MAX_CONTESTANTS: usize = 20_000;

#[derive(Default)]
pub struct Layout<'a> {
    pub contestants: BTreeMap<ContestantId, Vec<Submission<'a>>>,
    pub notices: Vec<Notice>,
    /// For what belongs to nobody.
    pub roles: Roles,
}

pub fn read<'a>(search: &'a Search<'a>, tree: &Tree<'a>) -> Result<Layout<'a>> {
    let mut reader = Reader::new(search);
    reader.level(&tree.root, &[], false)?;
    // Without a single `sum.cpp`, the sources may be `sum/ann.cpp` or `exam/ann_sum.cpp`.
    if !tree.root.has_own_source() && tree.root.owners.is_empty() {
        let mut by_file_names = Reader::new(search);
        by_file_names.level_of_loose_files(&tree.root, &[])?;
        if by_file_names.loose_source_count() > reader.loose_source_count() {
            reader = by_file_names;
        }
    }
    Ok(reader.into_layout())
}

/// What a folder is taken for.
#[derive(Clone, Copy, PartialEq)]
enum FolderKind {
    Contestant,
    /// A contestant who keeps each task in a folder of some other name.
    ContestantWithTaskFolders,
    Group,
    /// It has no source for any task.
    Empty,
}

/// How many folders at one level plainly are contestants, and how many plainly are groups.
struct Neighbours {
    contestants: usize,
    groups: usize,
    /// Those that have any source, however deep.
    with_sources: usize,
    /// The shapes of the contestants' IDs, here and in the groups, if those have digits.
    id_shapes: BTreeSet<String>,
}

impl Neighbours {
    fn of(folders: &[Folder<'_>], loose_contestants: usize) -> Self {
        let count = |is_counted: fn(&Folder<'_>) -> bool| {
            folders.iter().filter(|folder| is_counted(folder)).count()
        };
        let contestants = folders.iter().filter(|folder| folder.has_own_source()).map(Folder::name);
        let in_groups = folders
            .iter()
            .filter(|folder| folder.holds_several_contestants())
            .flat_map(|folder| &folder.owners);
        let ids = contestants
            .chain(in_groups.map(|owner| owner.name))
            .filter(|name| name.contains(|sign: char| sign.is_ascii_digit()) && !is_label(name));
        Self {
            id_shapes: ids.map(id_shape).collect(),
            contestants: loose_contestants
                + count(|folder| folder.has_own_source() && !folder.holds_several_contestants()),
            groups: count(|folder| folder.holds_several_contestants()),
            with_sources: loose_contestants
                + count(|folder| folder.has_own_source() || !folder.owners.is_empty()),
        }
    }
}

/// Also says whether the other reading is close.
///
/// | the folder holds | beside | it is |
/// |---|---|---|
/// | `sum.c`, perhaps with drafts in sub-folders | anything | a contestant |
/// | `S03/sum.c` | `S01` and `S02` | a group, such as one of late entries |
/// | `x/sum.c` and `y/sum.c` | anything | a group |
/// | `x/sum.c` and `y/mul.c` | groups, or nothing | a group |
/// | `x/sum.c` and `y/mul.c` | contestants | a contestant, whose row is then complete |
/// | `x/sum.c` | contestants | a contestant, whose source is in the wrong folder |
/// | `x/sum.c` | others like it | a group, such as a computer's folder around its user's |
fn kind(folder: &Folder<'_>, neighbours: &Neighbours) -> (FolderKind, bool) {
    let is_among_contestants = neighbours.contestants > neighbours.groups;
    let owners = &folder.owners;
    if owners.is_empty() {
        return (
            if folder.has_own_source() { FolderKind::Contestant } else { FolderKind::Empty },
            false,
        );
    }
    let holds_ids = !folder.has_own_source()
        && !folder.holds_several_contestants()
        && neighbours.id_shapes.contains(&id_shape(owners[0].name))
        && !neighbours.id_shapes.contains(&id_shape(folder.name()));
    if folder.is_named_as_a_group() || holds_ids {
        return (FolderKind::Group, false);
    }
    if folder.has_own_source() {
        let is_a_group = folder.holds_several_contestants() && !is_among_contestants;
        return (if is_a_group { FolderKind::Group } else { FolderKind::Contestant }, false);
    }
    if folder.holds_several_contestants() {
        // `ann/try1/sum.c` and `ann/try2/sum.c` look just like a room of two.
        return (FolderKind::Group, is_among_contestants && owners.len() < CROWD);
    }
    if neighbours.groups > 0 && !is_among_contestants {
        return (FolderKind::Group, owners.len() > 1);
    }
    let are_labels = owners.iter().all(|owner| is_label(owner.name));
    match (owners.len(), neighbours.with_sources) {
        (1, _) if !is_among_contestants => (FolderKind::Group, false),
        (1, _) if !are_labels => (FolderKind::Contestant, true),
        (_, 1) => (FolderKind::Group, true),
        _ => (FolderKind::ContestantWithTaskFolders, !are_labels),
    }
}

struct Found<'a> {
    groups: Vec<String>,
    owner: String,
    submission: Submission<'a>,
}

struct Reader<'a> {
    search: &'a Search<'a>,
    found: Vec<Found<'a>>,
    /// The folders that were taken for groups, and for contestants, though the other reading is close.
    close_groups: Vec<&'a str>,
    close_contestants: Vec<&'a str>,
    roles: Roles,
}

impl<'a> Reader<'a> {
    fn new(search: &'a Search<'a>) -> Self {
        let (found, close_groups, close_contestants) = (Vec::new(), Vec::new(), Vec::new());
        Self { search, found, close_groups, close_contestants, roles: Roles::default() }
    }

    fn loose_source_count(&self) -> usize {
        self.found
            .iter()
            .filter(|found| matches!(found.submission, Submission::Source { .. }))
            .count()
    }

    fn add(&mut self, groups: &[String], owner: &str, submission: Submission<'a>) {
        self.found.push(Found { groups: groups.to_vec(), owner: owner.to_owned(), submission });
    }

    /// `is_lemons` says that `folder` is Lemon's `source`, in which every folder is a contestant's.
    fn level(&mut self, folder: &Folder<'a>, groups: &[String], is_lemons: bool) -> Result<()> {
        if let Some(source) = lemon_contestants(folder) {
            return self.level(source, groups, true);
        }
        require!(
            folder.node.children()?.len() + self.found.len() <= MAX_CONTESTANTS,
            "{} has over {MAX_CONTESTANTS} entries",
            "{} 中的选手超过了 {MAX_CONTESTANTS} 人",
            folder.node.path.display()
        );
        let neighbours = Neighbours::of(&folder.sub_folders, self.loose_contestants(folder));
        let mut kinds = Vec::new();
        for inner in &folder.sub_folders {
            let (mut kind, mut is_close) = kind(inner, &neighbours);
            if kind == FolderKind::Empty {
                kind = self.kind_of_empty(inner);
                is_close = kind == FolderKind::Contestant;
            }
            // A zip of the whole class may lie there too, and is no contestant.
            let is_forced = is_lemons
                && neighbours.contestants > 0
                && kind == FolderKind::Group
                && !inner.node.is_zipped_folder();
            kinds.push(if is_forced { (FolderKind::Contestant, false) } else { (kind, is_close) });
        }
        // Beside groups alone, a folder without sources is the organisers', and not an idle pupil's.
        let is_wrapper = |inner: &Folder<'_>| is_source_wrapper(inner) && !is_lemons;
        let mut all = folder.sub_folders.iter().zip(&kinds);
        let has_contestants = neighbours.contestants > 0
            || !all.any(|(inner, (kind, _))| *kind == FolderKind::Group && !is_wrapper(inner));

        for (inner, (kind, is_close)) in folder.sub_folders.iter().zip(kinds) {
            let is_zip_of_the_class =
                is_lemons && inner.node.is_zipped_folder() && neighbours.contestants > 0;
            match kind {
                _ if is_wrapper(inner) => self.level(inner, groups, false)?,
                FolderKind::Group if is_backup(inner, folder) || is_zip_of_the_class => {
                    self.roles.assign(inner.node, Role::PassedOver, None)
                }
                FolderKind::Group
                    if inner.owners.is_empty() && self.search.is_task_name(inner.name()) =>
                {
                    self.level(inner, groups, false)?;
                }
                FolderKind::Group => {
                    if is_close {
                        self.close_groups.push(&inner.node.shown);
                    }
                    self.level(
                        inner,
                        &[groups, &[inner.name().trim().to_owned()]].concat(),
                        false,
                    )?;
                }
                FolderKind::Empty if self.search.holds_ours(inner.node) => {}
                FolderKind::Empty if !has_contestants => {
                    // What cannot be read may be a whole room.
                    inner.node.files()?;
                    self.roles.assign(inner.node, Role::PassedOver, None);
                }
                _ => {
                    if is_close {
                        self.close_contestants.push(&inner.node.shown);
                    }
                    self.add_contestant(
                        inner.node,
                        groups,
                        kind == FolderKind::ContestantWithTaskFolders,
                    );
                }
            }
        }
        let takes_sources = has_contestants
            && (!is_lemons || !folder.sub_folders.iter().any(Folder::has_own_source));
        self.add_loose_files(folder.node, groups, takes_sources, is_lemons)
    }

    /// Settles a folder in which neither it nor any owner has a task's source.
    fn kind_of_empty(&self, folder: &Folder<'a>) -> FolderKind {
        let name = folder.name();
        // `room1/` may hold `ann_sum.cpp`, and `sum/` may hold `ann.cpp`. A folder of any other name
        // needs more owners, because one pupil may have `sum_fast.cpp` and `sum_slow.cpp`.
        let holds_loose_files = if folder.is_named_as_a_group() || self.search.is_task_name(name) {
            !loose_owners(self.search, folder, &|_| true).is_empty()
        } else {
            loose_owners(self.search, folder, &|_| false).len() >= CROWD
        };
        // `ann/code/sum.c` is buried, but it still shows that ann took part.
        if holds_loose_files || folder.has_any_source && is_group(&name.to_lowercase()) {
            FolderKind::Group
        } else if folder.has_any_source
            && self.search.may_be_a_person(name)
            && !self.search.holds_ours(folder.node)
        {
            FolderKind::Contestant
        } else {
            FolderKind::Empty
        }
    }

    /// The contestants at this level who have no folder. One alone may be the setter.
    fn loose_contestants(&self, folder: &Folder<'a>) -> usize {
        let is_task_folder =
            |inner: &Folder<'a>| self.search.is_task_name(inner.name()) && !inner.has_own_source();
        match loose_owners(self.search, folder, &is_task_folder).len() {
            1 => 0,
            count => count,
        }
    }

    fn add_contestant(&mut self, folder: &'a Node, groups: &[String], has_task_folders: bool) {
        // Beside `ann_sum.cpp` may lie `bob_sum.zip`.
        let owner = match owner_and_task(self.search, folder.name()) {
            Some((owner, _)) if folder.is_zipped_folder() => owner,
            _ => folder.name(),
        };
        self.add(groups, owner, Submission::Folder { folder, has_task_folders });
    }

    fn add_loose_files(
        &mut self,
        folder: &'a Node,
        groups: &[String],
        takes_sources: bool,
        is_lemons: bool,
    ) -> Result<()> {
        let children = folder.children()?;
        let loose = LooseFiles::new(self.search, folder, children);
        for file in children.iter().filter(|child| !child.is_folder && !self.search.is_ours(child))
        {
            let is_unpacked = file.is_archive()
                && children.iter().any(|other| other.is_folder && other.name() == file.stem());
            match loose.submission(file) {
                Some((owner, submission))
                    if takes_sources
                        && (!is_lemons || matches!(submission, Submission::Source { .. })) =>
                {
                    self.add(groups, &owner, submission);
                }
                // An archive beside groups may be one more group.
                _ if file.is_archive() && !is_lemons && !is_unpacked => {
                    self.roles.assign(file, Role::UnjudgedSource, None)
                }
                _ if owner_of_loose_source(self.search, file).is_some() => {
                    self.roles.assign(file, Role::UnjudgedSource, None)
                }
                _ => self.roles.assign(file, Role::PassedOver, None),
            }
        }
        Ok(())
    }

    /// Goes into every folder that cannot be a pupil's, and takes the files there by their names.
    fn level_of_loose_files(&mut self, folder: &Folder<'a>, groups: &[String]) -> Result<()> {
        for inner in &folder.sub_folders {
            let source_count =
                inner.node.children()?.iter().filter(|file| file.is_source()).count();
            let is_lone_wrapper =
                folder.sub_folders.len() == 1 && source_count != 1 && !inner.has_any_source;
            if self.search.is_task_name(inner.name()) || is_lone_wrapper {
                self.level_of_loose_files(inner, groups)?;
            } else if inner.is_named_as_a_group()
                || loose_owners(self.search, inner, &|_| true).len() > 1
            {
                self.level_of_loose_files(
                    inner,
                    &[groups, &[inner.name().trim().to_owned()]].concat(),
                )?;
            } else {
                self.roles.assign(inner.node, Role::PassedOver, None);
            }
        }
        self.add_loose_files(folder.node, groups, true, false)
    }

    fn into_layout(self) -> Layout<'a> {
        // A wrapper that everyone shares is no group.
        let first = self.found.first().map_or(&[][..], |found| &found.groups);
        let is_shared = |depth: &usize| {
            self.found.iter().all(|found| found.groups.get(*depth) == first.get(*depth))
        };
        let wrapper_count = (0..first.len()).take_while(is_shared).count();

        let mut layout = Layout { roles: self.roles, ..Layout::default() };
        for Found { groups, owner, submission } in self.found {
            let id = if owner.trim().is_empty() { owner } else { owner.trim().to_owned() };
            let contestant_id = ContestantId { id, group: groups[wrapper_count..].join("/") };
            layout.contestants.entry(contestant_id).or_default().push(submission);
        }
        for (is_group, folders) in [(true, self.close_groups), (false, self.close_contestants)] {
            if !folders.is_empty() {
                layout.notices.push(Subject::ContestantOrGroup { is_group }.about(folders));
            }
        }
        layout
    }
}

/// A pupil may have `data` and `source` too, but then `source` holds the sources themselves.
fn lemon_contestants<'f, 'a>(folder: &'f Folder<'a>) -> Option<&'f Folder<'a>> {
    let source = lemon_source(folder.node)?;
    let source = folder.sub_folders.iter().find(|inner| inner.node.path == source.path)?;
    (!source.has_own_source() || !source.owners.is_empty()).then_some(source)
}

fn is_source_wrapper(folder: &Folder<'_>) -> bool {
    folder.name().eq_ignore_ascii_case("source") && !folder.node.is_link && !folder.has_own_source()
}

/// `backup/ann` beside `ann`, or beside `source/ann`, is not a second contestant.
fn is_backup(folder: &Folder<'_>, parent: &Folder<'_>) -> bool {
    if !mentions(&folder.name().to_lowercase(), SPARES, "") {
        return false;
    }
    let mut elsewhere = BTreeSet::new();
    for other in parent
        .sub_folders
        .iter()
        .filter(|other| !mentions(&other.name().to_lowercase(), SPARES, ""))
    {
        elsewhere.extend(other.owners.iter().map(|owner| owner.name).chain([other.name()]));
    }
    folder.owners.iter().all(|owner| elsewhere.contains(owner.name))
}
