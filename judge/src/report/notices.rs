//! Notices on the terminal, and in JSON.

use serde::Serialize;

use super::words::describe_notice;
use crate::console::{MIDDLING, labelled, tell};
use crate::notice::{Level, Notice};

/// Assumptions are told before judging, so that the user can stop and correct one.
pub fn tell_assumptions(notices: &[Notice]) {
    for notice in notices.iter().filter(|notice| notice.level() == Level::Assumption) {
        tell(&describe_notice(notice));
    }
}

/// Doubts are told last, where they will not scroll away.
pub fn tell_doubts(notices: &[Notice]) {
    for notice in notices.iter().filter(|notice| notice.level() == Level::Doubt) {
        labelled(MIDDLING, &message!("doubt: ", "疑点："), &describe_notice(notice));
    }
}

/// A notice as JSON has it.
#[derive(Serialize)]
pub struct WordedNotice<'a> {
    level: Level,
    kind: String,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    task: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    files: &'a [String],
}

pub fn for_json(notices: &[Notice]) -> Vec<WordedNotice<'_>> {
    let worded = notices.iter().map(|notice| WordedNotice {
        level: notice.level(),
        kind: notice.kind(),
        text: describe_notice(notice).en,
        task: notice.task.as_deref(),
        files: &notice.files,
    });
    worded.collect()
}
