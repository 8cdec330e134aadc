//! Which of the names that data files have are really tasks.

use std::collections::BTreeSet;

use super::unnamed::ByTask;
use crate::discover::source_names::SourceNames;
use crate::discover::test_files::{Series, group};
use crate::discover::words::{apart_from, has_word, is_aside, is_generic};
use crate::formats::Node;

/// The data files under one name.
pub struct Candidate<'a> {
    /// In lower case.
    pub name: String,
    pub series: Vec<Series<'a>>,
}

/// Samples, scratch files and inputs without answers make a task only if many hand it in, or if
/// there is no other task at all.
pub fn tasks_among<'a>(
    by_task: ByTask<'a>,
    has_described_tasks: bool,
    sources: &SourceNames,
) -> Vec<Candidate<'a>> {
    let all = by_task
        .into_iter()
        .map(|(name, files)| Candidate { series: group(files, Some(&name)), name });
    let all: Vec<Candidate<'a>> =
        all.filter(|one| one.series.iter().any(Series::has_tests)).collect();
    let examples: Vec<String> =
        all.iter().map(|one| one.series[0].example().shown.clone()).collect();
    let (tasks, others): (Vec<_>, Vec<_>) = all.into_iter().partition(|candidate| {
        sources.is_common(&candidate.name)
            || candidate.series.iter().any(|series| candidate.is_real(series, &examples, sources))
    });
    if tasks.is_empty() && !has_described_tasks { others } else { tasks }
}

impl<'a> Candidate<'a> {
    pub fn files(&self) -> impl Iterator<Item = &'a Node> {
        self.series.iter().flat_map(Series::files)
    }

    /// Whether a series looks like a task's real tests. `examples` has a path from each candidate.
    fn is_real(&self, series: &Series<'_>, examples: &[String], sources: &SourceNames) -> bool {
        let shown = &series.example().shown;
        let own_parts = examples.iter().map(|other| apart_from(shown, other));
        let own_part = own_parts.max_by_key(|part| part.len()).unwrap_or(shown);
        if !series.has_tests() || is_aside(own_part, &self.name) {
            return false;
        }
        // Inputs alone may be an interactive task's, but not if nobody in a whole class has it.
        if !series.is_paired() && sources.is_class() && !sources.has(&self.name) {
            return false;
        }
        if has_word(&series.folder, &self.name) {
            return series.is_numbered() || series.is_paired();
        }
        series.is_numbered()
            && !series.is_scratch(&self.name)
            && (series.starts_with_task_name || !is_generic(&self.name))
    }

    /// Its name as the data spells it.
    pub fn spelling(&self, root: &Node) -> String {
        let path = format!("{}/{}", root.path.display(), self.series[0].example().shown);
        let is_lower_case = path.rsplit('/').take(2).any(|part| part.starts_with(&self.name));
        match path.to_ascii_lowercase().rfind(&self.name) {
            Some(at) if !is_lower_case => path[at..at + self.name.len()].to_owned(),
            _ => self.name.clone(),
        }
    }

    /// A task that nobody hands in is still plausible if its folder lies beside that of a task that
    /// somebody does hand in, and is laid out alike. Nobody may have solved it.
    pub fn is_plausible(&self, all: &[Self], sources: &SourceNames) -> bool {
        let mut handed_in = all.iter().filter(|other| sources.has(&other.name));
        sources.has(&self.name)
            || handed_in.any(|other| !other.layouts().is_disjoint(&self.layouts()))
    }

    /// For each series in a folder of its own, the folders above that and the pattern of its names.
    fn layouts(&self) -> BTreeSet<(Vec<&str>, &str)> {
        let layouts = self.series.iter().filter_map(|series| {
            let mut parts: Vec<&str> = series.folder.split('/').collect();
            parts.truncate(parts.iter().position(|part| has_word(part, &self.name))?);
            Some((parts, series.pattern.as_str()))
        });
        layouts.collect()
    }
}
