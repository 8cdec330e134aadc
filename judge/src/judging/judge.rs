//! The [`Judge`]: one task, bound to a compiler and a sandbox.
//!
//! It applies the command line's options to the task, and builds the checker and the interactor
//! on first use. Running programs is the job of `runner` and `schedule`.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow};

use super::checker::{Checker, CheckerKind, why_not};
use super::compare::{Assessment, compare};
use super::machine_lock::MachineLock;
use super::run_input::RunInput;
use super::{JudgeOptions, Rules};
use crate::compile::lexer::tokens;
use crate::compile::{Build, Compiler, Settings, Submission, missing_header};
use crate::files::read_file;
use crate::message::Message;
use crate::notice::{Notice, Subject};
use crate::problem::data::TestSet;
use crate::problem::{CheckerSource, Comparison, Grader, Io, Problem, Task, TaskKind};
use crate::sandbox::{Sandbox, Secret, support};
use crate::text::decode;

/// What one command decides, whatever the task.
#[derive(Clone, Copy, Default)]
pub struct RunOptions {
    /// Whether points that can no longer earn marks are skipped.
    pub skips_lost: bool,
    /// Whether a program may spell its files' names in another letter case.
    pub forgives_case: bool,
    /// Whether breaches of the contest's rules on sources are noted even without `--io file`.
    pub notes_source_rules: bool,
    /// Whether a program that is too slow runs on for longer, to show how much time it needs.
    pub measures_slow_runs: bool,
}

/// Builds and runs programs under one problem's rules, from any number of threads.
pub struct Judge {
    /// The task, with the command line's options applied.
    pub(crate) task: Task,
    pub(crate) rules: Rules,
    /// Notices about options that do not apply to this task.
    pub(super) notices: Vec<Notice>,
    pub(crate) compiler: Arc<Compiler>,
    pub(crate) run_options: RunOptions,
    /// Whether a point on which the checker fails scores 0, instead of not being judged.
    pub(super) counts_checker_failure: bool,
    checker: OnceLock<Result<Checker, Message>>,
    interactor: OnceLock<Result<Checker, Message>>,
}

impl Judge {
    /// Fails, rather than judge less safely, where the kernel cannot confine a program.
    pub fn new(problem: &Problem, options: &JudgeOptions) -> Result<Self> {
        Self::alone(problem.task.clone(), options)
    }

    /// For one task by itself. A contest's tasks share a compiler instead, through `for_task`.
    pub(crate) fn alone(task: Task, options: &JudgeOptions) -> Result<Self> {
        Self::for_task(task, options, RunOptions::default(), options.compiler()?)
    }

    pub(crate) fn for_task(
        mut task: Task,
        options: &JudgeOptions,
        run_options: RunOptions,
        compiler: Arc<Compiler>,
    ) -> Result<Self> {
        let own_io = task.io;
        let overrides = options.apply_to(&mut task);
        let mut notices = Vec::new();
        if task.interactor.is_some() {
            if task.io != own_io && !task.io.is_online() {
                notices.push(Subject::PipesOnly.of(&task.name));
            }
            task.io = Io::Stdio;
        } else if task.io != own_io
            && let Some(grader) = grader_with_main(&task)?
        {
            notices.push(Subject::GraderHasTheFiles.about([grader]).of(&task.name));
            task.io = own_io;
        }
        support::measurement(
            task.all_limits().map(|limits| limits.memory_mib).max().unwrap_or(0) << 20,
        )?;
        compiler.sandbox.keep_secret(&task.data_folder(), Secret::Data)?;
        for zip in &task.origin.unpacked {
            compiler.sandbox.keep_secret(&zip.zip, Secret::Data)?;
        }
        let rules = Rules::new(&task, compiler.sandbox.is_confined(), overrides);
        let counts_checker_failure = options.counts_checker_failure();
        Ok(Self {
            task,
            rules,
            notices,
            compiler,
            run_options,
            counts_checker_failure,
            checker: OnceLock::new(),
            interactor: OnceLock::new(),
        })
    }

    /// Reads a source file, a script or an executable.
    pub fn read_submission(&self, path: &Path) -> Result<Submission> {
        Submission::for_task(path, &self.task)
    }

    /// Compiles a submission, or finds it in the cache. A missing or broken compiler is an error.
    pub fn build(&self, submission: &Submission) -> Result<Build> {
        self.compiler.build(submission, self.settings())
    }

