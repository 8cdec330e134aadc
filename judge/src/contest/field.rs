//! Who takes part: those who handed something in, and those whom the roster lists.

use std::collections::BTreeSet;

use anyhow::Result;

use super::plan::{Entrant, Plan};
use super::roster::Roll;
use super::run::ContestRun;
use super::shard::Shard;
use crate::discover::class::ContestantId;
use crate::files::fingerprint;

/// The `--reference` option: entries such as the model solution, which are shown but not ranked.
#[derive(clap::Args)]
pub struct References {
    /// Judge this entry, such as std, but keep it out of ranks and means; may be repeated
    #[arg(long = "reference", value_name = "ID", value_delimiter = ',')]
    ids: Vec<String>,
}

impl References {
    pub fn include(&self, who: &ContestantId) -> bool {
        self.ids.iter().any(|id| names(id, who))
    }

    /// Fails if a reference is nobody's ID, since a typo would leave `std` in first place.
    pub fn ensure_among<'a>(
        &self,
        field: impl Iterator<Item = &'a ContestantId> + Clone,
    ) -> Result<()> {
        for id in &self.ids {
            require!(
                field.clone().any(|who| names(id, who)),
                "--reference {id}: there is no such contestant",
                "--reference {id}：没有这名选手"
            );
        }
        Ok(())
    }
}

/// Whether the user's text means this contestant. It may be `S01` or `room1/S01`.
fn names(id: &str, who: &ContestantId) -> bool {
    id == who.id || id == who.to_string()
}

impl ContestRun {
    /// Plans the work of one shard. Whoever is on the roster and handed in nothing is absent.
    pub fn plan(
        &self,
        Roll { listed, notices }: &Roll,
        references: &References,
        shard: Shard,
    ) -> Result<Plan> {
        let field: BTreeSet<&ContestantId> =
            self.entries.contestants.keys().chain(listed.keys()).collect();
        references.ensure_among(field.iter().copied())?;
        let entrants = field.iter().filter(|who| shard.holds(&who.id)).map(|&who| Entrant {
            who: who.clone(),
            name: listed.get(who).map(|listed| listed.name.clone()).unwrap_or_default(),
            listed_as: listed.get(who).map(|listed| listed.id.clone()).filter(|id| *id != who.id),
            is_reference: references.include(who),
            entries: self
                .tasks
                .iter()
                .map(|task| (task.planned.name.clone(), self.entry(who, task)))
                .collect(),
        });
        let everyone: Vec<String> = field.iter().map(|who| who.to_string()).collect();
        Ok(Plan {
            title: self.title.clone(),
            tasks: self.tasks.iter().map(|task| task.planned.clone()).collect(),
            left_out: self.left_out.clone(),
            notices: Some([&self.notices[..], notices].concat()),
            shard,
            field_sha256: fingerprint(&everyone)?,
            entrants: entrants.collect(),
        })
    }
}
