//! Which task each data file belongs to. Paths decide; the sources' names only break ties.

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::source_names::SourceNames;
use crate::formats::test_files::names::DataName;
use crate::formats::test_files::series::Named;
use crate::formats::test_files::vocabulary::{KINDS, SAMPLES, has_only, is_aside, is_generic};
use crate::notice::{Notice, Subject};

const SEPARATORS: [char; 4] = ['_', '-', '.', ' '];

/// The files by their task's name in lower case, which is empty where nothing tells it.
pub fn by_task<'a>(
    files: Vec<Named<'a>>,
    sources: &SourceNames,
) -> BTreeMap<String, Vec<Named<'a>>> {
    let names: Vec<DataName> = files.iter().map(|(name, _)| name.clone()).collect();
    let mut tasks: BTreeMap<String, Vec<Named<'a>>> = BTreeMap::new();
    for (task, file) in tasks_of(&names, sources).into_iter().zip(files) {
        tasks.entry(task.to_owned()).or_default().push(file);
    }
    tasks
}

/// Where `sum19`, `sum20` and `sum21` run on unbroken, and several hand in a `sum2` as well as a `sum`.
pub fn two_readings(files: &[Named<'_>], sources: &SourceNames) -> Vec<Notice> {
    let stems: BTreeSet<(&str, &str)> =
        files.iter().map(|(it, _)| (&*it.folder, &*it.stem)).collect();
    let inputs = files.iter().filter(|(name, _)| name.side.is_input());
    let doubts = inputs.filter_map(|(DataName { folder, stem, .. }, file)| {
        let second = stem.strip_suffix('1')?;
        let first = second.strip_suffix(|c: char| c.is_ascii_digit())?;
        let has = |rest: &str| stems.contains(&(folder, &format!("{second}{rest}")));
        let is_open = sources.count(second) > 1 && sources.has(first) && has("0") && !has("10");
        let [first, second] = [first, second].map(str::to_owned);
        (is_open && last_part(folder) != first && last_part(folder) != second)
            .then(|| Subject::TwoReadings { first, second }.about([&file.shown]))
    });
    doubts.collect()
}

fn tasks_of<'a>(files: &'a [DataName], sources: &'a SourceNames) -> Vec<&'a str> {
    let naming = Naming::new(files, sources);
    let placed: Vec<(&str, &str)> = files.iter().map(|file| naming.place(file)).collect();
    let mut homes: BTreeMap<&str, Home<'a>> = BTreeMap::new();
    for (file, &(home, stem)) in files.iter().zip(&placed) {
        let is_numbered = file.stem.ends_with(|c: char| c.is_ascii_digit());
        let is_own = !is_aside(&format!("{}/{}", &file.folder[home.len()..], file.stem), stem);
        let home =
            homes.entry(home).or_insert(Home { name: last_part(home), stems: BTreeSet::new() });
        home.stems.extend((is_numbered && is_own).then_some(stem));
    }
    placed.into_iter().map(|(home, stem)| naming.task(&homes[home], stem)).collect()
}

/// The innermost folder around some tests whose name may be a task's.
struct Home<'a> {
    /// Empty for the data's root.
    name: &'a str,
    /// The names that its numbered tests bear. Empty for those that bear none.
    stems: BTreeSet<&'a str>,
}

struct Naming<'a> {
    /// Each file's folder and stem.
    files: BTreeSet<(&'a str, &'a str)>,
    /// The folders that directly hold a file or a folder with a telling name.
    shelves: BTreeSet<&'a str>,
    sources: &'a SourceNames,
    common: BTreeSet<&'a str>,
}

impl<'a> Naming<'a> {
    fn new(files: &'a [DataName], sources: &'a SourceNames) -> Self {
        let mut shelves = BTreeSet::new();
        for file in files {
            let named = folders(&file.folder).filter(|(_, name)| !is_generic(name));
            shelves.extend(named.map(|(path, _)| parent(path)));
            shelves.extend((!is_generic(letters(&file.stem))).then_some(file.folder.as_str()));
        }
        let files = files.iter().map(|file| (file.folder.as_str(), file.stem.as_str())).collect();
        Self { files, shelves, sources, common: sources.common() }
    }

