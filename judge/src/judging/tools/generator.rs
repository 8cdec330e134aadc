//! A program that prints an input.
//!
//! Most seed themselves with the time, so each run is given a time of its own. A preloaded library
//! does that for every language but Pascal, which uses no C library.

use std::path::{Path, PathBuf};

use anyhow::Result;
use walkdir::WalkDir;

use super::tool::Tool;
use super::windows;
use crate::compile::lexer::with_words;
use crate::compile::{Settings, Submission};
use crate::files::{name_within, read_file};
use crate::judging::{Judge, checker};
use crate::message::Message;
use crate::problem::data::MAX_FILE_MIB;
use crate::problem::language::{Language, Languages};
use crate::problem::{CheckerSource, Protocol, WrittenFor};
use crate::text::{natural_key, printable};

/// The variable that holds the time. It sorts first in the environment, so Pascal can read it as
/// `envp[0]` without a unit.
const CLOCK: &str = "CLOCK";
/// Replaces `randomize`. The 6 skips `CLOCK=`.
const PASCAL_SEEDING: &str = "val(strpas(envp[0] + 6), randseed)";

/// All the inputs of one run are held in memory.
const MAX_RUN_MIB: u64 = 4096;

/// A built generator.
pub struct Generator<'a> {
    tool: Tool<'a>,
    /// The folder of the library, if there is a C compiler to build it.
    clock: Option<PathBuf>,
    is_for_windows: bool,
}

impl<'a> Generator<'a> {
    /// A generator of a problem's data, whose bytes must never change. Each run of it may take `seconds`.
    pub fn build(judge: &'a Judge, path: &Path, seconds: u64) -> Result<Self> {
        Self::new(judge, path, seconds, false)
    }

    /// A pupil's generator. Its clock varies below the second too, and if it was written for Windows, it
    /// runs as it did there.
    pub fn for_stress_testing(judge: &'a Judge, path: &Path, seconds: u64) -> Result<Self> {
        Self::new(judge, path, seconds, true)
    }

    fn new(judge: &'a Judge, path: &Path, seconds: u64, is_stress: bool) -> Result<Self> {
        let mut source = CheckerSource::new(path.to_owned(), Protocol::Testlib, WrittenFor::Us);
        source.limits.time_ms = 1000 * seconds;
        let mut submission = checker::read(&source, &judge.task)?;
        open_to_our_clock(&mut submission);
        let is_for_windows = windows::is_written_for_windows(&submission);
        let mut options = Vec::new();
        if is_stress {
            options.push("-DFINE_CLOCK");
        }
        if is_stress && is_for_windows {
            windows::adapt(&mut submission);
            options.push("-DWINDOWS_RAND");
        }
        let tool = Tool::build(judge, &message!("generator", "生成器"), &source, submission)?;
        Ok(Self { tool, clock: clock_library(judge, &source, &options), is_for_windows })
    }

    /// Whether it uses something that only Windows has, or counts on the 15-bit `rand()` of Windows.
    pub fn is_written_for_windows(&self) -> bool {
        self.is_for_windows
    }

    /// Whether a file is a program rather than an input.
    pub fn is_at(judge: &Judge, path: &Path) -> bool {
        // A maze may begin with `#!`.
        !is_named_as_input(path)
            && Submission::read(path, &judge.task.checker_languages, "generator").is_ok()
    }

    /// The input, or how the generator failed. `clock` is the time that it is told, in seconds.
    pub fn make(&self, arguments: &[String], clock: u32) -> Result<Result<Vec<u8>, Message>> {
        Ok(self.make_all(arguments, clock, clock)?.and_then(Made::only_input))
    }

