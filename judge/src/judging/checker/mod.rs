//! The setter's checker, which marks an output, and interactor, which converses with a program.
//!
//! Both are a [`Checker`], built once for the task. A [`Call`] is one run of it, with its files and
//! arguments laid out as its protocol wants. `reading` turns the result into a share of the marks.
//! If the setter's program itself goes wrong, that is a [`CheckerFailure`] and never a verdict.

mod reading;
mod testlib;

use std::fmt;
use std::fs::{self, File};
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use reading::Reader;
use tempfile::TempDir;

use super::compare::Assessment;
use super::run_input::RunInput;
use crate::compile::lexer::tokens;
use crate::compile::{
    Build, Compiler, Program, Settings, Submission, includes, is_windows_header, missing_header,
};
use crate::files::{fingerprint, name_within, read_file};
use crate::message::Message;
use crate::problem::judges::JudgeRules;
use crate::problem::{CheckerSource, Limits, Protocol, Task};
use crate::sandbox::{Exit, Job, Quota, Sandbox, Stop, Usage};
use crate::text::{decode, is_gbk, one_line};

/// A checker's or an interactor's own fault on one point, as opposed to the machine's.
#[derive(Clone, Debug)]
pub struct CheckerFailure {
    pub part: CheckerKind,
    pub how: Message,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CheckerKind {
    Checker,
    Interactor,
}

impl CheckerKind {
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
    part: CheckerKind,
    source: CheckerSource,
    program: Program,
    reads_second_argument: bool,
    /// A hash of the source, the headers and the settings that it was built from.
    pub sha256: String,
}

impl Checker {
    pub fn build(
        part: CheckerKind,
        source: &CheckerSource,
        task: &Task,
        compiler: &Compiler,
    ) -> Result<Self> {
        let name = name_within(task.folder(), &source.path);
        let submission = read(source, task)?;
        let mut build = compiler.build(&submission, settings(source))?;
        let reads_second_argument =
            part == CheckerKind::Interactor && reads_second_argument(source, &submission);
        let program = build.program.take().with_context(|| {
            message!(
                "the {} {name} does not compile: {}",
                "{} {name} 无法编译：{}",
                part.name(),
                submission.with_own_name(&why_not(&build), &source.path)
            )
        })?;
        let Submission { contents, saved, headers, .. } = submission;
        let terms = (source.limits, source.protocol, source.points, source.written_for);
        Ok(Self {
            part,
            source: source.clone(),
            program,
            reads_second_argument,
            sha256: fingerprint(&(contents, saved, headers, terms))?,
        })
    }

    pub fn rules(&self) -> &'static JudgeRules {
        self.source.rules()
    }

    pub fn assess(
        &self,
        sandbox: &Sandbox,
        case: RunInput<'_>,
        output: &[u8],
        answer: &[u8],
    ) -> Result<Assessment> {
        let call = self.call(sandbox, case, output, answer)?;
        call.assessment(&sandbox.run(&call.job)?)
    }

    /// Lays out one run. It gets a new folder with a fresh copy of the input, so that nothing the
    /// contestant's program wrote can reach it.
    pub fn call(
        &self,
        sandbox: &Sandbox,
        case: RunInput<'_>,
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
            marks >= 1.0 && marks.fract() == 0.0 && !self.source.rules().full_score_is_always_100;
        let full_score = if is_whole { marks as u64 } else { 100 };
        let quota = quota(*limits, 64);
        // A source that was saved in GBK is built twice. Its Chinese strings must match the data's.
        let program = match self.program.as_saved.as_deref() {
            Some(unconverted) if is_gbk(answer) => unconverted,
            _ => &self.program,
        };
        let job = program.job(sandbox, folder, quota);
        let mut job = Job { stdout: Some(folder.join("printed")), ..job };
        let arguments = match protocol {
            Protocol::Testlib if self.reads_second_argument => "input /dev/stdin answer".to_owned(),
            Protocol::Testlib => "input output answer".to_owned(),
            Protocol::Lemon => format!("input output answer {full_score} score message"),
            Protocol::Cms => "input answer output".to_owned(),
            Protocol::Kattis => {
                job.stdin = Some(folder.join("output"));
                "input answer ./".to_owned()
            }
            // Under SYZOJ, `code` is the contestant's source. Hardly any checker reads it.
            Protocol::Syzoj => fs::write(folder.join("code"), "").map(|()| String::new())?,
        };
        job.command.extend(arguments.split_whitespace().map(str::to_owned));
        let reader = Reader { checker: &self.source, full_score, marks };
        Ok(Call { job, part: self.part, reader, scratch })
    }
}