    /// A file's home, and the name that it bears.
    fn place(&self, file: &'a DataName) -> (&'a str, &'a str) {
        let stem = self.name_in(file);
        let (mut home, mut is_tasks) = ("", false);
        for (path, name) in folders(&file.folder) {
            let is_handed_in = self.common.contains(name);
            if self.is_name(name, parent(path), is_tasks)
                && (is_handed_in || !is_tasks || name == stem)
            {
                (home, is_tasks) = (path, is_handed_in || name == stem);
            }
        }
        let is_named = stem == last_part(home) || self.is_name(stem, &file.folder, is_tasks);
        (home, if is_named { stem } else { "" })
    }

    /// `edge` is a task beside `tree`, and a kind of test within it.
    fn is_name(&self, word: &str, folder: &str, is_in_a_task: bool) -> bool {
        let is_kind = has_only(word, &[KINDS]) && word.chars().all(char::is_alphabetic);
        match () {
            _ if word.is_empty() => false,
            _ if !is_generic(word) => true,
            _ if is_in_a_task => false,
            _ if is_kind => self.sources.has(word) || self.shelves.contains(folder),
            _ => self.common.contains(word) && self.is_named_twice(word),
        }
    }

    /// Pupils keep a `test.cpp` or a `data.cpp`, so such a name needs the data's word too.
    fn is_named_twice(&self, word: &str) -> bool {
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
        let is_only = self.common.iter().all(|name| is_generic(name));
        let has_both =
            |(folder, stem): &(&str, &str)| last_part(folder) == word && stem.starts_with(word);
        is_only || !is_number && !self.shelves.is_empty() && self.files.iter().any(has_both)
    }

    fn task(&self, Home { name, stems }: &Home<'a>, stem: &'a str) -> &'a str {
        let is_one_task = !name.is_empty()
            && (self.sources.has(name)
                || stems.len() < 2
                || stems.contains(name)
                || stems.contains(""));
        if !is_one_task || self.common.contains(stem) && !self.common.contains(name) {
            return if stem.is_empty() { name } else { stem };
        }
        if self.common.contains(stem) && stems.len() > 1 {
            return stem;
        }
        // Either may be the task's name: `T1/sum1.in`, `sum/s1.in`.
        let is_telling = |stem: &str| stem.len() > 1 && stems.len() == 1;
        let stems =
            stems.iter().map(|stem| (self.sources.count(stem), is_telling(stem), false, *stem));
        let own = (self.sources.count(name), false, true, *name);
        stems.chain([own]).max().map_or(name, |(.., best)| best)
    }

    /// A stem without its number, and without words such as `ex_` or `_big`.
    fn name_in(&self, DataName { folder, stem, .. }: &'a DataName) -> &'a str {
        let stem = stem
            .split_once(SEPARATORS)
            .filter(|(word, rest)| {
                (word.is_empty() || SAMPLES.contains(word)) && !letters(rest).is_empty()
            })
            .map_or(stem.as_str(), |(_, rest)| rest);
        let ends = (1..=stem.len()).rev().filter(|&end| stem.is_char_boundary(end));
        let mut starts = ends
            .filter(|&end| !stem[end..].starts_with(char::is_alphabetic))
            .map(|end| &stem[..end]);
        let is_folder =
            |start: &&str| folder.split('/').any(|it| it == *start) && !is_generic(start);
        let in_folder = starts.clone().find(is_folder);
        in_folder
            .or_else(|| starts.find(|start| self.is_series(folder, start, stem)))
            .unwrap_or_else(|| {
                let mut name = letters(stem);
                while let Some((start, _)) =
                    name.rsplit_once(SEPARATORS).filter(|(_, end)| is_generic(end))
                {
                    name = start;
                }
                name
            })
    }

    /// Whether `name` begins a series of its own: `sum21` may be test 21 of `sum`, or test 1 of `sum2`.
    fn is_series(&self, folder: &str, name: &str, stem: &str) -> bool {
        let (is_common, number) = (self.common.contains(name), &stem[name.len()..]);
        let base = name.trim_end_matches(|c: char| c.is_ascii_digit());
        if base == name || number.is_empty() {
            // `sum_big.cpp` is one pupil's draft, unless the data has a series of just that name.
            return base == name && is_common && !is_generic(name);
        }
        let has = |name: &str, rest: &str| self.files.contains(&(folder, &format!("{name}{rest}")));
        let is_separated =
            |name: &str| ["_1", "-1", ".1", "_01"].iter().any(|rest| has(name, rest));
        let is_handed_in = self.sources.has(name) && !is_generic(name);
        let is_problem_number = name.len() - base.len() > 2 && !is_generic(name);
        if !number.starts_with(|c: char| c.is_ascii_digit()) {
            // Otherwise these are subtasks: `sum1-1`, `sum2-1`.
            let is_alone = !is_separated(&format!("{base}1")) && (has(base, "1") || is_handed_in);
            return is_common && !is_generic(name) || is_problem_number || is_alone;
        }
        let is_first = |first: &str| {
            has(name, first) && (first.len() == number.len() || !number.starts_with('0'))
        };
        // One series would have a `sum20` before its `sum21`.
        let is_second =
            name.len() == base.len() + 1 && !is_generic(base) && has(name, "2") && !has(name, "0");
        let is_evident = is_second && self.sources.is_empty()
            || is_handed_in && (is_second || is_problem_number);
        let is_numbered = is_first("01") || is_first("1") && (number != "0" || is_problem_number);
        is_numbered && !is_separated(name) && (is_common && !is_generic(name) || is_evident)
    }
}

