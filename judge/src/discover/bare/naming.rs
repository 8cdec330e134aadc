//! Which task each data file belongs to.
//!
//! A file's path offers two names: one from its *task folder*, which is the innermost folder that
//! may be named after a task, and one from its stem. `T1/road3.in` offers `t1` and `road`. The other
//! files in that folder, and the contestants' sources, decide between the two.

use std::collections::{BTreeMap, BTreeSet};

use super::folder_names::name_in_folder;
use super::stems::Stems;
use crate::discover::source_names::SourceNames;
use crate::discover::words::{KINDS, is_aside, split_last};

/// The folder and the stem of a data file, in lower case.
pub type DataPath<'a> = (&'a str, &'a str);

pub struct Naming {
    /// Each file's task, in lower case. Empty where nothing tells it.
    pub tasks: Vec<String>,
    /// Each file that could as well belong to either of two tasks, by its index.
    pub ambiguous: Vec<(usize, String, String)>,
}

pub fn name_tasks(files: &[DataPath<'_>], sources: &SourceNames) -> Naming {
    let (stem_names, ambiguous) = names_in_stems(files, sources);
    let paths = Paths::new(files, &stem_names, sources);
    let offers: Vec<Offer<'_>> = files
        .iter()
        .zip(&stem_names)
        .map(|((folder, _), name)| paths.offer(folder, name))
        .collect();

    let mut folders: BTreeMap<&str, TaskFolder<'_>> = BTreeMap::new();
    for ((folder, stem), offer) in files.iter().zip(&offers) {
        let own = folders.entry(offer.task_folder).or_default();
        own.name = offer.folder_name;
        let below = format!("{}/{stem}", &folder[offer.task_folder.len()..]);
        if stem.ends_with(|sign: char| sign.is_ascii_digit()) && !is_aside(&below, offer.stem_name)
        {
            *own.stem_names.entry(offer.stem_name).or_default() += 1;
        }
    }
    let tasks =
        offers.iter().map(|offer| folders[offer.task_folder].task_of(offer.stem_name, sources));
    Naming { tasks: tasks.map(str::to_owned).collect(), ambiguous }
}

fn names_in_stems(
    files: &[DataPath<'_>],
    sources: &SourceNames,
) -> (Vec<String>, Vec<(usize, String, String)>) {
    let mut by_folder: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (folder, stem) in files {
        by_folder.entry(folder).or_default().insert(stem);
    }
    let all: BTreeMap<&str, Stems<'_>> = by_folder
        .into_iter()
        .map(|(folder, stems)| (folder, Stems::new(folder, stems, sources)))
        .collect();
    let mut ambiguous = Vec::new();
    for (folder, stems) in &all {
        for (stem, first, second) in &stems.ambiguous {
            let index = files.iter().position(|file| *file == (*folder, *stem));
            ambiguous.extend(index.map(|index| (index, first.clone(), second.clone())));
        }
    }
    (files.iter().map(|(folder, stem)| all[folder].name_in(stem)).collect(), ambiguous)
}

/// The names that one file's path offers. Either may be empty.
struct Offer<'a> {
    task_folder: &'a str,
    folder_name: &'a str,
    stem_name: &'a str,
}

/// What is known of all the paths together.
struct Paths<'a> {
    sources: &'a SourceNames,
    /// The name in each folder's name, by the folder's path.
    folder_names: BTreeMap<&'a str, String>,
    /// The folders that directly hold a file or a folder whose name is not generic.
    parents_of_tasks: BTreeSet<&'a str>,
}

