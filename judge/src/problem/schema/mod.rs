//! The shape of `problem.toml`, and the checks on it.

mod materials;
mod subtasks;

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::language::Languages;
use super::task::*;
use super::{Problem, ProblemFile};
use subtasks::{SubtaskTable, check_subtasks};

const FORMAT: u32 = 1;
const DEFAULT_TOLERANCE: f64 = 1e-6;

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
    compare: Option<Spanned<CompareKey>>,
    tolerance: Option<Spanned<f64>>,
    checker: Option<CheckerTable>,
    #[serde(default)]
    languages: BTreeMap<String, Spanned<toml::Table>>,
    #[serde(default)]
    aims: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    statement: BTreeMap<String, Spanned<String>>,
    editorial: Option<String>,
    validator: Option<String>,
    constraints: Option<toml::Value>,
    generators: Option<IgnoredAny>,
    // Read elsewhere, but known keys all the same.
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "seed")]
    _seed: Option<IgnoredAny>,
    #[serde(rename = "samples")]
    _samples: Option<IgnoredAny>,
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

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CheckerTable {
    source: Spanned<String>,
    protocol: Protocol,
    time_ms: Option<Spanned<u64>>,
    memory_mib: Option<Spanned<u64>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum CompareKey {
    Lines,
    Exact,
    ExactLines,
    Tokens,
    TokensByLine,
    Reals,
}

pub fn check(file: ProblemFile) -> Result<Problem> {
    // The version comes first: a newer file's other keys would only confuse.
    let Versioned { format } = file.deserialize()?;
    if *format.get_ref() != FORMAT {
        let cause =
            format!("this program reads format {FORMAT}; a later format needs a later release");
        return Err(file.error(format.span(), &cause));
    }
    let schema: Schema = file.deserialize()?;
    let name = schema.name.get_ref().clone();
    if !is_plain_name(&name) {
        let cause = "name is used in file names: give 1 to 64 ASCII letters, digits, `_` or `-`";
        return Err(file.error(schema.name.span(), cause));
    }
    let comparison = check_comparison(&file, &schema)?;
    let mut languages = Languages::built_in();
    for (key, table) in &schema.languages {
        let span = table.span();
        let outcome = languages.amend(key, table.get_ref().clone());
        outcome.map_err(|error| file.error(span, &format!("language {key}: {error:#}")))?;
    }
    let limits = check_limits(&file, &schema.limits)?;
    let subtasks = check_subtasks(&file, &schema.subtask)?;
    let task = Task {
        materials: materials::check(&file, &schema, &subtasks)?,
        title: schema.title.unwrap_or_else(|| name.clone()),
        folder: file.folder().to_owned(),
        source_stem: name.clone(),
        source_place: SourcePlace::Either,
        input_name: format!("{name}.in"),
        output_name: format!("{name}.out"),
        io: Io::Auto,
        limits,
        aims: check_aims(
            &file,
            &schema.aims,
            subtasks.iter().map(|it| it.points.len() as u32).sum(),
        )?,
        subtasks,
        comparison,
        checker_languages: languages.clone(),
        languages,
        data: if schema.generators.is_some() { Data::Generated } else { Data::Collected },
        name,
    };
    Ok(Problem { file, task })
}

fn limit(file: &ProblemFile, value: &Spanned<u64>, most: u64) -> Result<u64> {
    match *value.get_ref() {
        limit if (1..=most).contains(&limit) => Ok(limit),
        _ => Err(file.error(value.span(), &format!("this limit must be from 1 to {most}"))),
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
        limit(file, &table.time_ms, MOST_TIME_MS)?,
        limit(file, &table.memory_mib, MOST_MEMORY_MIB)?,
    );
    for (limit, given, most) in [
        (&mut limits.output_kib, &table.output_kib, MOST_OUTPUT_KIB),
        (&mut limits.compile_time_ms, &table.compile_time_ms, MOST_TIME_MS),
        (&mut limits.compile_memory_mib, &table.compile_memory_mib, MOST_MEMORY_MIB),
        (&mut limits.compile_output_mib, &table.compile_output_mib, 4096),
    ] {
        *limit = optional_limit(file, given, most)?.unwrap_or(*limit);
    }
    Ok(limits)
}

fn check_aims(
    file: &ProblemFile,
    table: &BTreeMap<String, Spanned<String>>,
    last_point: u32,
) -> Result<BTreeMap<u32, String>> {
    let mut aims = BTreeMap::new();
    for (points, aim) in table {
        for point in super::parse_points(points, last_point)
            .map_err(|cause| file.error(aim.span(), &cause))?
        {
            if aims.insert(point, crate::text::excerpt(aim.get_ref().as_bytes(), 200)).is_some() {
                return Err(file.error(aim.span(), &format!("point {point} has two aims")));
            }
        }
    }
    Ok(aims)
}

fn check_comparison(file: &ProblemFile, schema: &Schema) -> Result<Comparison> {
    let key = schema.compare.as_ref().map(Spanned::get_ref);
    if let Some(tolerance) = &schema.tolerance {
        if !matches!(key, Some(CompareKey::Reals)) {
            return Err(file.error(tolerance.span(), "a tolerance needs compare = \"reals\""));
        } else if !(0.0..=1.0).contains(tolerance.get_ref()) {
            return Err(file.error(tolerance.span(), "the tolerance must be from 0 to 1"));
        }
    }
    let tolerance = schema.tolerance.as_ref().map_or(DEFAULT_TOLERANCE, |given| *given.get_ref());
    Ok(match (&schema.checker, &schema.compare) {
        (Some(_), Some(compare)) => {
            return Err(file.error(compare.span(), "give `compare` or `checker`, not both"));
        }
        (Some(table), None) => Comparison::Checker(check_checker(file, table)?),
        (None, _) => Comparison::BuiltIn(match key {
            None | Some(CompareKey::Lines) => Mode::Lines,
            Some(CompareKey::Exact) => Mode::Exact,
            Some(CompareKey::ExactLines) => Mode::ExactLines,
            Some(CompareKey::Tokens) => Mode::Tokens,
            Some(CompareKey::TokensByLine) => Mode::TokensByLine,
            Some(CompareKey::Reals) => Mode::Reals(tolerance),
        }),
    })
}

fn check_checker(file: &ProblemFile, table: &CheckerTable) -> Result<CheckerSource> {
    let path = file.folder().join(table.source.get_ref().replace('\\', "/"));
    if !path.is_file() {
        return Err(file.error(table.source.span(), &format!("{} is missing", path.display())));
    }
    let mut checker = CheckerSource::new(path, table.protocol);
    let own = super::OwnLimits {
        time_ms: optional_limit(file, &table.time_ms, MOST_TIME_MS)?,
        memory_mib: optional_limit(file, &table.memory_mib, MOST_MEMORY_MIB)?,
    };
    checker.limits = own.over(checker.limits);
    Ok(checker)
}
