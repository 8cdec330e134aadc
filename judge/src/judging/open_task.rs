//! A task that is ready to judge on. Every command of both programs makes one in the same way.

use anyhow::Result;

use super::Judge;
use super::checks;
use crate::notice::Notice;
use crate::problem::TestFiles;
use crate::problem::data::TestSet;

/// Which of a task's tests to use. By default, all its own.
#[derive(Default)]
pub struct TestChoice<'a> {
    /// These samples instead.
    pub samples: Option<Vec<TestFiles>>,
    /// Only the points of a list such as `1-4,9`.
    pub points: Option<&'a str>,
}

/// A task's points, each with its own limits, after the task has passed its checks.
pub struct CheckedTests {
    pub tests: TestSet,
    /// What the checks found that does not stop the judging.
    pub notices: Vec<Notice>,
}

impl Judge {
    /// Finds the task's data, builds its checker, interactor and grader, and tries them.
    /// An error means that any marks would be wrong.
    pub(crate) fn open_tests(&self, choice: TestChoice<'_>) -> Result<CheckedTests> {
        let mut tests = match choice.samples {
            Some(files) => TestSet::samples(&self.task, files)?,
            None => TestSet::of(&self.task)?,
        };
        if let Some(list) = choice.points {
            tests.select(list)?;
        }
        let notices = checks::before_judging(self, &tests)?;
        Ok(CheckedTests { tests, notices })
    }
}
