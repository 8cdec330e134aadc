//! Running what a pupil has just handed in: on the samples during the exam, and on all the tests afterwards.
//!
//! A few workers take uploads from the queue. Each result is a [`Record`] in `server/checks`, which is apart from
//! the exam's results and never feeds them. Only the score of a correction is passed on.

use std::path::Path;
use std::sync::{Arc, PoisonError};

use anyhow::{Context, Result};

use super::exam::{Exam, ExamTask};
use super::results::store_of;
use super::server::Server;
use super::state::locked;
use super::uploads::{PupilTask, Purpose, Version, current};
use crate::contest::corrections::Corrections;
use crate::contest::plan::Record;
use crate::contest::store::Store;
use crate::judging::{Outcome, Scorecard};
use crate::problem::TaskKind;

/// What is known of a pupil's last version.
pub enum Check {
    /// With the number of pupils ahead.
    Waiting(usize),
    Done(Box<Record>),
    /// The judge failed on it. The coach is told how.
    Failed,
    NotRun,
}

/// One core is left for answering requests.
pub fn start_workers(server: &Arc<Server>) -> Result<()> {
    for _ in 0..server.jobs.saturating_sub(1).max(1) {
        // The judge spreads points over the pool that it finds itself in. This one has a single thread.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let server = server.clone();
        std::thread::spawn(move || {
            loop {
                let pupil_task = server.wait_for_a_turn();
                if let Err(error) = pool.install(|| server.run_check(&pupil_task)) {
                    let PupilTask { pupil, task, .. } = &pupil_task;
                    server.note_fault(&error.context(message!(
                        "the upload of {pupil} for {task} is stored, but could not be run",
                        "{pupil} 提交的 {task} 已保存，但未能运行"
                    )));
                }
                locked(&server.queue).finish(&pupil_task);
                server.queue_changed.notify_all();
            }
        });
    }
    Ok(())
}

impl Server {
    pub(super) fn check_of(&self, exam: &Exam, pupil_task: &PupilTask) -> Check {
        if let Some(ahead) = locked(&self.queue).pupils_ahead(pupil_task) {
            return Check::Waiting(ahead);
        }
        let (Some(task), Some(last)) =
            (exam.task(&pupil_task.task), self.uploads.versions(pupil_task).pop())
        else {
            return Check::NotRun;
        };
        match self
            .store_of_checks(exam, pupil_task)
            .record(&key_of(pupil_task), &version_and_terms(task, &last))
        {
            Ok(record) => Check::Done(Box::new(record)),
            Err(_) if is_run(exam, task, pupil_task) => Check::Failed,
            Err(_) => Check::NotRun,
        }
    }

    pub(super) fn enqueue(&self, pupil_task: PupilTask) {
        locked(&self.queue).push(pupil_task);
        self.queue_changed.notify_one();
    }

    /// After a restart or a change of rules. Once the results are published, nobody needs the samples any more.
    pub(super) fn queue_unchecked(&self) {
        let (exam, state) = (self.exam(), self.state.get());
        for pupil_task in self.uploads.pupil_tasks() {
            let is_wanted = pupil_task.purpose == Purpose::Correction || !state.is_published;
            if is_wanted && matches!(self.check_of(&exam, &pupil_task), Check::Failed) {
                self.enqueue(pupil_task);
            }
        }
    }

    fn wait_for_a_turn(&self) -> PupilTask {
        let mut queue = locked(&self.queue);
        loop {
            match queue.start_next() {
                Some(pupil_task) => return pupil_task,
                None => {
                    queue = self.queue_changed.wait(queue).unwrap_or_else(PoisonError::into_inner)
                }
            }
        }
    }

