//! Ranks and marks as they are shown.

use crate::contest::ranking::{EntryResult, Status};
use crate::judging::Marks;

pub fn rank(rank: &Option<usize>) -> String {
    rank.map(|rank| rank.to_string()).unwrap_or_default()
}

/// Where the judge failed it shows what is known, as `50+`: a plain figure would pass for a result.
pub fn marks(status: &Status, marks: &Marks) -> String {
    match status {
        Status::NotJudged if *marks == Marks::default() => String::new(),
        Status::NotJudged => format!("{marks}+"),
        _ => marks.to_string(),
    }
}

/// The same for people, to whom a task that was not handed in is no 0.
pub fn marks_or_dash(status: &Status, score: &Marks) -> String {
    match status {
        Status::NoSource | Status::Absent => "–".to_owned(),
        _ => marks(status, score),
    }
}

/// Whether its dash says all that its note would.
pub fn is_plain_dash(entry: &EntryResult) -> bool {
    entry.remarks == [crate::discover::class::remark::Remark::NoSourceFile]
}
