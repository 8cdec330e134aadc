//! One entry's explanations and verdicts, as the ranking page and a handout show them.

use askama::Template;

use super::words::{self, Explanation};
use crate::contest::ranking::EntryResult;
use crate::judging::PointScore;
use crate::message::Message;
use crate::problem::Subtask;

#[derive(Template)]
#[template(path = "verdicts.html")]
pub struct Verdicts<'a> {
    entry: &'a EntryResult,
    subtasks: &'a [Subtask],
    explanations: Vec<Explanation>,
}

impl askama::filters::HtmlSafe for Verdicts<'_> {}

impl<'a> Verdicts<'a> {
    pub fn new(entry: &'a EntryResult) -> Self {
        Self {
            entry,
            subtasks: &entry.task.subtasks,
            explanations: words::explanations(&entry.findings, &entry.source),
        }
    }

    /// The entry's note, without what the explanations already say.
    pub fn note(&self) -> Message {
        if self.explanations.is_empty() {
            words::entry_note(self.entry)
        } else {
            words::entry_remarks(self.entry)
        }
    }

    /// Whether an explanation points at this line of the source.
    pub fn marks_line(&self, line: &usize) -> bool {
        self.explanations.iter().any(|explanation| explanation.line == Some(*line))
    }

    /// English readers know the short codes, such as `WA`. Chinese gets the full name.
    fn verdict(&self, point: &PointScore) -> Message {
        let code = point.outcome.verdict;
        let name = words::verdict_name(code);
        message!("{code}", "{name}")
    }

    fn outputs(&self, point: &PointScore) -> Message {
        super::side_by_side::of_outcome(&point.outcome)
    }

    /// If no point was run for a reason that stands above the table, the rows do not repeat it.
    fn reason(&self, point: &PointScore) -> Message {
        let detail = words::detail(&point.outcome);
        let is_above = self.explanations.iter().any(|explanation| explanation.text == detail);
        if point.outcome.runs == 0 && is_above { Message::default() } else { detail }
    }
}
