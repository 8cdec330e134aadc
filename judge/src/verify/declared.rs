//! The programs in a problem's `submissions/`, or those that its package lists.

use std::path::Path;

use anyhow::{Context, Result, anyhow};
use walkdir::WalkDir;

use super::declaration::Declaration;
use super::expectation::Expectation;
use crate::compile::Submission;
use crate::console::tell;
use crate::judging::{Outcomes, Scorecard};
use crate::message::Message;
use crate::problem::{ListedProgram, Subtask, Task};
use crate::text::printable;

/// One of the setter's programs, with what it is declared to get.
pub struct Declared {
    pub name: String,
    pub submission: Submission,
    pub declaration: Declaration,
    /// Conditions on its total score, from a package's settings.
    expectations: Vec<Expectation>,
}

impl Declared {
    pub fn surprises(&self, subtasks: &[Subtask], outcomes: &Outcomes) -> Vec<Message> {
        let score = Scorecard::new(subtasks, outcomes).score;
        let of_score =
            self.expectations.iter().filter_map(|expectation| expectation.surprise(score));
        self.declaration.surprises(subtasks, outcomes).into_iter().chain(of_score).collect()
    }
}

/// The programs whose path contains one of `filters`, or all of them if there is no filter.
pub fn read(task: &Task, subtasks: &[Subtask], filters: &[String]) -> Result<Vec<Declared>> {
    let is_wanted =
        |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    if !task.materials.programs.is_empty() {
        return listed(task, subtasks, is_wanted);
    }
    let folder = task.folder().join("submissions");
    require!(
        folder.is_dir(),
        "{} is missing; it holds programs with declared results, in accepted/ and other folders",
        "缺少 {}；它应包含声明了结果的程序，放在 accepted/ 等文件夹中",
        folder.display()
    );
    let mut programs = Vec::new();
    for entry in WalkDir::new(&folder).min_depth(2).max_depth(2).sort_by_file_name() {
        let path = entry.map_err(|error| anyhow!("{error}"))?.into_path();
        let name = printable(&path.strip_prefix(&folder)?.to_string_lossy());
        let is_clutter =
            name.contains("/.") || name.ends_with('~') || name.ends_with(".md") || path.is_dir();
        if is_wanted(&name) && !is_clutter {
            let submission = Submission::for_task(&path, task)?;
            let declaration = declaration_of(&name, &submission, subtasks)
                .with_context(|| path.display().to_string())?;
            programs.push(Declared { name, submission, declaration, expectations: Vec::new() });
        }
    }
    require!(
        !programs.is_empty(),
        "found nothing to check in the folders of {}",
        "{} 的各文件夹中没有可以核对的程序",
        folder.display()
    );
    Ok(programs)
}

/// The programs that the task's settings list, as tuack's do.
fn listed(
    task: &Task,
    subtasks: &[Subtask],
    is_wanted: impl Fn(&str) -> bool,
) -> Result<Vec<Declared>> {
    let mut programs = Vec::new();
    for ListedProgram { name, path, standard, expected } in
        task.materials.programs.iter().filter(|program| is_wanted(&program.name))
    {
        let name = printable(name);
        let path = match judgeable_source(path.as_deref(), task) {
            Ok(path) => path,
            Err(cause) => {
                tell(&message!(
                    "warning: {name} is passed over: {cause}",
                    "注意：已跳过 {name}：{cause}"
                ));
                continue;
            }
        };
        let expectations = expected
            .iter()
            .map(|text| Expectation::parse(text))
            .collect::<Result<_>>()
            .context(name.clone())?;
        let mut own_task = task.clone();
        if let Some(standard) = standard {
            own_task.languages.set_cpp_standard(standard);
        }
        let submission = Submission::for_task(path, &own_task)?;
        let declaration = Declaration::open(subtasks);
        programs.push(Declared { name, submission, declaration, expectations });
    }
    require!(
        !programs.is_empty(),
        "found nothing to check among the programs of {}",
        "{} 没有可以核对的程序",
        task.name
    );
    Ok(programs)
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
    if name.starts_with("accepted/") {
        let is_right = !declaration.promises_a_failure() && !declaration.allows_a_wrong_answer();
        require!(
            is_right,
            "an accepted program declares AC everywhere, with TLE or MLE beside it at most",
            "accepted/ 中的程序须处处声明 AC，至多再加上 TLE 或 MLE"
        );
    } else {
        require!(
            declaration.promises_a_failure(),
            "outside accepted/, a program declares a subtask that it must fail",
            "accepted/ 之外的程序须声明一个必定不通过的子任务"
        );
    }
    Ok(declaration)
}
