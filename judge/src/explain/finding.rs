//! What was found out about lost marks, as values that are stored and worded later.
//!
//! A [`Finding`] is a [`Diagnosis`] with its place in the source and the points that it cost. Each
//! diagnosis has a [`Weight`], which says how firmly it is tied to the lost marks. A [`Fault`] is
//! the kind of bug that a sanitizer reports. Any text in these values is safe to print.

use serde::{Deserialize, Serialize};

use crate::compile::Submission;
use crate::judging::Cause;
use crate::judging::cause::OutputPlace;
use crate::message::Message;
use crate::text::excerpt;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub diagnosis: Diagnosis,
    /// The point on which it was seen.
    pub point: Option<u32>,
    /// The points that it is known to have cost.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lost_points: Vec<u32>,
    /// What those points are worth.
    #[serde(default)]
    pub marks: f64,
    /// The line of the source that it is about, counting from 1.
    pub line: Option<usize>,
    pub source_line: Option<String>,
}

/// The names of the variants and of their fields are part of the stored results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Diagnosis {
    /// The judged runs themselves showed it.
    Observed(Cause),

    // Why it does not compile.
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

    // Mistakes with files.
    InputOpenedForWriting {
        file: String,
    },
    OutputOpenedForReading {
        file: String,
    },
    /// `right` is `None` if the task uses standard input.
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

    /// A sanitizer's report. `evidence` quotes it, and `doubt` is `None` if the fault is proven.
    Fault {
        fault: Fault,
        evidence: String,
        doubt: Option<Uncertainty>,
    },
    /// A compiler's warning that often means a bug.
    Warning(String),
    /// Its output differs from run to run.
    Unstable,
    PassesUnoptimised,
    /// It passes once every `int` is a `long long`.
    PassesWidened,
    /// `%d` is used for a `long long`, or else `%lld` for an `int`.
    WrongConversion {
        is_long: bool,
    },
    /// It passes if its local variables start as zero.
    Uninitialised,
    /// Wrong answers that no experiment explains.
    WrongAnswers,

    /// Given more time, it finishes after so long.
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
    /// With its output unbuffered, the program no longer leaves the interactor waiting.
    MissingFlush {
        passes: bool,
    },
    /// Both sides wait, and no experiment has been made.
    PerhapsNoFlush,
    /// Both sides wait, even with the program's output unbuffered.
    NoFlushMissing(Blocker),
    /// It runs out of time on an input that is small enough to show.
    SmallTimeout {
        input: String,
    },
    /// The end of an interaction, from each side.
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
        /// The input's file, which is named if the input is too large to show.
        #[serde(default)]
        file: Option<String>,
        /// The number of the outputs' first line that is shown.
        #[serde(default)]
        first_line: Option<usize>,
    },
    /// The setter's advice.
    Advice(Message),
    /// Suggests `datagen hack`, with the options that this task needs.
    Hack {
        /// The problem's folder, unless `datagen` would find it by itself.
        problem: Option<String>,
        has_solution: bool,
        has_inputs: bool,
    },
    /// The same for any task. Only results of earlier releases have it.
    TryHack,

    // How the search itself ended.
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

/// What stalls an interaction, where a flush does not help.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Blocker {
    /// The interactor cannot tell that the last word is complete.
    NoLineEnd,
    /// `fread` returns only when its whole buffer is full.
    WholeBuffer,
    /// `scanf("%d\n")` returns only when the next word has begun.
    BlankInFormat,
    Unknown,
}

/// Why a fault may be harmless.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Uncertainty {
    /// Nothing ties it to the lost marks.
    Unproven,
    AlsoWhenPassing,
}

impl Fault {
    /// Whether a program that has this fault may do anything at all afterwards, a crash included.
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

/// How firmly a diagnosis is tied to the lost marks, from the firmest down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It would cost every point, as a missing `freopen` does.
    Pervasive,
    /// An experiment showed that it cost some points.
    Proven,
    /// How the runs ended, or what an experiment measured.
    Symptom,
    /// An example that helps the pupil to debug.
    Illustration,
    /// Advice, or a word on the search itself.
    Aside,
    /// Nothing ties it to the lost marks.
    Suspected,
}

impl Diagnosis {
    pub fn weight(&self) -> Weight {
        match self {
            Self::Observed(Cause::StaticData { .. } | Cause::I64d)
            | Self::Observed(Cause::NoOutput(
                OutputPlace::InFile { .. } | OutputPlace::OnStdout { .. },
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
            | Self::WrongConversion { .. }
            | Self::Uninitialised
            | Self::NoFlushMissing(
                Blocker::NoLineEnd | Blocker::WholeBuffer | Blocker::BlankInFormat,
            )
            | Self::WaitsForInput => Weight::Proven,
            Self::Fault { .. } | Self::Warning(_) | Self::Unstable => Weight::Suspected,
            Self::Example { .. } | Self::SmallTimeout { .. } | Self::LastLines { .. } => {
                Weight::Illustration
            }
            Self::Advice(_)
            | Self::Hack { .. }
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
    /// A finding of this diagnosis, seen on a point.
    pub(super) fn on(self, point: u32) -> Finding {
        Finding { point: Some(point), ..self.into() }
    }
}

impl Finding {
    /// Records the points that it cost.
    pub(super) fn costing(self, points: impl IntoIterator<Item = u32>) -> Self {
        Self { lost_points: points.into_iter().collect(), ..self }
    }

    /// Records its line in the source, and quotes that line.
    pub(super) fn at(self, submission: &Submission, line: Option<usize>) -> Self {
        let text = line.and_then(|line| submission.text().lines().nth(line.checked_sub(1)?));
        let source_line = text.map(|text| excerpt(text.trim().replace('\t', " ").as_bytes(), 160));
        Self { line, source_line, ..self }
    }
}

/// The line number in a compiler's or a sanitizer's text: 12 in `main.cpp:12:5: error: …`.
pub(super) fn line_in(text: &str, submission: &Submission) -> Option<usize> {
    let (before, after) = text.split_once(&format!("{}:", submission.file_name))?;
    let is_whole_name = before.is_empty() || before.ends_with([' ', '/']);
    if !is_whole_name {
        return None;
    }
    after.split([':', ' ', ')']).next()?.parse().ok()
}
