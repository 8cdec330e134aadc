//! When and how a contest was judged, and what changed since.

use crate::contest::plan::{Change, PlannedTask, Reason};
use crate::contest::ranking::Ranking;
use crate::message::Message;
use crate::problem::Io;
use crate::text::printable;

/// `S03, sum: 70 -> 100 (the data changed)`.
pub fn describe_change(change: &Change) -> Message {
    let (Change { contestant, task, before, after, .. }, why) = (change, describe_reasons(change));
    message!(
        "{contestant}, {task}: {before} -> {after} ({why})",
        "{contestant}，{task}：{before} -> {after}（{why}）"
    )
    .map(printable)
}

pub fn describe_reasons(change: &Change) -> Message {
    Message::clauses(change.reasons.iter().map(|reason| match reason {
        Reason::Source => message!("the source changed", "代码有变动"),
        Reason::Data => message!("the data changed", "数据有变动"),
        Reason::Rule => message!("a rule changed", "评测规则有变动"),
        Reason::Appeal => message!("an appeal", "申诉"),
        Reason::Timing => message!(
            "timing: the same program ran differently",
            "计时波动：同一份代码两次运行的结果不同"
        ),
    }))
}

/// The date, the rule on names, and the compilers. It is empty for results of an earlier release.
pub fn describe_judging(ranking: &Ranking) -> Message {
    let mut clauses = Vec::new();
    if let Some((date, _)) = ranking.judged_at.as_ref().and_then(|time| time.split_once(' ')) {
        clauses.push(message!("Judged on {date}", "评测日期 {date}"));
    }
    match ranking.strict_names {
        Some(true) => clauses.push(message!(
            "names and folders must be exact (--strict-names)",
            "文件名和文件夹须完全正确（--strict-names）"
        )),
        Some(false) => clauses.push(message!(
            "a name in the wrong letter case is forgiven",
            "文件名大小写有误不扣分"
        )),
        None => {}
    }
    if ranking.tasks.iter().any(|task| !task.conditions.rules.confined) {
        clauses.push(message!(
            "programs ran unconfined (--no-sandbox)",
            "程序未经隔离（--no-sandbox）"
        ));
    }
    Message::clauses(clauses)
}

/// Where a task's programs read and write, and how they were built.
pub fn describe_building(task: &PlannedTask) -> Message {
    let rules = &task.conditions.rules;
    let (input, output) = (rules.input_name(), rules.output_name());
    let mut clauses = vec![match rules.io {
        Io::Auto => message!(
            "standard input and output, or {input} and {output}",
            "标准输入输出，或 {input} 和 {output}"
        ),
        Io::Stdio => message!("standard input and output only", "只能用标准输入输出"),
        Io::File => message!(
            "files only: {input} and {output} (--io file)",
            "只能用文件 {input} 和 {output}（--io file）"
        ),
        Io::StdinToFile => message!("standard input, and {output}", "标准输入，输出到 {output}"),
        Io::FileToStdout => message!("{input}, and standard output", "从 {input} 读入，标准输出"),
    }];
    for compiler in task.compilers.values() {
        clauses.push(format!("{} {}", compiler.version, compiler.options).trim_end().into());
    }
    Message::clauses(clauses)
}
