//! What a coach should know about an entry, as values.

use serde::{Deserialize, Serialize};

use crate::message::Message;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remark {
    Absent,
    NoSourceFile,
    /// The nearest misses first.
    NoUsableSource(Vec<Miss>),
    SeveralCandidates(Vec<String>),
    /// The judge's own failure, in its own words.
    NotJudged(Message),
    NotJudgedYet(Message),
    OthersDiffer {
        judged: String,
        others: Vec<String>,
    },
    WrongCase {
        file: String,
    },
    OpensInWrongCase {
        used: String,
        right: String,
    },
    /// Nearly everyone else has a folder for each task.
    Loose {
        file: String,
        folder: String,
    },

    /// What an earlier release stored, or an error in reading a source.
    Text(Message),
}

/// A file that would have been a source.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Miss {
    pub file: String,
    pub flaw: Flaw,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flaw {
    StillPacked,
    Misnamed,
    NotASource,
    Executable,
    BannedLanguage,
    WrongCase,
    WrongFolder,
    /// The contest reads only this path.
    NotInSubFolder(String),
    InSubFolder,
    BrokenLink,
    LinkToFolder,
    LinkOut,
}
