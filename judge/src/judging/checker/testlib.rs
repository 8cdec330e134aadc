//! Reading what a testlib checker says: `ok …`, `wrong answer …` or `points 0.5 …`.
//!
//! Judges disagree on any output that is less plain than those, so each [`TestlibReading`] has a function
//! here. `formats/export/adapter.cpp` has the same functions in C++, for exported checkers.

use anyhow::{Result, bail};

use crate::problem::PointsUnit;
use crate::problem::judges::TestlibReading;
use crate::text::one_line;

const WRONG: [&str; 3] = ["wrong answer", "wrong output format", "unexpected eof"];
const PARTLY: &str = "partially correct (";
const POINTS: &str = "points ";
const FAIL_CODE: i32 = 3;

/// One finished run of a testlib checker.
pub struct TestlibRun<'a> {
    pub exit_code: i32,
    /// Its standard error, where testlib writes the verdict.
    pub messages: &'a str,
    /// Its standard output.
    pub printed: &'a str,
    /// What full marks count as. It is above 0, even for a point that is worth nothing.
    pub full_marks: f64,
    pub points_unit: PointsUnit,
}

/// The marks that a checker gave, and the words that gave them.
type Verdict<'a> = (f64, &'a str);

impl<'a> TestlibRun<'a> {
    /// The error is the checker's own failure.
    pub fn verdict(&self, reading: TestlibReading) -> Result<Verdict<'a>> {
        // Hydro and UOJ give 0 for `FAIL`. But the fault is the setter's, so it must not become a mark.
        if let Some(at) = self.messages.find("FAIL")
            && (at == 0 || self.exit_code == FAIL_CODE)
        {
            bail!("{}", one_line(&self.messages[at..]));
        }
        match reading {
            TestlibReading::Lenient { partly_out_of } => self.worst_verdict(partly_out_of),
            TestlibReading::Hydro => Ok((self.marks_on_hydro()?, self.messages)),
            TestlibReading::Uoj => Ok((self.marks_on_uoj()?, self.messages)),
        }
    }

    /// The exit codes differ between builds of testlib, so the words decide where there are any. A checker
    /// may echo the output, so of several verdicts the worst counts.
    fn worst_verdict(&self, partly_out_of: f64) -> Result<Verdict<'a>> {
        let exit_code = self.exit_code;
        let verdicts = self.all_verdicts(partly_out_of);
        let valid = verdicts.iter().filter(|(marks, _)| (0.0..=self.full_marks).contains(marks));
        let worst = valid.min_by(|one, other| one.0.total_cmp(&other.0));
        let (marks, words) = match (worst, verdicts.first(), exit_code) {
            (Some(&worst), ..) => worst,
            (None, Some((_, words)), _) => fail!(
                "\"{}\" is not a share from nothing to full marks; if it counts otherwise, set the checker's `points` to \"percent\" or \"marks\"",
                "“{}”不是 0 到满分之间的比例；如果它另有单位，请把校验器的 `points` 设为 \"percent\" 或 \"marks\"",
                one_line(words)
            ),
            (None, None, 0) => (self.full_marks, self.messages),
            (None, None, 1 | 2) => (0.0, self.messages),
            _ => return self.without_a_verdict(),
        };
        require!(
            exit_code == 0 || marks == 0.0 || !is_ok(words),
            "it said \"{}\", but ended with exit code {exit_code}",
            "它输出了“{}”，但返回值是 {exit_code}",
            one_line(words)
        );
        Ok((marks, words))
    }

    fn without_a_verdict<T>(&self) -> Result<T> {
        let (exit_code, said) = (self.exit_code, one_line(self.messages));
        fail!(
            "it ended with exit code {exit_code} and no verdict of testlib's: \"{said}\"",
            "返回值是 {exit_code}，而且没有给出 testlib 的判定：“{said}”"
        )
    }

    /// Every verdict that starts a line, or if there is none, every verdict anywhere.
    fn all_verdicts(&self, partly_out_of: f64) -> Vec<Verdict<'a>> {
        let line_starts = self.messages.match_indices('\n').map(|(at, _)| at + 1).chain([0]);
        let mut verdicts: Vec<Verdict<'a>> = line_starts
            .filter_map(|at| self.verdict_at_start(&self.messages[at..], partly_out_of))
            .collect();
        if !verdicts.is_empty() {
            return verdicts;
        }
        // Debug output may have left its line open, as in `n = 5wrong answer …`.
        let mut phrases = [&WRONG[..], &[PARTLY]].concat();
        if self.exit_code != 0 {
            phrases.push(POINTS);
        }
        for phrase in phrases {
            for text in [self.messages, self.printed] {
                if let Some(at) = text.find(phrase) {
                    verdicts.extend(self.verdict_at_start(&text[at..], partly_out_of));
                }
            }
        }
        verdicts
    }

    fn verdict_at_start(&self, text: &'a str, partly_out_of: f64) -> Option<Verdict<'a>> {
        let full = self.full_marks;
        let marks = if is_ok(text) {
            full
        } else if WRONG.iter().any(|start| text.starts_with(start)) {
            0.0
        } else if let Some(rest) = text.strip_prefix(PARTLY) {
            figure_at_start(rest)? / partly_out_of * full
        } else {
            match (figure_at_start(text.strip_prefix(POINTS)?)?, self.points_unit) {
                (share, PointsUnit::Share) => share * full,
                (percent, PointsUnit::Percent) => percent / 100.0 * full,
                // A third of the marks is printed with only a few digits.
                (marks, PointsUnit::Marks) if (marks - full).abs() < 1e-4 => full,
                (marks, PointsUnit::Marks) => marks,
            }
        };
        Some((marks, text))
    }

    /// Hydro reads only the start of the message, and ignores the exit code. A figure above 1 is a
    /// percentage. `score(N)` at the start of a line of the explanation sets the marks outright.
    fn marks_on_hydro(&self) -> Result<f64> {
        let said = self.messages;
        if self.exit_code != 0 && said.trim().is_empty() {
            return self.without_a_verdict();
        }
        let (marks, explanation) = if is_ok(said) {
            (self.full_marks, said)
        } else if let Some(rest) = said.strip_prefix(PARTLY) {
            let (figure, explanation) = rest.split_once(')').unwrap_or((rest, ""));
            (self.hydro_marks_for(figure), explanation)
        } else if let Some(rest) = said.strip_prefix(POINTS) {
            let (figure, explanation) = rest.split_once(' ').unwrap_or((rest, ""));
            let marks = self.hydro_marks_for(figure);
            // Hydro takes the figure out of the message only when it means full marks.
            (marks, if marks == self.full_marks { explanation } else { said })
        } else {
            let explanation = WRONG[..2].iter().find_map(|start| said.strip_prefix(start));
            (0.0, explanation.unwrap_or(said))
        };
        Ok(hydro_score_in(explanation).unwrap_or(marks))
    }

    fn hydro_marks_for(&self, figure: &str) -> f64 {
        let figure =
            figure.trim().parse().ok().filter(|figure: &f64| figure.is_finite()).unwrap_or(0.0);
        let share = if figure > 1.0 { figure / 100.0 } else { figure };
        // There is no slack here, because Hydro has none: 0.29 of 100 marks is 28.
        if share == 1.0 { self.full_marks } else { (self.full_marks * share).floor().max(0.0) }
    }

    /// UOJ reads only the first word, and ignores the exit code. Any word but `ok` and `points` is 0.
    fn marks_on_uoj(&self) -> Result<f64> {
        let mut words = self.messages.split_whitespace();
        match words.next() {
            Some("ok") => Ok(self.full_marks),
            Some("points") => match words.next().and_then(figure_at_start) {
                Some(share) if share.is_finite() => Ok(share.max(0.0) * self.full_marks),
                _ => self.without_a_verdict(),
            },
            Some(_) => Ok(0.0),
            None => self.without_a_verdict(),
        }
    }
}

fn is_ok(text: &str) -> bool {
    text.strip_prefix("ok")
        .is_some_and(|rest| !rest.starts_with(|sign: char| sign.is_ascii_alphanumeric()))
}

fn figure_at_start(text: &str) -> Option<f64> {
    text.split([' ', ')', '\r', '\n']).next()?.parse().ok()
}

/// The marks that a run of orders such as `status(2) score(40)` sets. Only the first such line counts.
fn hydro_score_in(explanation: &str) -> Option<f64> {
    let mut rest = explanation.lines().find(|line| hydro_order(line).is_some())?;
    let mut score = None;
    while let Some((name, number, after)) = hydro_order(rest) {
        if name == "score" {
            score = Some(number);
        }
        rest = after;
    }
    score
}

/// Splits `score(40) well done` into `score`, 40 and the rest.
fn hydro_order(text: &str) -> Option<(&str, f64, &str)> {
    let (name, rest) = text.trim_start().split_once('(')?;
    let (digits, after) = rest.split_once(')')?;
    if !["score", "status"].contains(&name) || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    Some((name, digits.parse().ok()?, after))
}
