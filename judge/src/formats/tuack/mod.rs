//! Packages made with tuack. A contest's folder lists days, and a day's folder lists problems.

mod conf;
mod flags;
pub mod statement;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use conf::{Conf, DataEntry, FILE_NAMES};
use serde_json::Value;

use super::foreign::{self, text};
use super::listing::Node;
use super::reading::{
    Described, ListedTask, MAX_TASKS, ProgramSearch, Question, Reading, SettingsFile, TaskName,
    Unsupported,
};
use crate::files::{find_within, name_within, own_name};
use crate::notice::{Instead, Subject};
use crate::problem::description::{FilePath, ProgramKeys, SubtaskKeys, TestKeys};
use crate::problem::language::Languages;
use crate::problem::{Description, Limits, Origin, OwnLimits, Scoring, WrittenFor, file_name};

const FULL_MARKS: f64 = 100.0;
const MAX_FLAG_NOTICES: usize = 20;

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    let root = &settings.folder.path;
    let boundary = root.canonicalize()?;
    let top = Conf::read(root)?;
    let mut reading = Reading { title: top.title(root), ..Reading::default() };
    let mut waiting = vec![(root.clone(), Ok(top))];
    let mut listed_count = 0;
    while let Some((path, conf)) = waiting.pop() {
        reading.claimed.extend(FILE_NAMES.map(|name| path.join(name)));
        reading.setter_folders.push(path.clone());
        match conf {
            Ok(conf) if conf.folder == "problem" => {
                let folder = settings.folder.at(&name_within(root, &path));
                let folder = folder
                    .with_context(|| message!("cannot read {}", "无法读取 {}", path.display()))?;
                reading.claimed.extend(folders_without_tests(&conf, &path));
                let name = conf.name(&path);
                let described = describe(&conf, &name, folder);
                let name = TaskName::Stated(name);
                reading.tasks.push(ListedTask { name, described, own_paths: vec![path] });
            }
            Ok(conf) => {
                // This also ends a contest that lists its own folder.
                listed_count += conf.subdir.len();
                require!(
                    listed_count <= 2 * MAX_TASKS,
                    "{} has over {MAX_TASKS} tasks",
                    "{} 中的题目超过了 {MAX_TASKS} 道",
                    root.display()
                );
                for name in conf.subdir.iter().rev().map(text) {
                    waiting.push(match find_within(&boundary, &path, &name) {
                        Ok(inner) => (inner.clone(), Conf::read(&inner)),
                        Err(error) => (path.join(&name), Err(error)),
                    });
                }
            }
            Err(error) => reading.tasks.push(ListedTask {
                name: TaskName::Stated(own_name(&path)),
                described: Err(error),
                own_paths: vec![path],
            }),
        }
    }
    require!(
        !reading.tasks.is_empty(),
        "{} lists no problems",
        "{} 中没有列出任何题目",
        root.display()
    );
    Ok(reading)
}

/// The samples, the pretests and each author's programs.
fn folders_without_tests(conf: &Conf, problem: &Path) -> Vec<PathBuf> {
    let authors = conf.users.iter().flatten().map(|(author, _)| author.as_str());
    let names = authors.chain(["down", "pre"]).filter(|name| *name != "data");
    names.filter_map(|name| file_name(name).ok()).map(|name| problem.join(name)).collect()
}

fn describe<'a>(conf: &Conf, name: &str, node: &'a Node) -> Result<Described<'a>> {
    let kind = conf.kind.as_deref().unwrap_or("program");
    if !["program", "output", "interactive"].contains(&kind) {
        return Err(anyhow::anyhow!(Unsupported(message!(
            "its type is {kind:?}, which the judge does not run",
            "题目类型是 {kind:?}，评测器不支持"
        ))));
    }
    let folder = node.path.canonicalize()?;
    let data = find_within(&folder, &folder, "data")?;
    let conf_path = conf.path.display().to_string();
    let (cases, subtasks) = cases_and_subtasks(&conf.data).context(conf_path.clone())?;
    let mut tests = Vec::new();
    for case in &cases {
        let input = find_within(&folder, &data, &format!("{case}.in"))?;
        let answer = find_within(&folder, &data, &format!("{case}.ans"))?;
        tests.push(TestKeys::new(input, Some(answer)));
    }
    let (time_ms, memory_mib) = match kind {
        "output" => (Limits::ASSUMED_TIME_MS, Limits::ASSUMED_MEMORY_MIB),
        _ => task_limits(conf).context(conf_path)?,
    };
    let mut description = Description {
        title: Some(conf.title(&folder)),
        written_for: WrittenFor::Tuack,
        binary_data: conf.has_binary_data,
        tests,
        subtask: subtasks,
        program: programs(conf, &folder),
        ..Description::new(&file_name(name)?, time_ms, memory_mib)
    };
    description.make_room_for_answers();
    let origin = Origin { data_folder: Some(data), ..Origin::in_folder(&folder) };
    let mut described = Described::new(description, origin);
    if kind == "output" {
        let names =
            cases.iter().map(|case| vec![format!("{case}.out"), format!("{name}{case}.out")]);
        described.description.files.answers = Some(names.collect());
        described.description.answers_only = true;
    } else {
        apply_flags(&mut described, conf, node)?;
    }
    described.question = Some(Question::WhichPrograms(program_search(node, &folder, kind)?));
    Ok(described)
}

fn apply_flags(described: &mut Described<'_>, conf: &Conf, folder: &Node) -> Result<()> {
    let conf_file = folder.child(&own_name(&conf.path))?.map(|file| &file.shown);
    let mut languages = Languages::built_in();
    for setting in flags::apply(&conf.compile, &mut languages).into_iter().take(MAX_FLAG_NOTICES) {
        let subject = Subject::SettingNotApplied { setting, instead: Instead::UsualFlags };
        described.notices.push(subject.about(conf_file));
    }
    described.description.submission_languages = languages.amendments()?;
    Ok(())
}

