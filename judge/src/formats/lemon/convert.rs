//! From one of Lemon's tasks to ours.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::model::{self, DEPENDENCY_MARK, comparison_mode, task_type};
use crate::files::{children, find_within, name_within, own_name};
use crate::formats::foreign;
use crate::formats::listing::Node;
use crate::formats::setters_code::{Code, SOURCE_ENDINGS};
use crate::message::Message;
use crate::notice::{Instead, Notice, Subject};
use crate::problem::language::Languages;
use crate::problem::*;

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
pub fn unsupported(task: &model::Task) -> Option<Message> {
    match task.task_type {
        task_type::SEPARATE_PROGRAMS.. | ..task_type::ORDINARY => Some(message!(
            "it is a communication task whose programs talk over pipes, which the judge does not run",
            "这是多个程序通过管道通信的通信题，评测器不支持"
        )),
        _ if task.comparison_mode == comparison_mode::EXTERNAL_DIFF => Some(message!(
            "it is compared by an external diff, and a contest file may name no command",
            "本题用外部的 diff 比较，而比赛文件不能指定要运行的命令"
        )),
        _ => None,
    }
}

pub fn task(
    task: &model::Task,
    name: &str,
    contest: &Node,
    notices: &mut Vec<Notice>,
) -> Result<Task> {
    let folder = &contest.path.canonicalize()?;
    let io = match (task.standard_input_check, task.standard_output_check) {
        (true, true) => Io::Stdio,
        (true, false) => Io::StdinToFile,
        (false, true) => Io::FileToStdout,
        (false, false) => Io::File,
    };
    let is_run = task.task_type != task_type::ANSWERS_ONLY;
    let source_stem = file_name(&task.source_file_name)
        .or_else(|error| if is_run { Err(error) } else { file_name(name) })?;
    let stream_name = |given: &str, is_used: bool, extension: &str| match file_name(given) {
        Err(_) if !is_used || !is_run => Ok(format!("{source_stem}.{extension}")),
        named => named,
    };
    let input_name = stream_name(&task.input_file_name, io.offers_input_file(), "in")?;
    let output_name = stream_name(&task.output_file_name, io.takes_output_file(), "out")?;
    require!(
        !is_run || io != Io::File || input_name != output_name,
        "its input and output are both {input_name}",
        "输入和输出文件都是 {input_name}"
    );

    let data = find_within(folder, folder, "data")?;
    let mut pairs = Vec::new();
    let mut subtasks = Vec::new();
    for (number, case) in (1..).zip(&task.test_cases) {
        let made =
            subtask(case, number, is_run, &mut pairs, |path| find_within(folder, &data, path));
        subtasks.push(made.with_context(|| message!("case {number}", "测试点 {number}"))?);
    }
    let limits = share_limits(&mut subtasks)?.with_room_for(&pairs);
    let home = pairs[0].input.with_file_name("");
    let answers = pairs.iter().map(|TestFiles { input, .. }| {
        vec![own_name(&input.with_extension(task.answer_file_extension.replace(['/', '\\'], "")))]
    });
    let answers = TaskKind::AnswersOnly(answers.collect());
    let mut made = Task {
        title: Some(task.problem_title.trim())
            .filter(|it| !it.is_empty())
            .unwrap_or(name)
            .to_owned(),
        source_place: if task.sub_folder_check {
            SourcePlace::SubFolder
        } else {
            SourcePlace::Flat
        },
        comparison: comparison(
            task,
            Places { contest, folder, data: &data, home: &home },
            notices,
        )?,
        languages: languages(task),
        source_stem,
        input_name,
        output_name,
        io,
        ..Task::new(
            name,
            folder,
            limits,
            subtasks,
            Data::Listed { folder: data.clone(), tests: pairs },
        )
    };
    match task.task_type {
        task_type::ORDINARY => {}
        task_type::ANSWERS_ONLY => made.kind = answers,
        task_type::WITH_GRADER => made.link_with(grader(task, folder, &data)?),
        // Each part's own path says where it lies.
        _ => {
            made.source_place = SourcePlace::Either;
            made.link_with(grader(task, folder, &data)?);
        }
    }
    Ok(made)
}

