//! A task's samples.

use std::path::Path;

use anyhow::{Context, Result};

use super::bare;
use super::listing::Node;
use super::site::Hints;
use super::task_list::TaskList;
use super::test_files::series::{self, Series, Test};
use super::test_files::survey::{Expected, survey};
use super::test_files::vocabulary::{PLACES, SAMPLES, has_only, words};
use crate::notice::Subject;
use crate::problem::Task;
use crate::problem::data::TestSet;
use crate::text::decode_name;

/// They weigh equally.
pub fn samples(task: &Task) -> Result<TestSet> {
    if task.samples == task.data_folder() {
        return TestSet::of(task);
    }
    TestSet::samples(task, || {
        let folder = Node::root(&task.samples, "", &Default::default())?;
        let all = series::group(series::named(&folder.files()?), &task.name);
        let found = survey(&all, &task.name, Expected::Samples).and_then(|it| it.suited_to(task));
        Ok(found.with_context(|| task.samples.display().to_string())?.tests())
    })
}

/// A task of the samples in a source's own folder, which may hold anything else too: those with
/// its name, or else those with nobody's.
pub fn beside(source: &Path, hints: &Hints<'_>) -> Result<Option<TaskList>> {
    let Ok(folder) = source.with_file_name(".").canonicalize() else { return Ok(None) };
    let (root, name) =
        (hints.root(&folder, "")?, decode_name(source.file_stem().unwrap_or_default()));
    let files: Vec<&Node> = root.children()?.iter().filter(|it| !it.is_folder).collect();
    let mut all = series::group(series::named(&files), &name);
    // `sum.out` is what the program itself last wrote.
    all.retain(|it| {
        it.is_paired() && (it.is_numbered() || it.files().all(|file| file.extension() != "out"))
    });
    let is_own = |it: &Series<'_>| {
        it.bears_task_name || words(&it.pattern).any(|word| word.eq_ignore_ascii_case(&name))
    };
    let has_own = all.iter().any(is_own);
    all.retain(|it| if has_own { is_own(it) } else { has_only(&it.pattern, &[SAMPLES, PLACES]) });
    all.iter_mut().for_each(|it| it.tests.retain(Test::is_paired));
    if all.is_empty() {
        return Ok(None);
    }
    let found = survey(&all, &name, Expected::Samples)?;
    let task = Task { samples: folder, ..bare::task_of(&name, &root, &found, hints)? };
    let only_samples = Subject::OnlySamples.about([&found.first().shown]);
    let notices = [bare::assumptions(&task, &found), only_samples].map(|it| it.of(&name)).into();
    Ok(Some(TaskList { tasks: vec![task], notices, ..TaskList::titled(&name) }))
}
