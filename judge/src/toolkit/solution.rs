//! A program that solves the task: one that writes the answers, or one that is held against them.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};

use super::open_task::OpenTask;
use crate::compile::{Program, Submission};
use crate::judging::cause::Slip;
use crate::judging::compare::compare;
use crate::judging::own_files::{self, OwnFiles};
use crate::judging::run_input::RunInput;
use crate::judging::runner::Runner;
use crate::judging::{Cause, Outcome, Rules, Verdict};
use crate::message::Message;
use crate::problem::{Limits, MAX_OUTPUT_KIB, Mode, Task, TaskKind};
use crate::report::words;
use crate::sandbox::Purpose;
use crate::text::printable;

/// What a program that writes answers may use, however strict the task is.
const MIN_MEMORY_MIB: u64 = 2048;

/// A built program for a task. It may use the standard streams, or files of any name.
pub struct Solution<'a> {
    task: &'a OpenTask,
    name: String,
    program: Program,
    /// The names of its files, which its first run shows.
    files: Mutex<Option<OwnFiles>>,
}

/// What a trusted program printed.
pub struct Answer {
    /// The output.
    pub text: Vec<u8>,
    outcome: Outcome,
}

/// How a run fell short.
pub struct Failure {
    /// Never AC.
    pub verdict: Verdict,
    /// The reason, on one line.
    pub detail: Message,
    /// What it had printed.
    pub output: Vec<u8>,
}

impl<'a> Solution<'a> {
    /// Builds a source. It may be in a language that contestants may not use, and is then built
    /// without the task's grader.
    pub fn build(open_task: &'a OpenTask, path: &Path) -> Result<Self> {
        let judge = open_task.judge();
        let submission = read(path, &judge.task)?;
        let (build, name) = (judge.build(&submission)?, printable(&path.to_string_lossy()));
        let said = submission.with_own_name(&build.message.as_str().into(), path);
        let program = build.program.with_context(|| {
            message!("{name} does not compile:\n{said}", "{name} 无法编译：\n{said}")
        })?;
        Ok(Self::new(open_task, name, program))
    }

    pub(super) fn new(task: &'a OpenTask, name: String, program: Program) -> Self {
        Self { task, name, program, files: Mutex::default() }
    }

    /// A program that must use the task's own files, as it must when it is judged.
    pub fn held_to_the_rules(task: &'a OpenTask, program: Program) -> Self {
        Self::new(task, String::new(), program).with_the_tasks_files()
    }

    /// Makes this program use the task's own files.
    pub fn with_the_tasks_files(self) -> Self {
        let files = OwnFiles {
            rules: self.task.judge().rules.clone(),
            is_settled: true,
            unreachable: None,
        };
        Self { files: Mutex::new(Some(files)), ..self }
    }

    /// Makes this program use the files that `other` uses on `input`.
    #[doc(hidden)]
    pub fn with_the_files_of(self, other: &Self, input: &[u8]) -> Result<Self> {
        Ok(Self { files: Mutex::new(Some(other.files(input)?)), ..self })
    }

