//! Judging a plan's entrants, and storing each result as it is known.

use anyhow::Result;
use rayon::prelude::*;

use super::entries::Entries;
use super::store::{Conditions, Entrant, Plan, Record, State, Store};
use crate::compile::Submission;
use crate::console::{note, progress};
use crate::files::fingerprint;
use crate::judging::{Judge, schedule};
use crate::problem::data::TestSet;
use crate::text::printable;

/// All that one run of a contest works with.
pub struct ContestRun {
    pub judge: Judge,
    pub tests: TestSet,
    pub conditions: Conditions,
    pub entries: Entries,
    pub store: Store,
}

impl ContestRun {
    pub fn entrant(&self, id: &str, name: Option<&String>) -> Entrant {
        let source = self.entries.by_id.get(id).map(|entry| entry.source());
        let state = match source.as_ref().map(|_| self.submission(id)) {
            None => State::Absent,
            Some(Err(error)) => State::NoSource { cause: format!("{error:#}") },
            Some(Ok(submission)) => match self.fingerprint(&submission) {
                Ok(fingerprint) => State::Submitted { fingerprint },
                Err(error) => State::NotJudged { cause: format!("{error:#}") },
            },
        };
        let source =
            source.and_then(Result::ok).map(|(shown, _)| shown.clone()).unwrap_or_default();
        Entrant { id: id.to_owned(), name: name.cloned().unwrap_or_default(), source, state }
    }

    /// Read anew each time, so that memory does not grow with the class.
    fn submission(&self, id: &str) -> Result<Submission> {
        let (shown, path) = self.entries.by_id[id].source().map_err(anyhow::Error::msg)?;
        // The cause is stored, so it must not depend on where the folder is on this machine.
        self.judge
            .read_submission(path)
            .map_err(|error| anyhow::anyhow!("{shown}: {}", error.root_cause()))
    }

    fn fingerprint(&self, submission: &Submission) -> Result<String> {
        fingerprint(&(
            &self.conditions,
            self.judge.compiler.build_key(submission, self.judge.settings())?,
        ))
    }

    /// Judges whoever has no current record.
    pub fn judge_plan(&self, plan: &mut Plan) -> Result<()> {
        self.store.save_plan(plan)?;
        let submitted = plan.entrants.iter_mut().filter_map(|entrant| match &entrant.state {
            State::Submitted { fingerprint } => {
                Some((self.store.record(&entrant.id, fingerprint).is_ok(), entrant))
            }
            _ => None,
        });
        let (done, waiting): (Vec<_>, Vec<_>) = submitted.partition(|(is_done, _)| *is_done);
        note(&format!("{} to judge, {} unchanged", waiting.len(), done.len()));
        self.judge.compiler.precompile_for(
            waiting.iter().filter_map(|(_, entrant)| self.submission(&entrant.id).ok()),
            self.judge.settings(),
        )?;

        let bar = progress("judging", waiting.len());
        waiting.into_par_iter().with_max_len(1).for_each(|(_, entrant)| {
            bar.set_message(printable(&entrant.id));
            entrant.state = match self.judge_one(&entrant.id) {
                Ok(fingerprint) => State::Submitted { fingerprint },
                Err(error) => State::NotJudged { cause: format!("{error:#}") },
            };
            bar.inc(1);
        });
        self.store.save_plan(plan)
    }

    /// Returns the fingerprint of what was judged: the source may have changed since the plan.
    fn judge_one(&self, id: &str) -> Result<String> {
        let submission = self.submission(id)?;
        let (build, outcomes) = schedule::judge_in_crowd(&self.judge, &submission, &self.tests)?;
        let record = Record {
            id: id.to_owned(),
            fingerprint: self.fingerprint(&submission)?,
            language: submission.language.name,
            compiler_message: build.message,
            outcomes,
        };
        self.store.save_record(&record)?;
        Ok(record.fingerprint)
    }
}
