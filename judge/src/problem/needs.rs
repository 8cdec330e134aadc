//! Which subtasks depend on which.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::Subtask;

/// For each subtask, the places of those that need it.
pub fn dependents(all: &[Subtask]) -> Vec<Vec<usize>> {
    let places: BTreeMap<&String, usize> =
        all.iter().map(|subtask| &subtask.name).zip(0..).collect();
    let mut dependents = vec![Vec::new(); all.len()];
    for (at, subtask) in all.iter().enumerate() {
        let needed = subtask.needs.iter().filter_map(|name| places.get(name));
        needed.for_each(|&needed| dependents[needed].push(at));
    }
    dependents
}

/// The subtasks in their order, except that each comes after those that it needs. One in a cycle, or
/// behind one, is left out.
pub fn needed_first(all: &[Subtask]) -> Vec<&Subtask> {
    let (dependents, mut unplaced_needs) = (dependents(all), vec![0; all.len()]);
    dependents.iter().flatten().for_each(|&at| unplaced_needs[at] += 1);
    let ready = (0..all.len()).filter(|&at| unplaced_needs[at] == 0);
    let (mut ready, mut ordered): (BinaryHeap<_>, Vec<_>) =
        (ready.map(Reverse).collect(), Vec::new());
    while let Some(Reverse(next)) = ready.pop() {
        ordered.push(&all[next]);
        for &at in &dependents[next] {
            unplaced_needs[at] -= 1;
            ready.extend((unplaced_needs[at] == 0).then_some(Reverse(at)));
        }
    }
    ordered
}

/// The points of these subtasks, each where it first stands.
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
