//! `--hide-data`: results without the tests' inputs and answers, or anything that may quote them.
//!
//! The values are removed from what is stored, and not merely left off the pages. So the whole
//! results folder can be published.

use super::plan::{Plan, Record};
use crate::explain::{Diagnosis, Finding};
use crate::judging::Cause;
use crate::judging::cause::OutputPlace;
use crate::message::Message;
use crate::notice::Subject;

/// Replaces any text that a program chose, since it could put the input into a file's name.
const NAME: &str = "...";

impl Plan {
    pub fn hide_data(&mut self) {
        for notice in self.notices.iter_mut().flatten() {
            if let Subject::RejectsAnswers { said, .. } = &mut notice.subject {
                *said = Message::default();
            }
        }
    }
}

impl Record {
    pub fn hide_data(&mut self) {
        self.hides_data = true;
        for outcome in self.outcomes.values_mut() {
            outcome.detail.clear();
            outcome.diff.clear();
            outcome.cause.clear();
            outcome.causes.retain_mut(keep_cause);
        }
        for cause in self.unjudged.values_mut() {
            *cause = message!(
                "the checker or the interactor failed; judge without --hide-data to see how",
                "校验器或交互器出错；不加 --hide-data 评测可以看到详情"
            );
        }
        self.findings.retain_mut(keep_finding);
    }
}

/// Removes the data from a cause. Returns whether the cause is still worth keeping.
fn keep_cause(cause: &mut Cause) -> bool {
    match cause {
        Cause::CheckerSaid(_) => return false,
        Cause::CheckerFailed(how) => *how = Message::default(),
        Cause::Difference(difference) => {
            difference.expected = None;
            difference.got = None;
            difference.error = None;
        }
        Cause::Crash { last_words, .. } => last_words.clear(),
        Cause::NoOutput(OutputPlace::InOtherFile { file, .. }) => NAME.clone_into(file),
        _ => {}
    }
    true
}

/// The same for a finding.
fn keep_finding(finding: &mut Finding) -> bool {
    match &mut finding.diagnosis {
        Diagnosis::Observed(cause) => return keep_cause(cause),
        // These consist of data, or are an earlier release's text that cannot be taken apart.
        Diagnosis::Example { .. }
        | Diagnosis::SmallTimeout { .. }
        | Diagnosis::Hack { .. }
        | Diagnosis::TryHack
        | Diagnosis::LastLines { .. }
        | Diagnosis::Stored { .. }
        | Diagnosis::StoredNote(_) => {
            return false;
        }
        Diagnosis::Fault { evidence, .. } => evidence.clear(),
        Diagnosis::WrongInput { tried: text, .. }
        | Diagnosis::WrongOutput { opened: text, .. }
        | Diagnosis::CutShort(text) => NAME.clone_into(text),
        _ => {}
    }
    true
}
