//! The programs in a problem's `submissions/`.

use anyhow::{Context, Result, anyhow, ensure};
use walkdir::WalkDir;

use super::declaration::Declaration;
use crate::compile::Submission;
use crate::problem::{Subtask, Task};
use crate::text::printable;

pub struct Declared {
    pub name: String,
    pub submission: Submission,
    pub declaration: Declaration,
}

/// Those whose path contains one of `filters`, or all if there are none.
pub fn read(task: &Task, subtasks: &[Subtask], filters: &[String]) -> Result<Vec<Declared>> {
    let folder = &task.folder.join("submissions");
    ensure!(
        folder.is_dir(),
        "{} is missing; it holds programs with declared results, in accepted/ and other folders",
        folder.display()
    );
    let mut programs = Vec::new();
    for entry in WalkDir::new(folder).min_depth(2).max_depth(2).sort_by_file_name() {
        let path = entry.map_err(|error| anyhow!("{error}"))?.into_path();
        let name = printable(&path.strip_prefix(folder)?.to_string_lossy());
        let is_wanted = filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
        let is_clutter =
            name.contains("/.") || name.ends_with('~') || name.ends_with(".md") || path.is_dir();
        if is_wanted && !is_clutter {
            let submission = Submission::read(&path, &task.languages, &task.source_stem)?;
            let declaration = declaration_of(&name, &submission, subtasks)
                .with_context(|| path.display().to_string())?;
            programs.push(Declared { name, submission, declaration });
        }
    }
    ensure!(!programs.is_empty(), "found nothing to check in the folders of {}", folder.display());
    Ok(programs)
}

/// A declaration must fit its folder, or a lax one could hide what the data lets through.
fn declaration_of(
    name: &str,
    submission: &Submission,
    subtasks: &[Subtask],
) -> Result<Declaration> {
    let declaration = Declaration::parse(&String::from_utf8_lossy(&submission.contents), subtasks)?;
    if name.starts_with("accepted/") {
        let is_right = !declaration.promises_a_failure() && !declaration.allows_a_wrong_answer();
        ensure!(
            is_right,
            "an accepted program declares AC everywhere, with TLE or MLE beside it at most"
        );
    } else {
        ensure!(
            declaration.promises_a_failure(),
            "outside accepted/, a program declares a subtask that it must fail"
        );
    }
    Ok(declaration)
}