    /// All that one run makes. `seed` is for a Python script that does not seed `random` itself.
    #[doc(hidden)]
    pub fn make_all(
        &self,
        arguments: &[String],
        clock: u32,
        seed: u32,
    ) -> Result<Result<Made, Message>> {
        let ran = self.tool.run(arguments, b"", |job| {
            job.environment.push((CLOCK.to_owned(), clock.to_string()));
            job.environment.push(("SEED".to_owned(), seed.to_string()));
            // LD_PRELOAD splits at spaces, so the folder goes in LD_LIBRARY_PATH.
            if let Some(folder) = &self.clock {
                job.readable.push(folder.clone());
                job.environment
                    .push(("LD_LIBRARY_PATH".to_owned(), folder.to_string_lossy().into()));
                job.environment.push(("LD_PRELOAD".to_owned(), "program".to_owned()));
            }
        })?;
        if ran.code() != Some(0) {
            return ran.failure().map(Err);
        }
        // A generator does not check its writes, so a full disk would leave half an input.
        if ran.usage.had_little_room() {
            ran.usage.ensure_fair(&ran.files.folder, 1 << 20)?;
        }
        let printed = read_file(&ran.files.stdout, MAX_FILE_MIB)?;
        // The inputs are the files that end in `.in`, or else what was printed, or else the only file.
        let mut files = written_files(&ran.files.folder)?;
        let has_named_inputs = files.iter().any(|path| is_named_as_input(path));
        if has_named_inputs {
            files.retain(|path| is_named_as_input(path));
        } else if !printed.is_empty() {
            return Ok(Ok(Made { names: Vec::new(), inputs: vec![printed] }));
        } else if files.is_empty() {
            return Ok(Err(message!("it printed nothing", "它没有任何输出")));
        }
        let names = files.iter().map(|path| printable(&name_within(&ran.files.folder, path)));
        let inputs = files.iter().map(|path| read_file(path, MAX_FILE_MIB));
        let made = Made { names: names.collect(), inputs: inputs.collect::<Result<_>>()? };
        if !has_named_inputs && files.len() > 1 {
            return Ok(Err(message!(
                "it wrote {}, and no name ends in .in",
                "它写出了 {}，但没有以 .in 结尾的文件",
                Message::list(&made.names, 3)
            )));
        }
        Ok(Ok(made))
    }
}

/// What one run of a generator made.
#[doc(hidden)]
#[derive(PartialEq)]
pub struct Made {
    /// The files that it wrote, `2.in` before `10.in`. Empty if it printed its input.
    pub names: Vec<String>,
    /// At least one.
    pub inputs: Vec<Vec<u8>>,
}

impl Made {
    pub fn only_input(mut self) -> Result<Vec<u8>, Message> {
        require!(
            self.inputs.len() == 1,
            "it wrote {}, but this run must make one input",
            "它写出了 {}，但这次运行只能生成一组数据",
            Message::list(&self.names, 3)
        );
        Ok(self.inputs.remove(0))
    }
}

/// The files in a run's folder that are not empty. Scripts often write into a sub-folder such as `data/`.
fn written_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut total_bytes) = (Vec::new(), 0);
    for entry in WalkDir::new(folder).max_depth(3) {
        let entry = entry?;
        let bytes = entry.metadata()?.len();
        if entry.file_type().is_file() && bytes > 0 {
            total_bytes += bytes;
            files.push(entry.into_path());
        }
    }
    require!(
        total_bytes <= MAX_RUN_MIB << 20,
        "the generator wrote over {MAX_RUN_MIB} MiB",
        "生成器写出的文件超过了 {MAX_RUN_MIB} MiB"
    );
    files.sort_by_cached_key(|path| natural_key(&name_within(folder, path)));
    Ok(files)
}

fn is_named_as_input(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("in"))
}

/// Changes a generator's build so that it takes its time from us. A static executable would ignore
/// the preloaded library.
fn open_to_our_clock(submission: &mut Submission) {
    let compile = &mut submission.language.compile;
    if let Some(at) = compile.iter().position(|word| word == "-static") {
        compile.splice(at..=at, ["-static-libstdc++", "-static-libgcc"].map(str::to_owned));
    }
    if submission.language.extensions.iter().any(|extension| extension == "pas") {
        let seeding = |_: &str, _: &str, word: &str| {
            word.eq_ignore_ascii_case("randomize").then(|| PASCAL_SEEDING.to_owned())
        };
        submission.contents =
            with_words(submission.text(), seeding).replace("randseed)()", "randseed)").into();
    }
    if let Some(fallback) = &mut submission.fallback {
        open_to_our_clock(fallback);
    }
}

/// Builds `clock.c` as a shared library, and returns its folder.
fn clock_library(judge: &Judge, source: &CheckerSource, options: &[&str]) -> Option<PathBuf> {
    let command = ["gcc", "-O2", "-shared", "-fPIC", "-o", "program", "{source}"];
    let compile = command.iter().chain(options).map(|word| (*word).to_owned()).collect();
    let c = Language {
        compile,
        probe: String::new(),
        ..Languages::built_in().for_extension("c")?.clone()
    };
    let library = Submission::source(&c, include_str!("clock.c").to_owned(), "clock");
    let build =
        judge.compiler.build(&library, Settings { limits: source.limits, is_online: false });
    Some(build.ok()?.program?.code.parent()?.to_owned())
}
