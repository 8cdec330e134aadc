//! The coach's changes to the tasks, the roster and the rules.

use std::fs;
use std::path::Path;

use anyhow::Result;
use axum::response::Response;
use toml_edit::value;

use crate::discover::class;
use crate::files::own_name;
use crate::message::Message;
use crate::problem::contest_file::ContestKeys;
use crate::problem::data::archive::is_zip;
use crate::problem::{FILE_NAME, MAX_MEMORY_MIB, MAX_TIME_MS, Task, is_plain_name};
use crate::serve::form::Form;
use crate::serve::server::Server;
use crate::serve::settings::{self, Edit, unused_name};
use crate::serve::state::locked;
use crate::serve::uploads::Purpose;
use crate::serve::visit::{Visit, go_to, not_found};
use crate::serve::{import, whole_class};

/// The time and the memory limit, each with its key. `None` for a field that was left empty.
type Limits = [(&'static str, Option<i64>); 2];

pub fn upload_tasks(visit: &Visit) -> Result<Response> {
    import::add_tasks(&visit.server, visit.form.file()?)?;
    go_to("/coach")
}

pub fn remove_task(visit: &Visit) -> Result<Response> {
    let name = visit.form.text("task");
    if !is_plain_name(name) {
        return Err(not_found());
    }
    import::remove_task(&visit.server, name)?;
    go_to("/coach")
}

/// Pupils who were listed before keep their codes, so a latecomer can be added during the exam.
pub fn upload_roster(visit: &Visit) -> Result<Response> {
    let Visit { server, form, .. } = visit;
    let mut edit = Edit::of_contest(server)?;
    for key in ["id_column", "name_column"] {
        edit.set(key, form.filled(key));
    }
    let extension = form.file()?.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let ending = if is_plain_name(&extension) { format!(".{extension}") } else { String::new() };
    keep_and_name(server, form.file()?, ("roster", &ending), edit)?;
    go_to("/coach")
}

/// Sources that were collected some other way. They are judged at once, which also shows how they were read.
pub fn upload_sources(visit: &Visit) -> Result<Response> {
    let Visit { server, form, exam, .. } = visit;
    require!(!exam.tasks.is_empty(), "upload the tasks first", "请先上传题目");
    require!(
        server.uploads.pupil_tasks().iter().all(|pupil_task| pupil_task.purpose != Purpose::Exam),
        "pupils have handed in here, and a zip would take the place of all their uploads",
        "已有选手在这里提交过代码，压缩包会取代他们的全部提交"
    );
    let zip = form.file()?;
    require!(is_zip(zip), "{} is not a zip", "{} 不是 zip 压缩包", own_name(zip));
    class::list(zip)?;
    keep_and_name(server, zip, ("sources", ".zip"), Edit::of_contest(server)?)?;
    whole_class::start(server, false)?;
    go_to("/coach")
}

/// Moves an uploaded file into the exam's folder, as `KEY.ENDING`, and makes `key` name it.
fn keep_and_name(
    server: &Server,
    file: &Path,
    (key, ending): (&str, &str),
    mut edit: Edit,
) -> Result<()> {
    let name = unused_name(&server.folder, key, ending);
    let kept = server.folder.join(&name);
    fs::File::open(file)?.sync_all()?;
    fs::rename(file, &kept)?;
    edit.set(key, Some(name));
    settings::save(server, &[edit]).inspect_err(|_| _ = fs::remove_file(&kept))
}

pub fn save_settings(visit: &Visit) -> Result<Response> {
    let Visit { server, form, exam, .. } = visit;
    let mut contest = Edit::of_contest(server)?;
    for key in ["title", "io", "opt", "std"] {
        contest.set(key, form.filled(key));
    }
    for (key, ..) in settings::switches(&ContestKeys::default()) {
        contest.set(key, form.filled(key).map(|_| true));
    }
    for (key, limit) in limits(form, "")? {
        contest.set(key, limit);
    }
    let notes = form.text("notes").lines().map(str::trim).filter(|line| !line.is_empty());
    contest.set_list("notes", &notes.map(str::to_owned).collect::<Vec<_>>());

    let mut order = Vec::new();
    let mut edits = Vec::new();
    for task in exam.tasks.iter().map(|task| task.task()) {
        let prefix = format!("{}.", task.name);
        let place =
            form.number(&format!("{prefix}place"), &message!("a place", "顺序"), 0..=1000)?;
        order.push((place.unwrap_or(i64::MAX), task.name.clone()));
        edits.extend(with_limits(task, limits(form, &prefix)?)?);
    }
    order.sort_by_key(|(place, _)| *place);
    contest.set_list("order", &order.into_iter().map(|(_, name)| name).collect::<Vec<_>>());
    edits.push(contest);
    settings::save(server, &edits)?;
    go_to("/coach")
}

/// The task's problem file with these limits. `None` if it has them already, or is in another format.
fn with_limits(task: &Task, limits: Limits) -> Result<Option<Edit>> {
    if task.origin.file.is_none() {
        return Ok(None);
    }
    let mut problem = Edit::of(&task.folder().join(FILE_NAME))?;
    let mut is_changed = false;
    for (key, limit) in limits {
        let stated = &mut problem.document["limits"][key];
        if let Some(limit) = limit.filter(|limit| stated.as_integer() != Some(*limit)) {
            *stated = value(limit);
            is_changed = true;
        }
    }
    Ok(is_changed.then_some(problem))
}

/// From the fields whose names start with `prefix`.
fn limits(form: &Form, prefix: &str) -> Result<Limits> {
    let read = |key: &'static str, label: Message, max: u64| {
        anyhow::Ok((key, form.number(&format!("{prefix}{key}"), &label, 1..=max as i64)?))
    };
    Ok([
        read("time_ms", message!("a time limit", "时间限制"), MAX_TIME_MS)?,
        read("memory_mib", message!("a memory limit", "内存限制"), MAX_MEMORY_MIB)?,
    ])
}

/// For a coach who has edited the folder by hand.
pub fn reload(visit: &Visit) -> Result<Response> {
    locked(&visit.server.faults).clear();
    settings::save(&visit.server, &[])?;
    go_to("/coach")
}
