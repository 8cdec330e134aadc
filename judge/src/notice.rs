//! Notices: what the judge chose by itself, and what may make its marks wrong.
//!
//! A [`Notice`] is a [`Subject`] with the task and the files that it is about. Its [`Level`] follows
//! from the subject. Notices are stored with results, and `report::words` words them. The names of
//! the subjects are the `kind`s in JSON, which `docs/notices.md` lists.

use serde::{Deserialize, Serialize};

use crate::message::Message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    #[serde(flatten)]
    pub subject: Subject,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub task: Option<String>,
    /// Paths from the folder that the user gave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
/// How much a notice matters.
pub enum Level {
    /// The judge chose, as nothing told it.
    Assumption,
    /// The marks may be wrong.
    Doubt,
}

/// What a notice says. The assumptions come first here, and the doubts from `UnusedTests` on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Subject {
    /// A task with no settings. The files are its first and its last input.
    BareTask {
        points: usize,
        marks: f64,
        time_ms: u64,
        memory_mib: u64,
        compares_lines: bool,
    },
    /// The only tests that no source is named after were given to the only source without tests.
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
    /// The package gives no limits, so these are used.
    LimitsOnSite {
        time_ms: u64,
        memory_mib: u64,
    },
    /// The package leaves the scoring rules to its site. `bundles` are the subtasks that must be all
    /// or nothing for the marks to add up to 100.
    RulesOnSite {
        bundles: Vec<u32>,
    },
    /// An ICPC problem, whose tests have no marks of their own.
    WithoutPoints,
    /// UOJ runs the samples again after the real tests, and we do not.
    SamplesNotRun,
    /// The grader has `main`, so `--io` does not apply.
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
    /// Some points are in several subtasks. That may be a slip, so the total is given too.
    SharedPoints {
        points: Vec<u32>,
        marks: f64,
    },
    /// Other settings describe the tasks.
    SettingsPassedOver,
    /// Files that lie among the contestants, and are nobody's.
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
    /// Passing every test gives `here` marks, and `at_home` on the package's own judge.
    TotalDiffers {
        here: f64,
        at_home: f64,
        judge: String,
    },
    /// The scoring rules are on the site, and the marks do not tell them. Each of the `choices` lists
    /// subtasks that would bring the total to 100 by being all or nothing.
    RulesUnknown {
        total: f64,
        choices: Vec<Vec<u32>>,
    },
    /// The file describes the task too, for the judge that really ran it, and not in the same way.
    SettingsDisagree {
        judge: String,
        differences: Vec<Message>,
        folder: String,
    },
    /// Polygon's checker gives partial marks with `_pc`, whose scale is not confirmed.
    UnconfirmedScale,
    /// A checker for Hydro says `ok score(N)`, which its setter may expect to give N marks.
    ScoreAfterOk,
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
    /// Files that belong to no contestant, though they may hold entries.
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
    /// Nobody passes any point, though so many entries agree with each other.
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
    /// The files are problem folders that `contest.toml` does not list.
    UnlistedTasks,
    /// The earlier ranking in the same folder was judged under other rules.
    RulesChanged {
        changes: Vec<Message>,
    },
    /// They had handed something in when the earlier ranking was made.
    ContestantsGone {
        ids: Vec<String>,
    },
    /// An appeal was decided when the judged score was `then`.
    AppealOutdated {
        contestant: String,
        then: f64,
        now: f64,
    },
    /// Merged results were built by several versions of one compiler.
    CompilersDiffer {
        versions: Vec<String>,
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
    /// Only results of earlier releases have this.
    TrimmedLines,
    WholeAnswer,
    NoCasesNamed,
    NamesOfOtherJudges,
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
    /// A notice about some files.
    pub fn about(self, files: impl IntoIterator<Item = impl Into<String>>) -> Notice {
        Notice { files: files.into_iter().map(Into::into).collect(), ..self.into() }
    }

    /// A notice about a task.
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
            | SamplesNotRun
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
