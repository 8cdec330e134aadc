//! The coach's one page, and the slips.

use anyhow::Result;
use askama::Template;
use axum::response::Response;

use super::{Clock, local};
use crate::contest::ranking::max_score;
use crate::message::{Message, counted};
use crate::problem::contest_file::ContestKeys;
use crate::problem::{Io, Task};
use crate::report::words::describe_rules;
use crate::serve::exam::{Exam, Pupil, notes_of};
use crate::serve::progress::Progress;
use crate::serve::results::Results;
use crate::serve::state::{Note, Phase, State, locked};
use crate::serve::uploads::{PupilTask, Purpose, Version};
use crate::serve::visit::Visit;

#[derive(Template)]
#[template(path = "serve/coach.html")]
struct Overview<'a> {
    title: Message,
    clock: Clock,
    address: &'a str,
    exam: &'a Exam,
    keys: ContestKeys,
    is_judged: bool,
    progress: Progress,
    results: Option<&'a Results>,
    /// Each kind of note once.
    warnings: Vec<Message>,
    assumptions: Vec<Message>,
    rows: Vec<PupilRow<'a>>,
}

struct PupilRow<'a> {
    pupil: &'a Pupil,
    addresses: Vec<String>,
    /// Empty unless the pupil has more time than the others.
    own_deadline: String,
    /// For each task.
    last_versions: Vec<Option<Version>>,
}

#[derive(Template)]
#[template(path = "serve/slips.html")]
struct Slips<'a> {
    title: Message,
    address: &'a str,
    slips: Vec<(&'a Pupil, String)>,
}

pub fn overview(visit: &Visit) -> Result<Response> {
    let Visit { server, exam, .. } = visit;
    // Judging sets the state and the results before it ends, so they are read after the progress.
    let progress = locked(&server.progress).clone();
    let (state, results) = (server.state.get(), server.results());
    let mut notes = locked(&server.faults).clone();
    notes.extend(exam.notes.iter().cloned());
    for task in &exam.tasks {
        notes.extend(state.import_notes.get(&task.task().name).into_iter().flatten().cloned());
    }
    if let Some(results) = &results {
        notes
            .extend(notes_of(results.ranking.notices()).into_iter().filter(|note| note.is_warning));
    }
    let (mut warnings, mut assumptions) = (Vec::new(), Vec::new());
    for Note { text, is_warning } in notes {
        let list = if is_warning { &mut warnings } else { &mut assumptions };
        if !list.contains(&text) {
            list.push(text);
        }
    }
    visit.page(&Overview {
        title: exam.heading(),
        clock: Clock::of(visit),
        address: &server.address,
        exam,
        keys: exam.contest.as_ref().map(|contest| contest.keys.clone()).unwrap_or_default(),
        is_judged: state.is_judged,
        progress,
        results: results.as_deref(),
        warnings,
        assumptions,
        rows: exam.pupils.iter().map(|pupil| row(visit, &state, pupil)).collect(),
    })
}

fn row<'a>(visit: &Visit, state: &State, pupil: &'a Pupil) -> PupilRow<'a> {
    let addresses = state.accounts.get(&pupil.id).into_iter().flat_map(|own| &own.addresses);
    let deadline = state.deadline(Some(&pupil.id)).filter(|own| Some(*own) != state.ends_at);
    let last_version = |task: &Task| {
        visit.server.uploads.versions(&PupilTask::new(&pupil.id, task, Purpose::Exam)).pop()
    };
    PupilRow {
        pupil,
        addresses: addresses.map(ToString::to_string).collect(),
        own_deadline: deadline.map(local).unwrap_or_default(),
        last_versions: visit.exam.tasks.iter().map(|task| last_version(task.task())).collect(),
    }
}

impl Overview<'_> {
    fn io(&self) -> &'static str {
        match self.keys.io {
            Some(Io::File) => "file",
            Some(Io::Stdio) => "stdio",
            Some(Io::Auto) => "auto",
            _ => "",
        }
    }

    fn is_level(&self, level: &str) -> bool {
        self.keys.level().is_ok_and(|own| own.as_deref() == Some(level))
    }

    fn is_standard(&self, standard: &str) -> bool {
        self.keys.std.as_deref() == Some(standard)
    }

    /// The usual choices, and whatever else the file says, so that saving the form does not lose that.
    fn standards(&self) -> Vec<&str> {
        let mut standards = vec!["c++98", "c++11", "c++14", "c++17", "c++20"];
        standards.extend(self.keys.std.as_deref().filter(|own| !standards.contains(own)));
        standards
    }
}

pub fn slips(visit: &Visit) -> Result<Response> {
    let state = visit.server.state.get();
    let mut slips = Vec::new();
    for pupil in &visit.exam.pupils {
        if let Some(account) = state.accounts.get(&pupil.id) {
            slips.push((pupil, account.code.clone()));
        }
    }
    visit.page(&Slips { title: visit.exam.heading(), address: &visit.server.address, slips })
}
