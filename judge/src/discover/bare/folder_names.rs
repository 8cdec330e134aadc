//! The task's name in a folder's name.

use super::stems::without_generic_end;
use crate::discover::source_names::SourceNames;
use crate::discover::words::{
    DATA, SEPARATORS, has_only, is_label, is_number, is_task_number, words,
};

/// Both are in lower case. The result is the folder's own name if that holds no other.
pub fn name_in_folder(folder: &str, sources: &SourceNames) -> String {
    if sources.has(folder) {
        return folder.to_owned();
    }
    sources.word_in(folder).unwrap_or_else(|| without_decoration(folder)).to_owned()
}

/// For when nobody's sources tell the name, as for a task that nobody solved.
fn without_decoration(folder: &str) -> &str {
    let mut name = folder;
    if let Some((before, inside)) = split_brackets(name) {
        // `sum (1)` is a second download, and `求和(sum)` has the name after its title.
        if is_number(inside) {
            name = before;
        } else if inside.is_ascii() && !before.is_ascii() {
            name = inside;
        }
    }
    if let Some((number, rest)) = name.split_once(SEPARATORS) {
        // The `a` of `a. sum` is a number, and that of `a_plus_b` is not.
        let is_lettered = is_label(number) && name[number.len()..].starts_with(['.', '、']);
        if is_task_number(number) || is_label(number) && is_number(number) || is_lettered {
            name = rest.trim_start_matches(SEPARATORS);
        }
    }
    if let Some(last) = words(name).last().filter(|word| has_only(word, &[DATA]))
        && let Some(start) = name.strip_suffix(last)
    {
        name = without_generic_end(start.trim_end_matches(SEPARATORS));
    }
    if words(name).next().is_some() { name } else { folder }
}

/// Splits `sum (1)` into `sum` and `1`.
fn split_brackets(name: &str) -> Option<(&str, &str)> {
    let (before, inside) = name.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
    Some((before.trim_end(), inside))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decorated_name_is_found_with_or_without_sources() {
        let mut sources = SourceNames::default();
        ["sum", "a", "t1", "a_plus_b"].into_iter().for_each(|name| sources.add(name));
        for folder in
            ["sum", "t1_sum", "a. sum", "1-sum", "求和（sum）", "sum_data", "sum数据", "sum (1)"]
        {
            assert_eq!(name_in_folder(folder, &sources), "sum", "{folder}");
            assert_eq!(name_in_folder(folder, &SourceNames::default()), "sum", "{folder}");
        }
        assert_eq!(name_in_folder("a_plus_b数据", &sources), "a_plus_b");
        for folder in ["a_plus_b", "sum2", "summer", "data", "1-2", "sum_hard"] {
            assert_eq!(name_in_folder(folder, &SourceNames::default()), folder);
        }
    }
}
