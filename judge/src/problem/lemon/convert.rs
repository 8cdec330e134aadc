//! From one of Lemon's tasks to ours.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::model::{self, DEPENDENCY_MARK, comparison_mode, task_type};
use crate::files::find_within;
use crate::problem::language::Languages;
use crate::problem::task::*;
use crate::problem::{OwnLimits, Scoring, Subtask};

/// Lemon's usual names for compilers, and our languages.
const COMPILERS: [(&str, &str); 8] = [
    ("g++", "cpp"),
    ("gcc", "c"),
    ("fpc", "pascal"),
    ("python", "python"),
    ("python3", "python"),
    ("jdk", "java"),
    ("java", "java"),
    ("javac", "java"),
];

/// Why this kind of task is not judged, if it is not.
pub fn unsupported(task: &model::Task) -> Option<&'static str> {
    Some(match task.task_type {
        task_type::ORDINARY if task.comparison_mode == comparison_mode::EXTERNAL_DIFF => {
            "it is compared by an external diff, and a contest file may name no command"
        }
        task_type::ORDINARY => return None,
        task_type::ANSWERS_ONLY => "it takes answers only, and the judge runs programs",
        task_type::WITH_GRADER => "it is linked with a grader, which the judge does not do",
        _ => "it is a communication task with a grader, which the judge does not run",
    })
}

pub fn task(task: &model::Task, name: &str, folder: &Path) -> Result<Task> {
    let io = match (task.standard_input_check, task.standard_output_check) {
        (true, true) => Io::Stdio,
        (true, false) => Io::StdinToFile,
        (false, true) => Io::FileToStdout,
        (false, false) => Io::File,
    };
    let source_stem = file_name(&task.source_file_name)?;
    let stream_name = |given: &str, is_used: bool, extension: &str| match file_name(given) {
        Err(_) if !is_used => Ok(format!("{source_stem}.{extension}")),
        named => named,
    };
    let input_name = stream_name(&task.input_file_name, io.offers_input_file(), "in")?;
    let output_name = stream_name(&task.output_file_name, io.takes_output_file(), "out")?;
    ensure!(
        io != Io::File || input_name != output_name,
        "its input and output are both {input_name}"
    );

    let data = find_within(folder, folder, "data")?;
    let mut pairs = Vec::new();
    let mut subtasks = Vec::new();
    for (number, case) in (1..).zip(&task.test_cases) {
        let made = subtask(case, number, &mut pairs, |path| find_within(folder, &data, path));
        subtasks.push(made.with_context(|| format!("case {number}"))?);
    }
    let limits = share_limits(&mut subtasks, &pairs)?;
    let languages = languages(task);
    Ok(Task {
        name: name.to_owned(),
        title: Some(task.problem_title.trim())
            .filter(|it| !it.is_empty())
            .unwrap_or(name)
            .to_owned(),
        folder: folder.to_owned(),
        source_place: if task.sub_folder_check {
            SourcePlace::SubFolder
        } else {
            SourcePlace::Flat
        },
        comparison: comparison(task, folder, &data)?,
        aims: BTreeMap::new(),
        materials: Materials::default(),
        checker_languages: Languages::built_in(),
        data: Data::Listed { folder: data, pairs },
        source_stem,
        input_name,
        output_name,
        io,
        limits,
        subtasks,
        languages,
    })
}

fn file_name(name: &str) -> Result<String> {
    let name = name.trim();
    let is_one_name = !["", ".", ".."].contains(&name)
        && name.len() <= 200
        && !name.contains(|c: char| c.is_control() || c == '/' || c == '\\');
    ensure!(is_one_name, "{name:?} is no plain file name");
    Ok(name.to_owned())
}