fn grader(task: &model::Task, folder: &Path, data: &Path) -> Result<Grader> {
    let find = |path: &str| {
        find_within(folder, data, path).with_context(|| message!("its grader", "它的交互库"))
    };
    let mut grader = Grader::default();
    let is_given = |path: &str| !path.trim().is_empty();
    if task.task_type != task_type::WITH_GRADER {
        let named = task.grader_files_path.iter().zip(&task.grader_files_name);
        for (path, name) in named.filter(|(path, _)| is_given(path)) {
            grader.add(file_name(name)?, find(path)?);
        }
    } else {
        // It lies beside the contestant's source, and is not compiled, whatever its name.
        if is_given(&task.interactor) {
            grader.headers.insert(file_name(&task.interactor_name)?, find(&task.interactor)?);
        }
        if is_given(&task.grader) {
            grader.add("grader.cpp".to_owned(), find(&task.grader)?);
        }
    }
    let parts = task.source_files_path.iter().filter(|_| task.task_type == task_type::LINKED_PARTS);
    grader.parts = parts
        .map(|path| file_name(path.rsplit(['/', '\\']).next().unwrap_or_default()))
        .collect::<Result<_>>()?;
    Ok(grader)
}

/// Adds the case's files to `pairs`.
fn subtask(
    case: &model::Case,
    number: usize,
    is_run: bool,
    pairs: &mut Vec<TestFiles>,
    find: impl Fn(&str) -> Result<PathBuf>,
) -> Result<Subtask> {
    let (mut inputs, mut needs) = (Vec::new(), Vec::new());
    for entry in &case.input_files {
        match entry.strip_suffix(DEPENDENCY_MARK).map(str::parse::<usize>) {
            None => inputs.push(entry),
            Some(Ok(earlier)) if (1..number).contains(&earlier) => needs.push(earlier.to_string()),
            Some(_) => fail!(
                "it depends on a case that does not come before it",
                "它依赖的测试点不在它之前"
            ),
        }
    }
    let (count, answers) = (inputs.len(), case.output_files.len());
    require!(
        count > 0 && count == answers,
        "it has {count} inputs and {answers} answers",
        "它有 {count} 个输入文件和 {answers} 个答案文件"
    );
    foreign::ensure_few_points(pairs.len() + count)?;
    let marks = foreign::marks(case.full_score.into())?;
    let limits = (case.time_limit.max(0) as u64, case.memory_limit.max(0) as u64);
    // Where nothing is run, the limits may be 0.
    let (time_ms, memory_mib) = if is_run { limits } else { (1000, 512) };
    require!(
        (1..=MAX_TIME_MS).contains(&time_ms),
        "its time limit must be from 1 to {MAX_TIME_MS} ms",
        "时间限制须在 1 到 {MAX_TIME_MS} ms 之间"
    );
    require!(memory_mib > 0, "its memory limit must be at least 1 MiB", "内存限制至少是 1 MiB");

    let first = pairs.len() as u32 + 1;
    for (input, answer) in inputs.into_iter().zip(&case.output_files) {
        let pair = [find(input)?, find(answer)?];
        require!(
            pair.iter().all(|path| path.is_file()),
            "{input:?} or {answer:?} is not a plain file",
            "{input:?} 或 {answer:?} 不是普通文件"
        );
        pairs.push(pair.into());
    }
    Ok(Subtask {
        name: number.to_string(),
        points: (first..=pairs.len() as u32).collect(),
        marks,
        rule: if count == 1 { Scoring::Sum } else { Scoring::Min },
        needs_only_some: !needs.is_empty(),
        needs,
        limits: OwnLimits {
            time_ms: Some(time_ms),
            memory_mib: Some(memory_mib.min(MAX_MEMORY_MIB)),
        },
    })
}