/// Each folder on a path, from the outermost, with its own name.
fn folders(path: &str) -> impl Iterator<Item = (&str, &str)> {
    let ends = path.match_indices('/').map(|(at, _)| at).chain([path.len()]);
    ends.filter(|end| *end > 0).map(|end| (&path[..end], last_part(&path[..end])))
}

fn parent(path: &str) -> &str {
    path.rsplit_once('/').unwrap_or_default().0
}

fn last_part(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

/// What comes before the first digit.
fn letters(stem: &str) -> &str {
    let start = stem.split(|c: char| c.is_ascii_digit() || c == '(').next();
    start.unwrap_or_default().trim_matches(SEPARATORS)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tasks(paths: impl Iterator<Item = String>, counts: &[(&str, usize)]) -> String {
        let files: Vec<DataName> = paths.map(|path| DataName::parse(&path).unwrap()).collect();
        let mut sources = SourceNames::default();
        counts.iter().for_each(|&(name, count)| (0..count).for_each(|_| sources.add(name)));
        let mut tasks: BTreeMap<&str, usize> = BTreeMap::new();
        tasks_of(&files, &sources)
            .into_iter()
            .for_each(|task| *tasks.entry(task).or_default() += 1);
        tasks.iter().map(|(name, count)| format!("{name}:{count}")).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn files_go_to_their_tasks_in_every_usual_layout() {
        let both = [("sum", 9), ("sum2", 8)];
        for (series, sources, expected) in [
            (&[("sum#", 10), ("add#", 10)][..], &[][..], "add:10 sum:10"),
            (&[("sum#", 20), ("sum2#", 20)], &both, "sum:20 sum2:20"),
            (&[("sum#", 10), ("sum2#", 20)], &[], "sum:10 sum2:20"),
            (&[("sum#", 10), ("sum2#", 10)], &[("sum", 9), ("sum2", 1)], "sum:10 sum2:10"),
            (&[("sum#", 25), ("sum2_#", 25)], &both, "sum:25 sum2:25"),
            (&[("sum#", 25), ("sum2_#", 25)], &[("sum", 9)], "sum:25 sum2:25"),
            (&[("sum#", 25)], &[("sum", 9), ("sum2", 1)], "sum:25"),
            (&[("sum1-#", 3), ("sum2-#", 3)], &[("sum", 9), ("sum2", 1)], "sum:6"),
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
            (&[("data/#", 3)], &[("sum", 2), ("data", 2)], ":3"),
            (&[("#", 30)], &both, ":30"),
        ] {
            let paths = series.iter().flat_map(|&(pattern, count)| {
                (1..=count).map(move |id: u32| pattern.replace('#', &id.to_string()) + ".in")
            });
            assert_eq!(tasks(paths, sources), expected, "{series:?}");
        }
    }
}
