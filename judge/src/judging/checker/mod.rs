//! A setter's program that marks an output, in the testlib or the Lemon convention.

mod reading;

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use super::case::Case;
use super::compare::Assessment;
use crate::compile::{Build, Compiler, Program, Settings, Submission, includes, missing_header};
use crate::files::{fingerprint, name_within, read_file};
use crate::message::Message;
use crate::problem::{CheckerSource, Protocol, Task, WrittenFor};
use crate::sandbox::{Exit, Job, Quota, Sandbox, Stop, Usage};
use crate::text::{decode, is_gbk};

/// The checker's own fault on one output, as opposed to the machine's.
#[derive(Clone, Debug)]
pub struct CheckerFailure(pub Message);

impl fmt::Display for CheckerFailure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        message!("the checker failed: {}", "校验器出错：{}", self.0).fmt(out)
    }
}

impl std::error::Error for CheckerFailure {}

pub struct Checker {
    source: CheckerSource,
    program: Program,
    /// Of the very text that was built.
    pub sha256: String,
}

impl Checker {
    pub fn build(source: &CheckerSource, task: &Task, compiler: &Compiler) -> Result<Self> {
        let name = name_within(&task.folder, &source.path);
        let submission = read(source, task)?;
        let mut build =
            compiler.build(&submission, Settings { limits: source.limits, is_online: false })?;
        let program = build.program.take().with_context(|| {
            message!(
                "the checker {name} does not compile: {}",
                "校验器 {name} 无法编译：{}",
                why_not(&build)
            )
        })?;
        let Submission { contents, saved, headers, .. } = submission;
        let terms = (source.limits, source.protocol, source.points, source.written_for);
        Ok(Self {
            source: source.clone(),
            program,
            sha256: fingerprint(&(contents, saved, headers, terms))?,
        })
    }

    /// It gets a folder that the contestant never had, with the input copied anew from the data.
    pub fn assess(
        &self,
        sandbox: &Sandbox,
        case: Case<'_>,
        output: &[u8],
        answer: &[u8],
    ) -> Result<Assessment> {
        let scratch =
            tempfile::tempdir_in(sandbox.scratch()).context("cannot make a working folder")?;
        let folder = scratch.path();
        case.write_input(&mut File::create(folder.join("input"))?)?;
        fs::write(folder.join("output"), output).and(fs::write(folder.join("answer"), answer))?;

        let (limits, marks) = (self.source.limits, case.marks());
        // A Lemon checker must be told a full score that is whole, and not 0.
        let is_whole =
            marks >= 1.0 && marks.fract() == 0.0 && self.source.written_for != WrittenFor::Tuack;
        let full_score = if is_whole { marks as u64 } else { 100 };
        let quota = Quota {
            cpu_ms: limits.time_ms,
            wall_ms: 3 * limits.time_ms,
            memory_bytes: limits.memory_mib << 20,
            file_bytes: 64 << 20,
        };
        // The words that a checker looks for must be in the data's encoding.
        let unconverted = self.program.as_saved.as_deref().filter(|_| is_gbk(answer));
        let job = unconverted.unwrap_or(&self.program).job(sandbox, folder, quota);
        let mut job = Job { stdout: Some(folder.join("printed")), ..job };
        job.command.extend(["input", "output", "answer"].map(str::to_owned));
        if self.source.protocol == Protocol::Lemon {
            job.command.extend([full_score.to_string(), "score".to_owned(), "message".to_owned()]);
        }
        let usage = sandbox.run(&job)?;
        let assessment = self.reading(&usage, folder, full_score, marks);
        if !assessment.as_ref().is_ok_and(|it| it.share == 1.0) {
            usage.ensure_fair(folder, 1 << 20)?;
        }
        assessment.map_err(|error| anyhow!(CheckerFailure(Message::of(&error))))
    }

