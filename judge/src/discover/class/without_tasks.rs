//! Finding a class's sources when nothing says what the tasks are.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::contestant_id::ContestantId;
use crate::discover::source_names::{SourceNames, is_named_after};
use crate::discover::words::split_last;
use crate::formats::Node;

/// A hard task may be handed in by few. But a name that is this much rarer than the commonest is a draft's,
/// unless it has a folder of its own, as in `tree/tree.cpp`.
const MAX_RARITY: usize = 8;

/// The names that several contestants give a source, without those of their drafts.
pub fn task_names(class: &Node) -> Result<Vec<String>> {
    let mut with_folders = BTreeSet::new();
    for file in class.files()?.into_iter().filter(|file| file.is_source()) {
        if split_last(file.shown_folder()).1.eq_ignore_ascii_case(file.stem()) {
            with_folders.insert(file.stem().to_lowercase());
        }
    }
    let names = SourceNames::in_class(class, &[]);
    let most = names.all().map(|name| names.count(name)).max().unwrap_or(0);
    let mut tasks: Vec<&str> = names.all().collect();
    tasks.retain(|name| {
        let needed =
            if with_folders.contains(*name) { 2 } else { most.div_ceil(MAX_RARITY).max(2) };
        let is_frequent = names.count(name) >= needed;
        is_frequent && (names.is_common(name) || !names.is_generic(name))
    });
    let is_a_draft = |name: &str| {
        !names.is_common(name)
            && tasks.iter().any(|task| *task != name && is_named_after(name, task))
    };
    Ok(tasks.iter().filter(|name| !is_a_draft(name)).map(|name| names.spelling(name)).collect())
}

/// For one task whose sources have any names: each source is a contestant's. It is called by its folder if
/// it is alone there, and otherwise by its path.
pub fn every_source(class: &Node) -> Result<Vec<(ContestantId, &Node)>> {
    let mut files = class.files()?;
    files.retain(|file| file.is_source() && !file.is_link);
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for file in &files {
        *counts.entry(file.shown_folder()).or_default() += 1;
    }
    let entries = files.into_iter().map(|file| {
        let folder = file.shown_folder();
        let (group, id) = if folder.is_empty() || counts[folder] > 1 {
            (folder, file.stem())
        } else {
            split_last(folder)
        };
        (ContestantId { id: id.to_owned(), group: group.to_owned() }, file)
    });
    Ok(entries.collect())
}
