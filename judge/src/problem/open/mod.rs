//! From a [`Description`] to a [`Task`]: every key is checked, and every default is filled in.
//!
//! This is the only place where a task is made, whichever judge's settings described it. Each file
//! here checks one group of keys.

mod comparison;
mod materials;
mod submission;
mod subtasks;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::description::{Description, FilePath, LimitKeys, SubtaskKeys};
use super::key::{Key, Mistake};
use super::language::Languages;
use super::{
    Data, Limits, MAX_MEMORY_MIB, MAX_OUTPUT_KIB, MAX_TIME_MS, Origin, Subtask, Task, TestFiles,
    parse_points,
};
use crate::files::common_folder;
use crate::message::{Lang, Message};
use crate::text::excerpt;

const MAX_COMPILE_OUTPUT_MIB: u64 = 4096;
const MAX_AIM_CHARACTERS: usize = 200;

type Checked<T> = Result<T, Mistake>;

impl Task {
    /// Checks a description. The tests are not read yet, so a task opens before its data is made.
    pub fn open(description: Description, origin: Origin) -> anyhow::Result<Self> {
        open(description, &origin).map_err(|mistake| match &origin.file {
            Some(file) => file.error_at(&mistake.key, &mistake.cause),
            None => mistake.cause.into(),
        })
    }

    /// A task for judging on inputs that come from elsewhere.
    pub fn without_data(name: &str, time_ms: u64, memory_mib: u64) -> anyhow::Result<Self> {
        let mut description = Description::new(name, time_ms, memory_mib);
        description.subtask.push(SubtaskKeys::of_equal_points(1, 100.0));
        Self::open(description, Origin::in_folder(".".as_ref()))
    }
}

fn open(description: Description, origin: &Origin) -> Checked<Task> {
    let folder = &origin.folder;
    let comparison = comparison::comparison(&description, origin)?;
    let checker_languages = amended(Languages::built_in(), "languages", &description.languages)?;
    let languages = amended(
        checker_languages.clone(),
        "submission_languages",
        &description.submission_languages,
    )?;
    let limits = limits(&description.limits)?;
    let subtasks = subtasks::check(&description.subtask)?;
    let point_count = Subtask::point_count(&subtasks);
    let names = submission::file_names(&description)?;
    let kind = submission::kind(&description, folder, point_count)?;
    let data = data(&description, origin, point_count)?;
    Ok(Task {
        name: description.name.clone(),
        title: description.title.clone().unwrap_or_else(|| description.name.clone()),
        day: None,
        source_stem: names.source_stem,
        source_place: description.files.place,
        input_name: names.input,
        output_name: names.output,
        io: description.io,
        limits,
        aims: aims(&description.aims, point_count)?,
        advice: description.advice.as_ref().map(one_safe_line),
        comparison,
        interactor: comparison::interactor(&description, origin)?,
        languages: submission::allowed_languages(&description, &kind, languages)?,
        checker_languages,
        kind,
        samples: data.folder(folder).join("samples"),
        data,
        has_binary_data: description.binary_data,
        materials: materials::check(&description, folder, &subtasks)?,
        subtasks,
        origin: origin.clone(),
        description,
    })
}

fn amended(
    mut languages: Languages,
    table_name: &str,
    tables: &BTreeMap<String, toml::Table>,
) -> Checked<Languages> {
    for (name, changes) in tables {
        languages.amend(name, changes.clone()).map_err(|error| {
            let cause = message!("language {name}: {error:#}", "语言 {name}：{error:#}");
            Key::top(table_name).field(name).mistake(cause)
        })?;
    }
    Ok(languages)
}

