//! Saying whether an input is legal: by the task's input format, by the setter's program, or by both.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;

use super::tool::Tool;
use crate::judging::{Judge, checker};
use crate::message::Message;
use crate::problem::{CheckerSource, Protocol, Task, WrittenFor};

const KATTIS_VALID: i32 = 42;

/// An input is legal if both the format and the program accept it.
pub struct Validator<'a> {
    task: &'a Task,
    uses_format: bool,
    program: Option<ValidatorProgram<'a>>,
}

/// It reads standard input, and answers with its exit code.
struct ValidatorProgram<'a> {
    tool: Tool<'a>,
    /// Without one, both 0 and 42 mean that an input is valid.
    protocol: Option<Protocol>,
}

impl<'a> ValidatorProgram<'a> {
    fn build(judge: &'a Judge, source: &CheckerSource, protocol: Option<Protocol>) -> Result<Self> {
        let role = message!("validator", "输入校验程序");
        let tool = Tool::build(judge, &role, source, checker::read(source, &judge.task)?)?;
        Ok(Self { tool, protocol })
    }

    fn objection(&self, input: &[u8], subtask: Option<&str>) -> Result<Option<Message>> {
        let (materials, name) = (&self.tool.judge.task.materials, &self.tool.name);
        let own = subtask.and_then(|name| materials.subtask_constraints.get(name));
        let arguments = [&materials.constraints[..], own.map_or(&[], Vec::as_slice)].concat();
        let ran = self.tool.run(&arguments, input, |job| job.stdout = None)?;
        match (ran.code(), self.protocol) {
            (Some(0), Some(Protocol::Kattis)) => fail!(
                "the validator {name} exited with 0, but under a plain name 42 means valid; write validator = {{ source = {name:?}, protocol = \"testlib\" }}",
                "输入校验程序 {name} 返回了 0，但只写文件名时须以 42 表示合法；请改写为 validator = {{ source = {name:?}, protocol = \"testlib\" }}"
            ),
            (Some(KATTIS_VALID), Some(Protocol::Testlib)) => fail!(
                "the validator {name} exited with 42, as Kattis wants; give it protocol = \"kattis\"",
                "输入校验程序 {name} 按 Kattis 的约定返回了 42；请把它的 protocol 改为 \"kattis\""
            ),
            (Some(0 | KATTIS_VALID), _) => Ok(None),
            // A validator that was written in haste usually rejects an input by a failed `assert`.
            _ => {
                let (failure, said) = (ran.failure()?, ran.last_words());
                Ok(Some(if said.is_empty() || ran.usage.stop.is_some() {
                    failure
                } else {
                    said.into()
                }))
            }
        }
    }
}

impl<'a> Validator<'a> {
    /// The task's own, if it has a `validator` or an `input_format`.
    pub fn of_task(judge: &'a Judge) -> Result<Option<Self>> {
        let program = Self::program_of_task(judge)?.and_then(|validator| validator.program);
        let uses_format = judge.task.materials.input_format.is_some();
        let has_any = uses_format || program.is_some();
        Ok(has_any.then_some(Self { task: &judge.task, uses_format, program }))
    }

    /// Only the task's `validator`, for a caller that has a format of its own.
    pub fn program_of_task(judge: &'a Judge) -> Result<Option<Self>> {
        let Some(source) = &judge.task.materials.validator else { return Ok(None) };
        let program = ValidatorProgram::build(judge, source, Some(source.protocol))?;
        Ok(Some(Self { task: &judge.task, uses_format: false, program: Some(program) }))
    }

    /// A program whose protocol nobody has named.
    pub fn at(judge: &'a Judge, path: &Path) -> Result<Self> {
        let source = CheckerSource::new(path.to_owned(), Protocol::Testlib, WrittenFor::Us);
        let program = ValidatorProgram::build(judge, &source, None)?;
        Ok(Self { task: &judge.task, uses_format: false, program: Some(program) })
    }

    /// Safe to print.
    pub fn name(&self) -> &str {
        self.program.as_ref().map_or("`input_format`", |program| &program.tool.name)
    }

    /// Why an input is not valid, or `None` if it is. With a subtask, its constraints apply too.
    pub fn objection(&self, input: &[u8], subtask: Option<&str>) -> Result<Option<Message>> {
        let format = if self.uses_format { self.task.materials.format_of(subtask) } else { None };
        match (format.and_then(|format| format.objection(input)), &self.program) {
            (objection, None) => Ok(objection),
            (Some(objection), Some(_)) => Ok(Some(message!(
                "{objection} (by `input_format`)",
                "{objection}（根据 `input_format`）"
            ))),
            (None, Some(program)) => program.objection(input, subtask),
        }
    }

    /// A warning if it accepts both nonsense and an empty input, as a stub does.
    #[doc(hidden)]
    pub fn warning_if_lax(&self) -> Option<Message> {
        // A validator that fails on these does not accept them.
        let accepts = |input: &[u8]| matches!(self.objection(input, None), Ok(None));
        if !accepts(b"") || !accepts(b"-731902846 nonsense 0.5 ?\n") {
            return None;
        }
        Some(message!(
            "the validator {} accepts anything, even nonsense and an empty input",
            "输入校验程序 {} 什么都接受，连乱码和空输入也不例外",
            self.name()
        ))
    }

    /// The subtasks whose constraints an input meets. It must be valid for the whole task.
    pub fn fitting_subtasks(&self, input: &[u8]) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for subtask in &self.task.subtasks {
            if self.objection(input, Some(&subtask.name))?.is_none() {
                names.push(subtask.name.clone());
            }
        }
        Ok(names)
    }

    /// Why an input is not valid in some subtask that holds this point.
    pub fn objection_to_point(&self, input: &[u8], point: u32) -> Result<Option<Message>> {
        let task = self.task;
        let mut tried = BTreeSet::new();
        for subtask in task.subtasks.iter().filter(|subtask| subtask.points.contains(&point)) {
            let name = subtask.name();
            let own = task
                .materials
                .subtask_constraints
                .get(name)
                .filter(|arguments| !arguments.is_empty());
            if tried.insert(own)
                && let Some(said) = self.objection(input, Some(name))?
            {
                return Ok(Some(match own {
                    Some(_) => message!("{said} (in subtask {name})", "{said}（子任务 {name}）"),
                    None => said,
                }));
            }
        }
        Ok(None)
    }
}
