//! Running the task's validator on the task's own data.

use anyhow::Result;
use rayon::prelude::*;

use crate::judging::tools::Validator;
use crate::message::Message;
use crate::problem::data::{TestPoint, TestSet};

/// The points that the validator rejects, each with its reason.
pub fn invalid_points(validator: &Validator<'_>, tests: &TestSet) -> Result<Vec<(u32, Message)>> {
    let objections = tests.points.par_iter().map(|TestPoint { id, input, .. }| {
        Ok(validator.objection_to_point(&input.read()?, *id)?.map(|said| (*id, said)))
    });
    objections.filter_map(Result::transpose).collect()
}
