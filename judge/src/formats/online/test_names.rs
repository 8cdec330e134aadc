//! Finding tests that no settings list, by their numbers, as Luogu does.

use std::collections::BTreeMap;

use crate::formats::listing::Node;
use crate::text::natural_key;

pub struct NamedTest<'a> {
    pub input: &'a Node,
    pub answer: Option<&'a Node>,
    /// The number by which Hydro orders it within its subtask.
    pub number: Option<u64>,
    /// The all-or-nothing subtask that its name puts it in, such as the 2 of `sum2-3.in`.
    pub subtask: Option<u64>,
}

/// In natural order. A file is an input if it has the name of one, even if its answer is missing.
pub fn find<'a>(files: &[&'a Node]) -> Vec<NamedTest<'a>> {
    let by_name: BTreeMap<(&str, String), &Node> = files
        .iter()
        .map(|&file| ((file.shown_folder(), file.name().to_lowercase()), file))
        .collect();
    let mut tests = Vec::new();
    for ((folder, name), &input) in &by_name {
        let Some(names) = answer_names(name) else { continue };
        let answer = names.into_iter().find_map(|name| by_name.get(&(*folder, name)).copied());
        // Unlike `1.in`, a `1.txt` alone may be anything.
        if answer.is_some() || input.extension() != "txt" {
            tests.push(NamedTest { input, answer, number: None, subtask: None });
        }
    }
    tests.sort_by_cached_key(|test| natural_key(&test.input.shown));
    tests
}

/// The names that an input's answer may have, the first choice first. `None` if it is no input.
fn answer_names(name: &str) -> Option<Vec<String>> {
    if let Some((stem, number)) = name.rsplit_once(".in")
        && !number.is_empty()
        && number.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Some(vec![format!("{stem}.ou{number}"), format!("{stem}.out{number}")]);
    }
    let stem = [".in.txt", ".in", ".txt"].into_iter().find_map(|end| name.strip_suffix(end))?;
    let after_digits = stem.trim_start_matches(|sign: char| sign.is_ascii_digit());
    let starts_with_a_number = after_digits != stem && after_digits.starts_with(['-', '_']);
    if !stem.ends_with(|sign: char| sign.is_ascii_digit()) && !starts_with_a_number {
        return None;
    }
    let renamed = stem.replace("input", "output");
    let mut names = Vec::new();
    for end in ["out", "out.txt", "ans", "ans.txt"] {
        names.extend([format!("{stem}.{end}"), format!("{renamed}.{end}")]);
    }
    if renamed != stem {
        names.push(format!("{renamed}.txt"));
    }
    Some(names)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_input_has_a_number_and_its_answer_the_same_stem() {
        for (input, answer) in [
            ("in1.in", "in1.out"),
            ("input1.in", "input1.ans"),
            ("input1.txt", "output1.txt"),
            ("sum.in3", "sum.ou3"),
            ("01-small.in", "01-small.ans"),
        ] {
            assert!(super::answer_names(input).unwrap().contains(&answer.to_owned()), "{input}");
        }
        for other in ["sum.in", "1.out", "readme.txt", "config.yaml"] {
            assert_eq!(super::answer_names(other), None);
        }
    }
}
