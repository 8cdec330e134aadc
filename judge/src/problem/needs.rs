//! Which subtasks depend on which. A subtask scores only if the subtasks that it `needs` have passed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::Subtask;

/// For each subtask, the indexes of the subtasks that need it.
pub fn dependents(all: &[Subtask]) -> Vec<Vec<usize>> {
    let places: BTreeMap<&String, usize> =
        all.iter().map(|subtask| &subtask.name).zip(0..).collect();
    let mut dependents = vec![Vec::new(); all.len()];
    for (at, subtask) in all.iter().enumerate() {
        for &needed in subtask.needs.iter().filter_map(|name| places.get(name)) {
            dependents[needed].push(at);
        }
    }
    dependents
}

/// A topological order that otherwise keeps the given one: each subtask comes after those that it
/// needs. A subtask that is in a cycle, or needs one that is, is left out.
pub fn needed_first(all: &[Subtask]) -> Vec<&Subtask> {
    let dependents = dependents(all);
    let mut unplaced_needs = vec![0; all.len()];
    for &dependent in dependents.iter().flatten() {
        unplaced_needs[dependent] += 1;
    }
    let mut ready: BinaryHeap<Reverse<usize>> =
        (0..all.len()).filter(|&index| unplaced_needs[index] == 0).map(Reverse).collect();
    let mut ordered = Vec::new();
    while let Some(Reverse(next)) = ready.pop() {
        ordered.push(&all[next]);
        for &dependent in &dependents[next] {
            unplaced_needs[dependent] -= 1;
            if unplaced_needs[dependent] == 0 {
                ready.push(Reverse(dependent));
            }
        }
    }
    ordered
}

/// The points of these subtasks in order, without repeats.
pub fn points_once<'a>(subtasks: impl IntoIterator<Item = &'a Subtask>) -> Vec<u32> {
    let mut seen = BTreeSet::new();
    subtasks
        .into_iter()
        .flat_map(|subtask| &subtask.points)
        .copied()
        .filter(|id| seen.insert(*id))
        .collect()
}

/// All that a subtask needs, directly or not.
pub fn needed_by<'a>(subtask: &'a Subtask, all: &'a [Subtask]) -> Vec<&'a Subtask> {
    let mut names: BTreeSet<&String> = subtask.needs.iter().collect();
    for other in needed_first(all).into_iter().rev() {
        if names.contains(&other.name) {
            names.extend(&other.needs);
        }
    }
    all.iter().filter(|other| names.contains(&other.name)).collect()
}

pub fn is_needed(subtask: &Subtask, all: &[Subtask]) -> bool {
    all.iter().any(|other| other.needs.contains(&subtask.name))
}
