//! An uploaded zip of tasks, in any format, as problem folders in `tasks/`.
//!
//! The tasks are converted as `judge init` converts them, so that their limits can be edited and nothing is
//! guessed a second time. A new task takes the place of one with the same name, which moves to `server/replaced`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use super::exam::notes_of;
use super::server::Server;
use super::settings::{self, Edit, unused_name};
use super::state::Note;
use crate::discover::{Entrants, Request, TaskList, materials};
use crate::files::{children, own_name, read_file, write_whole};
use crate::formats::own;
use crate::message::{Lang, Message};
use crate::problem::Task;
use crate::problem::contest_file::ContestKeys;
use crate::problem::data::MAX_FILE_MIB;
use crate::problem::data::archive::{Unpacked, UnzipBudget};

const TASKS_FOLDER: &str = "tasks";
/// What is taken from a `contest.toml` in the zip. Its paths, its pupils and its appeals are another exam's.
#[rustfmt::skip]
const KEYS_TAKEN: [&str; 11] = [
    "title", "notes", "io", "time_ms", "memory_mib", "opt", "std", "strict_names",
    "zero_on_checker_failure", "skip_lost", "hide_data",
];

pub fn add_tasks(server: &Server, zip: &Path) -> Result<()> {
    let unpacked = Unpacked::of(zip, None, &UnzipBudget::default())?;
    // Both the zip and its files lie in temporary folders, which mean nothing to the coach.
    let reword = |text: &Message| {
        unpacked.reword(text).map(|text| text.replace(&*zip.to_string_lossy(), &own_name(zip)))
    };
    let draft = tempfile::tempdir_in(server.incoming())?;
    let (list, names) =
        convert(&unpacked.folder, draft.path()).map_err(|error| reword(&Message::of(&error)))?;

    let mut edit = Edit::of_contest(server)?;
    let mut listed = edit.list("tasks");
    if let Some(contest) = list.contest.as_ref().filter(|_| listed.is_empty()) {
        take_rules(&contest.keys, &mut edit)?;
    }
    fs::create_dir_all(server.folder.join(TASKS_FOLDER))?;
    for name in &names {
        let entry = set_aside(server, name)?;
        fs::rename(draft.path().join(name), server.folder.join(&entry))?;
        if !listed.contains(&entry) {
            listed.push(entry);
        }
    }
    edit.set_list("tasks", &listed);
    settings::save(server, &[edit])?;

    let mut notes = notes_by_task(&list, &names);
    for note in notes.values_mut().flatten() {
        note.text = reword(&note.text);
    }
    server.state.change(|state| {
        state.import_notes.extend(notes);
        Ok(())
    })
}

/// Takes an uploaded task out of the exam.
pub fn remove_task(server: &Server, name: &str) -> Result<()> {
    let mut edit = Edit::of_contest(server)?;
    let entry = format!("{TASKS_FOLDER}/{name}");
    require!(
        edit.list("tasks").contains(&entry),
        "task {name} was not uploaded here; remove it from contest.toml",
        "题目 {name} 不是从这里上传的；请在 contest.toml 中删除它"
    );
    for (key, own) in [("tasks", entry.as_str()), ("order", name)] {
        let mut others = edit.list(key);
        others.retain(|other| other != own);
        edit.set_list(key, &others);
    }
    settings::save(server, &[edit])?;
    set_aside(server, name)?;
    server.reload()
}

/// Moves a task's folder out of the way, if it is there. Returns its place as `contest.toml` lists it.
fn set_aside(server: &Server, name: &str) -> Result<String> {
    let entry = format!("{TASKS_FOLDER}/{name}");
    if server.folder.join(&entry).exists() {
        let replaced = server.folder.join("server/replaced");
        fs::create_dir_all(&replaced)?;
        fs::rename(server.folder.join(&entry), replaced.join(unused_name(&replaced, name, "")))?;
    }
    Ok(entry)
}

/// Writes a folder for each task into `draft`, and returns the folders' names in the tasks' order.
fn convert(unpacked: &Path, draft: &Path) -> Result<(TaskList, Vec<String>)> {
    let problems = [within_wrappers(unpacked)?];
    let list = Request::new(&problems, Entrants::Unknown).find_tasks()?;
    if list.tasks.is_empty() {
        list.ensure_whole()?;
        fail!("the zip holds no task", "压缩包中没有题目");
    }
    let mut names = Vec::new();
    for task in &list.tasks {
        let write = || {
            ensure_harmless(task, unpacked)?;
            let name = own::write::write(task, draft)?;
            copy_materials(task, &draft.join(&name))?;
            anyhow::Ok(name)
        };
        names.push(write().with_context(|| message!("task {}", "题目 {}", task.name))?);
    }
    Ok((list, names))
}

