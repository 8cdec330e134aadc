//! `--hide-data`: results without the tests' inputs and answers, or anything that may quote them.
//!
//! The values are removed from what is stored, and not merely left off the pages. So the whole
//! results folder can be published.
//!
//! What stays is chosen by a list of what is allowed. Each field and variant that stays is named here, so a
//! new one does not compile until somebody has decided whether it can quote a test.

use super::plan::{Plan, Record};
use crate::explain::{Diagnosis, Finding};
use crate::judging::cause::{Difference, OutputPlace};
use crate::judging::{Cause, Outcome};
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
        let Self {
            fingerprint,
            language,
            compiler_message,
            outcomes,
            unjudged,
            source_text,
            findings,
            is_explained,
            hides_data: _,
        } = std::mem::take(self);
        let failure = message!(
            "the checker or the interactor failed; judge without --hide-data to see how",
            "校验器或交互器出错；不加 --hide-data 评测可以看到详情"
        );
        *self = Self {
            fingerprint,
            language,
            compiler_message,
            outcomes: outcomes.into_iter().map(|(id, own)| (id, allowed_outcome(own))).collect(),
            unjudged: unjudged.into_keys().map(|id| (id, failure.clone())).collect(),
            source_text,
            findings: findings.into_iter().filter_map(allowed_finding).collect(),
            is_explained,
            hides_data: true,
        };
    }
}

fn allowed_outcome(outcome: Outcome) -> Outcome {
    Outcome {
        verdict: outcome.verdict,
        cpu_ms: outcome.cpu_ms,
        wall_ms: outcome.wall_ms,
        memory_kib: outcome.memory_kib,
        runs: outcome.runs,
        share: outcome.share,
        causes: outcome.causes.into_iter().filter_map(allowed_cause).collect(),
        detail: String::new(),
        diff: String::new(),
        cause: String::new(),
    }
}

/// `None` if nothing of it is left.
fn allowed_cause(cause: Cause) -> Option<Cause> {
    use Cause::*;
    Some(match cause {
        // These come from the source, the rules and the measurements.
        CompileError(_)
        | CompilerStopped(_)
        | StaticData { bytes: _, limit_mib: _ }
        | Memory { bytes: _, limit_mib: _, is_mostly_stack: _ }
        | Allocation { bytes: _, limit_mib: _ }
        | Stack { bytes: _, limit_mib: _ }
        | RuntimeMemory { said: _, limit_mib: _ }
        | OutputLimit { limit_kib: _ }
        | TooMuchWritten
        | Time { limit_ms: _, was_stopped: _ }
        | Asleep { wall_ms: _ }
        | BothWait
        | MisplacedToken { token: _, line: _, found_on: _ }
        | Slip(_)
        | NearReals { error: _ }
        | I64d
        | RejectedByInteractor
        | CheckerScore { score: _, full: _ }
        | WrongCase { used: _, right: _ }
        | BestOf { runs: _ }
        | RunAlone => cause,
        Crash { ending, last_words: _ } => Crash { ending, last_words: String::new() },
        Difference(difference) => Difference(allowed_difference(difference)),
        NoOutput(place) => NoOutput(allowed_place(place)),
        CheckerFailed(_) => CheckerFailed(Message::default()),
        CheckerSaid(_) => return None,
    })
}

fn allowed_difference(difference: Difference) -> Difference {
    Difference {
        line: difference.line,
        token: difference.token,
        fingerprint: difference.fingerprint,
        expected: None,
        got: None,
        error: None,
    }
}

fn allowed_place(place: OutputPlace) -> OutputPlace {
    use OutputPlace::*;
    match place {
        // These name only the task's own files.
        Nowhere
        | EmptyFile(_)
        | NotAPlainFile(_)
        | NotHandedIn
        | OnStdout { wanted: _, is_by_flag: _ }
        | InFile { file: _, is_by_flag: _ } => place,
        InOtherFile { file: _, wanted } => InOtherFile { file: NAME.to_owned(), wanted },
    }
}

fn allowed_finding(finding: Finding) -> Option<Finding> {
    let Finding { diagnosis, point, lost_points, marks, line, source_line } = finding;
    let diagnosis = allowed_diagnosis(diagnosis)?;
    Some(Finding { diagnosis, point, lost_points, marks, line, source_line })
}

fn allowed_diagnosis(diagnosis: Diagnosis) -> Option<Diagnosis> {
    use Diagnosis::*;
    Some(match diagnosis {
        // These come from the source, the rules, the measurements and the setter.
        WindowsPath { header: _ }
        | WindowsHeader { header: _ }
        | HeaderCase { header: _ }
        | MissingHeader { header: _ }
        | NameClash { name: _, compiles_renamed: _ }
        | Standard { working: _, usual: _ }
        | InputOpenedForWriting { file: _ }
        | OutputOpenedForReading { file: _ }
        | NeverOpensInput { file: _ }
        | ReadsBeforeOpening { file: _ }
        | NeverOpensOutput { file: _ }
        | WroteAfterClosing
        | DidNothing
        | Warning(_)
        | Unstable
        | PassesUnoptimised
        | PassesWidened
        | WrongConversion { is_long: _ }
        | Uninitialised
        | WrongAnswers
        | Needs { cpu_ms: _, limit_ms: _ }
        | StillRunning { times: _, limit_ms: _ }
        | CrashesLater { cpu_ms: _ }
        | OutgrowsLater { cpu_ms: _ }
        | MostlyAsleep { wall_ms: _ }
        | Blocked { cpu_ms: _, wall_ms: _ }
        | WaitsForInput
        | MissingFlush { passes: _ }
        | PerhapsNoFlush
        | NoFlushMissing(_)
        | Advice(_)
        | NothingFound
        | OutOfTime { seconds: _ } => diagnosis,
        Observed(cause) => Observed(allowed_cause(cause)?),
        Fault { fault, evidence: _, doubt } => Fault { fault, evidence: String::new(), doubt },
        WrongInput { tried: _, right } => WrongInput { tried: NAME.to_owned(), right },
        WrongOutput { opened: _, right } => WrongOutput { opened: NAME.to_owned(), right },
        CutShort(_) => CutShort(NAME.to_owned()),
        // These consist of data, or are an earlier release's text that cannot be taken apart.
        Example { .. }
        | SmallTimeout { .. }
        | Hack { .. }
        | TryHack
        | LastLines { .. }
        | Stored { .. }
        | StoredNote(_) => return None,
    })
}
