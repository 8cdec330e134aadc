//! What is stored of a contest.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::entries::Who;
use super::shard::Shard;
use crate::judging::explain::Explanation;
use crate::judging::{Outcome, Rules};
use crate::problem::data::Labels;
use crate::problem::{LeftOut, Subtask};

/// Who one run is to judge, and how.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub title: String,
    pub tasks: Vec<PlannedTask>,
    pub left_out: Vec<LeftOut>,
    pub shard: Shard,
    /// A hash of the IDs in all shards, which tells one contest's shards from another's.
    pub field_sha256: String,
    pub entrants: Vec<Entrant>,
    #[serde(skip)]
    pub is_format_1: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PlannedTask {
    pub name: String,
    pub title: String,
    pub conditions: Conditions,
    pub subtasks: Vec<Subtask>,
    #[serde(default, skip_serializing_if = "Labels::is_empty")]
    pub labels: Labels,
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

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entrant {
    #[serde(flatten)]
    pub who: Who,
    /// From the roster, like `listed_as`.
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub listed_as: Option<String>,
    /// One for each task.
    pub entries: Vec<Entry>,
}

impl Entrant {
    pub fn is_absent(&self) -> bool {
        self.entries.iter().all(|entry| entry.state == State::Absent)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The source's path within the contest's folder.
    pub source: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub warning: String,
    /// What the contest file says that another judge gave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub earlier_score: Option<f64>,
    #[serde(flatten)]
    pub state: State,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "kebab-case")]
pub enum State {
    /// The record with this fingerprint, and no other, is this entry's result.
    Submitted {
        fingerprint: String,
    },
    Absent,
    NoSource {
        cause: String,
    },
    /// The judge failed, so there is no verdict.
    NotJudged {
        cause: String,
    },
}

/// One entry's verdicts. Scores are not stored, so a change of marks needs no rerun.
#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub fingerprint: String,
    pub language: String,
    pub compiler_message: String,
    pub outcomes: BTreeMap<u32, Outcome>,
    /// Kept for handing back.
    #[serde(default)]
    pub source_text: String,
    /// Absent until they are asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanations: Option<Vec<Explanation>>,
}
