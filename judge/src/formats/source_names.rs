//! What the contestants call their sources. It breaks ties in bare data, and spells tasks' names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::listing::Node;
use crate::files::own_name;
use crate::problem::language::Languages;

const MAX_DEPTH: usize = 8;

#[derive(Default)]
pub struct SourceNames {
    /// By stem in lower case, how many contestants spell it in each way.
    spellings: BTreeMap<String, BTreeMap<String, usize>>,
    is_class: bool,
}

impl SourceNames {
    pub fn of_source(source: &Path) -> Self {
        let mut names = Self::default();
        names.add(&own_name(&source.with_extension("")));
        names
    }

    /// `ours` holds no contestant's files. What cannot be read is left to the search for entries.
    pub fn in_class(class: &Node, ours: &[PathBuf]) -> Self {
        let languages = Languages::built_in();
        let is_source =
            |file: &&Node| !file.is_folder && languages.for_extension(&file.extension()).is_some();
        let mut owned: BTreeSet<(&str, &str)> = BTreeSet::new();
        let mut waiting = vec![(class, 0)];
        while let Some((folder, depth)) = waiting.pop() {
            let children = folder.children().unwrap_or_default();
            let inner = children.iter().filter(|it| it.is_folder && !it.is_link);
            let inner = inner.filter(|it| depth < MAX_DEPTH && !ours.contains(&it.path));
            waiting.extend(inner.map(|folder| (folder, depth + 1)));
            let sources = children.iter().filter(is_source);
            match sources.clone().find(|it| it.stem().eq_ignore_ascii_case(folder.name())) {
                // Whatever else lies in a task's own folder is a draft.
                Some(source) => _ = owned.insert((folder.place(), source.stem())),
                // A loose file bears its owner's name, and at most ends with a task's.
                None if depth == 0 => {
                    owned.extend(sources.filter_map(|it| it.stem().rsplit_once(['_', '-', ' '])))
                }
                None => owned.extend(sources.map(|source| (source.place(), source.stem()))),
            }
        }
        let mut names = Self { is_class: true, ..Self::default() };
        owned.into_iter().for_each(|(_, stem)| names.add(stem));
        names
    }

    pub fn add(&mut self, stem: &str) {
        let spellings = self.spellings.entry(stem.to_lowercase()).or_default();
        *spellings.entry(stem.to_owned()).or_default() += 1;
    }

    /// Whether these are a whole class's, so that a name which none has says something.
    pub fn is_class(&self) -> bool {
        self.is_class
    }

    pub fn is_empty(&self) -> bool {
        self.spellings.is_empty()
    }

    /// How many contestants have a source of this name, which is in lower case.
    pub fn count(&self, name: &str) -> usize {
        self.spellings.get(name).map_or(0, |spellings| spellings.values().sum())
    }

    pub fn has(&self, name: &str) -> bool {
        self.count(name) > 0
    }

    /// Those that are over half as frequent as the most frequent.
    pub fn common(&self) -> BTreeSet<&str> {
        let names = self.spellings.keys().map(String::as_str);
        let most = names.clone().map(|name| self.count(name)).max().unwrap_or(0);
        names.filter(|name| 2 * self.count(name) > most).collect()
    }

    /// The usual spelling of a name from the data. Contests' names are in lower case, so it takes
    /// several sources, and none against, to spell such a one otherwise.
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

/// Whether a source has a task's name, or is a draft such as `sum_bf`.
pub fn is_named_after(source: &str, tasks: &[impl AsRef<str>]) -> bool {
    let mut tasks = tasks.iter().map(AsRef::as_ref);
    tasks.any(|task| match source.strip_prefix(task) {
        Some(rest) => task.len() > 2 || !rest.starts_with(char::is_alphabetic),
        None => task.len() > 2 && source.ends_with(task),
    })
}
