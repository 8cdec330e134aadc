//! Finding a task's samples.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::bare;
use super::task_list::TaskList;
use super::test_files::{Expected, Series, choose, data_files, group};
use super::words::{DATA, SAMPLES, has_only, words};
use crate::formats::Node;
use crate::notice::Subject;
use crate::problem::data::archive::UnzipBudget;
use crate::problem::{OwnLimits, Task, TestFiles};
use crate::text::decode_name;

/// The samples in the task's folder of samples.
pub fn sample_files(task: &Task) -> Result<Vec<TestFiles>> {
    // A task that was made of the samples beside a source has no other tests.
    if task.samples == task.data_folder() {
        return Ok(task.test_files());
    }
    let folder = Node::root(&task.samples, "", &UnzipBudget::default())?;
    let all = group(data_files(&folder.files()?), Some(&task.name));
    let shown = task.samples.display().to_string();
    let chosen = choose(&all, &task.name, Expected::Samples).context(shown.clone())?;
    if task.interactor.is_none() {
        chosen.ensure_answers().context(shown)?;
    }
    Ok(chosen.test_files())
}

/// A task made of the samples beside a source, for a pupil who has nothing else.
pub fn task_beside(source: &Path, given_limits: OwnLimits) -> Result<Option<TaskList>> {
    let Ok(folder) = source.with_file_name(".").canonicalize() else { return Ok(None) };
    let root = Node::root(&folder, "", &UnzipBudget::default())?;
    let name = decode_name(source.file_stem().unwrap_or_default());
    let mut all = own_series(paired_series(&root, &name)?, &name);
    if all.is_empty() {
        return Ok(None);
    }
    for series in &mut all {
        series.tests.retain(|test| test.is_paired());
    }
    let mut chosen = choose(&all, &name, Expected::Samples)?;
    chosen.rejected.clear();
    chosen.notices = vec![Subject::OnlySamples.about([&chosen.first_input().shown])];
    let mut list = TaskList { title: name.clone(), ..TaskList::default() };
    bare::add_task(&mut list, &name, &root, &chosen, &[], given_limits)?;
    list.tasks[0].samples = folder;
    Ok(Some(list))
}

/// The inputs of the samples beside a source. In a folder for stress testing the source is often called
/// `mine.cpp`, so if there is only one series, it counts whatever its name.
pub fn sample_inputs_beside(source: &Path) -> Result<Vec<PathBuf>> {
    let Ok(folder) = source.with_file_name(".").canonicalize() else { return Ok(Vec::new()) };
    let root = Node::root(&folder, "", &UnzipBudget::default())?;
    let name = decode_name(source.file_stem().unwrap_or_default());
    let mut all = paired_series(&root, &name)?;
    if all.len() > 1 {
        all = own_series(all, &name);
    }
    let tests = all.iter().flat_map(|series| &series.tests).filter(|test| test.is_paired());
    tests.map(|test| Ok(test.pair()?.input.path.clone())).collect()
}

fn paired_series<'a>(folder: &'a Node, name: &str) -> Result<Vec<Series<'a>>> {
    let files: Vec<&Node> = folder.children()?.iter().filter(|child| !child.is_folder).collect();
    let mut all = group(data_files(&files), Some(name));
    all.retain(|series| series.is_paired() && !is_the_programs_own_output(series));
    Ok(all)
}

/// A pupil's folder may hold anything, so only samples with the source's name count, or else those with
/// nobody's name.
fn own_series<'a>(mut all: Vec<Series<'a>>, name: &str) -> Vec<Series<'a>> {
    if all.iter().any(|series| has_name(series, name)) {
        all.retain(|series| has_name(series, name));
    } else {
        all.retain(|series| has_only(&series.pattern, &[SAMPLES, DATA]));
    }
    all
}

/// `sum.in` and `sum.out` are not a sample, because the program itself probably wrote `sum.out`.
fn is_the_programs_own_output(series: &Series<'_>) -> bool {
    !series.is_numbered() && series.files().any(|file| file.extension() == "out")
}

fn has_name(series: &Series<'_>, name: &str) -> bool {
    series.starts_with_task_name
        || words(&series.pattern).any(|word| word.eq_ignore_ascii_case(name))
}
