//! The `[[subtask]]` tables.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use serde::Deserialize;
use toml::Spanned;

use super::optional_limit;
use crate::message::Message;
use crate::problem::needs::needed_first;
use crate::problem::{
    MAX_MEMORY_MIB, MAX_POINTS, MAX_TIME_MS, OwnLimits, ProblemFile, Scoring, Subtask, list_points,
    parse_points,
};

const MAX_PLACES: usize = 200_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SubtaskTable {
    pub name: Option<String>,
    points: Spanned<Points>,
    marks: Spanned<f64>,
    #[serde(default)]
    rule: Scoring,
    #[serde(default)]
    needs: Vec<Spanned<String>>,
    #[serde(default)]
    needs_only_some: bool,
    #[serde(default)]
    limits: OwnLimitsTable,
    pub constraints: Option<toml::Value>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a list of points such as [1, 2], or text such as \"1-10\"")]
enum Points {
    List(Vec<u32>),
    Text(String),
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct OwnLimitsTable {
    time_ms: Option<Spanned<u64>>,
    memory_mib: Option<Spanned<u64>>,
}

pub fn check_subtasks(
    file: &ProblemFile,
    tables: &Spanned<Vec<SubtaskTable>>,
) -> Result<Vec<Subtask>> {
    let mut subtasks: Vec<Subtask> = Vec::new();
    let mut owners: BTreeMap<u32, (usize, &SubtaskTable)> = BTreeMap::new();
    let (mut names, mut places) = (BTreeSet::new(), 0);
    for table in tables.get_ref() {
        let fault = |cause: Message| Err(file.fault(table.points.span(), &cause));
        let subtask = check_subtask(file, table)?;
        let name = &subtask.name;
        places += subtask.points.len();
        if places > MAX_PLACES {
            return fault(message!(
                "the subtasks list over {MAX_PLACES} points in all",
                "各子任务合计列出的测试点超过了 {MAX_PLACES} 个"
            ));
        }
        for &point in &subtask.points {
            let earlier =
                owners.insert(point, (subtasks.len(), table)).map(|(at, _)| subtasks.get(at));
            match earlier {
                Some(None) => {
                    return fault(message!(
                        "point {point} is listed twice",
                        "测试点 {point} 写了两次"
                    ));
                }
                Some(Some(Subtask { name: other, limits, .. })) if *limits != subtask.limits => {
                    return fault(message!(
                        "point {point} is also in subtask {other}, which has other limits, and a point runs only once",
                        "测试点 {point} 也属于时空限制不同的子任务 {other}，而每个测试点只运行一次"
                    ));
                }
                _ => {}
            }
        }
        let is_word = !name.is_empty()
            && !name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '=');
        if !is_word || !names.insert(name.clone()) {
            return fault(message!(
                "the name {name:?} must be one word that no other subtask has",
                "子任务名 {name:?} 不能含空格，也不能与其他子任务重名"
            ));
        }
        subtasks.push(subtask);
    }
    if let Some((missing, (_, (_, next)))) =
        (1..).zip(&owners).find(|(want, (got, _))| want != *got)
    {
        return Err(file.fault(
            next.points.span(),
            &message!("point {missing} is in no subtask", "测试点 {missing} 不属于任何子任务"),
        ));
    }
    if subtasks.is_empty() {
        return Err(file.fault(
            tables.span(),
            &message!("a problem needs a subtask", "题目至少要有一个子任务"),
        ));
    }
    check_needs(file, tables.get_ref(), &subtasks)?;
    Ok(subtasks)
}

fn check_subtask(file: &ProblemFile, table: &SubtaskTable) -> Result<Subtask> {
    let fault = |cause: Message| file.fault(table.points.span(), &cause);
    let mut points = match table.points.get_ref() {
        Points::List(points) => points.clone(),
        Points::Text(list) => parse_points(list, MAX_POINTS).map_err(fault)?,
    };
    points.sort_unstable();
    if points.is_empty() || points[0] == 0 || points[points.len() - 1] > MAX_POINTS {
        return Err(fault(message!(
            "a subtask needs points numbered from 1 to {MAX_POINTS}",
            "子任务的测试点编号须在 1 到 {MAX_POINTS} 之间"
        )));
    }
    let marks = *table.marks.get_ref();
    if !(0.0..=1e6).contains(&marks) {
        return Err(file.fault(
            table.marks.span(),
            &message!("marks must be from 0 to 1000000", "分值须在 0 到 1000000 之间"),
        ));
    }
    Ok(Subtask {
        name: table.name.clone().unwrap_or_else(|| list_points(&points)),
        points,
        marks,
        rule: table.rule,
        needs: table.needs.iter().map(|name| name.get_ref().clone()).collect(),
        needs_only_some: table.needs_only_some,
        limits: OwnLimits {
            time_ms: optional_limit(file, &table.limits.time_ms, MAX_TIME_MS)?,
            memory_mib: optional_limit(file, &table.limits.memory_mib, MAX_MEMORY_MIB)?,
        },
    })
}

fn check_needs(file: &ProblemFile, tables: &[SubtaskTable], subtasks: &[Subtask]) -> Result<()> {
    let mut open: BTreeSet<&str> = subtasks.iter().map(Subtask::name).collect();
    let mut needs = tables.iter().flat_map(|table| &table.needs);
    if let Some(unknown) = needs.clone().find(|name| !open.contains(name.get_ref().as_str())) {
        return Err(file.fault(
            unknown.span(),
            &message!("there is no subtask {}", "没有子任务 {}", unknown.get_ref()),
        ));
    }
    needed_first(subtasks).iter().for_each(|settled| _ = open.remove(settled.name()));
    match needs.find(|name| open.contains(name.get_ref().as_str())) {
        Some(name) => Err(file.fault(
            name.span(),
            &message!(
                "these `needs` form a cycle: a subtask ends up needing itself",
                "这些 `needs` 构成了环：有子任务最终依赖它自己"
            ),
        )),
        None => Ok(()),
    }
}
