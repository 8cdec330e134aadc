//! Our own problem folders.

mod layout;
pub mod write;

use anyhow::Result;

use super::reading::{Described, ListedTask, Reading, SettingsFile, TaskName};
use crate::problem::{Origin, ProblemFile};

pub fn read(settings: SettingsFile<'_>) -> Result<Reading<'_>> {
    let folder = &settings.folder.path;
    let file = ProblemFile::read(&settings.file.path, folder)?;
    let description = file.description()?;
    let name = description.name.clone();
    let title = description.title.clone().unwrap_or_else(|| name.clone());
    let described = Ok(Described::new(description, Origin::of_problem_file(file)));
    let task = ListedTask { name: TaskName::Stated(name), described, own_paths: Vec::new() };
    let setter_folders = vec![folder.clone()];
    Ok(Reading { title, tasks: vec![task], setter_folders, ..Reading::default() })
}
