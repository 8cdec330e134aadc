//! A setter's program that marks an output, in the testlib or the Lemon convention.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::case::Case;
use super::compare::Assessment;
use super::verdict::ending;
use crate::compile::{Compiler, Program, Settings, Submission, includes};
use crate::files::{fingerprint, name_within, read_file};
use crate::problem::{CheckerSource, Protocol, Task};
use crate::sandbox::{Exit, Job, Quota, Sandbox, Stop, Usage};
use crate::text::{decode, excerpt};

const SHOWN_CHARACTERS: usize = 200;

pub struct Checker {
    source: CheckerSource,
    program: Program,
}

impl Checker {
    pub fn build(source: &CheckerSource, task: &Task, compiler: &Compiler) -> Result<Self> {
        let name = name_within(&task.folder, &source.path);
        let settings = Settings { limits: source.limits, is_online: false };
        let build = compiler.build(&read(source, task)?, settings)?;
        let errors: Vec<&str> =
            build.message.lines().filter(|line| line.contains("rror")).take(3).collect();
        let cause = build
            .limit
            .map_or_else(|| errors.join("; "), |limit| format!("it met the compiler's {limit}"));
        let program = build
            .program
            .with_context(|| format!("the checker {name} does not compile: {cause}"))?;
        Ok(Self { source: source.clone(), program })
    }

    pub fn sha256(source: &CheckerSource, task: &Task) -> Result<String> {
        let Submission { contents, headers, .. } = read(source, task)?;
        fingerprint(&(contents, headers, source.limits))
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

        let (limits, full_score) = (self.source.limits, case.full_score());
        let quota = Quota {
            cpu_ms: limits.time_ms,
            wall_ms: 3 * limits.time_ms,
            memory_bytes: limits.memory_mib << 20,
            file_bytes: 64 << 20,
        };
        let mut job = Job {
            stdout: Some(folder.join("printed")),
            ..self.program.job(sandbox, folder, quota)
        };
        job.command.extend(["input", "output", "answer"].map(str::to_owned));
        if self.source.protocol == Protocol::Lemon {
            job.command.extend([full_score.to_string(), "score".to_owned(), "message".to_owned()]);
        }
        let usage = sandbox.run(&job)?;
        self.reading(&usage, folder, full_score).context("the checker failed")
    }

    fn reading(&self, usage: &Usage, folder: &Path, full_score: u64) -> Result<Assessment> {
        let limits = self.source.limits;
        match (usage.stop, usage.exit) {
            (Some(Stop::Cpu | Stop::Wall), _) => {
                bail!("it ran past its time limit of {} ms", limits.time_ms)
            }
            (Some(Stop::Memory), _) => {
                bail!("it passed its memory limit of {} MiB", limits.memory_mib)
            }
            (Some(_), _) => bail!("it wrote too much, or started too many processes"),
            (None, Exit::Code(code)) if self.source.protocol == Protocol::Testlib => {
                testlib_reading(code, &usage.messages)
            }
            (None, Exit::Code(0)) => lemon_reading(folder, full_score),
            (None, exit) => bail!("it ended with {}", ending(exit)),
        }
    }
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
        let beside = source.path.with_file_name(".").canonicalize()?;
        let boundary =
            if beside.starts_with(task.folder.canonicalize()?) { &task.folder } else { &beside };
        includes::gather(&mut checker, &source.path, boundary)?;
        Ok(checker)
    };
    let usual = read_as(None)?;
    Ok(Submission { fallback: Some(Box::new(read_as(Some("c++20"))?)), ..usual })
}

/// Exit codes differ between testlib's builds, so the start of its message decides.
fn testlib_reading(exit_code: i32, message: &str) -> Result<Assessment> {
    let detail = one_line(message);
    let figure = |rest: &str| rest.split([' ', ')', '\n']).next()?.parse::<f64>().ok();
    let share = match message {
        _ if message.starts_with("ok") => {
            ensure!(exit_code == 0, "it said \"{detail}\", but ended with exit code {exit_code}");
            Some(1.0)
        }
        _ if let Some(rest) = message.strip_prefix("points ") => figure(rest),
        _ if let Some(rest) = message.strip_prefix("partially correct (") => {
            figure(rest).map(|percent| percent / 100.0)
        }
        _ if ["wrong answer", "wrong output format", "unexpected eof"]
            .iter()
            .any(|start| message.starts_with(start)) =>
        {
            Some(0.0)
        }
        _ if message.starts_with("FAIL") => bail!("{detail}"),
        _ => bail!("it ended with exit code {exit_code} and no verdict of testlib's: \"{detail}\""),
    };
    let share = share.filter(|share| (0.0..=1.0).contains(share));
    let share =
        share.with_context(|| format!("\"{detail}\" is not a share from nothing to full marks"))?;
    Ok(Assessment { detail, ..Assessment::bare(share) })
}

fn lemon_reading(folder: &Path, full_score: u64) -> Result<Assessment> {
    let text = |name: &str| read_file(&folder.join(name), 64).map(|bytes| decode(&bytes));
    let written = text("score").ok().context("it wrote no score")?;
    let score = written.split_whitespace().next().and_then(|score| score.parse::<f64>().ok());
    let score = score.filter(|score| score.is_finite() && *score >= 0.0);
    let score = score.with_context(|| format!("it wrote the score \"{}\"", one_line(&written)))?;
    let mut detail = one_line(&text("message").unwrap_or_default());
    if detail.is_empty() && score < full_score as f64 {
        detail = format!("the checker gave {score} of {full_score}");
    }
    // Lemon takes more than the full score for right, and old checkers always write 10.
    Ok(Assessment { detail, ..Assessment::bare((score / full_score as f64).min(1.0)) })
}

fn one_line(message: &str) -> String {
    let words: Vec<&str> = message.split_whitespace().take(SHOWN_CHARACTERS).collect();
    excerpt(words.join(" ").as_bytes(), SHOWN_CHARACTERS)
}
