//! A setter's program that marks an output, or talks with a program and marks that.

mod reading;

use std::fmt;
use std::fs::{self, File};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use reading::Reader;
use tempfile::TempDir;

use super::case::Case;
use super::compare::Assessment;
use crate::compile::{Build, Compiler, Program, Settings, Submission, includes, missing_header};
use crate::files::{fingerprint, name_within, read_file};
use crate::message::Message;
use crate::problem::{CheckerSource, Limits, Protocol, Task, WrittenFor};
use crate::sandbox::{Exit, Job, Quota, Sandbox, Stop, Usage};
use crate::text::{decode, is_gbk};

/// A checker's or an interactor's own fault on one point, as opposed to the machine's.
#[derive(Clone, Debug)]
pub struct CheckerFailure {
    pub part: Part,
    pub how: Message,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Checker,
    Interactor,
}

impl Part {
    pub fn name(self) -> Message {
        match self {
            Self::Checker => message!("checker", "校验器"),
            Self::Interactor => message!("interactor", "交互器"),
        }
    }
}

impl fmt::Display for CheckerFailure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { part, how } = self;
        message!("the {} failed: {how}", "{}出错：{how}", part.name()).fmt(out)
    }
}

impl std::error::Error for CheckerFailure {}

pub struct Checker {
    part: Part,
    source: CheckerSource,
    program: Program,
    /// Of the very text that was built.
    pub sha256: String,
}

impl Checker {
    pub fn build(
        part: Part,
        source: &CheckerSource,
        task: &Task,
        compiler: &Compiler,
    ) -> Result<Self> {
        let name = name_within(task.folder(), &source.path);
        let submission = read(source, task)?;
        let mut build =
            compiler.build(&submission, Settings { limits: source.limits, is_online: false })?;
        let program = build.program.take().with_context(|| {
            message!(
                "the {} {name} does not compile: {}",
                "{} {name} 无法编译：{}",
                part.name(),
                why_not(&build)
            )
        })?;
        let Submission { contents, saved, headers, .. } = submission;
        let terms = (source.limits, source.protocol, source.points, source.written_for);
        Ok(Self {
            part,
            source: source.clone(),
            program,
            sha256: fingerprint(&(contents, saved, headers, terms))?,
        })
    }

    pub fn assess(
        &self,
        sandbox: &Sandbox,
        case: Case<'_>,
        output: &[u8],
        answer: &[u8],
    ) -> Result<Assessment> {
        let call = self.call(sandbox, case, output, answer)?;
        call.assessment(&sandbox.run(&call.job)?)
    }

    /// It gets a folder that the contestant never had, with the input copied anew from the data.
    pub fn call(
        &self,
        sandbox: &Sandbox,
        case: Case<'_>,
        output: &[u8],
        answer: &[u8],
    ) -> Result<Call<'_>> {
        let scratch =
            tempfile::tempdir_in(sandbox.scratch()).context("cannot make a working folder")?;
        let (folder, CheckerSource { limits, protocol, .. }) = (scratch.path(), &self.source);
        let output_name = if *protocol == Protocol::Syzoj { "user_out" } else { "output" };
        case.write_input(&mut File::create(folder.join("input"))?)?;
        fs::write(folder.join(output_name), output)
            .and(fs::write(folder.join("answer"), answer))?;
        // A Lemon checker must be told a full score that is whole, and not 0.
        let marks = case.marks();
        let is_whole =
            marks >= 1.0 && marks.fract() == 0.0 && self.source.written_for != WrittenFor::Tuack;
        let full_score = if is_whole { marks as u64 } else { 100 };
        let quota = quota(*limits, 64);
        // The words that a checker looks for must be in the data's encoding.
        let unconverted = self.program.as_saved.as_deref().filter(|_| is_gbk(answer));
        let job = unconverted.unwrap_or(&self.program).job(sandbox, folder, quota);
        let mut job = Job { stdout: Some(folder.join("printed")), ..job };
        let arguments = match protocol {
            Protocol::Testlib => "input output answer".to_owned(),
            Protocol::Lemon => format!("input output answer {full_score} score message"),
            Protocol::Cms => "input answer output".to_owned(),
            Protocol::Kattis => {
                job.stdin = Some(folder.join("output"));
                "input answer ./".to_owned()
            }
            // There it is the contestant's source, which next to no checker reads.
            Protocol::Syzoj => fs::write(folder.join("code"), "").map(|()| String::new())?,
        };
        job.command.extend(arguments.split_whitespace().map(str::to_owned));
        let reader = Reader { checker: &self.source, full_score, marks };
        Ok(Call { job, part: self.part, reader, scratch })
    }
}

