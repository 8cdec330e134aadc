//! The stored ranking, with each pupil's row in it.

use std::collections::BTreeMap;

use anyhow::Result;

use super::exam::Exam;
use crate::contest::ranking::{RankedContestant, Ranking};
use crate::contest::store::Store;
use crate::discover::class::ContestantId;

pub struct Results {
    pub ranking: Ranking,
    /// By the roster's ID. Sources that were collected another way may be in a folder such as `room1/S01 张三`.
    contestants: BTreeMap<String, ContestantId>,
}

pub fn store_of(exam: &Exam) -> Result<Store> {
    Ok(Store { folder: exam.contest()?.results(), hides_data: exam.options.hide_data })
}

impl Results {
    /// `None` if nobody has been judged yet.
    pub fn load(exam: &Exam) -> Result<Option<Self>> {
        if !exam.contest.as_ref().is_some_and(|contest| contest.results().is_dir()) {
            return Ok(None);
        }
        let store = store_of(exam)?;
        let runs = store.runs()?;
        let mut matches: BTreeMap<&String, Vec<&ContestantId>> = BTreeMap::new();
        for entrant in runs.iter().flat_map(|(_, plan)| &plan.entrants) {
            let id = entrant.listed_as.as_ref().unwrap_or(&entrant.contestant_id.id);
            matches.entry(id).or_default().push(&entrant.contestant_id);
        }
        // If two rooms each have an S01, a guess could show one pupil the other's sources.
        matches.retain(|_, found| found.len() == 1);
        let contestants = matches.into_iter().map(|(id, found)| (id.clone(), found[0].clone()));
        Ok(Some(Self { contestants: contestants.collect(), ranking: Ranking::merge(&runs)? }))
    }

    pub fn of_pupil(&self, id: &str) -> Option<&RankedContestant> {
        let contestant_id = self.contestants.get(id)?;
        self.ranking.contestants.iter().find(|row| row.contestant_id == *contestant_id)
    }
}
