//! Which subtasks depend on which.

use std::collections::BTreeSet;

use super::Subtask;

/// The subtasks in their order, except that each comes after those that it needs. One in a cycle, or
/// behind one, is left out.
pub fn needed_first(all: &[Subtask]) -> Vec<&Subtask> {
    let (mut waiting, mut ordered): (Vec<&Subtask>, Vec<&Subtask>) =
        (all.iter().collect(), Vec::new());
    let mut placed: BTreeSet<&String> = BTreeSet::new();
    while let Some(at) =
        waiting.iter().position(|it| it.needs.iter().all(|name| placed.contains(name)))
    {
        let next = waiting.remove(at);
        placed.insert(&next.name);
        ordered.push(next);
    }
    ordered
}

/// All that a subtask needs, directly or not.
pub fn needed_by<'a>(subtask: &'a Subtask, all: &'a [Subtask]) -> Vec<&'a Subtask> {
    let mut names: BTreeSet<&String> = subtask.needs.iter().collect();
    loop {
        let needed: Vec<&Subtask> = all.iter().filter(|it| names.contains(&it.name)).collect();
        let before = names.len();
        names.extend(needed.iter().flat_map(|it| &it.needs));
        if names.len() == before {
            return needed;
        }
    }
}

pub fn is_needed(subtask: &Subtask, all: &[Subtask]) -> bool {
    all.iter().any(|other| other.needs.contains(&subtask.name))
}
