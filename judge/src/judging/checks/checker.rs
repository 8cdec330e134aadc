//! Trying a task's checker on outputs whose worth is known: nothing, nonsense, and the answer.

use anyhow::Result;

use super::BeforeJudging;
use crate::judging::checker::CheckerFailure;
use crate::judging::compare::{Assessment, is_blank};
use crate::judging::run_input::RunInput;
use crate::judging::{Cause, Judge};
use crate::message::Message;
use crate::notice::Subject;
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::judges::Rounding;

const NONSENSE: &[u8] = b"-731902846 nonsense 0.5 ?\n";

/// A checker that gives full marks to everything is broken, or follows another protocol.
pub struct TakesAnything;

impl BeforeJudging for TakesAnything {
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>> {
        if !accepts_everywhere(judge, tests, Some(b""))? {
            return Ok(Vec::new());
        }
        require!(
            !accepts_everywhere(judge, tests, Some(NONSENSE))?
                || !accepts_everywhere(judge, tests, None)?,
            "its checker gives full marks to any output, even to none; correct it, or give its right `protocol` in problem.toml",
            "校验器给任何输出都打满分，空输出也不例外；请修正它，或在 problem.toml 中写明正确的 `protocol`"
        );
        for point in telling_points(judge, tests) {
            if !is_blank(&point.read_answer()?) {
                return Ok(vec![Subject::AcceptsEmptyOutput]);
            }
        }
        Ok(Vec::new())
    }
}

/// Whether the checker gives full marks to `output` on every point. `None` stands for each point's
/// own answer.
fn accepts_everywhere(judge: &Judge, tests: &TestSet, output: Option<&[u8]>) -> Result<bool> {
    let points = telling_points(judge, tests);
    for point in &points {
        let answer = point.read_answer()?;
        if assess(judge, RunInput::Point(point), output.unwrap_or(&answer), &answer)?.share < 1.0 {
            return Ok(false);
        }
    }
    Ok(!points.is_empty())
}

/// A checker that rejects the task's own answer. This is only a doubt, because some answer files
/// are mere hints for the checker.
pub struct RejectsAnswers;

impl BeforeJudging for RejectsAnswers {
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>> {
        let (mut points, mut said) = (Vec::new(), Message::default());
        for point in telling_points(judge, tests) {
            let answer = point.read_answer()?;
            if let Some(words) = rejection_of_answer(judge, RunInput::Point(point), &answer)? {
                points.push(point.id);
                if said.is_empty() {
                    said = words;
                }
            }
        }
        if points.is_empty() {
            return Ok(Vec::new());
        }
        Ok(vec![Subject::RejectsAnswers { points, said }])
    }
}

/// If the checker does not give full marks to the answer itself: what it said, which may be nothing.
pub fn rejection_of_answer(
    judge: &Judge,
    case: RunInput<'_>,
    answer: &[u8],
) -> Result<Option<Message>> {
    if is_blank(answer) {
        return Ok(None);
    }
    let Assessment { share, causes, .. } = assess(judge, case, answer, answer)?;
    if share >= 1.0 {
        return Ok(None);
    }
    let said = causes.into_iter().find_map(|cause| match cause {
        Cause::CheckerSaid(words) => Some(words.into()),
        Cause::CheckerFailed(words) => Some(words),
        _ => None,
    });
    Ok(Some(said.unwrap_or_default()))
}

/// The points on which the checker can be tried.
fn telling_points<'a>(judge: &Judge, tests: &'a TestSet) -> Vec<&'a TestPoint> {
    let Some(checker) = judge.task.checker() else { return Vec::new() };
    // With an interactor, the checker reads the interactor's file, which is not the answer.
    if judge.rules.interactive {
        return Vec::new();
    }
    // Under LemonLime's rules, a point that is worth nothing cannot be failed.
    let can_fail = |point: &&TestPoint| {
        checker.rules().rounding != Rounding::DownBeforeVerdict || point.marks_at_stake > 0.0
    };
    tests.points.iter().filter(can_fail).collect()
}

/// The checker's own failure is a rejection here.
fn assess(judge: &Judge, case: RunInput<'_>, output: &[u8], answer: &[u8]) -> Result<Assessment> {
    judge.assess(case, output, answer).or_else(|error| {
        let CheckerFailure { how, .. } = error.downcast()?;
        Ok(Assessment::wrong(Cause::CheckerFailed(how)))
    })
}