/// One run, with its files in place.
pub struct Call<'a> {
    pub job: Job,
    part: Part,
    reader: Reader<'a>,
    scratch: TempDir,
}

impl Call<'_> {
    /// Its own fault is a [`CheckerFailure`].
    pub fn assessment(&self, usage: &Usage) -> Result<Assessment> {
        let assessment = self.reading(usage);
        if !assessment.as_ref().is_ok_and(|assessment| assessment.share == 1.0) {
            usage.ensure_fair(self.scratch.path(), 1 << 20)?;
        }
        assessment
            .map_err(|error| anyhow!(CheckerFailure { part: self.part, how: Message::of(&error) }))
    }

    /// What an interactor left for the checker.
    pub fn output(&self) -> Vec<u8> {
        read_file(&self.scratch.path().join("output"), 64).unwrap_or_default()
    }

    fn reading(&self, Usage { stop, exit, messages, .. }: &Usage) -> Result<Assessment> {
        let (reader, CheckerSource { limits, protocol, .. }) = (&self.reader, self.reader.checker);
        let text = |name: &str| {
            read_file(&self.scratch.path().join(name), 64).ok().map(|bytes| decode(&bytes))
        };
        let printed = || text("printed").unwrap_or_default();
        let score =
            |name: &str| text(name).with_context(|| message!("it wrote no score", "没有写出分数"));
        match (stop, *exit, protocol) {
            (Some(stop), ..) => Err(overrun(*stop, *limits).into()),
            (_, Exit::Code(code), Protocol::Testlib) => reader.testlib(code, messages, &printed()),
            (_, Exit::Code(code), Protocol::Kattis) => reader.kattis(
                code,
                text("score.txt").as_deref(),
                &text("judgemessage.txt").unwrap_or_default(),
            ),
            (_, Exit::Code(0), Protocol::Lemon) => {
                reader.lemon(&score("score")?, &text("message").unwrap_or_default())
            }
            (_, Exit::Code(0), Protocol::Cms) => reader.printed(&printed(), 1.0, messages),
            (_, Exit::Code(0), Protocol::Syzoj) if self.part == Part::Checker => {
                reader.printed(&printed(), 100.0, messages)
            }
            // Its -1 says that the program broke the protocol.
            (_, Exit::Code(0), Protocol::Syzoj) => {
                reader.printed(&score("score.txt")?.replace("-1", "0"), 100.0, messages)
            }
            (_, exit, _) => fail!("it ended with {exit}", "异常结束（{exit}）"),
        }
    }
}

/// For a setter's program.
pub(super) fn quota(limits: Limits, file_mib: u64) -> Quota {
    Quota {
        cpu_ms: limits.time_ms,
        wall_ms: 3 * limits.time_ms,
        memory_bytes: limits.memory_mib << 20,
        file_bytes: file_mib << 20,
    }
}

/// Why a setter's program was stopped.
pub(super) fn overrun(stop: Stop, Limits { time_ms, memory_mib, .. }: Limits) -> Message {
    match stop {
        Stop::Cpu | Stop::Wall => {
            message!(
                "it ran past its time limit of {time_ms} ms",
                "超过了它的时间限制 {time_ms} ms"
            )
        }
        Stop::Memory => message!(
            "it passed its memory limit of {memory_mib} MiB",
            "超过了它的内存限制 {memory_mib} MiB"
        ),
        _ => message!(
            "it wrote too much, or started too many processes",
            "写入过多，或创建的进程过多"
        ),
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
    let for_all = includes::users_testlib().filter(|_| missing == "testlib.h").map(|path| {
        message!(", or for all packages at {}", "，或放在 {}（对所有题目生效）", path.display())
    });
    message!(
        "it includes {missing}, {origin}, and that is missing; put the file beside it{}",
        "它包含了 {missing}（{origin}），但找不到这个文件；请把它放在旁边{}",
        for_all.clone().unwrap_or_default()
    )
}

/// The headers of the setter's that it includes.
pub fn headers(source: &CheckerSource, task: &Task) -> Result<Vec<PathBuf>> {
    let mut checker = Submission::read(&source.path, &task.checker_languages, "checker")?;
    includes::gather(&mut checker, source, &boundary(source, task)?)
}

fn boundary(source: &CheckerSource, task: &Task) -> Result<PathBuf> {
    let (beside, own) =
        (source.path.with_file_name(".").canonicalize()?, task.folder().canonicalize()?);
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
