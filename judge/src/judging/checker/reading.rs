//! Turning a checker's exit code and words into a share of the point's marks.
//!
//! [`Reader`] has one method for each protocol. An exported checker runs behind
//! `formats/export/adapter.cpp`, which must read it in the same way.

use anyhow::{Context, Result};

use super::testlib::TestlibRun;
use crate::judging::Cause;
use crate::judging::compare::Assessment;
use crate::problem::CheckerSource;
use crate::problem::judges::Rounding;
use crate::text::one_line;

pub struct Reader<'a> {
    pub checker: &'a CheckerSource,
    /// The full score that a Lemon checker was told.
    pub full_score: u64,
    /// What the point is worth.
    pub marks: f64,
}

impl Reader<'_> {
    pub fn testlib(&self, exit_code: i32, messages: &str, printed: &str) -> Result<Assessment> {
        // A point that is worth nothing can still be right or wrong.
        let full_marks = if self.marks > 0.0 { self.marks } else { 1.0 };
        let points_unit = self.checker.points;
        let run = TestlibRun { exit_code, messages, printed, full_marks, points_unit };
        let (marks, words) = run.verdict(self.checker.rules().testlib_reading)?;
        Ok(self.assessment(marks / full_marks, marks, words))
    }

    /// Reads a Lemon checker, which writes a score out of `full_score` to a file.
    pub fn lemon(&self, written: &str, message: &str) -> Result<Assessment> {
        let mut figure = written.split_whitespace().next();
        if self.checker.rules().empty_score_is_zero {
            figure.get_or_insert("0");
        }
        let score = figure
            .and_then(|text| text.parse::<f64>().ok())
            .filter(|score| score.is_finite() && *score >= 0.0);
        let score = score.with_context(|| {
            message!("it wrote the score \"{}\"", "它写出的分数是“{}”", one_line(written))
        })?;
        let mut assessment = self.assessment(score / self.full_score as f64, score, message);
        if assessment.causes.is_empty() && assessment.share < 1.0 {
            assessment.causes.push(Cause::CheckerScore { score, full: self.full_score });
        }
        Ok(assessment)
    }

    /// A figure out of `full` that begins standard output, as under CMS and SYZOJ.
    pub fn printed(&self, printed: &str, full: f64, message: &str) -> Result<Assessment> {
        let figure = printed.split_whitespace().next().and_then(|word| word.parse::<f64>().ok());
        let share = figure
            .map(|figure| figure / full)
            .filter(|share| (0.0..=1.0).contains(share))
            .with_context(|| {
                message!(
                    "it gave \"{}\", and no score from 0 to {full}",
                    "给出的是“{}”，不是 0 至 {full} 的分数",
                    one_line(printed)
                )
            })?;
        // `translate:wrong` is a key that CMS would look up, and says nothing more than the score.
        let message = if message.starts_with("translate:") { "" } else { message };
        Ok(self.assessment(share, share * self.marks, message))
    }

    /// Reads a Kattis validator, which exits with 42 or 43. Its `score` is in the point's own marks.
    pub fn kattis(&self, exit_code: i32, score: Option<&str>, message: &str) -> Result<Assessment> {
        let scoring_code = if self.checker.rules().kattis_score_is_for_rejection { 43 } else { 42 };
        match (exit_code, score) {
            (_, Some(score)) if exit_code == scoring_code && self.marks > 0.0 => {
                let is_full = score
                    .trim()
                    .parse()
                    .is_ok_and(|marks: f64| marks > self.marks - 1e-4 && marks.is_finite());
                if is_full {
                    Ok(self.assessment(1.0, self.marks, message))
                } else {
                    self.printed(score, self.marks, message)
                }
            }
            (42, _) => Ok(self.assessment(1.0, self.marks, message)),
            (43, _) => Ok(self.assessment(0.0, 0.0, message)),
            _ => fail!(
                "it ended with exit code {exit_code}, and neither 42 nor 43",
                "返回值是 {exit_code}，既不是 42 也不是 43"
            ),
        }
    }

    /// Rounds a partial result as the judge that the checker was written for would.
    fn assessment(&self, share: f64, marks: f64, message: &str) -> Assessment {
        // This keeps a product such as 0.29 * 100 from being rounded down to 28.
        const SLACK: f64 = 1e-9;
        let share = match self.checker.rules().rounding {
            Rounding::DownBeforeVerdict if self.marks == 0.0 => 1.0,
            Rounding::DownBeforeVerdict => (marks + SLACK).trunc() / self.marks,
            Rounding::Exact => share,
            _ if share >= 1.0 || self.marks == 0.0 => share,
            Rounding::Down => (share * self.marks + SLACK).trunc() / self.marks,
            Rounding::DownFromPercent => {
                ((share * 100.0).round() * self.marks / 100.0).trunc() / self.marks
            }
        };
        let said = Some(one_line(message)).filter(|line| !line.is_empty()).map(Cause::CheckerSaid);
        // More than the full score counts as right, since old checkers always write 10.
        Assessment { causes: said.into_iter().collect(), ..Assessment::bare(share.min(1.0)) }
    }
}
