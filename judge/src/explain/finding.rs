//! What was found out about lost marks, as values. Any text in them is safe to print.

use serde::{Deserialize, Serialize};

use crate::compile::Submission;
use crate::judging::Cause;
use crate::judging::cause::Whereabouts;
use crate::message::Message;
use crate::text::excerpt;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub diagnosis: Diagnosis,
    /// Where it was seen.
    pub point: Option<u32>,
    /// Those that it is known to have cost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lost_points: Vec<u32>,
    /// What those are worth.
    #[serde(default)]
    pub marks: f64,
    pub line: Option<usize>,
    pub source_line: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Diagnosis {
    /// The judged runs themselves showed it.
    Observed(Cause),

    WindowsPath {
        header: String,
    },
    WindowsHeader {
        header: String,
    },
    HeaderCase {
        header: String,
    },
    MissingHeader {
        header: String,
    },
    NameClash {
        name: String,
        compiles_renamed: bool,
    },
    Standard {
        working: String,
        usual: String,
    },

    InputOpenedForWriting {
        file: String,
    },
    OutputOpenedForReading {
        file: String,
    },
    /// The standard stream is right where no file is.
    WrongInput {
        tried: String,
        right: Option<String>,
    },
    WrongOutput {
        opened: String,
        right: Option<String>,
    },
    NeverOpensInput {
        file: String,
    },
    ReadsBeforeOpening {
        file: String,
    },
    NeverOpensOutput {
        file: String,
    },
    WroteAfterClosing,
    DidNothing,

    /// `evidence` is in the checking tool's own words.
    Fault {
        fault: Fault,
        evidence: String,
        doubt: Option<Doubt>,
    },
    Warning(String),
    Unstable,
    PassesUnoptimised,
    PassesWidened,
    /// Those that no experiment explains.
    WrongAnswers,

    Needs {
        cpu_ms: u64,
        limit_ms: u64,
    },
    StillRunning {
        times: u64,
        limit_ms: u64,
    },
    CrashesLater {
        cpu_ms: u64,
    },
    OutgrowsLater {
        cpu_ms: u64,
    },
    MostlyAsleep {
        wall_ms: u64,
    },
    Blocked {
        cpu_ms: u64,
        wall_ms: u64,
    },
    WaitsForInput,
    /// Unbuffered, it no longer leaves the interactor waiting.
    MissingFlush {
        passes: bool,
    },
    LastLines {
        program: String,
        interactor: String,
    },
    /// The smallest input that it answers wrongly, and a few lines of both outputs.
    Example {
        /// Empty if nobody could work it by hand.
        input: String,
        expected: String,
        got: String,
        /// Named instead of the input.
        #[serde(default)]
        file: Option<String>,
        /// The number of the outputs' first line that is shown.
        #[serde(default)]
        first_line: Option<usize>,
    },
    Advice(Message),
    /// For a task that has no advice of its own.
    TryHack,

    NothingFound,
    OutOfTime {
        seconds: u32,
    },
    CutShort(String),

    /// What an earlier release stored as an entry's note.
    StoredNote(String),
    /// What an earlier release stored as an explanation.
    Stored {
        kind: String,
        text: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fault {
    OutOfBounds,
    ContainerIndex(String),
    EmptyContainer(String),
    NullPointer,
    UseAfterFree,
    DoubleFree,
    InvalidAccess,
    LooseComparator,
    MissingReturn,
    StackExhaustion,
    DivisionByZero,
    SignedOverflow,
    Shift,
    Exception,
    OwnAssertion,
    Undefined,
}

/// Why a fault may be harmless.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Doubt {
    /// Nothing ties it to the lost marks.
    Unproven,
    AlsoWhenPassing,
}

impl Fault {
    /// Whether a program that has it can do anything at all from then on.
    pub(super) fn is_wild(&self) -> bool {
        matches!(
            self,
            Self::OutOfBounds
                | Self::ContainerIndex(_)
                | Self::EmptyContainer(_)
                | Self::NullPointer
                | Self::UseAfterFree
                | Self::DoubleFree
                | Self::InvalidAccess
                | Self::MissingReturn
        )
    }
}

/// From the firmest cause to what is only worth knowing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It would cost any point.
    Pervasive,
    Proven,
    /// How the runs ended, or what an experiment measured.
    Symptom,
    Illustration,
    /// Of the search itself.
    Aside,
    /// Nothing ties it to the lost marks.
    Suspected,
}

impl Diagnosis {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Observed(Cause::StaticData { .. } | Cause::I64d)
            | Self::Observed(Cause::NoOutput(
                Whereabouts::InFile { .. } | Whereabouts::OnStdout { .. },
            ))
            | Self::InputOpenedForWriting { .. }
            | Self::OutputOpenedForReading { .. }
            | Self::WrongInput { .. }
            | Self::WrongOutput { .. }
            | Self::NeverOpensInput { .. }
            | Self::ReadsBeforeOpening { .. }
            | Self::NeverOpensOutput { .. }
            | Self::WroteAfterClosing
            | Self::DidNothing
            | Self::StoredNote(_) => Weight::Pervasive,
            Self::Observed(Cause::Slip(_) | Cause::CheckerFailed(_))
            | Self::WindowsPath { .. }
            | Self::WindowsHeader { .. }
            | Self::HeaderCase { .. }
            | Self::MissingHeader { .. }
            | Self::NameClash { .. }
            | Self::Standard { .. }
            | Self::Fault { doubt: None, .. }
            | Self::MissingFlush { .. }
            | Self::PassesUnoptimised
            | Self::PassesWidened
            | Self::WaitsForInput => Weight::Proven,
            Self::Fault { .. } | Self::Warning(_) | Self::Unstable => Weight::Suspected,
            Self::Example { .. } | Self::LastLines { .. } => Weight::Illustration,
            Self::Advice(_)
            | Self::TryHack
            | Self::NothingFound
            | Self::OutOfTime { .. }
            | Self::CutShort(_) => Weight::Aside,
            _ => Weight::Symptom,
        }
    }
}

impl From<Diagnosis> for Finding {
    fn from(diagnosis: Diagnosis) -> Self {
        Self {
            diagnosis,
            point: None,
            lost_points: Vec::new(),
            marks: 0.0,
            line: None,
            source_line: None,
        }
    }
}

impl Diagnosis {
    pub(super) fn on(self, point: u32) -> Finding {
        Finding { point: Some(point), ..self.into() }
    }
}

impl Finding {
    pub(super) fn costing(self, points: impl IntoIterator<Item = u32>) -> Self {
        Self { lost_points: points.into_iter().collect(), ..self }
    }

    pub(super) fn at(self, submission: &Submission, line: Option<usize>) -> Self {
        let text = line.and_then(|line| submission.text().lines().nth(line.checked_sub(1)?));
        let source_line = text.map(|text| excerpt(text.trim().replace('\t', " ").as_bytes(), 160));
        Self { line, source_line, ..self }
    }
}

/// The line in a tool's `text`, after `NAME:` with the submission's name.
pub(super) fn line_in(text: &str, submission: &Submission) -> Option<usize> {
    let name = format!("{}:", submission.file_name);
    let (start, rest) = text.split_once(&name)?;
    (start.is_empty() || start.ends_with([' ', '/']))
        .then(|| rest.split([':', ' ', ')']).next()?.parse().ok())?
}