/// How a checker or an interactor is built.
pub fn settings(source: &CheckerSource) -> Settings {
    Settings { limits: source.limits, is_online: source.rules().defines_online_judge }
}

/// Whether an interactor reads the program's output from the file that its second argument names, as
/// UOJ's manual says to. One that calls `registerInteraction` writes to that file instead.
pub fn reads_second_argument(interactor: &CheckerSource, submission: &Submission) -> bool {
    let tokens = tokens(submission.text());
    // A pasted `testlib.h` has the function's definition, which is no call.
    let registers_interaction = tokens
        .windows(2)
        .any(|pair| pair[0].text != "void" && pair[1].text == "registerInteraction");
    interactor.rules().interactor_reads_second_argument && !registers_interaction
}

/// One run, with its files in place.
pub struct Call<'a> {
    pub job: Job,
    part: CheckerKind,
    reader: Reader<'a>,
    scratch: TempDir,
}

impl Call<'_> {
    /// What the finished run says of the output. The error is a [`CheckerFailure`] unless the
    /// machine is to blame.
    pub fn assessment(&self, usage: &Usage) -> Result<Assessment> {
        let assessment = self.reading(usage);
        if !assessment.as_ref().is_ok_and(|assessment| assessment.share == 1.0) {
            usage.ensure_fair(self.scratch.path(), 1 << 20)?;
        }
        assessment.map_err(|error| {
            anyhow!(CheckerFailure { part: self.part, how: self.with_evidence(&error, usage) })
        })
    }

    /// Adds to the reason for a failure the limit that was hit, and what the checker said.
    fn with_evidence(&self, error: &anyhow::Error, usage: &Usage) -> Message {
        let CheckerSource { limits, protocol, .. } = self.reader.checker;
        let reason = Message::of(error);
        let said = one_line(&usage.messages);
        // The testlib readers quote the part that matters themselves.
        let is_quoted = *protocol == Protocol::Testlib
            && usage.stop.is_none()
            && matches!(usage.exit, Exit::Code(_));
        let mut clauses = vec![reason];
        if usage.stop.is_none() {
            let memory_bytes = limits.memory_mib << 20;
            if usage.refused_bytes.is_some()
                || usage.peak_bytes.max(usage.stack_bytes) > memory_bytes
            {
                clauses.push(overrun(Stop::Memory, *limits));
            } else if usage.met_file_limit {
                clauses.push(overrun(Stop::Output, *limits));
            }
        }
        if !said.is_empty() && !is_quoted {
            clauses.push(message!("it said \"{said}\"", "它输出了“{said}”"));
        }
        if *protocol != Protocol::Testlib && said.starts_with("FAIL") {
            clauses.push(message!(
                "if it is a testlib checker, its `protocol` in problem.toml must be \"testlib\"",
                "如果它是 testlib 校验器，请在 problem.toml 中把它的 `protocol` 设为 \"testlib\""
            ));
        }
        Message::clauses(clauses)
    }

    /// The file that an interactor wrote for the checker.
    pub fn output(&self) -> Result<Vec<u8>> {
        Ok(self.file("output")?.unwrap_or_else(Vec::new))
    }

    /// A file in its folder, or `None` if it wrote no such file.
    fn file(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let path = self.scratch.path().join(name);
        if path.is_file() { read_file(&path, 64).map(Some) } else { Ok(None) }
    }

    fn text(&self, name: &str) -> Result<Option<String>> {
        Ok(self.file(name)?.map(|bytes| decode(&bytes)))
    }

    /// For a file that it need not write.
    fn text_or_nothing(&self, name: &str) -> Result<String> {
        Ok(self.text(name)?.unwrap_or_else(String::new))
    }

    fn score_in(&self, name: &str) -> Result<String> {
        self.text(name)?.with_context(|| message!("it wrote no score", "没有写出分数"))
    }

    fn reading(&self, Usage { stop, exit, messages, .. }: &Usage) -> Result<Assessment> {
        let (reader, CheckerSource { limits, protocol, .. }) = (&self.reader, self.reader.checker);
        let printed = || self.text_or_nothing("printed");
        match (stop, *exit, protocol) {
            (Some(stop), ..) => Err(overrun(*stop, *limits).into()),
            (_, Exit::Code(code), Protocol::Testlib) => reader.testlib(code, messages, &printed()?),
            (_, Exit::Code(code), Protocol::Kattis) => reader.kattis(
                code,
                self.text("score.txt")?.as_deref(),
                &self.text_or_nothing("judgemessage.txt")?,
            ),
            (_, Exit::Code(0), Protocol::Lemon) => {
                reader.lemon(&self.score_in("score")?, &self.text_or_nothing("message")?)
            }
            (_, Exit::Code(0), Protocol::Cms) => reader.printed(&printed()?, 1.0, messages),
            (_, Exit::Code(0), Protocol::Syzoj) if self.part == CheckerKind::Checker => {
                reader.printed(&printed()?, 100.0, messages)
            }
            // A SYZOJ interactor writes -1 if the program broke the protocol.
            (_, Exit::Code(0), Protocol::Syzoj) => {
                reader.printed(&self.score_in("score.txt")?.replace("-1", "0"), 100.0, messages)
            }
            (_, exit, _) => fail!("it ended with {exit}", "异常结束（{exit}）"),
        }
    }
}

