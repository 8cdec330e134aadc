//! Naming the tests whose paths give no real name: `1.in`, `T2/1.in` or `求和/1.in`.

use std::collections::BTreeMap;

use super::folder_names::name_in_folder;
use crate::discover::source_names::{SourceNames, is_named_after};
use crate::discover::test_files::DataFile;
use crate::discover::words::{is_aside, is_label, is_task_number};
use crate::files::own_name;
use crate::formats::Node;
use crate::notice::{Notice, Subject};

/// Data files by the name of their task, in lower case. The empty name holds those that have none.
pub type ByTask<'a> = BTreeMap<String, Vec<DataFile<'a>>>;

pub struct Unnamed<'s, 'a> {
    pub root: &'a Node,
    /// Every file, including those that are not data.
    pub files: &'s [&'a Node],
    /// The tasks that settings describe.
    pub described: &'s [String],
    pub sources: &'s SourceNames,
}

impl<'a> Unnamed<'_, 'a> {
    pub fn rename(&self, by_task: &mut ByTask<'a>) -> Vec<Notice> {
        let mut notices = Vec::new();
        for old in self.placeholders(by_task) {
            if let Some((new, file)) = self.name_from_a_file(&old, by_task) {
                notices.push(
                    Subject::NamedAfterFile.about([&file.shown]).of(&self.sources.spelling(&new)),
                );
                move_files(by_task, &old, new);
            }
        }
        if let ([old], Some(new)) =
            (&self.placeholders(by_task)[..], self.only_name_without_data(by_task))
        {
            // One pupil's draft is too little to name a task after, unless there is no other task.
            if self.sources.count(&new) > 1 || self.names_with_data(by_task).len() == 1 {
                let example = &by_task[old][0].node.shown;
                notices.push(
                    Subject::NamedAfterSources.about([example]).of(&self.sources.spelling(&new)),
                );
                move_files(by_task, old, new);
            }
        }
        if by_task.contains_key("") {
            let name = self.name_for_the_nameless(by_task);
            move_files(by_task, "", name);
        }
        notices
    }

    /// The names that nobody hands in, and that are only a number or a title.
    fn placeholders(&self, by_task: &ByTask<'a>) -> Vec<String> {
        let names = by_task.keys().filter(|name| !self.sources.has(name));
        names
            .filter(|name| is_label(name) || is_task_number(name) || !name.is_ascii())
            .cloned()
            .collect()
    }

    /// The tasks that have numbered tests, and not only samples.
    fn names_with_data(&self, by_task: &ByTask<'a>) -> Vec<String> {
        let mut names = self.described.to_vec();
        for (name, files) in by_task {
            let is_test = |file: &DataFile<'_>| {
                file.stem.contains(|sign: char| sign.is_ascii_digit())
                    && !is_aside(&file.node.shown, name)
            };
            if !name.is_empty() && files.iter().any(is_test) {
                names.push(name.clone());
            }
        }
        names
    }

    fn only_name_without_data(&self, by_task: &ByTask<'a>) -> Option<String> {
        let tasks = self.names_with_data(by_task);
        let mut names: Vec<&str> =
            self.sources.common().filter(|name| !self.sources.is_generic(name)).collect();
        names.retain(|name| tasks.iter().all(|task| !is_named_after(name, task)));
        if let [only] = names[..] { Some(only.to_owned()) } else { None }
    }

    /// A solution or a statement beside the tests may have the name: `T1/sum.cpp` or `T1/sum.pdf`.
    fn name_from_a_file(
        &self,
        placeholder: &str,
        by_task: &ByTask<'a>,
    ) -> Option<(String, &'a Node)> {
        let example = &by_task[placeholder][0].node.shown;
        let mut ends = example.match_indices('/').map(|(at, _)| at);
        let end = ends.find(|&end| {
            let name = example[..end].rsplit('/').next().unwrap_or("").to_lowercase();
            name_in_folder(name.trim_end_matches(".zip"), self.sources) == placeholder
        })?;
        let tasks = self.names_with_data(by_task);
        let mut found = BTreeMap::new();
        for &file in self.files.iter().filter(|file| file.shown.starts_with(&example[..=end])) {
            let name = file.stem().to_lowercase();
            if self.sources.has(&name) && !self.sources.is_generic(&name) && !tasks.contains(&name)
            {
                found.insert(name, file);
            }
        }
        if found.len() == 1 { found.pop_first() } else { None }
    }

    /// In order: the folder that the user gave, if its name is a task's; the one handed-in name that
    /// has no data; the name of the samples; and the folder's name in any case.
    fn name_for_the_nameless(&self, by_task: &ByTask<'a>) -> String {
        let folders = self.root.path.iter().rev().take(2);
        let mut names = folders
            .map(|part| name_in_folder(&own_name(part.as_ref()).to_lowercase(), self.sources));
        let folder = names.find(|name| !self.sources.is_generic(name));
        if let Some(name) = &folder
            && (self.sources.has(name) || by_task.contains_key(name))
        {
            return name.clone();
        }
        let is_the_only_data = self.names_with_data(by_task).is_empty();
        if let Some(name) = self.only_name_without_data(by_task)
            && (is_the_only_data || self.sources.count(&name) > 1)
        {
            return name;
        }
        let others: Vec<&String> = by_task.keys().filter(|name| !name.is_empty()).collect();
        match others[..] {
            [of_samples] if is_the_only_data => of_samples.clone(),
            _ => folder.unwrap_or_else(|| own_name(&self.root.path).to_lowercase()),
        }
    }
}

fn move_files(by_task: &mut ByTask<'_>, old: &str, new: String) {
    if let Some(files) = by_task.remove(old) {
        by_task.entry(new).or_default().extend(files);
    }
}
