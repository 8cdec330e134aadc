//! Reading a setter's own solution, which is allowed more than a contestant's source.

use std::path::Path;

use anyhow::{Context, Result};

use super::OpenTask;
use super::solution::{Solution, read};
use crate::compile::{Submission, includes};
use crate::judging::checker;
use crate::problem::{CheckerSource, Protocol, Task, WrittenFor};
use crate::text::printable;

/// A setter's source, read in the way in which it compiles.
///
/// As a checker may, it may include the task's headers and may need C++17 or C++20.
#[doc(hidden)]
pub struct SetterSource<'a> {
    task: &'a OpenTask,
    name: String,
    submission: Submission,
}

impl<'a> SetterSource<'a> {
    /// It is an error if the source compiles in none of those ways.
    pub fn find(open_task: &'a OpenTask, path: &Path) -> Result<Self> {
        let (judge, name) = (open_task.judge(), printable(&path.to_string_lossy()));
        let mut first_error = None;
        for standard in [None, Some("c++17"), Some("c++20")] {
            let mut task = judge.task.clone();
            if let Some(standard) = standard {
                task.languages.set_cpp_standard(standard);
                task.checker_languages.set_cpp_standard(standard);
            }
            let submission = with_headers(read(path, &task)?, path, &task)?;
            let build = judge.build(&submission)?;
            if build.program.is_some() {
                return Ok(Self { task: open_task, name, submission });
            }
            first_error.get_or_insert(submission.with_own_name(&build.message.into(), path));
        }
        let said = first_error.unwrap_or_default();
        fail!("{name} does not compile:\n{said}", "{name} 无法编译：\n{said}")
    }

    /// The source, if it is in C or C++.
    pub fn c_text(&self) -> Option<&str> {
        self.submission.language.is_c_family().then(|| self.submission.text())
    }

    pub fn build(&self) -> Result<Solution<'a>> {
        self.build_from(&self.submission)?
            .with_context(|| message!("{} does not compile", "{} 无法编译", self.name))
    }

    /// Builds another text in the same way. `None` if that does not compile.
    pub fn build_changed(&self, text: &str) -> Result<Option<Solution<'a>>> {
        self.build_from(&self.changed(text))
    }

    /// Makes it quicker to build all these texts.
    pub fn prepare_for<'b>(&self, texts: impl Iterator<Item = &'b str>) -> Result<()> {
        let judge = self.task.judge();
        judge.compiler.precompile_for(texts.map(|text| (self.changed(text), judge.settings())))
    }

    fn changed(&self, text: &str) -> Submission {
        let (saved, fallback) = (Default::default(), None);
        Submission { contents: text.into(), saved, fallback, ..self.submission.clone() }
    }

    fn build_from(&self, submission: &Submission) -> Result<Option<Solution<'a>>> {
        let program = self.task.judge().build(submission)?.program;
        Ok(program.map(|program| Solution::new(self.task, self.name.clone(), program)))
    }
}

fn with_headers(mut submission: Submission, path: &Path, task: &Task) -> Result<Submission> {
    // With a grader, the source has the grader's headers already.
    if submission.language.is_c_family() && submission.headers.is_empty() {
        let source = CheckerSource::new(path.to_owned(), Protocol::Testlib, WrittenFor::Us);
        includes::gather(&mut submission, &source, &checker::boundary(&source, task)?)?;
    }
    Ok(submission)
}
