//! Looking for evidence that a task is not judged as its setter meant.
//!
//! Each check is one small type. A [`BeforeJudging`] check looks at the data and the checker. An
//! [`AfterJudging`] check looks at everybody's [`Results`]. Both return doubts. To add a check,
//! implement one of the traits and list the type in the function of the same name below.

mod agreement;
mod checker;
mod data;
mod limits;
mod reals;

use anyhow::Result;
pub use checker::rejection_of_answer;

use super::{Cause, Judge, Scorecard};
use crate::notice::{Notice, Subject};
use crate::problem::data::TestSet;
use crate::problem::{Assumed, Limits};

trait BeforeJudging {
    /// An error means that the marks would surely be wrong.
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>>;
}

trait AfterJudging {
    fn doubts(&self, results: &Results<'_>) -> Vec<Subject>;
}

/// All that was judged on one task.
pub struct Results<'a> {
    pub task: &'a str,
    pub limits: Limits,
    pub assumed: Assumed,
    pub cards: Vec<&'a Scorecard>,
}

/// Fails if the task cannot be judged at all, as when its checker does not compile.
pub(super) fn before_judging(judge: &Judge, tests: &TestSet) -> Result<Vec<Notice>> {
    judge.check(tests)?;
    let checks: [&dyn BeforeJudging; 3] =
        [&data::ImplausibleData, &checker::TakesAnything, &checker::RejectsAnswers];
    let doubts =
        checks.iter().map(|check| check.doubts(judge, tests)).collect::<Result<Vec<_>>>()?;
    let doubts = doubts.into_iter().flatten().map(|doubt| doubt.of(&judge.task.name));
    Ok(judge.notices.iter().cloned().chain(doubts).collect())
}

pub fn after_judging(results: &Results<'_>) -> Vec<Notice> {
    let checks: [&dyn AfterJudging; 4] = [
        &reals::NearReals,
        &agreement::AgreeingOutputs,
        &agreement::NobodyPasses,
        &limits::NearAssumedLimits,
    ];
    checks
        .iter()
        .flat_map(|check| check.doubts(results))
        .map(|doubt| doubt.of(results.task))
        .collect()
}

impl Results<'_> {
    /// The causes of every run, each with its point.
    fn causes(&self) -> impl Iterator<Item = (u32, &Cause)> {
        let points = self.cards.iter().flat_map(|card| &card.points);
        points.flat_map(|point| point.outcome.causes.iter().map(|cause| (point.id, cause)))
    }

    /// How many entries pass a point.
    fn passes(&self, point: u32) -> usize {
        let outcomes = self.cards.iter().filter_map(|card| card.point(&point));
        outcomes.filter(|point| point.outcome.credit() == 1.0).count()
    }
}
