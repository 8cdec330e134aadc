//! Turning a checker's exit code and words into a share of the point's marks.
//!
//! [`Reader`] has one method for each protocol. An exported checker runs behind
//! `formats/export/adapter.cpp`, which must read it in the same way.

use anyhow::{Context, Result, bail};

use crate::judging::Cause;
use crate::judging::compare::Assessment;
use crate::problem::{CheckerSource, PointsUnit, WrittenFor};
use crate::text::excerpt;

const SHOWN_CHARACTERS: usize = 200;
const WRONG: [&str; 3] = ["wrong answer", "wrong output format", "unexpected eof"];
const PARTLY: &str = "partially correct (";
const POINTS: &str = "points ";
const FAIL_CODE: i32 = 3;

pub struct Reader<'a> {
    pub checker: &'a CheckerSource,
    /// The full score that a Lemon checker was told.
    pub full_score: u64,
    /// What the point is worth.
    pub marks: f64,
}

impl Reader<'_> {
    /// Reads a testlib checker, which says `ok …`, `wrong answer …` or `points 0.5 …`.
    ///
    /// The exit codes differ between builds of testlib, so the words decide where there are any.
    pub fn testlib(&self, exit_code: i32, messages: &str, printed: &str) -> Result<Assessment> {
        let failure = messages.find("FAIL").filter(|&at| at == 0 || exit_code == FAIL_CODE);
        if let Some(at) = failure {
            bail!("{}", one_line(&messages[at..]));
        }
        let verdicts = self.verdicts_in(exit_code, messages, printed);
        // A checker may echo the output, so of several verdicts the worst counts.
        let is_share = |marks: f64| (0.0..=self.scale()).contains(&marks);
        let valid = verdicts.iter().filter(|(marks, _)| is_share(*marks));
        let (marks, words) = match (
            valid.min_by(|a, b| a.0.total_cmp(&b.0)),
            verdicts.first(),
            exit_code,
        ) {
            (Some(&worst), ..) => worst,
            (None, Some((_, words)), _) => fail!(
                "\"{}\" is not a share from nothing to full marks; if it counts otherwise, set the checker's `points` to \"percent\" or \"marks\"",
                "“{}”不是 0 到满分之间的比例；如果它另有单位，请把校验器的 `points` 设为 \"percent\" 或 \"marks\"",
                one_line(words)
            ),
            (None, None, 0) => (self.scale(), messages),
            (None, None, 1 | 2) => (0.0, messages),
            _ => fail!(
                "it ended with exit code {exit_code} and no verdict of testlib's: \"{}\"",
                "返回值是 {exit_code}，而且没有给出 testlib 的判定：“{}”",
                one_line(messages)
            ),
        };
        require!(
            exit_code == 0 || marks == 0.0 || !is_ok(words),
            "it said \"{}\", but ended with exit code {exit_code}",
            "它输出了“{}”，但返回值是 {exit_code}",
            one_line(words)
        );
        Ok(self.assessment(marks / self.scale(), marks, words))
    }

    /// What full marks count as here. A point that is worth nothing can still be right or wrong.
    fn scale(&self) -> f64 {
        if self.marks > 0.0 { self.marks } else { 1.0 }
    }

    /// Every verdict of testlib's in the checker's output, with the marks that it gives.
    fn verdicts_in<'a>(
        &self,
        exit_code: i32,
        messages: &'a str,
        printed: &'a str,
    ) -> Vec<(f64, &'a str)> {
        let line_starts = messages.match_indices('\n').map(|(at, _)| at + 1).chain([0]);
        let mut verdicts: Vec<_> =
            line_starts.filter_map(|at| self.verdict(&messages[at..])).collect();
        if !verdicts.is_empty() {
            return verdicts;
        }
        // Debug output may have left its line open, as in `n = 5wrong answer …`.
        let mut phrases = [&WRONG[..], &[PARTLY]].concat();
        if exit_code != 0 {
            phrases.push(POINTS);
        }
        for phrase in phrases {
            for text in [messages, printed] {
                verdicts.extend(text.find(phrase).and_then(|at| self.verdict(&text[at..])));
            }
        }
        verdicts
    }

    /// The marks that the start of `text` gives, and that text.
    fn verdict<'a>(&self, text: &'a str) -> Option<(f64, &'a str)> {
        let figure = |rest: &str| rest.split([' ', ')', '\r', '\n']).next()?.parse::<f64>().ok();
        let marks = match text {
            _ if is_ok(text) => self.scale(),
            _ if WRONG.iter().any(|start| text.starts_with(start)) => 0.0,
            _ if let Some(rest) = text.strip_prefix(PARTLY) => match figure(rest)? {
                100.0 => self.scale(),
                percent => percent * self.scale() / 100.0,
            },
            _ => match (figure(text.strip_prefix(POINTS)?)?, self.checker.points) {
                (share, PointsUnit::Share) => share * self.scale(),
                (percent, PointsUnit::Percent) => percent / 100.0 * self.scale(),
                // A third of the marks is printed with only a few digits.
                (marks, PointsUnit::Marks) if (marks - self.marks).abs() < 1e-4 => self.scale(),
                (marks, PointsUnit::Marks) => marks,
            },
        };
        Some((marks, text))
    }

    /// Reads a Lemon checker, which writes a score out of `full_score` to a file.
    pub fn lemon(&self, written: &str, message: &str) -> Result<Assessment> {
        let is_lemon_limes = self.checker.written_for == WrittenFor::LemonLime;
        let figure = written.split_whitespace().next().or(is_lemon_limes.then_some("0"));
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
        match (exit_code, score) {
            (42, Some(score)) if self.marks > 0.0 => {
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
        let share = match self.checker.written_for {
            // In LemonLime, no score falls short of a full score of 0.
            WrittenFor::LemonLime if self.marks == 0.0 => 1.0,
            // The slack is for products such as 0.29 * 100.
            WrittenFor::LemonLime => (marks + 1e-9).trunc() / self.marks,
            WrittenFor::Hydro | WrittenFor::Uoj if share >= 1.0 || self.marks == 0.0 => share,
            WrittenFor::Hydro => (share * self.marks + 1e-9).trunc() / self.marks,
            WrittenFor::Uoj => ((share * 100.0).round() * self.marks / 100.0).trunc() / self.marks,
            _ => share,
        };
        let said = Some(one_line(message)).filter(|line| !line.is_empty()).map(Cause::CheckerSaid);
        // More than the full score counts as right, since old checkers always write 10.
        Assessment { causes: said.into_iter().collect(), ..Assessment::bare(share.min(1.0)) }
    }
}

fn is_ok(text: &str) -> bool {
    text.strip_prefix("ok")
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_alphanumeric()))
}

fn one_line(message: &str) -> String {
    let words: Vec<&str> = message.split_whitespace().take(SHOWN_CHARACTERS).collect();
    excerpt(words.join(" ").as_bytes(), SHOWN_CHARACTERS)
}
