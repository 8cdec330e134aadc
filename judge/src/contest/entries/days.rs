//! One contestant, whose sources lie in a folder for each day.

use std::collections::{BTreeMap, BTreeSet};

use super::sources::{Missing, Sources};
use crate::discover::class::ContestantId;
use crate::discover::class::remark::{Flaw, NearMatch, Remark};
use crate::formats::is_day;
use crate::notice::{Notice, Subject};

pub struct Joined {
    pub contestants: BTreeMap<ContestantId, Sources>,
    /// By task, the name of its day's folder.
    pub days: BTreeMap<String, String>,
    pub notice: Option<Notice>,
}

/// Equal IDs that hand in different tasks are one contestant. Where two groups have an ID with the
/// same task in both, they are rooms that number their own pupils.
pub fn join(found: BTreeMap<ContestantId, Sources>) -> Joined {
    let (level, days) = day_level(&found).unzip();
    let days: BTreeMap<String, String> = days.unwrap_or_default();
    let (mut joined, mut contestants) = (BTreeSet::new(), BTreeMap::new());
    let mut folders: BTreeSet<String> = BTreeSet::new();
    for (ContestantId { id, group }, mut sources) in found {
        let mut parts: Vec<&str> = group.split('/').collect();
        if let Some(day) = level.filter(|at| *at < parts.len()).map(|at| parts.remove(at)) {
            keep_to_the_day(&mut sources, day, &days);
            folders.insert(day.to_owned());
        }
        add(&mut contestants, ContestantId { id, group: parts.join("/") }, sources, &mut joined);
    }
    for namesakes in namesakes_with_different_tasks(&contestants) {
        let groups: Vec<&str> = namesakes.iter().map(|who| who.group.as_str()).collect();
        folders.extend(groups.iter().map(|group| (*group).to_owned()));
        let one = ContestantId { id: namesakes[0].id.clone(), group: groups.join("+") };
        for sources in
            namesakes.iter().filter_map(|who| contestants.remove(who)).collect::<Vec<_>>()
        {
            add(&mut contestants, one.clone(), sources, &mut joined);
        }
    }
    let ids: Vec<String> = joined.into_iter().collect();
    let notice = (!ids.is_empty()).then(|| Subject::JoinedContestants { ids }.about(folders));
    Joined { contestants, days, notice }
}

fn handed_in(sources: &Sources) -> impl Iterator<Item = &String> {
    sources.iter().filter(|(_, source)| source.is_ok()).map(|(task, _)| task)
}

/// The level of groups whose folders share the tasks out among them, with each task's folder.
fn day_level(found: &BTreeMap<ContestantId, Sources>) -> Option<(usize, BTreeMap<String, String>)> {
    let depth = found.keys().map(|who| who.group.split('/').count()).max()?;
    (0..depth).find_map(|level| {
        let folder =
            |who: &ContestantId| who.group.split('/').nth(level).unwrap_or_default().to_owned();
        let mut counts: BTreeMap<&String, BTreeMap<String, usize>> = BTreeMap::new();
        for (who, sources) in found {
            handed_in(sources).for_each(|task| {
                *counts.entry(task).or_default().entry(folder(who)).or_default() += 1
            });
        }
        // A few pupils leave the first day's work in the second day's folder.
        let days = counts.into_iter().map(|(task, counts)| {
            let all: usize = counts.values().sum();
            let (day, most) = counts.into_iter().max_by_key(|(_, count)| *count)?;
            (4 * most > 3 * all || is_day(&day) && 2 * most > all).then(|| (task.clone(), day))
        });
        let days: BTreeMap<String, String> = days.collect::<Option<_>>()?;
        let names: BTreeSet<String> = found.keys().map(folder).collect();
        let places: BTreeSet<(&str, String)> =
            found.keys().map(|who| (who.id.as_str(), folder(who))).collect();
        let ids: BTreeSet<&str> = places.iter().map(|(id, _)| *id).collect();
        // Two divisions have different tasks too, but not the same pupils.
        let has_same_pupils = ids.len() < places.len() || names.iter().all(|name| is_day(name));
        (names.len() > 1 && names == days.values().cloned().collect() && has_same_pupils)
            .then_some((level, days))
    })
}

/// What lies in another day's folder is no entry, and its absence there says nothing.
fn keep_to_the_day(sources: &mut Sources, day: &str, days: &BTreeMap<String, String>) {
    for (_, source) in
        sources.iter_mut().filter(|(task, _)| days.get(*task).is_some_and(|it| it != day))
    {
        let miss = source
            .as_ref()
            .ok()
            .map(|it| NearMatch { file: it.shown.clone(), flaw: Flaw::WrongFolder });
        *source = Err(Missing::NoSource(
            miss.map_or(Remark::NoSourceFile, |it| Remark::NoUsableSource(vec![it])),
        ));
    }
}

fn namesakes_with_different_tasks(
    contestants: &BTreeMap<ContestantId, Sources>,
) -> Vec<Vec<ContestantId>> {
    let mut by_id: BTreeMap<&str, Vec<&ContestantId>> = BTreeMap::new();
    contestants.keys().for_each(|who| by_id.entry(&who.id).or_default().push(who));
    let are_different = |all: &Vec<&ContestantId>| {
        let mut seen = BTreeSet::new();
        let is_new = |who: &&ContestantId| {
            handed_in(&contestants[*who]).next().is_some()
                && handed_in(&contestants[*who]).all(|task| seen.insert(task))
        };
        all.iter().all(is_new)
    };
    let (different, clashing): (Vec<_>, Vec<_>) =
        by_id.into_values().filter(|all| all.len() > 1).partition(are_different);
    let rooms: BTreeSet<&String> = clashing.iter().flatten().map(|who| &who.group).collect();
    let joined =
        different.into_iter().filter(|all| all.iter().any(|who| !rooms.contains(&who.group)));
    joined.map(|all| all.into_iter().cloned().collect()).collect()
}

/// For each task, whichever of the two says more.
fn add(
    all: &mut BTreeMap<ContestantId, Sources>,
    who: ContestantId,
    sources: Sources,
    joined: &mut BTreeSet<String>,
) {
    joined.extend(all.contains_key(&who).then(|| who.id.clone()));
    let known = all.entry(who).or_default();
    for (task, source) in sources {
        let weight = |source: &Result<_, Missing>| match source {
            Ok(_) => 3,
            Err(Missing::Unreadable(_)) => 2,
            Err(Missing::NoSource(remark)) => u8::from(*remark != Remark::NoSourceFile),
        };
        if known.get(&task).is_none_or(|earlier| weight(earlier) < weight(&source)) {
            known.insert(task, source);
        }
    }
}