/// Adds the case's files to `pairs`.
fn subtask(
    case: &model::Case,
    number: usize,
    pairs: &mut Vec<[PathBuf; 2]>,
    find: impl Fn(&str) -> Result<PathBuf>,
) -> Result<Subtask> {
    let (mut inputs, mut needs) = (Vec::new(), Vec::new());
    for entry in &case.input_files {
        match entry.strip_suffix(DEPENDENCY_MARK).map(str::parse::<usize>) {
            None => inputs.push(entry),
            Some(Ok(earlier)) if (1..number).contains(&earlier) => needs.push(earlier.to_string()),
            Some(_) => bail!("it depends on a case that does not come before it"),
        }
    }
    let (count, answers) = (inputs.len(), case.output_files.len());
    ensure!(count > 0 && count == answers, "it has {count} inputs and {answers} answers");
    ensure!(pairs.len() + count <= MOST_POINTS as usize, "the task has over {MOST_POINTS} points");
    ensure!((0..=1_000_000).contains(&case.full_score), "it is worth {} marks", case.full_score);
    let (time_ms, memory_mib) = (case.time_limit.max(0) as u64, case.memory_limit.max(0) as u64);
    ensure!(
        (1..=MOST_TIME_MS).contains(&time_ms),
        "its time limit must be from 1 to {MOST_TIME_MS} ms"
    );
    ensure!(memory_mib > 0, "its memory limit must be at least 1 MiB");

    let first = pairs.len() as u32 + 1;
    for (input, answer) in inputs.into_iter().zip(&case.output_files) {
        let pair = [find(input)?, find(answer)?];
        ensure!(
            pair.iter().all(|path| path.is_file()),
            "{input:?} or {answer:?} is not a plain file"
        );
        pairs.push(pair);
    }
    Ok(Subtask {
        name: number.to_string(),
        points: (first..=pairs.len() as u32).collect(),
        marks: case.full_score.into(),
        rule: if count == 1 { Scoring::Sum } else { Scoring::Min },
        needs,
        limits: OwnLimits {
            time_ms: Some(time_ms),
            memory_mib: Some(memory_mib.min(MOST_MEMORY_MIB)),
        },
    })
}

/// The commonest limits become the task's, and a subtask keeps its own only where they differ.
fn share_limits(subtasks: &mut [Subtask], pairs: &[[PathBuf; 2]]) -> Result<Limits> {
    let share = |subtasks: &mut [Subtask], limit: fn(&mut OwnLimits) -> &mut Option<u64>| {
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        for own in subtasks.iter_mut().filter_map(|subtask| *limit(&mut subtask.limits)) {
            *counts.entry(own).or_default() += 1;
        }
        let (usual, _) =
            counts.into_iter().max_by_key(|(_, count)| *count).context("it has no test cases")?;
        subtasks
            .iter_mut()
            .for_each(|subtask| _ = limit(&mut subtask.limits).take_if(|own| *own == usual));
        anyhow::Ok(usual)
    };
    let mut limits = Limits::new(
        share(subtasks, |own| &mut own.time_ms)?,
        share(subtasks, |own| &mut own.memory_mib)?,
    );
    // Lemon has no output limit, so ours must leave room for every right output.
    let sizes =
        pairs.iter().filter_map(|[_, answer]| answer.metadata().ok()).map(|about| about.len());
    let roomy_kib = sizes.max().unwrap_or(0) / 256;
    limits.output_kib = roomy_kib.clamp(limits.output_kib, MOST_OUTPUT_KIB);
    Ok(limits)
}

/// A language is banned when every compiler listed for it is.
fn languages(task: &model::Task) -> Languages {
    let mut is_banned: BTreeMap<&str, bool> = BTreeMap::new();
    for (compiler, language) in COMPILERS {
        if let Some(setting) = task.compiler_configuration.get(compiler) {
            *is_banned.entry(language).or_insert(true) &= setting == "disable";
        }
    }
    let mut languages = Languages::built_in();
    is_banned
        .into_iter()
        .filter(|(_, is_banned)| *is_banned)
        .for_each(|(key, _)| languages.remove(key));
    languages
}

fn comparison(task: &model::Task, folder: &Path, data: &Path) -> Result<Comparison> {
    let checker = |protocol: Protocol| {
        let path = checker_source(&task.special_judge, folder, data)?;
        Ok(Comparison::Checker(CheckerSource::new(path, protocol)))
    };
    Ok(Comparison::BuiltIn(match task.comparison_mode {
        comparison_mode::LINES => Mode::ExactLines,
        comparison_mode::TOKENS => Mode::TokensByLine,
        comparison_mode::REALS => {
            Mode::Reals(format!("1e-{}", task.real_precision.max(0)).parse()?)
        }
        comparison_mode::LEMON_CHECKER => return checker(Protocol::Lemon),
        comparison_mode::TESTLIB_CHECKER => return checker(Protocol::Testlib),
        other => bail!("comparison mode {other} is unknown"),
    }))
}

/// The file names a compiled program, which is never run: it is built anew from the source beside it.
fn checker_source(program: &str, folder: &Path, data: &Path) -> Result<PathBuf> {
    const EXTENSIONS: [&str; 6] = ["cpp", "cc", "cxx", "c", "pas", "py"];
    ensure!(!program.trim().is_empty(), "it needs a checker, and names none");
    let stem = match program.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains(['/', '\\']) => stem,
        _ => program,
    };
    let mut sources = EXTENSIONS
        .iter()
        .map(|extension| find_within(folder, data, &format!("{stem}.{extension}")));
    sources.find_map(Result::ok).with_context(|| {
        format!("the source of its checker {program} is missing; put it beside that, as {stem}.cpp under data/")
    })
}
