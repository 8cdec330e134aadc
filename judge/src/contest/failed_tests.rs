//! Keeping the tests that handouts offer. `judge report` has only the results, and not the data.

use std::collections::BTreeSet;
use std::fs;

use anyhow::Result;

use super::ranking::Ranking;
use super::run::ContestRun;
use super::shard::Shard;
use super::store::{Store, TESTS_FOLDER};
use crate::files::{children, remove_folder, write_whole};

/// Copies each entry's smallest failed test into the store, and removes those that nobody needs.
pub fn keep(run: &ContestRun, ranking: &Ranking, store: &Store, shard: Shard) -> Result<()> {
    let folder = store.folder.join(TESTS_FOLDER);
    if store.hides_data {
        return remove_folder(&folder);
    }
    let mut needed = BTreeSet::new();
    for entry in ranking.contestants.iter().flat_map(|contestant| &contestant.entries) {
        let Some(test) = &entry.failed_test else { continue };
        let task = run.tasks.iter().find(|task| task.planned.name == entry.task.name);
        let point =
            task.and_then(|task| task.tests.points.iter().find(|point| point.id == test.id));
        let Some(point) = point else { continue };
        let files = [(&test.input, Some(&point.input)), (&test.answer, point.answer.as_ref())];
        for (copy, original) in files {
            if let Some(original) = original
                && needed.insert(copy)
                && !copy.exists()
            {
                write_whole(copy, &original.read()?)?;
            }
        }
    }
    // Another shard in the same folder may need other tests.
    if shard.count == 1 && folder.is_dir() {
        for path in children(&folder)?.iter().filter(|path| !needed.contains(path)) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
