//! Running a language's compiler, confined and under its own limits.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::cache::{Cache, Compiled};
use super::toolchain::Toolchain;
use super::{CompileLimit, Settings, Submission, linking};
use crate::files::fingerprint;
use crate::message::Message;
use crate::problem::language::{Language, expand, with_memory};
use crate::sandbox::{Exit, Job, Quota, Role, Sandbox, Stop, Usage, is_system_path};

/// A compiler may need this much room even for a small program.
const NEEDED_BYTES: u64 = 16 << 20;
/// What tools say when the machine fails them.
const MACHINE_FAULTS: [&str; 6] = [
    "No space left on device",
    "Disk quota exceeded",
    "Input/output error",
    "Cannot allocate memory",
    "Resource temporarily unavailable",
    "Too many open files in system",
];

/// A precompiled header, in the cache.
#[derive(Clone)]
pub struct Precompiled {
    folder: PathBuf,
    /// What a plain build would spend on the header. It counts against the limit on compile time, so
    /// that the shortcut lets no source through that a plain build would stop.
    cpu_ms: u64,
}

/// One language's tools, with one task's settings.
pub struct Invocation<'a> {
    pub sandbox: &'a Sandbox,
    pub cache: &'a Cache,
    pub language: &'a Language,
    pub toolchain: Arc<Toolchain>,
    pub settings: Settings,
}

