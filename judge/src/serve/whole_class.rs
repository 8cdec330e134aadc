//! Judging the whole class, by the same steps as `judge contest DIR`.

use std::sync::{Arc, PoisonError};

use anyhow::Result;

use super::progress::Progress;
use super::results::store_of;
use super::server::Server;
use super::state::{Note, locked};
use super::uploads::Purpose;
use crate::contest::ranking::Status;
use crate::discover::{Entrants, Request, class};
use crate::message::Message;
use crate::report::{self, preview};

/// Returns at once. The server's `progress` says how far it has come.
pub fn start(server: &Arc<Server>, explains: bool) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(server.jobs).build()?;
    server.state.change(|state| {
        state.is_judged = false;
        Ok(())
    })?;
    *locked(&server.progress) = Progress {
        is_running: true,
        stage: message!("preparing", "正在准备"),
        ..Progress::default()
    };
    let server = server.clone();
    std::thread::spawn(move || {
        let _machine = server.machine.write().unwrap_or_else(PoisonError::into_inner);
        let judged = pool.install(|| judge(&server, explains));
        let notes = judged.unwrap_or_else(|error| vec![Note::warning(Message::of(&error))]);
        let mut progress = locked(&server.progress);
        progress.notes.extend(notes);
        progress.is_running = false;
    });
    Ok(())
}

fn judge(server: &Server, explains: bool) -> Result<Vec<Note>> {
    // The coach may have edited the folder by hand.
    server.reload()?;
    let exam = server.exam();
    let mut options = exam.options.clone();
    options.explain.explain = explains;

    let sources = exam.contest()?.existing_sources()?;
    let class = class::list(&sources)?;
    let problems = [server.folder.clone()];
    let list = Request::new(&problems, Entrants::Class(&class)).find_tasks()?;
    let run = options.prepare(&class, list, vec![&server.folder])?;
    preview::ensure_somebody(&run, &sources)?;
    let plan = options.plan(&run)?;
    let mut faults = preview::broken_tasks(&plan);

    let _writing = locked(&server.writing_results);
    let store = store_of(&exam)?;
    let ranking = options.judge(&run, plan, &store, &server.progress)?;
    report::write(&ranking, &store.folder, None)?;
    server.reload_results();
    faults.extend(report::failures(&ranking));
    server.state.change(|state| {
        state.is_judged = faults.is_empty();
        Ok(())
    })?;

    let mut notes: Vec<Note> = faults.into_iter().map(Note::warning).collect();
    notes.extend(unjudged_uploads(server).map(Note::warning));
    let further = [report::changes(&ranking), report::identical_sources(&ranking)?];
    notes.extend(further.into_iter().flatten().map(Note::plain));
    Ok(notes)
}

/// Every upload had a receipt, so each must be in the ranking, whatever has happened to the folder since.
fn unjudged_uploads(server: &Server) -> Option<Message> {
    let results = server.results()?;
    let mut missing = Vec::new();
    for pupil_task in
        server.uploads.pupil_tasks().iter().filter(|pupil_task| pupil_task.purpose == Purpose::Exam)
    {
        let mut entries =
            results.of_pupil(&pupil_task.pupil).into_iter().flat_map(|row| &row.entries);
        let entry = entries.find(|entry| entry.task.name == pupil_task.task);
        if entry.is_none_or(|entry| [Status::Absent, Status::NoSource].contains(&entry.status)) {
            missing.push(format!("{} ({})", pupil_task.pupil, pupil_task.task));
        }
    }
    (!missing.is_empty()).then(|| {
        message!(
            "these were handed in, and are not in the ranking: {}; every version is in server/uploads",
            "以下提交没有计入成绩：{}；各个版本都保存在 server/uploads 中",
            Message::list(&missing, 20)
        )
    })
}
