//! The shape of `problem.toml`, and the checks on it.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::{Limits, Problem, ProblemFile, Scoring, Subtask};
use crate::problem::language::Languages;

const FORMAT: u32 = 1;
const MOST_POINTS: u32 = 10_000;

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
    #[serde(default)]
    languages: BTreeMap<String, Spanned<toml::Table>>,
    generators: Option<IgnoredAny>,
    // Read elsewhere, but known keys all the same.
    #[serde(rename = "format")]
    _format: IgnoredAny,
    #[serde(rename = "seed")]
    _seed: Option<IgnoredAny>,
    #[serde(rename = "constraints")]
    _constraints: Option<IgnoredAny>,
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
struct SubtaskTable {
    name: Option<String>,
    points: Spanned<Vec<u32>>,
    marks: Spanned<f64>,
    #[serde(default)]
    rule: Scoring,
    #[serde(rename = "constraints")]
    _constraints: Option<IgnoredAny>,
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
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-');
    if !is_plain || !name.starts_with(|c: char| c.is_ascii_alphanumeric()) || name.len() > 64 {
        let cause = "name is used in file names: give 1 to 64 ASCII letters, digits, `_` or `-`";
        return Err(file.error(schema.name.span(), cause));
    }
    let mut languages = Languages::built_in();
    for (key, table) in schema.languages {
        let span = table.span();
        let outcome = languages.amend(&key, table.into_inner());
        outcome.map_err(|error| file.error(span, &format!("language {key}: {error:#}")))?;
    }
    Ok(Problem {
        title: schema.title.unwrap_or_else(|| name.clone()),
        name,
        limits: check_limits(&file, schema.limits)?,
        subtasks: check_subtasks(&file, &schema.subtask)?,
        languages,
        is_generated: schema.generators.is_some(),
        file,
    })
}

fn check_limits(file: &ProblemFile, table: LimitsTable) -> Result<Limits> {
    let within = |value: Spanned<u64>, most: u64| match *value.get_ref() {
        limit if (1..=most).contains(&limit) => Ok(limit),
        _ => Err(file.error(value.span(), &format!("this limit must be from 1 to {most}"))),
    };
    let or = |value: Option<Spanned<u64>>, default: u64, most: u64| {
        value.map_or(Ok(default), |value| within(value, most))
    };
    Ok(Limits {
        time_ms: within(table.time_ms, 600_000)?,
        memory_mib: within(table.memory_mib, 65_536)?,
        output_kib: or(table.output_kib, 16 << 10, 256 << 10)?,
        compile_time_ms: or(table.compile_time_ms, 15_000, 600_000)?,
        compile_memory_mib: or(table.compile_memory_mib, 2048, 65_536)?,
        compile_output_mib: or(table.compile_output_mib, 512, 4096)?,
    })
}

fn check_subtasks(file: &ProblemFile, tables: &Spanned<Vec<SubtaskTable>>) -> Result<Vec<Subtask>> {
    let mut subtasks: Vec<Subtask> = Vec::new();
    let mut owners: BTreeMap<u32, (String, &SubtaskTable)> = BTreeMap::new();
    for table in tables.get_ref() {
        let fault = |cause: String| file.error(table.points.span(), &cause);
        let mut points = table.points.get_ref().clone();
        points.sort_unstable();
        if points.is_empty() || points[0] == 0 || points[points.len() - 1] > MOST_POINTS {
            return Err(fault(format!("a subtask needs points numbered from 1 to {MOST_POINTS}")));
        }
        let name = table.name.clone().unwrap_or_else(|| name_for(&points));
        for &point in &points {
            if let Some((other, _)) = owners.insert(point, (name.clone(), table)) {
                return Err(fault(format!("point {point} is already in subtask {other}")));
            }
        }
        let is_word = !name.is_empty()
            && !name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '=');
        if !is_word || subtasks.iter().any(|other| other.name == name) {
            return Err(fault(format!(
                "the name {name:?} must be one word that no other subtask has"
            )));
        }
        let marks = *table.marks.get_ref();
        if !(0.0..=1e6).contains(&marks) {
            return Err(file.error(table.marks.span(), "marks must be from 0 to 1000000"));
        }
        subtasks.push(Subtask { name, points, marks, rule: table.rule });
    }
    if let Some((missing, (_, (_, next)))) =
        (1..).zip(&owners).find(|(want, (got, _))| want != *got)
    {
        return Err(file.error(next.points.span(), &format!("point {missing} is in no subtask")));
    }
    if subtasks.is_empty() {
        return Err(file.error(tables.span(), "a problem needs a subtask"));
    }
    Ok(subtasks)
}

/// `5-8` for a run of points, `1,3-4` for several.
fn name_for(points: &[u32]) -> String {
    let runs = points.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}