fn limits(keys: &LimitKeys) -> Checked<Limits> {
    let table = Key::top("limits");
    for (name, value, max) in [
        ("time_ms", Some(keys.time_ms), MAX_TIME_MS),
        ("memory_mib", Some(keys.memory_mib), MAX_MEMORY_MIB),
        ("output_kib", keys.output_kib, MAX_OUTPUT_KIB),
        ("compile_time_ms", keys.compile_time_ms, MAX_TIME_MS),
        ("compile_memory_mib", keys.compile_memory_mib, MAX_MEMORY_MIB),
        ("compile_output_mib", keys.compile_output_mib, MAX_COMPILE_OUTPUT_MIB),
    ] {
        check_limit(&table.field(name), value, max)?;
    }
    let default = Limits::new(keys.time_ms, keys.memory_mib);
    Ok(Limits {
        output_kib: keys.output_kib.unwrap_or(default.output_kib),
        compile_time_ms: keys.compile_time_ms.unwrap_or(default.compile_time_ms),
        compile_memory_mib: keys.compile_memory_mib.unwrap_or(default.compile_memory_mib),
        compile_output_mib: keys.compile_output_mib.unwrap_or(default.compile_output_mib),
        ..default
    })
}

fn check_limit(key: &Key, value: Option<u64>, max: u64) -> Checked<()> {
    if value.is_some_and(|limit| !(1..=max).contains(&limit)) {
        let cause = message!("this limit must be from 1 to {max}", "这项限制须在 1 到 {max} 之间");
        return Err(key.mistake(cause));
    }
    Ok(())
}

fn data(description: &Description, origin: &Origin, point_count: usize) -> Checked<Data> {
    let key = Key::top("tests");
    let test_count = description.tests.len();
    if test_count == 0 {
        let is_generated = description.generators.is_some() || description.inputs.is_some();
        return Ok(if is_generated { Data::Generated } else { Data::Collected });
    }
    if test_count != point_count {
        return Err(key.mistake(message!(
            "`tests` must list one test for each point; the points are 1 to {point_count}, and it lists {test_count}",
            "`tests` 须为每个测试点列出一组数据；测试点有 {point_count} 个，却列出了 {test_count} 组"
        )));
    }
    let mut tests = Vec::new();
    for (index, test) in description.tests.iter().enumerate() {
        if test.answer.is_none() && description.interactor.is_none() {
            return Err(key.item(index).mistake(message!(
                "this test needs an `answer`, because the task is not interactive",
                "本题不是交互题，这组数据须有 `answer`"
            )));
        }
        tests.push(TestFiles {
            input: test.input.under(&origin.folder),
            answer: test.answer.as_ref().map(|answer| answer.under(&origin.folder)),
        });
    }
    let inputs = tests.iter().map(|test| test.input.as_path());
    let folder = origin.data_folder.clone().unwrap_or_else(|| common_folder(inputs));
    Ok(Data::Listed { folder, tests })
}

fn aims(table: &BTreeMap<String, Message>, point_count: usize) -> Checked<BTreeMap<u32, Message>> {
    let mut aims = BTreeMap::new();
    for (points, aim) in table {
        let key = Key::top("aims").field(points);
        for point in parse_points(points, point_count as u32).map_err(|cause| key.mistake(cause))? {
            if aims.insert(point, one_safe_line(aim)).is_some() {
                let cause = message!("point {point} has two aims", "测试点 {point} 有两条 aims");
                return Err(key.mistake(cause));
            }
        }
    }
    Ok(aims)
}

/// The setter's text, cut short and safe to print. If it has only Chinese, that serves for English too.
fn one_safe_line(text: &Message) -> Message {
    let both = Message { en: text.text(Lang::En).to_owned(), zh: text.zh.clone() };
    both.map(|text| excerpt(text.as_bytes(), MAX_AIM_CHARACTERS))
}

fn existing_file(key: &Key, file: &FilePath, folder: &Path) -> Checked<PathBuf> {
    let path = file.under(folder);
    if !path.is_file() {
        return Err(key.mistake(message!("{} is missing", "缺少 {}", path.display())));
    }
    Ok(path)
}
