//! Ranks and marks as they are shown.

use crate::contest::ranking::{EntryResult, Status};
use crate::judging::Marks;

pub fn rank(rank: &Option<usize>) -> String {
    rank.map(|rank| rank.to_string()).unwrap_or_default()
}

/// If the judge failed on an entry, the known marks show as `50+`. A plain figure would pass for
/// the result.
pub fn marks(status: &Status, marks: &Marks) -> String {
    match status {
        Status::NotJudged if *marks == Marks::default() => String::new(),
        Status::NotJudged => format!("{marks}+"),
        _ => marks.to_string(),
    }
}

/// For pages: a task that was not handed in shows as a dash, and not as 0.
pub fn marks_or_dash(status: &Status, score: &Marks) -> String {
    match status {
        Status::NoSource | Status::Absent => "–".to_owned(),
        _ => marks(status, score),
    }
}

/// Whether an entry's note would only say what its dash already does.
pub fn is_plain_dash(entry: &EntryResult) -> bool {
    entry.appeal.is_none()
        && entry.remarks == [crate::discover::class::remark::Remark::NoSourceFile]
}