    /// Its path, safe to print.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn files(&self, input: &[u8]) -> Result<OwnFiles> {
        let mut known = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(files) = &*known {
            return Ok(files.clone());
        }
        let files = own_files::watch(self.task.judge(), &self.program, input)?;
        if files.is_settled {
            *known = Some(files.clone());
        }
        Ok(files)
    }

    /// The rules for this program's runs. It is an error if the program cannot get at its input or its
    /// output, because whatever it then prints means nothing.
    fn rules(&self, input: &[u8]) -> Result<Rules> {
        let OwnFiles { rules, unreachable, .. } = self.files(input)?;
        let Some(file) = unreachable else { return Ok(rules) };
        let (name, file) = (&self.name, printable(&file));
        fail!(
            "{name} cannot open \"{file}\"; use the standard streams, or one file for each, with no folder in its name",
            "{name} 无法打开“{file}”；请使用标准输入输出，或者输入、输出各用一个不带路径的文件"
        )
    }

    /// The program's output, if it ends without error within `times` the task's longest time limit.
    pub fn answer(&self, input: &[u8], times: u64) -> Result<Result<Answer, Failure>> {
        let mut rules = self.rules(input)?;
        let all = || self.task.judge().task.all_limits().chain([rules.limits]);
        rules.limits = Limits {
            time_ms: times * all().map(|limits| limits.time_ms).fold(0, u64::max),
            memory_mib: all().map(|limits| limits.memory_mib).fold(MIN_MEMORY_MIB, u64::max),
            output_kib: MAX_OUTPUT_KIB,
            ..rules.limits
        };
        let runner =
            Runner::new(self.task.judge(), &self.program, RunInput::Given { input, answer: b"" });
        let (outcome, _, run_output) = runner.under(rules).run_unassessed(Purpose::Judging)?;
        Ok(match outcome.verdict {
            Verdict::AC => Ok(Answer { text: run_output.output, outcome }),
            _ => Err(Failure::of(&outcome, run_output.output)),
        })
    }

    /// `None` if it passes, by the task's comparison or checker. The input of one of the task's
    /// points has that point's limits, and any other input has the loosest limits of any point.
    pub fn failure(&self, input: &[u8], answer: &[u8]) -> Result<Option<Failure>> {
        let runner =
            Runner::new(self.task.judge(), &self.program, RunInput::Given { input, answer });
        let mut rules = self.rules(input)?;
        rules.limits = self.task.limits_for(input);
        let runner = runner.under(rules);
        let run = runner.best_run(&runner.prepare()?)?;
        Ok((run.outcome.verdict != Verdict::AC).then(|| Failure::of(&run.outcome, run.output)))
    }
}

/// A source in a language that contestants may not use is read without the task's grader.
pub(super) fn read(path: &Path, task: &Task) -> Result<Submission> {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let is_banned = task.languages.for_extension(&extension).is_none()
        && task.checker_languages.for_extension(&extension).is_some();
    if is_banned || matches!(task.kind, TaskKind::AnswersOnly(_)) {
        Submission::read(path, &task.checker_languages, &task.source_stem)
    } else {
        Submission::for_task(path, task)
    }
}

impl Failure {
    fn of(outcome: &Outcome, output: Vec<u8>) -> Self {
        Self { verdict: outcome.verdict, detail: words::detail(outcome), output }
    }

    /// Whether the answer is this output with debug lines among it, so that the fault is the trusted
    /// program's.
    pub fn is_due_to_debug_lines_in(&self, answer: &[u8]) -> bool {
        compare(Mode::Lines, answer, &self.output).causes.contains(&Cause::Slip(Slip::ExtraLines))
    }
}

impl Answer {
    /// What the run used beyond the limits of a point, or of the task.
    pub fn excess(&self, open_task: &OpenTask, point: Option<u32>) -> Option<Message> {
        let task = &open_task.judge().task;
        let Limits { time_ms, memory_mib, output_kib, .. } =
            point.map_or(task.limits, |id| task.limits_of_point(id));
        let Outcome { cpu_ms, memory_kib, .. } = self.outcome;
        let written_kib = self.text.len().div_ceil(1024) as u64;
        if cpu_ms > time_ms {
            Some(message!(
                "{cpu_ms} ms, over the time limit of {time_ms} ms",
                "用时 {cpu_ms} ms，超过了时间限制 {time_ms} ms"
            ))
        } else if memory_kib > memory_mib << 10 {
            Some(message!(
                "{} MiB, over the memory limit of {memory_mib} MiB",
                "占用 {} MiB，超过了内存限制 {memory_mib} MiB",
                memory_kib.div_ceil(1024)
            ))
        } else if written_kib > output_kib {
            Some(message!(
                "{written_kib} KiB of output, over the output limit of {output_kib} KiB",
                "输出 {written_kib} KiB，超过了输出限制 {output_kib} KiB"
            ))
        } else {
            None
        }
    }
}
