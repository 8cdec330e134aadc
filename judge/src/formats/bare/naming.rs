//! Which task each data file belongs to, by its path and by what the contestants' sources are called.

use std::collections::{BTreeMap, BTreeSet};

use crate::formats::SourceNames;
use crate::problem::data::names::DataName;
use crate::problem::data::series::Named;
use crate::problem::data::survey::{KIND_WORDS, SAMPLE_WORDS, words};
const PLACE_WORDS: [&str; 7] =
    ["tests", "testdata", "testcases", "day", "secret", "数据", "测试数据"];

/// The files by their task's name in lower case, which is empty where nothing tells it.
pub fn by_task(files: Vec<Named>, sources: &SourceNames) -> BTreeMap<String, Vec<Named>> {
    let stems = files.iter().map(|(name, _)| name.stem.clone()).collect();
    let naming = Naming { stems, sources, common: sources.common() };
    let mut tasks: BTreeMap<String, Vec<Named>> = BTreeMap::new();
    for file in files {
        tasks.entry(naming.task_of(&file.0).to_owned()).or_default().push(file);
    }
    tasks
}

struct Naming<'a> {
    stems: BTreeSet<String>,
    sources: &'a SourceNames,
    common: BTreeSet<&'a str>,
}

impl Naming<'_> {
    fn task_of<'a>(&self, DataName { folder, stem, .. }: &'a DataName) -> &'a str {
        let is_known =
            |name: &&str| self.common.contains(name) || self.sources.has(name) && !is_generic(name);
        let mut folders = folder.rsplit('/').filter(|part| !part.is_empty());
        let own_folder = folders.clone().find(|part| !is_generic(part));
        let stem = stem
            .split_once(['_', '-'])
            .filter(|(word, _)| SAMPLE_WORDS.contains(word))
            .map_or(stem.as_str(), |(_, rest)| rest);
        let ends = (1..=stem.len()).rev().filter(|&end| stem.is_char_boundary(end));
        let starts = ends
            .filter(|&end| !stem[end..].starts_with(char::is_alphabetic))
            .map(|end| &stem[..end]);
        let letters = stem
            .split(|c: char| c.is_ascii_digit())
            .next()
            .unwrap_or_default()
            .trim_matches(['_', '-', '.', ' ']);
        let is_telling = !is_generic(letters) && (letters.len() > 1 || own_folder.is_none());
        (folders.find(is_known))
            .or(own_folder.filter(|folder| starts.clone().any(|start| start == *folder)))
            .or(starts.clone().find(|start| {
                self.owns(start, stem) && (is_known(start) || self.is_second_series(start))
            }))
            .or(is_telling.then_some(letters))
            .or(own_folder)
            .unwrap_or_default()
    }

    /// `sum21` may be test 21 of `sum`, or test 1 of `sum2`.
    fn owns(&self, name: &str, stem: &str) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let number = &stem[name.len()..];
        if !name.ends_with(is_digit) {
            return true;
        }
        let has = |rest: &str| self.stems.contains(&format!("{name}{rest}"));
        let is_separated = ["_", "-", "."].iter().any(|sign| has(&format!("{sign}1")));
        match number.starts_with(is_digit) {
            true => {
                !is_separated
                    && has("1")
                    && !number.starts_with('0')
                    && (self.common.contains(name) || !has("0"))
            }
            false => !number.is_empty() && self.common.contains(name),
        }
    }

    /// With no sources to go by: `sum21` and `sum22` are there, but `sum20` is not.
    fn is_second_series(&self, name: &str) -> bool {
        let digits = name.chars().filter(char::is_ascii_digit).count();
        let has = |rest: &str| self.stems.contains(&format!("{name}{rest}"));
        self.sources.is_empty()
            && digits == 1
            && name.len() > 1
            && has("1")
            && has("2")
            && !has("0")
    }
}

/// Whether a name says only what kind of test or folder this is.
fn is_generic(name: &str) -> bool {
    words(name).all(|word| {
        KIND_WORDS.iter().chain(&SAMPLE_WORDS).chain(&PLACE_WORDS).any(|it| *it == word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tasks(paths: impl Iterator<Item = String>, sources: &[(&str, usize)]) -> String {
        let files = paths.map(|path| (DataName::parse(&path).unwrap(), path.into())).collect();
        let (counts, mut sources) = (sources, SourceNames::default());
        counts.iter().for_each(|&(name, count)| (0..count).for_each(|_| sources.add(name)));
        let tasks = by_task(files, &sources);
        tasks
            .iter()
            .map(|(name, files)| format!("{name}:{}", files.len()))
            .collect::<Vec<_>>()
            .join(" ")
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
            (&[("sum#", 25)], &[("sum", 9), ("sum2", 1)], "sum:25"),
            (&[("sum1-#", 3), ("sum2-#", 3)], &[("sum", 9), ("sum2", 1)], "sum:6"),
            (&[("sum/#", 25), ("sum2/sum2#", 25)], &[], "sum:25 sum2:25"),
            (&[("day1/T1/road#", 5), ("day1/T2/tree#", 5)], &[("road", 2)], "road:5 tree:5"),
            (
                &[("tree/data/subtask1/big#", 2), ("tree/a#", 2), ("down/ex_tree#", 2)],
                &[],
                "tree:6",
            ),
            (&[("t1#", 12), ("t2#", 12)], &[("t1", 3), ("t2", 3)], "t1:12 t2:12"),
            (&[("#", 30)], &both, ":30"),
        ] {
            let paths = series.iter().flat_map(|&(pattern, count)| {
                (1..=count).map(move |id: u32| pattern.replace('#', &id.to_string()) + ".in")
            });
            assert_eq!(tasks(paths, sources), expected, "{series:?}");
        }
    }
}
