//! Corrections (订正): versions that pupils hand in after the exam. They never change the exam's score.
//!
//! [`Corrections`] has the best [`Correction`] of each contestant for each task. Its source is kept too,
//! so a worse version cannot undo it, and it can be judged again when the task changes.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::plan::Record;
use super::store::{Store, record_key};
use super::task_run::TaskRun;
use crate::discover::class::ContestantId;
use crate::files::{fingerprint, own_name, read_file, sha256, write_whole};
use crate::judging::{Marks, Scorecard};
use crate::problem::TaskKind;
use crate::text::local_time_now;

const FILE_NAME: &str = "corrections.json";
const SOURCES_FOLDER: &str = "corrections/best";

#[derive(Default, Serialize, Deserialize)]
pub struct Corrections {
    /// By the entry's record key.
    best: BTreeMap<String, Correction>,
}

#[derive(Serialize, Deserialize)]
struct Correction {
    task: String,
    score: f64,
    judged_at: String,
    /// A hash of all that decided the score, apart from the source.
    terms_sha256: String,
    /// The copy of its source, from the store's folder. A submission of several files has none.
    source: Option<String>,
}

impl Corrections {
    /// `None` if no corrections were ever judged.
    pub fn load(store: &Store) -> Result<Option<Self>> {
        store.load_if_there(FILE_NAME)
    }

    pub fn save(&self, store: &Store) -> Result<()> {
        store.save_as(FILE_NAME, self)
    }

    pub fn score(&self, contestant_id: &ContestantId, task: &str) -> Option<Marks> {
        self.best.get(&record_key(contestant_id, task)).map(|best| Marks::round(best.score))
    }

    /// Keeps a correction if it beats the contestant's best so far.
    pub fn offer(
        &mut self,
        store: &Store,
        task: &TaskRun,
        contestant_id: &ContestantId,
        source: &Path,
        score: Marks,
    ) -> Result<()> {
        let name = &task.planned.name;
        if self.score(contestant_id, name).is_some_and(|best| best >= score) {
            return Ok(());
        }
        let correction = Correction {
            task: name.clone(),
            score: score.value(),
            judged_at: local_time_now(),
            terms_sha256: terms_of(task)?,
            source: keep_source(store, task, source)?,
        };
        self.best.insert(record_key(contestant_id, name), correction);
        Ok(())
    }

    /// Judges again each kept correction whose task has changed since, as when an answer was corrected.
    pub fn bring_up_to_date(store: &Store, tasks: &[TaskRun]) -> Result<()> {
        let Some(mut corrections) = Self::load(store)? else { return Ok(()) };
        for task in tasks {
            let terms_sha256 = terms_of(task)?;
            for best in corrections.best.values_mut() {
                let is_stale = best.task == task.planned.name && best.terms_sha256 != terms_sha256;
                if is_stale && let Some(kept) = &best.source {
                    let Record { outcomes, .. } = task.judge_file(&store.folder.join(kept))?;
                    best.score = Scorecard::new(&task.tests.subtasks, &outcomes).score.value();
                    best.terms_sha256.clone_from(&terms_sha256);
                }
            }
        }
        corrections.save(store)
    }
}

fn terms_of(task: &TaskRun) -> Result<String> {
    fingerprint(&(&task.terms_sha256, &task.tests.subtasks))
}

fn keep_source(store: &Store, task: &TaskRun, source: &Path) -> Result<Option<String>> {
    let is_one_file = match &task.judge.task.kind {
        TaskKind::Program => true,
        TaskKind::Graded(grader) => grader.parts.len() <= 1,
        TaskKind::AnswersOnly(_) => false,
    };
    if !is_one_file {
        return Ok(None);
    }
    let bytes = read_file(source, 1)?;
    let name = format!("{SOURCES_FOLDER}/{}/{}", &sha256(&bytes)[..16], own_name(source));
    write_whole(&store.folder.join(&name), &bytes)?;
    Ok(Some(name))
}