impl<'a> Paths<'a> {
    fn new(files: &[DataPath<'a>], stem_names: &[String], sources: &'a SourceNames) -> Self {
        let (mut folder_names, mut parents_of_tasks) = (BTreeMap::new(), BTreeSet::new());
        for ((folder, _), stem_name) in files.iter().zip(stem_names) {
            if !sources.is_generic(stem_name) {
                parents_of_tasks.insert(*folder);
            }
            for path in folders_on(folder) {
                let (parent, own) = split_last(path);
                let name = folder_names.entry(path).or_insert_with(|| name_in_folder(own, sources));
                if !sources.is_generic(name) {
                    parents_of_tasks.insert(parent);
                }
            }
        }
        Self { sources, folder_names, parents_of_tasks }
    }

    fn offer<'s>(&'s self, folder: &'s str, stem_name: &'s str) -> Offer<'s> {
        let mut offer = Offer { task_folder: "", folder_name: "", stem_name };
        // Once a folder is surely a task's, `sum/weak/` and `sum/strong/` are not two more tasks.
        let mut is_inside_a_task = false;
        for path in folders_on(folder) {
            let (parent, own) = split_last(path);
            let name = self.folder_names[path].as_str();
            let is_handed_in = self.sources.is_common(name);
            let is_confirmed = is_handed_in
                || name == stem_name && (!self.sources.is_class() || self.sources.has(name));
            if self.may_name_a_task(name, parent, is_inside_a_task)
                && (is_confirmed || !is_inside_a_task)
            {
                (offer.task_folder, offer.folder_name) = (path, name);
                is_inside_a_task = is_handed_in && name == own || name == stem_name;
            }
        }
        if stem_name != offer.folder_name
            && !self.may_name_a_task(stem_name, folder, is_inside_a_task)
        {
            offer.stem_name = "";
        }
        offer
    }

    /// A generic word names a task only with evidence. `edge` is a task beside `tree`, and a kind of
    /// test inside `tree`.
    fn may_name_a_task(&self, name: &str, parent: &str, is_inside_a_task: bool) -> bool {
        if !self.sources.is_generic(name) {
            return true;
        }
        if name.is_empty() || is_inside_a_task {
            return false;
        }
        if KINDS.contains(&name) {
            return self.sources.has(name) || self.parents_of_tasks.contains(parent);
        }
        // The tasks may simply be called 1, 2 and 3.
        self.sources.is_common(name)
            && self.sources.common().all(|name| self.sources.is_generic(name))
    }
}

/// `a`, `a/b` and `a/b/c` for `a/b/c`.
fn folders_on(path: &str) -> impl Iterator<Item = &str> {
    let ends = path.match_indices('/').map(|(at, _)| at).chain([path.len()]);
    ends.filter(|end| *end > 0).map(|end| &path[..end])
}

#[derive(Default)]
struct TaskFolder<'a> {
    /// Empty for the root.
    name: &'a str,
    /// The names of its numbered tests, with the count of files under each. Samples do not count.
    stem_names: BTreeMap<&'a str, usize>,
}

