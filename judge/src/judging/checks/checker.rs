//! What a checker makes of outputs whose worth is known.

use anyhow::Result;

use super::BeforeJudging;
use crate::judging::case::Case;
use crate::judging::checker::CheckerFailure;
use crate::judging::compare::{Assessment, is_blank};
use crate::judging::{Cause, Judge};
use crate::notice::Subject;
use crate::problem::data::{TestPoint, TestSet};
use crate::problem::{Comparison, WrittenFor};

const NONSENSE: &[u8] = b"-731902846 nonsense 0.5 ?\n";

/// One that gives full marks to everything is broken, or speaks another convention.
pub struct TakesAnything;

impl BeforeJudging for TakesAnything {
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>> {
        let takes_all = |output: Option<&[u8]>| -> Result<bool> {
            for point in telling_points(judge, tests) {
                let answer = point.read_answer()?;
                if assess(judge, point, output.unwrap_or(&answer), &answer)?.share < 1.0 {
                    return Ok(false);
                }
            }
            Ok(telling_points(judge, tests).next().is_some())
        };
        if !takes_all(Some(b""))? {
            return Ok(Vec::new());
        }
        require!(
            !takes_all(Some(NONSENSE))? || !takes_all(None)?,
            "its checker gives full marks to any output, even to none; mend it, or give its right `protocol` in problem.toml",
            "校验器给任何输出都打满分，空输出也不例外；请修正它，或在 problem.toml 中写明正确的 `protocol`"
        );
        let mut answers = telling_points(judge, tests).map(|point| point.read_answer());
        let wants_output = answers.any(|answer| answer.is_ok_and(|it| !is_blank(&it)));
        Ok(wants_output.then_some(Subject::AcceptsEmptyOutput).into_iter().collect())
    }
}

/// Only a doubt, since some answer files are mere hints for the checker.
pub struct RejectsAnswers;

impl BeforeJudging for RejectsAnswers {
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>> {
        let (mut points, mut said) = (Vec::new(), None);
        for point in telling_points(judge, tests) {
            let answer = point.read_answer()?;
            if is_blank(&answer) {
                continue;
            }
            let Assessment { share, causes, .. } = assess(judge, point, &answer, &answer)?;
            if share < 1.0 {
                points.push(point.id);
                said = said.or(causes.into_iter().find_map(|cause| match cause {
                    Cause::CheckerSaid(words) => Some(words.into()),
                    Cause::CheckerFailed(words) => Some(words),
                    _ => None,
                }));
            }
        }
        let doubt = |points| Subject::RejectsAnswers { points, said: said.unwrap_or_default() };
        Ok((!points.is_empty()).then(|| doubt(points)).into_iter().collect())
    }
}

/// None without a checker, or where it reads an interactor's file. LemonLime's cannot fail a point that is worth nothing.
fn telling_points<'a>(judge: &'a Judge, tests: &'a TestSet) -> impl Iterator<Item = &'a TestPoint> {
    tests.points.iter().filter(|point| match &judge.task.comparison {
        _ if judge.rules.interactive => false,
        Comparison::Checker(it) => {
            it.written_for != WrittenFor::LemonLime || point.marks_at_stake > 0.0
        }
        Comparison::BuiltIn(_) => false,
    })
}

/// The checker's own failure is a rejection here.
fn assess(judge: &Judge, point: &TestPoint, output: &[u8], answer: &[u8]) -> Result<Assessment> {
    judge.assess(Case::Point(point), output, answer).or_else(|error| {
        let CheckerFailure { how, .. } = error.downcast()?;
        Ok(Assessment::wrong(Cause::CheckerFailed(how)))
    })
}
