//! How the terms of two runs differ. Shards must not differ at all, and a rerun says where it does.

use super::plan::PlannedTask;
use crate::message::Message;
use crate::problem::Io;

/// One thing that can change a mark, and is not the same in two runs.
pub struct Difference {
    pub kind: Kind,
    /// Such as `limits`.
    pub what: Message,
    /// The two values, where they are short enough to show.
    values: Option<[String; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// The tests or the checker.
    Data,
    Rule,
    /// The release of the judge.
    Version,
}

impl Difference {
    pub fn with_values(&self) -> Message {
        match &self.values {
            Some([before, now]) => {
                message!(
                    "{} (was {before}, now {now})",
                    "{}（原为 {before}，现为 {now}）",
                    self.what
                )
            }
            None => self.what.clone(),
        }
    }
}

/// The gravest comes first.
pub fn of_tasks(one: &PlannedTask, other: &PlannedTask) -> Vec<Difference> {
    let (a, b) = (&one.conditions, &other.conditions);
    let mut all = Vec::new();
    let mut add = |kind, what, values| all.push(Difference { kind, what, values });
    if a.data_sha256 != b.data_sha256 {
        add(Kind::Data, message!("data", "数据"), None);
    }
    if a.rules.limits != b.rules.limits {
        let limits = [a, b].map(|terms| terms.rules.limits);
        let values =
            limits.map(|limits| format!("{} ms, {} MiB", limits.time_ms, limits.memory_mib));
        add(Kind::Rule, message!("limits", "时空限制"), (values[0] != values[1]).then_some(values));
    }
    if a.judge_version != b.judge_version {
        add(Kind::Version, message!("versions of the judge", "评测器版本"), None);
    }
    // Another release may have other built-in options, which nobody chose.
    if a.languages_sha256 != b.languages_sha256 {
        let kind = if a.judge_version == b.judge_version { Kind::Rule } else { Kind::Version };
        add(kind, message!("compiler flags", "编译选项"), changed_options(one, other));
    }
    if a.rules.compare != b.rules.compare || a.checker_sha256 != b.checker_sha256 {
        let kind = if a.rules.compare == b.rules.compare { Kind::Data } else { Kind::Rule };
        add(kind, message!("comparisons or checkers", "比较方式或校验器"), None);
    }
    if a.rules.io != b.rules.io {
        let values = [a, b].map(|terms| name_of(terms.rules.io));
        add(Kind::Rule, message!("--io modes", "--io 方式"), Some(values));
    }
    let mut rest = b.rules.clone();
    (rest.limits, rest.io, rest.compare) = (a.rules.limits, a.rules.io, a.rules.compare.clone());
    if a.rules != rest {
        let what = message!("file names, overrides or confinement", "文件名、评测参数或隔离方式");
        let values = [a, b].map(|terms| format!("\"{}\"", terms.rules.overrides.join(" ")));
        add(Kind::Rule, what, (values[0] != values[1]).then_some(values));
    }
    if one.subtasks != other.subtasks {
        add(Kind::Rule, message!("subtasks or marks", "子任务或分值"), None);
    }
    all
}

/// Results of earlier releases do not say whether names were strict.
pub fn of_names(one: Option<bool>, other: Option<bool>) -> Option<Difference> {
    let (one, other) = one.zip(other).filter(|(one, other)| one != other)?;
    let values = [one, other].map(|is_on| if is_on { "on" } else { "off" }.to_owned());
    let what = message!("settings of --strict-names", "--strict-names 设置");
    Some(Difference { kind: Kind::Rule, what, values: Some(values) })
}

/// The two versions of the compiler of each language for which they differ.
pub fn of_compilers(one: &PlannedTask, other: &PlannedTask) -> Vec<Difference> {
    let mut all = Vec::new();
    for (language, compiler) in &one.compilers {
        if let Some(theirs) = other.compilers.get(language)
            && theirs.version != compiler.version
        {
            let values = Some([compiler.version.clone(), theirs.version.clone()]);
            all.push(Difference {
                kind: Kind::Rule,
                what: message!("compilers", "编译器"),
                values,
            });
        }
    }
    all
}

fn changed_options(one: &PlannedTask, other: &PlannedTask) -> Option<[String; 2]> {
    one.compilers.iter().find_map(|(language, compiler)| {
        let theirs = other.compilers.get(language)?;
        (theirs.options != compiler.options)
            .then(|| [compiler.options.clone(), theirs.options.clone()])
    })
}

fn name_of(io: Io) -> String {
    match io {
        Io::Auto => "auto",
        Io::Stdio => "stdio",
        Io::File => "file",
        Io::StdinToFile => "stdin-to-file",
        Io::FileToStdout => "file-to-stdout",
    }
    .to_owned()
}