/// What a setter's program may use.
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
        Stop::Processes => message!("it started too many processes", "创建的进程过多"),
        _ => message!("it wrote too much", "写入的内容过多"),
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
    if is_windows_header(missing) {
        return message!(
            "it includes {missing}, which exists only on Windows; remove it, and whatever uses it",
            "它包含了 {missing}，这个头文件只在 Windows 上才有；请删去它，以及用到它的代码"
        );
    }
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
    let for_all = match includes::users_testlib() {
        Some(path) if missing.starts_with("testlib") => {
            let path = path.with_file_name(missing);
            message!(", or for all packages at {}", "，或放在 {}（对所有题目生效）", path.display())
        }
        _ => Message::default(),
    };
    message!(
        "it includes {missing}, {origin}, and that is missing; put the file beside it{for_all}",
        "它包含了 {missing}（{origin}），但找不到这个文件；请把它放在旁边{for_all}"
    )
}

/// The setter's own headers that the source includes.
pub fn headers(source: &CheckerSource, task: &Task) -> Result<Vec<PathBuf>> {
    let mut checker = Submission::read(&source.path, &task.checker_languages, "checker")?;
    includes::gather(&mut checker, source, &boundary(source, task)?)
}

/// The folder outside which the source may include nothing: the task's, or else its own.
pub fn boundary(source: &CheckerSource, task: &Task) -> Result<PathBuf> {
    let (beside, own) =
        (source.path.with_file_name(".").canonicalize()?, task.folder().canonicalize()?);
    Ok(if beside.starts_with(&own) { own } else { beside })
}

/// Reads a setter's source with the headers that it includes.
///
/// Packages do not say which C++ standard their checker needs. So it is tried as the task's own,
/// then as C++17, then as C++20. Options such as `--std` are for contestants, and do not apply.
pub fn read(source: &CheckerSource, task: &Task) -> Result<Submission> {
    let usual = read_as(source, task, None)?;
    let newer = read_as(source, task, Some("c++17"))?;
    let newest = read_as(source, task, Some("c++20"))?;
    let is_cpp = newest.language != newer.language;
    if !is_cpp {
        return Ok(usual);
    }
    let newer = Submission { fallback: Some(Box::new(newest)), ..newer };
    Ok(Submission { fallback: Some(Box::new(newer)), ..usual })
}

fn read_as(source: &CheckerSource, task: &Task, standard: Option<&str>) -> Result<Submission> {
    let mut languages = task.checker_languages.clone();
    if let Some(standard) = standard {
        languages.set_cpp_standard(standard);
    }
    let mut checker = Submission::read(&source.path, &languages, "checker")?;
    if !checker.language.compile.is_empty() {
        includes::gather(&mut checker, source, &boundary(source, task)?)?;
    }
    Ok(checker)
}
