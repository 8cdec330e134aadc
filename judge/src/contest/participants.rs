//! Who takes part: those who handed something in, and those whom the roster lists.

use std::collections::BTreeSet;

use anyhow::Result;

use super::plan::{Entrant, Plan};
use super::roster::Roster;
use super::run::ContestRun;
use super::shard::Shard;
use super::task_run::TaskRun;
use crate::discover::class::ContestantId;
use crate::files::fingerprint;
use crate::text::local_time_now;

/// The `--reference` option: entries such as the model solution, which are shown but not ranked.
#[derive(Clone, Default, clap::Args)]
pub struct References {
    /// Judge this entry, such as std, but keep it out of ranks and means; may be repeated
    #[arg(long = "reference", value_name = "ID", value_delimiter = ',')]
    ids: Vec<String>,
}

impl References {
    /// These, or if none is given, those of a contest's file.
    pub fn or(&self, ids: &[String]) -> Self {
        Self { ids: if self.ids.is_empty() { ids.to_vec() } else { self.ids.clone() } }
    }

    pub fn include(&self, contestant_id: &ContestantId) -> bool {
        self.ids.iter().any(|id| names(id, contestant_id))
    }

    /// Fails if a reference is nobody's ID, since a typo would leave `std` in first place.
    pub fn ensure_among<'a>(
        &self,
        participants: impl Iterator<Item = &'a ContestantId> + Clone,
    ) -> Result<()> {
        for id in &self.ids {
            require!(
                participants.clone().any(|contestant_id| names(id, contestant_id)),
                "--reference {id}: there is no such contestant",
                "--reference {id}：没有这名选手"
            );
        }
        Ok(())
    }
}

/// Whether the user's text means this contestant. It may be `S01` or `room1/S01`.
pub fn names(id: &str, contestant_id: &ContestantId) -> bool {
    id == contestant_id.id || id == contestant_id.to_string()
}

impl ContestRun {
    /// Plans the work of one shard. Whoever is on the roster and handed in nothing is absent.
    pub fn plan(
        &self,
        Roster { listed, notices }: &Roster,
        references: &References,
        shard: Shard,
    ) -> Result<Plan> {
        let participants: BTreeSet<&ContestantId> =
            self.entries.contestants.keys().chain(listed.keys()).collect();
        references.ensure_among(participants.iter().copied())?;
        let entrants = participants
            .iter()
            .filter(|contestant_id| shard.holds(&contestant_id.id))
            .map(|&contestant_id| Entrant {
                contestant_id: contestant_id.clone(),
                name: listed
                    .get(contestant_id)
                    .map(|listed| listed.name.clone())
                    .unwrap_or_default(),
                listed_as: listed
                    .get(contestant_id)
                    .map(|listed| listed.id.clone())
                    .filter(|id| *id != contestant_id.id),
                is_reference: references.include(contestant_id),
                entries: self
                    .tasks
                    .iter()
                    .map(|task| (task.planned.name.clone(), self.entry(contestant_id, task)))
                    .collect(),
            });
        let everyone: Vec<String> =
            participants.iter().map(|contestant_id| contestant_id.to_string()).collect();
        // The entries come first, because they show which compilers are used.
        let entrants = entrants.collect();
        Ok(Plan {
            title: self.title.clone(),
            tasks: self.tasks.iter().map(TaskRun::with_compilers).collect(),
            left_out: self.left_out.clone(),
            notices: Some([&self.notices[..], notices].concat()),
            shard,
            field_sha256: fingerprint(&everyone)?,
            entrants,
            judged_at: Some(local_time_now()),
            strict_names: Some(!self.tasks[0].judge.run_options.forgives_case),
            changes: Some(Vec::new()),
            rejudgings: Vec::new(),
        })
    }
}
