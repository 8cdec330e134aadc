//! Taking a pupil's file or pasted text.

use std::sync::PoisonError;

use anyhow::Result;
use axum::http::StatusCode;
use axum::response::Response;

use crate::files::{own_name, read_file};
use crate::message::Message;
use crate::problem::{Task, TaskKind};
use crate::serve::guard::ensure_phase;
use crate::serve::state::{Phase, locked, now};
use crate::serve::uploads::{MAX_UPLOAD_MIB, PupilTask, Purpose, named_files};
use crate::serve::visit::{Visit, go_to, not_found, refusal};

const MAX_SOURCE_BYTES: usize = 1 << 20;
/// For each pupil and task, so that nobody can fill the disk.
const MAX_VERSIONS: usize = 1000;
const MAX_STORED_MIB: u64 = 128;

/// The name under which a file is judged, and its contents.
type File = (String, Vec<u8>);

pub fn for_the_exam(visit: &Visit) -> Result<Response> {
    // The time is taken under this lock. So an upload is either too late, or stored before judging starts.
    let _machine = visit.server.machine.read().unwrap_or_else(PoisonError::into_inner);
    let time = now();
    ensure_phase(visit.server.state.get().phase(visit.visitor.pupil(), time), &[Phase::Running])?;
    store(visit, Purpose::Exam, time)
}

pub fn as_a_correction(visit: &Visit) -> Result<Response> {
    store(visit, Purpose::Correction, now())
}

fn store(visit: &Visit, purpose: Purpose, time: i64) -> Result<Response> {
    let Visit { server, exam, .. } = visit;
    let pupil = visit.visitor.pupil().ok_or_else(not_found)?;
    let name = visit.parameter("task");
    let place =
        exam.tasks.iter().position(|task| task.task().name == name).ok_or_else(not_found)?;
    let task = exam.tasks[place].task();
    let pupil_task = PupilTask::new(pupil, task, purpose);
    // The best correction counts, so none may be skipped in favour of a later one.
    if purpose == Purpose::Correction && locked(&server.queue).pupils_ahead(&pupil_task).is_some() {
        let reason = message!(
            "your last correction of this task is still being judged",
            "这道题的上一份订正还在评测中"
        );
        return Err(refusal(StatusCode::TOO_MANY_REQUESTS, reason));
    }
    let files = files_of(visit, task).map_err(|reason| refusal(StatusCode::BAD_REQUEST, reason))?;
    ensure_room(visit, &pupil_task, &files)?;
    let class = exam.contest()?.sources();
    let stored = files.iter().try_for_each(|(name, contents)| {
        server.uploads.add(&pupil_task, task, (name, contents), time, &class)
    });
    server.enqueue(pupil_task);
    stored?;
    go_to(&format!("/#task-{}", place + 1))
}

fn files_of(visit: &Visit, task: &Task) -> Result<Vec<File>, Message> {
    let form = &visit.form;
    let mut files = Vec::new();
    for path in &form.files {
        let contents = read_file(path, MAX_UPLOAD_MIB)
            .map_err(|_| message!("the file did not arrive", "文件没有送达"))?;
        files.push((judged_name(&own_name(path), task)?, contents));
    }
    if let Some(text) = form.texts.get("text").filter(|text| !text.trim().is_empty()) {
        // Browsers send each line break as CRLF.
        let contents = text.replace("\r\n", "\n").into_bytes();
        files.push((judged_name(form.text("name"), task)?, contents));
    }
    require!(!files.is_empty(), "choose a file, or paste your code", "请选择文件，或粘贴代码");
    require!(
        files.len() == 1 || !named_files(task).is_empty(),
        "hand in one file or pasted text, and not both",
        "请只提交一个文件或一段粘贴的代码"
    );
    if !matches!(task.kind, TaskKind::AnswersOnly(_)) {
        files.iter().try_for_each(|(_, contents)| ensure_source(contents))?;
    }
    Ok(files)
}

/// A source may have any name, since the form says which task it is for. Several files need their own names.
fn judged_name(sent: &str, task: &Task) -> Result<String, Message> {
    let wanted = named_files(task);
    if !wanted.is_empty() {
        let own =
            wanted.iter().find(|names| names.iter().any(|name| name.eq_ignore_ascii_case(sent)));
        let all = Message::list(&wanted.concat(), 5);
        return own.map(|names| names[0].clone()).ok_or(message!(
            "{sent} is none of this task's files, which are {all}",
            "{sent} 不是本题要提交的文件；应为 {all}"
        ));
    }
    let extension = sent.rsplit_once('.').map_or("", |(_, extension)| extension);
    let Some(language) = task.languages.for_extension(extension) else {
        fail!(
            "{sent} is not a source; this task takes {}",
            "{sent} 不是源文件；本题可以提交 {}",
            Message::list(&names_to_paste_as(task), 20)
        );
    };
    // `.C` is C++ to GCC. The judge tries both for it, and with `.c` it would try only C.
    let extension = if extension == "C" { extension } else { &language.extensions[0] };
    Ok(format!("{}.{extension}", task.source_stem))
}

/// What pasted text may be called, with C++ first.
pub fn names_to_paste_as(task: &Task) -> Vec<String> {
    let mut names: Vec<String> = named_files(task).iter().map(|names| names[0].clone()).collect();
    if names.is_empty() {
        let extensions = task.languages.iter().map(|language| &language.extensions[0]);
        names.extend(extensions.map(|extension| format!("{}.{extension}", task.source_stem)));
        names.sort_by_key(|name| !name.ends_with(".cpp"));
    }
    names
}

/// Such a file would replace a good version with one that scores 0.
fn ensure_source(contents: &[u8]) -> Result<(), Message> {
    require!(
        !contents.is_empty(),
        "the file is empty; have you saved it?",
        "文件是空的；保存了吗？"
    );
    let is_compiled = contents.starts_with(b"\x7fELF") || contents.starts_with(b"MZ\x90");
    require!(
        !is_compiled,
        "this is a compiled program, and not its source",
        "这是编译后的程序，不是源文件"
    );
    require!(
        contents.len() <= MAX_SOURCE_BYTES,
        "a source may have up to 1 MiB",
        "源文件不能超过 1 MiB"
    );
    Ok(())
}

fn ensure_room(visit: &Visit, pupil_task: &PupilTask, files: &[File]) -> Result<()> {
    let versions = visit.server.uploads.versions(pupil_task);
    let stored: u64 = versions.iter().map(|version| version.bytes).sum();
    let new: usize = files.iter().map(|(_, contents)| contents.len()).sum();
    if versions.len() + files.len() <= MAX_VERSIONS && stored + new as u64 <= MAX_STORED_MIB << 20 {
        return Ok(());
    }
    let reason = message!(
        "one task may have up to {MAX_VERSIONS} versions and {MAX_STORED_MIB} MiB; your last version still counts",
        "每道题至多提交 {MAX_VERSIONS} 次、共 {MAX_STORED_MIB} MiB；你的上一次提交仍然有效"
    );
    Err(refusal(StatusCode::TOO_MANY_REQUESTS, reason))
}
