//! Notices on the terminal, and in JSON.

use serde::Serialize;

use super::words::{Words, both};
use crate::console::{MIDDLING, labelled, tell};
use crate::notice::{Level, Notice};

/// These come before judging.
pub fn tell_assumptions(notices: &[Notice]) {
    let assumptions = notices.iter().filter(|it| it.level() == Level::Assumption);
    assumptions.for_each(|notice| tell(&both(|words| words.notice(notice))));
}

/// These come last, where they are seen.
pub fn tell_doubts(notices: &[Notice]) {
    for notice in notices.iter().filter(|it| it.level() == Level::Doubt) {
        labelled(MIDDLING, &message!("doubt: ", "疑点："), &both(|words| words.notice(notice)));
    }
}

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

pub fn for_json(notices: &[Notice], words: Words) -> Vec<WordedNotice<'_>> {
    let worded = notices.iter().map(|notice| WordedNotice {
        level: notice.level(),
        kind: notice.kind(),
        text: words.notice(notice),
        task: notice.task.as_deref(),
        files: &notice.files,
    });
    worded.collect()
}
