//! Results without the tests' inputs and answers, or anything that may quote them.
//!
//! The values are removed, and not only left unsaid, so no page, table or JSON can show them.

use super::plan::{Plan, Record};
use crate::explain::{Diagnosis, Finding};
use crate::judging::Cause;
use crate::judging::cause::Whereabouts;
use crate::message::Message;
use crate::notice::Subject;

/// Stands for the name of a file that a program chose.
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
            (outcome.detail, outcome.diff, outcome.cause) = Default::default();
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

/// Returns whether anything is left of it.
fn keep_cause(cause: &mut Cause) -> bool {
    match cause {
        Cause::CheckerSaid(_) => return false,
        Cause::CheckerFailed(how) => *how = Message::default(),
        Cause::Difference(it) => (it.expected, it.got, it.error) = (None, None, None),
        Cause::Crash { last_words, .. } => last_words.clear(),
        Cause::NoOutput(Whereabouts::InOtherFile { file, .. }) => NAME.clone_into(file),
        _ => {}
    }
    true
}

fn keep_finding(finding: &mut Finding) -> bool {
    match &mut finding.diagnosis {
        Diagnosis::Observed(cause) => return keep_cause(cause),
        // An earlier release's text cannot be taken apart.
        Diagnosis::Example { .. }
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
