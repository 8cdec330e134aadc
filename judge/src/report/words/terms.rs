//! The terms that a task is judged on, and the verdicts' names.

use crate::contest::ranking::Ranking;
use crate::judging::{Rules, SubtaskScore, Verdict};
use crate::message::Message;
use crate::problem::data::Label;
use crate::problem::{Comparison, Scoring, Subtask};

pub fn verdict_name(verdict: Verdict) -> Message {
    match verdict {
        Verdict::AC => message!("accepted", "答案正确"),
        Verdict::WA => message!("wrong answer", "答案错误"),
        Verdict::TLE => message!("time limit", "时间超限"),
        Verdict::MLE => message!("memory limit", "内存超限"),
        Verdict::RE => message!("runtime error", "运行时错误"),
        Verdict::OLE => message!("output limit", "输出超限"),
        Verdict::CE => message!("compile error", "编译错误"),
    }
}

/// The limits, and whatever else departs from the usual, on one line.
pub fn describe_rules(Rules { limits, compare, interactive, overrides, .. }: &Rules) -> Message {
    let mut parts = vec![message!(
        "{} ms, {} MiB",
        "时间限制 {} ms，内存限制 {} MiB",
        limits.time_ms,
        limits.memory_mib
    )];
    if *interactive {
        parts.push(message!("interactive", "交互题"));
    }
    if let Some(name) = compare {
        parts.push(message!("compared by {}", "比较方式：{}", Comparison::describe_stored(name)));
    }
    if !overrides.is_empty() {
        parts.push(message!("overridden by {}", "评测参数 {}", overrides.join(" ")));
    }
    Message::joined(&parts, ", ", "，")
}

pub fn contest_title(ranking: &Ranking) -> Message {
    if ranking.is_untitled() {
        message!("Contest", "比赛")
    } else {
        ranking.title.as_str().into()
    }
}

pub fn subtask_heading(name: &str) -> Message {
    message!("subtask {name}", "子任务 {name}")
}

/// What is special about a subtask, in brackets: ` (all or nothing, 2000 ms, needs small)`.
pub fn subtask_terms(subtask: &Subtask) -> Message {
    let mut terms = Vec::new();
    if subtask.rule == Scoring::Min {
        terms.push(message!("all or nothing", "捆绑测试"));
    }
    if let Some(limit) = subtask.limits.time_ms {
        terms.push(format!("{limit} ms").into());
    }
    if let Some(limit) = subtask.limits.memory_mib {
        terms.push(format!("{limit} MiB").into());
    }
    if !subtask.needs.is_empty() {
        terms.push(message!("needs {}", "依赖子任务 {}", names(&subtask.needs, " and ")));
    }
    if terms.is_empty() {
        return Message::default();
    }
    message!(" ({})", "（{}）", Message::joined(&terms, ", ", "，"))
}

/// Why a subtask scores 0 whatever its own points got, if that is so.
pub fn describe_unmet_needs(subtask: &SubtaskScore) -> Option<Message> {
    if subtask.unmet_needs.is_empty() {
        return None;
    }
    let (name, needs) = (&subtask.name, names(&subtask.unmet_needs, ", "));
    Some(if subtask.needs_only_some {
        message!(
            "subtask {name} scores 0, as it needs some marks in {needs}",
            "子任务 {name} 得 0 分，因为它依赖的子任务 {needs} 没有得分"
        )
    } else {
        message!(
            "subtask {name} scores 0, as it needs full marks in {needs}",
            "子任务 {name} 得 0 分，因为它依赖的子任务 {needs} 没有通过"
        )
    })
}

fn names(subtasks: &[String], english_separator: &str) -> Message {
    let names: Vec<Message> = subtasks.iter().map(|name| name.as_str().into()).collect();
    Message::joined(&names, english_separator, "、")
}

/// What the setter says a point is aimed at. The setter need not give both languages.
pub fn describe_aim(label: &Label) -> Option<Message> {
    let aim = Message { en: label.aim.clone(), zh: label.aim_zh.clone() };
    if aim.is_empty() { None } else { Some(message!("aimed at: {aim}", "考查：{aim}")) }
}
