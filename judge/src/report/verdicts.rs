//! One entry's explanations and verdicts, as the ranking page and a handout show them.

use askama::Template;

use super::words::{Explanation, Words};
use crate::contest::ranking::EntryResult;
use crate::judging::PointScore;
use crate::message::Lang;
use crate::problem::Subtask;

#[derive(Template)]
#[template(path = "verdicts.html")]
pub struct Verdicts<'a> {
    words: Words,
    entry: &'a EntryResult,
    subtasks: &'a [Subtask],
    explanations: Vec<Explanation>,
}

impl askama::filters::HtmlSafe for Verdicts<'_> {}

impl<'a> Verdicts<'a> {
    pub fn new(words: Words, entry: &'a EntryResult) -> Self {
        Self {
            words,
            entry,
            subtasks: &entry.task.subtasks,
            explanations: words.explanations(&entry.findings, &entry.source),
        }
    }

    /// The entry's note, without what the explanations say.
    pub fn note(&self) -> String {
        if self.explanations.is_empty() {
            self.words.note(self.entry)
        } else {
            self.words.remarks(self.entry)
        }
    }

    /// Whether an explanation points at this line of the source.
    pub fn marks_line(&self, line: &usize) -> bool {
        self.explanations.iter().any(|explanation| explanation.line == Some(*line))
    }

    fn verdict(&self, point: &PointScore) -> String {
        match self.words.lang {
            Lang::En => point.outcome.verdict.to_string(),
            Lang::Zh => self.words.verdict(point.outcome.verdict).to_owned(),
        }
    }

    fn outputs(&self, point: &PointScore) -> String {
        super::side_by_side::of_outcome(self.words, &point.outcome)
    }

    /// What stands above the table is not repeated on every row.
    fn reason(&self, point: &PointScore) -> String {
        let detail = self.words.detail(&point.outcome);
        let is_said =
            point.outcome.runs == 0 && self.explanations.iter().any(|it| it.text == detail);
        if is_said { String::new() } else { detail }
    }
}