    fn reading(
        &self,
        usage: &Usage,
        folder: &Path,
        full_score: u64,
        marks: f64,
    ) -> Result<Assessment> {
        let CheckerSource { limits, protocol, .. } = self.source;
        let text = |name: &str| read_file(&folder.join(name), 64).ok().map(|bytes| decode(&bytes));
        let reader = reading::Reader { checker: &self.source, full_score, marks };
        match (usage.stop, usage.exit) {
            (Some(Stop::Cpu | Stop::Wall), _) => {
                bail!("it ran past its time limit of {} ms", limits.time_ms)
            }
            (Some(Stop::Memory), _) => {
                bail!("it passed its memory limit of {} MiB", limits.memory_mib)
            }
            (Some(_), _) => bail!("it wrote too much, or started too many processes"),
            (None, Exit::Code(code)) if protocol == Protocol::Testlib => {
                reader.testlib(code, &usage.messages, &text("printed").unwrap_or_default())
            }
            (None, Exit::Code(0)) => reader.lemon(
                &text("score").context("it wrote no score")?,
                &text("message").unwrap_or_default(),
            ),
            (None, exit) => bail!("it ended with {exit}"),
        }
    }
}

/// Why a setter's source did not compile.
pub fn why_not(build: &Build) -> Message {
    let errors: Vec<&str> =
        build.message.lines().filter(|line| line.contains("rror")).take(3).collect();
    let Some(missing) = errors.iter().copied().find_map(missing_header) else {
        let stopped = build
            .limit
            .map(|limit| message!("it met the compiler's {limit}", "编译器超出了限制（{limit}）"));
        return stopped.unwrap_or_else(|| errors.join("; ").into());
    };
    let origin = match missing.to_lowercase() {
        name if name.contains("lemon") => {
            message!("the fork of testlib that comes with LemonLime", "LemonLime 附带的 testlib")
        }
        name if name.contains("testlib") => message!(
            "from testlib or, for a Lemon checker, LemonLime's fork of it",
            "来自 testlib；Lemon 校验器则用 LemonLime 附带的版本"
        ),
        _ => {
            message!("which must be a header in the task's own folder", "须是本题文件夹中的头文件")
        }
    };
    message!(
        "it includes {missing}, {origin}, and that is missing; put the file beside it",
        "它包含了 {missing}（{origin}），但找不到这个文件；请把它放在旁边"
    )
}

/// The headers of the setter's that it includes.
pub fn headers(source: &CheckerSource, task: &Task) -> Result<Vec<PathBuf>> {
    let mut checker = Submission::read(&source.path, &task.checker_languages, "checker")?;
    includes::gather(&mut checker, source, &boundary(source, task)?)
}

fn boundary(source: &CheckerSource, task: &Task) -> Result<PathBuf> {
    let (beside, own) =
        (source.path.with_file_name(".").canonicalize()?, task.folder.canonicalize()?);
    Ok(if beside.starts_with(&own) { own } else { beside })
}

/// A checker is the setter's, so the options that change contestants' builds do not reach it.
pub fn read(source: &CheckerSource, task: &Task) -> Result<Submission> {
    let mut languages = task.checker_languages.clone();
    let mut read_as = |standard: Option<&str>| -> Result<Submission> {
        standard.iter().for_each(|standard| languages.set_cpp_standard(standard));
        let mut checker = Submission::read(&source.path, &languages, "checker")?;
        if checker.language.compile.is_empty() {
            return Ok(checker);
        }
        includes::gather(&mut checker, source, &boundary(source, task)?)?;
        Ok(checker)
    };
    let (usual, newer, newest) = (read_as(None)?, read_as(Some("c++17"))?, read_as(Some("c++20"))?);
    if newest.language == newer.language {
        return Ok(usual);
    }
    let newer = Submission { fallback: Some(Box::new(newest)), ..newer };
    Ok(Submission { fallback: Some(Box::new(newer)), ..usual })
}
