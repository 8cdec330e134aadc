//! Why a run got its verdict, as values. Any text in them is safe to print.

use serde::{Deserialize, Serialize};

use crate::compile::CompileLimit;
use crate::message::Message;
use crate::sandbox::Exit;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    /// With the compiler's first error, if it named one.
    CompileError(String),
    CompilerStopped(CompileLimit),

    StaticData {
        bytes: u64,
        limit_mib: u64,
    },
    Memory {
        bytes: u64,
        limit_mib: u64,
        is_mostly_stack: bool,
    },
    Allocation {
        bytes: u64,
        limit_mib: u64,
    },
    Stack {
        bytes: u64,
        limit_mib: u64,
    },
    RuntimeMemory {
        said: String,
        limit_mib: u64,
    },
    OutputLimit {
        limit_kib: u64,
    },
    TooMuchWritten,
    Time {
        limit_ms: u64,
        was_stopped: bool,
    },
    Asleep {
        wall_ms: u64,
    },
    /// It and the interactor, each for the other.
    BothWait,
    Crash {
        ending: Ending,
        last_words: String,
    },

    Difference(Difference),
    MisplacedToken {
        token: usize,
        line: usize,
        found_on: usize,
    },
    Slip(Slip),
    /// It differs only in real numbers, by this absolute or relative error at most.
    NearReals {
        error: f64,
    },
    I64d,
    NoOutput(Whereabouts),
    /// The checker's or the interactor's message.
    CheckerSaid(String),
    RejectedByInteractor,
    CheckerScore {
        score: f64,
        full: u64,
    },
    /// It counts as 0 only because the user asked for that.
    CheckerFailed(Message),

    /// It was forgiven.
    WrongCase {
        used: String,
        right: String,
    },
    BestOf {
        runs: u32,
    },
    RunAlone,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Ending {
    Exit(Exit),
    TooManyProcesses,
    ThreadDied,
}

/// The first line or token that is not the answer's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub line: Option<usize>,
    pub token: Option<usize>,
    pub expected: Option<String>,
    pub got: Option<String>,
    pub error: Option<NumericError>,
    /// The same for outputs that agree with each other.
    #[serde(default)]
    pub fingerprint: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NumericError {
    pub size: f64,
    pub allowed: f64,
    pub is_relative: bool,
}

/// How a right answer was badly presented.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Slip {
    ByteOrderMark,
    FinalLineBreak,
    LineEnds,
    LeadingSpace,
    Spacing,
    Encoding,
    ExtraLines,
    ExtraText,
}

/// What is known of an output that is not where it counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Whereabouts {
    Nowhere,
    EmptyFile(String),
    NotAPlainFile(String),
    /// Of an answers-only task.
    NotHandedIn,
    /// `is_by_flag`: `--io` could have asked for this mode.
    OnStdout {
        wanted: String,
        is_by_flag: bool,
    },
    InFile {
        file: String,
        is_by_flag: bool,
    },
    /// Standard output is wanted where no file is.
    InOtherFile {
        file: String,
        wanted: Option<String>,
    },
}
