//! What pupils are given for a task: its statement, its samples and its other files.
//!
//! A problem file names its statement. Other judges keep these things in places of their own.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::samples::sample_files;
use crate::files::{children, find_within, real_paths};
use crate::message::Lang;
use crate::problem::{Task, TestFiles};

/// Where tuack, Hydro and Kattis keep the files that contestants may download.
const DOWNLOAD_FOLDERS: [&str; 3] = ["down", "additional_file", "attachments"];

pub struct Statement {
    pub path: PathBuf,
    /// Whether it has tuack's `{{ .. }}` in it.
    pub is_tuack_template: bool,
}

/// The statement in this language, or else in any other.
pub fn statement(task: &Task, lang: Lang) -> Option<Statement> {
    let (own, tuacks) = match lang {
        Lang::En => (["en", "zh"], ["en", "zh-cn"]),
        Lang::Zh => (["zh", "en"], ["zh-cn", "en"]),
    };
    let named = &task.materials.statements;
    let in_order = own.iter().filter_map(|code| named.get(*code)).chain(named.values());
    let mut candidates: Vec<PathBuf> = in_order.cloned().collect();
    for (code, tuacks) in own.iter().zip(tuacks) {
        let names = [
            format!("statement/{tuacks}.md"),
            format!("problem_{code}.md"),
            format!("statement.{code}.md"),
        ];
        candidates.extend(names.iter().filter_map(|name| within(task, name)));
    }
    let plain = ["problem.md", "statement.md", &format!("{}.md", task.name)];
    candidates.extend(plain.iter().filter_map(|name| within(task, name)));
    let path = candidates.into_iter().next()?;
    let is_tuack_template = path.parent().is_some_and(|folder| folder.ends_with("statement"));
    Some(Statement { path, is_tuack_template })
}

/// A file or a folder of the task. A link that leads out of the task is not followed.
pub fn within(task: &Task, name: &str) -> Option<PathBuf> {
    let folder = task.folder().canonicalize().ok()?;
    find_within(&folder, &folder, name).ok()
}

pub fn download_folders(task: &Task) -> Vec<PathBuf> {
    let found = DOWNLOAD_FOLDERS.iter().filter_map(|name| within(task, name));
    found.filter(|folder| folder.is_dir()).collect()
}

pub struct Downloads {
    pub samples: Vec<TestFiles>,
    /// Such as a grader to try at one's desk.
    pub other_files: Vec<PathBuf>,
}

/// No file among these is a test that scores, even by a link.
pub fn downloads(task: &Task) -> Result<Downloads> {
    let secret = real_paths(task.test_files().into_iter().flat_map(TestFiles::paths));
    let is_public = |path: &Path| path.canonicalize().is_ok_and(|real| !secret.contains(&real));

    let mut samples = Vec::new();
    if task.samples.is_dir() && task.samples != task.data_folder() {
        samples = sample_files(task)?;
    }
    let mut other_files = Vec::new();
    for folder in &download_folders(task) {
        // A folder of downloads need not hold samples. If it has none, all its files are handed out as they are.
        if samples.is_empty()
            && let Ok(found) = sample_files(&Task { samples: folder.clone(), ..task.clone() })
        {
            samples = found;
        }
        let files = children(folder)?.into_iter();
        other_files.extend(files.filter(|path| path.is_file() && !path.is_symlink()));
    }
    samples.retain(|sample| sample.clone().paths().all(|path| is_public(&path)));
    let of_samples = real_paths(samples.iter().cloned().flat_map(TestFiles::paths));
    other_files.retain(|path| {
        is_public(path) && path.canonicalize().is_ok_and(|real| !of_samples.contains(&real))
    });
    Ok(Downloads { samples, other_files })
}