impl<'a> TaskFolder<'a> {
    fn task_of(&self, stem_name: &'a str, sources: &SourceNames) -> &'a str {
        let stands_apart = sources.is_common(stem_name)
            && (self.stem_names.len() > 1 || !sources.is_common(self.name));
        if stands_apart {
            return stem_name;
        }
        if self.holds_one_task(sources) {
            return self.best_name(sources);
        }
        if stem_name.is_empty() { self.name } else { stem_name }
    }

    /// Otherwise it is shared, as `noip2023/` is by `sum1.in` and `tree1.in`.
    fn holds_one_task(&self, sources: &SourceNames) -> bool {
        let nameless = self.stem_names.get("").copied().unwrap_or(0);
        if self.name.is_empty() {
            // `xx1.in` beside a longer `1.in`, `2.in` and so on is no task of its own.
            return self
                .stem_names
                .iter()
                .all(|(name, count)| name.is_empty() || *count < nameless && !sources.has(name))
                && nameless > 0;
        }
        sources.has(self.name)
            || self.stem_names.len() < 2
            || self.stem_names.contains_key(self.name)
            || nameless > 0
    }

    /// The name that most hand in. Failing that, `sum` for both `T1/sum1.in` and `sum/s1.in`.
    fn best_name(&self, sources: &SourceNames) -> &'a str {
        let mut best = self.name;
        for &name in self.stem_names.keys() {
            let is_telling = name.len() > 1 && self.stem_names.len() == 1;
            let (count, best_count) = (sources.count(name), sources.count(best));
            if count > best_count || count == best_count && is_telling {
                best = name;
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each series is a pattern with `#` for the number, and how many tests it has.
    fn tasks(series: &[(&str, u32)], counts: &[(&str, usize)]) -> String {
        let paths = series.iter().flat_map(|&(pattern, count)| {
            (1..=count).map(move |id| pattern.to_lowercase().replace('#', &id.to_string()))
        });
        let paths: Vec<String> = paths.collect();
        let files: Vec<DataPath<'_>> = paths.iter().map(|path| split_last(path)).collect();
        let mut sources = SourceNames::default();
        for &(name, count) in counts {
            (0..count).for_each(|_| sources.add(name));
        }
        let naming = name_tasks(&files, &sources.learning_from(&paths));
        let mut tasks: BTreeMap<&str, usize> = BTreeMap::new();
        for task in &naming.tasks {
            *tasks.entry(task).or_default() += 1;
        }
        let counts: Vec<String> =
            tasks.iter().map(|(name, count)| format!("{name}:{count}")).collect();
        counts.join(" ") + if naming.ambiguous.is_empty() { "" } else { " ?" }
    }

    #[test]
    fn files_go_to_their_tasks_in_every_usual_layout() {
        let both = [("sum", 9), ("sum2", 8)];
        let draft = [("sum", 9), ("sum2", 1)];
        for (series, sources, expected) in [
            (&[("sum#", 10), ("add#", 10)][..], &[][..], "add:10 sum:10"),
            (&[("sum#", 20), ("sum2#", 20)], &both, "sum:20 sum2:20"),
            (&[("sum#", 10), ("sum2#", 20)], &[], "sum:10 sum2:20"),
            (&[("sum#", 10), ("sum2#", 10)], &draft, "sum:10 sum2:10"),
            (&[("sum#", 25), ("sum2_#", 25)], &both, "sum:25 sum2:25"),
            (&[("sum#", 25), ("sum2_#", 25)], &[("sum", 9)], "sum:25 sum2:25"),
            (&[("sum#", 25)], &draft, "sum:25"),
            (&[("sum#", 25)], &both, "sum:20 sum2:5 ?"),
            (&[("sum1-#", 3), ("sum2-#", 3)], &draft, "sum:6"),
            (&[("sum/#", 25), ("sum2/sum2#", 25)], &[], "sum:25 sum2:25"),
            (&[("day1/T1/road#", 5), ("day1/T2/tree#", 5)], &[("road", 2)], "road:5 tree:5"),
            (&[("T1/road#", 5), ("T2/tree#", 5)], &[("road", 2), ("t1", 1)], "road:5 tree:5"),
            (
                &[("tree/data/subtask1/big#", 2), ("tree/a#", 2), ("down/ex_tree#", 2)],
                &[],
                "tree:6",
            ),
            (&[("t1#", 12), ("t2#", 12)], &[("t1", 3), ("t2", 3)], "t1:12 t2:12"),
            (&[("edge/edge#", 2), ("max/#", 2), ("dif/#", 2)], &[], "dif:2 edge:2 max:2"),
            (&[("sum/edge/edge#", 2), ("sum/big/#", 2)], &[], "sum:4"),
            (&[("coal/exploit#", 3)], &[("coal", 1)], "coal:3"),
            (&[("P1001_#", 3), ("P1002_#", 3)], &[], "p1001:3 p1002:3"),
            (&[("P1001#", 12)], &[("p1001", 1)], "p1001:12"),
            (&[("data/#", 3)], &[("sum", 2), ("data", 2)], ":3"),
            (&[("test/#", 4), ("mul/#", 4)], &[("test", 2), ("mul", 2)], "mul:4 test:4"),
            (&[("T1_sum#", 4), ("T2_mul#", 4)], &[("sum", 2), ("mul", 2)], "mul:4 sum:4"),
            (&[("2-test/test#", 4), ("down/mul#", 1)], &[("test", 2), ("mul", 2)], "mul:1 test:4"),
            (&[("test/sum/#", 4)], &[("test", 1), ("sum", 1)], "sum:4"),
            (&[("#", 30)], &both, ":30"),
        ] {
            assert_eq!(tasks(series, sources), expected, "{series:?}");
        }
    }
}
