//! What a coach should know about an entry, as values.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::judging::source_rules::Breach;
use crate::message::Message;
use crate::problem::data::archive;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remark {
    Absent,
    NoSourceFile,
    /// The nearest misses first.
    NoUsableSource(Vec<NearMatch>),
    /// Only earlier releases gave up on these.
    SeveralCandidates(Vec<String>),
    /// Of sources in several languages, the contest counts `.c`, then `.cpp`, then `.pas`.
    ChosenByRule {
        judged: String,
        others: Vec<String>,
    },
    BreaksRule(Breach),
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
pub struct NearMatch {
    pub file: String,
    pub flaw: Flaw,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Flaw {
    StillPacked,
    /// A zip, and why it does not open.
    Unopened(Message),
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

impl Remark {
    /// The files that it names as not judged.
    pub fn unjudged_files(&self) -> Vec<&str> {
        match self {
            Self::NoUsableSource(matches) => {
                matches.iter().map(|near| near.file.as_str()).collect()
            }
            Self::ChosenByRule { others, .. } | Self::OthersDiffer { others, .. } => {
                others.iter().map(String::as_str).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Flaw {
    /// Of one that gave no source.
    pub fn of_archive(path: &Path) -> Self {
        match archive::is_zip(path).then(|| archive::entries(path)) {
            Some(Ok(_)) => Self::NotASource,
            Some(Err(error)) => Self::Unopened(Message::of(&error)),
            None => Self::StillPacked,
        }
    }
}
