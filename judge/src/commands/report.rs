//! `judge report`: stored results, merged into one ranking.

use std::path::PathBuf;

use anyhow::{Result, bail};

use crate::console::{Finish, note};
use crate::contest::ranking::Ranking;
use crate::contest::store::Store;
use crate::report::{handouts, publish};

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
    /// Rank those who are judged even if shards or results are missing, and exit 1
    #[arg(long)]
    partial: bool,
}

impl Report {
    pub fn execute(self) -> Result<Finish> {
        let stores: Vec<Store> = self.folders.into_iter().map(|folder| Store { folder }).collect();
        let mut runs = Vec::new();
        for store in &stores {
            runs.extend(store.plans()?.into_iter().map(|plan| (store, plan)));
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
        gaps.extend(ranking.failures());
        if !gaps.is_empty() && !self.partial {
            bail!(
                "{}\nrun `judge contest` for these, or pass --partial to rank the rest",
                gaps.join("\n")
            );
        }
        self.out.iter().try_for_each(|folder| publish(&ranking, folder))?;
        self.handouts.iter().try_for_each(|folder| handouts::write(&ranking, folder))?;
        gaps.iter().for_each(|gap| note(gap));
        Ok(Finish::clean_if(gaps.is_empty()))
    }
}