/// A `contest.toml` counts only at the top, and a zip usually has a folder around everything.
fn within_wrappers(unpacked: &Path) -> Result<PathBuf> {
    let mut folder = unpacked.to_owned();
    while let [only] = &children(&folder)?[..]
        && only.is_dir()
    {
        folder = only.clone();
    }
    let has_contest = crate::problem::ContestFile::folder_named_by(&folder).is_some();
    Ok(if has_contest { folder } else { unpacked.to_owned() })
}

/// A package may have come from anybody. It may name no command, and no file of this machine.
///
/// The readers of other judges' settings allow neither. Only a `problem.toml` can say such things.
fn ensure_harmless(task: &Task, unpacked: &Path) -> Result<()> {
    let inner_zips = task.origin.unpacked.iter();
    let roots: Vec<&Path> = inner_zips
        .filter(|inner| inner.zip.starts_with(unpacked))
        .map(|inner| inner.folder.as_path())
        .chain([unpacked])
        .collect();
    let is_outside = |path: &Path| {
        path.canonicalize().is_ok_and(|real| !roots.iter().any(|root| real.starts_with(root)))
    };
    require!(!is_outside(task.folder()), "it lies outside the zip", "它不在压缩包中");
    if task.origin.file.is_none() {
        return Ok(());
    }
    let description = &task.description;
    for (language, keys) in description.languages.iter().chain(&description.submission_languages) {
        if let Some(key) = keys.keys().find(|key| *key != "standard") {
            fail!(
                "problem.toml sets `{key}` for {language}, and an uploaded package may name no command to run; if you trust it, copy it into the exam's folder and list it in contest.toml",
                "problem.toml 为 {language} 设置了 `{key}`，而上传的题目不能指定要运行的命令；如果信任它，请把它复制到考试文件夹中，并写入 contest.toml"
            );
        }
    }
    // Every text is tried as a path, so that a key which is added later cannot be forgotten here.
    let keys = serde_json::to_value(description)?;
    for text in texts_in(&keys) {
        for word in text.split_whitespace().chain([text]) {
            let path = task.folder().join(word.replace('\\', "/"));
            require!(
                !(path.is_file() && is_outside(&path)),
                "problem.toml names {word:?}, which lies outside the zip",
                "problem.toml 中的 {word:?} 不在压缩包中"
            );
        }
    }
    Ok(())
}

fn texts_in(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(texts_in).collect(),
        Value::Object(table) => table.values().flat_map(texts_in).collect(),
        _ => Vec::new(),
    }
}

/// Bare data may have a statement and samples beside it, which no key names.
fn copy_materials(task: &Task, new: &Path) -> Result<()> {
    let copy =
        |from: &Path, to: String| write_whole(&new.join(to), &read_file(from, MAX_FILE_MIB)?);
    if task.origin.file.is_some() {
        return Ok(());
    }
    for (lang, code) in [(Lang::En, "en"), (Lang::Zh, "zh")] {
        let statement = materials::statement(task, lang);
        if let Some(statement) = statement.filter(|statement| !statement.is_tuack_template) {
            copy(&statement.path, format!("statement.{code}.md"))?;
        }
    }
    let name = own_name(new);
    let downloads = materials::downloads(task)?;
    for path in &downloads.other_files {
        copy(path, format!("down/{}", own_name(path)))?;
    }
    for (number, sample) in (1..).zip(downloads.samples) {
        for (path, ending) in sample.paths().zip(["in", "ans"]) {
            copy(&path, format!("data/samples/{name}{number}.{ending}"))?;
        }
    }
    Ok(())
}

fn take_rules(keys: &ContestKeys, edit: &mut Edit) -> Result<()> {
    let theirs = toml_edit::ser::to_document(keys)?;
    for key in KEYS_TAKEN {
        if let Some(value) = theirs.get(key).and_then(toml_edit::Item::as_value) {
            edit.set(key, Some(value.clone()));
        }
    }
    Ok(())
}

/// What concerns no one task goes with the first, so that it is dropped when the zip is uploaded again.
fn notes_by_task(list: &TaskList, names: &[String]) -> BTreeMap<String, Vec<Note>> {
    let mut notes = vec![Vec::new(); names.len()];
    for notice in &list.notices() {
        let own = list.tasks.iter().position(|task| notice.task.as_ref() == Some(&task.name));
        notes[own.unwrap_or(0)].extend(notes_of([notice]));
    }
    for task in &list.left_out {
        notes[0].push(Note::warning(message!(
            "task {} is left out: {}",
            "题目 {} 未能导入：{}",
            task.name,
            task.cause
        )));
    }
    names.iter().cloned().zip(notes).collect()
}
