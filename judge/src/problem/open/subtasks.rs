//! The `[[subtask]]` tables: each by itself, and then how they fit together.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checked, check_limit};
use crate::problem::description::{Points, SubtaskKeys};
use crate::problem::key::Key;
use crate::problem::needs::needed_first;
use crate::problem::{MAX_MEMORY_MIB, MAX_POINTS, MAX_TIME_MS, Subtask, list_points, parse_points};

/// A point may be in many subtasks, so the lists can be far longer than the task.
const MAX_LISTED_POINTS: usize = 200_000;

pub fn check(tables: &[SubtaskKeys]) -> Checked<Vec<Subtask>> {
    if tables.is_empty() {
        let cause = message!("a problem needs a subtask", "题目至少要有一个子任务");
        return Err(Key::top("subtask").mistake(cause));
    }
    let mut subtasks = Vec::new();
    let mut listed_points = 0;
    for (index, table) in tables.iter().enumerate() {
        let subtask = subtask(index, table)?;
        listed_points += subtask.points.len();
        if listed_points > MAX_LISTED_POINTS {
            return Err(key_of(index, "points").mistake(message!(
                "the subtasks list over {MAX_LISTED_POINTS} points in all",
                "各子任务合计列出的测试点超过了 {MAX_LISTED_POINTS} 个"
            )));
        }
        subtasks.push(subtask);
    }
    check_points(&subtasks)?;
    check_names(&subtasks)?;
    check_needs(&subtasks)?;
    Ok(subtasks)
}

fn key_of(index: usize, field: &str) -> Key {
    Key::top("subtask").item(index).field(field)
}

fn subtask(index: usize, table: &SubtaskKeys) -> Checked<Subtask> {
    let points = sorted_points(&key_of(index, "points"), &table.points)?;
    if !(0.0..=1e6).contains(&table.marks) {
        let cause = message!("marks must be from 0 to 1000000", "分值须在 0 到 1000000 之间");
        return Err(key_of(index, "marks").mistake(cause));
    }
    let limits = key_of(index, "limits");
    check_limit(&limits.field("time_ms"), table.limits.time_ms, MAX_TIME_MS)?;
    check_limit(&limits.field("memory_mib"), table.limits.memory_mib, MAX_MEMORY_MIB)?;
    Ok(Subtask {
        name: table.name.clone().unwrap_or_else(|| list_points(&points)),
        points,
        marks: table.marks,
        rule: table.rule,
        needs: table.needs.clone(),
        needs_only_some: table.needs_only_some,
        limits: table.limits,
    })
}

fn sorted_points(key: &Key, written: &Points) -> Checked<Vec<u32>> {
    let mut points = match written {
        Points::List(points) => points.clone(),
        Points::Text(list) => parse_points(list, MAX_POINTS).map_err(|cause| key.mistake(cause))?,
    };
    if points.is_empty() || points.iter().any(|point| !(1..=MAX_POINTS).contains(point)) {
        return Err(key.mistake(message!(
            "a subtask needs points numbered from 1 to {MAX_POINTS}",
            "子任务的测试点编号须在 1 到 {MAX_POINTS} 之间"
        )));
    }
    points.sort_unstable();
    if let Some([point, _]) = points.windows(2).find(|pair| pair[0] == pair[1]) {
        let cause = message!("point {point} is listed twice", "测试点 {point} 写了两次");
        return Err(key.mistake(cause));
    }
    Ok(points)
}

/// The points must run from 1 without a gap, and each must have one set of limits.
fn check_points(subtasks: &[Subtask]) -> Checked<()> {
    let mut subtask_of_point: BTreeMap<u32, usize> = BTreeMap::new();
    for (index, subtask) in subtasks.iter().enumerate() {
        for &point in &subtask.points {
            if let Some(earlier) = subtask_of_point.insert(point, index)
                && subtasks[earlier].limits != subtask.limits
            {
                let other = &subtasks[earlier].name;
                return Err(key_of(index, "points").mistake(message!(
                    "point {point} is also in subtask {other}, which has other limits, and a point runs only once",
                    "测试点 {point} 也属于时空限制不同的子任务 {other}，而每个测试点只运行一次"
                )));
            }
        }
    }
    for (expected, (&point, &index)) in (1..).zip(&subtask_of_point) {
        if point != expected {
            return Err(key_of(index, "points").mistake(message!(
                "point {expected} is in no subtask",
                "测试点 {expected} 不属于任何子任务"
            )));
        }
    }
    Ok(())
}

fn check_names(subtasks: &[Subtask]) -> Checked<()> {
    let mut names = BTreeSet::new();
    for (index, Subtask { name, .. }) in subtasks.iter().enumerate() {
        let is_one_word = !name.is_empty()
            && !name
                .contains(|sign: char| sign.is_whitespace() || sign.is_control() || sign == '=');
        if !is_one_word || !names.insert(name) {
            return Err(key_of(index, "points").mistake(message!(
                "the name {name:?} must be one word that no other subtask has",
                "子任务名 {name:?} 不能含空格，也不能与其他子任务重名"
            )));
        }
    }
    Ok(())
}

fn check_needs(subtasks: &[Subtask]) -> Checked<()> {
    let known: BTreeSet<&str> = subtasks.iter().map(Subtask::name).collect();
    if let Some((key, name)) = first_need_outside(subtasks, &known) {
        return Err(key.mistake(message!("there is no subtask {name}", "没有子任务 {name}")));
    }
    // A subtask that is in a cycle, or needs one that is, cannot be put in order.
    let ordered: BTreeSet<&str> = needed_first(subtasks).into_iter().map(Subtask::name).collect();
    if let Some((key, _)) = first_need_outside(subtasks, &ordered) {
        return Err(key.mistake(message!(
            "these `needs` form a cycle: a subtask ends up needing itself",
            "这些 `needs` 构成了环：有子任务最终依赖它自己"
        )));
    }
    Ok(())
}

fn first_need_outside<'a>(
    subtasks: &'a [Subtask],
    names: &BTreeSet<&str>,
) -> Option<(Key, &'a str)> {
    for (index, subtask) in subtasks.iter().enumerate() {
        if let Some(place) = subtask.needs.iter().position(|name| !names.contains(name.as_str())) {
            return Some((key_of(index, "needs").item(place), &subtask.needs[place]));
        }
    }
    None
}
