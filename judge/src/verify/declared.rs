//! The programs in a problem's `submissions/`, and those that its package lists.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use walkdir::WalkDir;

use super::declaration::Declaration;
use super::expectation::Expectation;
use crate::compile::Submission;
use crate::files::{name_within, real_paths};
use crate::message::Message;
use crate::problem::{ListedProgram, Subtask, Task};
use crate::text::printable;

/// One of the setter's programs, with what it is declared to get.
pub struct Declared {
    pub name: String,
    pub submission: Submission,
    pub declaration: Declaration,
}

#[derive(Default)]
pub struct Programs {
    pub declared: Vec<Declared>,
    /// The files that cannot be checked, each with the reason.
    pub passed_over: Vec<(String, Message)>,
}

/// The programs whose path contains one of `filters`, or all of them if there is no filter.
pub fn read(task: &Task, subtasks: &[Subtask], filters: &[String]) -> Result<Programs> {
    let is_wanted =
        |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    let mut programs = Programs::default();
    for listed in task.materials.programs.iter().filter(|program| is_wanted(&program.name)) {
        programs.add_listed(listed, task, subtasks)?;
    }
    let folder = task.folder().join("submissions");
    if !folder.is_dir() {
        return Ok(programs);
    }
    let listed = real_paths(task.materials.programs.iter().flat_map(|program| &program.path));
    for entry in WalkDir::new(&folder).min_depth(1).follow_links(true).sort_by_file_name() {
        let path = entry.map_err(|error| anyhow!("{error}"))?.into_path();
        let name = printable(&name_within(&folder, &path));
        let is_listed = path.canonicalize().is_ok_and(|real| listed.contains(&real));
        if !path.is_dir() && is_wanted(&name) && !is_listed {
            programs.add_file(name, &path, task, subtasks)?;
        }
    }
    Ok(programs)
}

impl Programs {
    /// A program that the task's settings list, as tuack's do.
    fn add_listed(
        &mut self,
        listed: &ListedProgram,
        task: &Task,
        subtasks: &[Subtask],
    ) -> Result<()> {
        let name = printable(&listed.name);
        let path = match judgeable_source(listed.path.as_deref(), task) {
            Ok(path) => path,
            Err(cause) => {
                self.passed_over.push((name, cause));
                return Ok(());
            }
        };
        let scores = listed.expected.iter().map(|text| Expectation::parse(text));
        let scores = scores.collect::<Result<_>>().context(name.clone())?;
        let mut own_task = task.clone();
        if let Some(standard) = &listed.standard {
            own_task.languages.set_cpp_standard(standard);
        }
        let submission = Submission::for_task(path, &own_task)?;
        let declaration = Declaration::of_scores(scores, subtasks);
        self.declared.push(Declared { name, submission, declaration });
        Ok(())
    }

    /// A file such as `wrong/greedy.cpp` must be a program with a declaration. A file at any other depth
    /// may be a note or a header, so it is checked only if it has one.
    fn add_file(
        &mut self,
        name: String,
        path: &Path,
        task: &Task,
        subtasks: &[Subtask],
    ) -> Result<()> {
        let is_hidden = name.split('/').any(|part| part.starts_with('.'));
        if is_hidden || name.ends_with('~') || name.ends_with(".md") {
            self.passed_over.push((name, message!("it is no program", "它不是程序")));
            return Ok(());
        }
        let must_declare = name.matches('/').count() == 1 && task.materials.programs.is_empty();
        let cause = match Submission::for_task(path, task) {
            Ok(submission) if must_declare || Declaration::is_in(submission.text()) => {
                let declaration = declaration_of(&name, &submission, subtasks)
                    .with_context(|| path.display().to_string())?;
                self.declared.push(Declared { name, submission, declaration });
                return Ok(());
            }
            Ok(_) => message!(
                "it has no comment such as `// expect: 30`",
                "它没有 `// expect: 30` 这样的注释"
            ),
            Err(error) if must_declare => return Err(error),
            Err(error) => Message::of(&error),
        };
        self.passed_over.push((name, cause));
        Ok(())
    }

    /// Fails if there is nothing to check.
    pub fn ensure_some(&self, task: &Task) -> Result<()> {
        let folder = task.folder().join("submissions");
        if !self.declared.is_empty() {
            Ok(())
        } else if !task.materials.programs.is_empty() {
            fail!(
                "found nothing to check among the programs of {}",
                "{} 没有可以核对的程序",
                task.name
            )
        } else if folder.is_dir() {
            fail!(
                "found nothing to check in the folders of {}",
                "{} 的各文件夹中没有可以核对的程序",
                folder.display()
            )
        } else {
            fail!(
                "{} is missing; it holds programs with declared results, in accepted/ and other folders",
                "缺少 {}；它应包含声明了结果的程序，放在 accepted/ 等文件夹中",
                folder.display()
            )
        }
    }
}

/// A package may list programs that it does not hold, or that are in a language which we lack.
fn judgeable_source<'a>(path: Option<&'a Path>, task: &Task) -> Result<&'a Path, Message> {
    let Some(path) = path.filter(|path| path.is_file()) else {
        fail!("its source is missing", "缺少它的源文件");
    };
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    require!(
        task.languages.for_extension(&extension).is_some(),
        "the judge has no language for .{extension}",
        "评测器不支持 .{extension} 的语言"
    );
    Ok(path)
}

/// A declaration must fit its folder. A wrong program that declared `*=AC|WA` would pass
/// `judge verify` even if the data never caught it.
fn declaration_of(
    name: &str,
    submission: &Submission,
    subtasks: &[Subtask],
) -> Result<Declaration> {
    let declaration = Declaration::parse(&String::from_utf8_lossy(&submission.contents), subtasks)?;
    match name.split_once('/') {
        Some(("accepted", _)) => {
            require!(
                declaration.is_right(),
                "an accepted program declares AC everywhere, with TLE or MLE beside it at most, or else full marks",
                "accepted/ 中的程序须处处声明 AC（至多再加上 TLE 或 MLE），或者声明满分"
            );
        }
        Some(_) => {
            require!(
                declaration.promises_a_failure(),
                "outside accepted/, a program declares a subtask that it must fail, or a point, or a score below full marks",
                "accepted/ 之外的程序须声明必定不通过的子任务或测试点，或者低于满分的得分"
            );
        }
        None => {}
    }
    Ok(declaration)
}
