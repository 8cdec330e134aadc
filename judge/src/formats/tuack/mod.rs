//! Packages made with tuack. They come from other people, so nothing in one is trusted.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::setters_code::grader_at;
use super::site::Site;
use super::task_list::MOST_TASKS;
use super::{LeftOut, TaskList};
use crate::files::{find_within, own_name, read_file};
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::{
    Authored, CheckerSource, Comparison, Data, Kind, Limits, MOST_MEMORY_MIB, MOST_POINTS,
    MOST_TIME_MS, Protocol, Scoring, Subtask, Task, TestFiles, WrittenFor, file_name,
};
use crate::text::decode;

const FILE_NAMES: [&str; 2] = ["conf.yaml", "conf.json"];
const MOST_FILE_MIB: u64 = 1;
const MARKS: f64 = 100.0;

/// The file of a contest, a day or a problem.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Conf {
    folder: String,
    name: Value,
    title: Value,
    subdir: Vec<Value>,
    #[serde(rename = "type")]
    kind: Option<String>,
    #[serde(rename = "time limit")]
    time_limit: Value,
    #[serde(rename = "memory limit")]
    memory_limit: Value,
    data: Vec<Entry>,
    compile: BTreeMap<String, Value>,
    users: Option<BTreeMap<String, Option<BTreeMap<String, Value>>>>,
}

#[derive(Deserialize)]
struct Entry {
    cases: Vec<Value>,
    score: Option<f64>,
}

pub fn read(site: Site<'_>) -> Result<TaskList> {
    let folder = site.folder.path.canonicalize()?;
    let top = Conf::read(&folder)?;
    let mut list = TaskList::titled(&top.title(&folder));
    let (mut waiting, mut seen) = (vec![(folder.clone(), Ok(top))], 0);
    while let Some((place, conf)) = waiting.pop() {
        list.claimed.extend(FILE_NAMES.map(|name| place.join(name)));
        list.workshops.push(place.clone());
        let left_out = list.left_out.len();
        match conf {
            Ok(conf) if conf.folder == "problem" => conf.add_to(&mut list, &place),
            Ok(conf) => {
                seen += conf.subdir.len();
                ensure!(seen <= 2 * MOST_TASKS, "{} has over {MOST_TASKS} tasks", folder.display());
                for name in conf.subdir.iter().rev().map(text) {
                    let inner = find_within(&folder, &place, &name);
                    let shown = inner.as_ref().map_or(place.join(&name), PathBuf::clone);
                    waiting.push((shown, inner.and_then(|inner| Conf::read(&inner))));
                }
            }
            Err(error) => list.add(&own_name(&place), Err(error)),
        }
        list.claimed.extend((list.left_out.len() > left_out).then_some(place));
    }
    ensure!(list.tasks.len() + list.left_out.len() > 0, "{} lists no problems", folder.display());
    Ok(list)
}

