//! One task of a contest, checked and ready to judge.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, anyhow};

use super::plan::{Conditions, PlannedTask, Record, State};
use crate::compile::Submission;
use crate::discover::class::Source;
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::explain::quick_diagnosis;
use crate::files::fingerprint;
use crate::judging::schedule::{Judged, judge_in_parallel};
use crate::judging::source_rules::breaches;
use crate::judging::{CheckedTests, Judge, TestChoice};
use crate::message::Message;
use crate::notice::Notice;
use crate::problem::data::TestSet;

pub struct TaskRun {
    pub judge: Judge,
    pub tests: TestSet,
    pub planned: PlannedTask,
    pub notices: Vec<Notice>,
    /// A hash of all that decides a verdict, apart from the submission and its compiler.
    terms_sha256: String,
    /// For each language that has been tried, why its compiler cannot be used, if it cannot.
    compilers: Mutex<BTreeMap<String, Option<Message>>>,
}

impl TaskRun {
    pub fn new(judge: Judge) -> Result<Self> {
        let CheckedTests { tests, notices } = judge.open_tests(TestChoice::default())?;
        let conditions = Conditions {
            judge_version: env!("CARGO_PKG_VERSION").to_owned(),
            rules: judge.rules.clone(),
            data_sha256: tests.digest()?,
            languages_sha256: fingerprint(&judge.task.languages)?,
            checker_sha256: judge.checker_sha256(),
        };
        // Only a checker is told what a point is worth. Without one, changing the marks needs no rerun.
        let has_checker = conditions.checker_sha256.is_some();
        let points = tests
            .points
            .iter()
            .map(|point| (point.limits, has_checker.then_some(point.marks_at_stake)));
        let terms_sha256 = fingerprint(&(
            &conditions,
            judge.run_options.forgives_case,
            points.collect::<Vec<_>>(),
        ))?;
        let planned = PlannedTask {
            name: judge.task.name.clone(),
            title: judge.task.title.clone(),
            day: judge.task.day.clone(),
            conditions,
            subtasks: tests.subtasks.clone(),
            labels: tests.labels.clone(),
            assumed: judge.task.origin.assumed,
        };
        Ok(Self { judge, tests, planned, notices, terms_sha256, compilers: Mutex::default() })
    }

    /// Reads a source, and checks that it is the one that was planned. Sources are read anew for each
    /// use, so that memory does not grow with the class.
    pub fn read(&self, source: &Source, fingerprint: &str) -> Result<Submission> {
        let submission = self
            .judge
            .read_submission(&source.path)
            .map_err(|error| anyhow!(cause(source, &error)))?;
        require!(
            self.fingerprint(&submission)? == fingerprint,
            "{} changed while the contest was judged",
            "{} 在评测过程中被改动了",
            source.shown
        );
        Ok(submission)
    }

    fn fingerprint(&self, submission: &Submission) -> Result<String> {
        fingerprint(&(
            &self.terms_sha256,
            self.judge.compiler.build_key(submission, self.judge.settings())?,
        ))
    }

    /// Decides whether a source can be judged, and adds any breaches of the contest's rules to
    /// `warnings`. `key` is what its record would be filed under.
    pub fn state(&self, source: &Source, key: String, warnings: &mut Vec<Remark>) -> State {
        let submission = match self.judge.read_submission(&source.path) {
            Ok(submission) => submission,
            // A file that cannot be read is the machine's fault, and must not score 0.
            Err(error) if error.root_cause().is::<std::io::Error>() => {
                return State::NotJudged { cause: cause(source, &error) };
            }
            Err(error) => return State::NoSource { cause: Remark::Text(cause(source, &error)) },
        };
        if submission.is_executable() {
            let miss = NearMatch { file: source.shown.clone(), flaw: Flaw::Executable };
            return State::NoSource { cause: Remark::NoUsableSource(vec![miss]) };
        }
        warnings.extend(breaches(&self.judge, &submission).into_iter().map(Remark::BreaksRule));
        match self.ensure_compiler_works(&submission).and_then(|()| self.fingerprint(&submission)) {
            Ok(fingerprint) => State::Submitted { fingerprint, key },
            Err(error) => State::NotJudged { cause: Message::of(&error) },
        }
    }

    fn ensure_compiler_works(&self, Submission { language, .. }: &Submission) -> Result<()> {
        let mut known = self.compilers.lock().unwrap_or_else(PoisonError::into_inner);
        let failure = known.entry(language.name.clone()).or_insert_with(|| {
            let outcome = self.judge.compiler.ensure_works(language, self.judge.settings());
            outcome.err().map(|error| Message::of(&error))
        });
        match failure {
            Some(cause) => Err(cause.clone().into()),
            None => Ok(()),
        }
    }

    /// Whether a record has every outcome that this run would produce.
    pub fn is_whole(&self, record: &Record) -> bool {
        record.lacking_point(&self.tests.subtasks, self.judge.run_options.skips_lost).is_none()
    }

    pub fn judge(&self, source: &Source, fingerprint: &str) -> Result<Record> {
        let submission = self.read(source, fingerprint)?;
        let Judged { build, outcomes, unjudged } =
            judge_in_parallel(&self.judge, &submission, &self.tests)?;
        Ok(Record {
            fingerprint: fingerprint.to_owned(),
            findings: quick_diagnosis(&self.judge, &submission, &build, &self.tests, &outcomes),
            language: build.language,
            compiler_message: build.message,
            outcomes,
            unjudged,
            source_text: submission.text().to_owned(),
            is_explained: false,
            hides_data: false,
        })
    }
}

/// Why a source cannot be read. The text is stored, so it names no path of this machine.
fn cause(source: &Source, error: &anyhow::Error) -> Message {
    message!("{}: {}", "{}：{}", source.shown, Message::of_cause(error.root_cause()))
}
