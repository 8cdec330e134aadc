//! Running a language's compiler, confined and under its own limits.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use super::cache::{Cache, Compiled};
use super::toolchain::Toolchain;
use super::{Settings, Submission, header};
use crate::files::fingerprint;
use crate::problem::language::{Language, expand, with_memory};
use crate::sandbox::{Exit, Job, Quota, Role, Sandbox, Stop, Usage, is_system_path};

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
                ("standard", &self.language.standard),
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
        let allowance =
            [limits.compile_time_ms, limits.compile_memory_mib, limits.compile_output_mib];
        let version = env!("CARGO_PKG_VERSION");
        fingerprint(&(
            version,
            &self.toolchain.identity,
            flags,
            &self.toolchain.readable,
            allowance,
            self.sandbox.is_confined(),
        ))
    }

    pub fn compile(&self, folder: &Path, submission: &Submission) -> Result<Compiled> {
        let mut command = self.compile_command(submission);
        if command.is_empty() {
            return Ok(Compiled { succeeded: true, ..Compiled::default() });
        }
        let headers = match header::opens_with(&submission.contents, &self.language.precompile) {
            true => self.cache.get(&self.header_key(submission)?),
            false => None,
        };
        let headers =
            headers.filter(|(_, compiled)| compiled.succeeded).map(|(headers, _)| headers);
        command.extend(headers.iter().map(|headers| format!("-I{}", headers.display())));
        let compiled = self.run(command.clone(), folder, headers)?;
        // The text only prompts a second try; whether that links is what decides.
        let may_be_too_large = ["relocation truncated", "GOTPCREL", "out of range"]
            .iter()
            .any(|said| compiled.message.contains(said));
        if compiled.succeeded || !may_be_too_large || self.language.large_data.is_empty() {
            return Ok(compiled);
        }
        // The static C library cannot reach that far.
        command.retain(|word| word != "-static");
        command.push(self.language.large_data.clone());
        let again = self.run(command, folder, None)?;
        Ok(if again.succeeded { again } else { compiled })
    }

    /// Builds `HEADER.gch` with the flags that `user` is compiled with. The compiler takes it in
    /// place of the header when its folder is searched first; if this fails, builds are just slower.
    pub fn precompile(&self, user: &Submission) -> Result<()> {
        let key = self.header_key(user)?;
        if self.cache.get(&key).is_some() {
            return Ok(());
        }
        let built = self.cache.make(&key, |folder| {
            let header = &self.language.precompile;
            let output = format!("{header}.gch");
            fs::create_dir_all(folder.join(&output).with_file_name(""))?;
            fs::write(folder.join("all.h"), format!("#include <{header}>\n"))?;
            let words = self.compile_command(user);
            let is_for_linking = |word: &String| word.starts_with("-l") || word.starts_with("-Wl");
            let command =
                words.into_iter().filter(|word| !is_for_linking(word)).flat_map(
                    |word| match word {
                        _ if word == user.file_name => {
                            vec!["-xc++-header".to_owned(), "all.h".to_owned()]
                        }
                        _ if word == "program" => vec![output.clone()],
                        _ => vec![word],
                    },
                );
            let compiled = self.run(command.collect(), folder, None)?;
            fs::remove_file(folder.join("all.h"))?;
            Ok(compiled)
        });
        built.map(drop)
    }

    /// The same for every source that these flags apply to, whatever its name.
    pub fn header_key(&self, user: &Submission) -> Result<String> {
        let nameless = Submission::source(&user.language, String::new(), "header");
        fingerprint(&(self.identity(&nameless)?, &self.language.precompile))
    }

    fn run(
        &self,
        command: Vec<String>,
        folder: &Path,
        headers: Option<PathBuf>,
    ) -> Result<Compiled> {
        let limits = self.settings.limits;
        let quota = Quota {
            cpu_ms: limits.compile_time_ms,
            wall_ms: 2 * limits.compile_time_ms,
            memory_bytes: limits.compile_memory_mib << 20,
            file_bytes: limits.compile_output_mib << 20,
        };
        let usage = self.sandbox.run(&Job {
            readable: self.toolchain.readable.iter().cloned().chain(headers).collect(),
            role: Role::Compiler,
            ..self.sandbox.job(command, &self.toolchain.search_path(), folder, quota)
        })?;
        let succeeded = usage.exit == Exit::Code(0) && usage.stop.is_none();
        let limit = if succeeded { None } else { self.limit_reached(&usage) };
        let may_be_bad_luck = limit.is_some() || !succeeded && usage.has_unseen_children;
        let mut message = usage.messages;
        message.extend(
            limit.iter().map(|limit| format!("\nThe compiler was stopped at its {limit}.")),
        );
        Ok(Compiled { succeeded, message: message.trim().to_owned(), limit, may_be_bad_luck })
    }

    /// What to do if a toolchain in an unusual place fails; otherwise empty.
    pub fn advice(&self) -> String {
        let unusual = self.toolchain.tools.values().find(|tool| !is_system_path(tool));
        unusual.filter(|_| self.sandbox.is_confined()).map_or(String::new(), |tool| {
            format!(
                "\n{} lies outside the system's folders, as under conda, Homebrew or Nix, and a confined compiler \
                 may read only its own bin, include and lib. Put the system's compiler first on PATH, or name the \
                 folder that holds all of this one in problem.toml, as in [languages.cpp] reads = [\"/nix/store\"]",
                tool.display()
            )
        })
    }

    fn limit_reached(&self, usage: &Usage) -> Option<String> {
        let limits = self.settings.limits;
        let stop = (usage.stop)
            .or(usage.refused_bytes.map(|_| Stop::Memory))
            .or(usage.met_file_limit.then_some(Stop::Output));
        Some(match stop? {
            Stop::Cpu | Stop::Wall => format!("time limit of {} ms", limits.compile_time_ms),
            Stop::Memory => format!("memory limit of {} MiB", limits.compile_memory_mib),
            Stop::Output => format!(
                "output limit ({} MiB a file, 32 MiB of messages)",
                limits.compile_output_mib
            ),
            Stop::Processes => "limit on processes".to_owned(),
        })
    }
}
