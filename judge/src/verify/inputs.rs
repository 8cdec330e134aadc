//! Running the task's validator on the task's own data.

use anyhow::Result;
use rayon::prelude::*;

use crate::judging::Judge;
use crate::judging::tools::Validator;
use crate::message::Message;
use crate::problem::data::{TestPoint, TestSet};

/// The points that the validator rejects, each with its reason. `None` if the task has no validator.
pub fn invalid_points(judge: &Judge, tests: &TestSet) -> Result<Option<Vec<(u32, Message)>>> {
    let Some(validator) = Validator::of_task(judge)? else { return Ok(None) };
    let objection = |TestPoint { id, input, .. }: &TestPoint| {
        Ok(validator.objection_to_point(&input.read()?, *id)?.map(|said| (*id, said)))
    };
    tests
        .points
        .par_iter()
        .map(objection)
        .filter_map(Result::transpose)
        .collect::<Result<_>>()
        .map(Some)
}
