//! Judging, appeals, publishing, and the coach's view of the results.

use std::sync::Arc;

use anyhow::{Context, Result};
use axum::response::{Html, IntoResponse, Response};
use toml_edit::{ArrayOfTables, Item};

use crate::contest::ranking::max_score;
use crate::discover::{Entrants, Request, class};
use crate::files::{find_within, name_within, read_file, zip_of};
use crate::problem::contest_file::Adjustment;
use crate::report;
use crate::serve::results::Results;
use crate::serve::settings::{self, Edit};
use crate::serve::state::locked;
use crate::serve::visit::{Visit, download, go_to, not_found, plain_text};
use crate::serve::whole_class;
use crate::similar::{compare, gather};

const MAX_FILE_MIB: u64 = 256;
/// The ranking, and all that its page links to.
const DOWNLOADED: [&str; 5] = ["index.html", "ranking.json", "verdicts", "source-files", "earlier"];

pub fn judge(visit: &Visit) -> Result<Response> {
    whole_class::start(&visit.server, visit.form.filled("explain").is_some())?;
    go_to("/coach")
}

/// Sets one mark, or with an empty score takes an adjustment back. Judging again then takes a moment.
pub fn appeal(visit: &Visit) -> Result<Response> {
    let Visit { server, form, exam, .. } = visit;
    let (contestant, task) = (form.text("contestant"), form.text("task"));
    let mut adjustments = exam.contest()?.keys.adjustment.clone();
    adjustments.retain(|other| other.contestant != contestant || other.task != task);
    if let Some(score) = form.filled("score") {
        let results = results(visit)?;
        let mut rows = results.ranking.contestants.iter();
        let row = rows.find(|row| row.contestant_id.to_string() == contestant);
        let entry = row.and_then(|row| row.entries.iter().find(|entry| entry.task.name == task));
        let entry = entry.ok_or_else(not_found)?;
        let max = max_score(&entry.task);
        let score = score.parse().ok().filter(|score| (0.0..=max.value()).contains(score));
        adjustments.push(Adjustment {
            contestant: contestant.to_owned(),
            task: task.to_owned(),
            score: score.context(message!(
                "the score must be from 0 to {max}",
                "分数须在 0 到 {max} 之间"
            ))?,
            reason: form
                .filled("reason")
                .context(message!("give the reason", "请写明理由"))?
                .to_owned(),
            judged: Some(entry.card.score.value()),
        });
    }
    let mut tables = ArrayOfTables::new();
    for adjustment in &adjustments {
        tables.push(toml_edit::ser::to_document(adjustment)?.into_table());
    }
    let mut edit = Edit::of_contest(server)?;
    edit.document["adjustment"] = Item::ArrayOfTables(tables);
    settings::save(server, &[edit])?;
    whole_class::start(server, false)?;
    go_to("/coach")
}

pub fn publish(visit: &Visit) -> Result<Response> {
    visit.server.state.change(|state| {
        require!(
            state.is_judged,
            "judge everybody first; the stored results are missing, incomplete or out of date",
            "请先评测；目前还没有成绩，或者成绩不完整、已经过时"
        );
        state.is_published = true;
        Ok(())
    })?;
    go_to("/coach")
}

pub fn withdraw(visit: &Visit) -> Result<Response> {
    visit.server.state.change(|state| {
        state.is_published = false;
        Ok(())
    })?;
    go_to("/coach")
}

pub fn ranking(visit: &Visit) -> Result<Response> {
    write_ranking(visit)?;
    go_to("/coach/results/index.html")
}

/// Writes the ranking's files again, with the latest corrections, and its page in the coach's language.
fn write_ranking(visit: &Visit) -> Result<Arc<Results>> {
    let is_judging = locked(&visit.server.progress).is_running;
    require!(!is_judging, "wait until the judging has ended", "请等待评测结束");
    let _writing = locked(&visit.server.writing_results);
    let (results, folder) = (results(visit)?, visit.exam.contest()?.results());
    report::write(&results.ranking, &folder, None)?;
    report::page::write(&results.ranking, &folder, visit.lang)?;
    Ok(results)
}

pub fn results_file(visit: &Visit) -> Result<Response> {
    let folder = visit.exam.contest()?.results().canonicalize().map_err(|_| not_found())?;
    let path = find_within(&folder, &folder, visit.parameter("file")).map_err(|_| not_found())?;
    let bytes = read_file(&path, MAX_FILE_MIB)?;
    // Pupils' sources are in this folder too, always as `.txt`.
    if path.extension().is_some_and(|extension| extension == "html") {
        Ok(Html(bytes).into_response())
    } else {
        plain_text(String::from_utf8_lossy(&bytes).into_owned())
    }
}

pub fn results_zip(visit: &Visit) -> Result<Response> {
    let results = write_ranking(visit)?;
    let folder = visit.exam.contest()?.results();
    let table = report::spreadsheet::render(&results.ranking, visit.lang)?;
    let mut files = vec![("results/ranking.csv".to_owned(), table)];
    for place in DOWNLOADED.map(|name| folder.join(name)).iter().filter(|place| place.exists()) {
        for entry in walkdir::WalkDir::new(place).sort_by_file_name() {
            let path = entry?.into_path();
            if path.is_file() {
                let name = format!("results/{}", name_within(&folder, &path));
                files.push((name, read_file(&path, MAX_FILE_MIB)?));
            }
        }
    }
    download("results.zip", zip_of(&files)?)
}

pub fn similar(visit: &Visit) -> Result<Response> {
    let class = class::list(&visit.exam.contest()?.existing_sources()?)?;
    let problems = [visit.server.folder.clone()];
    let list = Request::new(&problems, Entrants::Class(&class)).find_tasks()?;
    let mut gathered = gather::sources(&class, Some(&list))?;
    if let Some(results) = visit.server.results() {
        gather::add_wrong_outputs(&mut gathered.sources, &results.ranking);
    }
    let mut comparison = compare(gathered.sources, &gather::given_code(&[], &list.tasks)?)?;
    for (who, remark) in gathered.unclear {
        comparison.left_out.push((who, report::words::describe_remark(&remark)));
    }
    visit.page(&report::similar::Page::new(&comparison)?)
}

fn results(visit: &Visit) -> Result<Arc<Results>> {
    visit.server.results().context(message!("nobody has been judged yet", "还没有评测过"))
}
