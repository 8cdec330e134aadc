//! What is stored of a contest: one [`Plan`] for each run, and one [`Record`] for each entry.
//!
//! A plan lists each [`PlannedTask`] and each [`Entrant`], who has an [`Entry`] for every task. The
//! entry names its record by a *fingerprint*: a hash of the source, the compiler and the task's
//! [`Conditions`]. A record with another fingerprint is stale, and its entry is judged again.
//!
//! The names of the fields are the stored format. See `migration` before changing one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::shard::Shard;
use crate::discover::LeftOut;
use crate::discover::class::ContestantId;
use crate::discover::class::remark::Remark;
use crate::explain::Finding;
use crate::formats::reading::Earlier;
use crate::judging::{Outcomes, Rules, Scorecard};
use crate::message::Message;
use crate::notice::Notice;
use crate::problem::data::Labels;
use crate::problem::{Assumed, Subtask};

/// Whom one run is to judge, and how.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub title: String,
    pub tasks: Vec<PlannedTask>,
    pub left_out: Vec<LeftOut>,
    /// What was known before judging. Formats before 4 kept none.
    pub notices: Option<Vec<Notice>>,
    pub shard: Shard,
    /// A hash of the IDs in all shards, which tells one contest's shards from another's.
    pub field_sha256: String,
    pub entrants: Vec<Entrant>,
    /// The local date and time. Formats before 5 kept neither this nor the keys below.
    #[serde(default)]
    pub judged_at: Option<String>,
    #[serde(default)]
    pub strict_names: Option<bool>,
    /// The marks that differ from the last ranking in the same folder.
    #[serde(default)]
    pub changes: Option<Vec<Change>>,
    /// Each run in this folder that changed any marks, the latest last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rejudgings: Vec<Rejudging>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Rejudging {
    pub judged_at: String,
    pub changes: Vec<Change>,
}

/// One mark that changed between two rankings.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub contestant: ContestantId,
    pub task: String,
    pub before: f64,
    pub after: f64,
    pub reasons: Vec<Reason>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    Source,
    /// The tests or the checker.
    Data,
    Rule,
    Appeal,
    /// Nothing else changed, so the program's time or its output varies from run to run.
    Timing,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PlannedTask {
    pub name: String,
    pub title: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub day: Option<String>,
    pub conditions: Conditions,
    pub subtasks: Vec<Subtask>,
    #[serde(default, skip_serializing_if = "Labels::is_empty")]
    pub labels: Labels,
    #[serde(default)]
    pub assumed: Assumed,
    /// By language, for the languages that somebody used.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub compilers: BTreeMap<String, CompilerUsed>,
    /// By the point's number. Formats before 5 kept none.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub points: BTreeMap<u32, PointData>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompilerUsed {
    /// Such as `g++ 12.2.0`.
    pub version: String,
    pub options: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PointData {
    pub input_bytes: u64,
    /// Four digits of a hash of its files: enough to see that they changed, and too few to guess them by.
    pub check: String,
}

/// All that decides a verdict, apart from the submission, its compiler and each subtask's limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub judge_version: String,
    pub rules: Rules,
    pub data_sha256: String,
    pub languages_sha256: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub checker_sha256: Option<String>,
}

/// One contestant, present or absent.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entrant {
    #[serde(flatten)]
    pub contestant_id: ContestantId,
    /// From the roster, and empty without one.
    pub name: String,
    /// The ID as the roster spells it, if the folder's name differs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub listed_as: Option<String>,
    /// Whether it is judged, but kept out of ranks and means.
    #[serde(default)]
    pub is_reference: bool,
    /// By the task's name.
    pub entries: BTreeMap<String, Entry>,
}

impl Entrant {
    pub fn is_absent(&self) -> bool {
        self.entries.values().all(|entry| entry.state == State::Absent)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The source's path within the contest's folder.
    pub source: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Remark>,
    /// The score that a Lemon contest file holds for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earlier: Option<Earlier>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub appeal: Option<Appeal>,
    #[serde(flatten)]
    pub state: State,
}

/// A score that the coach gave in place of the judged one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Appeal {
    pub score: f64,
    pub reason: String,
    /// The judged score at the time of the appeal.
    pub decided_on: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "kebab-case")]
pub enum State {
    /// The record with this fingerprint, and no other, is this entry's result.
    Submitted {
        fingerprint: String,
        /// The key under which the store keeps its record.
        key: String,
    },
    Absent,
    NoSource {
        cause: Remark,
    },
    /// The judge failed, so there is no verdict.
    NotJudged {
        cause: Message,
    },
}

/// One entry's verdicts. Scores are not stored, so a change of marks needs no rerun.
#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub fingerprint: String,
    pub language: String,
    pub compiler_message: String,
    pub outcomes: Outcomes,
    /// The points on which the checker failed, and how. A record that has any is judged again.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub unjudged: BTreeMap<u32, Message>,
    /// For the contestant's handout.
    #[serde(default)]
    pub source_text: String,
    /// The cause that cost the most marks comes first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub findings: Vec<Finding>,
    /// Whether the findings come from `--explain`, and not only from the quick diagnosis.
    #[serde(default)]
    pub is_explained: bool,
    /// Whether all that may quote the tests was removed.
    #[serde(default)]
    pub hides_data: bool,
}

impl Record {
    /// The first point that should have an outcome and has none. If `may_skip`, a point that could
    /// earn no marks need not have one.
    pub fn lacking_point(&self, subtasks: &[Subtask], may_skip: bool) -> Option<u32> {
        let points = subtasks.iter().flat_map(|subtask| &subtask.points);
        let mut lacking: Vec<u32> =
            points.copied().filter(|id| !self.outcomes.contains_key(id)).collect();
        if may_skip && !lacking.is_empty() {
            let skipped = Scorecard::new(subtasks, &self.outcomes).skipped;
            lacking.retain(|id| skipped.binary_search(id).is_err());
        }
        lacking.first().copied()
    }
}
