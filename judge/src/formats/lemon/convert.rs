//! From one of Lemon's tasks to a description of ours.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::model::{self, DEPENDENCY_MARK, comparison_mode, task_type};
use crate::files::{children, find_within, name_within, own_name};
use crate::formats::foreign;
use crate::formats::listing::Node;
use crate::formats::reading::{Described, Question, SettingsFile, Unsupported};
use crate::message::counted;
use crate::notice::{Instead, Subject};
use crate::problem::description::{CheckerKeys, FileKeys, GraderFile, SubtaskKeys, TestKeys};
use crate::problem::language::Languages;
use crate::problem::{
    Description, Io, Limits, MAX_MEMORY_MIB, MAX_TIME_MS, Mode, Origin, OwnLimits, Protocol,
    Scoring, SourcePlace, Tolerance, WrittenFor, file_name,
};

const SOURCE_EXTENSIONS: [&str; 9] = ["cpp", "cc", "cxx", "c", "pas", "pp", "py", "java", "rs"];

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

/// A contest's folder and the `data` in it, from which all of a task's paths start.
struct Folders {
    contest: PathBuf,
    data: PathBuf,
}

impl Folders {
    fn find(&self, path: &str) -> Result<PathBuf> {
        find_within(&self.contest, &self.data, path)
    }
}

pub fn describe<'a>(
    task: &model::Task,
    name: &str,
    settings: SettingsFile<'a>,
) -> Result<Described<'a>> {
    ensure_supported(task)?;
    let io = Io::with_files(!task.standard_input_check, !task.standard_output_check);
    let files = file_names(task, name, io)?;
    let contest = settings.folder.path.canonicalize()?;
    let folders = Folders { data: find_within(&contest, &contest, "data")?, contest };

    let mut description = Description {
        title: Some(task.problem_title.trim().to_owned()).filter(|title| !title.is_empty()),
        io,
        files,
        banned: banned_languages(task),
        ..Description::new(name, 0, 0)
    };
    for (number, case) in (1..).zip(&task.test_cases) {
        add_case(&mut description, task, case, &folders)
            .with_context(|| message!("case {number}", "测试点 {number}"))?;
    }
    share_limits(&mut description)?;
    description.make_room_for_answers();
    set_kind(&mut description, task, &folders)?;

    // Contestants write in every other folder here, so a checker may include nothing from those.
    let mut off_limits = children(&folders.contest)?;
    off_limits.retain(|path| path.is_dir() && *path != folders.data);
    let data_folder = Some(folders.data.clone());
    let origin = Origin { data_folder, off_limits, ..Origin::in_folder(&folders.contest) };
    let mut described = Described::new(description, origin);
    set_comparison(&mut described, task, &folders, settings.folder)?;
    for subject in apply_compiler_settings(&mut described.description, task)? {
        described.notices.push(subject.about([&settings.file.shown]));
    }
    Ok(described)
}

fn ensure_supported(task: &model::Task) -> Result<(), Unsupported> {
    if !(task_type::ORDINARY..task_type::SEPARATE_PROGRAMS).contains(&task.task_type) {
        return Err(Unsupported(message!(
            "it is a communication task whose programs talk over pipes, which the judge does not run",
            "这是多个程序通过管道通信的通信题，评测器不支持"
        )));
    }
    if task.comparison_mode == comparison_mode::EXTERNAL_DIFF {
        return Err(Unsupported(message!(
            "it is compared by an external diff, and a contest file may name no command",
            "本题用外部的 diff 比较，而比赛文件不能指定要运行的命令"
        )));
    }
    Ok(())
}

fn runs_programs(task: &model::Task) -> bool {
    task.task_type != task_type::ANSWERS_ONLY
}

fn file_names(task: &model::Task, name: &str, io: Io) -> Result<FileKeys> {
    let runs = runs_programs(task);
    let source = name_if_used(&task.source_file_name, runs, name)?;
    let input = name_if_used(
        &task.input_file_name,
        runs && io.offers_input_file(),
        &format!("{source}.in"),
    )?;
    let output = name_if_used(
        &task.output_file_name,
        runs && io.takes_output_file(),
        &format!("{source}.out"),
    )?;
    require!(
        !runs || io != Io::File || input != output,
        "its input and output are both {input}",
        "输入和输出文件都是 {input}"
    );
    let place = match task.task_type {
        // Each part's own path says where it lies.
        task_type::LINKED_PARTS => SourcePlace::Either,
        _ if task.sub_folder_check => SourcePlace::SubFolder,
        _ => SourcePlace::Flat,
    };
    let [source, input, output] = [source, input, output].map(Some);
    Ok(FileKeys { source, input, output, place, answers: None })
}

/// Lemon may leave a name empty if nothing uses it.
fn name_if_used(given: &str, is_used: bool, default: &str) -> Result<String> {
    match file_name(given) {
        Err(_) if !is_used => file_name(default),
        named => named,
    }
}

