//! `judge report`: stored results, merged into one ranking.

use std::path::PathBuf;

use anyhow::{Result, bail};

use super::choices::Shared;
use crate::console::{Finish, note};
use crate::contest::field::References;
use crate::contest::ranking::Ranking;
use crate::contest::store::Store;
use crate::report::words::{Lang, Words};
use crate::report::{failures, handouts, publish};

/// Merge the stored results of shards or rooms into one ranking
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  judge report shard-1 shard-2 shard-3 --out results\n  judge report results --handouts handouts"
)]
pub struct Report {
    /// Folders that `judge contest --out` wrote
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Where to write the ranking
    #[arg(long, value_name = "DIR", required_unless_present = "handouts")]
    out: Option<PathBuf>,
    /// Write a page for each contestant here, with only their own source, verdicts and explanations
    #[arg(long, value_name = "DIR")]
    handouts: Option<PathBuf>,
    /// Leave the tests' inputs and expected answers out of the handouts, with whatever may quote them
    #[arg(long, requires = "handouts")]
    hide_data: bool,
    #[command(flatten)]
    references: References,
    /// Rank those who are judged even if shards or results are missing, and exit 1
    #[arg(long)]
    partial: bool,
}

impl Report {
    pub fn execute(self, shared: &Shared) -> Result<Finish> {
        let stores: Vec<Store> = self.folders.into_iter().map(|folder| Store { folder }).collect();
        let mut runs = Vec::new();
        for store in &stores {
            runs.extend(store.plans()?.into_iter().map(|plan| (store, plan)));
        }
        self.references
            .ensure_among(runs.iter().flat_map(|(_, plan)| &plan.entrants).map(|it| &it.who))?;
        for entrant in runs.iter_mut().flat_map(|(_, plan)| &mut plan.entrants) {
            entrant.is_reference |= self.references.include(&entrant.who);
        }
        let ranking = Ranking::merge(&runs)?;

        let mut gaps: Vec<String> = ranking
            .missing_shards
            .iter()
            .map(|shard| format!("shard {shard} is missing"))
            .collect();
        if !gaps.is_empty()
            && runs.iter().any(|(_, plan)| plan.field_sha256 != runs[0].1.field_sha256)
        {
            gaps.push("these shards were not all given the same contestants and roster".to_owned());
        }
        gaps.extend(failures(&ranking));
        if !gaps.is_empty() && !self.partial {
            bail!(
                "{}\nrun `judge contest` for these, or pass --partial to rank the rest",
                gaps.join("\n")
            );
        }
        self.out.iter().try_for_each(|folder| publish(&ranking, folder, shared.lang))?;
        let words =
            Words { lang: shared.lang.unwrap_or_else(Lang::of_locale), hides_data: self.hide_data };
        self.handouts.iter().try_for_each(|folder| handouts::write(&ranking, folder, words))?;
        gaps.iter().for_each(|gap| note(gap));
        Ok(Finish::clean_if(gaps.is_empty()))
    }
}
