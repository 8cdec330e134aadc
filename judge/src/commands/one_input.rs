//! `judge run --input`: one run on an input that has no answer.

use std::path::Path;

use anyhow::Result;

use crate::console::{Finish, print, tell};
use crate::files::read_file;
use crate::formats::export::plain_stem;
use crate::judging::run_input::RunInput;
use crate::judging::runner::Runner;
use crate::judging::{Judge, Outcome, Verdict};
use crate::problem::data::{MAX_FILE_MIB, with_plain_line_ends};
use crate::problem::{Task, TaskKind};
use crate::report::words;
use crate::sandbox::Purpose;
use crate::text::{decode, decode_name, printable_lines};

/// Without a problem there are no limits to hold the program to, so these only stop a runaway.
const TIME_MS: u64 = 10_000;
const MEMORY_MIB: u64 = 1024;

/// For a source that belongs to no problem. `sum.cpp` may use `sum.in` and `sum.out`.
pub fn task_for(source: &Path) -> Result<Task> {
    let name = plain_stem(&decode_name(source.file_stem().unwrap_or_default()));
    Task::without_data(&name, TIME_MS, MEMORY_MIB)
}

/// Prints the output, and then notes how the run ended.
pub fn run(judge: &Judge, source: &Path, input: &Path) -> Result<Finish> {
    require!(
        !judge.rules.interactive && !matches!(judge.task.kind, TaskKind::AnswersOnly(_)),
        "--input needs a task whose programs read an input by themselves",
        "--input 不能用于交互题和提交答案题"
    );
    let mut input = read_file(input, MAX_FILE_MIB)?;
    if !judge.task.has_binary_data {
        input = with_plain_line_ends(input);
    }
    let build = judge.build(&judge.read_submission(source)?)?;
    let Some(program) = &build.program else {
        tell(&message!("compile error\n{}", "编译错误\n{}", build.message));
        return Ok(Finish::FellShort);
    };
    let runner = Runner::new(judge, program, RunInput::Given { input: &input, answer: b"" });
    let (outcome, _, ran) = runner.run_unassessed(Purpose::Judging)?;
    if !ran.output.is_empty() {
        print(&printable_lines(decode(&ran.output).trim_end_matches('\n')))?;
    }
    let Outcome { verdict, cpu_ms, memory_kib, .. } = outcome;
    let ending = if verdict == Verdict::AC {
        message!("it ended normally", "程序正常结束")
    } else {
        message!("{}: {}", "{}：{}", words::verdict_name(verdict), words::detail(&outcome))
    };
    let mib = memory_kib as f64 / 1024.0;
    tell(&message!("{ending}; {cpu_ms} ms, {mib:.1} MiB", "{ending}；{cpu_ms} ms，{mib:.1} MiB"));
    Ok(Finish::clean_if(verdict == Verdict::AC))
}
