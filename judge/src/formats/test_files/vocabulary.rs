//! Words in the names of files and folders that say what kind of thing they hold, and not whose.

#[rustfmt::skip]
pub const SAMPLES: &[&str] = &[
    "sample", "samples", "example", "examples", "ex", "down", "pretest", "pretests", "attachment",
    "attachments", "additional", "样例", "下发", "附加文件", "选手目录",
];
/// What a setter keeps beside the data.
#[rustfmt::skip]
pub const SPARES: &[&str] = &[
    "old", "bak", "backup", "copy", "tmp", "temp", "my", "pre", "std", "sol", "solution", "solutions",
    "gen", "make", "bf", "brute", "duipai", "stress", "statement", "statements",
    "旧", "备份", "副本", "标程", "题解", "对拍", "题面",
];
#[rustfmt::skip]
pub const PLACES: &[&str] = &[
    "data", "datas", "test", "tests", "testdata", "testcase", "testcases", "case", "cases", "secret",
    "day", "数据", "测试点",
];
/// Kinds of test. A task may have such a name too.
#[rustfmt::skip]
pub const KINDS: &[&str] = &[
    "tiny", "small", "mid", "medium", "big", "large", "huge", "min", "max", "rand", "random", "easy",
    "hard", "hack", "extra", "edge", "corner", "special", "sub", "subtask", "group", "子任务",
];

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// Chinese has no spaces, so its words are looked for within others.
fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| *known == word || !known.is_ascii() && word.contains(known))
}

/// Whether lower-case `text` has a word of the list, other than the task's own name.
pub fn mentions(text: &str, list: &[&str], task: &str) -> bool {
    words(text).any(|word| words(task).all(|own| own != word) && is_among(word, list))
}

/// Numbers are no words, so a mere number passes too.
pub fn has_only(text: &str, lists: &[&[&str]]) -> bool {
    words(text).all(|word| lists.iter().any(|list| is_among(word, list)))
}

/// Whether a name says nothing of which task it belongs to.
pub fn is_generic(name: &str) -> bool {
    let is_long_number = name.len() > 2 && !name.starts_with('0') && name.parse::<u64>().is_ok();
    !is_long_number && has_only(name, &[SAMPLES, SPARES, PLACES, KINDS])
}

/// Whether a path marks what it holds as samples, or as a setter's spare files.
pub fn is_aside(path: &str, task: &str) -> bool {
    let path = path.to_lowercase();
    mentions(&path, SAMPLES, task) || mentions(&path, SPARES, task)
}

/// A path without the leading folders that it shares with another. Those are wrappers, whose
/// names say nothing about either.
pub fn apart_from<'a>(path: &'a str, other: &str) -> &'a str {
    let shared = path.split_inclusive('/').zip(other.split_inclusive('/'));
    let shared = shared.take_while(|(one, other)| one == other && one.ends_with('/'));
    &path[shared.map(|(folder, _)| folder.len()).sum::<usize>()..]
}

/// `day1`, `Day 2` or `第一天`.
pub fn is_day(name: &str) -> bool {
    let name = name.to_lowercase();
    let number = name.strip_prefix("day").map(|rest| rest.trim_start_matches([' ', '_', '-']));
    number.is_some_and(|it| it.len() == 1 && it.parse::<u8>().is_ok())
        || name.starts_with('第') && name.ends_with(['天', '试']) && name.chars().count() == 3
}
