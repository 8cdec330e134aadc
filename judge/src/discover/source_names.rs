//! What the contestants call their sources. This is the best evidence of what the tasks are called.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::words::{DATA, KINDS, has_word, is_generic, is_label, is_task_number};
use crate::files::own_name;
use crate::formats::Node;

const MAX_DEPTH: usize = 8;
/// Fewer files than this under a name such as `test` are somebody's scratch files.
const MIN_FILES_UNDER_A_GENERIC_NAME: usize = 4;

/// Names are asked for in lower case, and without an extension.
#[derive(Clone, Default)]
pub struct SourceNames {
    /// For each name, how many contestants spell it in each way.
    spellings: BTreeMap<String, BTreeMap<String, usize>>,
    highest_count: usize,
    is_class: bool,
    /// Generic words, such as `test` or `max`, that are tasks' names here.
    generic_task_names: BTreeSet<String>,
}

impl SourceNames {
    pub fn of_source(source: &Path) -> Self {
        let mut names = Self::default();
        names.add(&own_name(&source.with_extension("")));
        names
    }

    /// Counts each name once for each folder. It does not yet matter which folders are contestants'.
    pub fn in_class(class: &Node, task_roots: &[PathBuf]) -> Self {
        let mut owned: BTreeSet<(&str, &str)> = BTreeSet::new();
        let mut waiting = vec![(class, 0)];
        while let Some((folder, depth)) = waiting.pop() {
            // A folder that cannot be read is reported later, when it is known whose it is.
            let Ok(children) = folder.children() else { continue };
            for child in children.iter().filter(|child| child.is_folder && !child.is_link) {
                if depth < MAX_DEPTH && !task_roots.contains(&child.path) {
                    waiting.push((child, depth + 1));
                }
            }
            let sources: Vec<&Node> = children.iter().filter(|child| child.is_source()).collect();
            let namesake =
                sources.iter().find(|file| file.stem().eq_ignore_ascii_case(folder.name()));
            if let Some(source) = namesake {
                // Beside `sum/sum.cpp`, any other source is a draft.
                owned.insert((folder.shown_folder(), source.stem()));
            } else if depth == 0 {
                // A file in no folder has its owner's name, as in `ann_sum.cpp`.
                owned.extend(
                    sources.iter().filter_map(|file| file.stem().rsplit_once(['_', '-', ' '])),
                );
            } else {
                owned.extend(sources.iter().map(|file| (file.shown_folder(), file.stem())));
            }
        }
        let mut names = Self { is_class: true, ..Self::default() };
        for (_, stem) in owned {
            names.add(stem);
        }
        names
    }

    pub fn add(&mut self, stem: &str) {
        let spellings = self.spellings.entry(stem.to_lowercase()).or_default();
        *spellings.entry(stem.to_owned()).or_default() += 1;
        self.highest_count = self.highest_count.max(spellings.values().sum());
    }

    /// Whether these are a whole class's, so that it says something when a name is missing.
    pub fn is_class(&self) -> bool {
        self.is_class
    }

    pub fn count(&self, name: &str) -> usize {
        self.spellings.get(name).map_or(0, |spellings| spellings.values().sum())
    }

    pub fn has(&self, name: &str) -> bool {
        self.spellings.contains_key(name)
    }

    /// Whether a name is over half as frequent as the most frequent one, and so is hardly a draft.
    pub fn is_common(&self, name: &str) -> bool {
        2 * self.count(name) > self.highest_count
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.spellings.keys().map(String::as_str)
    }

    pub fn common(&self) -> impl Iterator<Item = &str> {
        self.all().filter(|name| self.is_common(name))
    }

    /// Whether a name says nothing about which task it belongs to.
    pub fn is_generic(&self, name: &str) -> bool {
        is_generic(name) && !self.generic_task_names.contains(name)
    }

    /// Learns from the paths of data files which generic words are tasks' names.
    ///
    /// Pupils keep a `test.cpp`, and setters keep tests in `test/`, so neither proves anything. But if
    /// `test` is in the paths of some tests, and the other tasks' paths do without it, it is a task.
    pub fn learning_from(&self, paths: &[String]) -> Self {
        let mut learnt = self.clone();
        let words: Vec<&str> =
            DATA.iter().chain(KINDS).copied().filter(|word| self.has(word)).collect();
        if words.is_empty() {
            return learnt;
        }
        let others: Vec<&str> =
            self.all().filter(|name| !is_generic(name) && !is_task_number(name)).collect();
        let paths =
            paths.iter().map(|path| (path, path.replace(|sign: char| sign.is_ascii_digit(), " ")));
        let (of_others, rest): (Vec<_>, Vec<_>) = paths.partition(|(path, spaced)| {
            others
                .iter()
                .any(|name| has_word(spaced, name) || name.len() > 2 && path.contains(name))
        });
        for word in words {
            let count = rest.iter().filter(|(_, spaced)| has_word(spaced, word)).count();
            let is_shared = of_others.iter().any(|(_, spaced)| has_word(spaced, word));
            // If no other task has tests, these may be theirs.
            let may_be_anothers = of_others.is_empty()
                && others.iter().any(|name| self.count(name) >= self.count(word));
            if count >= MIN_FILES_UNDER_A_GENERIC_NAME && !is_shared && !may_be_anothers {
                learnt.generic_task_names.insert(word.to_owned());
            }
        }
        learnt
    }

    /// The one handed-in name that a folder's name holds as a word: `sum` for `t1_sum` or `求和(sum)`.
    pub fn word_in(&self, folder: &str) -> Option<&str> {
        let all: Vec<&str> =
            self.all().filter(|name| has_word(folder, name) && !self.is_generic(name)).collect();
        // `a_plus_b` holds `a` too.
        let mut longest = all.clone();
        longest.retain(|name| all.iter().all(|other| other == name || !has_word(other, name)));
        // In `a. sum`, the `a` is only a number, even if somebody has an `a.cpp`.
        if longest.len() > 1 {
            longest.retain(|name| !is_label(name) && !is_task_number(name));
        }
        if let [only] = longest[..] { Some(only) } else { None }
    }

    /// How to spell a task's name, given how the data spells it.
    ///
    /// Contests name their files in lower case. So `sum` in the data becomes `Sum` only if several
    /// contestants write that, and nobody writes `sum`.
    pub fn spelling(&self, in_data: &str) -> String {
        let lower = in_data.to_lowercase();
        let Some(spellings) = self.spellings.get(&lower) else { return in_data.to_owned() };
        if in_data == lower && (spellings.contains_key(&lower) || self.count(&lower) < 2) {
            return lower;
        }
        let usual = spellings.iter().max_by_key(|(spelt, count)| (**count, **spelt == lower));
        usual.map_or(lower.clone(), |(spelt, _)| spelt.clone())
    }
}

/// Whether a source has a task's name, or is a draft of it such as `sum_bf` or `mysum`.
pub fn is_named_after(source: &str, task: &str) -> bool {
    // A name of one or two letters is part of too many others.
    let is_distinct = task.len() > 2;
    match source.strip_prefix(task) {
        Some(rest) => is_distinct || !rest.starts_with(char::is_alphabetic),
        None => is_distinct && source.ends_with(task),
    }
}
