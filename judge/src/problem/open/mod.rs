//! The shape of `problem.toml`, and the checks on it.

mod comparison;
mod materials;
mod submission;
mod subtasks;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::Result;
use comparison::CheckerTable;
use serde::Deserialize;
use serde::de::IgnoredAny;
use submission::{FilesTable, GraderTable};
use subtasks::{SubtaskTable, check_subtasks};
use toml::Spanned;

use super::language::Languages;
use super::limits::*;
use super::task::*;
use super::{Io, Mode, Problem, ProblemFile};
use crate::message::{Lang, Message};
use crate::text::excerpt;

const FORMAT: u32 = 1;

#[derive(Deserialize)]
struct Versioned {
    format: Spanned<u32>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Schema {
    name: Spanned<String>,
    title: Option<String>,
    limits: LimitsTable,
    subtask: Spanned<Vec<SubtaskTable>>,
    compare: Option<Spanned<Mode>>,
    tolerance: Option<Spanned<f64>>,
    absolute_only: Option<Spanned<bool>>,
    exact_integers: Option<Spanned<bool>>,
    checker: Option<CheckerTable>,
    interactor: Option<Spanned<CheckerTable>>,
    grader: Option<Spanned<GraderTable>>,
    #[serde(default)]
    answers_only: bool,
    #[serde(default)]
    binary_data: bool,
    #[serde(default)]
    io: Io,
    #[serde(default)]
    files: FilesTable,
    #[serde(default)]
    banned: Vec<Spanned<String>>,
    advice: Option<Message>,
    #[serde(default)]
    languages: BTreeMap<String, Spanned<toml::Table>>,
    #[serde(default)]
    aims: BTreeMap<String, Spanned<Message>>,
    #[serde(default)]
    statement: BTreeMap<String, Spanned<String>>,
    editorial: Option<Message>,
    validator: Option<Spanned<materials::ValidatorKey>>,
    constraints: Option<toml::Value>,
    generators: Option<IgnoredAny>,
    inputs: Option<IgnoredAny>,
    // Read elsewhere, but known keys all the same.
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "seed")]
    _seed: Option<IgnoredAny>,
    #[serde(rename = "samples")]
    _samples: Option<IgnoredAny>,
    #[serde(rename = "solution")]
    _solution: Option<IgnoredAny>,
    #[serde(rename = "stress")]
    _stress: Option<IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LimitsTable {
    time_ms: Spanned<u64>,
    memory_mib: Spanned<u64>,
    output_kib: Option<Spanned<u64>>,
    compile_time_ms: Option<Spanned<u64>>,
    compile_memory_mib: Option<Spanned<u64>>,
    compile_output_mib: Option<Spanned<u64>>,
}

/// One line that is safe to print.
fn shown(text: &Message) -> Message {
    Message { en: text.text(Lang::En).to_owned(), zh: text.zh.clone() }
        .map(|text| excerpt(text.as_bytes(), 200))
}

pub fn check(file: ProblemFile) -> Result<Problem> {
    // The version comes first: a newer file's other keys would only confuse.
    let Versioned { format } = file.deserialize()?;
    if *format.get_ref() != FORMAT {
        let cause = message!(
            "this program reads format {FORMAT}; a later format needs a later release",
            "当前版本只支持格式 {FORMAT}；更高的格式需要更新的评测器"
        );
        return Err(file.fault(format.span(), &cause));
    }
    let schema: Schema = file.deserialize()?;
    let name = schema.name.get_ref().clone();
    if !is_plain_name(&name) {
        let cause = message!(
            "name is used in file names: give 1 to 64 ASCII letters, digits, `_` or `-`",
            "name 会用在文件名中：须是 1 到 64 个英文字母、数字、`_` 或 `-`"
        );
        return Err(file.fault(schema.name.span(), &cause));
    }
    let comparison = comparison::check(&file, &schema)?;
    let mut languages = Languages::built_in();
    for (key, table) in &schema.languages {
        let span = table.span();
        let outcome = languages.amend(key, table.get_ref().clone());
        outcome.map_err(|error| {
            file.fault(span, &message!("language {key}: {error:#}", "语言 {key}：{error:#}"))
        })?;
    }
    let limits = check_limits(&file, &schema.limits)?;
    let subtasks = check_subtasks(&file, &schema.subtask)?;
    let is_generated = schema.generators.is_some() || schema.inputs.is_some();
    let data = if is_generated { Data::Generated } else { Data::Collected };
    let usual = Task::new(&name, file.folder(), limits, subtasks, data);
    let task = Task {
        materials: materials::check(&file, &schema, &usual.subtasks)?,
        title: schema.title.clone().unwrap_or(name),
        aims: check_aims(&file, &schema.aims, usual.point_count() as u32)?,
        advice: schema.advice.as_ref().map(shown),
        comparison,
        interactor: comparison::interactor(&file, &schema)?,
        has_binary_data: schema.binary_data,
        checker_languages: languages.clone(),
        languages,
        ..usual
    };
    let task = submission::check(task, &file, &schema)?;
    Ok(Problem { file, task })
}

fn limit(file: &ProblemFile, value: &Spanned<u64>, most: u64) -> Result<u64> {
    match *value.get_ref() {
        limit if (1..=most).contains(&limit) => Ok(limit),
        _ => Err(file.fault(
            value.span(),
            &message!("this limit must be from 1 to {most}", "这项限制须在 1 到 {most} 之间"),
        )),
    }
}

fn optional_limit(
    file: &ProblemFile,
    value: &Option<Spanned<u64>>,
    most: u64,
) -> Result<Option<u64>> {
    value.as_ref().map(|value| limit(file, value, most)).transpose()
}

fn check_limits(file: &ProblemFile, table: &LimitsTable) -> Result<Limits> {
    let mut limits = Limits::new(
        limit(file, &table.time_ms, MAX_TIME_MS)?,
        limit(file, &table.memory_mib, MAX_MEMORY_MIB)?,
    );
    for (limit, given, most) in [
        (&mut limits.output_kib, &table.output_kib, MAX_OUTPUT_KIB),
        (&mut limits.compile_time_ms, &table.compile_time_ms, MAX_TIME_MS),
        (&mut limits.compile_memory_mib, &table.compile_memory_mib, MAX_MEMORY_MIB),
        (&mut limits.compile_output_mib, &table.compile_output_mib, 4096),
    ] {
        *limit = optional_limit(file, given, most)?.unwrap_or(*limit);
    }
    Ok(limits)
}

fn check_aims(
    file: &ProblemFile,
    table: &BTreeMap<String, Spanned<Message>>,
    last_point: u32,
) -> Result<BTreeMap<u32, Message>> {
    let mut aims = BTreeMap::new();
    for (points, aim) in table {
        for point in super::parse_points(points, last_point)
            .map_err(|cause| file.fault(aim.span(), &cause))?
        {
            if aims.insert(point, shown(aim.get_ref())).is_some() {
                return Err(file.fault(
                    aim.span(),
                    &message!("point {point} has two aims", "测试点 {point} 有两条 aims"),
                ));
            }
        }
    }
    Ok(aims)
}

fn existing_file(file: &ProblemFile, name: &Spanned<String>) -> Result<PathBuf> {
    let path = file.folder().join(name.get_ref().replace('\\', "/"));
    match path.is_file() {
        true => Ok(path),
        false => {
            Err(file.fault(name.span(), &message!("{} is missing", "缺少 {}", path.display())))
        }
    }
}