fn set_kind(description: &mut Description, task: &model::Task, folders: &Folders) -> Result<()> {
    match task.task_type {
        task_type::ORDINARY => Ok(()),
        task_type::ANSWERS_ONLY => {
            let extension = task.answer_file_extension.replace(['/', '\\'], "");
            let inputs = description.tests.iter().map(|test| &test.input.0);
            let names = inputs.map(|input| vec![own_name(&input.with_extension(&extension))]);
            description.files.answers = Some(names.collect());
            description.answers_only = true;
            Ok(())
        }
        _ => add_grader(description, task, folders)
            .with_context(|| message!("its grader", "它的交互库")),
    }
}

fn add_grader(description: &mut Description, task: &model::Task, folders: &Folders) -> Result<()> {
    let grader = description.grader.get_or_insert_default();
    if task.task_type == task_type::WITH_GRADER {
        // What Lemon calls the interactor is put beside the contestant's source, and never compiled.
        if !task.interactor.trim().is_empty() {
            let name = file_name(&task.interactor_name)?;
            grader.includes.push(GraderFile::new(&name, folders.find(&task.interactor)?));
        }
        if !task.grader.trim().is_empty() {
            description.add_to_grader("grader.cpp", folders.find(&task.grader)?);
        }
        return Ok(());
    }
    for path in &task.source_files_path {
        grader.parts.push(file_name(path.rsplit(['/', '\\']).next().unwrap_or(path))?);
    }
    for (path, name) in task.grader_files_path.iter().zip(&task.grader_files_name) {
        if !path.trim().is_empty() {
            description.add_to_grader(&file_name(name)?, folders.find(path)?);
        }
    }
    Ok(())
}

/// Each of Lemon's cases is a subtask, which may hold several tests.
fn add_case(
    description: &mut Description,
    task: &model::Task,
    case: &model::TestCase,
    folders: &Folders,
) -> Result<()> {
    let number = description.subtask.len() + 1;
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
        "it has {} and {}",
        "它有 {} 个输入文件和 {} 个答案文件",
        counted(count, "input"),
        counted(answers, "answer")
    );
    foreign::ensure_few_points(description.tests.len() + count)?;
    let marks = foreign::marks(case.full_score.into())?;
    let limits = case_limits(task, case)?;

    let mut points = Vec::new();
    for (input, answer) in inputs.into_iter().zip(&case.output_files) {
        let (input_path, answer_path) = (folders.find(input)?, folders.find(answer)?);
        require!(
            input_path.is_file() && answer_path.is_file(),
            "{input:?} or {answer:?} is not a plain file",
            "{input:?} 或 {answer:?} 不是普通文件"
        );
        description.tests.push(TestKeys::new(input_path, Some(answer_path)));
        points.push(description.tests.len() as u32);
    }
    let rule = if count == 1 { Scoring::Sum } else { Scoring::Min };
    description.subtask.push(SubtaskKeys {
        needs_only_some: !needs.is_empty(),
        needs,
        limits,
        ..SubtaskKeys::new(number, &points, marks, rule)
    });
    Ok(())
}

fn case_limits(task: &model::Task, case: &model::TestCase) -> Result<OwnLimits> {
    // Where nothing is run, Lemon's limits may be 0.
    let (time_ms, memory_mib) = if runs_programs(task) {
        (case.time_limit.max(0) as u64, case.memory_limit.max(0) as u64)
    } else {
        (Limits::ASSUMED_TIME_MS, Limits::ASSUMED_MEMORY_MIB)
    };
    require!(
        (1..=MAX_TIME_MS).contains(&time_ms),
        "its time limit must be from 1 to {MAX_TIME_MS} ms",
        "时间限制须在 1 到 {MAX_TIME_MS} ms 之间"
    );
    require!(memory_mib > 0, "its memory limit must be at least 1 MiB", "内存限制至少是 1 MiB");
    Ok(OwnLimits { time_ms: Some(time_ms), memory_mib: Some(memory_mib.min(MAX_MEMORY_MIB)) })
}

/// The commonest limits become the task's, and a subtask keeps its own only where they differ.
fn share_limits(description: &mut Description) -> Result<()> {
    let subtasks = &mut description.subtask;
    let time_ms = commonest(subtasks.iter().filter_map(|subtask| subtask.limits.time_ms))?;
    let memory_mib = commonest(subtasks.iter().filter_map(|subtask| subtask.limits.memory_mib))?;
    for subtask in subtasks {
        subtask.limits.time_ms.take_if(|own| *own == time_ms);
        subtask.limits.memory_mib.take_if(|own| *own == memory_mib);
    }
    description.limits.time_ms = time_ms;
    description.limits.memory_mib = memory_mib;
    Ok(())
}

fn commonest(limits: impl Iterator<Item = u64>) -> Result<u64> {
    let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
    for limit in limits {
        *counts.entry(limit).or_default() += 1;
    }
    let commonest = counts.into_iter().max_by_key(|(_, count)| *count);
    commonest.map(|(limit, _)| limit).context(message!("it has no test cases", "没有测试点"))
}