    /// Finds what is wrong with the task itself, before anybody is judged.
    pub(super) fn check(&self, tests: &TestSet) -> Result<()> {
        if let TaskKind::Graded(grader) = &self.task.kind {
            self.ensure_grader_builds(grader)?;
        }
        if [self.checker()?, self.interactor()?].iter().any(Option::is_some) {
            return Ok(());
        }
        let limit_kib = self.rules.limits.output_kib;
        for answer in tests.points.iter().flat_map(|point| &point.answer) {
            let fits = answer.path.metadata()?.len() <= limit_kib << 10
                || answer.read()?.len() as u64 <= limit_kib << 10;
            require!(
                fits,
                "{} is over the output limit of {limit_kib} KiB, so no program could pass; raise limits.output_kib",
                "{} 超过了 {limit_kib} KiB 的输出限制，任何程序都无法通过；请调大 limits.output_kib",
                answer.path.display()
            );
        }
        Ok(())
    }

    /// Compiles each of the grader's sources without linking. A broken grader would otherwise give
    /// every contestant a compile error.
    fn ensure_grader_builds(&self, grader: &Grader) -> Result<()> {
        let mut language = self
            .task
            .languages
            .iter()
            .next()
            .context(message!("the grader's language is banned", "交互库所用的语言已被禁用"))?
            .clone();
        language.compile.push("-c".to_owned());
        let whole = Submission::source(&language, String::new(), "grader")
            .linked_with(&Grader { parts: Vec::new(), ..grader.clone() }, self.task.folder())?;
        for (name, text) in whole.grader.iter().flatten() {
            let alone = Submission { contents: text.clone().into(), grader: None, ..whole.clone() };
            let build = self.build(&alone)?;
            let why = match build.message.lines().find_map(missing_header) {
                Some(header) => message!(
                    "it includes {header}, which the task's settings do not name; list it in the grader's `headers`, in the problem.toml that `judge init` writes",
                    "它包含了 {header}，但题目的配置没有列出这个文件；请在 problem.toml（可用 `judge init` 生成）中把它加入 grader 的 `headers`"
                ),
                None => why_not(&build),
            };
            require!(
                build.program.is_some(),
                "the grader {name} does not compile: {why}",
                "交互库 {name} 无法编译：{why}"
            );
        }
        Ok(())
    }

    /// Changes with the sources and headers of the checker and the interactor.
    pub(crate) fn checker_sha256(&self) -> Option<String> {
        let built = [self.checker().ok()?, self.interactor().ok()?].into_iter().flatten();
        built.map(|checker| checker.sha256.clone()).reduce(|one, other| one + &other)
    }

    /// Marks an output with the task's checker or comparison. If the checker itself goes wrong, the
    /// error is a [`CheckerFailure`](super::checker::CheckerFailure).
    pub(super) fn assess(
        &self,
        case: RunInput<'_>,
        output: &[u8],
        answer: &[u8],
    ) -> Result<Assessment> {
        match (self.checker()?, &self.task.comparison) {
            (Some(checker), _) => checker.assess(self.sandbox(), case, output, answer),
            (None, Comparison::BuiltIn(mode)) if !self.rules.interactive => {
                Ok(compare(*mode, output, answer))
            }
            // The interactor alone decides.
            (None, _) => Ok(Assessment::bare(1.0)),
        }
    }

    fn checker(&self) -> Result<Option<&Checker>> {
        self.task
            .checker()
            .map(|source| self.built(CheckerKind::Checker, source, &self.checker))
            .transpose()
    }

    pub(super) fn interactor(&self) -> Result<Option<&Checker>> {
        self.task
            .interactor
            .as_ref()
            .map(|source| self.built(CheckerKind::Interactor, source, &self.interactor))
            .transpose()
    }

    /// Builds the program on first use, and keeps the result even if it is a failure.
    fn built<'a>(
        &self,
        part: CheckerKind,
        source: &CheckerSource,
        place: &'a OnceLock<Result<Checker, Message>>,
    ) -> Result<&'a Checker> {
        let build = || {
            Checker::build(part, source, &self.task, &self.compiler)
                .map_err(|error| Message::of(&error))
        };
        place.get_or_init(build).as_ref().map_err(|cause| anyhow!(cause.clone()))
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings { limits: self.rules.limits, is_online: self.rules.io.is_online() }
    }

    pub(crate) fn machine_lock(&self) -> MachineLock {
        MachineLock::new(self.compiler.cache_folder())
    }

    pub(crate) fn sandbox(&self) -> &Sandbox {
        &self.compiler.sandbox
    }
}

/// The grader's source that has `main`, if one does. That grader does all the reading and
/// writing, so `--io` says nothing about the contestant's code.
fn grader_with_main(task: &Task) -> Result<Option<&String>> {
    let TaskKind::Graded(grader) = &task.kind else { return Ok(None) };
    for (name, path) in &grader.sources {
        let text = decode(&read_file(path, 2)?);
        if tokens(&text).windows(2).any(|pair| [pair[0].text, pair[1].text] == ["main", "("]) {
            return Ok(Some(name));
        }
    }
    Ok(None)
}
