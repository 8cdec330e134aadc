//! Why a run got its verdict, as values that are stored and worded later.
//!
//! An outcome has a list of [`Cause`]s. The first is the reason for the verdict, and any others add
//! to it. The names of the variants and fields are part of the stored results. Any text in them is
//! safe to print.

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

    /// Its global arrays alone are over the memory limit, so it was not run.
    StaticData {
        bytes: u64,
        limit_mib: u64,
    },
    Memory {
        bytes: u64,
        limit_mib: u64,
        is_mostly_stack: bool,
    },
    /// It died after asking for more than the limit at once.
    Allocation {
        bytes: u64,
        limit_mib: u64,
    },
    Stack {
        bytes: u64,
        limit_mib: u64,
    },
    /// Its runtime, such as Java's, said that memory ran out.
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
    /// It used little CPU time, and was stopped by the clock.
    Asleep {
        wall_ms: u64,
    },
    /// The program and the interactor each waited for the other.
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
    /// It prints with `%I64d`, which only Windows knows.
    I64d,
    NoOutput(OutputPlace),
    /// The checker's or the interactor's message.
    CheckerSaid(String),
    RejectedByInteractor,
    CheckerScore {
        score: f64,
        full: u64,
    },
    /// The checker failed, and `--zero-on-checker-failure` made that a 0.
    CheckerFailed(Message),

    /// It spelt a file's name in the wrong letter case, and that was forgiven.
    WrongCase {
        used: String,
        right: String,
    },
    /// It missed the time limit narrowly, so the best of several runs counts.
    BestOf {
        runs: u32,
    },
    /// It was near the time limit beside other programs, so it was run again alone.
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
    /// A hash of the output from the difference on. Programs that print the same have the same one.
    #[serde(default)]
    pub fingerprint: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NumericError {
    pub size: f64,
    pub allowed: f64,
    pub is_relative: bool,
}

/// How a right answer was badly presented. Other judges call this a presentation error.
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

/// Where the output went, if it is not where the task wants it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OutputPlace {
    Nowhere,
    EmptyFile(String),
    NotAPlainFile(String),
    /// The task is of answers only, and this point's file is missing.
    NotHandedIn,
    /// `is_by_flag` is true if the mode is one that `--io` can set, so the message can name the flag.
    OnStdout {
        wanted: String,
        is_by_flag: bool,
    },
    InFile {
        file: String,
        is_by_flag: bool,
    },
    /// `wanted` is `None` if the task wants standard output.
    InOtherFile {
        file: String,
        wanted: Option<String>,
    },
}