/// The commonest limits become the task's, and a subtask keeps its own only where they differ.
fn share_limits(subtasks: &mut [Subtask]) -> Result<Limits> {
    let share = |subtasks: &mut [Subtask], limit: fn(&mut OwnLimits) -> &mut Option<u64>| {
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        for own in subtasks.iter_mut().filter_map(|subtask| *limit(&mut subtask.limits)) {
            *counts.entry(own).or_default() += 1;
        }
        let (usual, _) = counts
            .into_iter()
            .max_by_key(|(_, count)| *count)
            .context(message!("it has no test cases", "没有测试点"))?;
        subtasks
            .iter_mut()
            .for_each(|subtask| _ = limit(&mut subtask.limits).take_if(|own| *own == usual));
        anyhow::Ok(usual)
    };
    Ok(Limits::new(
        share(subtasks, |own| &mut own.time_ms)?,
        share(subtasks, |own| &mut own.memory_mib)?,
    ))
}

/// A configuration is only a name here: its flags are among the settings of Lemon itself.
pub fn compiler_settings(task: &model::Task) -> impl Iterator<Item = Subject> {
    let is_named =
        |(_, it): &(&String, &String)| !["default", "disable", ""].contains(&it.as_str());
    let named = task.compiler_configuration.iter().filter(is_named);
    named.filter(|_| task.task_type != task_type::ANSWERS_ONLY).map(|(compiler, name)| {
        Subject::SettingNotApplied {
            setting: format!("{compiler}: {name}"),
            instead: Instead::UsualFlags,
        }
    })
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
        .for_each(|(key, _)| _ = languages.remove(key));
    languages
}

#[derive(Clone, Copy)]
struct Places<'a> {
    contest: &'a Node,
    /// The contest's, canonical.
    folder: &'a Path,
    data: &'a Path,
    /// Where the task's own tests are.
    home: &'a Path,
}

fn comparison(
    task: &model::Task,
    places: Places<'_>,
    notices: &mut Vec<Notice>,
) -> Result<Comparison> {
    let mut checker = |protocol: Protocol| {
        let path = checker_source(&task.special_judge, places, notices)?;
        let mut checker = CheckerSource::new(path, protocol, WrittenFor::LemonLime);
        checker.off_limits = children(places.folder)?;
        checker.off_limits.retain(|path| path.is_dir() && path != places.data);
        Ok(Comparison::Checker(checker))
    };
    Ok(Comparison::BuiltIn(match task.comparison_mode {
        comparison_mode::LINES => Mode::LemonLines,
        comparison_mode::TOKENS => Mode::TokensByLine,
        comparison_mode::REALS => {
            Mode::Reals(Tolerance::of(format!("1e-{}", task.real_precision.max(0)).parse()?))
        }
        comparison_mode::LEMON_CHECKER => return checker(Protocol::Lemon),
        comparison_mode::TESTLIB_CHECKER => return checker(Protocol::Testlib),
        other => fail!("comparison mode {other} is unknown", "不认识比较模式 {other}"),
    }))
}

/// The file names a compiled program, which is never run: it is built anew from the source beside it.
fn checker_source(
    program: &str,
    Places { contest, folder, data, home }: Places<'_>,
    notices: &mut Vec<Notice>,
) -> Result<PathBuf> {
    require!(
        !program.trim().is_empty(),
        "it needs a checker, and names none",
        "它需要校验器，但没有指定"
    );
    let stem = match program.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains(['/', '\\']) => stem,
        _ => program,
    };
    let mut sources = SOURCE_ENDINGS
        .iter()
        .map(|extension| find_within(folder, data, &format!("{stem}.{extension}")));
    let mut under_another_name = || {
        // Where all tasks share one folder, a checker there may be another task's.
        let beside =
            contest.at(&name_within(folder, home)).filter(|_| home != data)?.children().ok()?;
        let is_checker = |file: &&Node| {
            SOURCE_ENDINGS.contains(&file.extension().as_str())
                && !file.is_link
                && matches!(Code::of(file, &[]), Ok(Some(Code::Checker(_))))
        };
        let [only] = beside.iter().filter(is_checker).collect::<Vec<_>>()[..] else { return None };
        let taken = Subject::CheckerSourceTaken { program: program.to_owned() };
        notices.push(taken.about([&only.shown]));
        Some(only.path.clone())
    };
    sources.find_map(Result::ok).or_else(&mut under_another_name).with_context(|| {
        message!(
            "the source of its checker {program} is missing; put it beside that, as {stem}.cpp under data/",
            "缺少校验器 {program} 的源文件；请把它命名为 {stem}.cpp，放在 data/ 下校验器的旁边"
        )
    })
}