/// A name may be written as a number.
fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().to_owned(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

impl Conf {
    fn read(folder: &Path) -> Result<Self> {
        let path = FILE_NAMES.iter().map(|name| folder.join(name)).find(|path| path.exists());
        let path = path.with_context(|| format!("{} has no conf.yaml", folder.display()))?;
        let text = decode(&read_file(&path, MOST_FILE_MIB)?);
        let conf: Result<Self> = match path.ends_with("conf.json") {
            true => serde_json::from_str(&text).map_err(Into::into),
            false => serde_saphyr::from_str(&text)
                .map_err(|error| anyhow!("{}", error.without_snippet())),
        };
        let conf = conf.with_context(|| format!("cannot read {}", path.display()))?;
        let is_known = ["contest", "day", "problem"].contains(&conf.folder.as_str());
        ensure!(is_known, "{}: `folder` must be contest, day or problem", path.display());
        Ok(conf)
    }

    fn name(&self, folder: &Path) -> String {
        Some(text(&self.name)).filter(|name| !name.is_empty()).unwrap_or_else(|| own_name(folder))
    }

    fn title(&self, folder: &Path) -> String {
        let titles = [&self.title["zh-cn"], &self.title["en"], &self.title];
        titles.into_iter().find_map(Value::as_str).map_or_else(|| self.name(folder), str::to_owned)
    }

    fn add_to(&self, list: &mut TaskList, folder: &Path) {
        let name = self.name(folder);
        let authors = self.users.iter().flatten().map(|(author, _)| author.as_str());
        let own = authors.chain(["down", "pre"]).filter(|name| *name != "data");
        list.claimed.extend(own.filter_map(|name| file_name(name).ok()).map(|it| folder.join(it)));
        match self.kind.as_deref().unwrap_or("program") {
            kind @ ("program" | "output") => {
                let task =
                    self.task(&name, &folder.canonicalize().unwrap_or_default(), kind == "output");
                if let Ok(Task { kind: Kind::Graded(_), .. }) = task {
                    list.notices.push(Subject::GraderTaken.about(["data/grader.cpp"]).of(&name));
                }
                list.add(&name, task);
            }
            other => {
                let cause = message!(
                    "its type is {other:?}, and the judge runs no task that talks over pipes",
                    "题目类型是 {other:?}，评测器不支持这种通过管道通信的题目"
                );
                list.left_out.push(LeftOut::unsupported(&name, cause));
            }
        }
    }

    fn task(&self, name: &str, folder: &Path, is_answers_only: bool) -> Result<Task> {
        let data = find_within(folder, folder, "data")?;
        let (cases, subtasks) = self.points()?;
        let pair = |case: &String| {
            let [input, answer] =
                ["in", "ans"].map(|end| find_within(folder, &data, &format!("{case}.{end}")));
            anyhow::Ok([input?, answer?].into())
        };
        let pairs: Vec<TestFiles> = cases.iter().map(pair).collect::<Result<_>>()?;
        let limits = if is_answers_only { Limits::new(1000, 512) } else { self.limits()? }
            .with_room_for(&pairs);
        let mut task = Task::new(
            &file_name(name)?,
            folder,
            limits,
            subtasks,
            Data::Listed { folder: data.clone(), tests: pairs },
        );
        task.title = self.title(folder);
        task.materials.programs = self.programs(folder);
        if let Ok(path) = find_within(folder, &data, "chk/chk.cpp") {
            task.comparison =
                Comparison::Checker(CheckerSource::new(path, Protocol::Lemon, WrittenFor::Tuack));
        }
        // A foreign file may choose the standard and the level, but may pass the compiler nothing else.
        for flag in self.compile.get("cpp").map(text).unwrap_or_default().split_whitespace() {
            match (flag.strip_prefix("-std="), flag.strip_prefix("-O")) {
                (Some(standard), _)
                    if standard.chars().all(|c| c.is_ascii_alphanumeric() || c == '+') =>
                {
                    task.languages.set_cpp_standard(standard)
                }
                (_, Some(level @ ("0" | "1" | "2" | "3"))) => {
                    task.languages.set_optimisation(level)
                }
                _ => {}
            }
        }
        if is_answers_only {
            let names =
                cases.iter().map(|case| vec![format!("{case}.out"), format!("{name}{case}.out")]);
            return Ok(Task { kind: Kind::AnswersOnly(names.collect()), ..task });
        }
        Ok(match find_within(folder, &data, "grader.cpp") {
            Ok(source) => task.linked_with(grader_at(&source)?),
            Err(_) => task,
        })
    }

    /// Each point's case, and the subtasks. A case in two entries is a point of each.
    fn points(&self) -> Result<(Vec<String>, Vec<Subtask>)> {
        let scored: Vec<f64> = self.data.iter().filter_map(|entry| entry.score).collect();
        let rest = (MARKS - scored.iter().sum::<f64>()) / (self.data.len() - scored.len()) as f64;
        let (mut cases, mut subtasks) = (Vec::new(), Vec::new());
        for (number, entry) in (1..).zip(&self.data) {
            let first = cases.len() as u32 + 1;
            cases.extend(entry.cases.iter().map(text));
            let marks = entry.score.unwrap_or(rest);
            ensure!(!entry.cases.is_empty(), "entry {number} of its `data` has no cases");
            ensure!(
                (0.0..=1e6).contains(&marks),
                "entry {number} of its `data` is worth {marks} marks"
            );
            ensure!(cases.len() <= MOST_POINTS as usize, "it has over {MOST_POINTS} points");
            subtasks.push(Subtask::new(
                format!("{number}"),
                (first..=cases.len() as u32).collect(),
                marks,
                Scoring::Min,
            ));
        }
        ensure!(!cases.is_empty(), "its `data` lists no cases");
        if scored.is_empty() {
            let mut seen = std::collections::BTreeSet::new();
            cases.retain(|case| seen.insert(case.clone()));
            subtasks = vec![Subtask::of_equal_points("all", cases.len(), MARKS)];
        }
        Ok((cases, subtasks))
    }

    fn limits(&self) -> Result<Limits> {
        let (time, memory) = (text(&self.time_limit), text(&self.memory_limit));
        let time_ms = time
            .trim_end_matches(['s', ' '])
            .parse()
            .ok()
            .map(|seconds: f64| (seconds * 1000.0).round() as u64);
        let time_ms = time_ms.filter(|ms| (1..=MOST_TIME_MS).contains(ms));
        let (amount, unit) = memory.split_at(memory.find(char::is_alphabetic).unwrap_or(0));
        let unit_mib = match unit.to_uppercase().trim_end_matches('B').trim_end_matches('I') {
            "K" => 1.0 / 1024.0,
            "M" => 1.0,
            "G" => 1024.0,
            _ => 0.0,
        };
        let memory_mib =
            amount.trim().parse().ok().map(|amount: f64| (amount * unit_mib).ceil() as u64);
        let memory_mib = memory_mib.filter(|mib| (1..=MOST_MEMORY_MIB).contains(mib));
        Ok(Limits::new(
            time_ms.with_context(|| {
                format!("its `time limit` is {time:?}, and not seconds up to 600")
            })?,
            memory_mib.with_context(|| {
                format!("its `memory limit` is {memory:?}, and no size such as 512 MB")
            })?,
        ))
    }

    fn programs(&self, folder: &Path) -> Vec<Authored> {
        let mut programs = Vec::new();
        for (author, own) in self.users.iter().flatten() {
            for (name, about) in own.iter().flatten() {
                let path = about.as_str().or(about["path"].as_str()).context("it has no `path`");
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
                programs.push(Authored { name: format!("{author}/{name}"), path, expected });
            }
        }
        programs
    }
}
