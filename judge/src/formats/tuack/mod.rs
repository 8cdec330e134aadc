//! Packages made with tuack.

mod conf;
mod flags;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use conf::{Conf, Entry, FILE_NAMES};
use serde_json::Value;

use super::foreign::{self, text};
use super::listing::Node;
use super::setters_code::{self, Code};
use super::site::Site;
use super::task_list::{LeftOut, MAX_TASKS, TaskList};
use crate::files::{find_within, name_within, own_name};
use crate::message::Message;
use crate::notice::{Instead, Notice, Subject};
use crate::problem::{
    CheckerSource, Comparison, Data, Limits, ListedProgram, OwnLimits, Protocol, Scoring, Subtask,
    Task, TaskKind, TestFiles, WrittenFor, file_name,
};

const MARKS: f64 = 100.0;

pub fn read(site: Site<'_>) -> Result<TaskList> {
    let root = &site.folder.path;
    let boundary = root.canonicalize()?;
    let top = Conf::read(root)?;
    let mut list = TaskList::titled(&top.title(root));
    let (mut waiting, mut seen) = (vec![(root.clone(), Ok(top))], 0);
    while let Some((place, conf)) = waiting.pop() {
        list.claimed.extend(FILE_NAMES.map(|name| place.join(name)));
        list.workshops.push(place.clone());
        let left_out = list.left_out.len();
        match conf {
            Ok(conf) if conf.folder == "problem" => {
                let folder = site.folder.at(&name_within(root, &place));
                let folder = folder
                    .with_context(|| message!("cannot read {}", "无法读取 {}", place.display()))?;
                Package { conf, folder }.add_to(&mut list);
            }
            Ok(conf) => {
                seen += conf.subdir.len();
                require!(
                    seen <= 2 * MAX_TASKS,
                    "{} has over {MAX_TASKS} tasks",
                    "{} 中的题目超过了 {MAX_TASKS} 道",
                    root.display()
                );
                for name in conf.subdir.iter().rev().map(text) {
                    let inner = find_within(&boundary, &place, &name);
                    let shown = inner.as_ref().map_or(place.join(&name), PathBuf::clone);
                    waiting.push((shown, inner.and_then(|inner| Conf::read(&inner))));
                }
            }
            Err(error) => list.add(&own_name(&place), Err(error)),
        }
        list.claimed.extend((list.left_out.len() > left_out).then_some(place));
    }
    require!(
        list.names().next().is_some(),
        "{} lists no problems",
        "{} 中没有列出任何题目",
        root.display()
    );
    Ok(list)
}

/// One problem's.
struct Package<'a> {
    conf: Conf,
    folder: &'a Node,
}

impl Package<'_> {
    fn add_to(&self, list: &mut TaskList) {
        let (folder, name) = (&self.folder.path, self.conf.name(&self.folder.path));
        let authors = self.conf.users.iter().flatten().map(|(author, _)| author.as_str());
        let own = authors.chain(["down", "pre"]).filter(|name| *name != "data");
        list.claimed.extend(own.filter_map(|name| file_name(name).ok()).map(|it| folder.join(it)));
        let mut notices = Vec::new();
        match (self.conf.kind.as_deref().unwrap_or("program"), self.task(&name, &mut notices)) {
            // The type only labels the statement, and names no protocol.
            ("interactive", Ok(Task { kind: TaskKind::Program, interactor: None, .. })) => {
                let cause = message!(
                    "its type is \"interactive\", but its data has neither a grader.cpp nor a testlib interactor",
                    "题目类型是 \"interactive\"，但数据中既没有 grader.cpp，也没有 testlib 交互器"
                );
                list.left_out.push(LeftOut::unsupported(&name, cause));
            }
            ("program" | "output" | "interactive", task) => {
                list.notices
                    .extend(notices.into_iter().filter(|_| task.is_ok()).map(|it| it.of(&name)));
                list.add(&name, task);
            }
            (other, _) => {
                let cause = message!(
                    "its type is {other:?}, which the judge does not run",
                    "题目类型是 {other:?}，评测器不支持"
                );
                list.left_out.push(LeftOut::unsupported(&name, cause));
            }
        }
    }

    fn task(&self, name: &str, notices: &mut Vec<Notice>) -> Result<Task> {
        let (conf, folder) = (&self.conf, &self.folder.path.canonicalize()?);
        let data = find_within(folder, folder, "data")?;
        let is_answers_only = conf.kind.as_deref() == Some("output");
        let (cases, subtasks) =
            points(&conf.data).with_context(|| conf.path.display().to_string())?;
        let files = |case: &String| {
            let [input, answer] =
                ["in", "ans"].map(|end| find_within(folder, &data, &format!("{case}.{end}")));
            anyhow::Ok([input?, answer?].into())
        };
        let tests: Vec<TestFiles> = cases.iter().map(files).collect::<Result<_>>()?;
        let limits = match is_answers_only {
            true => Limits::new(1000, 512),
            false => limits(conf).with_context(|| conf.path.display().to_string())?,
        };
        let limits = limits.with_room_for(&tests);
        let mut task = Task {
            title: conf.title(folder),
            has_binary_data: conf.has_binary_data,
            ..Task::new(
                &file_name(name)?,
                folder,
                limits,
                subtasks,
                Data::Listed { folder: data, tests },
            )
        };
        task.materials.programs = programs(conf, folder);
        let settings = self.folder.child(&own_name(&conf.path))?.map(|file| &file.shown);
        for setting in flags::apply(&conf.compile, &mut task.languages)
            .into_iter()
            .filter(|_| !is_answers_only)
        {
            notices.push(
                Subject::SettingNotApplied { setting, instead: Instead::UsualFlags }
                    .about(settings),
            );
        }
        if is_answers_only {
            let names =
                cases.iter().map(|case| vec![format!("{case}.out"), format!("{name}{case}.out")]);
            task.kind = TaskKind::AnswersOnly(names.collect());
        }
        self.with_code(task, notices)
    }

    /// tuack itself looks only at `data/chk`, but packages keep a checker beside the data too.
    fn with_code(&self, mut task: Task, notices: &mut Vec<Notice>) -> Result<Task> {
        let Some(data) = self.folder.child("data")? else { return Ok(task) };
        let (names, mut found) = ([task.name.to_lowercase()], Vec::new());
        let own = data.at("chk/chk.cpp").filter(|it| {
            find_within(&task.folder, &task.folder, &name_within(&self.folder.path, &it.path))
                .is_ok()
        });
        for file in data.children()?.iter().filter(|it| !it.is_folder && !it.is_link) {
            let code = Code::of(file, &names)?
                .filter(|it| own.is_none() || !matches!(it, Code::Checker(_)));
            found.extend(code.map(|code| (file, code)));
        }
        if let Some(file) = own {
            let protocol = match Code::of(file, &names)? {
                Some(Code::Checker(Some(Protocol::Testlib))) => Protocol::Testlib,
                _ => Protocol::Lemon,
            };
            task.comparison = Comparison::Checker(CheckerSource::new(
                file.path.clone(),
                protocol,
                WrittenFor::Us,
            ));
        }
        let (mut task, taken) = setters_code::with_code(task, &found)?;
        notices.extend(taken);
        match &mut task.comparison {
            Comparison::Checker(it) if it.protocol == Protocol::Lemon => {
                it.written_for = WrittenFor::Tuack
            }
            Comparison::Checker(_) => {}
            Comparison::BuiltIn(_) => {
                require!(
                    data.child("chk")?.is_none(),
                    "tuack would run data/chk as its checker, and a package may name no program to run; put its source at data/chk/chk.cpp",
                    "tuack 会把 data/chk 当作校验器运行，而题目包不能指定要运行的程序；请把它的源文件放在 data/chk/chk.cpp"
                );
            }
        }
        Ok(task)
    }
}

