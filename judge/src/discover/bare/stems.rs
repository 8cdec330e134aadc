//! The task's name in a data file's stem: the `sum` of `sum3`, `ex_sum1` and `sum_big2`.
//!
//! The hard part is a name that ends in a digit. `sum21` may be test 21 of `sum`, or test 1 of `sum2`.

use std::collections::{BTreeMap, BTreeSet};

use crate::discover::source_names::SourceNames;
use crate::discover::words::{SAMPLES, SEPARATORS, has_word, is_generic, is_number};

/// The stems in one folder.
pub struct Stems<'a> {
    folder: &'a str,
    all: BTreeSet<&'a str>,
    sources: &'a SourceNames,
    /// The stems that belong to a name which ends in a digit, each with that name.
    split_off: BTreeMap<&'a str, String>,
    /// Stems that could as well be read the other way: the stem, the plain name and the longer name.
    pub ambiguous: Vec<(&'a str, String, String)>,
}

impl<'a> Stems<'a> {
    pub fn new(folder: &'a str, all: BTreeSet<&'a str>, sources: &'a SourceNames) -> Self {
        let mut stems =
            Self { folder, all, sources, split_off: BTreeMap::new(), ambiguous: Vec::new() };
        for name in stems.names_ending_in_a_digit() {
            stems.try_to_split_off(&name);
        }
        stems
    }

    /// Empty, or a generic word, if the stem names no task.
    pub fn name_in(&self, whole_stem: &str) -> String {
        let stem = without_sample_prefix(whole_stem);
        if let Some(name) = self.folder_name_at_start_of(stem) {
            return name.to_owned();
        }
        if let Some(name) = self.split_off.get(whole_stem) {
            return name.clone();
        }
        if let Some(name) = self.name_before_separated_number(stem) {
            return name.to_owned();
        }
        // The first is for a name with a digit inside, such as `a2b`.
        let whole_name = without_generic_end(
            stem.trim_end_matches(|sign| is_digit(sign) || SEPARATORS.contains(&sign)),
        );
        let first_letters = without_generic_end(letters(stem));
        let handed_in = [whole_name, first_letters].into_iter().find(|name| self.sources.has(name));
        handed_in.or_else(|| self.common_name_within(stem)).unwrap_or(first_letters).to_owned()
    }

