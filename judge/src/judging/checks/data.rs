//! Data that cannot be what the setter meant, whatever the programs do.

use anyhow::Result;

use super::BeforeJudging;
use crate::files::read_start;
use crate::judging::Judge;
use crate::judging::compare::is_blank;
use crate::notice::Subject;
use crate::problem::data::{DataFile, TestPoint, TestSet};

/// A repository that was downloaded as a zip has such a text in place of each large file.
const GIT_LFS_POINTER: &[u8] = b"version https://git-lfs.github.com/spec/";

pub struct ImplausibleData;

impl BeforeJudging for ImplausibleData {
    fn doubts(&self, judge: &Judge, tests: &TestSet) -> Result<Vec<Subject>> {
        let mut pointers = Vec::new();
        for point in &tests.points {
            if has_a_pointer(point)? {
                pointers.push(point.id);
            }
        }
        if !pointers.is_empty() {
            return Ok(vec![Subject::LfsPointers { points: pointers }]);
        }
        // A checker or an interactor need not look at the answers. And one point proves little.
        if judge.task.checker_and_interactor().next().is_some() || tests.points.len() < 2 {
            return Ok(Vec::new());
        }
        if holds_for_all(tests, |_, answer| is_blank(answer))? {
            return Ok(vec![Subject::EmptyAnswers]);
        }
        if holds_for_all(tests, |input, answer| input.trim_ascii() == answer.trim_ascii())? {
            return Ok(vec![Subject::AnswersEqualInputs]);
        }
        Ok(Vec::new())
    }
}

fn has_a_pointer(point: &TestPoint) -> Result<bool> {
    for file in point.answer.iter().chain([&point.input]) {
        if read_start(&file.path, GIT_LFS_POINTER.len() as u64)? == GIT_LFS_POINTER {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether `holds` is true of each input and its answer.
fn holds_for_all(tests: &TestSet, holds: fn(&[u8], &[u8]) -> bool) -> Result<bool> {
    // For good data, `holds` is already false of the files' starts. So large files are seldom read whole.
    for read in [DataFile::start, DataFile::read] {
        for point in &tests.points {
            let answer = point.answer.as_ref().map(read).transpose()?;
            if !holds(&read(&point.input)?, &answer.unwrap_or_default()) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