/// Each point's case, and the subtasks. A case in two entries is a point of each.
fn points(entries: &[Entry]) -> Result<(Vec<String>, Vec<Subtask>)> {
    let scored: Vec<f64> = entries.iter().filter_map(|entry| entry.score).collect();
    let rest = (MARKS - scored.iter().sum::<f64>()) / (entries.len() - scored.len()) as f64;
    let (mut cases, mut subtasks, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (number, entry) in (1..).zip(entries) {
        let place = || message!("entry {number} of its `data`", "`data` 的第 {number} 项");
        require!(!entry.cases.is_empty(), "{} has no cases", "{}没有测试点", place());
        let first = cases.len() as u32 + 1;
        cases.extend(
            entry.cases.iter().map(text).filter(|it| !scored.is_empty() || seen.insert(it.clone())),
        );
        foreign::ensure_few_points(cases.len())?;
        let marks = foreign::marks(entry.score.unwrap_or(rest)).with_context(place)?;
        let subtask = Subtask::new(
            format!("{number}"),
            (first..=cases.len() as u32).collect(),
            marks,
            Scoring::Min,
        );
        let limits = own_limits(&entry.time_limit, &entry.memory_limit).with_context(place)?;
        subtasks.push(Subtask { limits, ..subtask });
    }
    require!(!cases.is_empty(), "its `data` lists no cases", "`data` 中没有测试点");
    if scored.is_empty() {
        subtasks.retain(|subtask| !subtask.points.is_empty());
        for subtask in &mut subtasks {
            (subtask.rule, subtask.marks) =
                (Scoring::Sum, MARKS * subtask.points.len() as f64 / cases.len() as f64);
        }
        if subtasks.iter().all(|subtask| subtask.limits.is_empty()) {
            subtasks = vec![Subtask::of_equal_points("all", cases.len(), MARKS)];
        }
    }
    Ok((cases, subtasks))
}

fn own_limits(time: &Value, memory: &Value) -> Result<OwnLimits> {
    let given = |value: &Value| Some(text(value)).filter(|_| !value.is_null());
    Ok(OwnLimits {
        time_ms: given(time).map(|it| foreign::time_ms(&it, 1000.0)).transpose()?,
        memory_mib: given(memory).map(|it| foreign::memory_mib(&it, 0.0)).transpose()?,
    })
}

fn limits(conf: &Conf) -> Result<Limits> {
    let OwnLimits { time_ms, memory_mib } = own_limits(&conf.time_limit, &conf.memory_limit)?;
    let lacking = || {
        message!(
            "it needs a `time limit` and a `memory limit`",
            "缺少 `time limit` 或 `memory limit`"
        )
    };
    Ok(Limits::new(time_ms.with_context(lacking)?, memory_mib.with_context(lacking)?))
}

fn programs(conf: &Conf, folder: &Path) -> Vec<ListedProgram> {
    let mut programs = Vec::new();
    for (author, own) in conf.users.iter().flatten() {
        for (name, about) in own.iter().flatten() {
            let path = about.as_str().or(about["path"].as_str());
            let path = path.with_context(|| message!("it has no `path`", "缺少 `path`"));
            let expected = match &about["expected"] {
                Value::Null => Vec::new(),
                Value::Object(all) => {
                    all.iter().map(|(sign, score)| format!("{sign} {}", text(score))).collect()
                }
                Value::Array(all) => all.iter().map(text).collect(),
                one => vec![text(one)],
            };
            let path = path
                .and_then(|path| find_within(folder, folder, path))
                .map_err(|error| Message::of(&error));
            programs.push(ListedProgram { name: format!("{author}/{name}"), path, expected });
        }
    }
    programs
}
