//! Joining a contestant whose sources lie in a folder for each day.
//!
//! `day1/ann` and `day2/ann` are one person, and `room1/01` and `room2/01` are two. The difference
//! is that days have different tasks, whatever their folders are called.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::{Missing, Source, Sources};
use super::contestant_id::ContestantId;
use super::remark::{Flaw, NearMatch, Remark};
use crate::discover::words::is_day;
use crate::notice::{Notice, Subject};

type Contestants = BTreeMap<ContestantId, Sources>;
/// By task, the name of its day's folder.
type Days = BTreeMap<String, String>;

pub struct Joined {
    pub contestants: Contestants,
    pub days: Days,
    pub notice: Option<Notice>,
}

pub fn join(found: Contestants) -> Joined {
    let depth =
        found.keys().map(|contestant_id| contestant_id.group.split('/').count()).max().unwrap_or(0);
    let (day_level, days) =
        (0..depth).find_map(|level| Some((level, days_at(level, &found)?))).unzip();
    let days = days.unwrap_or_default();

    let mut contestants = Contestants::new();
    let (mut joined_ids, mut folders) = (BTreeSet::new(), BTreeSet::new());
    for (ContestantId { id, group }, mut sources) in found {
        let mut parts: Vec<&str> = group.split('/').collect();
        if let Some(level) = day_level.filter(|level| *level < parts.len()) {
            let day = parts.remove(level);
            keep_to_the_day(&mut sources, day, &days);
            folders.insert(day.to_owned());
        }
        let contestant_id = ContestantId { id, group: parts.join("/") };
        if contestants.contains_key(&contestant_id) {
            joined_ids.insert(contestant_id.id.clone());
        }
        merge(contestants.entry(contestant_id).or_default(), sources);
    }
    // A contestant may also sit in room A on the first day, and in room B on the second.
    for namesakes in namesakes_with_different_tasks(&contestants) {
        let groups: Vec<String> =
            namesakes.iter().map(|contestant_id| contestant_id.group.clone()).collect();
        let mut all = Sources::new();
        for sources in
            namesakes.iter().filter_map(|contestant_id| contestants.remove(contestant_id))
        {
            merge(&mut all, sources);
        }
        let id = namesakes[0].id.clone();
        contestants.insert(ContestantId { id: id.clone(), group: groups.join("+") }, all);
        joined_ids.insert(id);
        folders.extend(groups);
    }
    let ids = Vec::from_iter(joined_ids);
    let notice = (!ids.is_empty()).then(|| Subject::JoinedContestants { ids }.about(folders));
    Joined { contestants, days, notice }
}

fn tasks_handed_in(sources: &Sources) -> impl Iterator<Item = &String> {
    sources.iter().filter(|(_, source)| source.is_ok()).map(|(task, _)| task)
}

fn group_at(level: usize, contestant_id: &ContestantId) -> &str {
    contestant_id.group.split('/').nth(level).unwrap_or("")
}

/// Each task's folder, if the groups at this level share the tasks out among them.
fn days_at(level: usize, found: &Contestants) -> Option<Days> {
    let mut counts: BTreeMap<&String, BTreeMap<&str, usize>> = BTreeMap::new();
    for (contestant_id, sources) in found {
        for task in tasks_handed_in(sources) {
            *counts.entry(task).or_default().entry(group_at(level, contestant_id)).or_default() +=
                1;
        }
    }
    let mut days = Days::new();
    for (task, by_folder) in counts {
        let total: usize = by_folder.values().sum();
        let (folder, count) = by_folder.into_iter().max_by_key(|(_, count)| *count)?;
        // A few pupils leave the first day's work in the second day's folder.
        let is_its_day = 4 * count > 3 * total || is_day(folder) && 2 * count > total;
        if !is_its_day {
            return None;
        }
        days.insert(task.clone(), folder.to_owned());
    }
    let folders: BTreeSet<&str> =
        found.keys().map(|contestant_id| group_at(level, contestant_id)).collect();
    let seats: BTreeSet<(&str, &str)> = found
        .keys()
        .map(|contestant_id| (contestant_id.id.as_str(), group_at(level, contestant_id)))
        .collect();
    let ids: BTreeSet<&str> = seats.iter().map(|(id, _)| *id).collect();
    // Two divisions have different tasks too, but not the same pupils.
    let has_the_same_pupils = ids.len() < seats.len() || folders.iter().all(|name| is_day(name));
    let is_each_a_day = folders.len() > 1 && folders == days.values().map(String::as_str).collect();
    (is_each_a_day && has_the_same_pupils).then_some(days)
}

/// A source in another day's folder does not count, and its absence from there says nothing.
fn keep_to_the_day(sources: &mut Sources, day: &str, days: &Days) {
    for (task, source) in sources {
        if days.get(task).is_some_and(|own_day| own_day != day) {
            let remark = match source {
                Ok(Source { shown, .. }) => Remark::NoUsableSource(vec![NearMatch {
                    file: shown.clone(),
                    flaw: Flaw::WrongFolder,
                }]),
                Err(_) => Remark::NoSourceFile,
            };
            *source = Err(Missing::NoSource(remark));
        }
    }
}

fn namesakes_with_different_tasks(contestants: &Contestants) -> Vec<Vec<ContestantId>> {
    let mut by_id: BTreeMap<&str, Vec<ContestantId>> = BTreeMap::new();
    for contestant_id in contestants.keys() {
        by_id.entry(&contestant_id.id).or_default().push(contestant_id.clone());
    }
    let namesakes = by_id.into_values().filter(|all| all.len() > 1);
    let (mut different, clashing): (Vec<_>, Vec<_>) =
        namesakes.partition(|all| have_different_tasks(all, contestants));
    // Once an ID has the same task in two groups, those groups are known to number their own pupils.
    let rooms: BTreeSet<&String> =
        clashing.iter().flatten().map(|contestant_id| &contestant_id.group).collect();
    different.retain(|all| all.iter().any(|contestant_id| !rooms.contains(&contestant_id.group)));
    different
}

/// Whether each has handed in something, and no two the same task.
fn have_different_tasks(namesakes: &[ContestantId], contestants: &Contestants) -> bool {
    let mut seen = BTreeSet::new();
    namesakes.iter().all(|contestant_id| {
        let tasks: Vec<&String> = tasks_handed_in(&contestants[contestant_id]).collect();
        !tasks.is_empty() && tasks.into_iter().all(|task| seen.insert(task))
    })
}

/// For each task, keeps whichever of the two says more.
fn merge(known: &mut Sources, more: Sources) {
    for (task, source) in more {
        if known.get(&task).is_none_or(|earlier| weight(earlier) < weight(&source)) {
            known.insert(task, source);
        }
    }
}

fn weight(source: &Result<Source, Missing>) -> u8 {
    match source {
        Ok(_) => 3,
        Err(Missing::Unreadable(_)) => 2,
        Err(Missing::NoSource(Remark::NoSourceFile)) => 0,
        Err(Missing::NoSource(_)) => 1,
    }
}