impl Invocation<'_> {
    fn compile_command(&self, submission: &Submission) -> Vec<String> {
        let words = self.command(&self.language.compile, submission, Path::new("."));
        with_memory(&words, self.settings.limits.memory_mib)
    }

    /// One of the language's commands, with all but its memory placeholders filled in.
    pub fn command(&self, words: &[String], submission: &Submission, build: &Path) -> Vec<String> {
        self.toolchain.resolve(expand(
            words,
            &[
                ("standard", &self.toolchain.standard),
                (
                    "online_judge",
                    if self.settings.is_online { &self.language.online_judge } else { "" },
                ),
                ("source", &submission.file_name),
                ("class", &submission.class),
                ("build", &build.to_string_lossy()),
            ],
        ))
    }

    /// A hash of the tools, the flags and the conditions that they run under.
    pub fn identity(&self, submission: &Submission) -> Result<String> {
        let limits = self.settings.limits;
        let flags = self.compile_command(submission);
        let budget = [limits.compile_time_ms, limits.compile_memory_mib, limits.compile_output_mib];
        let version = env!("CARGO_PKG_VERSION");
        fingerprint(&(
            version,
            &self.toolchain.identity,
            flags,
            &self.toolchain.readable,
            budget,
            self.sandbox.is_confined(),
        ))
    }

    /// Compiles into `folder`. A build with the precompiled `header` counts only if it succeeds, so
    /// the header can never cause a compile error.
    pub fn compile(
        &self,
        folder: &Path,
        submission: &Submission,
        header: Option<&Precompiled>,
    ) -> Result<Compiled> {
        let mut command = self.compile_command(submission);
        if command.is_empty() {
            submission.write_to(folder)?;
            return Ok(Compiled { succeeded: true, ..Compiled::default() });
        }
        if let Some(header) = header {
            let shortcut =
                [command.as_slice(), &[format!("-I{}", header.folder.display())]].concat();
            if let Ok(compiled) = self.attempt(&shortcut, folder, submission, Some(header))
                && compiled.succeeded
            {
                return Ok(compiled);
            }
        }
        let compiled = self.attempt(&command, folder, submission, None)?;
        // With over 2 GiB of global arrays, linking fails. That should be MLE and not CE, so try again
        // with a larger memory model. The linker's words only prompt the try, and its result decides.
        let may_be_too_large = ["relocation truncated", "GOTPCREL", "out of range"]
            .iter()
            .any(|said| compiled.message.contains(said));
        if compiled.succeeded || !may_be_too_large || self.language.large_data.is_empty() {
            return Ok(compiled);
        }
        // The static C library is built for the small model.
        command.retain(|word| word != "-static");
        command.push(self.language.large_data.clone());
        let again = self.attempt(&command, folder, submission, None)?;
        Ok(if again.succeeded { again } else { compiled })
    }

    fn attempt(
        &self,
        command: &[String],
        folder: &Path,
        submission: &Submission,
        header: Option<&Precompiled>,
    ) -> Result<Compiled> {
        submission.write_to(folder)?;
        let run = |command: Vec<String>| self.run(command, folder, submission, header);
        match submission.grader {
            Some(_) => linking::build(command, folder, submission, run),
            None => run(command.to_vec()),
        }
    }

    /// Builds `HEADER.gch` with the flags that `user` is compiled with. GCC takes that in place of
    /// the header if its folder is searched first. If this fails, builds are only slower.
    pub fn precompile(&self, user: &Submission) -> Option<Precompiled> {
        let key = self.header_key(user).ok()?;
        let (folder, compiled) = match self.cache.get(&key) {
            Some(cached) => cached,
            None => self.cache.make(&key, |folder| self.precompile_in(folder, user)).ok()?,
        };
        compiled.succeeded.then_some(Precompiled { folder, cpu_ms: compiled.cpu_ms })
    }

    fn precompile_in(&self, folder: &Path, user: &Submission) -> Result<Compiled> {
        let header = &self.language.precompile;
        let output = format!("{header}.gch");
        fs::create_dir_all(folder.join(&output).with_file_name(""))?;
        fs::write(folder.join("all.h"), format!("#include <{header}>\n"))?;
        let mut command = Vec::new();
        for word in self.compile_command(user) {
            let is_for_linking = word.starts_with("-l") || word.starts_with("-Wl");
            if word == user.file_name {
                command.extend(["-xc++-header".to_owned(), "all.h".to_owned()]);
            } else if word == "program" {
                command.push(output.clone());
            } else if !is_for_linking {
                command.push(word);
            }
        }
        let compiled = self.run(command, folder, user, None)?;
        fs::remove_file(folder.join("all.h"))?;
        // A second include of the header finds this file, and goes on to the real one.
        fs::write(
            folder.join(header),
            format!("#pragma GCC system_header\n#include_next <{header}>\n"),
        )?;
        Ok(compiled)
    }

    /// The header's key in the cache. It is the same for every source that has these flags.
    pub fn header_key(&self, user: &Submission) -> Result<String> {
        let nameless = Submission::source(&user.language, String::new(), "header");
        fingerprint(&(self.identity(&nameless)?, &self.language.precompile))
    }

    /// Runs one command of the compiler. It is an error if the machine made it fail.
    fn run(
        &self,
        command: Vec<String>,
        folder: &Path,
        submission: &Submission,
        header: Option<&Precompiled>,
    ) -> Result<Compiled> {
        let limits = self.settings.limits;
        let quota = Quota {
            cpu_ms: limits.compile_time_ms.saturating_sub(header.map_or(0, |header| header.cpu_ms)),
            wall_ms: 2 * limits.compile_time_ms,
            memory_bytes: limits.compile_memory_mib << 20,
            file_bytes: limits.compile_output_mib << 20,
        };
        let usage = self.sandbox.run(&Job {
            readable: self
                .toolchain
                .readable
                .iter()
                .cloned()
                .chain(header.map(|header| header.folder.clone()))
                .collect(),
            role: Role::Compiler,
            ..self.sandbox.job(command, &self.toolchain.search_path(), folder, quota)
        })?;
        let succeeded = usage.exit == Exit::Code(0) && usage.stop.is_none();
        let limit = if succeeded { None } else { self.limit_reached(&usage) };
        if !succeeded {
            usage.ensure_fair(folder, NEEDED_BYTES)?;
            // A source could fake such a message with `#error`.
            let is_said = |fault: &&&str| {
                usage.messages.contains(**fault) && !submission.text().contains(**fault)
            };
            if limit.is_none()
                && let Some(fault) = MACHINE_FAULTS.iter().find(is_said)
            {
                fail!(
                    "the machine failed the compiler in {}: {fault}",
                    "在 {} 中编译时机器出了问题：{fault}",
                    self.cache.folder.display()
                );
            }
        }
        let may_be_bad_luck =
            limit.is_some() || !succeeded && (usage.has_unseen_children || usage.had_little_room());
        let cpu_ms = usage.cpu_us / 1000;
        let mut message = usage.messages;
        if let Some(limit) = limit {
            message += &format!("\nThe compiler was stopped at its {limit}.");
        }
        Ok(Compiled {
            succeeded,
            message: message.trim().to_owned(),
            cpu_ms,
            limit,
            may_be_bad_luck,
        })
    }

    /// What to do if a toolchain in an unusual place fails. It is empty for any other toolchain.
    pub fn advice(&self) -> Message {
        let unusual = self.toolchain.tools.values().find(|tool| !is_system_path(tool));
        let Some(tool) = unusual else { return Message::default() };
        if !self.sandbox.is_confined() {
            return Message::default();
        }
        message!(
            "\n{} lies outside the system's folders, as under conda, Homebrew or Nix, and a confined compiler \
             may read only its own bin, include and lib. Put the system's compiler first on PATH, or name the \
             folder that holds all of this one in problem.toml, as in [languages.cpp] reads = [\"/nix/store\"]",
            "\n{} 不在系统的文件夹里（如 conda、Homebrew 或 Nix），而受隔离的编译器只能读它自己的 bin、include 和 lib。请把系统的编译器放在 PATH 的最前面，或在 problem.toml 中指明它所在的整个文件夹，如 [languages.cpp] reads = [\"/nix/store\"]",
            tool.display()
        )
    }

    fn limit_reached(&self, usage: &Usage) -> Option<CompileLimit> {
        let limits = self.settings.limits;
        let stop = (usage.stop)
            .or(usage.refused_bytes.map(|_| Stop::Memory))
            .or(usage.met_file_limit.then_some(Stop::Output));
        Some(match stop? {
            Stop::Cpu | Stop::Wall | Stop::Cancelled => {
                CompileLimit::TimeMs(limits.compile_time_ms)
            }
            Stop::Memory => CompileLimit::MemoryMib(limits.compile_memory_mib),
            Stop::Output => CompileLimit::OutputMib(limits.compile_output_mib),
            Stop::Processes => CompileLimit::Processes,
        })
    }
}
