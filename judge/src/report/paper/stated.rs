//! What a statement says by itself, so that the paper neither repeats nor contradicts it.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::message::Message;
use crate::problem::Task;

static TIME_LIMIT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)(?:time limit|时间限制|时限|限时)[^\d,，。]{0,12}([\d.]+)[ $]*(ms|毫秒|s|秒)")
        .expect("the pattern is fixed")
});
static MEMORY_LIMIT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"(?i)(?:memory limit|内存限制|空间限制)[^\d,，。]{0,12}([\d.]+)[ $]*(mi?b|gi?b|megabyte)",
    )
    .expect("the pattern is fixed")
});

/// As in "each point allows 1000 ms and 500 MiB".
static BOTH_LIMITS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\d ?(?:ms|s|seconds?|秒)\W.{0,16}\d ?Mi?B").expect("the pattern is fixed")
});

pub struct StatedLimits {
    pub has_both: bool,
    /// Each limit that is not the task's, with the number of its line.
    pub faults: Vec<(usize, Message)>,
}

pub fn limits(statement: &str, task: &Task) -> StatedLimits {
    let (mut has_time, mut has_memory, mut faults) = (false, false, Vec::new());
    for (number, line) in (1..).zip(statement.lines()) {
        if let Some((value, unit)) = figure(&TIME_LIMIT, line) {
            has_time = true;
            let ms =
                (if ["s", "秒"].contains(&&*unit) { 1000.0 * value } else { value }).round() as u64;
            if task.all_limits().all(|limits| limits.time_ms != ms) {
                faults.push((number, disagreement(ms, task.limits.time_ms, "ms")));
            }
        }
        if let Some((value, unit)) = figure(&MEMORY_LIMIT, line) {
            has_memory = true;
            let mib = (if unit.starts_with('g') { 1024.0 * value } else { value }).round() as u64;
            if task.all_limits().all(|limits| limits.memory_mib != mib) {
                faults.push((number, disagreement(mib, task.limits.memory_mib, "MiB")));
            }
        }
    }
    StatedLimits { has_both: has_time && has_memory || BOTH_LIMITS.is_match(statement), faults }
}

fn figure(pattern: &Regex, line: &str) -> Option<(f64, String)> {
    let found = pattern.captures(line)?;
    Some((found[1].parse().ok()?, found[2].to_lowercase()))
}

fn disagreement(stated: u64, real: u64, unit: &str) -> Message {
    message!(
        "it gives a limit of {stated} {unit}, but the task has {real} {unit}",
        "题面写的限制是 {stated} {unit}，而题目实际是 {real} {unit}"
    )
}

/// Whether a table with this first row lists subtasks or points.
pub fn is_about_subtasks(head: &str) -> bool {
    has_any(head, &["subtask", "point", "test", "子任务", "测试点", "数据点", "分值"])
}

/// Whether the samples belong before the section with this heading.
pub fn follows_the_samples(heading: &str) -> bool {
    is_about_bounds(heading)
        || has_any(heading, &["hint", "note", "scoring", "explanation", "提示", "评分", "解释"])
}

/// Whether the table of subtasks belongs in the section with this heading.
pub fn is_about_bounds(heading: &str) -> bool {
    has_any(heading, &["constraint", "subtask", "limits", "范围", "规模", "子任务", "约定"])
}

pub fn is_about_samples(heading: &str) -> bool {
    has_any(heading, &["sample", "example", "样例"])
}

fn has_any(text: &str, words: &[&str]) -> bool {
    let text = text.to_lowercase();
    words.iter().any(|word| text.contains(word))
}
