//! Words in the names of files and folders that say what kind of thing they hold, and not whose.
//!
//! No list here can be complete, so none may be the only guard against a wrong mark. A known word
//! saves the user a doubt: `yangli1.in` is left out as a sample, and `xx1.in` is left out with a
//! doubt. All text here is in lower case.

#[rustfmt::skip]
pub const SAMPLES: &[&str] = &[
    "sample", "samples", "example", "examples", "ex", "eg", "demo", "public", "down", "pretest",
    "pretests", "attachment", "attachments", "additional", "yangli", "dayangli", "yl",
    "样例", "示例", "下发", "附加文件", "选手目录",
];
/// What people keep beside the real thing.
#[rustfmt::skip]
pub const SPARES: &[&str] = &[
    "old", "bak", "backup", "copy", "tmp", "temp", "my", "pre", "std", "sol", "solution", "solutions",
    "gen", "make", "bf", "brute", "duipai", "stress", "statement", "statements",
    "旧", "备份", "副本", "标程", "题解", "对拍", "题面",
];
/// Where tests are kept.
#[rustfmt::skip]
pub const DATA: &[&str] = &[
    "data", "datas", "test", "tests", "testdata", "testcase", "testcases", "case", "cases", "secret",
    "day", "in", "input", "数据", "测试点",
];
/// Kinds of test. A task may have such a name too.
#[rustfmt::skip]
pub const KINDS: &[&str] = &[
    "tiny", "small", "mid", "medium", "big", "large", "huge", "min", "max", "rand", "random", "easy",
    "hard", "hack", "extra", "edge", "corner", "special", "sub", "subtask", "group", "子任务",
];
/// Where sources are kept. Such a folder is not a person's.
#[rustfmt::skip]
const SOURCE_FOLDERS: &[&str] = &[
    "source", "sources", "src", "code", "codes", "answer", "answers", "players", "contestants",
    "submissions", "programs", "new", "other", "others", "v", "final", "debug", "desktop", "work",
    "folder", "day", "代码", "源代码", "程序", "源程序", "选手程序", "选手代码", "答案", "桌面",
    "新建文件夹", "提交",
];
#[rustfmt::skip]
const GROUPS: &[&str] = &[
    "room", "lab", "class", "group", "school", "late",
    "考场", "试室", "机房", "班", "组", "学校", "中学", "补交", "迟交",
];
const TASKS: &[&str] =
    &["t", "p", "task", "tasks", "prob", "problem", "problems", "题", "题目", "试题"];

pub const SEPARATORS: [char; 5] = ['_', '-', '.', ' ', '、'];

/// The runs of letters in a name. `T1_mul数据` has the words `T`, `mul` and `数据`.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|sign: char| !sign.is_alphabetic());
        let is_ascii = rest.chars().next()?.is_ascii();
        let end = rest.find(|sign: char| !sign.is_alphabetic() || sign.is_ascii() != is_ascii);
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after;
        Some(word)
    })
}

/// Chinese has no spaces, so a Chinese word also counts inside a longer one: 大样例 is a sample.
fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|known| *known == word || !known.is_ascii() && word.contains(known))
}

/// Whether `text` has a word of the list, other than a word of the task's own name.
pub fn mentions(text: &str, list: &[&str], task: &str) -> bool {
    words(text).any(|word| is_among(word, list) && words(task).all(|own| own != word))
}

/// Whether all of its words are in these lists. A mere number has no words, and so passes.
pub fn has_only(text: &str, lists: &[&[&str]]) -> bool {
    words(text).all(|word| lists.iter().any(|list| is_among(word, list)))
}

/// Whether a name says nothing about which task it belongs to. `data2` is generic, and `2048` is not.
pub fn is_generic(name: &str) -> bool {
    let is_long_number = name.len() > 2 && !name.starts_with('0') && is_number(name);
    !is_long_number && has_only(name, &[SAMPLES, SPARES, DATA, KINDS])
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a path, in any letter case, marks what it holds as samples or as spare files.
pub fn is_aside(path: &str, task: &str) -> bool {
    let path = path.to_lowercase();
    mentions(&path, SAMPLES, task) || mentions(&path, SPARES, task)
}

/// `data`, `tests` or `测试数据`, but not `day1` or `3`.
pub fn is_data_folder(name: &str) -> bool {
    words(name).next().is_some() && has_only(name, &[DATA]) && !name.starts_with("day")
}

/// `day1`, `Day 2` or `第一天`, in any letter case.
pub fn is_day(name: &str) -> bool {
    if let Some(rest) = name.to_lowercase().strip_prefix("day") {
        let number = rest.trim_start_matches(SEPARATORS);
        return number.len() == 1 && is_number(number);
    }
    name.starts_with('第') && name.ends_with(['天', '试']) && name.chars().count() == 3
}

/// `code`, `v2`, `old` or `新建文件夹 (2)`: a place for files, and not a person.
pub fn is_container(name: &str) -> bool {
    let is_known = |word: &str| SOURCE_FOLDERS.contains(&word) || SPARES.contains(&word);
    // `my` and `gen` are also the initials of people.
    words(name).next().is_some()
        && words(name).all(is_known)
        && !["my", "gen", "bf", "sol", "pre", "std"].contains(&name)
}

/// `room1` or `第三考场`.
pub fn is_group(name: &str) -> bool {
    let last = words(name).last().unwrap_or("");
    GROUPS.iter().any(|group| if group.is_ascii() { last == *group } else { last.ends_with(group) })
}

/// `t1`, `problem 2`, `task-a` or `第三题`: a task's place in the paper.
pub fn is_task_number(name: &str) -> bool {
    if name.starts_with('第') && name.ends_with('题') {
        return true;
    }
    TASKS.iter().filter_map(|word| name.strip_prefix(word)).any(|rest| {
        let label = rest.trim_start_matches(SEPARATORS);
        is_label(label) && (label != rest || is_number(label))
    })
}

/// `3` or `c`. It may number tasks as well as contestants.
pub fn is_label(name: &str) -> bool {
    let is_letter = name.len() == 1 && name.starts_with(char::is_alphabetic);
    is_letter || name.len() <= 2 && is_number(name)
}

/// `problems` or `试题`.
pub fn is_tasks_folder(name: &str) -> bool {
    TASKS.contains(&name)
}

/// Whether `name` stands in `text` as a whole word: `sum` does in `t1_sum` and `sum数据`, and not in
/// `sum2` or `summer`.
pub fn has_word(text: &str, name: &str) -> bool {
    let is_ascii_name = name.is_ascii();
    let runs_on = |sign: char| if is_ascii_name { sign.is_ascii_alphanumeric() } else { false };
    text.match_indices(name).any(|(at, _)| {
        !text[..at].ends_with(runs_on) && !text[at + name.len()..].starts_with(runs_on)
    })
}

/// A path without the leading folders that it shares with another path. Those are wrappers, whose
/// names say nothing about either: in `old/sum/down/1.in` beside `old/sum/1.in`, only `down` does.
pub fn apart_from<'a>(path: &'a str, other: &str) -> &'a str {
    let pairs = path.split_inclusive('/').zip(other.split_inclusive('/'));
    let shared = pairs.take_while(|(one, other)| one == other && one.ends_with('/'));
    &path[shared.map(|(folder, _)| folder.len()).sum::<usize>()..]
}

/// Splits `a/b/c` into `a/b` and `c`.
pub fn split_last(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}