    /// In `sum2/sum21.in`, the folder settles it.
    fn folder_name_at_start_of(&self, stem: &str) -> Option<&'a str> {
        let names = self.folder.split('/').filter(|name| !self.sources.is_generic(name));
        let at_start = names.filter(|name| {
            stem.strip_prefix(name).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
        });
        at_start.max_by_key(|name| name.len())
    }

    /// The `sum2` of `sum2_1` and the `p1001` of `p1001_3`. But `sum1-1` and `sum2-1` are subtasks.
    fn name_before_separated_number<'s>(&self, stem: &'s str) -> Option<&'s str> {
        let (name, _) = stem
            .match_indices(SEPARATORS)
            .map(|(at, _)| stem.split_at(at))
            .find(|(name, _)| name.ends_with(is_digit))?;
        let base = name.trim_end_matches(is_digit);
        let has_first_subtask = self.has_separated_series(&format!("{base}1"));
        let has_plain_series = self.all.contains(&*format!("{base}1"));
        let is_name = self.sources.is_common(name)
            || is_problem_number(name)
            || !has_first_subtask && (has_plain_series || self.sources.has(name));
        // In `t1_sum3`, the `t1` only numbers the task.
        (is_name && !is_generic(name) && self.common_name_within(&stem[name.len()..]).is_none())
            .then_some(name)
    }

    /// Whether there is a `NAME_1`, or the like.
    fn has_separated_series(&self, name: &str) -> bool {
        ["_1", "-1", ".1", "_01"].iter().any(|end| self.all.contains(&*format!("{name}{end}")))
    }

    /// The `sum` of `t1_sum3` and of `sum_xx1`, if many hand that in.
    fn common_name_within(&self, stem: &str) -> Option<&'a str> {
        let spaced = stem.replace(is_digit, " ");
        let names = self
            .sources
            .common()
            .filter(|name| !self.sources.is_generic(name) && has_word(&spaced, name));
        // A single letter further in is more likely part of the numbering, as in `3a`.
        names.filter(|name| name.len() > 1 || stem.starts_with(name)).max_by_key(|name| name.len())
    }

    /// Those that are handed in, the longest first. With no class to go by, `sum2` to `sum9`.
    fn names_ending_in_a_digit(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        for stem in &self.all {
            for name in [stem.strip_suffix('1'), stem.strip_suffix("01")].into_iter().flatten() {
                let base = name.trim_end_matches(is_digit);
                let is_sequel = !self.sources.is_class()
                    && !is_generic(base)
                    && matches!(name[base.len()..].parse(), Ok(2..=9u32));
                let is_settled =
                    self.folder_name_at_start_of(stem).is_some() || self.has_separated_series(name);
                if name != base
                    && !is_generic(name)
                    && !is_settled
                    && (self.sources.has(name) || is_sequel)
                {
                    names.insert(name.to_owned());
                }
            }
        }
        let mut names = Vec::from_iter(names);
        names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        names
    }

    /// Decides whether some stems are a series of `name`, such as `sum2`, and not of its base `sum`.
    ///
    /// | the stems | handed in | reading |
    /// |---|---|---|
    /// | `sum1`-`sum10`, `sum21`-`sum25` | anything | two series, because one would have a gap |
    /// | `sum1`-`sum25` | `sum`, and one pupil's draft `sum2` | one series |
    /// | `sum1`-`sum25` | `sum` and `sum2`, each by many | two series, with a doubt |
    /// | `p10011`-`p10015` | `p1001` | a series of `p1001`, because nobody hands in `p` |
    fn try_to_split_off(&mut self, name: &str) {
        let base = name.trim_end_matches(is_digit);
        let plain_numbers = self.numbers_after(base);
        let mut run = self.run_of(name);
        let Some(&first) = run.first() else { return };
        let Ok(prefix) = name[base.len()..].parse::<u64>() else { return };

        let is_gapless = plain_numbers
            .last()
            .zip(plain_numbers.first())
            .is_some_and(|(last, first)| last - first + 1 == plain_numbers.len() as u64);
        // If the plain series gets as far as 19, then 20, 21 and so on may be its own too.
        let is_reached = prefix
            .checked_mul(10)
            .is_some_and(|tens| plain_numbers.contains(&tens.wrapping_sub(1)));
        let is_open = is_reached && first.len() == name.len() + 1 && run.len() < 10;
        let is_split = match self.sources.count(name) {
            0 => !is_gapless && !is_open && run.len() > 1,
            _ if self.sources.is_common(name) => true,
            _ => !is_gapless || !is_reached && !self.sources.has(base),
        };
        if is_open && (is_split || self.sources.count(name) > 1) {
            self.ambiguous.push((first, base.to_owned(), name.to_owned()));
        }
        if !is_split {
            return;
        }
        if is_problem_number(name) {
            // Taking the tests beyond a gap too lets that gap be reported.
            run = self.stems_after(name).map(|(stem, _)| stem).collect();
        } else if !is_reached || plain_numbers.contains(&0) || first.len() > name.len() + 1 {
            let zero = format!("{}0", &first[..first.len() - 1]);
            run.extend(self.all.get(zero.as_str()));
        }
        self.split_off.extend(run.into_iter().map(|stem| (stem, name.to_owned())));
    }

    /// The stems that are `start` and a number, and that no longer name has taken.
    fn stems_after(&self, start: &str) -> impl Iterator<Item = (&'a str, u64)> {
        self.all.iter().filter(|stem| !self.split_off.contains_key(*stem)).filter_map(move |stem| {
            let number = stem.strip_prefix(start).filter(|rest| is_number(rest))?;
            Some((*stem, number.parse().ok()?))
        })
    }

    fn numbers_after(&self, start: &str) -> BTreeSet<u64> {
        self.stems_after(start).map(|(_, number)| number).collect()
    }

    /// `NAME01`, `NAME02` and so on, or else `NAME1`, `NAME2` and so on, as far as they go.
    fn run_of(&self, name: &str) -> Vec<&'a str> {
        let width = if self.all.contains(&*format!("{name}01")) { 2 } else { 1 };
        let stems =
            (1..).map_while(|number| self.all.get(&*format!("{name}{number:0width$}")).copied());
        stems.take_while(|stem| !self.split_off.contains_key(stem)).collect()
    }
}

fn is_digit(sign: char) -> bool {
    sign.is_ascii_digit()
}

/// `p1001` or `2048`. No task has so many tests or subtasks.
fn is_problem_number(name: &str) -> bool {
    name.len() - name.trim_end_matches(is_digit).len() > 2
}

/// `sum1` for `ex_sum1` or `_sum1`.
fn without_sample_prefix(stem: &str) -> &str {
    match stem.split_once(SEPARATORS) {
        Some((word, rest))
            if (word.is_empty() || SAMPLES.contains(&word)) && !letters(rest).is_empty() =>
        {
            rest
        }
        _ => stem,
    }
}

/// What comes before the first digit or bracket.
pub fn letters(stem: &str) -> &str {
    let end = stem.find(|sign: char| is_digit(sign) || sign == '(').unwrap_or(stem.len());
    stem[..end].trim_matches(SEPARATORS)
}

/// `sum` for `sum_big` or `sum_test_data`.
pub fn without_generic_end(mut name: &str) -> &str {
    while let Some((start, end)) = name.rsplit_once(SEPARATORS)
        && is_generic(end)
    {
        name = start;
    }
    name
}
