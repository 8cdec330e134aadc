//! One task of a contest, checked and ready to judge.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Result, anyhow};

use super::plan::{CompilerUsed, Conditions, PlannedTask, PointData, Record, State};
use crate::compile::Submission;
use crate::discover::class::Source;
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::explain::quick_diagnosis;
use crate::files::{fingerprint, sha256};
use crate::judging::schedule::{Judged, judge_in_parallel};
use crate::judging::source_rules::breaches;
use crate::judging::{CheckedTests, Judge, TestChoice};
use crate::message::Message;
use crate::notice::Notice;
use crate::problem::data::TestSet;
use crate::problem::language::Language;
use crate::text::printable;

pub struct TaskRun {
    pub judge: Judge,
    pub tests: TestSet,
    pub planned: PlannedTask,
    pub notices: Vec<Notice>,
    /// A hash of all that decides a verdict, apart from the submission and its compiler.
    pub terms_sha256: String,
    /// For each language that has been tried, its compiler, or why that cannot be used.
    compilers: Mutex<BTreeMap<String, Result<CompilerUsed, Message>>>,
}

impl TaskRun {
    pub fn new(judge: Judge) -> Result<Self> {
        let CheckedTests { tests, notices } = judge.open_tests(TestChoice::default())?;
        let hashes = tests.hashes()?;
        let mut point_data = BTreeMap::new();
        for (point, hash) in tests.points.iter().zip(&hashes) {
            let check = sha256(hash.as_bytes())[..4].to_owned();
            let input_bytes = point.input.path.metadata()?.len();
            point_data.insert(point.id, PointData { input_bytes, check });
        }
        let conditions = Conditions {
            judge_version: env!("CARGO_PKG_VERSION").to_owned(),
            rules: judge.rules.clone(),
            data_sha256: sha256(hashes.concat().as_bytes()),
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
            compilers: BTreeMap::new(),
            points: point_data,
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
        let found = known
            .entry(language.name.clone())
            .or_insert_with(|| self.try_compiler(language).map_err(|error| Message::of(&error)));
        match found {
            Ok(_) => Ok(()),
            Err(cause) => Err(cause.clone().into()),
        }
    }

    fn try_compiler(&self, language: &Language) -> Result<CompilerUsed> {
        let (compiler, settings) = (&self.judge.compiler, self.judge.settings());
        compiler.ensure_works(language, settings)?;
        Ok(CompilerUsed {
            version: printable(&compiler.version(language)?),
            options: printable(&language.shown_options(settings.is_online)),
        })
    }

    /// The task as a plan stores it, with the compilers of all the sources that have been seen.
    pub fn with_compilers(&self) -> PlannedTask {
        let known = self.compilers.lock().unwrap_or_else(PoisonError::into_inner);
        let usable =
            known.iter().filter_map(|(name, found)| Some((name.clone(), found.clone().ok()?)));
        // A task of answers only has a language with no compiler.
        let compilers = usable.filter(|(_, compiler)| !compiler.version.is_empty()).collect();
        PlannedTask { compilers, ..self.planned.clone() }
    }

    /// Whether a record has every outcome that this run would produce.
    pub fn is_whole(&self, record: &Record) -> bool {
        record.lacking_point(&self.tests.subtasks, self.judge.run_options.skips_lost).is_none()
    }

    pub fn judge(&self, source: &Source, fingerprint: &str) -> Result<Record> {
        self.judge_submission(&self.read(source, fingerprint)?, fingerprint)
    }

    /// Judges a source that no plan lists. A failure of the checker is an error here.
    pub fn judge_file(&self, path: &Path) -> Result<Record> {
        let record = self.judge_submission(&self.judge.read_submission(path)?, "")?;
        match record.unjudged.first_key_value() {
            Some((id, cause)) => fail!("point {id}: {cause}", "测试点 {id}：{cause}"),
            None => Ok(record),
        }
    }

    fn judge_submission(&self, submission: &Submission, fingerprint: &str) -> Result<Record> {
        let Judged { build, outcomes, unjudged } =
            judge_in_parallel(&self.judge, submission, &self.tests)?;
        Ok(Record {
            fingerprint: fingerprint.to_owned(),
            findings: quick_diagnosis(&self.judge, submission, &build, &self.tests, &outcomes),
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
