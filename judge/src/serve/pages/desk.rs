//! A pupil's own page, the paper, and the files that they handed in.

use anyhow::Result;
use askama::Template;
use axum::response::{Html, IntoResponse, Response};

use super::handing_in::names_to_paste_as;
use super::{Clock, local};
use crate::files::read_file;
use crate::judging::{Scorecard, Verdict};
use crate::message::{Lang, Message};
use crate::report::single_run::SingleRun;
use crate::report::words::describe_rules;
use crate::serve::checks::Check;
use crate::serve::exam::ExamTask;
use crate::serve::state::Phase;
use crate::serve::uploads::{MAX_UPLOAD_MIB, PupilTask, Purpose, Version, current, named_files};
use crate::serve::visit::{Visit, Visitor, download, not_found, plain_text};
use crate::text::decode;

#[derive(Template)]
#[template(path = "serve/sign_in.html")]
struct SignIn {
    title: Message,
}

#[derive(Template)]
#[template(path = "serve/desk.html")]
struct Desk<'a> {
    title: Message,
    id: &'a str,
    name: &'a str,
    clock: Clock,
    /// Empty before the start, when even the tasks' names are secret.
    tasks: Vec<TaskCard>,
}

struct TaskCard {
    name: String,
    title: String,
    rules: Message,
    paste_names: Vec<String>,
    has_several_files: bool,
    /// The latest first.
    receipts: Vec<Receipt>,
    /// One line on the last version's run.
    summary: Message,
    is_waiting: bool,
    run: Option<SingleRun>,
}

struct Receipt {
    version: Version,
    purpose: Purpose,
    counts: bool,
}

pub fn home(visit: &Visit) -> Result<Response> {
    let title = visit.exam.heading();
    let Some(pupil) = visit.visitor.pupil().and_then(|id| visit.exam.pupil(id)) else {
        return visit.page(&SignIn { title });
    };
    let mut tasks = Vec::new();
    if visit.phase != Phase::Preparing {
        tasks.extend(visit.exam.tasks.iter().map(|task| card(visit, &pupil.id, task)));
    }
    visit.page(&Desk { title, id: &pupil.id, name: &pupil.name, clock: Clock::of(visit), tasks })
}

fn card(visit: &Visit, pupil: &str, exam_task: &ExamTask) -> TaskCard {
    let task = exam_task.task();
    let mut receipts = Vec::new();
    for purpose in Purpose::ALL {
        let versions = visit.server.uploads.versions(&PupilTask::new(pupil, task, purpose));
        let counting: Vec<usize> = current(&versions, task).iter().map(|own| own.number).collect();
        for version in versions {
            let counts = purpose == Purpose::Exam && counting.contains(&version.number);
            receipts.push(Receipt { version, purpose, counts });
        }
    }
    receipts.reverse();

    let purpose = if visit.phase == Phase::Published { Purpose::Correction } else { Purpose::Exam };
    let check = visit.server.check_of(&visit.exam, &PupilTask::new(pupil, task, purpose));
    let file_name = receipts.first().map_or("", |last| &last.version.file_name);
    let run = match &check {
        Check::Done(record) => Some(SingleRun::new(record, file_name, purpose == Purpose::Exam)),
        Check::Waiting(_) | Check::Failed | Check::NotRun => None,
    };
    TaskCard {
        name: task.name.clone(),
        title: task.title.clone(),
        rules: describe_rules(&exam_task.full.judge.rules),
        paste_names: names_to_paste_as(task),
        has_several_files: !named_files(task).is_empty(),
        receipts,
        summary: summary(&check, exam_task, purpose),
        is_waiting: matches!(check, Check::Waiting(_)),
        run,
    }
}

fn summary(check: &Check, task: &ExamTask, purpose: Purpose) -> Message {
    let record = match check {
        Check::Done(record) => record,
        Check::NotRun => return Message::default(),
        Check::Waiting(0) => return message!("It is being run.", "正在运行……"),
        Check::Waiting(ahead) => {
            return message!(
                "It is waiting to be run, behind {ahead} more.",
                "等待运行，前面还有 {ahead} 人。"
            );
        }
        Check::Failed => {
            return message!(
                "It is stored, but could not be run. Tell the coach.",
                "已保存，但未能运行，请告诉教练。"
            );
        }
    };
    let verdicts = record.outcomes.values().map(|outcome| outcome.verdict);
    let passed = verdicts.clone().filter(|verdict| *verdict == Verdict::AC).count();
    if verdicts.clone().any(|verdict| verdict == Verdict::CE) {
        message!("It does not compile.", "编译错误。")
    } else if purpose == Purpose::Correction {
        let Scorecard { score, max_score, .. } =
            Scorecard::new(&task.full.tests.subtasks, &record.outcomes);
        message!(
            "This correction scores {score}/{max_score}.",
            "这份订正得 {score}/{max_score} 分。"
        )
    } else if verdicts.len() == 0 {
        message!("It compiles. There are no samples to run.", "编译通过。本题没有可以运行的样例。")
    } else {
        message!(
            "Samples passed: {passed} of {}. Samples earn no marks.",
            "通过了 {passed}/{} 个样例。样例不计分。",
            verdicts.len()
        )
    }
}

pub fn paper(visit: &Visit) -> Result<Response> {
    let exam = &visit.exam;
    let paper = if visit.lang == Lang::Zh { &exam.paper_zh } else { &exam.paper_en };
    Ok(Html(paper.clone()).into_response())
}

pub fn down(visit: &Visit) -> Result<Response> {
    download("down.zip", visit.exam.down_zip.clone())
}

/// With `?save` it gives the very bytes. Without, it shows them in the browser, whatever their encoding.
pub fn version(visit: &Visit) -> Result<Response> {
    let (pupil, purpose) = match &visit.visitor {
        Visitor::Coach => (visit.parameter("pupil"), Purpose::Exam.folder_name()),
        visitor => (visitor.pupil().ok_or_else(not_found)?, visit.parameter("purpose")),
    };
    let purpose = Purpose::ALL.into_iter().find(|own| own.folder_name() == purpose);
    let pupil_task = PupilTask {
        pupil: pupil.to_owned(),
        task: visit.parameter("task").to_owned(),
        purpose: purpose.ok_or_else(not_found)?,
    };
    let mut versions = visit.server.uploads.versions(&pupil_task).into_iter();
    let version = versions.find(|version| version.number.to_string() == visit.parameter("number"));
    let Version { path, file_name, .. } = version.ok_or_else(not_found)?;
    let bytes = read_file(&path, MAX_UPLOAD_MIB)?;
    if visit.parameters.contains_key("save") {
        download(&file_name, bytes)
    } else {
        plain_text(decode(&bytes))
    }
}
