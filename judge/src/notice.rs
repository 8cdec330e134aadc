//! What the judge chose by itself, and what may make its marks wrong, as values.

use serde::{Deserialize, Serialize};

use crate::message::Message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task: Option<String>,
    /// From the folder that the user gave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Level {
    /// The judge chose, as nothing told it.
    Assumption,
    /// The marks may be wrong.
    Doubt,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Subject {
    /// The files are the first and the last input.
    BareTask {
        points: usize,
        marks: f64,
        time_ms: u64,
        memory_mib: u64,
        compares_lines: bool,
    },
    NamedAfterSources,
    /// The file lies with tests that have no name, and has the name of contestants' sources.
    NamedAfterFile,
    SubtaskFolders {
        count: usize,
    },
    AnswerEnding {
        ending: String,
    },
    CheckerTaken {
        protocol: String,
    },
    /// A contest file names a compiled checker, and no source has its name.
    CheckerSourceTaken {
        program: String,
    },
    GraderTaken,
    InteractorTaken,
    /// `--io` does not apply to an interactive task.
    PipesOnly,
    /// The package gives none, so these hold.
    LimitsOnSite {
        time_ms: u64,
        memory_mib: u64,
    },
    /// The subtasks that must be bundles for the marks to add up.
    RulesOnSite {
        bundles: Vec<u32>,
    },
    /// An ICPC problem.
    WithoutPoints,
    /// `--io` does not apply.
    GraderHasTheFiles,
    /// Samples, scratch files and spare copies.
    TestsLeftOut {
        /// Results of format 4 have none.
        reason: Option<Rejection>,
    },
    NumberSkipped {
        number: u64,
    },
    EqualWeights {
        found: usize,
        wanted: usize,
    },
    /// An overlap is also an easy slip, which the total would show.
    SharedPoints {
        points: Vec<u32>,
        marks: f64,
    },
    /// Other settings describe the tasks.
    SettingsPassedOver,
    /// What lies among the contestants, and is nobody's.
    PassedOver,
    /// The files are the groups in which they were found.
    JoinedContestants {
        ids: Vec<String>,
    },
    /// The files are judged, though they lie in folders such as `T1`.
    UnusualFolders,
    Roster(RosterReading),
    SheetsLeftOut {
        sheets: Vec<String>,
        hidden: Vec<String>,
    },
    GarbledRoster {
        line: usize,
    },

    UnusedTests {
        reason: Option<Rejection>,
    },
    UnusedChecker,
    UnusedInteractor,
    UnusedGrader,
    UnreadSettings {
        judge: Option<String>,
    },
    /// Another judge's setting, as its file has it, and what happens instead.
    SettingNotApplied {
        setting: String,
        instead: Instead,
    },
    UnopenedArchive {
        cause: Option<Message>,
    },
    /// Points whose names are unlike the others'.
    OddTests,
    /// A series of another name scores beside the main one.
    JoinedSeries,
    /// The file may be a test of either task.
    TwoReadings {
        first: String,
        second: String,
    },
    /// The file is the settings that take them all for one task.
    TestsOfSeveralTasks {
        names: Vec<String>,
    },
    OnlySamples,
    NoData {
        names: Vec<String>,
    },
    NoSources,
    /// What was passed over, though it may hold entries.
    UnjudgedSources,
    SourcesInsideAnother,
    /// The files are folders that could be read either way. `is_group` says which way they were.
    ContestantOrGroup {
        is_group: bool,
    },
    LfsPointers {
        points: Vec<u32>,
    },
    EmptyAnswers,
    AnswersEqualInputs,
    /// So many entries agree with each other.
    NobodyPasses {
        entries: usize,
    },
    RejectsAnswers {
        points: Vec<u32>,
        said: Message,
    },
    AcceptsEmptyOutput,
    NearReals {
        outputs: usize,
        error: f64,
    },
    AgreeingOutputs {
        point: u32,
        entries: usize,
    },
    NearTimeLimit {
        runs: usize,
        time_ms: u64,
    },
    NearMemoryLimit {
        runs: usize,
        memory_mib: u64,
    },
}

/// Why files that look like tests do not score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rejection {
    Sample,
    Spare,
    Scratch,
    FewBesideData,
    OtherTask,

    ShortSeries,
    Zipped,
    OtherName,
    OtherFolder,
    Surplus,
    RivalAnswer,
    Unlisted,
}

impl Rejection {
    /// Whether the files may well have been meant to score.
    pub fn is_doubtful(self) -> bool {
        !matches!(
            self,
            Self::Sample | Self::Spare | Self::Scratch | Self::FewBesideData | Self::OtherTask
        )
    }
}

/// What the judge does in place of a setting that it cannot apply.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Instead {
    Nothing,
    UsualFlags,
    WorstPoint,
    EachPoint,
    AllOrNothing,
    CaseCounts,
    TrimmedLines,
    NoExtraTests,
}

/// What was understood of one table. Columns count from 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RosterReading {
    pub sheet: String,
    pub id_column: (usize, String),
    pub name_column: Option<(usize, String)>,
    pub matched: usize,
    pub entries: usize,
    /// Without their headings, since a page shows this.
    pub unused_columns: Vec<usize>,
    pub unused_lines: Vec<usize>,
}

impl Subject {
    pub fn about(self, files: impl IntoIterator<Item = impl Into<String>>) -> Notice {
        Notice { files: files.into_iter().map(Into::into).collect(), ..self.into() }
    }

    pub fn of(self, task: &str) -> Notice {
        Notice::from(self).of(task)
    }
}

impl From<Subject> for Notice {
    fn from(subject: Subject) -> Self {
        Self { subject, task: None, files: Vec::new() }
    }
}

impl Notice {
    pub fn of(self, task: &str) -> Self {
        Self { task: Some(task.to_owned()), ..self }
    }

    pub fn level(&self) -> Level {
        use Subject::*;
        match self.subject {
            BareTask { .. }
            | NamedAfterSources
            | SubtaskFolders { .. }
            | AnswerEnding { .. }
            | CheckerTaken { .. }
            | CheckerSourceTaken { .. }
            | GraderTaken
            | InteractorTaken
            | PipesOnly
            | LimitsOnSite { .. }
            | RulesOnSite { .. }
            | WithoutPoints
            | GraderHasTheFiles
            | TestsLeftOut { .. }
            | NamedAfterFile
            | UnusualFolders
            | NumberSkipped { .. }
            | EqualWeights { .. }
            | SharedPoints { .. }
            | SettingsPassedOver
            | PassedOver
            | JoinedContestants { .. }
            | Roster(_)
            | SheetsLeftOut { .. }
            | GarbledRoster { .. } => Level::Assumption,
            _ => Level::Doubt,
        }
    }

    /// Its name in JSON.
    pub fn kind(&self) -> String {
        let stored = serde_json::to_value(&self.subject).unwrap_or_default();
        stored["kind"].as_str().unwrap_or_default().to_owned()
    }
}
