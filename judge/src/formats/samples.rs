//! A task's samples.

use anyhow::{Context, Result};

use super::inventory::Item;
use super::test_files::series;
use super::test_files::survey::{Expected, survey};
use crate::problem::Task;
use crate::problem::data::TestSet;

/// They weigh equally.
pub fn samples(task: &Task) -> Result<TestSet> {
    TestSet::samples(task, || {
        let folder = Item::root(&task.samples, "", &Default::default())?;
        let all = series::group(series::named(&folder.files()?), &task.name);
        let found = survey(&all, &task.name, Expected::Samples).and_then(|it| it.suited_to(task));
        Ok(found.with_context(|| task.samples.display().to_string())?.tests())
    })
}
