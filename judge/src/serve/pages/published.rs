//! What a pupil sees once the results are published.

use anyhow::Result;
use askama::Template;
use axum::response::Response;

use crate::contest::ranking::RankedContestant;
use crate::files::read_file;
use crate::message::Message;
use crate::problem::data::MAX_FILE_MIB;
use crate::report::figures;
use crate::report::handouts::Handout;
use crate::serve::results::Results;
use crate::serve::visit::{Visit, download, not_found};

/// The coach's ranking has everybody's verdicts, outputs and sources. This one has only the marks.
#[derive(Template)]
#[template(path = "serve/ranking.html")]
struct Table {
    title: Message,
    tasks: Vec<String>,
    has_corrections: bool,
    rows: Vec<Row>,
}

struct Row {
    rank: String,
    id: String,
    name: String,
    scores: Vec<String>,
    total: String,
    corrected: String,
    is_own: bool,
}

pub fn ranking(visit: &Visit) -> Result<Response> {
    let results = visit.server.results().ok_or_else(not_found)?;
    let own = own_row(visit, &results).ok().map(|row| &row.contestant_id);
    let mut rows = Vec::new();
    for row in results.ranking.contestants.iter().filter(|row| !row.is_reference) {
        let entries = row.entries.iter();
        rows.push(Row {
            rank: figures::rank(&row.rank),
            id: row.contestant_id.to_string(),
            name: row.name.clone(),
            scores: entries
                .map(|entry| figures::marks_or_dash(&entry.status, &entry.score))
                .collect(),
            total: figures::marks(&row.status, &row.score),
            corrected: row.corrected_score().to_string(),
            is_own: own == Some(&row.contestant_id),
        });
    }
    visit.page(&Table {
        title: visit.exam.heading(),
        tasks: results.ranking.tasks.iter().map(|task| task.name.clone()).collect(),
        has_corrections: results.ranking.has_corrections,
        rows,
    })
}

pub fn handout(visit: &Visit) -> Result<Response> {
    let results = visit.server.results().ok_or_else(not_found)?;
    visit.page(&own_handout(visit, &results)?)
}

/// Only a test that the pupil's own handout offers.
pub fn failed_test(visit: &Visit) -> Result<Response> {
    let results = visit.server.results().ok_or_else(not_found)?;
    let handout = own_handout(visit, &results)?;
    let file = handout.test_files().find(|file| file.name == visit.parameter("name"));
    let file = file.ok_or_else(not_found)?;
    download(&file.name, read_file(file.path, MAX_FILE_MIB)?)
}

fn own_handout<'a>(visit: &Visit, results: &'a Results) -> Result<Handout<'a>> {
    Handout::new(&results.ranking, own_row(visit, results)?, "tests".to_owned())
}

fn own_row<'a>(visit: &Visit, results: &'a Results) -> Result<&'a RankedContestant> {
    visit.visitor.pupil().and_then(|id| results.of_pupil(id)).ok_or_else(not_found)
}