    fn run_check(&self, pupil_task: &PupilTask) -> Result<()> {
        let _machine = self.machine.read().unwrap_or_else(PoisonError::into_inner);
        let (exam, versions) = (self.exam(), self.uploads.versions(pupil_task));
        let (Some(task), Some(last)) = (exam.task(&pupil_task.task), versions.last()) else {
            return Ok(());
        };
        if !is_run(&exam, task, pupil_task) {
            return Ok(());
        }
        // The pupil may hand in again meanwhile, so the files are copied as they are now.
        let folder = tempfile::tempdir_in(self.incoming())?;
        let mut path = folder.path().join(&last.file_name);
        for version in current(&versions, task.task()) {
            let copy = folder.path().join(&version.file_name);
            std::fs::copy(&version.path, &copy)?;
            if matches!(&task.task().kind, TaskKind::Graded(grader) if grader.parts.first() == Some(&version.file_name))
            {
                path = copy;
            }
        }
        let judge = &task.full.judge;
        judge
            .compiler
            .precompile_for_many_like(&judge.read_submission(&path)?, judge.settings())?;
        let mut record = match (pupil_task.purpose, &task.samples) {
            (Purpose::Correction, _) => task.full.judge_file(&path)?,
            (Purpose::Exam, Some(samples)) => samples.judge_file(&path)?,
            (Purpose::Exam, None) => compile_only(task, &path)?,
        };
        if pupil_task.purpose == Purpose::Correction {
            self.offer_correction(&exam, task, pupil_task, &path, &record)?;
        }
        record.fingerprint = version_and_terms(task, last);
        self.store_of_checks(&exam, pupil_task).save_record(&key_of(pupil_task), &mut record)
    }

    fn offer_correction(
        &self,
        exam: &Exam,
        task: &ExamTask,
        pupil_task: &PupilTask,
        source: &Path,
        record: &Record,
    ) -> Result<()> {
        let results = self.results();
        let row = results.as_ref().and_then(|results| results.of_pupil(&pupil_task.pupil));
        let row = row.context(message!("the ranking lacks this pupil", "成绩中没有这名选手"))?;
        let score = Scorecard::new(&task.full.tests.subtasks, &record.outcomes).score;

        let _writing = locked(&self.writing_results);
        let store = store_of(exam)?;
        let mut best = Corrections::load(&store)?.unwrap_or_default();
        best.offer(&store, &task.full, &row.contestant_id, source, score)?;
        best.save(&store)?;
        self.reload_results();
        Ok(())
    }

    fn store_of_checks(&self, exam: &Exam, pupil_task: &PupilTask) -> Store {
        Store {
            folder: self.folder.join("server/checks").join(pupil_task.purpose.folder_name()),
            hides_data: pupil_task.purpose == Purpose::Correction && exam.options.hide_data,
        }
    }
}

/// Answers are not tried during the exam, because their only tests are those that score.
fn is_run(exam: &Exam, task: &ExamTask, pupil_task: &PupilTask) -> bool {
    let is_answers = matches!(task.task().kind, TaskKind::AnswersOnly(_));
    pupil_task.purpose == Purpose::Correction || exam.runs_samples && !is_answers
}

/// For a task without samples. The record has an outcome only if the source does not compile.
fn compile_only(task: &ExamTask, path: &Path) -> Result<Record> {
    let judge = &task.full.judge;
    let build = judge.build(&judge.read_submission(path)?)?;
    let failure = build.program.is_none().then(|| (1, Outcome::not_compiled(&build)));
    Ok(Record {
        outcomes: failure.into_iter().collect(),
        compiler_message: build.message,
        ..Record::default()
    })
}

fn key_of(pupil_task: &PupilTask) -> String {
    format!("{}\0{}", pupil_task.pupil, pupil_task.task)
}

/// A record's fingerprint. It makes the record stale when the pupil hands in again, or the rules change.
fn version_and_terms(task: &ExamTask, last: &Version) -> String {
    let samples = task.samples.as_ref().map_or("", |samples| &samples.terms_sha256);
    format!("{} {} {samples}", last.number, task.full.terms_sha256)
}
