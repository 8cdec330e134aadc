//! `judge doctor`: what this machine offers, found by trying it.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::choices::Shared;
use crate::compile::Submission;
use crate::console::{BAD, BOLD, Finish, GOOD, MIDDLING, print};
use crate::formats::Sought;
use crate::judging::{Judge, JudgeOptions, Verdict};
use crate::problem::language::Language;
use crate::problem::{Comparison, Io, Kind, Mode, Problem};
use crate::sandbox::{Sandbox, support};
use crate::text::{pad, printable};

/// Stands in when there is no problem folder: the machine can be checked without one.
const ANY_PROBLEM: &str = r#"
format = 1
name = "probe"
limits = { time_ms = 2000, memory_mib = 256 }
subtask = [{ points = [1], marks = 1 }]
"#;

pub fn execute(Shared { problem: problems, .. }: &Shared) -> Result<Finish> {
    let has_problem = !problems.is_empty() || Problem::nearest_folder().is_some();
    let mut task = if has_problem {
        Sought::default()
            .open(problems, Path::new("."), &mut None)?
            .tasks
            .into_iter()
            .next()
            .context("no task can be judged")?
    } else {
        Problem::parse(Path::new("."), ANY_PROBLEM.to_owned())?.task
    };
    // Each language's probe prints its answer, whatever the task's own programs do.
    (task.io, task.comparison, task.kind) =
        (Io::Auto, Comparison::BuiltIn(Mode::Lines), Kind::Program);
    let limits = task.limits;

    heading("confinement")?;
    let who = if rustix::process::geteuid().is_root() {
        "root, whose programs lose every capability"
    } else {
        "an ordinary user"
    };
    let kernel = rustix::system::uname().release().to_string_lossy().into_owned();
    row("kernel", Ok(format!("Linux {kernel}, as {who}")))?;
    let mut is_ready = confinement()?;
    let measurement = support::measurement(limits.memory_mib << 20);
    is_ready &= row(
        "rlimits",
        measurement.map(|()| "time, memory, stack and file size can be held and measured".into()),
    )?;
    if !is_ready {
        print("\nPrograms cannot be confined here. --no-sandbox runs them unconfined.")?;
        return Ok(Finish::FellShort);
    }

    let judge = Judge::alone(task, &JudgeOptions::default())?;
    heading("languages, each built and run confined")?;
    for language in judge.task.languages.iter() {
        match judge.compiler.toolchain(language) {
            Ok(_) => is_ready &= row(&language.name, try_language(&judge, language))?,
            Err(error) => {
                line(&language.name, "absent", MIDDLING, &error.root_cause().to_string())?
            }
        }
    }

    heading("limits")?;
    if has_problem {
        row(
            "program",
            Ok(format!(
                "{} ms, {} MiB, {} KiB of output",
                limits.time_ms, limits.memory_mib, limits.output_kib
            )),
        )?;
    }
    let (time, memory, output) =
        (limits.compile_time_ms, limits.compile_memory_mib, limits.compile_output_mib);
    row("compiler", Ok(format!("{time} ms, {memory} MiB, {output} MiB of output")))?;
    row("cores", Ok(std::thread::available_parallelism()?.to_string()))?;
    row("cache", Ok(judge.compiler.cache_folder().display().to_string()))?;
    Ok(Finish::clean_if(is_ready))
}

/// Names the way in use. What the other way lacks is no failure.
fn confinement() -> Result<bool> {
    let landlock = support::landlock().map(|version| format!("version {version}: limits files"));
    let listener =
        support::listener().map(|()| "limits network, signals, tracing and processes".into());
    if landlock.is_ok() && listener.is_ok() {
        row("Landlock", landlock)?;
        row("seccomp", listener)?;
        return row("in use", Ok("Landlock, and seccomp with a listener".into()));
    }
    let namespaces = Sandbox::in_namespaces();
    for (name, finding) in [("Landlock", landlock), ("seccomp", listener)] {
        match finding {
            Err(error) if namespaces.is_ok() => {
                line(name, "absent", MIDDLING, &format!("{error:#}"))?
            }
            finding => _ = row(name, finding)?,
        }
    }
    let way = "namespaces, and seccomp with tracing; programs can read the machine's figures in /proc, and start later";
    row("in use", namespaces.map(|_| way.to_owned()).context("no namespaces either"))
}

fn try_language(judge: &Judge, language: &Language) -> Result<String> {
    let toolchain = judge.compiler.toolchain(language)?;
    let tools: Vec<String> =
        toolchain.tools.values().map(|tool| tool.display().to_string()).collect();
    if language.probe.is_empty() {
        return Ok(format!("{} (not tried: it has no `probe`)", tools.join(", ")));
    }
    let build = judge.build(&Submission::source(language, language.probe.clone(), "probe"))?;
    let outcome = judge.judge_input(&build.program.context(build.message)?, b"", b"1\n")?;
    ensure!(
        outcome.verdict == Verdict::AC,
        "a right program got {}: {}",
        outcome.verdict,
        outcome.detail
    );
    Ok(format!(
        "{}; starts in {} ms and {} KiB",
        tools.join(", "),
        outcome.cpu_ms,
        outcome.memory_kib
    ))
}

fn heading(text: &str) -> Result<()> {
    print(&format!("{BOLD}{text}{BOLD:#}"))
}

fn row(name: &str, finding: Result<String>) -> Result<bool> {
    match &finding {
        Ok(text) => line(name, "ok", GOOD, text)?,
        Err(error) => line(name, "FAILED", BAD, &format!("{error:#}"))?,
    }
    Ok(finding.is_ok())
}

fn line(name: &str, state: &str, style: anstyle::Style, text: &str) -> Result<()> {
    print(&format!("  {} {style}{state:<6}{style:#} {}", pad(&printable(name), 9), printable(text)))
}
