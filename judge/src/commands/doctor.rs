//! `judge doctor`: what this machine offers, found by trying it.

use anstyle::Style;
use anyhow::{Context, Result};

use super::choices::Shared;
use crate::compile::Submission;
use crate::console::{BAD, BOLD, Finish, GOOD, MIDDLING, print, show, worded};
use crate::discover::Request;
use crate::judging::{Judge, JudgeOptions, Verdict};
use crate::message::Message;
use crate::problem::language::Language;
use crate::problem::{Comparison, Io, Mode, Problem, Task, TaskKind};
use crate::sandbox::{Sandbox, support};
use crate::text::{pad, printable};

pub fn execute(Shared { problem: problems, .. }: &Shared) -> Result<Finish> {
    let has_problem = !problems.is_empty() || Problem::nearest_folder().is_some();
    let mut task = if has_problem {
        Request { problems, ..Request::default() }
            .find_tasks()?
            .tasks
            .into_iter()
            .next()
            .context(message!("no task can be judged", "没有可以评测的题目"))?
    } else {
        Task::without_data("probe", 2000, 256)?
    };
    // Each language's probe prints its answer, whatever the task's own programs do.
    (task.io, task.comparison, task.kind) =
        (Io::Auto, Comparison::BuiltIn(Mode::Lines), TaskKind::Program);
    task.interactor = None;
    let limits = task.limits;

    heading(message!("confinement", "隔离"))?;
    let user = if rustix::process::geteuid().is_root() {
        message!("root, whose programs lose every capability", "root（被测程序没有任何特权）")
    } else {
        message!("an ordinary user", "普通用户")
    };
    let kernel = rustix::system::uname().release().to_string_lossy().into_owned();
    row(
        message!("kernel", "内核"),
        Ok(message!("Linux {kernel}, as {user}", "Linux {kernel}，身份是{user}")),
    )?;
    let mut is_ready = confinement()?;
    let measurement = support::measurement(limits.memory_mib << 20);
    is_ready &= row(
        message!("rlimits", "资源限制"),
        measurement.map(|()| {
            message!(
                "time, memory, stack and file size can be held and measured",
                "可以限制和测量时间、内存、栈和文件大小"
            )
        }),
    )?;
    if !is_ready {
        show(&message!(
            "\nPrograms cannot be confined here. --no-sandbox runs them unconfined.",
            "\n这台电脑无法隔离程序。加上 --no-sandbox 可以不隔离运行。"
        ))?;
        return Ok(Finish::FellShort);
    }

    let judge = Judge::alone(task, &JudgeOptions::default())?;
    heading(message!("languages, each built and run confined", "语言（均在隔离中编译并运行）"))?;
    for language in judge.task.languages.iter() {
        match judge.compiler.toolchain(language) {
            Ok(_) => is_ready &= row(language.name.as_str(), try_language(&judge, language))?,
            Err(error) => absent(&language.name, &Message::of_cause(error.root_cause()))?,
        }
    }

    heading(message!("limits", "限制"))?;
    if has_problem {
        row(
            message!("program", "程序"),
            Ok(message!(
                "{} ms, {} MiB, {} KiB of output",
                "{} ms，{} MiB，输出 {} KiB",
                limits.time_ms,
                limits.memory_mib,
                limits.output_kib
            )),
        )?;
    }
    let (time, memory, output) =
        (limits.compile_time_ms, limits.compile_memory_mib, limits.compile_output_mib);
    row(
        message!("compiler", "编译器"),
        Ok(message!(
            "{time} ms, {memory} MiB, {output} MiB of output",
            "{time} ms，{memory} MiB，输出 {output} MiB"
        )),
    )?;
    row(message!("cores", "核心数"), Ok(std::thread::available_parallelism()?.to_string().into()))?;
    row(message!("cache", "缓存"), Ok(judge.compiler.cache_folder().display().to_string().into()))?;
    Ok(Finish::clean_if(is_ready))
}

/// Prints which of the two kinds of confinement is in use, and returns whether either works.
fn confinement() -> Result<bool> {
    let landlock = support::landlock()
        .map(|version| message!("version {version}: limits files", "版本 {version}：限制文件访问"));
    let listener = support::listener().map(|()| {
        message!("limits network, signals, tracing and processes", "限制网络、信号、跟踪和进程")
    });
    if landlock.is_ok() && listener.is_ok() {
        row("Landlock", landlock)?;
        row("seccomp", listener)?;
        return row(
            message!("in use", "使用"),
            Ok(message!("Landlock, and seccomp with a listener", "Landlock 和带监听的 seccomp")),
        );
    }
    let namespaces = Sandbox::in_namespaces();
    for (name, finding) in [("Landlock", landlock), ("seccomp", listener)] {
        match finding {
            Err(error) if namespaces.is_ok() => absent(name, &Message::of(&error))?,
            finding => _ = row(name, finding)?,
        }
    }
    let way = message!(
        "namespaces, and seccomp with tracing; programs can read the machine's figures in /proc, and start later",
        "命名空间和带跟踪的 seccomp；程序能在 /proc 中读到机器的概况，启动也稍慢"
    );
    row(
        message!("in use", "使用"),
        namespaces.map(|_| way).context(message!("no namespaces either", "命名空间也不可用")),
    )
}

/// Builds and runs the language's `probe`, a tiny program that prints 1.
fn try_language(judge: &Judge, language: &Language) -> Result<Message> {
    let toolchain = judge.compiler.toolchain(language)?;
    let tools: Vec<String> =
        toolchain.tools.values().map(|tool| tool.display().to_string()).collect();
    if language.probe.is_empty() {
        return Ok(message!(
            "{} (not tried: it has no `probe`)",
            "{}（未试运行：没有 `probe`）",
            tools.join(", ")
        ));
    }
    let build = judge.build(&Submission::source(language, language.probe.clone(), "probe"))?;
    let outcome = judge.judge_input(&build.program.context(build.message)?, b"", b"1\n")?;
    require!(
        outcome.verdict == Verdict::AC,
        "a right program got {}: {}",
        "正确的程序得到了 {}：{}",
        outcome.verdict,
        outcome.detail
    );
    Ok(message!(
        "{}; starts in {} ms and {} KiB",
        "{}；启动用时 {} ms，内存 {} KiB",
        tools.join(", "),
        outcome.cpu_ms,
        outcome.memory_kib
    ))
}

fn heading(text: Message) -> Result<()> {
    print(&format!("{BOLD}{}{BOLD:#}", worded(&text)))
}

/// Prints one finding, and returns whether it is good.
fn row(name: impl Into<Message>, finding: Result<Message>) -> Result<bool> {
    match &finding {
        Ok(text) => line(name, message!("ok", "正常"), GOOD, text)?,
        Err(error) => line(name, message!("FAILED", "失败"), BAD, &Message::of(error))?,
    }
    Ok(finding.is_ok())
}

fn absent(name: &str, cause: &Message) -> Result<()> {
    line(name, message!("absent", "没有"), MIDDLING, cause)
}

fn line(name: impl Into<Message>, state: Message, style: Style, text: &Message) -> Result<()> {
    let [name, state, text] = [&name.into(), &state, text].map(|cell| printable(worded(cell)));
    print(&format!("  {} {style}{}{style:#} {text}", pad(&name, 9), pad(&state, 6)))
}