/// tuack itself looks only at `data/chk`, but packages keep their programs beside the data too.
fn program_search<'a>(node: &'a Node, folder: &Path, kind: &str) -> Result<ProgramSearch<'a>> {
    let mut search = ProgramSearch::default();
    // This type only labels the statement, and names no protocol.
    if kind == "interactive" {
        search.if_not_interactive = Some(message!(
            "its type is \"interactive\", but its data has neither a grader.cpp nor a testlib interactor",
            "题目类型是 \"interactive\"，但数据中既没有 grader.cpp，也没有 testlib 交互器"
        ));
    }
    let Some(data) = node.child("data")? else { return Ok(search) };
    search.files =
        data.children()?.iter().filter(|file| !file.is_folder && !file.is_link).collect();
    // The checker may be a link, and must not lead out of the package.
    if find_within(folder, folder, "data/chk/chk.cpp").is_ok() {
        search.known_checker = data.at("chk/chk.cpp");
    }
    if data.child("chk")?.is_some() {
        search.if_no_checker = Some(message!(
            "tuack would run data/chk as its checker, and a package may name no program to run; put its source at data/chk/chk.cpp",
            "tuack 会把 data/chk 当作校验器运行，而题目包不能指定要运行的程序；请把它的源文件放在 data/chk/chk.cpp"
        ));
    }
    Ok(search)
}

/// Returns the case of each point, and the subtasks.
///
/// If any entry has a score, each entry is an all-or-nothing subtask, and a case in two entries is a
/// point of each. Otherwise all cases weigh the same, and each counts once.
fn cases_and_subtasks(entries: &[DataEntry]) -> Result<(Vec<String>, Vec<SubtaskKeys>)> {
    let scores: Vec<f64> = entries.iter().filter_map(|entry| entry.score).collect();
    let has_scores = !scores.is_empty();
    let default_marks =
        (FULL_MARKS - scores.iter().sum::<f64>()) / (entries.len() - scores.len()) as f64;
    let mut cases = Vec::new();
    let mut seen = BTreeSet::new();
    let mut subtasks = Vec::new();
    for (number, entry) in (1..).zip(entries) {
        let place = message!("entry {number} of its `data`", "`data` 的第 {number} 项");
        require!(!entry.cases.is_empty(), "{place} has no cases", "{place}没有测试点");
        let mut points = Vec::new();
        for case in entry.cases.iter().map(text) {
            if seen.insert(case.clone()) || has_scores {
                cases.push(case);
                points.push(cases.len() as u32);
            }
        }
        foreign::ensure_few_points(cases.len())?;
        let marks = foreign::marks(entry.score.unwrap_or(default_marks)).context(place.clone())?;
        let limits = own_limits(&entry.time_limit, &entry.memory_limit).context(place)?;
        if !points.is_empty() {
            let subtask = SubtaskKeys::new(number, &points, marks, Scoring::Min);
            subtasks.push((points.len(), SubtaskKeys { limits, ..subtask }));
        }
    }
    require!(!cases.is_empty(), "its `data` lists no cases", "`data` 中没有测试点");
    if !has_scores {
        if subtasks.iter().all(|(_, subtask)| subtask.limits.is_empty()) {
            let all = SubtaskKeys::of_equal_points(cases.len(), FULL_MARKS);
            return Ok((cases, vec![all]));
        }
        for (point_count, subtask) in &mut subtasks {
            subtask.rule = Scoring::Sum;
            subtask.marks = FULL_MARKS * *point_count as f64 / cases.len() as f64;
        }
    }
    Ok((cases, subtasks.into_iter().map(|(_, subtask)| subtask).collect()))
}

/// A time is in seconds. A memory limit must have its unit.
fn own_limits(time: &Value, memory: &Value) -> Result<OwnLimits> {
    let mut limits = OwnLimits::default();
    if !time.is_null() {
        limits.time_ms = Some(foreign::time_ms(&text(time), 1000.0)?);
    }
    if !memory.is_null() {
        limits.memory_mib = Some(foreign::memory_mib(&text(memory), 0.0)?);
    }
    Ok(limits)
}

fn task_limits(conf: &Conf) -> Result<(u64, u64)> {
    let OwnLimits { time_ms, memory_mib } = own_limits(&conf.time_limit, &conf.memory_limit)?;
    time_ms.zip(memory_mib).with_context(|| {
        message!(
            "it needs a `time limit` and a `memory limit`",
            "缺少 `time limit` 或 `memory limit`"
        )
    })
}

/// Under `users`, each program is its path, or a table with `path` and `expected`.
fn programs(conf: &Conf, folder: &Path) -> Vec<ProgramKeys> {
    let mut programs = Vec::new();
    for (author, own) in conf.users.iter().flatten() {
        for (name, about) in own.iter().flatten() {
            let path = about.as_str().or(about["path"].as_str());
            let source = path.and_then(|path| find_within(folder, folder, path).ok()).map(FilePath);
            let expect = match &about["expected"] {
                Value::Null => Vec::new(),
                Value::Object(all) => {
                    all.iter().map(|(sign, score)| format!("{sign} {}", text(score))).collect()
                }
                Value::Array(all) => all.iter().map(text).collect(),
                one => vec![text(one)],
            };
            programs.push(ProgramKeys {
                name: format!("{author}/{name}"),
                source,
                standard: None,
                expect,
            });
        }
    }
    programs
}