/// A configuration is only a name in the contest file, and its flags are among Lemon's own settings.
/// LemonLime's usual names, such as `C++17 O2`, tell the flags. Returns a doubt for each other name.
fn apply_compiler_settings(
    description: &mut Description,
    task: &model::Task,
) -> Result<Vec<Subject>> {
    let mut languages = Languages::built_in();
    let mut doubts = Vec::new();
    for (compiler, name) in &task.compiler_configuration {
        if !runs_programs(task) || ["default", "disable", ""].contains(&name.as_str()) {
            continue;
        }
        let key = COMPILERS.iter().find(|(known, _)| known == compiler).map_or("", |(_, key)| key);
        match (languages.get_mut(key), optimised_standard(name, key)) {
            (Some(language), Some(standard)) => language.standard = standard,
            _ => {
                let setting = format!("{compiler}: {name}");
                doubts.push(Subject::SettingNotApplied { setting, instead: Instead::UsualFlags });
            }
        }
    }
    description.submission_languages = languages.amendments()?;
    Ok(doubts)
}

/// `c++17` for the configuration `C++17 O2` of the language `cpp`, and `c11` for `C11 O2` of `c`.
fn optimised_standard(configuration: &str, language: &str) -> Option<String> {
    let standard = configuration.to_lowercase().strip_suffix(" o2")?.to_owned();
    let known: &[&str] = match language {
        "cpp" => &["c++98", "c++03", "c++11", "c++14", "c++17", "c++20"],
        "c" => &["c89", "c99", "c11", "c17"],
        _ => &[],
    };
    // NOI Linux's g++ knows C++20 only by its draft name.
    known.contains(&standard.as_str()).then(|| standard.replace("c++20", "c++2a"))
}

/// A language is banned when every compiler that is listed for it is disabled.
fn banned_languages(task: &model::Task) -> Vec<String> {
    let mut is_banned: BTreeMap<&str, bool> = BTreeMap::new();
    for (compiler, language) in COMPILERS {
        if let Some(setting) = task.compiler_configuration.get(compiler) {
            *is_banned.entry(language).or_insert(true) &= setting == "disable";
        }
    }
    is_banned.retain(|_, is_banned| *is_banned);
    is_banned.into_keys().map(str::to_owned).collect()
}

fn set_comparison<'a>(
    described: &mut Described<'a>,
    task: &model::Task,
    folders: &Folders,
    contest: &'a Node,
) -> Result<()> {
    let mode = match task.comparison_mode {
        comparison_mode::LINES => Mode::LemonLines,
        comparison_mode::TOKENS => Mode::TokensByLine,
        comparison_mode::REALS => {
            Mode::Reals(Tolerance::of(format!("1e-{}", task.real_precision.max(0)).parse()?))
        }
        comparison_mode::LEMON_CHECKER | comparison_mode::TESTLIB_CHECKER => {
            return set_checker(described, task, folders, contest);
        }
        other => fail!("comparison mode {other} is unknown", "不认识比较模式 {other}"),
    };
    described.description.set_comparison(mode);
    Ok(())
}

/// The contest file names a compiled program, which we never run. We build the source beside it.
fn set_checker<'a>(
    described: &mut Described<'a>,
    task: &model::Task,
    folders: &Folders,
    contest: &'a Node,
) -> Result<()> {
    let program = &task.special_judge;
    require!(
        !program.trim().is_empty(),
        "it needs a checker, and names none",
        "它需要校验器，但没有指定"
    );
    let stem = match program.rsplit_once('.') {
        Some((stem, extension)) if !extension.contains(['/', '\\']) => stem,
        _ => program,
    };
    let source =
        SOURCE_EXTENSIONS.iter().find_map(|end| folders.find(&format!("{stem}.{end}")).ok());
    if source.is_none() {
        let first_input = &described.description.tests[0].input.0;
        described.question = Some(Question::WhichCheckerSource {
            program: program.clone(),
            candidates: sources_beside(first_input, folders, contest)?,
            if_none: message!(
                "the source of its checker {program} is missing; put it beside that, as {stem}.cpp under data/",
                "缺少校验器 {program} 的源文件；请把它命名为 {stem}.cpp，放在 data/ 下校验器的旁边"
            ),
        });
    }
    let is_testlib = task.comparison_mode == comparison_mode::TESTLIB_CHECKER;
    let protocol = if is_testlib { Protocol::Testlib } else { Protocol::Lemon };
    let checker = CheckerKeys::new(source.unwrap_or_default(), protocol, WrittenFor::LemonLime);
    described.description.set_checker(checker);
    Ok(())
}

/// None if the tests lie directly in `data`, where a source may be any task's.
fn sources_beside<'a>(input: &Path, folders: &Folders, contest: &'a Node) -> Result<Vec<&'a Node>> {
    let folder = input.with_file_name("");
    match contest.at(&name_within(&folders.contest, &folder)) {
        Some(node) if folder != folders.data => {
            Ok(node.children()?.iter().filter(|file| file.is_source() && !file.is_link).collect())
        }
        _ => Ok(Vec::new()),
    }
}
