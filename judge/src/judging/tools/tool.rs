//! What generators and validators share: building the program, and running it on standard streams.

use std::io::Write;

use anyhow::{Context, Result};

use super::python::Packages;
use crate::compile::{Program, Settings, Submission};
use crate::files::{name_within, own_name};
use crate::judging::checker::{overrun, quota, why_not};
use crate::judging::run_folder::RunFolder;
use crate::judging::{Judge, Rules};
use crate::message::Message;
use crate::problem::data::MAX_FILE_MIB;
use crate::problem::{CheckerSource, Io, Limits};
use crate::sandbox::{Exit, Job, Usage};
use crate::text::{excerpt, printable};

const SHOWN_LINES: usize = 4;

pub struct Tool<'a> {
    pub judge: &'a Judge,
    /// Safe to print.
    pub name: String,
    program: Program,
    packages: Option<Packages>,
    limits: Limits,
    /// Our name for its source, and the user's.
    file_names: (String, String),
}

/// One finished run.
pub struct ToolRun {
    pub usage: Usage,
    pub files: RunFolder,
    limits: Limits,
}

impl<'a> Tool<'a> {
    pub fn build(
        judge: &'a Judge,
        role: &Message,
        source: &CheckerSource,
        mut submission: Submission,
    ) -> Result<Self> {
        let packages = Packages::offer_to(&mut submission)?;
        let name = printable(&name_within(judge.task.folder(), &source.path));
        let limits = source.limits;
        let mut build = judge.compiler.build(&submission, Settings { limits, is_online: false })?;
        let program = build.program.take().with_context(|| {
            message!(
                "the {role} {name} does not compile: {}",
                "{role} {name} 无法编译：{}",
                submission.with_own_name(&why_not(&build), &source.path)
            )
        })?;
        let file_names = (submission.file_name.clone(), own_name(&source.path));
        Ok(Self { judge, name, program, packages, limits, file_names })
    }

    pub fn run(
        &self,
        arguments: &[String],
        input: &[u8],
        change: impl FnOnce(&mut Job),
    ) -> Result<ToolRun> {
        let (sandbox, limits) = (self.judge.sandbox(), self.limits);
        let rules = Rules { io: Io::Stdio, ..self.judge.rules.clone() };
        let files = RunFolder::new(sandbox, &rules, |file| Ok(file.write_all(input)?))?;
        let mut job = self.program.job(sandbox, &files.folder, quota(limits, MAX_FILE_MIB));
        job.command.extend_from_slice(arguments);
        (job.stdin, job.stdout) = (Some(files.input.clone()), Some(files.stdout.clone()));
        if let Some(packages) = &self.packages {
            packages.open_to(&mut job);
        }
        change(&mut job);
        let mut usage = sandbox.run(&job)?;
        // A traceback or a failed `assert` names the source.
        usage.messages = usage.messages.replace(&self.file_names.0, &self.file_names.1);
        Ok(ToolRun { usage, files, limits })
    }
}

impl ToolRun {
    /// How it ended, and its last words. It is an error if the machine may be to blame.
    pub fn failure(&self) -> Result<Message> {
        self.usage.ensure_fair(&self.files.folder, 1 << 20)?;
        let how = match (self.usage.stop, self.usage.exit) {
            (Some(stop), _) => overrun(stop, self.limits),
            (None, exit) => message!("it ended with {exit}", "异常结束（{exit}）"),
        };
        Ok(match self.last_words() {
            said if said.is_empty() => how,
            said => message!("{how}, and said: {said}", "{how}，它的输出是：{said}"),
        })
    }

    /// The exit code, if it ended by itself.
    pub fn code(&self) -> Option<i32> {
        match (self.usage.stop, self.usage.exit) {
            (None, Exit::Code(code)) => Some(code),
            _ => None,
        }
    }

    /// The last few lines of its standard error.
    pub fn last_words(&self) -> String {
        let lines = self.usage.messages.lines().map(str::trim).filter(|line| !line.is_empty());
        let lines: Vec<String> = lines.map(|line| excerpt(line.as_bytes(), 200)).collect();
        lines[lines.len().saturating_sub(SHOWN_LINES)..].join("\n  ")
    }
}
